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
