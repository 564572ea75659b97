package heuristic

import (
	"context"
	"fmt"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/tree"
)

// Exact returns "exact", which proves an optimum by branch and bound, in exponential time.
// For the makespan it branches at both ends of the order, on all workers, for up to 5,000 jobs.
// For the flowtime it extends a prefix, for up to 20.
//
// With a Time it returns its best order and a proven lower bound. Without one it refuses
// what it cannot finish in some seconds' work, and returns the same order every time.
//
// J. Gmys, M. Mezmaz, N. Melab and D. Tuyttens, EJOR 284 (2020).
func Exact() Method {
	return method{
		name:          "exact",
		summary:       "a proven optimum by branch and bound; with --time, or else a lower bound",
		solve:         exact,
		racesTheClock: hasTime,
	}
}

func hasTime(options Options) bool { return options.Time > 0 }

// exactWork is some seconds' worth of processing times to look at. It is
// a count, so that what is refused does not depend on the computer's speed.
const exactWork = 3e10

func exact(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
	if options.Objective == solver.Makespan && johnsonIsOptimal(in) {
		return extendedJohnson(ctx, in, options)
	}
	if options.Time > 0 {
		return newPortfolio(in, options).run(ctx, forProof), nil
	}
	most := map[solver.Objective]int{solver.Makespan: tree.MaxJobs, solver.Flowtime: prefixMostJobs}[options.Objective]
	if in.Jobs() > most {
		return Result{}, fmt.Errorf("%w: exact takes at most %d jobs for the %s, not %d; give it a time, or try best",
			ErrNotApplicable, most, options.Objective, in.Jobs())
	}
	r := newRace(in, options)
	r.startRepeatably(ctx)
	if r.goesOn(ctx) && options.Objective == solver.Makespan {
		r.proveRepeatably(ctx)
	}
	// Its bound is the stronger one where jobs are alike.
	if r.goesOn(ctx) && in.Jobs() <= prefixMostJobs {
		r.proveByPrefixes(ctx, prefixSteps)
	}
	if result := r.result(); result.Optimal || ctx.Err() != nil {
		return result, nil
	}
	return Result{}, fmt.Errorf(
		"%w: exact could not prove an optimum for %s within its budget; give it a time, or try best",
		ErrNotApplicable, in.Package())
}

// startRepeatably finds a good order by amounts of work, not of time.
func (r *race) startRepeatably(ctx context.Context) {
	b := newBeamSearch(r)
	for width := 1; width <= min(b.defaultWidth(), 256) && r.goesOn(ctx); width *= 16 {
		b.passAt(ctx, width)
	}
	if r.goesOn(ctx) {
		g := newGreedy(r.in, r.Options, r.random())
		g.restart(ctx, r.result().Order)
		r.improve(ctx, g, min(greedyIterations(r.in, r.Objective), 20*r.in.Jobs()))
	}
}

func (r *race) proveRepeatably(ctx context.Context) {
	start := r.result()
	nodes := int64(exactWork / float64(2*max(r.in.Jobs(), 32)*(r.in.Machines()+4)))
	search := tree.New(r.in, start.Order, r, r.routines())
	if !search.Run(ctx, r.Workers, nodes) {
		r.best = incumbent{order: start.Order, cost: start.Cost}
		r.bestCost.Store(start.Cost)
		return
	}
	// Which optimal order the workers met first is chance. One worker alone always meets the same.
	if optimum := r.Cost(); optimum < start.Cost {
		first := &firstBelow{limit: optimum + 1}
		tree.New(r.in, start.Order, first, r.routines()).Run(ctx, 1, noBound)
		copy(r.best.order, first.order)
	}
	r.prove(r.Cost())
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
		f.limit = 0
	}
}
