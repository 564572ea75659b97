package beam

import (
	"cmp"
	"math"
	"slices"
)

func (p *pass) order(node int) []int { return p.trace(node, p.in.FileOrder()) }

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
