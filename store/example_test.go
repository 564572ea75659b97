package store_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/seqmine/seqmine/store"
)

func ExampleDB_Query() {
	ctx := context.Background()
	dir, _ := os.MkdirTemp("", "example")
	defer os.RemoveAll(dir)
	path := filepath.Join(dir, "results.db")
	created, err := store.OpenWritable(ctx, path, nil) // pipeline.Search would fill it
	if err != nil {
		log.Fatal(err)
	}
	created.Close()

	db, err := store.Open(path)
	if err != nil {
		log.Fatal(err)
	}
	defer db.Close()
	err = db.Query(ctx, "SELECT count(*) AS hits FROM hits",
		func(columns []string) error { _, err := fmt.Println(columns); return err },
		func(row []store.Value) error { _, err := fmt.Println(row[0].Integer); return err })
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// [hits]
	// 0
}
