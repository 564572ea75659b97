package beam

import (
	"context"
	"fmt"
	"hash/crc32"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/shoptest"
	"github.com/seqmine/seqmine/solver/internal/simd"
)

// shaken has every term at work, and needs no change with the built-in guides.
func shaken(r *rand.Rand, objective solver.Objective) Guide {
	guide := neutralForward(objective)
	coefficients := guide.Coefficients()
	for k := range coefficients {
		coefficients[k] += float64(r.IntN(201)-100) / 512
	}
	return guide.WithCoefficients(coefficients)
}

// trail returns a pass's order, with the children that stayed at every depth and the last ones' scores.
func trail(t *testing.T, shop *Shop, options Pass, routines *simd.Set) string {
	p := newForwardPass(shop.forward(options.Guide.objective), options, routines)
	outcome, err := p.run(t.Context())
	if err != nil || shop.in.CheckOrder(outcome.Order) != nil {
		t.Fatalf("%s: %v, %v", shop.in.Name, outcome, err)
	}
	return fmt.Sprint(outcome.Order, p.history, p.chosen)
}

func TestEveryKernelAndWorkerCountGivesTheSameForwardScores(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for combination := range shoptest.Combinations {
		shop := NewShop(shoptest.Draw(r, combination, 1+r.IntN(70), 1+r.IntN(8)).Instance)
		options := Pass{Guide: shaken(r, solver.Objectives()[combination%7]), Width: 1 + r.IntN(20), Workers: 1}
		if combination%11 == 0 && !testing.Short() {
			options.Width = 600 // wide enough for a guessed threshold, and for several workers
		}
		want := trail(t, shop, options, nil)
		options.Workers = 3
		for _, routines := range []*simd.Set{simd.AVX2(), simd.AVX512(), simd.NEON()} {
			if got := trail(t, shop, options, routines); got != want {
				t.Fatalf("%s: got %.300s, want %.300s", shop.in.Name, got, want)
			}
		}
	}
}

func TestTheForwardOrderIsTheSameOnEveryProcessor(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	hash := crc32.NewIEEE()
	for trial := range 3 * shoptest.Combinations {
		shop := NewShop(shoptest.Draw(r, trial, 1+r.IntN(40), 1+r.IntN(8)).Instance)
		objective := solver.Objectives()[trial%7]
		f := shop.forward(objective)
		fmt.Fprint(hash, trail(t, shop, Pass{Guide: shaken(r, objective), Width: 3}, nil), f.traits, f.Dispatch)
	}
	if got, want := hash.Sum32(), uint32(3038454763); got != want {
		t.Errorf("got %d, want %d", got, want)
	}
}

func TestWidthAndTuningEachPayInTheForwardSearch(t *testing.T) {
	for _, c := range []struct {
		guide     string
		kind      data.ShopKind
		flow      solver.Flow
		objective solver.Objective
	}{
		{"setups", data.PairSetups, solver.Buffered, solver.Makespan},
		{"blocking", data.Uniform, solver.Blocking, solver.Makespan},
		{"tardiness", data.Dated, solver.Buffered, solver.Tardiness},
		{"planner-makespan", data.Planner, solver.Blocking, solver.Makespan},
		{"planner-flowtime", data.Planner, solver.NoWait, solver.WeightedFlowtime},
		{"planner-tardiness", data.Planner, solver.Buffered, solver.WeightedTardiness},
	} {
		var neutral, tuned, wide int64
		for seed := range uint64(10) {
			shop := NewShop(generated(t, c.kind, seed, 60, 10).WithFlow(c.flow))
			if got := shop.forwardGuideName(c.objective); got != c.guide {
				t.Errorf("%s, seed %d: the guide is %s", c.guide, seed, got)
			}
			neutral += search(t, shop, Pass{Guide: shop.Neutral(c.objective), Width: 4}).Cost
			tuned += search(t, shop, Pass{Guide: shop.Tuned(c.objective), Width: 4}).Cost
			wide += search(t, shop, Pass{Guide: shop.Tuned(c.objective), Width: 64}).Cost
		}
		if solver.RPD(neutral, tuned) < 1 || solver.RPD(tuned, wide) < 0.5 {
			t.Errorf("%s: %d untuned, %d tuned, and %d wide", c.guide, neutral, tuned, wide)
		}
	}
}

func TestAWindowSlidesOverMoreJobsThanANodeTries(t *testing.T) {
	for _, objective := range []solver.Objective{solver.Makespan, solver.WeightedTardiness} {
		in := generated(t, data.Planner, 3, 2*mostChildren+300, 4)
		shop := NewShop(in)
		got := search(t, shop, Pass{Guide: shop.Tuned(objective), Width: 3})
		dispatched := in.Cost(objective, shop.forward(objective).Order)
		if err := in.CheckOrder(got.Order); err != nil || got.Cost >= dispatched {
			t.Errorf("%s: %d, but the dispatch has %d (%v)", objective, got.Cost, dispatched, err)
		}
	}
}

func TestOnlyTheBestOfLookAlikeChildrenStays(t *testing.T) {
	shop := NewShop(generated(t, data.PairSetups, 1, 4, 3))
	p := newForwardPass(shop.forward(solver.Makespan), Pass{Guide: shop.Tuned(solver.Makespan), Width: 8}, nil)
	p.nodes.nodes = []prefix{{set: 5}, {set: 5}, {set: 6}}
	child := func(score float32, parent, column int) key { return newKey(score, p.newStep(parent, column, front)) }
	got := p.distinct([]key{child(3, 0, 1), child(1, 0, 2), child(2, 1, 1), child(4, 1, 2), child(9, 2, 1)})
	if want := []key{child(1, 0, 2), child(2, 1, 1), child(9, 2, 1)}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestATwoSidedGuideIsRefusedOnARealShopAndAnInterruptLeavesAnOrder(t *testing.T) {
	in := generated(t, data.Uniform, 1, 30, 5)
	textbook, blocking := NewShop(in), NewShop(in.WithFlow(solver.Blocking))
	for _, guide := range []Guide{Published(solver.Makespan), textbook.Tuned(solver.Makespan)} {
		if _, err := blocking.Search(t.Context(), Pass{Guide: guide, Width: 2}); err == nil {
			t.Error("a two-sided search ran under blocking")
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	got, err := blocking.Search(ctx, Pass{Guide: blocking.Tuned(solver.Makespan), Width: 2})
	if err == nil || in.CheckOrder(got.Order) != nil || got.Complete {
		t.Errorf("%+v, %v", got, err)
	}
}
