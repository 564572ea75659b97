package heuristic

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"time"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/batch"
	"github.com/seqmine/seqmine/solver/internal/clock"
	"github.com/seqmine/seqmine/solver/internal/insertion"
	"github.com/seqmine/seqmine/solver/internal/portfolio"
	"github.com/seqmine/seqmine/solver/internal/simd"
)

// Options steer a method. The zero value minimises the makespan.
type Options struct {
	Objective solver.Objective
	Planning  *Planning // may be nil

	// For methods that improve an order over time. They stop at whichever of their budgets runs
	// out first, and repeat exactly unless that is the time. With none, each has its own default.
	Seed       uint64
	Iterations int // of [Genetic] and [IteratedGreedy]
	Time       time.Duration
	Width      int      // of a beam search
	Start      *Result  // they begin from its Order, and return none worse; best and exact take its Queues too
	Progress   Listener // hears of each better order or bound

	Engine
}

// Planning is what a planner asks beyond one objective. [Options] points to it, and so can be compared with ==.
type Planning struct {
	// Then decides, in turn, among plans that tie. [Best], [Exact], [IteratedGreedy] and [Genetic] heed it.
	Then []solver.Objective

	// From is an earlier plan's operations. Those that start before Now are kept, and no other starts before it.
	// The search starts from that plan, and among equal plans keeps near to it.
	From []solver.Operation
	Now  int64
}

func (o Options) planning() Planning { return *cmp.Or(o.Planning, &Planning{}) }

// Engine says how to compute. It changes no result, except what is reached in a given time.
type Engine struct {
	Workers int // cores that a parallel method may use; default: all
	Kernel  batch.Kernel
}

// Listener hears of a method's best result so far, one call at a time. It must not keep the order.
type Listener interface{ Improved(best Result) }

// ListenerFunc makes a [Listener] of a function.
type ListenerFunc func(best Result)

// Improved calls f.
func (f ListenerFunc) Improved(best Result) { f(best) }

func (o Options) check(in *solver.Instance) error {
	_, kernelErr := o.Kernel.Resolve()
	if err := errors.Join(in.Check(), o.Objective.Check(), kernelErr); err != nil {
		return err
	}
	for _, objective := range o.objectives() {
		if err := in.CheckObjective(objective); err != nil {
			return err
		}
	}
	if o.Iterations < 0 || o.Time < 0 || o.Width < 0 {
		return errors.New("a budget cannot be negative")
	}
	if o.Start == nil {
		return nil
	}
	if err := in.CheckOrder(o.Start.Order); err != nil {
		return fmt.Errorf("the starting order: %w", err)
	}
	if _, err := in.ScheduleQueues(o.Start.Queues); o.Start.Queues != nil && err != nil {
		return fmt.Errorf("the starting queues: %w", err)
	}
	return nil
}

// budget turns a random method's options into a context that ends with its time, and a number of iterations.
func (o Options) budget(ctx context.Context, defaultIterations int) (context.Context, context.CancelFunc, int) {
	if o.Time > 0 {
		ctx, cancel := clock.WithTimeout(ctx, o.Time)
		return ctx, cancel, cmp.Or(o.Iterations, math.MaxInt)
	}
	return ctx, func() {}, cmp.Or(o.Iterations, defaultIterations)
}

func (o Options) random() *rand.Rand { return rand.New(rand.NewPCG(o.Seed, 0)) }

func (o Options) report(best incumbent, iterations int, floor int64) {
	if o.Progress != nil {
		o.Progress.Improved(Result{Order: best.order, Cost: best.cost, LowerBound: floor, Iterations: iterations})
	}
}

// problem needs options that have been checked.
func (o Options) problem(in *solver.Instance) *insertion.Problem {
	kernel, _ := o.Kernel.Resolve()
	return insertion.NewProblem(in, o.Objective, simd.Named(string(kernel)))
}

func (o Options) settings(in *solver.Instance) portfolio.Settings {
	s := portfolio.Settings{
		In: in, Objective: o.Objective, Then: o.planning().Then,
		Seed: o.Seed, Time: o.Time, Width: o.Width, Workers: o.Workers, Kernel: o.Kernel,
	}
	if o.Start != nil {
		s.Start = o.Start.Order
	}
	if o.Progress != nil {
		s.Progress = func(best portfolio.Standing) { o.Progress.Improved(resultOf(best)) }
	}
	return s
}

func resultOf(s portfolio.Standing) Result {
	return Result{
		Order:      s.Order,
		Optimal:    s.IsOptimal(),
		Cost:       s.Cost,
		LowerBound: s.LowerBound,
		Iterations: s.Iterations,
		Elapsed:    s.Elapsed,
	}
}
