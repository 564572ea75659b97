package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/pipeline/study"
	"github.com/seqmine/seqmine/plots/table"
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
		Content:     s.content,
		Reused: func(method string, results int) {
			s.warnf("%.60s is not run again where its results are stored (%d); --run with a new name runs it afresh", method, results)
		},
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
	for _, later := range s.comparison.Then {
		add(true, "then-"+later.String())
	}
	add(s.choice.Flow != solver.Buffered, s.choice.Flow.String())
	add(s.choice.Overtake, "overtake")
	add(s.choice.Ignore != 0, s.choice.ignoredName())
	add(s.comparison.Seeds != "", fmt.Sprint("seeds", s.comparison.Seeds))
	add(s.comparison.Seeds == "" && s.comparison.Seed != 1, fmt.Sprint("seed", s.comparison.Seed))
	add(s.comparison.Relabel, "relabelled")
	add(s.choice.setName() != data.TaillardSet, s.choice.setName())
	add(s.choice.Bounds != "", s.choice.boundsName())
	add(s.against != againstBounds, "against-"+filepath.Base(s.against))
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), "-")
}

// tables has what --out writes, by the files' names.
func (s *compareCommand) tables() map[string]func(study.Standings) *table.Table {
	tables := map[string]func(study.Standings) *table.Table{
		"arpd": study.Standings.ARPDTable, "seconds": study.Standings.SecondsTable, "summary": study.Standings.SummaryTable,
		"best": study.Standings.BestTable, "spread": study.Standings.SpreadTable,
		"tests": study.Standings.TestsTable, "ranks": study.Standings.RanksTable,
	}
	if s.standings.Pools() {
		tables["rdi"] = study.Standings.RDITable
	}
	return tables
}

// checkFiles refuses at once what could otherwise fail only when the time is spent.
func (s *compareCommand) checkFiles() error {
	if err := checkFolder(s.figures.out); err != nil || s.figures.out == "" {
		return err
	}
	if _, err := s.figures.keepPackages(s.standings.Instances); err != nil {
		return err
	}
	var paths []string
	for _, name := range slices.Sorted(maps.Keys(s.tables())) {
		paths = append(paths, filepath.Join(s.figures.out, name+".csv"), filepath.Join(s.figures.out, name+".tex"))
	}
	for _, name := range []string{"arpd-time", "boxes", "profile", "ranks", "convergence"} {
		paths = append(paths, filepath.Join(s.figures.out, name+"."+string(s.figures.format)))
	}
	return s.checkOutputs(paths...)
}

func (s *compareCommand) writeFiles(ctx context.Context) error {
	if s.figures.out == "" {
		return nil
	}
	// The tables come last, as that of the ranks has the same name as its figure's numbers, and more in it.
	figures, err := s.comparisonFigures(ctx, s.figures, s.standings, s.choice.describe, s.referenceName())
	errs := []error{err, s.writeFigures(ctx, s.figures, figures...)}
	for name, tabulate := range s.tables() {
		errs = append(errs, s.writeTables(filepath.Join(s.figures.out, name), tabulate(s.standings)))
	}
	return errors.Join(errs...)
}
