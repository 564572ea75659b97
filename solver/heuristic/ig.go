package heuristic

import (
	"context"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/insertion"
)

// IteratedGreedy returns "ig". From NEH's order it removes four jobs, reinserts them greedily,
// improves the result by insertions, and accepts it as annealing at a fixed temperature would.
// A round of insertions takes O(n²m) for the makespan and the greatest lateness, and O(n³m) for a sum.
//
// R. Ruiz and T. Stützle, EJOR 177 (2007).
func IteratedGreedy() Method {
	return method{
		name:       "ig",
		summary:    "Ruiz and Stützle's iterated greedy, from NEH (random)",
		solve:      inOrder(iteratedGreedy, 0),
		findsBound: true,
		isRandom:   true,
	}
}

func iteratedGreedy(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
	problem := options.problem(in)
	ctx, cancel, iterations := options.budget(ctx, problem.DefaultIterations())
	defer cancel()

	floor := in.Floor(options.Objective)
	g := problem.NewGreedy(options.random())
	if options.Start != nil {
		g.Restart(ctx, options.Start.Order)
	} else {
		order, _ := g.Build(ctx, insertion.StartingOrder(in, options.Objective)) // complete even if interrupted
		g.Restart(ctx, order)
	}
	var best incumbent
	for done := 0; ; done++ {
		if best.offer(g.Current()) {
			options.report(best, done, floor)
		}
		if done == iterations || best.cost == floor || ctx.Err() != nil {
			return Result{Order: best.order, Iterations: done, LowerBound: floor}, nil
		}
		g.Iterate(ctx)
	}
}
