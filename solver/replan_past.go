package solver

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// hasBegun goes by an operation's own times.
func (r *Replanning) hasBegun(op Operation) bool {
	return op.Start != Untimed && (op.Start < r.Now || op.End != Untimed && op.End <= r.Now)
}

func (r *Replanning) isRunning(op Operation) bool {
	return r.hasBegun(op) && (op.End == Untimed || op.End > r.Now)
}

func (r *Replanning) describe(op Operation) string {
	return fmt.Sprintf("%.40q on %s", r.JobName(op.Job), r.in.describeMachine(op.Machine))
}

// inTimeOrder sorts the earlier plan's operations so that each follows all that it can have waited for.
func (r *Replanning) inTimeOrder() ([]Operation, error) {
	operations, isSeen := slices.Clone(r.Operations), map[[2]int]bool{}
	for k := range operations {
		op := &operations[k]
		if op.Job < 0 || op.Job >= len(r.latest) || op.Machine < 0 || op.Machine >= len(r.old) {
			return nil, fmt.Errorf("%s has no job %d on a machine %d", r.in.Name, op.Job+1, op.Machine+1)
		}
		op.Station = r.in.stationOf(op.Machine)
		if isSeen[[2]int{op.Job, op.Station}] {
			return nil, fmt.Errorf("it has %s, and once more at that station", r.describe(*op))
		} else if op.End != Untimed && op.End < op.Start {
			return nil, fmt.Errorf("%s ends before it starts", r.describe(*op))
		}
		isSeen[[2]int{op.Job, op.Station}] = true
	}
	start := func(op Operation) int64 {
		if op.Start == Untimed {
			return r.Now
		}
		return op.Start
	}
	// At one moment, what takes no time goes along the stations. Then the machines are freed from the last one back.
	turn := func(op Operation) int {
		if op.End == op.Start {
			return op.Station - r.in.machines
		}
		return r.in.machines - op.Station
	}
	slices.SortStableFunc(operations, func(a, b Operation) int { return cmp.Or(cmp.Compare(start(a), start(b)), turn(a)-turn(b)) })
	for _, op := range operations {
		r.old[op.Machine] = append(r.old[op.Machine], op)
	}
	return operations, nil
}

// keepBegun fixes the operations that are done or running, and holds back those that must still be waiting for one.
func (r *Replanning) keepBegun(operations []Operation) error {
	busyAt := slices.Repeat([]int{math.MaxInt}, len(r.latest)) // by job: the first station that it has not got through
	for _, op := range operations {
		if r.isRunning(op) {
			busyAt[op.Job] = min(busyAt[op.Job], op.Station)
		}
	}
	isHeld := map[[2]int]bool{} // by job and station
	for _, op := range operations {
		last := r.machines[op.Machine].last
		staysBlocked := r.isBlocked(op.Machine) && isHeld[[2]int{last.Job, op.Station + 1}]
		if !r.hasBegun(op) {
			continue
		} else if op.Station > busyAt[op.Job] || last.End > r.Now && op.Start > last.Start || staysBlocked {
			busyAt[op.Job], isHeld[[2]int{op.Job, op.Station}] = min(busyAt[op.Job], op.Station), true
			r.Held = append(r.Held, op)
			continue
		}
		if err := r.checkPossible(op); err != nil {
			return err
		}
		if op.Job < r.in.jobs {
			r.Kept++
		}
		if r.isRunning(op) {
			op.End = max(op.End, r.endOf(op), r.Now)
		}
		// Whoever corrects an operation need not correct its setup.
		if op.SetupStart == Untimed {
			op.SetupStart, op.SetupEnd = last.Leave, last.Leave
		}
		op.SetupStart = min(max(op.SetupStart, last.Leave), op.Start)
		op.SetupEnd = min(max(op.SetupEnd, op.SetupStart), op.Start)
		if r.isBlocked(op.Machine) {
			r.fixed[r.latest[last.Job]].Leave = op.SetupStart // it has made room
		}
		r.fix(op)
	}
	return nil
}

// isBlocked reports whether a machine's last job has yet to move on from it.
func (r *Replanning) isBlocked(machine int) bool {
	job := r.machines[machine].last.Job
	return r.in.flow == Blocking && job != NoJob && job < r.in.jobs && r.done(job) == machine+1 && machine+1 < r.in.machines
}

