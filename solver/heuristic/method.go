// Package heuristic holds the scheduling methods behind one interface.
//
// For the best order in the time that you have, use [Best]. [Named] gives the others: "exact" for a proof on a small shop, and
// "beam" for a strong order that repeats exactly. The rest are the field's baselines, such as [NEH].
// Every method takes any shop and objective unless its comment says otherwise.
//
// With n jobs and m machines, a method's comment gives its definition, its cost and its source.
// Throughout, ties go to the lower job number, the earlier position and the earlier stage.
package heuristic

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/seqmine/seqmine/solver"
)

// Method orders the jobs of an instance. It is safe for concurrent use.
type Method interface {
	Name() string
	// Solve returns ctx's error if interrupted, except that a method which
	// improves an order over time returns the best that it has. One that inserts
	// the jobs gives, beside the error, its order so far with the other jobs at the end.
	Solve(ctx context.Context, in *solver.Instance, options Options) (Result, error)
}

// Result is a method's answer. Costs are in the instance's ticks, under the objective asked for.
type Result struct {
	Order []int
	// Queues is each machine's jobs, in a shop with stations. If it is nil, the order is dispatched.
	// If not, the order only says how the jobs enter the shop.
	Queues  [][]int
	Optimal bool   // proven so, from the instance alone, for all the objectives in order
	Note    string // what else the user should know

	Cost       int64
	LowerBound int64 // proven from the instance alone, never taken from a table
	Iterations int   // of the method's main loop, if it has one
	Elapsed    time.Duration

	Again *solver.Replanning // if it was planned again, what that started from

	whole *solver.Schedule // if the times were kept from elsewhere, and so do not follow from the order
	Shop  *solver.Instance // that the order is for
}

// resultOf returns the result that has a schedule's order and, with stations, its queues.
func resultOf(in *solver.Instance, schedule *solver.Schedule) Result {
	result := Result{Shop: in, Order: schedule.Order()}
	if in.Stations() != nil {
		result.Queues = schedule.Queues()
	}
	return result
}

// Schedule works out the operations, in O(nm). It is nil if the queues do not fit the shop.
func (r Result) Schedule() *solver.Schedule {
	schedule, _ := r.schedule()
	return schedule
}

func (r Result) schedule() (*solver.Schedule, error) {
	switch {
	case r.whole != nil:
		return r.whole, nil
	case r.Queues != nil:
		return r.Shop.ScheduleQueues(r.Queues)
	}
	return r.Shop.Schedule(r.Order), nil
}

// CheckedCost works the cost out afresh, in O(nm). It fails unless the order and any queues fit the shop.
func (r Result) CheckedCost(o solver.Objective) (int64, error) {
	if err := r.Shop.CheckOrder(r.Order); err != nil {
		return 0, err
	} else if r.whole == nil && r.Queues == nil {
		return r.Shop.Cost(o, r.Order), nil
	}
	schedule, err := r.schedule()
	if err != nil {
		return 0, err
	}
	return schedule.Cost(o), nil
}

// Gap returns the per cent by which the cost exceeds the lower bound, and so at most
// the optimum. It is NaN if they differ and the bound is not positive.
func (r Result) Gap() float64 {
	if r.LowerBound <= 0 && r.Cost != r.LowerBound {
		return math.NaN()
	}
	return solver.RPD(r.Cost, r.LowerBound)
}

// ErrNotApplicable marks a method's refusal of an instance, such as `exact` on a large one.
var ErrNotApplicable = errors.New("not applicable")

// solveFunc need not set a result's cost and time.
type solveFunc func(ctx context.Context, in *solver.Instance, options Options) (Result, error)

// method adds to a solveFunc what all methods share.
type method struct {
	name, summary string
	solve         solveFunc
	insert        insertFunc         // if it inserts the jobs in an order that may be given
	forStations   solveFunc          // if such a shop needs another search than solve, whose order is dispatched
	racesTheClock func(Options) bool // on several workers; nil means never
	budgets       string             // that it heeds, by the names of their settings
	budget        *Options           // its own, if its name has one
	withK         func(k int) method // if it has that setting
	isRandom      bool               // its seed matters
	findsBound    bool               // solve sets the lower bound, and not to less than the floor
}

func (m method) Name() string { return m.name }

func (m method) Solve(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
	start, options := time.Now(), m.budgeted(options)
	if err := options.check(in); err != nil {
		return Result{}, err
	}
	solve := m.solve
	if options.From != nil {
		solve, m.findsBound = m.planAgain, true
	} else if in.Stations() != nil && m.forStations != nil {
		solve = m.forStations
	}
	result, err := solve(ctx, in, options)
	result.Shop = in
	if err != nil {
		return result, err
	}
	if result.Cost, err = result.CheckedCost(options.Objective); err != nil {
		return Result{}, fmt.Errorf("%s on %s: %w", m.name, in.Name, err)
	}
	if result.Optimal {
		result.LowerBound = result.Cost
	} else if !m.findsBound {
		result.LowerBound = in.Floor(options.Objective)
	}
	result.Optimal = result.Cost == result.LowerBound && (len(options.objectives()) == 1 || result.Optimal && m.findsBound)
	result.Elapsed = time.Since(start)
	return result, nil
}

// WantsAllWorkers reports whether the method's result would be the better for more workers.
func WantsAllWorkers(candidate Method, options Options) bool {
	m, ok := candidate.(method)
	return ok && m.racesTheClock != nil && m.racesTheClock(m.budgeted(options))
}

// IsRandom reports whether another seed can give another order.
func IsRandom(candidate Method) bool {
	m, ok := candidate.(method)
	return !ok || m.isRandom
}

// IsParallel reports whether the method can keep several workers busy.
func IsParallel(candidate Method) bool {
	m, ok := candidate.(method)
	return !ok || m.racesTheClock != nil
}

// Given returns the method that evaluates a plan: whichever find gives for the instance.
func Given(name string, find func(in *solver.Instance) (*solver.Schedule, error)) Method {
	return method{name: name, solve: func(_ context.Context, in *solver.Instance, _ Options) (Result, error) {
		schedule, err := find(in)
		if err != nil {
			return Result{}, err
		}
		result := resultOf(in, schedule)
		result.whole = schedule
		return result, nil
	}}
}

// Ordering returns the method that takes whichever order a rule gives. An error of the rule's refuses the instance.
func Ordering(name string, rule func(in *solver.Instance) ([]int, error)) Method {
	return method{name: name, solve: func(_ context.Context, in *solver.Instance, _ Options) (Result, error) {
		order, err := rule(in)
		if err != nil {
			return Result{}, fmt.Errorf("%w: %s: %w", ErrNotApplicable, name, err)
		}
		return Result{Order: order}, nil
	}}
}
