package heuristic

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"time"

	"github.com/seqmine/seqmine/solver/beam"
	"github.com/seqmine/seqmine/solver/internal/local"
	"github.com/seqmine/seqmine/solver/internal/onepass"
	"github.com/seqmine/seqmine/solver/internal/scope"
)

// Where a job's times are correlated, the makespan is decided among the longest jobs. They belong
// in the middle, which the two-sided beam reaches last. This beam places them first, as NEH does.

// insertionBeam keeps the best partial orders as it inserts the jobs by falling total time.
type insertionBeam struct {
	*search
	inserters []*local.Inserter // one for each worker
	perOrder  time.Duration     // what one unit of width took in the last pass
}

// newInsertionBeam returns nil unless the instance calls for one, and is small enough for O(width·n²m).
func newInsertionBeam(r *search, shop *beam.Shop) *insertionBeam {
	const mostJobs, mostTimes = 5000, 500_000
	isSmall := r.In.Jobs() <= mostJobs && r.In.Jobs()*r.In.Machines() <= mostTimes
	if !scope.TextbookMakespan.Covers(r.In, r.Objective) || !shop.Correlated() || !isSmall {
		return nil
	}
	return &insertionBeam{search: r}
}

// placement is an order of the last depth, with the next job at one place.
type placement struct {
	cost       int64
	parent, at int
}

// pass returns the makespan that it reached, or noBound if interrupted. At width 1 it is NEH.
func (b *insertionBeam) pass(ctx context.Context, width int) int64 {
	const timesTheMemory = 6 // of a node in the other beam
	width = min(width, beam.MaxWidth(b.In)/timesTheMemory)
	start := time.Now()
	orders := [][]int{nil}
	for _, job := range onepass.LongestFirst(b.In) {
		children := b.children(ctx, orders, job)
		if ctx.Err() != nil {
			return noBound
		}
		slices.SortStableFunc(children, func(x, y placement) int { return cmp.Compare(x.cost, y.cost) })
		next := make([][]int, min(width, len(children)))
		for k, child := range children[:len(next)] {
			parent := orders[child.parent]
			next[k] = slices.Concat(parent[:child.at], []int{job}, parent[child.at:])
		}
		orders = next
	}
	b.perOrder = time.Since(start)/time.Duration(width) + 1
	cost := b.In.Makespan(orders[0])
	b.Offer(orders[0], cost)
	return cost
}

// passFor makes a pass that should take a little less than a time.
func (b *insertionBeam) passFor(ctx context.Context, duration time.Duration) int64 {
	width := min(0.8*float64(duration)/float64(max(b.perOrder, 1)), float64(cmp.Or(b.Width, beam.MaxWidth(b.In))))
	if width < 2 {
		return noBound
	}
	return b.pass(ctx, int(width))
}

// children gives each order two. More would fill the beam with near copies.
func (b *insertionBeam) children(ctx context.Context, orders [][]int, job int) []placement {
	const timesPerWorker = 50_000 // below this, starting a worker takes longer than its work
	workers := min(b.Workers, len(orders), 1+len(orders)*len(orders[0])*b.In.Machines()/timesPerWorker)
	for len(b.inserters) < workers {
		b.inserters = append(b.inserters, b.problem().NewInserter())
	}
	each := min(2, len(orders[0])+1)
	children := make([]placement, each*len(orders))
	expand := func(worker int) {
		for parent := worker; parent < len(orders) && ctx.Err() == nil; parent += workers {
			b.inserters[worker].Load(orders[parent])
			pickBest(children[each*parent:][:each], parent, b.inserters[worker].Makespans(job))
		}
	}
	var group sync.WaitGroup
	for worker := 1; worker < workers; worker++ {
		group.Go(func() { expand(worker) })
	}
	expand(0)
	group.Wait()
	return children
}

// pickBest takes the first best place and then the last of the others, which keeps them apart.
func pickBest(children []placement, parent int, costs []int64) {
	for k := range children {
		best := 0
		for at, cost := range costs {
			if cost < costs[best] || k > 0 && cost == costs[best] {
				best = at
			}
		}
		children[k] = placement{cost: costs[best], parent: parent, at: best}
		costs[best] = noBound
	}
}
