package solver

import (
	"cmp"
	"math"
	"slices"
)

// passage is a job at a station: the soonest that it arrives, its least time there, and the least that is charged after it.
type passage struct{ head, time, tail int64 }

// stationsFloor has each job pass an empty shop. For a maximum, it also shares each station's load among its machines.
func (in *Instance) stationsFloor(o Objective) int64 {
	passages := make([][]passage, in.machines)
	tally := in.NewTally(o)
	for job := range in.jobs {
		arrival := in.Release(job)
		var tail int64
		if o == MaxLateness {
			tail = -in.Due(job)
		}
		for station := range in.machines {
			tail += in.Job(job)[station] + in.leastWait(job, station)
		}
		for station, time := range in.Job(job) {
			if tail -= time; in.visits(job, station) {
				passages[station] = append(passages[station], passage{arrival, time, tail})
				arrival = in.soonestAlone(job, station, arrival)
			}
			tail -= in.leastWait(job, station)
		}
		tally = tally.Add(job, arrival)
	}
	floor := tally.Cost
	for station := 0; station < in.machines && definitions[o].greatest; station++ {
		floor = max(floor, sharedLoadFloor(passages[station], in.stations.Counts[station]))
	}
	return floor
}

// leastWait is nothing where there are breaks, since a wait may pass within one.
func (in *Instance) leastWait(job, station int) int64 {
	if in.stations.Waits == nil || in.stations.Breaks != nil {
		return 0
	}
	return in.stations.Waits[job][station]
}

// soonestAlone returns when a job can move on from a station that has no other work and no setups.
func (in *Instance) soonestAlone(job, station int, arrival int64) int64 {
	soonest := int64(math.MaxInt64)
	for machine, to := in.machinesAt(station); machine < to; machine++ {
		if time := in.TimeOn(machine, job); time != Cannot {
			op := Operation{Job: job, Station: station}
			op.Start, op.End = in.downOf(machine).Work(arrival, time)
			soonest = min(soonest, in.MovesOn(op))
		}
	}
	return soonest
}

// sharedLoadFloor looks at the jobs beyond some head and some tail. If u machines take them, each has a head,
// its work and a tail, so one of them needs (the u least heads + the load + the u least tails)/u.
func sharedLoadFloor(all []passage, machines int) int64 {
	const mostSteps = 40_000 // so that a large shop tries only some of the heads
	floor := int64(math.MinInt64 / 2)
	slices.SortFunc(all, func(a, b passage) int { return cmp.Compare(a.head, b.head) })
	byTail := slices.SortedFunc(slices.Values(all), func(a, b passage) int { return cmp.Compare(b.tail, a.tail) })
	for from := 0; from < len(all); from += 1 + len(all)*len(all)*machines/mostSteps {
		var heads, tails []int64
		var load int64
		for _, one := range byTail {
			if one.head < all[from].head {
				continue
			}
			at, _ := slices.BinarySearch(heads, one.head)
			heads = slices.Insert(heads, at, one.head)
			heads, tails, load = heads[:min(len(heads), machines)], append(tails, one.tail), load+one.time
			total, least := load, int64(math.MaxInt64)
			for k, head := range heads {
				total += head + tails[len(tails)-1-k]
				least = min(least, divideUp(total, int64(k+1)))
			}
			floor = max(floor, least)
		}
	}
	return floor
}

func divideUp(total, parts int64) int64 {
	if total > 0 {
		total += parts - 1
	}
	return total / parts
}
