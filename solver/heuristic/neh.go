package heuristic

import (
	"context"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/local"
	"github.com/seqmine/seqmine/solver/internal/scope"
)

// NEH returns "neh", which inserts the jobs by falling total time, each in its first best place.
// For an objective with due dates it takes them by rising due date. With Taillard's acceleration
// that is O(n²m) for the makespan and the greatest lateness; a sum, or any shop with stations, takes O(n³m).
//
// M. Nawaz, E. E. Enscore and I. Ham, Omega 11 (1983); E. Taillard, EJOR 47 (1990).
func NEH() Method { return named("neh") }

// insertFunc builds an order by inserting the jobs in turn. If it is interrupted, the jobs that are left come at the end.
type insertFunc func(ctx context.Context, in *solver.Instance, options Options, jobs []int) ([]int, error)

func insertPlainly(ctx context.Context, in *solver.Instance, options Options, jobs []int) ([]int, error) {
	return options.problem(in).NewInserter().Build(ctx, jobs)
}

// inserting makes a method of its two parts.
func inserting(name, summary string, start func(*solver.Instance, solver.Objective) []int, insert insertFunc) method {
	return method{name: name, summary: summary, insert: insert, solve: func(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
		order, err := insert(ctx, in, options, start(in, options.Objective))
		return Result{Order: order}, err
	}}
}

// Inserts reports whether a method inserts the jobs one by one, in an order that may be given.
func Inserts(candidate Method) bool {
	m, ok := candidate.(method)
	return ok && m.insert != nil
}

// InsertingFrom returns a method that [Inserts], with start's order in place of its own.
func InsertingFrom(inserter, start Method) Method {
	return method{name: inserter.Name() + ":" + start.Name(), isRandom: IsRandom(start),
		solve: func(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
			first, err := start.Solve(ctx, in, options)
			if err != nil {
				return Result{}, err
			}
			order, err := Insert(ctx, inserter, in, options, first.Order)
			return Result{Order: order}, err
		}}
}

// Insert has a method that [Inserts] take the jobs in the order given.
func Insert(ctx context.Context, inserter Method, in *solver.Instance, options Options, jobs []int) ([]int, error) {
	return inserter.(method).insert(ctx, in, options, jobs)
}

// frb4 is "frb4", which is NEH that after each insertion inserts again the jobs within k places of it, in O(kn²m).
//
// S. F. Rad, R. Ruiz and N. Boroojerdian, Omega 37 (2009).
func frb4(k int) method {
	m := inserting("frb4", "NEH that inserts again the jobs within k places of each new one (k=12)", local.StartingOrder,
		func(ctx context.Context, in *solver.Instance, options Options, jobs []int) ([]int, error) {
			return options.problem(in).NewInserter().BuildRevising(ctx, jobs, k)
		})
	m.withK = frb4
	return m
}

// frb5 is "frb5" of the same paper, which after each insertion inserts all
// jobs again until none gains. Each such pass takes as long as NEH.
func frb5(ctx context.Context, in *solver.Instance, options Options, jobs []int) ([]int, error) {
	return options.problem(in).NewInserter().BuildDescending(ctx, jobs)
}

// NEHSeconds estimates how long [NEH] takes on one core with vector routines, to within a few times.
func NEHSeconds(in *solver.Instance, o solver.Objective) float64 {
	const timesPerSecond, slowdownOnRealShops, placesPerStep = 6e9, 18, 12
	seconds := float64(in.Jobs()) * float64(in.Jobs()*in.Machines()) / timesPerSecond
	switch {
	case in.Stations() != nil:
		const operationsPerSecond = 2e8 // as a third of n³m are dispatched
		return seconds * float64(in.Jobs()) * timesPerSecond / operationsPerSecond
	case !scope.Maxima.Covers(in, o):
		return seconds * float64(in.Jobs()) / placesPerStep
	case !scope.Textbook.Covers(in, o):
		return seconds * slowdownOnRealShops
	}
	return seconds
}
