package heuristic

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/seqmine/seqmine/solver"

	"github.com/seqmine/seqmine/solver/internal/best"
	"github.com/seqmine/seqmine/solver/internal/shoptest"
)

// leastCosts goes through every order that keeps so many first jobs.
func leastCosts(in *solver.Instance, objectives []solver.Objective, order []int, kept int) []int64 {
	if kept == len(order) {
		return []int64{in.Cost(objectives[0], order), in.Cost(objectives[1], order)}
	}
	least := []int64{math.MaxInt64}
	for k := kept; k < len(order); k++ {
		order[kept], order[k] = order[k], order[kept]
		if costs := leastCosts(in, objectives, order, kept+1); slices.Compare(costs, least) < 0 {
			least = costs
		}
		order[kept], order[k] = order[k], order[kept]
	}
	return least
}

func drawObjectives(r *rand.Rand) []solver.Objective {
	all, order := solver.Objectives(), r.Perm(len(solver.Objectives()))
	return []solver.Objective{all[order[0]], all[order[1]]}
}

func TestTheProverAloneEqualsBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for trial := range 2 * shoptest.Combinations {
		in, objectives := shoptest.Draw(r, trial, 6, 3).Instance, drawObjectives(r)
		p := &orderProver{
			ctx: t.Context(), best: best.NewIncumbent(in, objectives), budget: 1e6, order: in.FileOrder(), ends: make([]int64, 6),
			free: slices.Collect(slices.Chunk(make([]int64, 7*3), 3)),
		}
		p.extend(0, solver.NoJob)
		if want := leastCosts(in, objectives, in.FileOrder(), 0); !slices.Equal(p.best.Costs(), want) {
			t.Fatalf("%s, %v: %v, want %v", in.Name, objectives, p.best.Costs(), want)
		}
	}
}

func TestRefiningClaimsAnOptimumOnlyIfItsNodesSuffice(t *testing.T) {
	in := shoptest.Draw(rand.New(rand.NewPCG(2, 2)), 0, 7, 4).Instance
	objectives := []solver.Objective{solver.Flowtime, solver.Makespan}
	s := Options{Objective: objectives[0], Then: objectives[1:]}
	if refine(t.Context(), in, s, in.FileOrder(), 0, 3).Optimal {
		t.Error("three nodes proved an optimum")
	}
	best := refine(t.Context(), in, s, in.FileOrder(), 0, 1e6)
	costs := []int64{in.Flowtime(best.Order), in.Makespan(best.Order)}
	if want := leastCosts(in, objectives, in.FileOrder(), 0); !best.Optimal || !slices.Equal(costs, want) {
		t.Errorf("got %v, want a proof of %v", costs, want)
	}
}