// endOf is when a running operation ends by the shop's time for it.
func (r *Replanning) endOf(op Operation) int64 {
	if op.Job >= r.in.jobs {
		return r.drawnOut(op.Machine, op.End)
	}
	_, end := r.in.Work(op.Machine, op.Start, max(r.in.TimeOn(op.Machine, op.Job), 0))
	return end
}

// drawnOut is the latest end of work whose time is not known, as the plan may not have known today's down times.
func (r *Replanning) drawnOut(machine int, planned int64) int64 {
	if planned <= r.Now {
		return planned
	}
	_, end := r.in.Work(machine, r.Now, planned-r.Now)
	return end
}

func (r *Replanning) checkPossible(op Operation) error {
	if last := r.machines[op.Machine].last; op.Start < last.End {
		return fmt.Errorf("%s starts before %.40q has ended there; correct the times of both", r.describe(op), r.JobName(last.Job))
	}
	if k := r.latest[op.Job]; k >= 0 && (op.Start < r.fixed[k].End || op.Station < r.fixed[k].Station) {
		return fmt.Errorf("%s and %s are at once, or out of turn; correct the times of both", r.describe(r.fixed[k]), r.describe(op))
	}
	for station := r.done(op.Job); station < op.Station && op.Job < r.in.jobs; station++ {
		if r.in.visits(op.Job, station) {
			return fmt.Errorf("%s has begun before its work at %.40q; give that its times, or clear this start",
				r.describe(op), r.in.MachineName(station))
		}
	}
	return nil
}

// keepSetups finds the setup that each machine has begun since its last operation.
func (r *Replanning) keepSetups() {
	for _, standing := range r.Standing {
		if m := &r.machines[standing.Machine]; m.last.Job == NoJob || m.last.Start < standing.Until {
			until := r.drawnOut(standing.Machine, standing.Until)
			m.begun = Operation{Job: standing.Job, SetupStart: until, SetupEnd: until}
		}
	}
	r.beforeSetups = slices.Clone(r.machines)
	for machine, operations := range r.old {
		m := &r.machines[machine]
		for _, op := range operations {
			if op.Station < r.done(op.Job) {
				continue
			}
			if !r.isBlocked(machine) && op.SetupStart >= m.last.Start && max(op.SetupStart, m.free()) < r.Now {
				r.beginSetup(m, op)
			}
			if r.hasBegun(op) && op.Start >= m.last.Start {
				break // the machine waits for it
			}
		}
	}
}

// beginSetup ends a setup as a running operation ends. Its time is the plan's, if either job is gone.
func (r *Replanning) beginSetup(m *machineState, op Operation) {
	previous, length := m.setUpFor(), op.SetupEnd-op.SetupStart
	if length == 0 && (previous < r.in.jobs || op.Job >= r.in.jobs) {
		return // the machine is as it was; this tells only that a job needs no changeover from one that is gone
	} else if previous == op.Job {
		length = 0
	} else if max(previous, op.Job) < r.in.jobs {
		length = r.in.Setup(op.Station, previous, op.Job)
	} else if op.SetupEnd == Untimed {
		return // nothing says how long it takes
	}
	if op.SetupEnd > r.Now || op.SetupEnd == Untimed || op.SetupStart < m.free() {
		op.SetupStart = max(op.SetupStart, m.free())
		_, end := r.in.Work(op.Machine, op.SetupStart, length)
		op.SetupEnd = max(op.SetupEnd, end)
	}
	m.begun = op
}

// checkChangeovers refuses a machine that is set up for a job that is gone, if it can matter which that was.
func (r *Replanning) checkChangeovers() error {
	if r.in.setups == nil || r.Gone == nil {
		return nil
	}
	setups := r.in.setups.unpack()
	for machine, m := range r.machines {
		station := r.in.stationOf(machine)
		for job := 0; job < r.in.jobs && m.setUpFor() >= r.in.jobs; job++ {
			square, family := setups.Between[station], setups.Family[job]
			differs := func(row []int64) bool { return row[family] != square[0][family] }
			if r.done(job) <= station && r.in.TimeOn(machine, job) != Cannot && slices.ContainsFunc(square, differs) {
				return fmt.Errorf("%s is set up for %.40q, which is not in the shop, so its changeover to %.40q is not known; keep that job in the file",
					r.in.describeMachine(machine), r.JobName(m.setUpFor()), r.JobName(job))
			}
		}
	}
	return nil
}
