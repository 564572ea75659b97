package local

import (
	"cmp"
	"context"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"

	"github.com/seqmine/seqmine/solver/internal/simd"
)

func newSearch(t *testing.T, kind data.ShopKind, jobs int, flow solver.Flow, o solver.Objective) *Annealing {
	routines := cmp.Or(simd.AVX2(), simd.NEON())
	if routines == nil {
		t.Skip("no vector kernel runs here")
	}
	in, _ := kind.Generate("", 1, jobs, 5)
	return NewAnnealing(NewProblem(in.WithFlow(flow), o, routines), rand.New(rand.NewPCG(1, 1)))
}

func checkOrder(t *testing.T, s *Annealing) {
	t.Helper()
	if order, cost := s.Current(); s.In.CheckOrder(order) != nil || cost != s.In.Makespan(order) {
		t.Fatalf("%v is said to take %d", order, cost)
	}
}

func TestOnlyTheMakespanOfABlockingShopIsAnnealed(t *testing.T) {
	for _, c := range []struct {
		kind      data.ShopKind
		jobs      int
		flow      solver.Flow
		objective solver.Objective
		want      bool
	}{
		{data.Uniform, 31, solver.Blocking, solver.Makespan, true},
		{data.PairSetups, 40, solver.Blocking, solver.Makespan, true},
		{data.Uniform, 30, solver.Blocking, solver.Makespan, false},
		{data.Uniform, 1001, solver.Blocking, solver.Makespan, false},
		{data.Uniform, 40, solver.Blocking, solver.Flowtime, false},
		{data.PairSetups, 40, solver.Buffered, solver.Makespan, false},
		{data.Planner, 40, solver.Blocking, solver.Makespan, false},
	} {
		if got := newSearch(t, c.kind, c.jobs, c.flow, c.objective) != nil; got != c.want {
			t.Errorf("%+v: got %t", c, got)
		}
	}
}

func TestEachKindOfStepAloneDescendsWithTrueCosts(t *testing.T) {
	for _, kind := range []data.ShopKind{data.Uniform, data.PairSetups} {
		s := newSearch(t, kind, 60, solver.Blocking, solver.Makespan)
		for k, step := range []func(){s.shiftBlocks, s.exchangeJobs, s.exchangeRuns} {
			s.Restart(t.Context(), s.In.FileOrder())
			first := s.cost
			for range 60 {
				before := s.cost
				s.priced = append(s.priced[:0], s.order...)
				step()
				if checkOrder(t, s); s.cost > before {
					t.Fatalf("%s, step %d: went from %d to %d with no heat", kind, k, before, s.cost)
				}
			}
			if s.cost > first*90/100 {
				t.Errorf("%s, step %d: only got from %d to %d", kind, k, first, s.cost)
			}
		}
	}
}

func TestCoolingBeatsADescentOfAsManySteps(t *testing.T) {
	const walks = 1500
	var costs [2]int64
	for k := range costs {
		s := newSearch(t, data.Uniform, 50, solver.Blocking, solver.Makespan)
		s.Start(t.Context())
		for walk := range walks {
			s.walk(max(float64(walk)/walks, float64(k)))
		}
		checkOrder(t, s)
		costs[k] = s.cost
	}
	if costs[0] > costs[1]*995/1000 {
		t.Errorf("cooling reached %d, and a descent %d", costs[0], costs[1])
	}
}

func TestASearchWarmsUpForEachNewDeadline(t *testing.T) {
	s := newSearch(t, data.Uniform, 50, solver.Blocking, solver.Makespan)
	s.Start(t.Context())
	temperatureFor := func(left time.Duration) float64 {
		ctx, cancel := context.WithTimeout(t.Context(), left)
		defer cancel()
		s.Iterate(ctx)
		return s.temperature
	}
	over, warm := temperatureFor(-time.Hour), temperatureFor(time.Hour)
	s.Cool(4)
	if cooled := temperatureFor(2 * time.Hour); over != 0 || warm < 0.99*hot*s.meanTime || cooled > 0.9*warm || cooled < s.coldest {
		t.Errorf("%v when the time is over, %v at the start, and %v at a cooled one", over, warm, cooled)
	}
}
