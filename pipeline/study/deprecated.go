package study

import (
	"context"

	"github.com/seqmine/seqmine/oeis"
	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/store"
)

// On trains on instances of one width, and measures on check, which may be empty.
//
// Deprecated: use [Tuner.Train].
func (t Tuner) On(ctx context.Context, train, check []store.Instance) ([]store.RuleVector, error) {
	portfolio, err := t.trainOneWidth(ctx, train, check)
	return portfolio.Rows(), err
}

// OnGenerated trains on generated instances with one number of machines.
//
// Deprecated: use [Tuner.TrainOnGenerated].
func (t Tuner) OnGenerated(ctx context.Context, machines int, jobs []int, count int) ([]store.RuleVector, error) {
	portfolio, err := t.TrainOnGenerated(ctx, []int{machines}, jobs, count)
	return portfolio.Rows(), err
}

// RuleOf gathers stored vectors into a rule.
//
// Deprecated: use [Portfolio.Rule].
func RuleOf(scheme solver.Scheme, vectors []store.RuleVector) (Rule, error) {
	rule := Rule{Scheme: scheme, Vectors: map[int][]solver.Weights{}}
	for _, v := range vectors {
		w, err := solver.ParseWeights(oeis.SplitTerms(v.Weights))
		if err != nil {
			return rule, err
		}
		rule.Vectors[v.Machines] = append(rule.Vectors[v.Machines], w)
	}
	return rule, nil
}

// StoreRule evaluates a rule's vectors as the run config.Run.
//
// Deprecated: use [Portfolio.Store].
func StoreRule(ctx context.Context, db *store.DB, config pipeline.Config, vectors []store.RuleVector) error {
	rule, err := RuleOf(config.Scheme, vectors)
	if err != nil {
		return err
	}
	return rule.store(ctx, db, config, vectors)
}

// Median needs at least one value.
//
// Deprecated: use [store.Median].
func Median(values []float64) float64 { return store.Median(values) }
