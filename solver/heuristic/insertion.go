package heuristic

import (
	"context"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/local"
	"github.com/seqmine/seqmine/solver/internal/onepass"
)

// framinanLeisten is "framinan-leisten", which inserts the jobs by rising total time,
// and after each makes the one best exchange of two jobs if that gains, in O(n⁴m).
//
// J. M. Framinan and R. Leisten, Omega 31 (2003), as Pararach describes it.
func framinanLeisten(ctx context.Context, in *solver.Instance, options Options, jobs []int) ([]int, error) {
	mv := local.NewMover(in, options.Objective)
	return mv.Build(ctx, jobs, func(order []int, _ int, cost int64) {
		mv.Exchange(ctx, order, cost)
	})
}

// lahaSarin is "laha-sarin", which inserts the jobs by rising total time, and
// after each makes the one best move of another job if that gains, in O(n⁴m).
//
// D. Laha and S. C. Sarin, Omega 37 (2009), as Pararach describes it.
func lahaSarin(ctx context.Context, in *solver.Instance, options Options, jobs []int) ([]int, error) {
	mv := local.NewMover(in, options.Objective)
	return mv.Build(ctx, jobs, func(order []int, newest int, cost int64) {
		mv.Reinsert(ctx, order, newest, cost)
	})
}

// pararach is "pararach", which is "laha-sarin" and then the one best exchange of two jobs, in O(n⁴m).
//
// S. Pararach, "An improvement of total flowtime and makespan for the general flow
// shop scheduling problem via O(n⁴m) algorithm".
func pararach(ctx context.Context, in *solver.Instance, options Options, jobs []int) ([]int, error) {
	order, err := lahaSarin(ctx, in, options, jobs)
	if err != nil {
		return order, err
	}
	local.NewMover(in, options.Objective).Exchange(ctx, order, in.Cost(options.Objective, order))
	return order, ctx.Err()
}

func byRisingTotal(in *solver.Instance, _ solver.Objective) []int { return onepass.ShortestFirst(in) }
