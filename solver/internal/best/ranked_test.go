package best

import (
	"slices"
	"testing"

	"github.com/seqmine/seqmine/solver"
)

func TestALaterObjectiveOnlyBreaksTiesAndEachMustMeetItsFloor(t *testing.T) {
	in, _ := solver.NewInstance("", [][]int64{{1}, {2}})
	best := NewIncumbent(in, []solver.Objective{solver.Makespan, solver.Flowtime})
	var kept []int
	best.Improved = func(plan Plan, _ []int64) { kept = append(kept, plan.Order[0]) }
	for k, ends := range [][]int64{{5, 6}, {1, 7}, {6, 5}, {6, 4}, {5, 5}} {
		best.Offer(best.Measure(nil, ends), func() Plan { return Plan{Order: []int{k}} })
	}
	if !slices.Equal(kept, []int{0, 3, 4}) || !slices.Equal(best.Costs(), []int64{5, 10}) {
		t.Fatalf("it kept the plans %v, and has %v", kept, best.Costs())
	}
	if best.Raise(5, 9); !best.IsSettled(0) || best.IsSettled(1) || best.IsOptimal() {
		t.Error("only the makespan has met its floor")
	}
	if best.Raise(0, 10); !best.IsOptimal() {
		t.Error("both have met their floors")
	}
}
