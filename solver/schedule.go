package solver

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"sync"
)

// Schedule says when and where each operation takes place. It never changes, and is safe for concurrent use.
// The lists that it returns must not be changed either.
type Schedule struct {
	in           *Instance
	order        []int
	ends         []int64 // by job
	work, setups []int64 // by machine
	// Ten million operations take a gigabyte, so they are listed only if someone looks at them.
	byJob, byMachine func() [][]Operation
}

// Schedule starts every operation as early as order allows, in O(nm). The order may be partial.
func (in *Instance) Schedule(order []int) *Schedule {
	return in.newSchedule(in.operationsOf(slices.Clone(order)))
}

// ScheduleOf takes any operations, in any sequence, if they make a schedule that passes [Schedule.Check].
func (in *Instance) ScheduleOf(operations []Operation) (*Schedule, error) {
	for _, op := range operations {
		if op.Job < 0 || op.Job >= in.jobs || op.Machine < 0 || op.Machine >= in.machines {
			return nil, fmt.Errorf("%s has no job %d on a machine %d", in.Name, op.Job+1, op.Machine+1)
		}
	}
	s := in.newSchedule(slices.Values(slices.SortedStableFunc(slices.Values(operations), func(a, b Operation) int {
		return cmp.Or(a.Machine-b.Machine, cmp.Compare(a.Start, b.Start), cmp.Compare(a.Leave, b.Leave))
	})))
	return s, s.Check()
}

// newSchedule needs each job's operations, and each machine's, to come in their turn.
func (in *Instance) newSchedule(operations iter.Seq[Operation]) *Schedule {
	s := &Schedule{in: in, ends: make([]int64, in.jobs), work: make([]int64, in.machines), setups: make([]int64, in.machines)}
	hasStarted := make([]bool, in.jobs)
	for op := range operations {
		if !hasStarted[op.Job] {
			hasStarted[op.Job] = true
			s.order = append(s.order, op.Job)
		}
		s.ends[op.Job] = op.End
		s.work[op.Machine] += op.End - op.Start
		s.setups[op.Machine] += op.SetupEnd - op.SetupStart
	}
	grouped := func(groups int, groupOf func(Operation) int) func() [][]Operation {
		return sync.OnceValue(func() [][]Operation {
			lists := make([][]Operation, groups)
			for op := range operations {
				lists[groupOf(op)] = append(lists[groupOf(op)], op)
			}
			return lists
		})
	}
	s.byJob = grouped(in.jobs, func(op Operation) int { return op.Job })
	s.byMachine = grouped(in.machines, func(op Operation) int { return op.Machine })
	return s
}

// Order returns the jobs as they enter the shop.
func (s *Schedule) Order() []int { return s.order }

// OfJob returns a job's operations, along its way.
func (s *Schedule) OfJob(job int) []Operation { return s.byJob()[job] }

// OnMachine returns a machine's operations, in working order.
func (s *Schedule) OnMachine(machine int) []Operation { return s.byMachine()[machine] }

// Load returns how long a machine works on jobs, and how long it is being set up.
func (s *Schedule) Load(machine int) (work, setups int64) { return s.work[machine], s.setups[machine] }

// Lateness returns how long after its due date a job ends, or 0 if it is on time or has none.
func (s *Schedule) Lateness(job int) int64 { return tardiness(s.ends[job], 0, s.in.Due(job)) }

// Cost returns an objective's value, in O(n).
func (s *Schedule) Cost(o Objective) int64 {
	if len(s.order) == 0 {
		return 0
	}
	tally := s.in.NewTally(o)
	for _, job := range s.order {
		tally = tally.Add(job, s.ends[job])
	}
	return tally.Cost
}
