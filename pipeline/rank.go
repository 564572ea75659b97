package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/oeis"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/store"
)

// Ranked is a sequence with its results on a set of instances.
type Ranked struct {
	oeis.Sequence
	ARPD  float64 // against the instances' upper bounds, or NEH where they have none
	Hits  int     // results at or below the upper bound
	Label string  // such as "A000045 skip=3" or "r=0.73"
}

// Weights returns the sequence's terms, of which a scheme takes as many as it needs.
func (r Ranked) Weights() (solver.Weights, error) {
	return parseTerms(oeis.SplitTerms(r.Terms))
}

// Rank folds each instance by each sequence, applies Johnson's rule, and returns
// the sequences by rising ARPD, equal ones in the order given. It leaves out
// those too short for some instance, and fails if that is all of them. The cost is the
// makespan of each whole shop. [Config.Rank] takes any other experiment.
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
	return config.rank(ctx, func(s store.Sequence) oeis.Sequence { return sequences[s.Number-1] })
}

// Rank is a search that stores nothing, and returns what [Rank] does.
func (c Config) Rank(ctx context.Context) ([]Ranked, error) {
	return c.rank(ctx, func(s store.Sequence) oeis.Sequence {
		name, _, _ := strings.Cut(s.Label, windowMark)
		id, _ := oeis.ParseID(name) // 0 for a candidate of one's own
		return oeis.Sequence{ID: id, Name: s.Name, Terms: s.Terms}
	})
}

func (c Config) rank(ctx context.Context, describe func(store.Sequence) oeis.Sequence) ([]Ranked, error) {
	var ranking []Ranked
	err := eachResult(ctx, c, func(s store.Sequence, m store.Member) {
		if !math.IsNaN(m.ARPD) {
			ranking = append(ranking, Ranked{Sequence: describe(s), Label: s.Label, ARPD: m.ARPD, Hits: m.Hits})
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

func eachResult(ctx context.Context, config Config, visit func(store.Sequence, store.Member)) error {
	s, err := newSearch(config)
	if err != nil {
		return err
	}
	defer s.Source.close()
	s.commit = func(b *sequenceBatch) error {
		for k, m := range b.Members { // nothing is stored, so each sequence is a new member
			visit(b.Sequences[k], m)
		}
		return nil
	}
	return s.run(ctx)
}
