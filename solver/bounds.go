package solver

import (
	"cmp"
	"math"
	"slices"
)

// delays only ever make operations later, so a bound that leaves them out still holds.
const delays = SetupTimes | BlockingFlow | NoWaitFlow

// floors are lower bounds, each with the problems for which it holds.
var floors = []struct {
	Scope
	floor func(in *Instance, o Objective) int64
}{
	{
		Scope{
			[]Objective{Makespan, Flowtime, WeightedFlowtime, Tardiness, WeightedTardiness, MaxLateness, LateJobs},
			delays | ReleaseDates | DueDates | JobWeights,
		},
		(*Instance).eachJobAlone,
	},
	{Scope{[]Objective{Makespan}, delays | ReleaseDates}, (*Instance).makespanFloor},
	{Scope{[]Objective{Flowtime}, delays}, (*Instance).flowtimeFloor},
	{Scope{[]Objective{Flowtime, Tardiness, MaxLateness}, delays | ReleaseDates | DueDates}, (*Instance).bottleneckFloor},
}

// Floor returns a value that no order's cost is below, in O(nm + n log n) and one look at each setup.
// For the textbook makespan it is the bound of Taillard (1993). With stations, it holds for all queues.
func (in *Instance) Floor(o Objective) int64 {
	if in.stations != nil {
		return in.stationsFloor(o)
	}
	floor := int64(math.MinInt64 / 2)
	for _, f := range floors {
		if f.Covers(in, o) {
			floor = max(floor, f.floor(in, o))
		}
	}
	return floor
}

// eachJobAlone has every job pass an empty shop.
func (in *Instance) eachJobAlone(o Objective) int64 {
	tally := in.NewTally(o)
	for j := range in.jobs {
		tally = tally.Add(j, in.Release(j)+in.TotalTime(j))
	}
	return tally.Cost
}

// bottleneckFloor looks at the busiest machine alone. There the k-th job ends no sooner than the k
// shortest would, and these ends cost least when they go to the jobs in the order of their dates.
func (in *Instance) bottleneckFloor(o Objective) int64 {
	heads, loads, _ := in.machineWork()
	busiest := slices.Index(loads, slices.Max(loads))
	times := make([]int64, in.jobs)
	tails := make([]int64, in.jobs)
	for j := range times {
		times[j] = in.Job(j)[busiest]
		for _, t := range in.Job(j)[busiest+1:] {
			tails[j] += t
		}
	}
	jobs := in.FileOrder()
	slices.SortFunc(jobs, func(a, b int) int { return cmp.Compare(in.Due(a)-tails[a], in.Due(b)-tails[b]) })
	shortest := slices.Sorted(slices.Values(times))
	tally := in.NewTally(o)
	end := heads[busiest]
	for k, j := range jobs {
		if o == MaxLateness { // for which that order is itself optimal (Jackson, 1955)
			end += times[j]
		} else {
			end += shortest[k]
		}
		tally = tally.Add(j, end+tails[j])
	}
	return tally.Cost
}

// flowtimeFloor takes each job alone, and then each machine alone, where shortest-first
// is optimal. On a huge instance it sorts for only some of the machines.
func (in *Instance) flowtimeFloor(Objective) int64 {
	const mostSorted = 200_000
	stride := 1 + in.jobs*in.machines/mostSorted
	earliest, loads, _ := in.machineWork()
	var total int64
	for _, load := range loads {
		total += load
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

// makespanFloor is a machine's load and least setups, plus the least time before and after them.
func (in *Instance) makespanFloor(Objective) (floor int64) {
	heads, loads, tails := in.machineWork()
	setups := in.leastSetups()
	for i, load := range loads {
		floor = max(floor, heads[i]+load+setups[i]+tails[i])
	}
	return floor
}

// machineWork returns, by machine, the soonest that a job arrives, its load, and the least work after it.
func (in *Instance) machineWork() (heads, loads, tails []int64) {
	heads = slices.Repeat([]int64{math.MaxInt64}, in.machines)
	tails = slices.Clone(heads)
	loads = make([]int64, in.machines)
	for j := range in.jobs {
		arrival, rest := in.Release(j), in.TotalTime(j)
		for i, t := range in.Job(j) {
			heads[i] = min(heads[i], arrival)
			arrival += t
			rest -= t
			tails[i] = min(tails[i], rest)
			loads[i] += t
		}
	}
	return heads, loads, tails
}

// leastSetups returns the least time that each machine is set up between its first job and its last.
// One job of each family follows another family, and only the very first follows nothing.
func (in *Instance) leastSetups() []int64 {
	sums := make([]int64, in.machines)
	t := in.setups
	if t == nil {
		return sums
	}
	members := make([][]int, t.families)
	for j, family := range t.family {
		members[family] = append(members[family], j)
	}
	members = slices.DeleteFunc(members, func(jobs []int) bool { return jobs == nil })
	if len(members) == 1 {
		return sums
	}
	greatest := make([]int64, in.machines)
	least := make([]int64, in.machines)
	for family, jobs := range members {
		for i := range least {
			least[i] = math.MaxInt64
		}
		for other, before := range members {
			if other != family {
				t.lowerTo(least, before[0], jobs)
			}
		}
		for i, setup := range least {
			sums[i] += setup
			greatest[i] = max(greatest[i], setup)
		}
	}
	for i := range sums {
		sums[i] -= greatest[i]
	}
	return sums
}

// lowerTo lowers each machine's entry to its setup between previous and any of a family's jobs.
func (t *setupTable) lowerTo(least []int64, previous int, family []int) {
	if t.own == nil {
		family = family[:1]
	}
	for _, job := range family {
		row := t.rowOf(previous, job)
		for i := range least {
			least[i] = min(least[i], t.entry(row+i))
		}
	}
}

// MakespanCeiling returns a value that no order's makespan exceeds, in O(nm).
func (in *Instance) MakespanCeiling() int64 {
	if !textbook.Covers(in, Makespan) {
		return int64(in.horizon())
	}
	// Every step of a critical path enters either a new job or a new machine,
	// so the path takes at most each job's and each machine's longest time.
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
