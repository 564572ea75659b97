package heuristic

import (
	"context"
	"fmt"
	"math"

	"github.com/seqmine/seqmine/solver"
)

// Johnson returns "johnson", the optimal rule of [solver.Johnson] for two machines, in O(n log n).
// It also takes three if the first's or the last's shortest time is at least the middle one's longest.
//
// S. M. Johnson, Naval Research Logistics Quarterly 1 (1954).
func Johnson() Method {
	return method{
		name:    "johnson",
		summary: "Johnson's optimal rule for two machines, and for three under his condition",
		solve:   johnson,
	}
}

// ExtendedJohnson returns "extended-johnson", which applies Johnson's rule to all machines but the
// last, and all but the first, in O(nm + n log n). It is optimal wherever [Johnson] applies.
func ExtendedJohnson() Method {
	return method{
		name:    "extended-johnson",
		summary: "Johnson's rule on all machines but the last, and all but the first",
		solve:   extendedJohnson,
	}
}

func johnson(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
	switch {
	case in.Machines() > 3:
		return Result{}, fmt.Errorf("%w: johnson takes two or three machines, not %d; try extended-johnson",
			ErrNotApplicable, in.Machines())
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
		leastFirst = min(leastFirst, t[0])
		longestMiddle = max(longestMiddle, t[1])
		leastLast = min(leastLast, t[2])
	}
	return max(leastFirst, leastLast) >= longestMiddle
}

// johnsonOn applies Johnson's rule to two pseudo-machines, given each machine's weights.
func johnsonOn(in *solver.Instance, weights func(machine int) (first, second int)) []int {
	a := make([]int64, in.Jobs())
	b := make([]int64, in.Jobs())
	for j := range a {
		for i, t := range in.Job(j) {
			first, second := weights(i)
			a[j] += int64(first) * t
			b[j] += int64(second) * t
		}
	}
	return solver.Johnson(a, b)
}
