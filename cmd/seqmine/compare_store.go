package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/store"
)

// store runs what the stored run lacks, and takes the standings from it.
func (s *compareCommand) store(ctx context.Context) error {
	comparison := pipeline.StoredComparison{
		Comparison:  s.comparison,
		Name:        cmp.Or(s.stored.name, s.defaultName()),
		Shard:       s.shard,
		Methods:     s.methods,
		Instances:   s.standings.Instances,
		InstanceSet: s.choice.setName(),
		Bounds:      s.choice.boundsName(),
		Reference:   s.against,
		Transform:   s.rules.Transform.String(),
		Content:     s.rules.Content,
	}
	return s.write(ctx, s.stored.path, func(db *store.DB) (err error) {
		s.standings.Instances, s.standings.Trials, err = comparison.Store(ctx, db)
		if err == nil {
			s.warnf("the schedules are in %s, as run %q", s.stored.path, comparison.Name)
		} else if s.standings.Trials != nil {
			s.warnf("run %q is unfinished; what it committed is kept, and the same command carries on", comparison.Name)
		}
		return err
	})
}

func (s *compareCommand) defaultName() string {
	var methods []string
	for _, name := range s.standings.Methods {
		methods = append(methods, filepath.Base(name))
	}
	const listed = 3
	if len(methods) > listed {
		methods = append(methods[:listed-1], fmt.Sprintf("%d-more", len(methods)-listed+1))
	}
	parts := []string{"compare", strings.Join(methods, "+"), s.rules.Transform.String()}
	parts = append(parts, s.comparison.Protocol(s.against).Budget()...)
	add := func(differs bool, part string) {
		if differs {
			parts = append(parts, part)
		}
	}
	add(s.comparison.Objective != solver.Makespan, s.comparison.Objective.String())
	add(s.choice.Flow != solver.Buffered, s.choice.Flow.String())
	add(s.choice.Ignore != 0, "without-"+strings.NewReplacer(", ", "-", " ", "-").Replace(s.choice.Ignore.String()))
	add(s.comparison.Seed != 1, fmt.Sprint("seed", s.comparison.Seed))
	add(s.choice.setName() != data.TaillardSet, s.choice.setName())
	add(s.choice.Bounds != "", s.choice.boundsName())
	add(s.against != againstBounds, "against-"+filepath.Base(s.against))
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), "-")
}

// checkFiles refuses at once what could otherwise fail only when the time is spent.
func (s *compareCommand) checkFiles() error {
	if err := checkFolder(s.out); err != nil || s.out == "" {
		return err
	}
	names := []string{"arpd.csv", "arpd.tex", "seconds.csv", "seconds.tex", "arpd-time." + string(s.figures)}
	if s.standings.Pools() {
		names = append(names, "rdi.csv", "rdi.tex")
	}
	var paths []string
	for _, name := range names {
		paths = append(paths, filepath.Join(s.out, name))
	}
	return s.checkOutputs(paths...)
}

func (s *compareCommand) writeFiles(ctx context.Context) error {
	if s.out == "" {
		return nil
	}
	title := fmt.Sprintf("Quality against time for the %s, on %s", s.comparison.Objective,
		s.choice.describe(len(s.standings.Instances)))
	figure := s.standings.Figure(title, fmt.Sprintf("%s (%%) against %.60s", s.measureName(), s.referenceName()))
	var rdiErr error
	if s.standings.Pools() {
		rdiErr = s.writeTables(filepath.Join(s.out, "rdi"), s.standings.RDITable())
	}
	return errors.Join(
		rdiErr,
		s.writeTables(filepath.Join(s.out, "arpd"), s.standings.ARPDTable()),
		s.writeTables(filepath.Join(s.out, "seconds"), s.standings.SecondsTable()),
		s.writeFigures(ctx, s.out, s.figures, figure))
}
