package heuristic

import (
	"slices"
	"testing"

	"github.com/seqmine/seqmine/solver"
)

func TestJobsGoBackWhereTheyWereAsFarAsThatCostsNothing(t *testing.T) {
	in, _ := solver.NewInstance("", [][]int64{{2}, {2}, {2}, {2}, {2}})
	in, _ = in.With(solver.Details{Due: []int64{99, 99, 99, 99, 4}})
	state, err := in.Replan(solver.Earlier{Now: 2, Operations: in.Timetable(in.FileOrder())})
	if err != nil || state.Rest.Jobs() != 4 {
		t.Fatalf("the job that starts at this very moment is still free: %v", err)
	}
	found := [][]int{{3, 2, 1, 0}}
	for objective, want := range map[solver.Objective][]int{solver.Tardiness: {3, 0, 1, 2}, solver.Makespan: {0, 1, 2, 3}} {
		if got := (nearest{state}).to(t.Context(), found, []solver.Objective{objective}); !slices.Equal(got[0], want) {
			t.Errorf("%s: got %v, want %v", objective, got, want)
		}
	}
}
