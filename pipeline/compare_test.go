package pipeline_test

import (
	"context"
	"math"
	"sync"
	"testing"
	"time"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/oeis"
	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/heuristic"
)

// coreCounter notes the most cores that its trials were allowed at once.
type coreCounter struct {
	sync.Mutex
	now, most int
}

func (*coreCounter) Name() string { return "counter" }

func (c *coreCounter) Solve(_ context.Context, in *solver.Instance, o heuristic.Options) (heuristic.Result, error) {
	c.add(o.Workers)
	time.Sleep(5 * time.Millisecond)
	c.add(-o.Workers)
	return heuristic.Result{Order: in.FileOrder()}, nil
}

func (c *coreCounter) add(cores int) {
	c.Lock()
	defer c.Unlock()
	c.now += cores
	c.most = max(c.most, c.now)
}

func TestComparisonSharesItsCores(t *testing.T) {
	for _, count := range []int{1, 2, 20} {
		instances, _ := data.Generate("a", 1, 5, 3, count)
		counter := &coreCounter{}
		comparison := pipeline.Comparison{Engine: pipeline.Engine{Workers: 6}}
		trials, err := comparison.Run(t.Context(), []heuristic.Method{counter}, instances)
		if err != nil || counter.most > 6 || count == 1 && counter.most != 6 {
			t.Fatalf("%d instances used %d of 6 cores, %v", count, counter.most, err)
		}
		for i, in := range instances {
			if trials[0][i].Cost != in.Makespan(in.FileOrder()) {
				t.Errorf("%s has another's result", in.Name)
			}
		}
	}
}

func TestRankEqualsThePlainEvaluator(t *testing.T) {
	instances := data.Taillard(data.BestBounds)[:3]
	sequences := append(oeis.Catalogue(), oeis.Sequence{Name: "short", Terms: "1,2"})
	ranking, err := pipeline.Rank(t.Context(), sequences, instances, solver.Mask)
	if err != nil || len(ranking) != len(sequences)-1 {
		t.Fatal(len(ranking), err)
	}
	for k, ranked := range ranking {
		weights, _ := ranked.Weights()
		var want float64
		for _, in := range instances {
			order, _ := solver.Mask.Order(in, weights)
			want += solver.RPD(in.Makespan(order), in.UpperBound) / 3
		}
		if math.Abs(ranked.ARPD-want) > 1e-9 || k > 0 && ranked.ARPD < ranking[k-1].ARPD {
			t.Errorf("%s at place %d has %v, want %v", ranked.ID, k+1, ranked.ARPD, want)
		}
	}
}
