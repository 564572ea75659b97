package heuristic

import (
	"context"
	"fmt"

	"github.com/seqmine/seqmine/solver"
)

// Folded returns the rule that the search makes of a sequence: fold the instance into
// two pseudo-machines by the weights, and apply Johnson's rule, in O(nm + n log n).
//
// S. Farahmand Rad, "New sequences of processing times for Johnson's algorithm in PFSP" (2021).
func Folded(scheme solver.Scheme, weights solver.Weights) Method {
	name := fmt.Sprintf("weights %s@%s", weights, scheme)
	return Weighted(name, scheme, func(int) ([]solver.Weights, error) { return []solver.Weights{weights}, nil })
}

// Weighted returns the method that folds an instance by each of the vectors for
// its number of machines, applies Johnson's rule, and keeps the best order. One
// vector is a one-pass rule; several are a portfolio.
func Weighted(name string, scheme solver.Scheme, vectors func(machines int) ([]solver.Weights, error)) Method {
	return method{name: name, solve: func(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
		portfolio, err := vectors(in.Machines())
		order := firstBest(ctx, in, options.Objective, func(yield func([]int) bool) {
			for k := 0; err == nil && k < len(portfolio); k++ {
				var order []int
				if order, err = scheme.Order(in, portfolio[k]); err != nil || !yield(order) {
					return
				}
			}
		})
		switch {
		case ctx.Err() != nil:
			return Result{}, ctx.Err()
		case err != nil:
			return Result{}, fmt.Errorf("%w: %s: %w", ErrNotApplicable, name, err)
		case len(portfolio) == 0:
			return Result{}, fmt.Errorf("%w: %s has no weights for %d machines", ErrNotApplicable, name, in.Machines())
		case len(portfolio) == 1:
			return ruleResult(order, in, options), nil
		}
		return Result{Order: order}, nil
	}}
}
