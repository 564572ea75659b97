package pipeline_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/store"
)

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
