package heuristic

import (
	"context"
	"sync"
	"time"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/best"
	"github.com/seqmine/seqmine/solver/internal/scope"
	"github.com/seqmine/seqmine/solver/internal/tour"
	"github.com/seqmine/seqmine/solver/internal/tree"
)

// These searches go by amounts of work and not of time, so they give the same order on every run.

// Some seconds' worth of processing times to look at, in each kind of tree.
const twoSidedWork, prefixWork = 3e10, 3e9

// tourWork is likewise in pairs of jobs, which a step of a tour's proof takes time in proportion to.
const tourWork, leastTourStep = 3e8, 2500

// mostJobsToProve returns the size beyond which [runProof] does not try.
func mostJobsToProve(in *solver.Instance, o solver.Objective) int {
	switch {
	case scope.TextbookMakespan.Covers(in, o):
		return tree.MaxJobs
	case tour.Applies(in, o):
		return tour.MostJobsToProve
	}
	return tree.MaxPrefixJobs
}

// runProof seeks an optimum for some seconds. What it gives up on does not depend on the computer's speed.
func runProof(ctx context.Context, in *solver.Instance, options Options) Result {
	r := newOrderSearch(in, options)
	r.startRepeatably(ctx)
	if r.goesOn(ctx) && r.hasTwoSides() {
		r.proveRepeatably(ctx)
	}
	if n := r.In.Jobs(); r.isTour() {
		(&prover{search: r}).proveTour(ctx, n+tourWork/max(n*n, leastTourStep))
	}
	// For the makespan too, its bound is the stronger one where jobs are alike.
	if r.goesOn(ctx) {
		r.proveByPrefixes(ctx, prefixWork)
	}
	return r.result()
}

// startRepeatably finds a good order in a small share of the work that a proof may take.
func (r *search) startRepeatably(ctx context.Context) {
	const widest, widening, iterationsPerJob = 256, 16, 20
	b := newBeamSearch(r)
	b.passAt(ctx, 1)
	if r.isTour() {
		search := r.newLocalSearch(r.random(0))
		search.Restart(ctx, r.Plan().Order)
		r.improve(ctx, search, r.In.Jobs())
		return
	}
	for width := widening; width <= min(b.defaultWidth(), widest) && r.goesOn(ctx); width *= widening {
		b.passAt(ctx, width)
	}
	if r.goesOn(ctx) {
		g := r.problem().NewGreedy(r.random(0))
		g.Restart(ctx, r.Plan().Order)
		r.improve(ctx, g, min(r.problem().DefaultIterations(), iterationsPerJob*r.In.Jobs()))
	}
}

func (r *search) proveRepeatably(ctx context.Context) {
	start := r.result()
	workPerNode := 2 * max(r.In.Jobs(), 32) * (r.In.Machines() + 4) // both sides, in blocks of 32, with a fixed cost
	if !tree.New(r.In, start.Order, r, r.routines()).Run(ctx, r.Workers, int64(twoSidedWork/float64(workPerNode))) {
		if ctx.Err() == nil { // how far the workers got is chance, which must not reach the next search
			r.Restore([]int64{start.Cost}, best.Plan{Order: start.Order})
		}
		return
	}
	// Which optimal order the workers met first is chance. One worker alone always meets the same.
	if optimum := r.Cost(); optimum < start.Cost {
		first := &firstBelow{limit: optimum + 1}
		tree.New(r.In, start.Order, first, r.routines()).Run(ctx, 1, noBound)
		copy(r.Plan().Order, first.order)
	}
	r.Raise(r.Cost())
}

// firstBelow ends a search, on one worker, at the first order below a limit.
type firstBelow struct {
	limit int64
	order []int
}

func (f *firstBelow) Cost() int64 { return f.limit }

func (f *firstBelow) Offer(order []int, cost int64) {
	if cost < f.limit {
		f.order = order
		f.limit = min(cost, 0)
	}
}

// repeatable returns the standing. Which optimum a timed search meets first is chance, so after a quick proof
// it seeks one again, in a fixed way. It keeps the first if that takes too long, or the time runs out.
func (r *search) repeatable(ctx context.Context) Result {
	const quick = 2 * time.Second
	found := r.result()
	if !found.Optimal || found.Elapsed > quick {
		return found
	}
	ctx, cancel := best.WithTimeout(ctx, min(r.left(), quick))
	defer cancel()
	options := r.Options
	options.Progress = nil
	again := newOrderSearch(r.In, options)
	again.problem, again.distances = r.problem, r.distances
	again.Raise(found.Cost)
	again.seekInTurns(ctx, found.Cost)
	if second := again.result(); second.Optimal && ctx.Err() == nil {
		found.Order = second.Order
	}
	return found
}

// seekInTurns gives each search four times the work of its last turn, until one reaches the optimum.
func (r *search) seekInTurns(ctx context.Context, optimum int64) {
	// These take about equally long.
	const nodesPerWidth, stepsPerWidth, widthPerIteration = 100, 20_000, 2
	r.tryRules(ctx)
	b := newBeamSearch(r)
	first := &firstBelow{limit: optimum + 1}
	local := sync.OnceValue(func() localSearch { return r.newLocalSearch(r.random(0)) })
	for width := 1; r.goesOn(ctx); width *= 4 {
		b.passAt(ctx, min(width, b.defaultWidth()))
		switch {
		case !r.goesOn(ctx):
			return
		case r.isTour():
			for proof := r.distances().NewProof(first); proof.Step() && ctx.Err() == nil; {
			}
		case r.hasTwoSides() && r.In.Jobs() <= tree.MaxJobs:
			tree.New(r.In, r.Plan().Order, first, r.routines()).Run(ctx, 1, int64(width)*nodesPerWidth)
		default:
			tree.SearchPrefixes(ctx, r.In, r.Objective, first, int64(width)*stepsPerWidth)
		}
		if first.order != nil {
			r.Offer(first.order, optimum)
			return
		}
		local().Restart(ctx, r.Plan().Order)
		r.improve(ctx, local(), width/widthPerIteration)
	}
}
