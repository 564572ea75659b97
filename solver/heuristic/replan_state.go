package heuristic

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/pause"
)

// state is a shop at the moment at which it is planned again.
type state struct {
	Rest *solver.Instance // nil if nothing is left to decide
	// The earlier plan, for the jobs of Rest. Those that are new come last.
	OldOrder  []int
	OldQueues [][]int

	in       *solver.Instance
	now      int64
	machines []solver.Machine
	old      [][]solver.Operation // by machine, in working order
	fixed    []solver.Operation
	last     []solver.Operation // by machine: its last that is fixed
	begun    []solver.Operation // by machine: the next, if its setup has begun
	done     []int              // by job: the stations that it has passed
	arrivals []int64            // by job: when it can go on
	jobs     []int              // of Rest, by their numbers in the whole shop
}

// newReplanning refuses a plan whose started operations the shop could not have had.
func newReplanning(in *solver.Instance, old []solver.Operation, now int64) (*state, error) {
	if now < 0 || now > solver.MaxTime {
		return nil, fmt.Errorf("%s can only be planned again from 0 to %s after its start", in.Name, in.FormatTime(solver.MaxTime))
	}
	s := &state{in: in, now: now, machines: in.AllMachines(), done: make([]int, in.Jobs()), arrivals: make([]int64, in.Jobs())}
	s.old, s.last = make([][]solver.Operation, len(s.machines)), slices.Repeat([]solver.Operation{{Job: solver.NoJob}}, len(s.machines))
	s.begun = slices.Clone(s.last)
	for _, op := range slices.SortedStableFunc(slices.Values(old), func(a, b solver.Operation) int {
		return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End))
	}) {
		if op.Job < 0 || op.Job >= in.Jobs() || op.Machine < 0 || op.Machine >= len(s.machines) {
			return nil, fmt.Errorf("%s has no job %d on a machine %d", in.Name, op.Job+1, op.Machine+1)
		}
		op.Station = s.machines[op.Machine].Station
		s.old[op.Machine] = append(s.old[op.Machine], op)
	}
	for job := range s.arrivals {
		s.arrivals[job] = in.Release(job)
	}
	s.keepStarted()
	if err := s.makeRest(); err != nil {
		return nil, err
	}
	if _, err := s.Whole(s.OldQueues); err != nil {
		return nil, fmt.Errorf("what the earlier plan has started contradicts the shop: %w", err)
	}
	return s, nil
}

func (s *state) keepStarted() {
	for machine, operations := range s.old {
		for _, op := range operations {
			if op.Start >= s.now {
				if op.SetupStart < s.now && op.SetupEnd > op.SetupStart {
					s.begun[machine] = op
				}
				break
			}
			s.fix(op)
		}
	}
	if s.in.Stations() == nil {
		s.finishStarted()
	}
}

func (s *state) fix(op solver.Operation) {
	if op.SetupEnd == op.SetupStart && op.SetupStart < s.last[op.Machine].Leave && op.Start >= s.last[op.Machine].Leave {
		op.SetupStart, op.SetupEnd = op.Start, op.Start // a timetable need not say when there was no setup
	}
	s.fixed, s.last[op.Machine] = append(s.fixed, op), op
	s.done[op.Job], s.arrivals[op.Job] = op.Station+1, op.End
	if given := s.in.Stations(); given != nil && given.Waits != nil {
		s.arrivals[op.Job] = pause.Breaks(given.Breaks).Wait(op.End, given.Waits[op.Job][op.Station], op.End > op.Start)
	}
}

// finishStarted takes the jobs that have started through a shop without stations, as they keep their order.
func (s *state) finishStarted() {
	places := map[[2]int]int{} // in fixed, by job and machine
	for k, op := range s.fixed {
		places[[2]int{op.Job, op.Machine}] = k
	}
	for _, first := range s.old[0] {
		for job := first.Job; first.Start < s.now && s.done[job] < len(s.machines); {
			op := solver.Operation{Job: job, Machine: s.done[job], Station: s.done[job]}
			op.SetupStart, op.SetupEnd = s.setup(op.Machine, job)
			op.Start = max(op.SetupEnd, s.arrivals[job], s.now)
			op.End = op.Start + s.in.Job(job)[op.Machine]
			if before := &s.fixed[places[[2]int{job, op.Machine - 1}]]; s.in.Flow() == solver.Blocking && op.Machine > 0 {
				if before.Leave = op.Start; s.last[before.Machine].Job == job {
					s.last[before.Machine] = *before
				}
			}
			op.Leave, s.begun[op.Machine].Job, places[[2]int{job, op.Machine}] = op.End, solver.NoJob, len(s.fixed)
			s.fix(op)
		}
	}
}

// setup returns when a machine is set up for a job, if that comes next there.
func (s *state) setup(machine, job int) (start, end int64) {
	last := s.last[machine]
	if begun := s.begun[machine]; begun.Job == job {
		start = begun.SetupStart
	} else {
		start = max(last.Leave, s.now)
	}
	var down pause.Down
	if given := s.in.Stations(); given != nil {
		if given.Ready != nil && last.Job == solver.NoJob {
			return given.Ready[job][machine], given.Ready[job][machine]
		}
		down = given.Down[machine]
	}
	return down.Work(start, s.in.Setup(s.machines[machine].Station, last.Job, job))
}

// Whole returns the schedule of the whole shop, given the queues of Rest.
func (s *state) Whole(queues [][]int) (*solver.Schedule, error) {
	operations := slices.Clone(s.fixed)
	if s.Rest == nil {
		return s.in.ScheduleOf(operations)
	}
	rest, err := s.Rest.ScheduleQueues(queues)
	if err != nil {
		return nil, err
	}
	for machine := range s.machines {
		for k, op := range rest.OnMachine(machine) {
			if op.Job = s.jobs[op.Job]; k == 0 {
				op.SetupStart, op.SetupEnd = s.setup(machine, op.Job)
			}
			operations = append(operations, op)
		}
	}
	return s.in.ScheduleOf(operations)
}
