package local

import (
	"math"
	"slices"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/tour"
)

// delayTables prices a place of a [tour] in O(1): a block there replaces one leg by two.
type delayTables struct {
	ties
	from, to [][]int32 // by job, and last for the empty shop: the delays to every other, and from every other
	jobs     []int32   // the order, between two empty shops
	legs     []int32   // by place
	length   int64
}

// tourTables returns nil unless the problem is a tour whose sums fit.
func tourTables(in *solver.Instance, o solver.Objective) func() tables {
	if !tour.Applies(in, o) || in.MakespanCeiling() > math.MaxInt32/2 {
		return nil
	}
	n := in.Jobs()
	square := func() [][]int32 { return slices.Collect(slices.Chunk(make([]int32, (n+1)*(n+1)), n+1)) }
	from, to := square(), square()
	first, between := tour.Delays(in)
	for a, delays := range append(between, first) {
		for b, delay := range delays {
			from[a][b], to[b][a] = int32(delay), int32(delay)
		}
		if a < n {
			from[a][n], to[n][a] = int32(in.TotalTime(a)), int32(in.TotalTime(a))
		}
	}
	return func() tables {
		return &delayTables{from: from, to: to, jobs: []int32{int32(n), int32(n)}, legs: []int32{0}}
	}
}

func (t *delayTables) loaded(order []int) {
	t.jobs, t.legs, t.length = append(t.jobs[:1], t.jobs[0]), append(t.legs[:0], 0), 0
	for at, job := range order {
		t.placed(at, job)
	}
}

func (t *delayTables) placed(at, job int) {
	into, outOf := t.to[job][t.jobs[at]], t.from[job][t.jobs[at+1]]
	t.length += int64(into + outOf - t.legs[at])
	t.jobs, t.legs = slices.Insert(t.jobs, at+1, int32(job)), slices.Replace(t.legs, at, at+1, into, outOf)
}

func (t *delayTables) removed(at, _ int) {
	across := t.from[t.jobs[at]][t.jobs[at+2]]
	t.length += int64(across - t.legs[at] - t.legs[at+1])
	t.jobs, t.legs = slices.Delete(t.jobs, at+1, at+2), slices.Replace(t.legs, at, at+2, across)
}

func (t *delayTables) bestPlace(_, block []int, _ int64) (best int, cost int64) {
	cost = t.length
	for k := 1; k < len(block); k++ {
		cost += int64(t.from[block[k-1]][block[k]])
	}
	into, outOf := t.to[block[0]], t.from[block[len(block)-1]]
	// The place takes the low bits, so that one minimum finds the cost and breaks its ties.
	least, flip := int64(math.MaxInt64), 0
	if t.takeLast {
		flip = math.MaxUint16
	}
	previous, jobs := t.jobs[0], t.jobs[1:][:len(t.legs)]
	for at, leg := range t.legs {
		least = min(least, int64(into[previous]+outOf[jobs[at]]-leg)<<16|int64(at^flip))
		previous = jobs[at]
	}
	return int(least&math.MaxUint16) ^ flip, cost + least>>16
}

func (t *delayTables) BestPlaces(order []int, job int) (places []int) {
	_, least := t.bestPlace(order, []int{job}, NoBound)
	for at, leg := range t.legs {
		if t.length+int64(t.to[job][t.jobs[at]]+t.from[job][t.jobs[at+1]]-leg) == least {
			places = append(places, at)
		}
	}
	return places
}
