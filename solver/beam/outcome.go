package beam

import (
	"cmp"
	"math"
	"slices"
)

// order returns the jobs of one of the last nodes recorded, with those not placed between its sides.
func (p *pass) order(node int) []int {
	var sides [2][]int
	placed := make([]bool, p.jobs)
	for _, steps := range slices.Backward(p.history) {
		parent, job, side := p.split(steps[node])
		sides[side] = append(sides[side], job)
		placed[job] = true
		node = parent
	}
	slices.Reverse(sides[front])
	middle := slices.DeleteFunc(p.in.FileOrder(), func(job int) bool { return placed[job] })
	return slices.Concat(sides[front], middle, sides[back])
}

func (p *pass) outcome(node int) Outcome {
	order := p.order(node)
	return Outcome{Order: order, Cost: p.in.Cost(p.guide.objective, order)}
}

// interrupted finishes the first node. For the flowtime, short jobs go first.
func (p *pass) interrupted() Outcome {
	if p.limit < math.MaxInt32 {
		return Outcome{}
	}
	order := p.order(0)
	if p.flowtime {
		slices.SortStableFunc(order[len(p.history):], func(a, b int) int {
			return cmp.Compare(p.features[front][a][featureSize], p.features[front][b][featureSize])
		})
	}
	return Outcome{Order: order, Cost: p.in.Cost(p.guide.objective, order)}
}

// best measures the finished orders on the instance, by rising cost in units, until none can be better.
func (p *pass) best() Outcome {
	costs := make([]int64, len(p.chosen))
	ranking := make([]int, len(p.chosen))
	for k := range costs {
		p.nodes.build(p, k)
		costs[k] = p.nodes.cost(p, k)
		ranking[k] = k
	}
	first := slices.Index(costs, slices.Min(costs))
	best := p.outcome(first)
	mayBeBetter := func(k int) bool { return costs[k]/p.units*p.ticks < best.Cost }
	ranking = slices.DeleteFunc(ranking, func(k int) bool { return !mayBeBetter(k) })
	slices.SortStableFunc(ranking, func(a, b int) int { return cmp.Compare(costs[a], costs[b]) })
	for _, k := range ranking {
		if !mayBeBetter(k) {
			break
		}
		if other := p.outcome(k); other.Cost < best.Cost {
			best = other
		}
	}
	best.Complete = !p.narrowed
	return best
}
