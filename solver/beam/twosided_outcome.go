package beam

import (
	"cmp"
	"math"
	"slices"
)

func (p *twosidedPass) order(node int) []int { return p.Trace(node, p.In.FileOrder()) }

func (p *twosidedPass) outcome(node int) Outcome {
	order := p.order(node)
	return Outcome{Order: order, Cost: p.In.Cost(p.guide.Objective(), order)}
}

// interrupted finishes the first node. For the flowtime, short jobs go first.
func (p *twosidedPass) interrupted() Outcome {
	if p.limit < math.MaxInt32 {
		return Outcome{}
	}
	order := p.order(0)
	if p.flowtime {
		slices.SortStableFunc(order[len(p.History):], func(a, b int) int {
			return cmp.Compare(p.Features[front][a][featureSize], p.Features[front][b][featureSize])
		})
	}
	return Outcome{Order: order, Cost: p.In.Cost(p.guide.Objective(), order)}
}

// best measures the finished orders on the instance, by rising cost in units, until none can be better.
func (p *twosidedPass) best() Outcome {
	costs := make([]int64, len(p.Chosen))
	ranking := make([]int, len(p.Chosen))
	for k := range costs {
		p.nodes.build(p, k)
		costs[k] = p.nodes.cost(p, k)
		ranking[k] = k
	}
	first := slices.Index(costs, slices.Min(costs))
	best := p.outcome(first)
	mayBeBetter := func(k int) bool { return costs[k]/p.Units*p.Ticks < best.Cost }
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
