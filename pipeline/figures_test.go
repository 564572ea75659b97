package pipeline_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/plots"
	"github.com/seqmine/seqmine/store"
)

func TestScatterPlotsLabelTheBestSequence(t *testing.T) {
	path := newPath(t)
	mustSearch(t, path, randomDump(300), pipeline.Config{Instances: smallInstances(t)})
	db, err := store.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	run, _ := db.Run(t.Context(), "")
	scatters, _, err := pipeline.Figures(t.Context(), db, run)
	if err != nil || len(scatters) != 3 {
		t.Fatal(scatters, err)
	}
	for _, figure := range scatters {
		best := query(t, path, "SELECT sequence FROM package_results WHERE package = '"+figure.Name+
			"' ORDER BY mean_makespan, sequence LIMIT 1")[0][0].Text
		if drawn, _ := figure.Render(plots.SVG); !strings.Contains(string(drawn), "best: "+best) {
			t.Errorf("%s does not name %s", figure.Name, best)
		}
	}
	// This package is one instance, with no published bounds.
	floor := smallInstances(t)[1].MakespanFloor()
	drawn, _ := scatters[1].Render(plots.SVG)
	if !strings.Contains(string(drawn), fmt.Sprint("mean lower bound l = ", floor, ".0")) {
		t.Errorf("%s lacks the level %d", scatters[1].Name, floor)
	}
}
