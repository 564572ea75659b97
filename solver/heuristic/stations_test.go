package heuristic_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/heuristic"
	"github.com/seqmine/seqmine/solver/internal/shoptest"
)

func costOfEnds(in *solver.Instance, o solver.Objective, ends []int64) int64 {
	tally := in.NewTally(o)
	for job, end := range ends {
		tally = tally.Add(job, end)
	}
	return tally.Cost
}

func TestWithStationsExactAndBestEqualBruteForceOverAllQueues(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	beatsEveryOrder := 0
	for round := range 150 {
		size := [][2]int{{3, 3}, {4, 2}, {2, 4}, {5, 1}, {3, 2}}[round%5]
		in := shoptest.DrawStations(r, size[0], size[1])
		optima := slices.Repeat([]int64{math.MaxInt64}, len(solver.Objectives()))
		for queues := range shoptest.AllQueues(in) {
			ends := shoptest.TickByTick(in, queues)
			for o := range optima {
				optima[o] = min(optima[o], costOfEnds(in, solver.Objective(o), ends))
			}
		}
		for _, o := range solver.Objectives() {
			for _, method := range []heuristic.Method{heuristic.MustName("exact"), heuristic.Best()} {
				options := heuristic.Options{Objective: o}
				if method.Name() == "best" {
					options.Time = time.Minute // it stops at its proof
				}
				result, err := method.Solve(t.Context(), in, options)
				if err != nil || result.Cost != optima[o] || !result.Optimal || in.Floor(o) > optima[o] {
					t.Fatalf("round %d, %s: %s gives %+v, %v; the optimum is %d and the floor %d", round, o, method.Name(), result, err, optima[o], in.Floor(o))
				}
			}
			if result, _ := heuristic.MustName("ig").Solve(t.Context(), in, heuristic.Options{Objective: o, Iterations: 10}); result.Cost > optima[o] {
				beatsEveryOrder++
				if result.Optimal {
					t.Fatalf("round %d, %s: an order's cost of %d is called optimal", round, o, result.Cost)
				}
			}
		}
	}
	if beatsEveryOrder < 50 {
		t.Errorf("queues were better than an order only %d times", beatsEveryOrder)
	}
}

func TestWithStationsEveryTimetableIsFeasibleAndGivesItsCost(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for round := range 42 {
		in, o := shoptest.DrawStations(r, 1+r.IntN(25), 1+r.IntN(5)), solver.Objective(round%7)
		if round%3 == 0 {
			in, _ = data.Hybrid.Generate("", uint64(round), 1+r.IntN(25), 1+r.IntN(5))
			o = solver.Makespan
		}
		costs := map[string]int64{}
		for _, name := range heuristic.Names() {
			method, _ := heuristic.Named(name)
			result, err := method.Solve(t.Context(), in, heuristic.Options{Objective: o, Iterations: 2, Time: 30 * time.Millisecond})
			if errors.Is(err, heuristic.ErrNotApplicable) {
				continue
			} else if err != nil {
				t.Fatal(name, err)
			}
			schedule := result.Schedule()
			want := costOfEnds(in, o, shoptest.TickByTick(in, schedule.Queues()))
			if err := schedule.Check(); err != nil || result.Cost != want || result.LowerBound > want {
				t.Fatalf("round %d, %s, %s: %v; it claims %d, and takes %d", round, o, name, err, result.Cost, want)
			}
			costs[name] = result.Cost
		}
		for _, rule := range []string{"neh", "cds", "palmer", "spt", "file-order", "best"} {
			if cost, isSolved := costs[rule]; !isSolved || cost < costs["best"] && rule != "neh" {
				t.Errorf("round %d, %s: best is behind %s, or that has no plan: %v", round, o, rule, costs)
			}
		}
	}
}

func TestExactRefusesALargeShopWithStationsAndOtherFlowsAreRefusedByName(t *testing.T) {
	in, _ := data.PlannerStations.Generate("week", 1, 40, 5)
	if _, err := heuristic.MustName("exact").Solve(t.Context(), in, heuristic.Options{Objective: solver.Flowtime}); !errors.Is(err, heuristic.ErrNotApplicable) {
		t.Error(err)
	}
	for _, flow := range []solver.Flow{solver.Blocking, solver.NoWait} {
		if _, err := heuristic.NEH().Solve(t.Context(), in.WithFlow(flow), heuristic.Options{}); err == nil || !strings.Contains(err.Error(), flow.String()) {
			t.Error(flow, err)
		}
	}
}
