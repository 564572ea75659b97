package pipeline_test

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/heuristic"
	"github.com/seqmine/seqmine/store"
)

// watchedNEH notes the instances that it is given, and is interrupted on one of them.
type watchedNEH struct {
	seen          []string
	interruptedOn string
	interrupt     func()
}

func (*watchedNEH) Name() string { return "watched" }

func (w *watchedNEH) Solve(ctx context.Context, in *solver.Instance, o heuristic.Options) (heuristic.Result, error) {
	w.seen = append(w.seen, in.Name)
	if in.Name == w.interruptedOn {
		w.interrupt()
		return heuristic.Result{Order: in.FileOrder()}, nil
	}
	return heuristic.NEH().Solve(ctx, in, o)
}

func TestAResumedShardRedoesOnlyWhatWasCutShortOrNotBegun(t *testing.T) {
	instances, _ := pipeline.Engine{}.WithReferences(t.Context(), data.Taillard(data.BestBounds)[:6])
	path := newPath(t)
	db, err := store.OpenWritable(t.Context(), path, nil)
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	method := &watchedNEH{interruptedOn: "ta004", interrupt: interrupt}
	comparison := pipeline.StoredComparison{
		Comparison: pipeline.Comparison{Engine: pipeline.Engine{Workers: 1}},
		Name:       "half",
		Shard:      store.Shard{Index: 2, Count: 2},
		Methods:    []heuristic.Method{method},
		Instances:  instances,
	}
	if _, _, err := comparison.Store(ctx, db); !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
	method.interruptedOn = ""
	owned, trials, err := comparison.Store(t.Context(), db)
	if want := []string{"ta002", "ta004", "ta004", "ta006"}; err != nil || !slices.Equal(method.seen, want) {
		t.Fatalf("it solved %v, want %v; %v", method.seen, want, err)
	}

	rows := query(t, path, "SELECT makespan, flowtime FROM schedules ORDER BY instance")
	if len(owned) != 3 || len(rows) != 3 {
		t.Fatalf("%d instances and %d rows", len(owned), len(rows))
	}
	for i, in := range owned {
		want, _ := heuristic.NEH().Solve(t.Context(), in.Instance, heuristic.Options{})
		if got := trials[0][i]; !slices.Equal(got.Order, want.Order) || got.Optimal != want.Optimal {
			t.Errorf("%s: %+v, want %+v", in.Name, got.Result, want)
		}
		if rows[i][0].Integer != want.Cost || rows[i][1].Integer != in.Flowtime(want.Order) {
			t.Errorf("%s has the row %v", in.Name, rows[i])
		}
	}
}
