package heuristic

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/seqmine/seqmine/solver"
)

const (
	prefixAlwaysJobs = 10 // up to here the search always finishes
	prefixMostJobs   = 20
	prefixSteps      = 3e9 // some seconds' work
	mostSubsetCells  = 1 << 23
)

// proveByPrefixes gives up after so many steps.
func (r *race) proveByPrefixes(ctx context.Context, steps int64) {
	t := newPrefixTree(r.in, r.Objective, steps)
	t.best.offer(r.result().Order, r.Cost())
	finished := t.explore(ctx, 0, 0)
	r.Offer(t.best.order, t.best.cost)
	if finished {
		r.prove(t.best.cost)
	}
}

// prefixTree extends a prefix of order job by job, depth first.
type prefixTree struct {
	in        *solver.Instance
	objective solver.Objective
	order     []int
	free      [][]int64 // per depth
	after     [][]int64 // [job][machine]: its work on later machines
	shortest  [][]int   // per machine, the jobs by rising time
	left      int       // the unplaced jobs, as bits
	tails     []int64   // see subsetTails; may be nil
	steps     int64     // left
	best      incumbent
}

func newPrefixTree(in *solver.Instance, objective solver.Objective, steps int64) *prefixTree {
	t := &prefixTree{in: in, objective: objective, order: in.FileOrder(), left: 1<<in.Jobs() - 1, steps: steps}
	if in.Jobs() <= prefixAlwaysJobs {
		t.steps = math.MaxInt64
	}
	if objective == solver.Makespan && in.Machines()<<in.Jobs() <= mostSubsetCells {
		t.tails = subsetTails(in)
	}
	for range in.Jobs() + 1 {
		t.free = append(t.free, make([]int64, in.Machines()))
	}
	for j := range in.Jobs() {
		after := slices.Clone(in.Job(j))
		left := in.TotalTime(j)
		for i, time := range in.Job(j) {
			left -= time
			after[i] = left
		}
		t.after = append(t.after, after)
	}
	for i := range in.Machines() {
		t.shortest = append(t.shortest, byRising(in, func(j int) int64 { return in.Job(j)[i] }))
	}
	return t
}

// explore reports whether it got through all completions of order[:depth].
func (t *prefixTree) explore(ctx context.Context, depth int, flowtime int64) bool {
	if depth == len(t.order) {
		t.best.offer(t.order, t.in.Cost(t.objective, t.order))
		return true
	}
	if t.steps < 0 || ctx.Err() != nil {
		return false
	}
	if t.hopeless(depth, flowtime) {
		return true
	}
	for job := range t.order {
		if t.left>>job&1 == 0 {
			continue
		}
		t.order[depth], t.left = job, t.left^1<<job
		finished := t.explore(ctx, depth+1, flowtime+advance(t.free[depth+1], t.free[depth], t.in.Job(job)))
		t.left ^= 1 << job
		if !finished {
			return false
		}
	}
	return true
}

// hopeless reports whether a relaxation cannot beat the best: the subset tails,
// or else each machine alone, where shortest-first is optimal.
func (t *prefixTree) hopeless(depth int, flowtime int64) bool {
	if t.tails != nil {
		t.steps -= int64(4 * len(t.free[depth]))
		for i, tail := range t.tails[t.left*t.in.Machines():][:t.in.Machines()] {
			if t.free[depth][i]+tail >= t.best.cost {
				return true
			}
		}
		return false
	}
	for i, free := range t.free[depth] {
		t.steps -= int64(len(t.order))
		sum, leastAfter := flowtime, int64(math.MaxInt64)
		for _, job := range t.shortest[i] {
			if t.left>>job&1 == 1 {
				free += t.in.Job(job)[i]
				sum += free + t.after[job][i]
				leastAfter = min(leastAfter, t.after[job][i])
			}
		}
		if t.objective == solver.Makespan && free+leastAfter >= t.best.cost ||
			t.objective == solver.Flowtime && sum >= t.best.cost {
			return true
		}
	}
	return false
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
