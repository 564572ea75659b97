package tour

import (
	"math"

	"github.com/seqmine/seqmine/solver/internal/portable"
)

// The entries are simple fractions, so these tolerances are far from both them and the rounding errors.
const (
	feasibility   = 1e-6
	smallestPivot = 1e-6
	negligible    = 1e-10
)

// sweep is the scratch space of a pivot.
type sweep struct {
	across  []entry   // the inverse at the place that is left, by row
	down    []entry   // the entering variable in terms of the basis, by place
	sums    []float64 // by place
	slopes  []float64 // by variable
	touched []int32   // the variables that may have a slope
}

type entry struct {
	at    int32
	value float64
}

// Solve runs the dual simplex until it is optimal, its cost is above a cutoff,
// or it has made so many pivots. It returns how many it made.
func (p *Program) Solve(cutoff float64, mostPivots int) (pivots int) {
	p.ray = nil
	for {
		sleepers := p.reprice()
		cost := p.cost()
		place, violation := p.leaving()
		if place < 0 || cost > cutoff || pivots >= mostPivots {
			return pivots
		}
		for ; place >= 0 && cost <= cutoff && pivots < mostPivots; place, violation = p.leaving() {
			pivots++
			p.findSlopes(place)
			entering := p.entering(violation)
			if entering < 0 && sleepers == 0 {
				p.followRay(2 * (cutoff - cost + 1) / violation)
				return pivots - 1
			}
			if entering < 0 {
				p.horizon *= 4
				break
			}
			cost += portable.Product(p.pivot(place, entering, violation), violation)
		}
	}
}

func (p *Program) cost() (sum float64) {
	for k, cost := range p.costs {
		sum += portable.Product(float64(cost), p.variables[k].value)
	}
	return sum
}

// leaving picks by the steepest edge. The violation is negative below a lower limit.
func (p *Program) leaving() (place int, violation float64) {
	place = -1
	var steepest float64
	for at, k := range p.basic {
		v := &p.variables[k]
		if v.value > v.lower-feasibility && v.value < v.upper+feasibility {
			continue
		}
		beyond := v.value - min(max(v.value, v.lower), v.upper)
		if steepness := beyond * beyond / max(p.norms[at], smallestPivot); steepness > steepest {
			place, violation, steepest = at, beyond, steepness
		}
	}
	return place, violation
}

// findSlopes finds how fast the variable in a place falls as each other rises.
func (p *Program) findSlopes(place int) {
	const notZero = 1e-300 // keeps a slope that cancels from being listed twice
	for _, k := range p.touched {
		p.slopes[k] = 0
	}
	p.across, p.touched = p.across[:0], p.touched[:0]
	for r, entries := range p.inverse {
		share := entries[place]
		if share == 0 {
			continue
		}
		p.across = append(p.across, entry{int32(r), share})
		p.slopes[len(p.costs)+r] = share
		p.touched = append(p.touched, int32(len(p.costs)+r))
		for _, column := range p.rows[r].awake {
			if p.slopes[column] == 0 {
				p.touched = append(p.touched, column)
			}
			p.slopes[column] = p.slopes[column] + share + notZero
		}
	}
}

// entering returns the variable that mends a violation most cheaply, or −1.
func (p *Program) entering(violation float64) int {
	const preference = 1e-3 // for a steep slope, among costs that are all but zero
	best, least := -1, math.Inf(1)
	for _, k := range p.touched {
		slope := p.slopes[k]
		if math.Abs(slope) < smallestPivot {
			continue
		}
		v := &p.variables[k]
		mustRise := (slope > 0) == (violation > 0)
		if v.place != notBasic || mustRise && v.value == v.upper || !mustRise && v.value == v.lower {
			continue
		}
		if ratio := (math.Abs(v.reduced) + preference) / math.Abs(slope); ratio < least {
			best, least = int(k), ratio
		}
	}
	return best
}

// followRay moves the prices along a direction in which the bound rises without end.
func (p *Program) followRay(step float64) {
	p.ray = make([]float64, len(p.rows))
	for _, e := range p.across {
		p.ray[e.at] = step * e.value
	}
}

// pivot returns the step of the prices.
func (p *Program) pivot(place, entering int, violation float64) (step float64) {
	in, out := &p.variables[entering], &p.variables[p.basic[place]]
	slope := p.slopes[entering]
	step = in.reduced / slope
	for _, k := range p.touched {
		p.variables[k].reduced -= portable.Product(step, p.slopes[k])
	}
	limit := min(max(out.value, out.lower), out.upper)
	p.express(entering)
	p.shift(entering, violation/slope)
	out.value, out.place = limit, notBasic
	in.reduced, in.place = 0, int32(place)
	p.basic[place] = int32(entering)

	p.updateInverse(place, slope)
	return step
}

// updateInverse rounds each entry to a multiple of one over the determinant, which it is in exact arithmetic.
// Otherwise errors would grow from pivot to pivot, until no entry was zero.
func (p *Program) updateInverse(place int, slope float64) {
	p.determinant = max(math.RoundToEven(p.determinant*math.Abs(slope)), 1)
	determinant, unit := p.determinant, 1/p.determinant
	rounded := func(x float64) float64 {
		if x*x < negligible*negligible {
			return 0
		}
		return portable.Product(math.RoundToEven(x*determinant), unit)
	}
	var norm float64
	for _, across := range p.across {
		entries, share := p.inverse[across.at], rounded(across.value/slope)
		for _, down := range p.down {
			before := entries[down.at]
			after := rounded(before - portable.Product(share, down.value))
			entries[down.at] = after
			p.norms[down.at] += portable.Product(after-before, after+before)
		}
		entries[place] = share
		norm += portable.Product(share, share)
	}
	p.norms[place] = norm
}

// express writes a variable in terms of the basis.
func (p *Program) express(k int) {
	p.sums = append(p.sums[:0], make([]float64, len(p.basic))...)
	for _, r := range p.rowsOf[k] {
		for place, share := range p.inverse[r][:len(p.sums)] {
			p.sums[place] += share
		}
	}
	p.down = p.down[:0]
	for place, sum := range p.sums {
		if math.Abs(sum) > negligible {
			p.down = append(p.down, entry{int32(place), sum})
		}
	}
}

// shift moves the variable that has been expressed, and the basis with it.
func (p *Program) shift(k int, by float64) {
	p.variables[k].value += by
	for _, e := range p.down {
		p.variables[p.basic[e.at]].value -= portable.Product(by, e.value)
	}
}
