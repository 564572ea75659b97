package tree

import (
	"context"
	"math"
	"slices"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/onepass"
	"github.com/seqmine/seqmine/solver/internal/scope"
)

const (
	// MaxPrefixJobs is the most that [SearchPrefixes] takes.
	MaxPrefixJobs    = 20
	alwaysFinishJobs = 10      // up to here it ignores its budget
	mostSubsetCells  = 1 << 23 // 64 MB
)

// PrefixScope is the problems for which [SearchPrefixes] is a proof.
var PrefixScope = scope.OneOrder

// PrefixesApply reports whether a problem is in that scope, and small enough.
func PrefixesApply(in *solver.Instance, o solver.Objective) bool {
	return PrefixScope.Covers(in, o) && in.Jobs() <= MaxPrefixJobs
}

// SearchPrefixes tries every order that could be below the incumbent. It reports whether it
// finished within about so many steps, which it never does unless [PrefixesApply].
func SearchPrefixes(ctx context.Context, in *solver.Instance, o solver.Objective, best Incumbent, steps int64) bool {
	return PrefixesApply(in, o) && newPrefixTree(in, o, best, steps).explore(ctx, 0, in.NewTally(o))
}

// prefixTree extends a prefix of order job by job, depth first.
type prefixTree struct {
	in        *solver.Instance
	objective solver.Objective
	best      Incumbent
	hopeless  func(depth int, tally solver.Tally) bool // the bound that holds for the problem
	order     []int
	free      [][]int64 // per depth
	after     [][]int64 // [job][machine]: its work on later machines
	shortest  [][]int   // per machine, the jobs by rising time
	setups    [][]int64 // [job][machine]: its least setup
	left      int       // the unplaced jobs, as bits
	tails     []int64   // see subsetTails
	steps     int64     // left
}

func newPrefixTree(in *solver.Instance, o solver.Objective, best Incumbent, steps int64) *prefixTree {
	t := &prefixTree{in: in, objective: o, best: best, order: in.FileOrder(), left: 1<<in.Jobs() - 1, steps: steps}
	if in.Jobs() <= alwaysFinishJobs {
		t.steps = math.MaxInt64
	}
	switch {
	case scope.TextbookMakespan.Covers(in, o) && in.Machines()<<in.Jobs() <= mostSubsetCells:
		t.tails = subsetTails(in)
		t.hopeless = t.byTails
	case scope.Textbook.Covers(in, o):
		t.hopeless = t.byMachines
	case scope.Regular(in, o):
		t.setups = leastSetups(in)
		t.hopeless = t.byJobs
	default:
		t.hopeless = func(int, solver.Tally) bool { t.steps -= int64(in.Machines()); return false }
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
		t.shortest = append(t.shortest, onepass.ByRising(in, func(j int) int64 { return in.Job(j)[i] }))
	}
	return t
}

// explore reports whether it got through all completions of order[:depth].
func (t *prefixTree) explore(ctx context.Context, depth int, tally solver.Tally) bool {
	if depth == len(t.order) {
		if tally.Cost < t.best.Cost() {
			t.best.Offer(slices.Clone(t.order), tally.Cost)
		}
		return true
	}
	if t.steps < 0 || ctx.Err() != nil {
		return false
	}
	if t.hopeless(depth, tally) {
		return true
	}
	previous := solver.NoJob
	if depth > 0 {
		previous = t.order[depth-1]
	}
	for job := range t.order {
		if t.left>>job&1 == 0 {
			continue
		}
		t.order[depth], t.left = job, t.left^1<<job
		end := t.in.Advance(t.free[depth+1], t.free[depth], previous, job)
		finished := t.explore(ctx, depth+1, tally.Add(job, end))
		t.left ^= 1 << job
		if !finished {
			return false
		}
	}
	return true
}
