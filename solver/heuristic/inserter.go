package heuristic

import (
	"context"
	"math"
	"slices"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/simd"
)

// inserter keeps a partial order, and finds the best place in it for another job. It uses
// vector routines where the costs fit their 32 bits, and otherwise its plain twin, a [mover].
type inserter struct {
	in        *solver.Instance
	objective solver.Objective
	order     []int

	plain *mover // or else the following

	routines       *simd.Set
	times, negated []int32 // job by job
	sums           *simd.Sums
	paths          simd.Paths
	costs, free    []int32
}

func newInserter(in *solver.Instance, options Options) *inserter {
	s := &inserter{in: in, objective: options.Objective, routines: options.routines()}
	if s.routines == nil || !fitsLanes(in, options.Objective) {
		s.plain = newMover(in, options.Objective)
		return s
	}
	s.times = make([]int32, 0, in.Jobs()*in.Machines())
	s.negated = make([]int32, 0, cap(s.times))
	for j := range in.Jobs() {
		for _, t := range in.Job(j) {
			s.times = append(s.times, int32(t))
			s.negated = append(s.negated, int32(-t))
		}
	}
	s.sums = simd.NewSums(in.Jobs(), in.Machines())
	s.paths = simd.NewPaths(s.sums)
	s.costs = simd.Aligned[int32](s.sums.Stride)
	s.free = simd.Aligned[int32](in.Machines() * s.routines.Lanes)
	return s
}

// fitsLanes allows for a tail plus a machine's load, and for a job's delay of all the others.
func fitsLanes(in *solver.Instance, objective solver.Objective) bool {
	greatest := 2 * float64(in.MakespanCeiling())
	if objective == solver.Flowtime {
		greatest += float64(in.LongestTime()) * float64(in.Jobs()*in.Machines())
	}
	return greatest < math.MaxInt32
}

func (s *inserter) row(table []int32, job int) []int32 {
	return table[job*s.in.Machines():][:s.in.Machines()]
}

// load replaces the order by a copy of another.
func (s *inserter) load(order []int) {
	s.order = append(s.order[:0], order...)
	if s.plain == nil {
		s.routines.Load(s.sums, s.order, s.times)
	}
}

func (s *inserter) place(at, job int) {
	s.order = slices.Insert(s.order, at, job)
	if s.plain == nil {
		s.routines.Insert(s.sums, at, s.row(s.times, job))
	}
}

func (s *inserter) remove(at int) (job int) {
	job = s.order[at]
	s.order = slices.Delete(s.order, at, at+1)
	if s.plain == nil {
		s.routines.Remove(s.sums, at, s.row(s.negated, job))
	}
	return job
}

// insert puts job in its first best place, which must cost less than bound, and returns the cost.
func (s *inserter) insert(job int, bound int64) int64 {
	at, cost := s.bestPlace(job, bound)
	s.place(at, job)
	return cost
}

func (s *inserter) bestPlace(job int, bound int64) (at int, cost int64) {
	if s.plain != nil {
		return s.plain.bestInsertion(s.order, job, bound)
	}
	s.routines.Trace(s.sums, s.paths)
	costs := s.costs[:len(s.order)+1]
	if s.objective == solver.Makespan {
		least := s.routines.InsertionMakespans(s.sums, s.paths, s.row(s.times, job), s.costs)
		return slices.Index(costs, least), int64(least)
	}
	before := s.paths.Flowtime(s.sums)
	limit := int32(min(bound-before, math.MaxInt32))
	s.routines.InsertionDelays(s.sums, s.paths, s.row(s.times, job), s.costs, s.free, limit)
	least := slices.Min(costs)
	return slices.Index(costs, least), before + int64(least)
}

// makespans returns the makespan with job at each place.
func (s *inserter) makespans(job int) []int64 {
	costs := make([]int64, len(s.order)+1)
	if s.plain != nil {
		s.plain.load(s.order)
		for at := range costs {
			costs[at] = s.plain.costWith(s.order, s.in.Job(job), at, noBound)
		}
		return costs
	}
	s.routines.Trace(s.sums, s.paths)
	s.routines.InsertionMakespans(s.sums, s.paths, s.row(s.times, job), s.costs)
	for at := range costs {
		costs[at] = int64(s.costs[at])
	}
	return costs
}

// build inserts, one by one, those of the jobs that come after as many as the order has.
// It returns a copy of the order, to which it appends any jobs left by an interruption.
func (s *inserter) build(ctx context.Context, jobs []int) ([]int, error) {
	for len(s.order) < len(jobs) && ctx.Err() == nil {
		s.insert(jobs[len(s.order)], noBound)
	}
	return slices.Concat(s.order, jobs[len(s.order):]), ctx.Err()
}
