// Package portfolio runs the searches behind the methods "beam", "best" and "exact".
// They share one incumbent, so that each prunes by, or starts from, what the others have found.
package portfolio

import (
	"context"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/batch"
	"github.com/seqmine/seqmine/solver/internal/clock"
	"github.com/seqmine/seqmine/solver/internal/insertion"
	"github.com/seqmine/seqmine/solver/internal/onepass"
	"github.com/seqmine/seqmine/solver/internal/simd"
	"github.com/seqmine/seqmine/solver/internal/tour"
)

const noBound = insertion.NoBound

// Settings are a problem and the checked options of a method.
type Settings struct {
	In        *solver.Instance
	Objective solver.Objective
	Then      []solver.Objective // only package planning looks at these
	Seed      uint64
	Time      time.Duration
	Width     int
	Start     []int          // may be nil
	Progress  func(Standing) // may be nil
	Workers   int
	Kernel    batch.Kernel
}

// Standing is the best order so far, and a value that no order's cost is below.
type Standing struct {
	Order            []int
	Cost, LowerBound int64
	Iterations       int
	Elapsed          time.Duration
}

// IsOptimal reports whether the bound has met the cost.
func (s Standing) IsOptimal() bool { return s.Order != nil && s.Cost <= s.LowerBound }

// incumbent is the best order and the best bound that the searches for
// one result have found between them. It is safe for concurrent use.
type incumbent struct {
	Settings
	started time.Time
	// These are made when first needed.
	problem   func() *insertion.Problem
	distances func() *tour.Distances // only if isTour

	mutex    sync.Mutex
	best     Standing
	bestCost atomic.Int64
	isProven atomic.Bool
}

func newIncumbent(s Settings) *incumbent {
	for _, data := range []solver.Features{solver.DueDates, solver.JobWeights} {
		if !s.Objective.Reads(data) {
			s.In = s.In.Without(data)
		}
	}
	// Under a time limit, workers that wait for a core make every part of a round overrun.
	if cores := runtime.GOMAXPROCS(0); s.Workers < 1 || s.Time > 0 && s.Workers > cores {
		s.Workers = cores
	}
	r := &incumbent{Settings: s, started: time.Now()}
	r.best = Standing{Cost: noBound, LowerBound: s.In.Floor(s.Objective)}
	r.problem = sync.OnceValue(func() *insertion.Problem { return insertion.NewProblem(s.In, s.Objective, r.routines()) })
	r.distances = sync.OnceValue(func() *tour.Distances { return tour.New(s.In) })
	r.bestCost.Store(noBound)
	if s.Start != nil {
		r.measure(s.Start)
	}
	return r
}

func (r *incumbent) isTour() bool { return tour.Applies(r.In, r.Objective) }

// routines returns nil for the pure-Go kernel.
func (r *incumbent) routines() *simd.Set {
	kernel, _ := r.Kernel.Resolve()
	return simd.Named(string(kernel))
}

// random returns one of the seed's independent streams.
func (r *incumbent) random(stream int) *rand.Rand {
	return rand.New(rand.NewPCG(r.Seed, uint64(stream)))
}

// Cost returns the best order's, or noBound if there is none yet.
func (r *incumbent) Cost() int64 { return r.bestCost.Load() }

func (r *incumbent) Offer(order []int, cost int64) {
	if cost >= r.Cost() {
		return
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if cost < r.best.Cost {
		r.best.Order = append(r.best.Order[:0], order...)
		r.best.Cost = cost
		r.bestCost.Store(cost)
		r.changed()
	}
}

func (r *incumbent) measure(order []int) { r.Offer(order, r.In.Cost(r.Objective, order)) }

// tryRules offers every one-pass rule's order. Only an interruption stops it, and not
// the time limit, since on a huge instance no search may get as far in any time.
func (r *incumbent) tryRules(ctx context.Context) {
	for k, rule := range onepass.All(r.In, r.Objective) {
		if k == 0 || r.goesOn(ctx) {
			r.measure(rule(r.In))
		}
	}
}

// prove takes a value that no order's cost is below.
func (r *incumbent) prove(bound int64) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if bound > r.best.LowerBound {
		r.best.LowerBound = bound
		r.changed()
	}
}

func (r *incumbent) changed() {
	r.isProven.Store(r.best.IsOptimal())
	if r.Progress != nil && r.best.Order != nil {
		r.best.Elapsed = time.Since(r.started)
		r.Progress(r.best)
	}
}

func (r *incumbent) count(iterations int) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.best.Iterations += iterations
}

// goesOn reports whether there is time left, and anything to gain.
func (r *incumbent) goesOn(ctx context.Context) bool { return !r.isProven.Load() && ctx.Err() == nil }

// left returns what remains of the time.
func (r *incumbent) left() time.Duration { return r.Time - time.Since(r.started) }

// untilOver returns a context that ends with the time.
func (r *incumbent) untilOver(ctx context.Context) (context.Context, context.CancelFunc) {
	return clock.WithTimeout(ctx, r.left())
}

func (r *incumbent) standing() Standing {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	standing := r.best
	standing.Order = slices.Clone(standing.Order)
	standing.Elapsed = time.Since(r.started)
	return standing
}
