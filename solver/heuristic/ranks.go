package heuristic

import (
	"context"
	"time"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/planning"
)

// inOrder makes a search for one objective's order into one for all in turn. It may take so many nodes for a proof.
func inOrder(solve solveFunc, nodes int) solveFunc {
	return func(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
		turns := time.Duration(len(options.objectives()))
		if turns == 1 {
			return solve(ctx, in, options)
		}
		start, first := time.Now(), options
		first.Planning, first.Time = nil, (options.Time+turns-1)/turns
		result, err := solve(ctx, in, first)
		if err != nil {
			return result, err
		}
		if result.Optimal {
			result.LowerBound = in.Cost(options.Objective, result.Order)
		}
		settings := options.settings(in)
		if settings.Start = result.Order; options.Time > 0 {
			settings.Time = max(options.Time-time.Since(start), 1)
		}
		floor := in.Floor(options.Objective)
		if nodes > 0 {
			floor = result.LowerBound
		}
		best := planning.Refine(ctx, settings, floor, nodes)
		result.Order, result.LowerBound, result.Optimal = best.Plan().Order, best.Floor(0), best.IsOptimal()
		return result, nil
	}
}

func (o Options) objectives() []solver.Objective {
	return append([]solver.Objective{o.Objective}, o.planning().Then...)
}
