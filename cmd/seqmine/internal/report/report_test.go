package report_test

import (
	"bytes"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/seqmine/seqmine/cmd/seqmine/internal/report"
	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/store"
)

func searchCatalogue(t *testing.T, instances []store.Instance) (*store.DB, store.Run) {
	db, err := store.OpenWritable(t.Context(), filepath.Join(t.TempDir(), "results.db"), nil)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { db.Close() })
	_, searchErr := pipeline.Search(t.Context(), db,
		pipeline.Config{Source: pipeline.CatalogueSource(), Instances: instances})
	run, runErr := db.Run(t.Context(), "")
	if err := errors.Join(searchErr, runErr); err != nil {
		t.Fatal(err)
	}
	return db, run
}

func TestTheReportsBestSequenceIsTheBest(t *testing.T) {
	instances, _ := pipeline.Engine{}.WithReferences(t.Context(), data.Taillard(data.BestBounds)[:2])
	db, run := searchCatalogue(t, instances)
	top, topErr := db.Top(t.Context(), run, "", 1)
	page, err := report.HTML(t.Context(), db, run)
	if err := errors.Join(topErr, err); err != nil {
		t.Fatal(err)
	}
	row := fmt.Sprintf(`best sequence</td><td[^>]*>%.2f</td><td[^>]*>0<`, top[0].ARPD)
	if !regexp.MustCompile(row).Match(page) {
		t.Errorf("no row matches %s", row)
	}
}

func TestTheReportListsHitsAndOnlyAControlOfTheseCandidates(t *testing.T) {
	instances, _ := pipeline.Engine{}.WithReferences(t.Context(), data.Taillard(data.BestBounds)[60:61])
	db, run := searchCatalogue(t, instances)
	totals, err := db.Totals(t.Context(), run)
	if err != nil {
		t.Fatal(err)
	}
	for _, ranked := range []int{totals.Ranked, totals.Ranked - 1} {
		saveErr := db.SaveControl(run, []store.ControlTrial{
			{Kind: store.RealTrial, Ranked: ranked},
			{Kind: "shuffle", Repeat: 1, Ranked: 1, Vectors: 1}, {Kind: "random", Repeat: 1, Ranked: 1, Vectors: 1},
		})
		page, err := report.HTML(t.Context(), db, run)
		if err := errors.Join(saveErr, err); err != nil {
			t.Fatal(err)
		}
		if isStale := ranked != totals.Ranked; bytes.Contains(page, []byte("The best ARPD may well be luck")) == isStale {
			t.Errorf("a control of %d sequences is wrongly described, in a run of %d", ranked, totals.Ranked)
		}
		if !regexp.MustCompile(`(?s)>Hits<.*A088661.*ta061`).Match(page) {
			t.Error("the hit of A088661 on ta061 is not listed")
		}
	}
}
