package heuristic

import (
	"context"

	"github.com/seqmine/seqmine/solver"
)

// NEH returns "neh", which inserts the jobs by falling total time, each in its first best place.
// With Taillard's acceleration that takes O(n²m) for the makespan; the flowtime takes O(n³m).
//
// M. Nawaz, E. E. Enscore and I. Ham, Omega 11 (1983); E. Taillard, EJOR 47 (1990).
func NEH() Method {
	return method{name: "neh", summary: "Nawaz, Enscore and Ham: insert the jobs by falling total time", solve: neh}
}

func neh(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
	order, err := newInserter(in, options).build(ctx, longestFirst(in))
	return Result{Order: order}, err
}

func longestFirst(in *solver.Instance) []int {
	return byRising(in, func(j int) int64 { return -in.TotalTime(j) })
}

// NEHFrom returns NEH with start's order in place of falling total time.
func NEHFrom(start Method) Method {
	return method{name: "neh:" + start.Name(),
		solve: func(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
			first, err := start.Solve(ctx, in, options)
			if err != nil {
				return Result{}, err
			}
			order, err := newInserter(in, options).build(ctx, first.Order)
			return Result{Order: order}, err
		}}
}
