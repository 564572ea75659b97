package heuristic

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/seqmine/seqmine/solver"
)

func init() { register("ga", "Odior and Oyawale's genetic algorithm (random)", genetic) }

// The parameters of Odior and Oyawale.
const (
	populationSize = 50
	generations    = 150
	crossoverRate  = 0.85
	mutationRate   = 0.01
)

// genetic evolves permutations; an iteration is a generation. The paper names no
// operators, so these are the usual ones: tournaments of two, order crossover,
// a swap per position at the mutation rate, and survival of the best.
func genetic(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
	ctx, cancel, iterations, random := options.budget(ctx, generations)
	defer cancel()

	var best incumbent
	rate := func(order []int) incumbent {
		cost := in.Cost(options.Objective, order)
		best.offer(order, cost)
		return incumbent{order, cost}
	}
	population := make([]incumbent, populationSize)
	for i := range population {
		population[i] = rate(random.Perm(in.Jobs()))
	}
	parent := func() []int {
		a, b := population[random.IntN(populationSize)], population[random.IntN(populationSize)]
		if b.cost < a.cost {
			return b.order
		}
		return a.order
	}
	for ; iterations > 0 && ctx.Err() == nil; iterations-- {
		next := []incumbent{{slices.Clone(best.order), best.cost}}
		for len(next) < populationSize {
			child := slices.Clone(parent())
			if random.Float64() < crossoverRate {
				crossOver(child, parent(), random)
			}
			for i := range child {
				if random.Float64() < mutationRate {
					k := random.IntN(len(child))
					child[i], child[k] = child[k], child[i]
				}
			}
			next = append(next, rate(child))
		}
		population = next
	}
	return Result{Order: best.order}, nil
}

// crossOver keeps a random stretch of child, and puts the other jobs in mate's order.
func crossOver(child, mate []int, random *rand.Rand) {
	a, b := random.IntN(len(child)), random.IntN(len(child))
	from, to := min(a, b), max(a, b)+1
	kept := make([]bool, len(child))
	for _, job := range child[from:to] {
		kept[job] = true
	}
	at := 0
	for _, job := range mate {
		if at == from {
			at = to
		}
		if !kept[job] {
			child[at] = job
			at++
		}
	}
}
