package solver

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/seqmine/seqmine/solver/calendar"
)

// Untimed stands for a time that a timetable does not give.
const Untimed = -1

// Earlier is a plan as it stands at the moment of planning again. Its times say what really happened.
type Earlier struct {
	Now int64
	// An operation whose Start is Untimed has not begun. Its End and SetupStart may be Untimed too.
	Operations []Operation
	Gone       []string                   // the names of its jobs that the shop no longer has, whose numbers follow the shop's
	Clocks     map[[2]int]calendar.Period // by job and machine: the times on the clock, which may be outside the shifts; only shown
	Standing   []Standing                 // as [Replanning.Unshown] gave them for that plan
}

// Standing is what a machine was busy with, and then set up for, where no operation of a plan shows it.
// That is a setup which was begun and not used, or the work on a job that has left the shop.
type Standing struct {
	Machine, Job int
	Until        int64
}

// Replanning parts a shop into its past, which is a fact, and the rest, which is a shop of its own.
type Replanning struct {
	Earlier
	Kept int         // operations that had begun
	Held []Operation // those that should have begun, but wait for one that is still running
	Rest *Instance   // nil if nothing is left to decide
	// The earlier plan, for the jobs of Rest. Those that are new come last.
	OldOrder  []int
	OldQueues [][]int

	in       *Instance
	old      [][]Operation // by machine, in working order
	fixed    []Operation
	latest   []int // by job: the place in fixed of its latest operation, or −1
	machines []machineState
	jobs     []int // of Rest, by their numbers in the whole shop
	// The machines at the end of the past, without and with the setups that have begun.
	beforeSetups, atNow []machineState
}

// machineState is a machine after its last fixed operation.
type machineState struct {
	last  Operation
	begun Operation // the one whose setup has begun since
}

func (m machineState) setUpFor() int {
	if m.begun.Job != NoJob {
		return m.begun.Job
	}
	return m.last.Job
}

func (m machineState) free() int64 { return max(m.last.Leave, m.begun.SetupEnd) }

// Replan takes O(nm log nm). It refuses only a past that is impossible, or that leaves a changeover unknown.
func (in *Instance) Replan(earlier Earlier) (*Replanning, error) {
	if earlier.Now < 0 || earlier.Now > MaxTime {
		return nil, fmt.Errorf("%s can only be planned again from 0 to %s after its start", in.Name, in.FormatTime(MaxTime))
	}
	r := &Replanning{Earlier: earlier, in: in, old: make([][]Operation, in.machineCount())}
	r.latest = slices.Repeat([]int{-1}, in.jobs+len(r.Gone))
	r.machines = slices.Repeat([]machineState{{Operation{Job: NoJob}, Operation{Job: NoJob}}}, len(r.old))
	operations, err := r.inTimeOrder()
	if err == nil {
		err = r.keepBegun(operations)
	}
	if err != nil {
		return nil, fmt.Errorf("the earlier plan is impossible: %w", err)
	}
	r.keepSetups()
	if err := r.checkChangeovers(); err != nil {
		return nil, err
	}
	if r.atNow = slices.Clone(r.machines); in.stations == nil {
		r.finishStarted()
	}
	return r, r.makeRest()
}

// done counts the stations that a job has passed.
func (r *Replanning) done(job int) int {
	if r.latest[job] < 0 {
		return 0
	}
	return r.fixed[r.latest[job]].Station + 1
}

// arrival is when a job can go on.
func (r *Replanning) arrival(job int) int64 {
	if r.latest[job] < 0 {
		return r.in.Release(job)
	}
	return r.in.MovesOn(r.fixed[r.latest[job]])
}

// fix adds an operation to those that are settled. A job that has been blocking a machine leaves it.
func (r *Replanning) fix(op Operation) {
	if k := r.latest[op.Job]; k >= 0 && r.in.flow == Blocking && r.machines[r.fixed[k].Machine].last.Job == op.Job {
		r.fixed[k].Leave = op.Start
		r.machines[r.fixed[k].Machine].last = r.fixed[k]
	}
	op.Leave = op.End
	r.latest[op.Job], r.fixed = len(r.fixed), append(r.fixed, op)
	r.machines[op.Machine] = machineState{op, Operation{Job: NoJob}}
}

