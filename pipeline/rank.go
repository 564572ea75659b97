package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/seqmine/seqmine/oeis"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/store"
)

// Ranked is a sequence with its results on a set of instances.
type Ranked struct {
	oeis.Sequence
	ARPD float64 // against the instances' upper bounds, or NEH where they have none
	Hits int     // results at or below the upper bound
}

// Weights returns the sequence's terms, of which a scheme takes as many as it needs.
func (r Ranked) Weights() (solver.Weights, error) {
	return solver.ParseWeights(oeis.SplitTerms(r.Terms))
}

// Rank folds each instance by each sequence, applies Johnson's rule, and returns
// the sequences by rising ARPD, equal ones in the order given. It leaves out
// those too short for some instance, and fails if that is all of them.
//
// It uses every core, and takes O(n(m + log² n)) time per sequence and instance.
func Rank(
	ctx context.Context, sequences []oeis.Sequence, instances []*solver.Instance, scheme solver.Scheme,
) ([]Ranked, error) {
	measured, err := Engine{}.WithReferences(ctx, instances)
	if err != nil {
		return nil, err
	}
	candidates := make([]Candidate, len(sequences))
	for i, s := range sequences {
		candidates[i].Sequence = store.Sequence{Label: fmt.Sprint("sequence ", i+1), Number: i + 1, Terms: s.Terms}
	}
	config := Config{Source: ListSource("list", candidates), Instances: measured, Scheme: scheme}
	var ranking []Ranked
	err = eachResult(ctx, config, func(m store.Member) {
		if !math.IsNaN(m.ARPD) {
			ranking = append(ranking, Ranked{Sequence: sequences[m.Number-1], ARPD: m.ARPD, Hits: m.Hits})
		}
	})
	if err != nil {
		return nil, err
	}
	if len(ranking) == 0 {
		return nil, fmt.Errorf("%w: no sequence covers every instance", solver.ErrTooShort)
	}
	slices.SortStableFunc(ranking, func(a, b Ranked) int { return cmp.Compare(a.ARPD, b.ARPD) })
	return ranking, nil
}

// Tally is the outcome of a search that stores nothing.
type Tally struct {
	ARPDs []float64 // of the sequences that cover every instance
	Hits  int
}

// Add counts one sequence.
func (t *Tally) Add(m store.Member) {
	t.Hits += m.Hits
	if !math.IsNaN(m.ARPD) {
		t.ARPDs = append(t.ARPDs, m.ARPD)
	}
}

// Survey runs the same stages as [Search], but keeps only a tally.
func Survey(ctx context.Context, config Config) (Tally, error) {
	var tally Tally
	err := eachResult(ctx, config, tally.Add)
	return tally, err
}

func eachResult(ctx context.Context, config Config, visit func(store.Member)) error {
	s, err := newSearch(config)
	if err != nil {
		return err
	}
	defer config.Source.close()
	s.commit = func(b *sequenceBatch) error {
		for _, m := range b.Members {
			visit(m)
		}
		return nil
	}
	return s.run(ctx)
}
