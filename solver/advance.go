package solver

import (
	"fmt"
	"iter"
	"slices"
	"strings"
)

// Flow says where a job may wait between two machines.
type Flow int

// The flows.
const (
	Buffered Flow = iota // a job leaves a machine as soon as it ends there
	Blocking             // a job stays on its machine until it starts on the next
	NoWait               // a job starts only when it can pass all machines without waiting
)

var flowNames = []string{Buffered: "buffered", Blocking: "blocking", NoWait: "no-wait"}

// ParseFlow is the inverse of [Flow.String].
func ParseFlow(name string) (Flow, error) {
	if f := slices.Index(flowNames, name); f >= 0 {
		return Flow(f), nil
	}
	return 0, fmt.Errorf("unknown flow %q: use %s", name, strings.Join(flowNames, ", "))
}

func (f Flow) String() string {
	if f < 0 || int(f) >= len(flowNames) {
		return fmt.Sprintf("Flow(%d)", int(f))
	}
	return flowNames[f]
}

// NoJob stands for the job before the first.
const NoJob = -1

// Advance is the definition of a schedule, from which all costs and timetables come. Given when the
// previous job left each machine, it writes when job leaves each, and returns its end on the last.
// It takes O(m), and after may be before itself. It is not for a shop with stations.
//
// A machine is ready once the previous job has left it and the setup is done. An operation starts when
// its machine is ready, its job is released, and the job has ended on the machine before.
func (in *Instance) Advance(after, before []int64, previous, job int) int64 {
	times := in.Job(job)
	after, ready := after[:len(times)], before[:len(times)]
	if in.setups != nil {
		in.setups.add(after, ready, previous, job)
		ready = after
	}
	clock := in.Release(job)
	switch in.flow {
	case Blocking:
		clock = max(clock, ready[0])
		for i, t := range times {
			clock += t
			if i+1 < len(ready) {
				clock = max(clock, ready[i+1])
			}
			after[i] = clock
		}
		return clock
	case NoWait:
		var arrival int64 // after the job's start
		for i, t := range times {
			clock = max(clock, ready[i]-arrival)
			arrival += t
		}
	}
	for i, t := range times {
		clock = max(clock, ready[i]) + t
		after[i] = clock
	}
	return clock
}

// Operation is one job's stay on one machine.
type Operation struct {
	Job, Machine int
	Start, End   int64
	// The machine is set up as soon as the previous job has left it. Without a setup, the two are equal.
	SetupStart, SetupEnd int64
	Leave                int64 // later than End while the job blocks the machine
	Station              int   // the same as Machine, unless there are stations: see [Instance.AllMachines]
}

// Timetable starts every operation as early as order allows, job by job. With stations, it
// dispatches the order, and goes station by station.
func (in *Instance) Timetable(order []int) []Operation {
	return slices.AppendSeq(make([]Operation, 0, len(order)*in.machines), in.operationsOf(order))
}

func (in *Instance) operationsOf(order []int) iter.Seq[Operation] {
	if in.stations != nil {
		return in.dispatched(order)
	}
	return func(yield func(Operation) bool) {
		before := make([]int64, in.machines)
		after := make([]int64, in.machines)
		previous := NoJob
		for _, job := range order {
			in.Advance(after, before, previous, job)
			arrival := in.Release(job)
			for i, t := range in.Job(job) {
				op := Operation{Job: job, Machine: i, Station: i, SetupStart: before[i], Leave: after[i]}
				op.SetupEnd = op.SetupStart + in.Setup(i, previous, job)
				op.Start = op.Leave - t
				if in.flow == Blocking {
					op.Start = max(arrival, op.SetupEnd)
				}
				op.End = op.Start + t
				arrival = op.End
				if !yield(op) {
					return
				}
			}
			before, after = after, before
			previous = job
		}
	}
}
