package heuristic

import (
	"context"
	"fmt"

	"github.com/seqmine/seqmine/solver"
)

// Weighted returns the method that folds an instance by each of the vectors for
// its number of machines, applies Johnson's rule, and keeps the best order. One
// vector is a one-pass rule; several are a portfolio.
func Weighted(name string, scheme solver.Scheme, vectors func(machines int) []solver.Weights) Method {
	return method{name: name, solve: func(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
		var best incumbent
		portfolio := vectors(in.Machines())
		for _, w := range portfolio {
			order, err := scheme.Order(in, w)
			if err != nil {
				return Result{}, fmt.Errorf("%w: %s has %w", ErrNotApplicable, name, err)
			} else if err := ctx.Err(); err != nil {
				return Result{}, err
			}
			best.offer(order, in.Cost(options.Objective, order))
		}
		switch len(portfolio) {
		case 0:
			return Result{}, fmt.Errorf("%w: %s has no weights for %d machines", ErrNotApplicable, name, in.Machines())
		case 1:
			return ruleResult(best.order, options), nil
		}
		return Result{Order: best.order}, nil
	}}
}

// Fixed returns the one-pass rule that takes the first terms of w for any number of machines.
func Fixed(name string, scheme solver.Scheme, w solver.Weights) Method {
	return Weighted(name, scheme, func(int) []solver.Weights { return []solver.Weights{w} })
}

// OfFamily returns the one-pass rule with a family's weights.
func OfFamily(name string, scheme solver.Scheme, family solver.Family) Method {
	return Weighted(name, scheme, func(m int) []solver.Weights { return []solver.Weights{family.Weights(m)} })
}
