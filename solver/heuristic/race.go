package heuristic

import (
	"context"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/seqmine/seqmine/solver"
)

// race is the best order and the best bound that the searches for one result have
// found between them. It is safe for concurrent use.
type race struct {
	Options
	in      *solver.Instance
	started time.Time

	mutex      sync.Mutex
	best       incumbent
	bound      int64
	iterations int
	bestCost   atomic.Int64
	over       atomic.Bool // the order is proven optimal
}

func newRace(in *solver.Instance, options Options) *race {
	r := &race{Options: options, in: in, started: time.Now(), bound: in.Floor(options.Objective)}
	if r.Workers < 1 {
		r.Workers = runtime.GOMAXPROCS(0)
	}
	r.bestCost.Store(noBound)
	if options.Start != nil {
		r.Offer(options.Start.Order, in.Cost(options.Objective, options.Start.Order))
	}
	return r
}

// Cost returns the best order's, or noBound if there is none yet.
func (r *race) Cost() int64 { return r.bestCost.Load() }

func (r *race) Offer(order []int, cost int64) {
	if cost >= r.Cost() {
		return
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.best.offer(order, cost) {
		r.bestCost.Store(cost)
		r.changed()
	}
}

// prove takes a value that no order's cost is below.
func (r *race) prove(bound int64) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if bound > r.bound {
		r.bound = bound
		r.changed()
	}
}

func (r *race) changed() {
	if r.best.order == nil {
		return
	}
	r.over.Store(r.best.cost <= r.bound)
	if r.Progress != nil {
		r.Progress.Improved(r.standing())
	}
}

func (r *race) count(iterations int) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.iterations += iterations
}

// goesOn reports whether there is time left, and anything to gain.
func (r *race) goesOn(ctx context.Context) bool { return !r.over.Load() && ctx.Err() == nil }

// left returns what remains of the options' time.
func (r *race) left() time.Duration { return r.Time - time.Since(r.started) }

func (r *race) standing() Result {
	return Result{
		Order:      r.best.order,
		Cost:       r.best.cost,
		LowerBound: r.bound,
		Optimal:    r.best.cost <= r.bound,
		Iterations: r.iterations,
		Elapsed:    time.Since(r.started),
	}
}

func (r *race) result() Result {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	result := r.standing()
	result.Order = slices.Clone(result.Order)
	return result
}

// improve runs iterated greedy for so many iterations, and returns the least cost that it met.
func (r *race) improve(ctx context.Context, g *greedy, iterations int) int64 {
	least := g.cost
	r.Offer(g.current, g.cost)
	done := 0
	for ; done < iterations && r.goesOn(ctx); done++ {
		g.iterate(ctx)
		least = min(least, g.cost)
		r.Offer(g.current, g.cost)
	}
	r.count(done)
	return least
}

// untilOver returns a context that ends with the options' time.
func (r *race) untilOver(ctx context.Context) (context.Context, context.CancelFunc) {
	return withTimeout(ctx, r.left())
}
