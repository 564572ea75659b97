package export_test

import (
	"bytes"
	"errors"
	"path/filepath"
	"testing"

	"github.com/parquet-go/parquet-go"

	"github.com/seqmine/seqmine/cmd/seqmine/internal/export"
	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/store"
)

func TestParquetKeepsNullsAndWholeNumbers(t *testing.T) {
	in, _ := solver.NewInstance("zero", [][]int64{{5, 5, 5}, {1, 1, 9}, {9, 1, 1}, {2, 2, 2}})
	in, _ = in.With(solver.Details{Due: []int64{15, 40, 40, 40}})
	db, err := store.OpenWritable(t.Context(), filepath.Join(t.TempDir(), "results.db"), nil)
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	_, searchErr := pipeline.Search(t.Context(), db,
		pipeline.Config{Source: pipeline.CatalogueSource(), Objective: solver.Tardiness, Instances: []store.Instance{{Instance: in}}})
	results, _ := db.ViewNamed(t.Context(), "results")
	var file bytes.Buffer
	_, writeErr := export.Exporter{DB: db, Format: export.Parquet}.Write(t.Context(), &file, results)
	type result struct {
		Makespan *int64   `parquet:"makespan"`
		RPD      *float64 `parquet:"rpd"`
		Value    *int64   `parquet:"value"`
	}
	rows, err := parquet.Read[result](bytes.NewReader(file.Bytes()), int64(file.Len()))
	if err := errors.Join(searchErr, writeErr, err); err != nil || len(rows) == 0 {
		t.Fatal(err)
	}
	for _, row := range rows {
		if row.Makespan != nil || (row.RPD == nil) != (*row.Value > 0) {
			t.Fatalf("a tardiness of %d has the makespan %v and the RPD %v", *row.Value, row.Makespan, row.RPD)
		}
	}
	operations, _ := db.ViewNamed(t.Context(), "operations")
	for _, column := range operations.Columns {
		if column.Kind == store.Real {
			t.Errorf("the column %s of operations has doubles", column.Name)
		}
	}
}
