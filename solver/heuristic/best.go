package heuristic

import (
	"cmp"
	"context"
	"math"
	"time"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/portfolio"
)

// Best returns "best", which uses its Time, by default a second, on all workers. It starts from the best of the
// one-pass rules. Then, in ever longer rounds, it runs [Beam], a local search and the branch and bound of [Exact],
// and gives most of each round to whichever has done best on the instance so far. The local search is
// [IteratedGreedy], which on real shops also moves blocks of jobs. For the makespan it is
// an annealing under blocking, and a tour search without waiting.
//
// With stations it searches the queues, by annealing and, for the papers' hybrid flow shop, by a beam.
//
// It stops early if it proves its order optimal, and after a quick proof it gives the same order
// every time. Otherwise what it reaches depends on the computer's speed.
func Best() Method {
	solve := func(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
		options.Time = cmp.Or(options.Time, time.Second)
		if in.Stations() != nil {
			return searchQueues(ctx, in, options, 0.2)
		}
		return inOrder(func(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
			return resultOf(portfolio.Run(ctx, options.settings(in), portfolio.ForOrder)), nil
		}, math.MaxInt)(ctx, in, options)
	}
	return method{
		name:          "best",
		summary:       "the best order that can be found in --time (default 1s), by any means",
		solve:         solve,
		isRandom:      true,
		racesTheClock: func(Options) bool { return true },
		findsBound:    true,
	}
}
