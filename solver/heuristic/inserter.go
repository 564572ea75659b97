package heuristic

import (
	"context"
	"math"
	"slices"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/simd"
)

// inserter keeps a partial order, and finds the best place in it for another job.
type inserter struct {
	in        *solver.Instance
	objective solver.Objective
	order     []int
	tables    insertionTables
}

// insertionTables follows the changes of an order, to price the places in it.
type insertionTables interface {
	loaded(order []int)
	placed(at, job int)
	removed(at, job int)
	// bestPlace returns the first best place, which must cost less than bound.
	bestPlace(order []int, job int, bound int64) (at int, cost int64)
	makespans(order []int, job int) []int64
}

// newInserter takes the narrowest lanes that the costs fit, or else their plain twin.
func newInserter(in *solver.Instance, options Options) *inserter {
	s := &inserter{in: in, objective: options.Objective}
	routines := options.routines()
	ceiling := in.MakespanCeiling()
	var delays float64 // of all the other jobs, by one
	if options.Objective == solver.Flowtime {
		delays = float64(in.LongestTime()) * float64(in.Jobs()*in.Machines())
	}
	switch {
	case routines != nil && options.Objective == solver.Makespan && ceiling <= math.MaxUint16:
		s.tables = newVectorTables(in, options.Objective, routines.Narrow)
	case routines != nil && 2*float64(ceiling)+delays < math.MaxInt32:
		s.tables = newVectorTables(in, options.Objective, routines.Wide)
	default:
		s.tables = plainTables{newMover(in, options.Objective)}
	}
	return s
}

// load replaces the order by a copy of another.
func (s *inserter) load(order []int) {
	s.order = append(s.order[:0], order...)
	s.tables.loaded(s.order)
}

func (s *inserter) remove(at int) (job int) {
	job = s.order[at]
	s.order = slices.Delete(s.order, at, at+1)
	s.tables.removed(at, job)
	return job
}

// insert puts job in its first best place, which must cost less than bound, and returns the cost.
func (s *inserter) insert(job int, bound int64) int64 {
	at, cost := s.tables.bestPlace(s.order, job, bound)
	s.order = slices.Insert(s.order, at, job)
	s.tables.placed(at, job)
	return cost
}

// makespans returns the makespan with job at each place.
func (s *inserter) makespans(job int) []int64 { return s.tables.makespans(s.order, job) }

// build inserts, one by one, those of the jobs that come after as many as the order has.
// It returns a copy of the order, to which it appends any jobs left by an interruption.
func (s *inserter) build(ctx context.Context, jobs []int) ([]int, error) {
	for len(s.order) < len(jobs) && ctx.Err() == nil {
		s.insert(jobs[len(s.order)], noBound)
	}
	return slices.Concat(s.order, jobs[len(s.order):]), ctx.Err()
}

// plainTables measures the order afresh each time.
type plainTables struct{ *mover }

func (plainTables) loaded([]int)     {}
func (plainTables) placed(_, _ int)  {}
func (plainTables) removed(_, _ int) {}

func (t plainTables) bestPlace(order []int, job int, bound int64) (int, int64) {
	return t.bestInsertion(order, job, bound)
}

func (t plainTables) makespans(order []int, job int) []int64 {
	t.load(order)
	costs := make([]int64, len(order)+1)
	for at := range costs {
		costs[at] = t.costWith(order, t.in.Job(job), at, noBound)
	}
	return costs
}

type vectorTables[T simd.Lane] struct {
	*simd.Order[T]
	objective      solver.Objective
	machines       int
	times, negated []T // job by job
}

func newVectorTables[T simd.Lane](
	in *solver.Instance, objective solver.Objective, routines simd.Inserter[T],
) *vectorTables[T] {
	t := &vectorTables[T]{objective: objective, machines: in.Machines()}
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

func (t *vectorTables[T]) bestPlace(_ []int, job int, bound int64) (int, int64) {
	if t.objective == solver.Flowtime {
		return t.LeastFlowtime(t.times[job*t.machines:], bound)
	}
	costs, best := t.Makespans(t.times[job*t.machines:])
	return best, int64(costs[best])
}

func (t *vectorTables[T]) makespans(_ []int, job int) []int64 {
	lanes, _ := t.Makespans(t.times[job*t.machines:])
	costs := make([]int64, len(lanes))
	for at, cost := range lanes {
		costs[at] = int64(cost)
	}
	return costs
}