// finishStarted takes the jobs that have started through a shop without stations, in the order in which they now stand.
func (r *Replanning) finishStarted() {
	started := slices.DeleteFunc(r.in.FileOrder(), func(job int) bool { return r.latest[job] < 0 })
	slices.SortFunc(started, func(a, b int) int { return cmp.Or(r.done(b)-r.done(a), r.latest[a]-r.latest[b]) })
	for _, job := range started {
		for machine := r.done(job); machine < r.in.machines; machine++ {
			op := Operation{Job: job, Machine: machine, Station: machine}
			op.SetupStart, op.SetupEnd = r.setup(machine, job)
			op.Start = max(op.SetupEnd, r.arrival(job), r.Now)
			op.End = op.Start + r.in.Job(job)[machine]
			r.fix(op)
		}
	}
}

// setup returns when a machine is set up for a job, if that comes next there.
func (r *Replanning) setup(machine, job int) (start, end int64) {
	m, given := r.machines[machine], r.in.Stations()
	previous := m.setUpFor()
	switch {
	case m.begun.Job == job:
		return m.begun.SetupStart, m.begun.SetupEnd
	case previous == NoJob && given != nil && given.Ready != nil:
		return given.Ready[job][machine], given.Ready[job][machine]
	case previous >= r.in.jobs:
		previous = job // any will do, as checkChangeovers has found
	}
	return r.in.Work(machine, max(m.free(), r.Now), r.in.Setup(r.in.stationOf(machine), previous, job))
}

// Whole returns the schedule of the whole shop, given the queues of Rest.
func (r *Replanning) Whole(queues [][]int) (*Schedule, error) {
	operations := slices.DeleteFunc(slices.Clone(r.fixed), func(op Operation) bool { return op.Job >= r.in.jobs })
	if r.Rest == nil {
		return r.in.ScheduleOf(operations)
	}
	rest, err := r.Rest.ScheduleQueues(queues)
	if err != nil {
		return nil, err
	}
	for machine := range r.machines {
		for k, op := range rest.OnMachine(machine) {
			if op.Job = r.jobs[op.Job]; k == 0 {
				op.SetupStart, op.SetupEnd = r.setup(machine, op.Job)
			}
			operations = append(operations, op)
		}
	}
	return r.in.ScheduleOf(operations)
}

// Floor is a lower bound on the makespan.
func (r *Replanning) Floor() (floor int64) {
	if r.Rest != nil {
		floor = r.Rest.Floor(Makespan)
	}
	for job := range r.in.jobs {
		floor = max(floor, r.arrival(job))
	}
	return floor
}

// Unshown returns what a later replanning must know of the machines, beside the operations of the whole schedule.
func (r *Replanning) Unshown(whole *Schedule) (all []Standing) {
	for machine := range r.machines {
		// If a setup that has begun is shown, what it began from may not be.
		for _, m := range []machineState{r.atNow[machine], r.beforeSetups[machine]} {
			shows := func(op Operation) bool {
				isThatSetup := op.SetupStart == m.begun.SetupStart && op.SetupEnd > op.SetupStart
				return op.Job == m.setUpFor() && (m.begun.Job == NoJob || isThatSetup)
			}
			if m.setUpFor() != NoJob && (r.in.setups != nil || m.free() > r.Now) && !slices.ContainsFunc(whole.OnMachine(machine), shows) {
				all = append(all, Standing{machine, m.setUpFor(), m.free()})
				break
			}
		}
	}
	return all
}

// JobName also knows the jobs that are gone.
func (r *Replanning) JobName(job int) string {
	if job >= r.in.jobs {
		return r.Gone[job-r.in.jobs]
	}
	return r.in.JobName(job)
}
