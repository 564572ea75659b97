package stations

import (
	"math"
	"slices"

	"github.com/seqmine/seqmine/solver/internal/portable"
	"github.com/seqmine/seqmine/solver/internal/simd"
)

const (
	lanes = len(simd.Column{})
	// jobsAtOnce keeps the children in the first cache.
	jobsAtOnce = 64
)

// scorer is the working memory for ranking a depth's children. Scores count in [simd.Fine] parts of a tick.
type scorer struct {
	weights  []float64 // by station
	bounds   []int32
	prices   []int32 // by job
	terms    []simd.Terms
	free     []simd.Column
	children []simd.Child
	kept     []uint64 // each a score, and then its node and job
	seen     []uint64
}

func newScorer(b Beam) scorer {
	return scorer{
		weights: make([]float64, b.stations), bounds: make([]int32, b.stations), prices: make([]int32, b.jobs),
		terms: make([]simd.Terms, b.stations), free: make([]simd.Column, b.machines()),
		children: make([]simd.Child, jobsAtOnce), seen: make([]uint64, 4*b.Width+1),
	}
}

// bound fills in each station's bound, its load and idle time shared among its machines, and returns the greatest.
func (p *pass) bound(n *node) (greatest int32) {
	perMachine := [...]int64{0, 1 << 16, 1 << 16 / 2, 1 << 16 / 3, 1 << 16 / 4, 1 << 16 / 5, 1 << 16 / 6, 1 << 16 / 7, 1 << 16 / 8}
	for station, idle := range n.idle {
		p.bounds[station] = int32(int64(p.loads[station]+idle) * simd.Fine * perMachine[p.counts[station]] >> 16)
		greatest = max(greatest, p.bounds[station])
	}
	return greatest
}

// weigh makes a station count for the more, the nearer its bound is to the greatest in a node.
func (p *pass) weigh(n *node, softness float64) {
	greatest, total := p.bound(n), 0.0
	for station, bound := range p.bounds {
		p.weights[station] = portable.Exp(max(float64(bound-greatest)/simd.Fine/max(softness, 1e-6), -30))
		total += p.weights[station]
	}
	for station := range p.weights {
		p.weights[station] /= total
	}
}

// setTerms returns the weight of the greatest bound, in 256ths.
func (p *pass) setTerms(depth int) int64 {
	terms := p.Guide.at(p.HybridShop, depth, p.bottlenecks)
	p.weigh(&p.nodes[0], terms[softness]*p.meanTicks)
	share := func(row *simd.Column, price float64) { row.Fill(uint16(min(price*(1<<15), 1<<15-1))) }
	for station, weight := range p.weights {
		own := &p.terms[station]
		share(&own.PerMachine, 1/float64(p.counts[station]))
		share(&own.ShortPrice, terms[shortPrice]/3)
		share(&own.Weight, weight)
		share(&own.LongPrice, weight*terms[longPrice])
		own.Lengths[0].Fill(uint16(min(terms[shortLength], 20) * p.meanTicks))
		own.Lengths[1].Fill(uint16(min(terms[longLength], 20) * p.meanTicks))
	}
	if p.sideAt(depth) == 0 {
		terms[slope] = -terms[slope]
	}
	for _, job := range p.open {
		var price float64
		for term := size; term < termCount; term++ {
			price += portable.Product(terms[term], p.traits[job][term])
		}
		p.prices[job] = int32(price * p.meanTicks * simd.Fine / 4)
	}
	return int64(terms[peak] * 256)
}

// bestChildren returns a few more than the width, the best first.
func (p *pass) bestChildren(depth int) []uint64 {
	side, peakWeight := p.sideAt(depth), p.setTerms(depth)
	wanted, cut := p.Width+p.Width/4+2, int64(math.MaxInt32)
	p.kept = p.kept[:0]
	for from := 0; from < len(p.nodes); from += lanes {
		block := p.nodes[from:min(from+lanes, len(p.nodes))]
		scores := p.load(block, side, peakWeight)
		for first := 0; first < len(p.open); first += jobsAtOnce {
			children := p.children[:min(jobsAtOnce, len(p.open)-first)]
			clear(children)
			for step := range p.stations {
				station := p.stationAt(side, step)
				p.Routines.Visit(children, p.openTimes[station][first:], p.free[p.first[station]:p.first[station+1]], &p.terms[station])
			}
			for k := range children {
				child, job := &children[k], p.open[first+k]
				price := int64(p.prices[job])
				for lane := range lanes {
					score := scores[lane] + price + int64(child.Sum[lane]) + int64(child.Peak[lane])*peakWeight>>8
					if score < cut && block[lane].placed[job/64]>>(job%64)&1 == 0 {
						p.kept = append(p.kept, uint64(score+1<<31)<<32|uint64((from+lane)*p.jobs+int(job)))
					}
				}
			}
			if len(p.kept) > 2*wanted {
				p.kept = least(p.kept, wanted)
				cut = int64(slices.Max(p.kept)>>32) - 1<<31
			}
		}
	}
	p.kept = least(p.kept, wanted)
	slices.Sort(p.kept)
	return p.kept
}

// load puts some nodes in the lanes, and returns their own scores.
func (p *pass) load(block []node, side int, peakWeight int64) (scores [lanes]int64) {
	for lane := range block {
		n := &block[lane]
		for machine, free := range n.free[side*p.machines():][:len(p.free)] {
			p.free[machine][lane] = free
		}
		greatest := p.bound(n)
		var mean int64
		for station, bound := range p.bounds {
			p.terms[station].Slack[lane] = uint16(min(greatest-bound, math.MaxUint16))
			mean += int64(bound) * int64(p.terms[station].Weight[0])
		}
		scores[lane] = min(int64(n.paid)+mean>>15+int64(greatest)*peakWeight>>8, 1<<30)
	}
	for lane := len(block); lane < lanes; lane++ {
		scores[lane] = 1 << 40
	}
	return scores
}

// least returns so many of some distinct values, in no order.
func least(values []uint64, count int) []uint64 {
	for from, to := 0, len(values); from < count && count < to; {
		middle := (from + to) / 2
		pivot, lower := values[middle], from
		values[middle] = values[to-1]
		for k, value := range values[from : to-1] {
			values[from+k], values[lower] = values[lower], value
			if value < pivot {
				lower++
			}
		}
		values[to-1], values[lower] = values[lower], pivot
		if lower < count {
			from = lower + 1
		} else {
			to = lower
		}
	}
	return values[:min(count, len(values))]
}
