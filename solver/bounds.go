package solver

import (
	"math"
	"slices"
)

// Floor returns a value that no order's cost is below.
func (in *Instance) Floor(o Objective) int64 {
	if o == Flowtime {
		return in.flowtimeFloor()
	}
	return in.MakespanFloor()
}

// flowtimeFloor takes each job alone, and then each machine alone, where shortest-first
// is optimal. On a huge instance it sorts for only some of the machines.
func (in *Instance) flowtimeFloor() int64 {
	const mostSorted = 200_000
	stride := 1 + in.jobs*in.machines/mostSorted
	var total int64
	earliest := slices.Repeat([]int64{math.MaxInt64}, in.machines)
	loads := make([]int64, in.machines)
	for j := range in.jobs {
		var done int64
		for i, t := range in.Job(j) {
			earliest[i] = min(earliest[i], done)
			loads[i] += t
			done += t
		}
		total += done
	}
	floor := total
	later := total // all work after machine i
	times := make([]int64, in.jobs)
	for i, load := range loads {
		later -= load
		if i%stride != 0 {
			continue
		}
		for j := range times {
			times[j] = in.Job(j)[i]
		}
		slices.Sort(times)
		sum, end := later, earliest[i]
		for _, t := range times {
			end += t
			sum += end
		}
		floor = max(floor, sum)
	}
	return floor
}

// MakespanFloor returns Taillard's (1993) lower bound on the makespan: the
// longest job, or a machine's load plus the least work before and after it.
func (in *Instance) MakespanFloor() int64 {
	loads := make([]int64, in.machines)
	before := make([]int64, in.machines)
	after := make([]int64, in.machines)
	for i := range before {
		before[i], after[i] = math.MaxInt64, math.MaxInt64
	}
	var floor int64
	for j := range in.jobs {
		total := in.TotalTime(j)
		floor = max(floor, total)
		var done int64
		for i, t := range in.Job(j) {
			before[i] = min(before[i], done)
			done += t
			after[i] = min(after[i], total-done)
			loads[i] += t
		}
	}
	for i, load := range loads {
		floor = max(floor, before[i]+load+after[i])
	}
	return floor
}

// MakespanCeiling returns a value that no order's makespan exceeds. Every step
// of a critical path enters either a new job or a new machine, so the path
// takes at most each job's and each machine's longest time.
func (in *Instance) MakespanCeiling() int64 {
	longestOnMachine := make([]int64, in.machines)
	var ceiling, total int64
	for j := range in.jobs {
		var longest int64
		for i, t := range in.Job(j) {
			longest = max(longest, t)
			longestOnMachine[i] = max(longestOnMachine[i], t)
			total += t
		}
		ceiling += longest
	}
	for _, t := range longestOnMachine {
		ceiling += t
	}
	return min(ceiling, total)
}

// TotalTime returns the sum of job j's times.
func (in *Instance) TotalTime(j int) int64 {
	var total int64
	for _, t := range in.Job(j) {
		total += t
	}
	return total
}
