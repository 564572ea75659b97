// Package pipeline runs the search. A sequence passes once through four stages,
// which run side by side: read, weigh and drop repeats, evaluate, store.
package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/seqmine/seqmine/oeis"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/batch"
	"github.com/seqmine/seqmine/store"
)

// Config describes a search. Only Source and Instances are required.
type Config struct {
	Source    *Source
	Instances []store.Instance // see [Engine.WithReferences]
	Scheme    solver.Scheme
	Transform Transform
	Range     oeis.Range
	Shard     store.Shard

	Run                 string // default: the scheme's name
	InstanceSet, Bounds string // labels, for the run's provenance

	Engine
	Progress  func(Progress)        // called after each commit, from one goroutine
	Malformed func(*oeis.LineError) // called for each skipped line, from another
}

// Progress is how far a search has got.
type Progress struct {
	Done, Total int // sequences; Total is an estimate, or 0 if there is none
}

// Summary counts what one call of [Search] did.
type Summary struct {
	Run         string
	Kernel      batch.Kernel
	Read        int // sequences in the range and shard
	Unchanged   int // of those, already stored
	TooShort    int // of the others, skipped for at least one package
	Malformed   int // lines skipped
	Removed     int // stored sequences that the dump no longer has
	Evaluations int // new results: one sequence on one instance
	Vectors     int // distinct weight vectors evaluated to get them
	Elapsed     time.Duration
}

// Search evaluates the source's sequences into a run of db. It commits as it
// goes, and passes over what the run already holds, so calling it again after
// any failure, or with a wider range or a newer dump, does only what is left.
func Search(ctx context.Context, db *store.DB, config Config) (Summary, error) {
	s, err := newSearch(config)
	if err != nil {
		return Summary{}, err
	}
	defer config.Source.close()
	s.summary.Run = cmp.Or(config.Run, config.Scheme.String())
	writer, err := db.Begin(ctx, store.Settings{
		Name: s.summary.Run, Source: config.Source.kind, Scheme: config.Scheme.String(), Transform: config.Transform.String(),
		InstanceSet: config.InstanceSet, Bounds: config.Bounds, Shard: config.Shard, Range: config.Range,
		DumpDate: config.Source.dateLine(), Version: Version(), Kernel: string(s.summary.Kernel),
	}, config.Instances)
	if err != nil {
		return s.summary, err
	}
	if err := s.recall(ctx, db, writer.Run()); err != nil {
		return s.summary, err
	}
	stored := len(s.weigher.stored)
	s.pack, s.commit = true, writer.Commit
	if err := s.run(ctx); err != nil {
		return s.summary, err
	}
	gone, err := s.gone(ctx, db, writer.Run(), stored)
	if err != nil {
		return s.summary, err
	}
	s.summary.Removed = len(gone)
	return s.summary, writer.Finish(config.Source.checksum(), s.summary.Malformed, gone)
}

// recall loads what the run holds, so that none of it is evaluated again.
func (s *search) recall(ctx context.Context, db *store.DB, run store.Run) error {
	return errors.Join(
		db.EachVector(ctx, run, func(v store.Vector) {
			s.weigher.seen.number(v.Digest)
			s.scores.append(v.Score)
		}),
		db.EachMember(ctx, run, func(m store.Member) { s.weigher.stored[m.Number] = s.weigher.fingerprint(m.UsedTerms) }),
	)
}

// gone lists the stored sequences that the source did not have.
func (s *search) gone(ctx context.Context, db *store.DB, run store.Run, stored int) ([]string, error) {
	unseen := s.weigher.stored
	for _, number := range s.garbled {
		delete(unseen, number)
	}
	if len(unseen) == 0 {
		return nil, nil
	}
	// The OEIS withdraws a few sequences; a dump that lacks many is the wrong file.
	if len(unseen) > max(stored/10, 3) || len(unseen) == stored {
		return nil, fmt.Errorf("%s lacks %d of the %d sequences of run %q, so it is no newer edition of that run's dump; "+
			"none was removed: search the right dump again, or choose another name with --run",
			s.Source.name, len(unseen), stored, run.Name)
	}
	var labels []string
	err := db.EachMember(ctx, run, func(m store.Member) {
		if _, ok := unseen[m.Number]; ok {
			labels = append(labels, m.Label)
		}
	})
	return labels, err
}

// Tally is the outcome of a search that stores nothing.
type Tally struct {
	ARPDs []float64 // of the sequences that cover every instance
	Hits  int
}

// Add counts one sequence.
func (t *Tally) Add(m store.Member) {
	if t.Hits += m.Hits; !math.IsNaN(m.ARPD) {
		t.ARPDs = append(t.ARPDs, m.ARPD)
	}
}

// Survey runs the same stages as [Search], but keeps only a tally.
func Survey(ctx context.Context, config Config) (Tally, error) {
	s, err := newSearch(config)
	if err != nil {
		return Tally{}, err
	}
	defer config.Source.close()
	var tally Tally
	s.commit = func(b store.Batch) error {
		for _, m := range b.Members {
			tally.Add(m)
		}
		return nil
	}
	err = s.run(ctx)
	return tally, err
}
