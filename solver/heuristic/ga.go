package heuristic

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/seqmine/seqmine/solver"
)

// The parameters of Odior and Oyawale.
const (
	populationSize = 50
	generations    = 150
	crossoverRate  = 0.85
	mutationRate   = 0.01
)

// genetic is "ga", which evolves 50 orders for 150 generations, or for the options'
// budget, at O(nm) per order. The paper names no operators, so these are the usual ones:
// tournaments of two, order crossover, a swap per position at the mutation rate, and
// survival of the best.
//
// A. O. Odior and F. A. Oyawale, "A job scheduling algorithm for 2-machine flow shop problem".
func genetic(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
	ctx, cancel, iterations := options.budget(ctx, generations)
	defer cancel()

	random, found := options.random(0), newSearch(in, options)
	type member struct {
		order []int
		cost  int64
	}
	rate := func(order []int) member {
		cost := in.Cost(options.Objective, order)
		found.Offer(order, cost)
		return member{order, cost}
	}
	population := make([]member, populationSize)
	for i := range population {
		population[i] = rate(random.Perm(in.Jobs()))
	}
	if options.Start != nil {
		population[0] = rate(options.Start.Order)
	}
	parent := func() []int {
		a := population[random.IntN(populationSize)]
		b := population[random.IntN(populationSize)]
		if b.cost < a.cost {
			return b.order
		}
		return a.order
	}
	for generation := 0; generation < iterations && ctx.Err() == nil; generation++ {
		next := []member{{found.Plan().Order, found.Cost()}}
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
		found.count(1)
	}
	return found.result(), nil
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
