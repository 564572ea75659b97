// Package pipeline runs the search, and runs scheduling methods side by side.
//
// Start with [Rank], which tries sequences on instances in memory. [Search] does
// the same into a database, from a dump of any size, and [Comparison] measures
// the methods of package heuristic.
//
// In a search, a sequence passes once through four stages, which run side by
// side: read, weigh and drop repeats, evaluate, store.
package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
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

	Objective solver.Objective // which the references are costs under; see [Comparison.AgainstBestKnown]
	Then      string           // a method that inserts the jobs in each candidate's order, such as "neh" or "frb4(k=4)"
	// Priorities makes the Formula, or each candidate's Terms, a priority such as "sum(p)", in place of the Scheme.
	Priorities bool

	// Formula, such as "r^k", stands for the Source. It gives term k on m machines, and each of Vary,
	// such as "r=0.5..1.5/0.01", a parameter's values. docs/experiments.md has the rest.
	Formula string
	Vary    []string

	Run                       string // default: the scheme's name
	InstanceSet, Bounds, Shop string // labels, for the run's provenance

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

// Check refuses an experiment that cannot be run, whatever its instances.
func (c Config) Check() error {
	_, err := c.source()
	_, thenErr := c.experiment()
	if c.Priorities && c.Transform.text != "" {
		return errors.New("a priority has no terms to transform")
	}
	return errors.Join(err, thenErr, c.Scheme.Check(), c.Objective.Check(), c.Range.Check(), c.Shard.Check())
}

// SchemeName is what the view runs has as the scheme.
func (c Config) SchemeName() string {
	if c.Priorities {
		return store.OfPriorities
	}
	return c.Scheme.String()
}

// finishedRunPatience is how long the changes to a finished run are held back, so
// that a dump which proves to be damaged leaves it finished. After that, keeping
// the work of a long search matters more.
const finishedRunPatience = 10 * time.Second

// Search evaluates the source's sequences into a run of db. It commits as it
// goes, and passes over what the run already holds, so calling it again after
// any failure, or with a wider range or a newer dump, does only what is left.
// Each call needs a [DumpSource] of its own; a list may serve again.
//
// A search that is refused leaves the database as it was.
func Search(ctx context.Context, db *store.DB, config Config) (Summary, error) {
	s, err := newSearch(config)
	if err != nil {
		return Summary{}, err
	}
	defer s.Source.close()
	s.summary.Run = cmp.Or(config.Run, config.SchemeName())
	draft, err := db.Draft()
	if err != nil {
		return s.summary, err
	}
	defer draft.Discard()
	writer, err := db.Begin(ctx, s.settings(), config.Instances)
	if err != nil {
		return s.summary, err
	}
	if err := s.recall(ctx, db, writer); err != nil {
		return s.summary, err
	}
	r := &recorder{writer: writer, draft: draft, stored: len(s.weigher.stored), started: time.Now()}
	s.record = writer.Record
	s.commit = r.commit
	err = s.run(ctx)
	if err == nil {
		err = s.finish(r)
	}
	if err == nil || ctx.Err() != nil && r.recognised {
		err = cmp.Or(r.keep(), err)
	}
	if !r.kept {
		return Summary{Run: s.summary.Run, Kernel: s.summary.Kernel, Elapsed: s.summary.Elapsed}, err
	}
	return s.summary, err
}

func (s *search) settings() store.Settings {
	return store.Settings{
		Name:        s.summary.Run,
		Source:      s.Source.kind,
		Scheme:      s.SchemeName(),
		Transform:   s.Transform.String(),
		InstanceSet: s.InstanceSet,
		Bounds:      s.Bounds,
		Shop:        s.Shop,
		Shard:       s.Shard,
		Protocol:    store.Protocol{Objective: s.Objective},
		Then:        s.Then,
		Formula:     s.Formula,
		Vary:        strings.NewReplacer(" ", "", "\n", " ").Replace(strings.Join(s.Vary, "\n")),
		Range:       s.Range,
		DumpDate:    s.Source.dateLine(),
		Version:     Version(),
		Kernel:      string(s.summary.Kernel),
	}
}

// recorder stores batches in a draft, until the source is known to be the run's.
type recorder struct {
	writer     *store.Writer
	draft      *store.Draft
	stored     int // sequences that the run had before
	started    time.Time
	recognised bool
	kept       bool
}

// recognises reports whether a source that lacks so many of the run's sequences is
// an edition of its dump. The OEIS withdraws a few; a dump that lacks many is the wrong file.
func (r *recorder) recognises(unseen int) bool {
	return unseen == 0 || unseen < r.stored && unseen <= max(r.stored/10, 3)
}

func (r *recorder) commit(b *sequenceBatch) error {
	if err := r.writer.Add(&b.Results); err != nil {
		return err
	}
	r.recognised = r.recognises(b.unseen)
	holding := r.writer.Run().Complete && time.Since(r.started) < finishedRunPatience
	if r.recognised && !holding {
		return r.keep()
	}
	return nil
}

func (r *recorder) keep() error {
	err := r.draft.Keep()
	r.kept = err == nil
	return err
}

// recall loads what the run holds, so that none of it is evaluated again.
func (s *search) recall(ctx context.Context, db *store.DB, writer *store.Writer) error {
	if s.growsRun() {
		return s.joinRun(ctx, writer)
	}
	err := writer.EachStored(ctx, func(vector fingerprint, score store.Score) {
		s.weigher.seen.number(vector)
		s.scores.append(score)
	})
	if err != nil {
		return err
	}
	return db.EachMember(ctx, writer.Run(), func(m store.Member) {
		s.weigher.stored[m.Label] = s.weigher.hash(m.Number, m.UsedTerms)
		s.highestStored = max(s.highestStored, m.Number/max(s.Transform.windows, 1))
	})
}

// finish completes the run, without the stored sequences that the source did not have.
func (s *search) finish(r *recorder) error {
	unseen := s.weigher.stored
	for _, label := range s.garbled {
		delete(unseen, label)
		for _, window := range s.Transform.appendWindows(nil, Candidate{Sequence: store.Sequence{Label: label}}) {
			delete(unseen, window.Label)
		}
	}
	if dump := s.Source.dump; dump != nil && s.highestStored > int(dump.Highest()) {
		return fmt.Errorf("%s ends at %s, but run %q goes on to %s, so the file is cut short or older; "+
			"nothing was removed: search the whole dump, or %w",
			s.Source.name, dump.Highest(), s.summary.Run, oeis.ID(s.highestStored), store.ErrNameTaken)
	}
	if !r.recognises(len(unseen)) {
		return fmt.Errorf("%s lacks %d of the %d sequences of run %q, so it is no newer edition of that run's %s; "+
			"nothing was changed: search the right %[5]s, or %w",
			s.Source.name, len(unseen), r.stored, s.summary.Run, s.Source.kind, store.ErrNameTaken)
	}
	gone := slices.Sorted(maps.Keys(unseen))
	s.summary.Removed = len(gone)
	return r.writer.Finish(s.Source.checksum(), s.summary.Malformed, gone)
}
