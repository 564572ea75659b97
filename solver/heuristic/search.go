package heuristic

import (
	"context"
	"iter"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/best"
	"github.com/seqmine/seqmine/solver/internal/local"
	"github.com/seqmine/seqmine/solver/internal/onepass"
	"github.com/seqmine/seqmine/solver/internal/simd"
	"github.com/seqmine/seqmine/solver/internal/tour"
)

const noBound = local.NoBound

func (r *search) isTour() bool { return tour.Applies(r.In, r.Objective) }

// routines returns nil for the pure-Go kernel.
func (o Options) routines() *simd.Set {
	kernel, _ := o.Kernel.Resolve()
	return simd.Named(string(kernel))
}

// random returns one of the seed's independent streams.
func (o Options) random(stream int) *rand.Rand { return rand.New(rand.NewPCG(o.Seed, uint64(stream))) }

func (r *search) measure(order []int) { r.Offer(order, r.In.Cost(r.Objective, order)) }

// tryRules offers every one-pass rule's order. Only an interruption stops it, and not
// the time limit, since on a huge instance no search may get as far in any time.
func (r *search) tryRules(ctx context.Context) {
	for k, rule := range onepass.All(r.In, r.Objective) {
		if k == 0 || r.goesOn(ctx) {
			r.measure(rule(r.In))
		}
	}
}

// left returns what remains of the time.
func (r *search) left() time.Duration { return r.Time - time.Since(r.started) }

// untilOver returns a context that ends with the time.
func (r *search) untilOver(ctx context.Context) (context.Context, context.CancelFunc) {
	return best.WithTimeout(ctx, r.left())
}

// search is what the searches for one result share, so that each prunes by, or starts from, what the others have found.
// It is safe for concurrent use.
type search struct {
	Options
	*best.Incumbent
	started    time.Time
	iterations atomic.Int64
	// These are made when first needed.
	problem   func() *local.Problem
	distances func() *tour.Distances // only if isTour
}

// newSearch starts the clock, with no plan yet. The options have been checked.
func newSearch(in *solver.Instance, options Options) *search {
	// Under a time limit, workers that wait for a core make every part of a round overrun.
	if cores := runtime.GOMAXPROCS(0); options.Workers < 1 || options.Time > 0 && options.Workers > cores {
		options.Workers = cores
	}
	r := &search{Options: options, Incumbent: best.NewIncumbent(in, options.objectives()), started: time.Now()}
	r.problem = sync.OnceValue(func() *local.Problem { return options.problem(in) })
	r.distances = sync.OnceValue(func() *tour.Distances { return tour.New(in) })
	if options.Progress != nil {
		r.Improved = func(plan best.Plan, _ []int64) { options.Progress(r.resultOf(plan)) }
	}
	return r
}

// newOrderSearch is for the first objective alone, from any starting order.
func newOrderSearch(in *solver.Instance, options Options) *search {
	for _, data := range []solver.Features{solver.DueDates, solver.JobWeights} {
		if !options.Objective.Reads(data) {
			in = in.Without(data)
		}
	}
	options.Then = nil
	r := newSearch(in, options)
	if options.Start != nil {
		r.measure(options.Start.Order)
	}
	return r
}

// Cost returns the best order's, or noBound if there is none yet.
func (r *search) Cost() int64 { return r.Costs()[0] }

// Offer takes an order that is costed by the first objective.
func (r *search) Offer(order []int, cost int64) {
	if cost < r.Cost() {
		r.Incumbent.Offer([]int64{cost}, func() best.Plan { return best.Plan{Order: slices.Clone(order)} })
	}
}

func (r *search) count(iterations int) { r.iterations.Add(int64(iterations)) }

// goesOn reports whether there is time left, and anything to gain.
func (r *search) goesOn(ctx context.Context) bool { return !r.IsSettled(0) && ctx.Err() == nil }

func (r *search) result() Result { return r.resultOf(r.Plan()) }

func (r *search) resultOf(plan best.Plan) Result {
	return Result{
		Order: slices.Clone(plan.Order), Queues: plan.Queues, Optimal: r.IsOptimal(), Cost: r.Cost(), LowerBound: r.Floor(0),
		Iterations: int(r.iterations.Load()), Elapsed: time.Since(r.started),
	}
}

// firstBest returns the first of the orders that cost least.
func firstBest(ctx context.Context, in *solver.Instance, o solver.Objective, orders iter.Seq[[]int]) (best []int) {
	least := int64(noBound)
	for order := range orders {
		if cost := in.Cost(o, order); cost < least {
			best, least = slices.Clone(order), cost
		}
		if ctx.Err() != nil {
			break
		}
	}
	return best
}
