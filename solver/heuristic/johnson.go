package heuristic

import (
	"context"
	"fmt"
	"math"

	"github.com/seqmine/seqmine/solver"
)

func init() {
	register("johnson", "Johnson's optimal rule for two machines, and for three under his condition", johnson)
	register("extended-johnson", "Johnson's rule on all machines but the last, and all but the first", extendedJohnson)
}

func johnson(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
	switch {
	case in.Machines() > 3:
		return Result{}, fmt.Errorf("%w: johnson takes two or three machines, not %d; try extended-johnson", ErrNotApplicable, in.Machines())
	case !johnsonIsOptimal(in):
		return Result{}, fmt.Errorf("%w: on three machines johnson needs the first's or the last's shortest time "+
			"to be at least the middle one's longest; try extended-johnson", ErrNotApplicable)
	}
	return extendedJohnson(ctx, in, options)
}

func extendedJohnson(_ context.Context, in *solver.Instance, options Options) (Result, error) {
	last := in.Machines() - 1
	result := ruleResult(johnsonOn(in, func(i int) (int, int) { return min(last-i, 1), min(i, 1) }), options)
	result.Optimal = options.Objective == solver.Makespan && johnsonIsOptimal(in)
	return result, nil
}

// johnsonIsOptimal holds for two machines, and for three if the middle one is
// dominated by a neighbour (Johnson, 1954).
func johnsonIsOptimal(in *solver.Instance) bool {
	if in.Machines() != 3 {
		return in.Machines() < 3
	}
	var leastFirst, longestMiddle, leastLast int64 = math.MaxInt64, 0, math.MaxInt64
	for j := range in.Jobs() {
		t := in.Job(j)
		leastFirst, longestMiddle, leastLast = min(leastFirst, t[0]), max(longestMiddle, t[1]), min(leastLast, t[2])
	}
	return max(leastFirst, leastLast) >= longestMiddle
}
