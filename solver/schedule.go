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
//
// With stations, the order is dispatched. The first station takes its jobs in that order, and each later one by
// arrival, with ties in that order. Each job goes to the machine on which it ends soonest, the lowest among ties.
func (in *Instance) Schedule(order []int) *Schedule {
	order = append([]int{}, order...)
	return in.newSchedule(in.operationsOf(order), order)
}

// ScheduleOf takes any operations, in any sequence. [Schedule.Check] says whether the shop could work to them.
func (in *Instance) ScheduleOf(operations []Operation) (*Schedule, error) {
	operations = slices.Clone(operations)
	for k, op := range operations {
		if op.Job < 0 || op.Job >= in.jobs || op.Machine < 0 || op.Machine >= in.machineCount() {
			return nil, fmt.Errorf("%s has no job %d on a machine %d", in.Name, op.Job+1, op.Machine+1)
		}
		operations[k].Station = in.stationOf(op.Machine)
	}
	slices.SortStableFunc(operations, func(a, b Operation) int {
		return cmp.Or(a.Machine-b.Machine, cmp.Compare(a.Start, b.Start), cmp.Compare(a.Leave, b.Leave))
	})
	return in.newSchedule(slices.Values(operations), nil), nil
}

// newSchedule needs each job's operations, and each machine's, to come in their turn. If order is nil, it goes by the starts.
func (in *Instance) newSchedule(operations iter.Seq[Operation], order []int) *Schedule {
	machines := in.machineCount()
	s := &Schedule{in: in, order: order, ends: make([]int64, in.jobs), work: make([]int64, machines), setups: make([]int64, machines)}
	starts := map[int]int64{}
	for op := range operations {
		if order == nil {
			if _, hasStarted := starts[op.Job]; !hasStarted {
				starts[op.Job], s.order = op.Start, append(s.order, op.Job)
			}
		}
		s.ends[op.Job] = in.MovesOn(op)
		s.work[op.Machine] += in.Worked(op.Machine, op.Start, op.End)
		s.setups[op.Machine] += in.Worked(op.Machine, op.SetupStart, op.SetupEnd)
	}
	if order == nil {
		slices.SortStableFunc(s.order, func(a, b int) int { return cmp.Compare(starts[a], starts[b]) })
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
	s.byMachine = grouped(machines, func(op Operation) int { return op.Machine })
	return s
}

// Order returns the jobs as they enter the shop.
func (s *Schedule) Order() []int { return s.order }

// OfJob returns a job's operations, along its way.
func (s *Schedule) OfJob(job int) []Operation { return s.byJob()[job] }

// OnMachine returns a machine's operations, in working order.
func (s *Schedule) OnMachine(machine int) []Operation { return s.byMachine()[machine] }

// Queues returns each machine's jobs, in working order.
func (s *Schedule) Queues() [][]int {
	queues := make([][]int, len(s.work))
	for machine, operations := range s.byMachine() {
		for _, op := range operations {
			queues[machine] = append(queues[machine], op.Job)
		}
	}
	return queues
}

// End returns when a job is done: after its last operation, and any wait that follows it.
func (s *Schedule) End(job int) int64 { return s.ends[job] }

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
