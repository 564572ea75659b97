package heuristic

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/seqmine/seqmine/solver"
)

// Genetic returns "ga", which evolves 50 orders for 150 generations, or for the options'
// budget, at O(nm) per order. The paper names no operators, so these are the usual ones:
// tournaments of two, order crossover, a swap per position at the mutation rate, and
// survival of the best.
//
// A. O. Odior and F. A. Oyawale, "A job scheduling algorithm for 2-machine flow shop problem".
func Genetic() Method {
	return method{name: "ga", summary: "Odior and Oyawale's genetic algorithm (random)", solve: inOrder(genetic, 0), isRandom: true}
}

// The parameters of Odior and Oyawale.
const (
	populationSize = 50
	generations    = 150
	crossoverRate  = 0.85
	mutationRate   = 0.01
)

func genetic(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
	ctx, cancel, iterations := options.budget(ctx, generations)
	defer cancel()

	random := options.random()
	floor := in.Floor(options.Objective)
	generation := 0
	var best incumbent
	rate := func(order []int) incumbent {
		cost := in.Cost(options.Objective, order)
		if best.offer(order, cost) {
			options.report(best, generation, floor)
		}
		return incumbent{order, cost}
	}
	population := make([]incumbent, populationSize)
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
	for ; generation < iterations && ctx.Err() == nil; generation++ {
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
	return Result{Order: best.order, Iterations: generation}, nil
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
