package heuristic

import (
	"context"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/insertion"
	"github.com/seqmine/seqmine/solver/internal/scope"
)

// NEH returns "neh", which inserts the jobs by falling total time, each in its first best place.
// For an objective with due dates it takes them by rising due date. With Taillard's acceleration
// that is O(n²m) for the makespan and the greatest lateness; a sum, or any shop with stations, takes O(n³m).
//
// M. Nawaz, E. E. Enscore and I. Ham, Omega 11 (1983); E. Taillard, EJOR 47 (1990).
func NEH() Method {
	return method{name: "neh", summary: "Nawaz, Enscore and Ham: insert the jobs by falling total time", solve: neh}
}

func neh(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
	order, err := options.problem(in).NewInserter().Build(ctx, insertion.StartingOrder(in, options.Objective))
	return Result{Order: order}, err
}

// NEHFrom returns NEH with start's order in place of falling total time.
func NEHFrom(start Method) Method {
	return method{name: "neh:" + start.Name(), isRandom: IsRandom(start),
		solve: func(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
			first, err := start.Solve(ctx, in, options)
			if err != nil {
				return Result{}, err
			}
			order, err := options.problem(in).NewInserter().Build(ctx, first.Order)
			return Result{Order: order}, err
		}}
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
