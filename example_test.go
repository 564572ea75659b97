package seqmine_test

import (
	"context"
	"fmt"
	"log"
	"slices"
	"time"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/heuristic"
)

// Schedule three jobs on two machines, so that they are as little late as can be.
func Example() {
	shop, err := solver.NewInstance("joinery", [][]int64{{4, 2}, {7, 5}, {1, 6}})
	if err == nil {
		shop, err = shop.With(solver.Details{Due: []int64{9, 16, 8}})
	}
	if err != nil {
		log.Fatal(err)
	}
	options := heuristic.Options{Objective: solver.Tardiness, Time: time.Second}
	result, err := heuristic.Best().Solve(context.Background(), shop, options)
	fmt.Println(result.Order, result.Cost, result.Optimal, err)
	// Output: [2 0 1] 1 true <nil>
}

// backwards is a method of one's own.
type backwards struct{}

func (backwards) Name() string { return "backwards" }

func (backwards) Solve(_ context.Context, in *solver.Instance, _ heuristic.Options) (heuristic.Result, error) {
	order := in.FileOrder()
	slices.Reverse(order)
	return heuristic.Result{Order: order}, nil
}

// Run a method of your own beside NEH, on a benchmark with setups.
func Example_compare() {
	instances, err := data.Loader{}.Load("SDST50_ta001")
	if err != nil {
		log.Fatal(err)
	}
	methods := []heuristic.Method{backwards{}, heuristic.NEH()}
	trials, err := pipeline.Comparison{}.Run(context.Background(), methods, instances)
	fmt.Println(trials[0][0].Cost > trials[1][0].Cost, trials[1][0].Cost, instances[0].UpperBound, err)
	// Output: true 1656 1567 <nil>
}
