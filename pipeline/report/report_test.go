package report_test

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/pipeline/report"
	"github.com/seqmine/seqmine/store"
)

func TestTheReportsBestSequenceIsTheBest(t *testing.T) {
	instances, _ := pipeline.Engine{}.WithReferences(t.Context(), data.Taillard(data.BestBounds)[:2])
	db, err := store.OpenWritable(t.Context(), filepath.Join(t.TempDir(), "results.db"), nil)
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	_, searchErr := pipeline.Search(t.Context(), db,
		pipeline.Config{Source: pipeline.CatalogueSource(), Instances: instances})
	run, runErr := db.Run(t.Context(), "")
	top, topErr := db.Top(t.Context(), run, "", 1)
	page, err := report.HTML(t.Context(), db, run)
	if err := errors.Join(searchErr, runErr, topErr, err); err != nil {
		t.Fatal(err)
	}
	row := fmt.Sprintf(`best sequence</td><td[^>]*>%.2f</td><td[^>]*>0<`, top[0].ARPD)
	if !regexp.MustCompile(row).Match(page) {
		t.Errorf("no row matches %s", row)
	}
}
