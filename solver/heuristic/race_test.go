package heuristic

import (
	"testing"

	"github.com/seqmine/seqmine/solver"
)

func TestARaceIsOverOnlyWhenTheBoundMeetsTheCost(t *testing.T) {
	in, err := solver.NewInstance("", [][]int64{{1, 9}, {9, 1}})
	if err != nil {
		t.Fatal(err)
	}
	r := newRace(in, Options{})
	r.Offer([]int{1, 0}, 19)
	for _, bound := range []int64{18, 19} {
		r.prove(bound)
		met := bound == 19
		if got := r.result(); got.Optimal != met || got.LowerBound != bound || r.goesOn(t.Context()) == met {
			t.Errorf("with the bound at %d: %+v", bound, got)
		}
	}
}
