package heuristic

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/batch"
	"github.com/seqmine/seqmine/solver/internal/best"
	"github.com/seqmine/seqmine/solver/internal/local"
)

// Options steer a method. The zero value minimises the makespan.
type Options struct {
	Objective solver.Objective
	// Then decides, in turn, among plans that tie. The methods best, exact, ig and ga heed it.
	Then []solver.Objective
	// From is an earlier plan. What it has begun is kept, and nothing else starts in its past.
	// The search starts from that plan, and among equal plans keeps near to it.
	From *solver.Earlier

	// For methods that improve an order over time. They stop at whichever of their budgets runs
	// out first, and repeat exactly unless that is the time. With none, each has its own default.
	Seed       uint64
	Iterations int // of ga and ig
	Time       time.Duration
	Width      int               // of a beam search
	Start      *Result           // they begin from its Order, and return none worse; best and exact take its Queues too
	Progress   func(best Result) // hears of each better plan or bound, one call at a time

	Engine
}

// Engine says how to compute. It changes no result, except what is reached in a given time.
type Engine struct {
	Workers int // cores that a parallel method may use; default: all
	Kernel  batch.Kernel
}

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
		ctx, cancel := best.WithTimeout(ctx, o.Time)
		return ctx, cancel, cmp.Or(o.Iterations, math.MaxInt)
	}
	return ctx, func() {}, cmp.Or(o.Iterations, defaultIterations)
}

// problem needs options that have been checked.
func (o Options) problem(in *solver.Instance) *local.Problem {
	return local.NewProblem(in, o.Objective, o.routines())
}
