package stations

import (
	"cmp"
	"slices"

	"github.com/seqmine/seqmine/solver"
)

// The files hybrid_*.go hold the part that searches for the makespan of the papers' hybrid flow shop, whose stations have
// identical machines and nothing else. A beam search orders the jobs, and an annealing refines the queues.

// Scope is the problems that [NewShop] looks at more closely.
var Scope = solver.Scope{Objectives: []solver.Objective{solver.Makespan}, Allows: solver.WithStations}

// mostMachines at one station is what the beam's routines are written for.
const mostMachines = 8

// HybridShop is safe for concurrent use.
type HybridShop struct {
	jobs, stations int
	counts, first  []int     // by station: its machines, and the first of them
	times          [][]int64 // by station and job; one more job, with no time, stands for none
	meanTime       float64
}

// NewHybridShop returns nil unless the problem is such a one.
func NewHybridShop(in *solver.Instance, o solver.Objective) *HybridShop {
	given := in.Stations()
	if given == nil || !Scope.Covers(in, o) || given.Waits != nil || given.Ready != nil ||
		slices.Concat(given.Down...) != nil || slices.Max(given.Counts) > mostMachines {
		return nil
	}
	s := &HybridShop{jobs: in.Jobs(), stations: in.Machines(), counts: given.Counts, first: []int{0}}
	for station, count := range s.counts {
		from, times := s.first[station], make([]int64, s.jobs+1)
		for job, own := range given.Times {
			if times[job] = in.Job(job)[station]; own[from] != times[job] || slices.Min(own[from:from+count]) != slices.Max(own[from:from+count]) {
				return nil
			}
			s.meanTime += float64(times[job])
		}
		s.first, s.times = append(s.first, from+count), append(s.times, times)
	}
	s.meanTime = max(s.meanTime/float64(s.jobs*s.stations), 1e-3)
	return s
}

func (s *HybridShop) machines() int { return s.first[s.stations] }

// Plan is each machine's queue.
type Plan struct {
	Queues   [][]int
	Makespan int64
}

// byStarts gives each station's jobs, by rising start, to the machine that is free last among those free when
// they arrive, or else first. If the starts are those of a schedule, no operation is put off.
func (s *HybridShop) byStarts(starts [][]int64) Plan {
	plan := Plan{Queues: make([][]int, s.machines())}
	arrivals, turns := make([]int64, s.jobs), make([]int, s.jobs)
	for job := range turns {
		turns[job] = job
	}
	for station, times := range s.times {
		own := starts[station]
		slices.SortFunc(turns, func(a, b int) int { return cmp.Or(cmp.Compare(own[a], own[b]), cmp.Compare(times[a], times[b]), a-b) })
		free := make([]int64, s.counts[station])
		for _, job := range turns {
			best := 0
			for machine, from := range free {
				if cmp.Or(cmp.Compare(max(from, arrivals[job]), max(free[best], arrivals[job])), cmp.Compare(free[best], from)) < 0 {
					best = machine
				}
			}
			arrivals[job] = max(arrivals[job], free[best]) + times[job]
			free[best] = arrivals[job]
			plan.Queues[s.first[station]+best] = append(plan.Queues[s.first[station]+best], job)
		}
	}
	plan.Makespan = slices.Max(arrivals)
	return plan
}
