package heuristic_test

import (
	"errors"
	"testing"
	"time"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/heuristic"
)

// CI runs this under the race detector too.
func TestWorkersGiveSoundPlansInEveryKindOfShopAndForSeveralObjectives(t *testing.T) {
	for seed, kind := range []data.ShopKind{data.PlannerStations, data.Hybrid, data.Varied, data.Uniform} {
		for _, jobs := range []int{6, 30} {
			in, err := kind.Generate(string(kind), uint64(seed), jobs, 4)
			if err != nil {
				t.Fatal(err)
			}
			for _, objectives := range [][]solver.Objective{
				{solver.Makespan}, {solver.Flowtime, solver.Makespan}, {solver.Tardiness, solver.Makespan, solver.Flowtime},
			} {
				if in.CheckObjective(objectives[0]) != nil {
					continue
				}
				for _, method := range []heuristic.Method{heuristic.Best(), heuristic.MustName("exact"), heuristic.MustName("beam")} {
					result, err := method.Solve(t.Context(), in, heuristic.Options{
						Objective: objectives[0], Then: objectives[1:],
						Time: 40 * time.Millisecond, Engine: heuristic.Engine{Workers: 4},
					})
					if errors.Is(err, heuristic.ErrNotApplicable) {
						continue
					}
					if err != nil || result.Cost != result.Schedule().Cost(objectives[0]) || result.Cost < result.LowerBound {
						t.Errorf("%s on %s, for %v: %+v, %v", method.Name(), kind, objectives, result, err)
					}
				}
			}
		}
	}
}

func TestNoPlanLeavesUnchecked(t *testing.T) {
	in, _ := data.Hybrid.Generate("hybrid", 1, 3, 2)
	twice := in.Schedule(in.FileOrder()).Queues()
	twice[0] = append(twice[0], 0, 0)
	for _, result := range []heuristic.Result{{Order: []int{0, 0, 1}}, {Order: in.FileOrder(), Queues: twice}} {
		result.Shop = in
		if _, err := result.CheckedCost(solver.Makespan); err == nil {
			t.Errorf("%v and %v passed", result.Order, result.Queues)
		}
	}
}

func TestExactEndsOnATourWithForbiddenChangeovers(t *testing.T) {
	const never = 999_999_999
	in, _ := solver.NewInstance("forbidden", [][]int64{{2}, {8}, {5}, {2}, {8}})
	in, _ = in.With(solver.Details{Flow: solver.NoWait, Setups: solver.Setups{Between: [][][]int64{{
		{0, never, 7, never, never}, {never, 0, never, 3, 2}, {9, never, 0, never, never}, {never, 4, never, 0, 3}, {never, 3, never, 9, 0},
	}}}})
	// One changeover between the two groups of jobs cannot be avoided.
	if result, err := heuristic.MustName("exact").Solve(t.Context(), in, heuristic.Options{}); err != nil || result.Cost != never+25+7+6 || !result.Optimal {
		t.Errorf("%+v, %v", result, err)
	}
}
