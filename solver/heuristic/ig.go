package heuristic

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/seqmine/seqmine/solver"
)

func init() { register("ig", "Ruiz and Stützle's iterated greedy, from NEH (random)", iteratedGreedy) }

// The parameters of Ruiz and Stützle (2007).
const (
	jobsRemoved       = 4
	temperatureFactor = 0.4
)

// iteratedGreedy removes a few jobs, reinserts them greedily, improves the
// result by insertions, and accepts it as annealing at a fixed temperature would.
func iteratedGreedy(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
	n, m := in.Jobs(), in.Machines()
	iterationWork, floor := float64(n)*float64(n*m), in.MakespanFloor()
	if options.Objective == solver.Flowtime {
		iterationWork, floor = iterationWork*float64(n)/8, 0
	}
	// By default about a second, as a count, so that the result repeats.
	ctx, cancel, iterations, random := options.budget(ctx, int(min(max(2e8/iterationWork, 1), 5000)))
	defer cancel()

	var total int64
	for j := range n {
		total += in.TotalTime(j)
	}
	temperature := temperatureFactor * float64(total) / float64(n*m*10)

	start, _ := neh(ctx, in, options) // complete even if interrupted
	mv := newMover(in, options.Objective)
	current, candidate := start.Order, make([]int, n)
	cost := mv.descend(ctx, current, in.Cost(options.Objective, current), random)
	var best incumbent
	best.offer(current, cost)
	for ; iterations > 0 && best.cost > floor && ctx.Err() == nil; iterations-- {
		candidate = append(candidate[:0], current...)
		var removed []int
		for range min(jobsRemoved, n) {
			at := random.IntN(len(candidate))
			removed = append(removed, candidate[at])
			candidate = slices.Delete(candidate, at, at+1)
		}
		var rebuilt int64
		for _, job := range removed {
			candidate, rebuilt = mv.insert(candidate, job)
		}
		rebuilt = mv.descend(ctx, candidate, rebuilt, random)
		if rebuilt <= cost || random.Float64() < math.Exp(float64(cost-rebuilt)/temperature) {
			current, candidate, cost = candidate, current, rebuilt
			best.offer(current, cost)
		}
	}
	return Result{Order: best.order}, nil
}

// descend moves each job in random turn to its best place, until a whole round gains nothing.
func (mv *mover) descend(ctx context.Context, order []int, cost int64, random *rand.Rand) int64 {
	rest := make([]int, 0, len(order))
	for before := int64(noBound); cost < before; {
		before = cost
		for _, job := range random.Perm(len(order)) {
			if ctx.Err() != nil {
				return cost
			}
			at := slices.Index(order, job)
			rest = append(append(rest[:0], order[:at]...), order[at+1:]...)
			var position int
			position, cost = mv.bestInsertion(rest, job, cost+1)
			move(order, at, position)
		}
	}
	return cost
}
