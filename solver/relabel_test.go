package solver_test

import (
	"math/rand/v2"
	"testing"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/shoptest"
)

func TestRelabellingChangesNoCost(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for trial := range 4 * shoptest.Combinations {
		in := shoptest.Draw(r, trial, 6, 3).Instance
		if trial%4 == 0 {
			in = shoptest.DrawStations(r, 6, 3)
		}
		original := r.Perm(in.Jobs())
		relabelled, err := in.Relabelled(original)
		if err != nil {
			t.Fatal(err)
		}
		plan := relabelled.Schedule(relabelled.FileOrder())
		same := in.Schedule(original)
		if in.Stations() != nil {
			queues := plan.Queues()
			for _, queue := range queues {
				for k, job := range queue {
					queue[k] = original[job]
				}
			}
			if same, err = in.ScheduleQueues(queues); err != nil {
				t.Fatal(err)
			}
		}
		for _, o := range solver.Objectives() {
			if in.CheckObjective(o) == nil && plan.Cost(o) != same.Cost(o) {
				t.Fatalf("%s, %s: %d, want %d", in.Name, o, plan.Cost(o), same.Cost(o))
			}
		}
	}
}

func TestRelabellingMovesSetupsThatGoByJob(t *testing.T) {
	in, _ := solver.NewInstance("pairs", [][]int64{{1}, {2}, {3}})
	in, err := in.With(solver.Details{Setups: solver.Setups{
		Between: [][][]int64{{{0, 4, 5}, {6, 0, 7}, {8, 9, 0}}}, First: [][]int64{{10, 20, 30}},
	}})
	if err != nil {
		t.Fatal(err)
	}
	if relabelled, err := in.Relabelled([]int{2, 0, 1}); err != nil || relabelled.Makespan([]int{0, 1, 2}) != 6+30+8+4 {
		t.Errorf("%v, or the makespan is wrong", err)
	}
}
