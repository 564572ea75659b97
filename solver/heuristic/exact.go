package heuristic

import (
	"context"
	"fmt"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/portfolio"
)

// Exact returns "exact", which proves an optimum by branch and bound, in exponential time.
// For the textbook makespan it branches at both ends of the order, on all workers, for up to 5,000 jobs.
// The no-wait makespan without release dates is a travelling salesman's tour, which it tries for up to 1,000.
// For any other problem it extends a prefix, for up to 20, and always finishes 10.
// With stations it goes through all queues, which it can for about six jobs.
//
// With a Time it returns its best order and a proven lower bound. Without one it refuses
// what it cannot finish in some seconds' work, and returns the same order every time.
//
// J. Gmys, M. Mezmaz, N. Melab and D. Tuyttens, EJOR 284 (2020).
func Exact() Method {
	return method{
		name:          "exact",
		summary:       "a proven optimum by branch and bound; with --time, or else a lower bound",
		solve:         exact,
		racesTheClock: hasTime,
		findsBound:    true,
	}
}

func hasTime(options Options) bool { return options.Time > 0 }

func exact(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
	if in.Stations() != nil {
		return exactQueues(ctx, in, options)
	}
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
	settings := options.settings(in)
	if options.Time > 0 {
		return resultOf(portfolio.Run(ctx, settings, portfolio.ForProof)), nil
	}
	if most := portfolio.MostJobsToProve(settings); in.Jobs() > most {
		return Result{}, fmt.Errorf("%w: exact takes at most %d jobs for the %s%s, not %d; give it a time, or try best",
			ErrNotApplicable, most, options.Objective, withTiming(in), in.Jobs())
	}
	if standing := portfolio.Prove(ctx, settings); standing.IsOptimal() || ctx.Err() != nil {
		return resultOf(standing), nil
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
