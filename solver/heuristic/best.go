package heuristic

import (
	"cmp"
	"context"
	"math"
	"time"

	"github.com/seqmine/seqmine/solver"
)

// Best returns "best", which uses its Time, by default a second, on all workers. It starts from the best of the
// one-pass rules. Then, in ever longer rounds, it runs "beam", a local search and the branch and bound of "exact",
// and gives most of each round to whichever has done best on the instance so far. The local search is
// "ig", which on real shops also moves blocks of jobs. For the makespan it is
// an annealing under blocking, and a tour search without waiting.
//
// With stations it searches the queues, by annealing and, for the papers' hybrid flow shop, by a beam.
//
// It stops early if it proves its order optimal, and after a quick proof it gives the same order
// every time. Otherwise what it reaches depends on the computer's speed.
func Best() Method { return named("best") }

func bestOrder(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
	options.Time = cmp.Or(options.Time, time.Second)
	return inOrder(func(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
		return runRounds(ctx, in, options, forOrder), nil
	}, math.MaxInt)(ctx, in, options)
}

func bestQueues(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
	const shareOfProof = 0.2
	options.Time = cmp.Or(options.Time, time.Second)
	return searchQueues(ctx, in, options, shareOfProof)
}
