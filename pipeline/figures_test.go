package pipeline_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/pipeline/study"
	"github.com/seqmine/seqmine/plots"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/store"
)

func TestScatterPlotsLabelTheBestSequence(t *testing.T) {
	path := newPath(t)
	instances := smallInstances(t)
	instances[2].Decimals = 1
	mustSearch(t, path, randomDump(300), pipeline.Config{Instances: instances})
	db, err := store.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	run, _ := db.Run(t.Context(), "")
	figures, err := study.FigureChoice{}.Of(t.Context(), db, run)
	if err != nil || len(figures) != 5 {
		t.Fatal(figures, err)
	}
	scatters := figures[2:]
	for _, figure := range scatters {
		best := query(t, path, "SELECT sequence, 1.0 * mean_makespan FROM package_results "+
			"WHERE package = '"+figure.Name+"' ORDER BY mean_makespan, sequence LIMIT 1")[0]
		drawn, _ := figure.Render(plots.SVG)
		_, label, _ := strings.Cut(string(drawn), "best: "+best[0].Text)
		_, label, _ = strings.Cut(label, ", ") // after any ties
		var mean float64
		if _, err := fmt.Sscanf(label, "%f", &mean); err != nil || math.Abs(mean-best[1].Real) > 0.051 {
			t.Errorf("%s does not name %s at %v, but has %.10q", figure.Name, best[0].Text, best[1].Real, label)
		}
	}
	// This package is one instance, with no published bounds.
	floor := smallInstances(t)[1].Floor(solver.Makespan)
	drawn, _ := scatters[1].Render(plots.SVG)
	if !strings.Contains(string(drawn), fmt.Sprint("mean lower bound l = ", floor, ".0")) {
		t.Errorf("%s lacks the level %d", scatters[1].Name, floor)
	}
}
