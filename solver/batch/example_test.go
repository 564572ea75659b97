package batch_test

import (
	"context"
	"fmt"
	"log"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/batch"
)

func Example() {
	ta061 := data.Taillard(data.BestBounds)[60:61]
	evaluator, err := batch.New(batch.Auto, solver.Shift, ta061)
	if err != nil {
		log.Fatal(err)
	}
	// The first terms of A088661 reach the optimum.
	makespans, err := evaluator.Makespans(context.Background(), []solver.Weights{solver.NewWeights(8, 8, 7, 6)})
	fmt.Println(makespans, err)
	// Output: [[5493]] <nil>
}
