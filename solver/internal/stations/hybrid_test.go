package stations

import (
	"cmp"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/shoptest"
	"github.com/seqmine/seqmine/solver/internal/simd"
)

func checkPlan(t *testing.T, in *solver.Instance, plan Plan) {
	t.Helper()
	if schedule, err := in.ScheduleQueues(plan.Queues); err != nil || schedule.Cost(solver.Makespan) != plan.Makespan {
		t.Fatalf("%s: the plan does not take %d, or %v", in.Package(), plan.Makespan, err)
	}
}

func TestTheBeamGivesTheSameSoundPlansOnEveryKernel(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for round := range 40 {
		times, counts := make([][]int64, 1+r.IntN(80)), make([]int, 1+r.IntN(6))
		for station := range counts {
			counts[station] = 1 + r.IntN(mostMachines)
			for job := range times {
				times[job] = append(times[job], r.Int64N([]int64{1, 3, 100, 1e9}[round%4])*int64(1+job%7/6*round))
			}
		}
		in, _ := solver.NewInstance("", times)
		in, _ = in.With(solver.Details{Stations: solver.Stations{Overtake: true, Counts: counts}})
		beam := Beam{HybridShop: NewHybridShop(in, solver.Makespan), Guide: &Tuned, Width: 1 + r.IntN(40), Mirrored: round%3 == 0}
		plain := beam.Run(t.Context(), 3)
		checkPlan(t, in, plain[0])
		if beam.Routines = cmp.Or(simd.Named("avx512"), simd.Named("avx2"), simd.Named("neon")); !reflect.DeepEqual(plain, beam.Run(t.Context(), 3)) {
			t.Fatalf("round %d: the vector routines differ", round)
		}
	}
}

func TestTheGuideAndTheSweepsShortenAPlanAndEachMoveIsPricedExactly(t *testing.T) {
	var untuned, tuned, swept int64
	for seed := range uint64(4) {
		in, _ := data.Hybrid.Generate("", 56+seed, 40, 12)
		shop := NewHybridShop(in, solver.Makespan)
		untuned += Beam{HybridShop: shop, Guide: &Guide{}, Width: 16}.Run(t.Context(), 1)[0].Makespan
		plan := Beam{HybridShop: shop, Guide: &Tuned, Width: 16}.Run(t.Context(), 1)[0]
		w := shop.newSweeper(plan, rand.New(rand.NewPCG(seed, 1)))
		w.soften(5)
		for range 1000 {
			before := w.total
			if w.sweep(0); w.total > before*(1+1e-9) {
				t.Fatalf("with no noise, the sum has risen from %g to %g", before, w.total)
			}
			w.sweep(0.03)
		}
		checkPlan(t, in, w.plan())
		tuned, swept = tuned+plan.Makespan, swept+w.makespan
	}
	if 100*tuned > 99*untuned || 1000*swept > 995*tuned {
		t.Errorf("untuned %d, tuned %d, swept %d", untuned, tuned, swept)
	}
}

func TestOtherShopsAreNotTakenForHybridOnes(t *testing.T) {
	plain, _ := data.Uniform.Generate("", 1, 2, 1)
	for _, s := range []solver.Stations{
		{Counts: []int{2}, Times: [][]int64{{1, 2}, {3, 3}}}, {Waits: [][]int64{{1}, {0}}}, {Down: [][][2]int64{{{1, 2}}}}, {Counts: []int{9}},
	} {
		if in, _ := plain.With(solver.Details{Stations: s}); NewHybridShop(in, solver.Makespan) != nil {
			t.Errorf("%+v", s)
		}
	}
	if NewHybridShop(shoptest.DrawStations(rand.New(rand.NewPCG(1, 1)), 4, 2), solver.Makespan) != nil {
		t.Error("a shop with dates and setups is taken")
	}
}
