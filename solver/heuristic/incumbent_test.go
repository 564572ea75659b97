package heuristic

import (
	"slices"
	"testing"
	"time"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/tree"
)

func TestASearchIsOverOnlyWhenTheBoundMeetsTheCost(t *testing.T) {
	in, err := solver.NewInstance("", [][]int64{{1, 9}, {9, 1}})
	if err != nil {
		t.Fatal(err)
	}
	r := newOrderSearch(in, Options{})
	r.Offer([]int{1, 0}, 19)
	for _, bound := range []int64{18, 19} {
		r.Raise(bound)
		met := bound == 19
		if got := r.result(); got.Optimal != met || got.LowerBound != bound || r.goesOn(t.Context()) == met {
			t.Errorf("with the bound at %d: %+v", bound, got)
		}
	}
}

func TestRoundsGrowAndTogetherFillTheTime(t *testing.T) {
	r := &search{Options: Options{Time: 343 * time.Hour}, started: time.Now()}
	var rounds []time.Duration
	for shortest, last := 2*time.Hour, false; !last; {
		var round time.Duration
		round, last = r.nextRound(shortest)
		rounds = append(rounds, round.Round(time.Hour)/time.Hour)
		r.started = r.started.Add(-round)
		shortest = 2 * round
	}
	if want := []time.Duration{6, 41, 296}; !slices.Equal(rounds, want) {
		t.Errorf("the rounds last %d hours, want %d", rounds, want)
	}
}

func TestAProofEndsOnTheOrderThatOneWorkerMeetsFirst(t *testing.T) {
	for seed := range uint64(20) {
		in, _ := data.Uniform.Generate("", seed, 12, 4)
		r := newOrderSearch(in, Options{Engine: Engine{Workers: 3}})
		r.Offer(in.FileOrder(), in.Makespan(in.FileOrder()))
		r.proveRepeatably(t.Context())
		got := r.result()
		first := &firstBelow{limit: got.Cost + 1}
		tree.New(in, in.FileOrder(), first, r.routines()).Run(t.Context(), 1, noBound)
		if !got.Optimal || !slices.Equal(got.Order, first.order) {
			t.Errorf("seed %d: %+v, want %v", seed, got, first.order)
		}
	}
}
