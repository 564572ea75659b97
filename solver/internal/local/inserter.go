package local

import (
	"context"
	"slices"

	"github.com/seqmine/seqmine/solver/internal/scope"
)

// Inserter keeps a partial order, and finds the best place in it for another job.
type Inserter struct {
	*Problem
	order  []int
	tables tables
	single [1]int
}

// NewInserter starts with no jobs.
func (p *Problem) NewInserter() *Inserter { return &Inserter{Problem: p, tables: p.newTables()} }

// Load replaces the order by a copy of another.
func (s *Inserter) Load(order []int) {
	s.order = append(s.order[:0], order...)
	s.tables.loaded(s.order)
}

func (s *Inserter) remove(at int) (job int) {
	job = s.order[at]
	s.order = slices.Delete(s.order, at, at+1)
	s.tables.removed(at, job)
	return job
}

// insert puts job in its first best place, which must cost less than bound, and returns the cost.
func (s *Inserter) insert(job int, bound int64) int64 {
	s.single[0] = job
	return s.insertBlock(s.single[:], bound)
}

func (s *Inserter) insertBlock(block []int, bound int64) int64 {
	at, cost := s.tables.bestPlace(s.order, block, bound)
	s.place(at, block)
	return cost
}

func (s *Inserter) place(at int, block []int) {
	s.order = slices.Insert(s.order, at, block...)
	for k, job := range block {
		s.tables.placed(at+k, job)
	}
}

func (s *Inserter) shift(start, length, place int) {
	Shift(s.order, start, length, place)
	s.tables.loaded(s.order)
}

// Makespans returns the makespan with job at each place. It is only for the makespan of a textbook shop.
func (s *Inserter) Makespans(job int) []int64 {
	type lister interface {
		everyPlace(order []int, job int) []int64
	}
	return s.tables.(lister).everyPlace(s.order, job)
}

// Build inserts, one by one, those of the jobs that come after as many as the order has.
// It returns a copy of the order, to which it appends any jobs left by an interruption.
func (s *Inserter) Build(ctx context.Context, jobs []int) ([]int, error) {
	return s.build(ctx, jobs, func(int, int64) {})
}

func (s *Inserter) build(ctx context.Context, jobs []int, improve func(newest int, cost int64)) ([]int, error) {
	for len(s.order) < len(jobs) && ctx.Err() == nil {
		job := jobs[len(s.order)]
		improve(job, s.insert(job, NoBound))
	}
	return slices.Concat(s.order, jobs[len(s.order):]), ctx.Err()
}

// BuildRevising is Build that, after each insertion, inserts again whichever job is at each place within reach of it.
func (s *Inserter) BuildRevising(ctx context.Context, jobs []int, reach int) ([]int, error) {
	return s.build(ctx, jobs, func(newest int, cost int64) {
		centre := slices.Index(s.order, newest)
		for at := max(centre-reach, 0); at < len(s.order) && at-centre <= reach && ctx.Err() == nil; at++ {
			cost = s.insert(s.remove(at), cost+1)
		}
	})
}

// BuildDescending is Build that, after each insertion, inserts all jobs again in their turn, until a whole pass gains nothing.
func (s *Inserter) BuildDescending(ctx context.Context, jobs []int) ([]int, error) {
	return s.build(ctx, jobs, func(_ int, cost int64) {
		for before := int64(NoBound); cost < before; {
			before = cost
			for k := 0; k < len(s.order) && ctx.Err() == nil; k++ {
				cost = s.insert(s.remove(slices.Index(s.order, jobs[k])), cost+1)
			}
		}
	})
}

// placer lists the best places for a job, rising, until its next call.
type placer interface {
	BestPlaces(order []int, job int) []int
}

// IdleFunc gives the change in the idle time before the job that follows a place, or at the order's end.
type IdleFunc func(order []int, job, at int) int64

// BuildChoosing is Build in which pick chooses among several best places.
func (s *Inserter) BuildChoosing(ctx context.Context, jobs []int, pick func(order []int, job int, places []int, idle IdleFunc) int) ([]int, error) {
	mv, isLoaded := NewMover(s.In, s.Objective), false
	idle := func(order []int, job, at int) int64 {
		if !isLoaded {
			mv.load(order)
		}
		isLoaded = true
		return mv.AddedIdle(order, job, at)
	}
	places, isQuick := s.tables.(placer)
	if !isQuick || !scope.Maxima.Covers(s.In, s.Objective) {
		places, s.tables = mv, plainTables{Mover: mv}
	} else if own, hasHeads := places.(interface{ AddedIdle([]int, int, int) int64 }); hasHeads {
		idle = own.AddedIdle
	}
	for ; len(s.order) < len(jobs) && ctx.Err() == nil; isLoaded = false {
		block := jobs[len(s.order):][:1]
		best := places.BestPlaces(s.order, block[0])
		if len(best) > 1 {
			best[0] = pick(s.order, block[0], best, idle)
		}
		s.place(best[0], block)
	}
	return slices.Concat(s.order, jobs[len(s.order):]), ctx.Err()
}
