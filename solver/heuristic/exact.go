package heuristic

import (
	"context"
	"fmt"

	"github.com/seqmine/seqmine/solver"
)

func hasTime(options Options) bool { return options.Time > 0 }

// exact is "exact", which proves an optimum by branch and bound, in exponential time.
// For the textbook makespan it branches at both ends of the order, on all workers, for up to 5,000 jobs.
// The no-wait makespan without release dates is a travelling salesman's tour, which it tries for up to 1,000.
// For any other problem it extends a prefix, for up to 20, and always finishes 10.
// With stations it goes through all queues, which it can for about six jobs.
//
// With a Time it returns its best order and a proven lower bound. Without one it refuses
// what it cannot finish in some seconds' work, and returns the same order every time.
//
// J. Gmys, M. Mezmaz, N. Melab and D. Tuyttens, EJOR 284 (2020).
func exact(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
	const nodes = 30_000_000 // some seconds' work
	result, err := inOrder(exactOrder, nodes)(ctx, in, options)
	if err == nil && !result.Optimal && options.Time == 0 && ctx.Err() == nil {
		return Result{}, fmt.Errorf("%w: exact could not prove %s for objectives in order; give it a time, or try best",
			ErrNotApplicable, in.Package())
	}
	return result, err
}

func exactOrder(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
	if johnsonIsOptimal(in, options.Objective) {
		return extendedJohnson(ctx, in, options)
	}
	if options.Time > 0 {
		return runRounds(ctx, in, options, forProof), nil
	}
	if most := mostJobsToProve(in, options.Objective); in.Jobs() > most {
		return Result{}, fmt.Errorf("%w: exact takes at most %d jobs for the %s%s, not %d; give it a time, or try best",
			ErrNotApplicable, most, options.Objective, withTiming(in), in.Jobs())
	}
	if result := runProof(ctx, in, options); result.Optimal || ctx.Err() != nil {
		return result, nil
	}
	return Result{}, fmt.Errorf(
		"%w: exact could not prove an optimum for %s within its budget; give it a time, or try best",
		ErrNotApplicable, in.Package())
}

func withTiming(in *solver.Instance) string {
	if !in.Has(solver.Timing) {
		return ""
	}
	return " with " + (in.Features() & solver.Timing).String()
}
