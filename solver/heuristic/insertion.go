package heuristic

import (
	"context"

	"github.com/seqmine/seqmine/solver"
)

// These three insert the jobs by rising total time, as Pararach describes them,
// in O(n⁴m) at most. An improving step is the one best move, kept only if it gains.
func init() {
	register("framinan-leisten", "insertion, each followed by the best exchange of two jobs", framinanLeisten)
	register("laha-sarin", "insertion, each followed by the best move of another job", lahaSarin)
	register("pararach", "laha-sarin, then the best exchange of two jobs", pararach)
}

func framinanLeisten(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
	mv := newMover(in, options.Objective)
	order, err := mv.build(ctx, byRising(in, in.TotalTime), func(order []int, _ int, cost int64) {
		mv.exchange(ctx, order, cost)
	})
	return Result{Order: order}, err
}

func lahaSarin(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
	mv := newMover(in, options.Objective)
	order, err := mv.build(ctx, byRising(in, in.TotalTime), func(order []int, newest int, cost int64) {
		mv.reinsert(ctx, order, newest, cost)
	})
	return Result{Order: order}, err
}

func pararach(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
	result, err := lahaSarin(ctx, in, options)
	if err != nil {
		return Result{}, err
	}
	newMover(in, options.Objective).exchange(ctx, result.Order, in.Cost(options.Objective, result.Order))
	return result, ctx.Err()
}
