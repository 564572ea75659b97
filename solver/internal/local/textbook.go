package local

import (
	"math"
	"slices"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/simd"
)

// textbookTables takes the narrowest lanes that the costs fit, or else their plain twin.
func textbookTables(in *solver.Instance, o solver.Objective, routines *simd.Set) func() tables {
	ceiling := in.MakespanCeiling()
	var delays float64 // of all the other jobs, by one
	if o == solver.Flowtime {
		delays = float64(in.LongestTime()) * float64(in.Jobs()*in.Machines())
	}
	return func() tables {
		switch {
		case routines != nil && ceiling <= math.MaxUint16 && float64(ceiling)+delays < math.MaxInt32:
			return newVectorTables(in, o, routines.Narrow)
		case routines != nil && 2*float64(ceiling)+delays < math.MaxInt32:
			return newVectorTables(in, o, routines.Wide)
		}
		if routines != nil && o == solver.Flowtime {
			return sumTables(in, o, routines)()
		}
		return plainTables{Mover: NewMover(in, o)}
	}
}

type vectorTables[T simd.Lane] struct {
	*simd.Order[T]
	objective      solver.Objective
	machines       int
	times, negated []T // job by job
	none           []T // the times of no job
	places         []int
}

func newVectorTables[T simd.Lane](
	in *solver.Instance, objective solver.Objective, routines simd.Inserter[T],
) *vectorTables[T] {
	t := &vectorTables[T]{objective: objective, machines: in.Machines(), none: make([]T, in.Machines())}
	t.Order = routines.NewOrder(in.Jobs(), in.Machines())
	t.times = make([]T, 0, in.Jobs()*in.Machines())
	t.negated = make([]T, 0, cap(t.times))
	for j := range in.Jobs() {
		for _, time := range in.Job(j) {
			t.times = append(t.times, T(time))
			t.negated = append(t.negated, T(-time))
		}
	}
	return t
}

func (t *vectorTables[T]) loaded(order []int)  { t.Load(order, t.times) }
func (t *vectorTables[T]) placed(at, job int)  { t.Insert(at, t.times[job*t.machines:]) }
func (t *vectorTables[T]) removed(at, job int) { t.Remove(at, t.negated[job*t.machines:]) }

func (t *vectorTables[T]) bestPlace(_, block []int, bound int64) (int, int64) {
	job := block[0]
	if t.objective == solver.Flowtime {
		return t.LeastFlowtime(t.times[job*t.machines:], bound)
	}
	costs, best := t.Makespans(t.times[job*t.machines:])
	return best, int64(costs[best])
}

func (t *vectorTables[T]) everyPlace(_ []int, job int) []int64 {
	lanes, _ := t.Makespans(t.times[job*t.machines:])
	costs := make([]int64, len(lanes))
	for at, cost := range lanes {
		costs[at] = int64(cost)
	}
	return costs
}

// BestPlaces is only for the makespan.
func (t *vectorTables[T]) BestPlaces(_ []int, job int) []int {
	costs, best := t.Makespans(t.times[job*t.machines:])
	places, least, count := slices.Grow(t.places[:0], len(costs))[:len(costs)], costs[best], 0
	for at := best; at < len(costs); at++ {
		if places[count] = at; costs[at] == least {
			count++
		}
	}
	t.places = places
	return places[:count]
}

func (t *vectorTables[T]) AddedIdle(order []int, job, at int) (idle int64) {
	own, next := t.times[job*t.machines:][:t.machines], t.none
	heads, stride := t.Heads(at)
	ahead := 0
	if at < len(order) {
		next, ahead = t.times[order[at]*t.machines:], 1
	}
	var left, nextLeft T
	for i, time := range own {
		left = max(left, heads[i*stride]) + time
		nextLeft = max(nextLeft, left) + next[i]
		idle += int64(nextLeft) - int64(heads[i*stride+ahead]) - int64(time)
	}
	return idle
}
