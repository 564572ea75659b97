package pipeline

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/pipeline/internal/formula"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/batch"
	"github.com/seqmine/seqmine/solver/heuristic"
	"github.com/seqmine/seqmine/store"
)

// priority is a formula that orders the jobs, with its parameters' values.
type priority struct {
	*formula.Formula
	parameters []float64
}

// parsePriority takes the values from a candidate's name, such as "c=0.5".
func parsePriority(text, label string) (*priority, error) {
	f, err := formula.ParsePriority(text)
	if err != nil {
		return nil, err
	}
	values, err := f.ValuesIn(label)
	if err != nil {
		return nil, fmt.Errorf("the formula %.80q: there is no %.40s; a priority has p, k, load, n, m, due, release and weight", text, f.Parameters[0])
	}
	return &priority{f, values}, nil
}

func (p *priority) fingerprint(machines int) fingerprint {
	sum := sha256.Sum256(fmt.Append(nil, machines, " ", p.String(), p.parameters))
	return fingerprint(sum[:])
}

// shuffler rearranges the numbers that a priority gives an instance's jobs.
type shuffler func(ranks []int64, in *solver.Instance)

// rankerOf marks the vectors that prove to be undefined. Their costs then mean nothing.
func rankerOf(vectors []vector, shuffle shuffler) batch.Ranker {
	var jobs formula.Jobs
	var open *solver.Instance
	return func(into []int64, in *solver.Instance, candidate int) {
		if in != open {
			open = in
			jobs.Open(in)
		}
		if v := &vectors[candidate]; v.isUndefined || !jobs.Ranks(into, v.priority.Formula, v.priority.parameters) {
			v.isUndefined = true
			clear(into)
		} else if shuffle != nil {
			shuffle(into, in)
		}
	}
}

// checkPriorities refuses at once what some candidate would in its turn.
func (s *search) checkPriorities() error {
	if !s.Priorities {
		return nil
	} else if s.Source.dump != nil {
		return errors.New("a dump has no priorities")
	}
	isUndated := func(in store.Instance) bool { return !in.Has(solver.DueDates) }
	undated := slices.IndexFunc(s.Instances, isUndated)
	var checked string // the members of a grid share one formula
	for c := range s.Source.listed {
		if undated < 0 || !strings.Contains(c.Terms, "due") || c.Terms == checked {
			continue
		}
		checked = c.Terms
		p, err := parsePriority(c.Terms, c.Label)
		if err == nil {
			err = p.CheckShop(s.Instances[undated].Instance)
		}
		if err != nil {
			return fmt.Errorf("%.80s: %w", c.Label, err)
		}
	}
	return nil
}

// growsRun holds for a list of priorities, which adds to its run. Any other source stands for the whole run.
// So does a shard's list, as its numbers must agree with the other shards'.
func (s *search) growsRun() bool {
	return s.Priorities && s.Source.kind == store.FromCandidates && s.Shard.Count == 0
}

// joinRun gives the list's candidates the numbers that they have in the run, and the new ones the next.
// It reads no more of the run than that, so that adding a few to many is quick.
func (s *search) joinRun(ctx context.Context, writer *store.Writer) error {
	list := slices.Collect(s.Source.listed)
	labels := make([]string, len(list))
	for k := range list {
		labels[k], list[k].Number = list[k].Label, 0
	}
	highest, vectors, err := writer.Extent(ctx)
	if err != nil {
		return err
	}
	err = writer.EachListed(ctx, labels, func(k, number int, formula string) error {
		if formula != list[k].Terms {
			return fmt.Errorf("run %q has %.40q as %.80s; give the new formula another name, or %w",
				writer.Run().Name, labels[k], formula, store.ErrNameTaken)
		}
		list[k].Number, s.weigher.stored[labels[k]] = number, s.weigher.hash(number, formula)
		return nil
	})
	for k := range list {
		if list[k].Number == 0 {
			highest++
			list[k].Number = highest
		}
	}
	s.Source, s.weigher.unseenVectors = ListSource(s.Source.kind, list), vectors
	return err
}

// PriorityMethod returns the rule that takes the jobs by falling priority, such as "mean(p) + std(p)", in O(nm + n log n).
// Any parameters have their values in its name, as in "c=0.5".
func PriorityMethod(name, text string) (heuristic.Method, error) {
	p, err := parsePriority(text, name)
	if err != nil {
		return nil, err
	}
	return heuristic.Ordering(name, func(in *solver.Instance) ([]int, error) {
		if err := p.CheckShop(in); err != nil {
			return nil, err
		}
		var jobs formula.Jobs
		jobs.Open(in)
		ranks, order := make([]int64, in.Jobs()), in.FileOrder()
		if !jobs.Ranks(ranks, p.Formula, p.parameters) {
			return nil, errors.New("some job's priority is not finite")
		}
		slices.SortStableFunc(order, func(x, y int) int { return cmp.Compare(ranks[y], ranks[x]) })
		return order, nil
	}), nil
}

// IsPriority reports whether a text is meant for one: whether it reads anything of a job.
func IsPriority(text string) bool {
	f, err := formula.ParsePriority(text)
	return err == nil && f.LooksAtJobs()
}
