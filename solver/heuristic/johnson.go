package heuristic

import (
	"context"
	"fmt"
	"math"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/onepass"
	"github.com/seqmine/seqmine/solver/internal/scope"
)

// johnson is "johnson", the optimal rule of [solver.Johnson] for two machines, in O(n log n).
// It also takes three if the first's or the last's shortest time is at least the middle one's longest.
// Its order is optimal for the makespan of a textbook shop alone.
//
// S. M. Johnson, Naval Research Logistics Quarterly 1 (1954).
func johnson(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
	switch {
	case in.Machines() > 3:
		return Result{}, fmt.Errorf("%w: johnson takes two or three machines, not %d; try extended-johnson",
			ErrNotApplicable, in.Machines())
	case !meetsJohnsonsCondition(in):
		return Result{}, fmt.Errorf("%w: on three machines johnson needs the first's or the last's shortest time "+
			"to be at least the middle one's longest; try extended-johnson", ErrNotApplicable)
	}
	return extendedJohnson(ctx, in, options)
}

// extendedJohnson is "extended-johnson", which applies Johnson's rule to all machines but the
// last, and all but the first, in O(nm + n log n). It is optimal wherever "johnson" applies.
func extendedJohnson(_ context.Context, in *solver.Instance, options Options) (Result, error) {
	result := ruleResult(onepass.ExtendedJohnson(in), in, options)
	result.Optimal = johnsonIsOptimal(in, options.Objective)
	return result, nil
}

func johnsonIsOptimal(in *solver.Instance, o solver.Objective) bool {
	return scope.TextbookMakespan.Covers(in, o) && meetsJohnsonsCondition(in)
}

// meetsJohnsonsCondition holds for two machines, and for three if the middle one is
// dominated by a neighbour (Johnson, 1954).
func meetsJohnsonsCondition(in *solver.Instance) bool {
	if in.Machines() != 3 {
		return in.Machines() < 3
	}
	var leastFirst, longestMiddle, leastLast int64 = math.MaxInt64, 0, math.MaxInt64
	for j := range in.Jobs() {
		t := in.Job(j)
		leastFirst = min(leastFirst, t[0])
		longestMiddle = max(longestMiddle, t[1])
		leastLast = min(leastLast, t[2])
	}
	return max(leastFirst, leastLast) >= longestMiddle
}
