package pipeline_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/oeis"
	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/heuristic"
	"github.com/seqmine/seqmine/store"
)

// Rank some sequences on some instances, then schedule another shop with the winner's weights.
func Example() {
	ctx := context.Background()
	taillard := data.Taillard(data.BestBounds)

	ranking, err := pipeline.Rank(ctx, oeis.Catalogue(), taillard[:10], solver.Mirror)
	if err != nil {
		log.Fatal(err)
	}
	winner := ranking[0]
	weights, _ := winner.Weights()

	result, err := heuristic.Folded(solver.Mirror, weights).Solve(ctx, taillard[30], heuristic.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s has ARPD %.2f, and takes %d on ta031\n", winner.ID, winner.ARPD, result.Cost)
	// Output: A022996 has ARPD 10.13, and takes 2788 on ta031
}

func ExampleSearch() {
	ctx := context.Background()
	dir, _ := os.MkdirTemp("", "example")
	defer os.RemoveAll(dir)
	db, err := store.OpenWritable(ctx, filepath.Join(dir, "results.db"), nil)
	if err != nil {
		log.Fatal(err)
	}
	defer db.Close()

	instances, _ := pipeline.Engine{}.WithReferences(ctx, data.Taillard(data.BestBounds))
	summary, err := pipeline.Search(ctx, db, pipeline.Config{Source: pipeline.CatalogueSource(), Instances: instances})
	if err != nil {
		log.Fatal(err)
	}
	run, _ := db.Run(ctx, summary.Run)
	fmt.Println(db.Hits(ctx, run, 10))
	// Output: [{A088661 ta061 5493}] <nil>
}
