package heuristic

import (
	"context"
	"slices"

	"github.com/seqmine/seqmine/solver"
)

// planAgain solves what is left as a shop of its own, and puts that behind what has begun.
func (m method) planAgain(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
	again, err := in.Replan(*options.From)
	if err != nil {
		return Result{}, err
	}
	found, objectives := Result{Optimal: true}, options.objectives()
	var queues [][]int
	if rest := again.Rest; rest != nil {
		own := options
		own.Progress, own.Start = nil, &Result{Order: again.OldOrder}
		if rest.Stations() != nil {
			own.Start.Queues = again.OldQueues
		}
		// With no due date left, an objective that needs them is the same for every plan.
		objectives = slices.DeleteFunc(objectives, func(o solver.Objective) bool { return rest.CheckObjective(o) != nil })
		objectives = append(objectives, solver.Makespan)[:max(len(objectives), 1)]
		own.Objective, own.Then, own.From = objectives[0], objectives[1:], nil
		if found, err = m.Solve(ctx, rest, own); err != nil {
			return Result{}, err
		}
		queues = found.Schedule().Queues()
	}
	whole, err := again.Whole(queues)
	if err != nil {
		return Result{}, err
	}
	// The shop's own bounds do not hold, as the past may have been quicker than its times. No plan gains more than the rest can.
	bound := whole.Cost(options.Objective)
	if objectives[0] == options.Objective {
		bound -= found.Cost - found.LowerBound
	}
	if again.Rest != nil {
		whole, _ = again.Whole(nearest{again}.to(ctx, queues, options.objectives())) // it has been made before
	}
	// Where what has begun decides a maximum, the rest has room that its own optimum has not used.
	hasRoom := again.Rest != nil && slices.ContainsFunc(objectives[:len(objectives)-1], func(o solver.Objective) bool {
		return o == solver.Makespan || o == solver.MaxLateness
	})
	result := resultOf(in, whole)
	result.whole, result.Again, result.LowerBound, result.Optimal = whole, again, bound, found.Optimal && !hasRoom
	return result, nil
}
