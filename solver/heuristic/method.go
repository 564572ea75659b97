// Package heuristic holds the scheduling methods behind one interface.
//
// Throughout, ties go to the lower job number, the earlier position and the
// earlier stage. A method lives in one file, whose init function registers it.
package heuristic

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/seqmine/seqmine/solver"
)

// Method orders the jobs of an instance. It is safe for concurrent use.
type Method interface {
	Name() string
	// Solve returns ctx's error if interrupted, except that a random method
	// returns the best order it has.
	Solve(ctx context.Context, in *solver.Instance, options Options) (Result, error)
}

// Options steer a method. The zero value minimises the makespan.
type Options struct {
	Objective solver.Objective

	// For random methods, which stop at whichever budget runs out first, and
	// repeat exactly unless that is the time. With neither, each has its own default.
	Seed       uint64
	Iterations int
	Time       time.Duration
}

// Result is a method's answer.
type Result struct {
	Order   []int
	Optimal bool   // proven so, for the objective asked for
	Note    string // what else the user should know
}

// ErrNotApplicable marks a method's refusal of an instance, such as `exact` on a large one.
var ErrNotApplicable = errors.New("not applicable")

type solveFunc func(ctx context.Context, in *solver.Instance, options Options) (Result, error)

// method adds to a solveFunc what all methods share.
type method struct {
	name, summary string
	solve         solveFunc
}

func (m method) Name() string { return m.name }

func (m method) Solve(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
	result, err := m.solve(ctx, in, options)
	if err == nil && options.Objective == solver.Makespan && !result.Optimal {
		result.Optimal = in.Makespan(result.Order) == in.MakespanFloor()
	}
	return result, err
}

var registry []method

func register(name, summary string, solve solveFunc) {
	registry = append(registry, method{name, summary, solve})
	slices.SortFunc(registry, func(a, b method) int { return strings.Compare(a.name, b.name) })
}

// Names lists the registered methods alphabetically.
func Names() []string {
	var names []string
	for _, m := range registry {
		names = append(names, m.name)
	}
	return names
}

// Yardsticks names the methods that take moments on any benchmark, and apply to every instance.
func Yardsticks() []string {
	return []string{"neh", "cds", "ch", "palmer", "ra", "gupta", "extended-johnson", "pascal", "file-order"}
}

// Named returns a registered method.
func Named(name string) (Method, error) {
	if i := slices.Index(Names(), name); i >= 0 {
		return registry[i], nil
	}
	return nil, fmt.Errorf("unknown method %q: use %s", name, strings.Join(Names(), ", "))
}

// AllNamed returns several registered methods.
func AllNamed(names ...string) ([]Method, error) {
	methods := make([]Method, len(names))
	for i, name := range names {
		var err error
		if methods[i], err = Named(name); err != nil {
			return nil, err
		}
	}
	return methods, nil
}

// Summary describes a registered method in one line.
func Summary(name string) string {
	if i := slices.Index(Names(), name); i >= 0 {
		return registry[i].summary
	}
	return ""
}

// onePass makes a method of a rule that looks at neither objective.
func onePass(rule func(in *solver.Instance) []int) solveFunc {
	return func(_ context.Context, in *solver.Instance, options Options) (Result, error) {
		return ruleResult(rule(in), options), nil
	}
}

func ruleResult(order []int, options Options) Result {
	if options.Objective != solver.Makespan {
		return Result{Order: order, Note: "this rule aims at the makespan; its order is the same for either objective"}
	}
	return Result{Order: order}
}

// byRising orders jobs by a key.
func byRising(in *solver.Instance, key func(job int) int64) []int {
	order, keys := in.FileOrder(), make([]int64, in.Jobs())
	for j := range keys {
		keys[j] = key(j)
	}
	slices.SortStableFunc(order, func(x, y int) int { return cmp.Compare(keys[x], keys[y]) })
	return order
}

// johnsonOn applies Johnson's rule to two pseudo-machines, given each machine's weights.
func johnsonOn(in *solver.Instance, weights func(machine int) (first, second int)) []int {
	a, b := make([]int64, in.Jobs()), make([]int64, in.Jobs())
	for j := range a {
		for i, t := range in.Job(j) {
			first, second := weights(i)
			a[j] += int64(first) * t
			b[j] += int64(second) * t
		}
	}
	return solver.Johnson(a, b)
}

// incumbent keeps the first best of the orders offered to it.
type incumbent struct {
	order []int
	cost  int64
}

func (b *incumbent) offer(order []int, cost int64) {
	if b.order == nil || cost < b.cost {
		b.order, b.cost = append(b.order[:0], order...), cost
	}
}
