package tour

// MostJobsToProve keeps the inverse of a basis within 50 MB. Beyond it there is only the assignment bound.
const MostJobsToProve = 1000

type arc struct{ from, to int }

// relaxation is the linear program of the tours that are shorter than some length. It is the
// assignment problem, with a row more for each subtour that has been met.
//
// G. Dantzig, R. Fulkerson and S. Johnson, Operations Research 2 (1954).
type relaxation struct {
	*Program
	cities       int
	arcs         []arc
	leaving      [][]int32 // by city: its arcs
	floor, reach int64     // it holds all tours whose length is from the one to below the other
	scale        int64     // the program's units in one of length
	flows        []flow    // of the last solution
}

// relax leaves out the arcs that cannot be in a tour below reach. If too many remain, it reaches less far.
func relax(cities int, prices *Exact, floor, reach int64, mostArcs int) *relaxation {
	const (
		resolution = 1 << 30 // units in the gap, which makes the rounding of a thousand prices a millionth of it
		spareRows  = 100
	)
	r := &relaxation{cities: cities, floor: floor, leaving: make([][]int32, cities)}
	gap := min(reach-floor, MaxCost)
	for r.arcs = arcsWithin(gap, cities, prices); len(r.arcs) > mostArcs; r.arcs = arcsWithin(gap, cities, prices) {
		gap = gap * 3 / 4
	}
	r.reach, r.scale = floor+gap, max(resolution/max(gap, 1), 1)
	costs := make([]int64, len(r.arcs))
	entering := make([][]int32, cities)
	for k, a := range r.arcs {
		costs[k] = prices.Excess(a.from, a.to) * r.scale
		r.leaving[a.from] = append(r.leaving[a.from], int32(k))
		entering[a.to] = append(entering[a.to], int32(k))
	}
	r.Program = NewProgram(costs, r.scale, 2*cities+cities/4+spareRows)
	for city := range cities {
		r.Require(r.leaving[city], 1, 1)
		r.Require(entering[city], 1, 1)
	}
	return r
}

func arcsWithin(gap int64, cities int, prices *Exact) (arcs []arc) {
	for from := range cities {
		for to := range cities {
			if from != to && prices.Excess(from, to) < gap {
				arcs = append(arcs, arc{from, to})
			}
		}
	}
	return arcs
}

// isTooCoarse holds if a unit of length drowns in the rounding, and a tour is now known that allows a far finer scale.
func (r *relaxation) isTooCoarse(shortest int64) bool {
	const fine = 1 << 10
	return r.scale < fine && shortest-r.floor < (r.reach-r.floor)/fine
}

// cutoff is the most that a tour below a length costs in the program.
func (r *relaxation) cutoff(length int64) int64 { return (length - 1 - r.floor) * r.scale }

// length is the least of a tour that costs so much in the program.
func (r *relaxation) length(cost int64) int64 { return r.floor + (cost+r.scale-1)/r.scale }

// solve makes some pivots, and reports whether more would be of no use.
func (r *relaxation) solve(cutoff int64) (isSettled bool) {
	const mostPivots = 100
	margin := float64(r.scale) / 8 // for what the exact bound loses
	pivots := r.Solve(float64(cutoff)+margin, mostPivots)
	r.flows = r.flows[:0]
	for k, a := range r.arcs {
		if share := r.Value(k); share > 1-whole {
			r.flows = append(r.flows, flow{a, share})
		}
	}
	return pivots < mostPivots
}

// forbidSubtours reports whether it has added a row.
func (r *relaxation) forbidSubtours() (hasAdded bool) {
	for _, set := range subtours(r.flows, r.cities) {
		isIn := make([]bool, r.cities)
		for _, city := range set {
			isIn[city] = true
		}
		var inside []int32
		var taken float64
		for _, city := range set {
			for _, k := range r.leaving[city] {
				if isIn[r.arcs[k].to] {
					inside = append(inside, k)
					taken += r.Value(int(k))
				}
			}
		}
		if taken > float64(len(set))-whole && r.Require(inside, 0, len(set)-1) {
			hasAdded = true
		}
	}
	return hasAdded
}

// tour returns the order of the jobs if the solution rounds to one, and else nil.
func (r *relaxation) tour() (order []int) {
	next := make([]int, r.cities)
	for city := range next {
		next[city] = city
	}
	for _, f := range r.flows {
		if f.share > 0.5 {
			next[f.from] = f.to
		}
	}
	empty := r.cities - 1
	for city := next[empty]; city != empty; city = next[city] {
		if order = append(order, city); len(order) > empty {
			return nil
		}
	}
	if len(order) < empty {
		return nil
	}
	return order
}
