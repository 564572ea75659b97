package heuristic

import (
	"context"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/local"
)

// iteratedGreedy is "ig". From NEH's order it removes four jobs, reinserts them greedily,
// improves the result by insertions, and accepts it as annealing at a fixed temperature would.
// A round of insertions takes O(n²m) for the makespan and the greatest lateness, and O(n³m) for a sum.
//
// R. Ruiz and T. Stützle, EJOR 177 (2007).
func iteratedGreedy(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
	found := newSearch(in, options)
	ctx, cancel, iterations := options.budget(ctx, found.problem().DefaultIterations())
	defer cancel()
	g := found.problem().NewGreedy(options.random(0))
	if options.Start != nil {
		g.Restart(ctx, options.Start.Order)
	} else {
		order, _ := g.Build(ctx, local.StartingOrder(in, options.Objective)) // complete even if interrupted
		g.Restart(ctx, order)
	}
	found.improve(ctx, g, iterations)
	return found.result(), nil
}
