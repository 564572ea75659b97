package beam

import (
	"context"
	"testing"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
)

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
			shop := NewShop(Generated(t, c.kind, seed, 60, 10).WithFlow(c.flow))
			if got := forwardGuideName(shop.profile, c.objective); got != c.guide {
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
		in := Generated(t, data.Planner, 3, 2*mostChildren+300, 4)
		shop := NewShop(in)
		got := search(t, shop, Pass{Guide: shop.Tuned(objective), Width: 3})
		dispatched := in.Cost(objective, shop.forward(objective).Order)
		if err := in.CheckOrder(got.Order); err != nil || got.Cost >= dispatched {
			t.Errorf("%s: %d, but the dispatch has %d (%v)", objective, got.Cost, dispatched, err)
		}
	}
}

func TestATwoSidedGuideIsRefusedOnARealShopAndAnInterruptLeavesAnOrder(t *testing.T) {
	in := Generated(t, data.Uniform, 1, 30, 5)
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
