package solver

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
)

// follow is the definition of a schedule with stations, from which all its costs and timetables come.
// It returns a job's operation on a machine, given the one before it there and the job's arrival.
//
// A machine is set up as soon as its previous job has ended. An operation starts once that is done
// and the job has arrived. Both pause while the machine is down.
func (in *Instance) follow(before Operation, machine, job int, arrival int64) Operation {
	op := Operation{Job: job, Machine: machine, Station: in.stationOf(machine)}
	down := in.downOf(machine)
	op.SetupStart, op.SetupEnd = down.Work(before.End, in.Setup(op.Station, before.Job, job))
	if ready := in.stations.Ready; ready != nil && before.Job == NoJob {
		op.SetupStart, op.SetupEnd = ready[job][machine], ready[job][machine]
	}
	op.Start, op.End = down.Work(max(op.SetupEnd, arrival), in.TimeOn(machine, job))
	op.Leave = op.End
	return op
}

func (in *Instance) releases() []int64 {
	arrivals := make([]int64, in.jobs)
	copy(arrivals, in.release)
	return arrivals
}

// dispatched takes an order through the stations. The first takes its jobs in that order, and each later one
// by arrival, with ties in that order. A job goes to the machine on which it ends soonest, the lowest among ties.
func (in *Instance) dispatched(order []int) iter.Seq[Operation] {
	return func(yield func(Operation) bool) {
		arrivals, turns := in.releases(), slices.Clone(order)
		for station := range in.machines {
			if station > 0 {
				copy(turns, order)
				slices.SortStableFunc(turns, func(a, b int) int { return cmp.Compare(arrivals[a], arrivals[b]) })
			}
			from, to := in.machinesAt(station)
			last := slices.Repeat([]Operation{{Job: NoJob}}, to-from)
			for _, job := range turns {
				soonest := Operation{Job: NoJob, End: math.MaxInt64}
				for machine := from; machine < to; machine++ {
					if in.TimeOn(machine, job) == Cannot {
						continue
					}
					if op := in.follow(last[machine-from], machine, job, arrivals[job]); op.End < soonest.End {
						soonest = op
					}
				}
				if soonest.Job == NoJob {
					continue
				}
				last[soonest.Machine-from], arrivals[job] = soonest, in.MovesOn(soonest)
				if !yield(soonest) {
					return
				}
			}
		}
	}
}

// ScheduleQueues starts every operation as early as the queues allow: for each of [Instance.AllMachines], its jobs
// in working order. In a shop without stations they must all be the same. Its errors count jobs from 1.
func (in *Instance) ScheduleQueues(queues [][]int) (*Schedule, error) {
	if err := in.checkQueues(queues); err != nil {
		return nil, err
	}
	if in.stations == nil {
		return in.Schedule(queues[0]), nil
	}
	var operations []Operation
	arrivals := in.releases()
	for machine, queue := range queues {
		op := Operation{Job: NoJob}
		for _, job := range queue {
			op = in.follow(op, machine, job, arrivals[job])
			operations, arrivals[job] = append(operations, op), in.MovesOn(op)
		}
	}
	return in.newSchedule(slices.Values(operations), nil), nil
}

func (in *Instance) checkQueues(queues [][]int) error {
	if len(queues) != in.machineCount() {
		return fmt.Errorf("there are %d queues for %d machines", len(queues), in.machineCount())
	}
	for station := range in.machines {
		isSeen := make([]bool, in.jobs)
		from, to := in.machinesAt(station)
		for machine := from; machine < to; machine++ {
			for _, job := range queues[machine] {
				switch {
				case job < 0 || job >= in.jobs:
					return fmt.Errorf("there is no job %d: jobs are numbered 1 to %d", job+1, in.jobs)
				case isSeen[job]:
					return fmt.Errorf("%s appears twice at station %s", in.describeJob(job), in.MachineName(station))
				case in.TimeOn(machine, job) == Cannot:
					return fmt.Errorf("%s has no time on %s", in.describeJob(job), in.describeMachine(machine))
				}
				isSeen[job] = true
			}
		}
		for job, isListed := range isSeen {
			if !isListed && in.visits(job, station) {
				return fmt.Errorf("%s is missing at station %s", in.describeJob(job), in.MachineName(station))
			}
		}
		if in.stations == nil && !slices.Equal(queues[station], queues[0]) {
			return ErrOvertaking
		}
	}
	return nil
}

// ErrOvertaking refuses queues in a shop without stations.
var ErrOvertaking = errors.New("the machines take the jobs in different orders, which needs overtaking")
