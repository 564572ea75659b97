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

func TestAFillerMakesSoundQueuesThatEndNoLaterThanItSays(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	overtaken, exact := 0, 0
	const rounds = 300
	for round := range rounds {
		in := shoptest.DrawStations(r, 1+r.IntN(12), 1+r.IntN(4))
		if round%2 == 0 {
			in, _ = data.PlannerStations.Generate("", uint64(round), 25, 4)
		}
		shop, order, kept := NewShop(in), r.Perm(in.Jobs()), r.IntN(in.Jobs())
		whole, again := &filler{shop, make([][]slot, shop.Machines)}, &filler{shop, make([][]slot, shop.Machines)}
		ends := make([]int64, in.Jobs())
		for place, job := range order {
			ends[job] = whole.add(job, place)
		}
		again.keep(whole, kept)
		for place := kept; place < len(order); place++ {
			if end := again.add(order[place], place); end != ends[order[place]] {
				t.Fatalf("round %d: from the place %d on, a job ends at %d and not %d", round, kept, end, ends[order[place]])
			}
		}
		queues := whole.queues(order)
		real := shoptest.TickByTick(in, queues)
		if _, err := in.ScheduleQueues(queues); err != nil || !slices.EqualFunc(real, ends, func(a, b int64) bool { return a <= b }) {
			t.Fatalf("round %d: the jobs end at %v, and not by %v: %v", round, real, ends, err)
		} else if slices.Equal(real, ends) {
			exact++
		}
		if !slices.EqualFunc(queues, shop.InTurn(order), slices.Equal) {
			overtaken++
		}
	}
	if overtaken < rounds/3 || exact < rounds/2 {
		t.Errorf("only %d plans use a gap, and %d are exact", overtaken, exact)
	}
}
