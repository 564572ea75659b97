package heuristic

import (
	"context"
	"slices"

	"github.com/seqmine/seqmine/solver"
)

// planAgain solves what is left as a shop of its own, and puts that behind what has started.
func (m method) planAgain(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
	state, err := newReplanning(in, options.From, options.Now)
	if err != nil {
		return Result{}, err
	}
	isOptimal := true
	var queues [][]int
	if rest := state.Rest; rest != nil {
		own := options
		own.Progress, own.Start = nil, &Result{Order: state.OldOrder}
		if rest.Stations() != nil {
			own.Start.Queues = state.OldQueues
		}
		// With no due date left, an objective that needs them is the same for every plan.
		objectives := slices.DeleteFunc(options.objectives(), func(o solver.Objective) bool { return rest.CheckObjective(o) != nil })
		objectives = append(objectives, solver.Makespan)[:max(len(objectives), 1)]
		own.Objective, own.Then, own.From = objectives[0], objectives[1:], nil
		found, err := m.Solve(ctx, rest, own)
		if err != nil {
			return Result{}, err
		}
		// Where what has started decides a maximum, the rest has room that its own optimum has not used.
		hasRoom := slices.ContainsFunc(objectives[:len(objectives)-1], func(o solver.Objective) bool {
			return o == solver.Makespan || o == solver.MaxLateness
		})
		queues, isOptimal = state.Nearest(ctx, found.Schedule().Queues(), options.objectives()), found.Optimal && !hasRoom
	}
	whole, err := state.Whole(queues)
	if err != nil {
		return Result{}, err
	}
	result := resultOf(in, whole)
	result.whole, result.Optimal, result.LowerBound = whole, isOptimal, in.Floor(options.Objective)
	return result, nil
}
