package heuristic

import (
	"context"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/insertion"
	"github.com/seqmine/seqmine/solver/internal/onepass"
)

// FraminanLeisten returns "framinan-leisten", which inserts the jobs by rising total time,
// and after each makes the one best exchange of two jobs if that gains, in O(n⁴m).
//
// J. M. Framinan and R. Leisten, Omega 31 (2003), as Pararach describes it.
func FraminanLeisten() Method {
	return method{
		name:    "framinan-leisten",
		summary: "insertion, each followed by the best exchange of two jobs",
		solve:   framinanLeisten,
	}
}

// LahaSarin returns "laha-sarin", which inserts the jobs by rising total time, and
// after each makes the one best move of another job if that gains, in O(n⁴m).
//
// D. Laha and S. C. Sarin, Omega 37 (2009), as Pararach describes it.
func LahaSarin() Method {
	return method{
		name:    "laha-sarin",
		summary: "insertion, each followed by the best move of another job",
		solve:   lahaSarin,
	}
}

// Pararach returns "pararach", which is [LahaSarin] and then the one best exchange of two jobs, in O(n⁴m).
//
// S. Pararach, "An improvement of total flowtime and makespan for the general flow
// shop scheduling problem via O(n⁴m) algorithm".
func Pararach() Method {
	return method{name: "pararach", summary: "laha-sarin, then the best exchange of two jobs", solve: pararach}
}

func framinanLeisten(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
	mv := insertion.NewMover(in, options.Objective)
	order, err := mv.Build(ctx, onepass.ShortestFirst(in), func(order []int, _ int, cost int64) {
		mv.Exchange(ctx, order, cost)
	})
	return Result{Order: order}, err
}

func lahaSarin(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
	mv := insertion.NewMover(in, options.Objective)
	order, err := mv.Build(ctx, onepass.ShortestFirst(in), func(order []int, newest int, cost int64) {
		mv.Reinsert(ctx, order, newest, cost)
	})
	return Result{Order: order}, err
}

func pararach(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
	result, err := lahaSarin(ctx, in, options)
	if err != nil {
		return Result{}, err
	}
	insertion.NewMover(in, options.Objective).Exchange(ctx, result.Order, in.Cost(options.Objective, result.Order))
	return result, ctx.Err()
}
