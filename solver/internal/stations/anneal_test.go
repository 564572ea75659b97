package stations

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/best"
	"github.com/seqmine/seqmine/solver/internal/shoptest"
)

func runOn(in *solver.Instance, o solver.Objective) Annealing {
	return Annealing{Best: best.NewIncumbent(in, []solver.Objective{o}), Random: rand.New(rand.NewPCG(1, 1))}
}

func TestEveryMoveLeavesSoundQueuesWithTheirTrueEnds(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for round := range 70 {
		in := shoptest.DrawStations(r, 1+r.IntN(12), 1+r.IntN(4))
		if round%2 == 0 {
			in, _ = data.PlannerStations.Generate("", uint64(round), 25, 4)
		}
		shop, run := NewShop(in), runOn(in, solver.Objective(round%7))
		w, orders := newQueueWalk(run, shop, shop.InTurn(in.FileOrder())), newOrderWalk(run, shop, in.FileOrder())
		for move := range 300 {
			w.try(float64(move%2) * 1e9)
			orders.try(float64(move%2) * 1e9)
			if _, err := in.ScheduleQueues(w.queues); err != nil || !slices.Equal(w.ends, shop.EndsOf(w.queues)) ||
				!slices.Equal(orders.ends, shop.EndsOf(shop.InTurn(orders.order))) {
				t.Fatalf("round %d, move %d: the ends are wrong, or %v", round, move, err)
			}
		}
	}
}

func TestAllWalksImproveOnTheFilesOrderForEveryObjective(t *testing.T) {
	in, _ := data.PlannerStations.Generate("", 6, 30, 5)
	shop := NewShop(in)
	for _, o := range solver.Objectives() {
		byOrder, byQueues := runOn(in, o), runOn(in, o)
		orders, queues := newOrderWalk(byOrder, shop, in.FileOrder()), newQueueWalk(byQueues, shop, shop.InTurn(in.FileOrder()))
		for range 20_000 {
			orders.try(0)
			queues.try(0)
		}
		start := in.Cost(o, in.FileOrder())
		if enough := start - (start-in.Floor(o))/5; max(byOrder.Best.Costs()[0], byQueues.Best.Costs()[0]) > enough {
			t.Errorf("%s: from %d they reach %v and %v", o, start, byOrder.Best.Costs(), byQueues.Best.Costs())
		}
	}
}

func TestTheAllowancesFallFromHotToCold(t *testing.T) {
	in, _ := data.PlannerStations.Generate("", 6, 30, 5)
	run := runOn(in, solver.Flowtime)
	run.Moves, run.Hot, run.Cold = 40_000, 4, 1
	w := run.newWalk(make([]int64, in.Jobs()))
	var allowances []float64
	w.cool(t.Context(), func(allowance float64) { allowances = append(allowances, allowance/w.unit) })
	first, last := stat.Mean(allowances[:2000], nil), stat.Mean(allowances[len(allowances)-2000:], nil)
	if math.Abs(first-3.9) > 0.4 || math.Abs(last-1) > 0.12 {
		t.Errorf("they fall from %.2f to %.2f", first, last)
	}
}
