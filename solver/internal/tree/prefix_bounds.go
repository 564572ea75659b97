package tree

import (
	"math"
	"math/bits"

	"github.com/seqmine/seqmine/solver"
)

// Each of these reports whether a relaxation of a prefix's completions cannot beat the incumbent.

func (t *prefixTree) byTails(depth int, _ solver.Tally) bool {
	t.steps -= int64(4 * len(t.free[depth]))
	limit := t.best.Cost()
	for i, tail := range t.tails[t.left*t.in.Machines():][:t.in.Machines()] {
		if t.free[depth][i]+tail >= limit {
			return true
		}
	}
	return false
}

// byMachines takes each machine of a textbook shop alone, where shortest-first is optimal.
func (t *prefixTree) byMachines(depth int, tally solver.Tally) bool {
	limit := t.best.Cost()
	for i, free := range t.free[depth] {
		t.steps -= int64(len(t.order))
		sum, leastAfter := tally.Cost, int64(math.MaxInt64)
		for _, job := range t.shortest[i] {
			if t.left>>job&1 == 1 {
				free += t.in.Job(job)[i]
				sum += free + t.after[job][i]
				leastAfter = min(leastAfter, t.after[job][i])
			}
		}
		if t.objective == solver.Makespan && free+leastAfter >= limit ||
			t.objective == solver.Flowtime && sum >= limit {
			return true
		}
	}
	return false
}

// byJobs lets every job go next, with its least setups and nothing to block it. Some job must also be
// the last, and end after the work of all. Machines are never left sooner, whatever the setups are.
func (t *prefixTree) byJobs(depth int, tally solver.Tally) bool {
	if depth == 0 {
		return false // the first job's setups may be less than the least between two
	}
	var soonest, ifLast [MaxPrefixJobs]int64
	for i, free := range t.free[depth] {
		done := free
		for jobs := uint(t.left); jobs != 0; jobs &= jobs - 1 {
			job := bits.TrailingZeros(jobs)
			work := t.setups[job][i] + t.in.Job(job)[i]
			done += work
			soonest[job] = max(soonest[job], free+work+t.after[job][i])
		}
		for jobs := uint(t.left); jobs != 0; jobs &= jobs - 1 {
			job := bits.TrailingZeros(jobs)
			ifLast[job] = max(ifLast[job], done+t.after[job][i])
		}
	}
	count := bits.OnesCount(uint(t.left))
	t.steps -= int64(count * (2*len(t.free[depth]) + 4*count))
	limit := t.best.Cost()
	for lasts := uint(t.left); lasts != 0; lasts &= lasts - 1 {
		bound := tally
		for jobs := uint(t.left); jobs != 0; jobs &= jobs - 1 {
			job := bits.TrailingZeros(jobs)
			end := max(soonest[job], t.in.Release(job)+t.in.Job(job)[0]+t.after[job][0])
			if job == bits.TrailingZeros(lasts) {
				end = max(end, ifLast[job])
			}
			bound = bound.Add(job, end)
		}
		if bound.Cost < limit {
			return false
		}
	}
	return true
}

// leastSetups is what each job needs at least after another job.
func leastSetups(in *solver.Instance) [][]int64 {
	least := make([][]int64, in.Jobs())
	for job := range least {
		least[job] = make([]int64, in.Machines())
		for i := range least[job] {
			least[job][i] = math.MaxInt64
			for previous := range in.Jobs() {
				if previous != job {
					least[job][i] = min(least[job][i], in.Setup(i, previous, job))
				}
			}
		}
	}
	return least
}

// subsetTails bounds from below, for each set of jobs and each machine, the time
// from starting the set there to the end. It lets each machine choose its own order.
func subsetTails(in *solver.Instance) []int64 {
	m := in.Machines()
	tails := make([]int64, m<<in.Jobs())
	for set := 1; set < 1<<in.Jobs(); set++ {
		least := tails[set*m:][:m]
		for i := range least {
			least[i] = math.MaxInt64
		}
		for candidates := uint(set); candidates != 0; candidates &= candidates - 1 {
			first := bits.TrailingZeros(candidates)
			times, others := in.Job(first), tails[(set^1<<first)*m:][:m]
			var rest int64
			for i := m - 1; i >= 0; i-- {
				rest = max(rest, others[i]) + times[i]
				least[i] = min(least[i], rest)
			}
		}
	}
	return tails
}
