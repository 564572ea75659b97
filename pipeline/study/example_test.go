package study_test

import (
	"context"
	"fmt"
	"log"

	"github.com/seqmine/seqmine/pipeline/study"
	"github.com/seqmine/seqmine/solver"
)

func ExampleTuner_TrainOnGenerated() {
	tuner := study.Tuner{Scheme: solver.Mirror, Size: 4, Generations: 20, Seed: 1}
	portfolio, err := tuner.TrainOnGenerated(context.Background(), []int{5}, []int{50}, 300)
	if err != nil {
		log.Fatal(err)
	}
	all := portfolio.Vectors[len(portfolio.Vectors)-1]
	fmt.Println("beats CDS on held-out instances:", all.CheckARPD < all.CheckCDS)
	// Output: beats CDS on held-out instances: true
}
