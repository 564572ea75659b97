package heuristic_test

import (
	"errors"
	"math/rand/v2"
	"os"
	"slices"
	"testing"
	"time"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/batch"
	"github.com/seqmine/seqmine/solver/heuristic"
	"github.com/seqmine/seqmine/solver/internal/shoptest"
)

func TestEveryMethodIsTruthfulOnEveryCombination(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 6))
	rounds := 3
	if testing.Short() {
		rounds = 1
	}
	for trial := range rounds * shoptest.Combinations {
		shop := shoptest.Draw(r, trial, 1+r.IntN(6), 1+r.IntN(4))
		for objective, optimum := range shop.Optima() {
			for _, name := range heuristic.Names() {
				options := heuristic.Options{Objective: objective, Iterations: 2, Width: 3}
				if name == "best" {
					options.Time = time.Hour
				}
				got, err := try(t.Context(), name, shop.Instance, options)
				if (name == "johnson" || name == "beam-plain") && errors.Is(err, heuristic.ErrNotApplicable) {
					continue
				}
				if err = errors.Join(err, shop.CheckOrder(got.Order)); err != nil {
					t.Fatalf("%s, %s, %s: %v", name, objective, shop.Name, err)
				}
				mustProve := name == "exact" || name == "best"
				if got.Cost != shop.Simulate(got.Order)[objective.String()] || got.LowerBound > optimum ||
					got.Optimal && got.Cost != optimum || mustProve && !got.Optimal {
					t.Fatalf("%s, %s, %s: %+v, but the optimum is %d", name, objective, shop.Name, got, optimum)
				}
			}
		}
	}
}

func TestInsertionMethodsEqualTheirPlainFormsOnRealShops(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 7))
	for combination := range shoptest.Combinations {
		in := shoptest.Draw(r, combination, 1+r.IntN(11), 1+r.IntN(4)).Instance
		for _, objective := range solver.Objectives() {
			for _, name := range []string{"neh", "framinan-leisten", "pararach"} {
				got := solve(t, name, in, heuristic.Options{Objective: objective}).Order
				if want := (plain{in, objective}).solve(name); !slices.Equal(got, want) {
					t.Fatalf("%s, %s, %s: got %v, want %v", name, objective, in.Name, got, want)
				}
			}
		}
	}
}

func TestEveryKernelGivesTheSameOrderOnRealShops(t *testing.T) {
	r := rand.New(rand.NewPCG(8, 8))
	for combination := range shoptest.Combinations {
		in := shoptest.Draw(r, combination, 1+r.IntN(40), 1+r.IntN(6)).Instance
		for _, name := range []string{"ig", "beam"} {
			options := heuristic.Options{Objective: solver.Objectives()[combination%7], Iterations: 1, Width: 5}
			options.Engine = heuristic.Engine{Kernel: batch.Go, Workers: 1}
			want := solve(t, name, in, options).Order
			for _, kernel := range batch.Kernels() {
				options.Engine = heuristic.Engine{Kernel: kernel, Workers: 3}
				if got := solve(t, name, in, options).Order; !slices.Equal(got, want) {
					t.Fatalf("%s, %s on %s: got %v, want %v", in.Name, name, kernel, got, want)
				}
			}
		}
	}
}

func TestExactFinishesTenJobsOfEveryObjectiveAndFlow(t *testing.T) {
	for k, objective := range solver.Objectives() {
		for flow := range solver.Flow(3) {
			in := shop(data.Planner, k, 10, 4).WithFlow(flow)
			options := heuristic.Options{Objective: objective, Iterations: 50}
			if exact := solve(t, "exact", in, options); !exact.Optimal || exact.Cost > solve(t, "ig", in, options).Cost {
				t.Errorf("%s, %s: %+v", objective, flow, exact)
			}
		}
	}
}

func TestTheNoWaitMakespanIsProvedFarBeyondTwentyJobs(t *testing.T) {
	for _, kind := range []data.ShopKind{data.Uniform, data.PairSetups} {
		in := shop(kind, 1, 60, 5).WithFlow(solver.NoWait)
		exact := solve(t, "exact", in, heuristic.Options{})
		for workers := 1; workers <= 2; workers++ {
			options := heuristic.Options{Time: 10 * time.Minute}
			options.Workers = workers
			if best := solve(t, "best", in, options); !exact.Optimal || !best.Optimal || best.Cost != exact.Cost {
				t.Errorf("%s, %d workers: exact has %+v, and best %+v", kind, workers, exact, best)
			}
		}
	}
	// Taillard's first instance, whose optimum is published.
	if got := solve(t, "exact", data.Taillard(data.BestBounds)[0].WithFlow(solver.NoWait), heuristic.Options{}); got.Cost != 1486 {
		t.Errorf("%+v", got)
	}
}

func TestTheSearchesBeatNEHOnPlannersShops(t *testing.T) {
	for _, objective := range solver.Objectives() {
		for flow := range solver.Flow(3) {
			sums := map[string]int64{}
			for seed := range 4 {
				in := shop(data.Planner, seed, 36, 5).WithFlow(flow)
				for _, name := range []string{"neh", "ig", "beam"} {
					options := heuristic.Options{Objective: objective, Iterations: 10, Width: 64}
					sums[name] += solve(t, name, in, options).Cost
				}
			}
			// The beam steers these two only by a tardiness.
			isSteered := objective != solver.LateJobs && objective != solver.MaxLateness
			if sums["ig"] >= sums["neh"] || isSteered && sums["beam"] >= sums["neh"] {
				t.Errorf("%s, %s: %v", objective, flow, sums)
			}
		}
	}
}

func TestBestIsNeverBehindAOnePassRule(t *testing.T) {
	rules := []string{"file-order", "palmer", "gupta", "ra", "ch", "extended-johnson", "pascal"}
	for _, in := range []*solver.Instance{shop(data.Uniform, 1, 20_000, 5), shop(data.Skewed, 2, 3000, 100)} {
		shortest := in.FileOrder()
		slices.SortStableFunc(shortest, func(a, b int) int { return int(in.TotalTime(a) - in.TotalTime(b)) })
		for _, objective := range objectives {
			least := in.Cost(objective, shortest)
			for _, name := range rules {
				least = min(least, solve(t, name, in, heuristic.Options{Objective: objective}).Cost)
			}
			if got := solve(t, "best", in, heuristic.Options{Objective: objective, Time: 1}).Cost; got > least {
				t.Errorf("%s, %s: %d, but a rule has %d", in.Package(), objective, got, least)
			}
		}
	}
}

func TestAQuickProofGivesTheSameOrderWhateverTheTimeAndWorkers(t *testing.T) {
	if os.Getenv("SEQMINE_SLOW") != "" {
		t.Skip("under emulation, or without the vector routines, no proof is quick")
	}
	for in, objective := range map[*solver.Instance]solver.Objective{
		data.Taillard(data.BestBounds)[0]:                    solver.Makespan,
		data.Taillard(data.BestBounds)[31]:                   solver.Makespan,
		shop(data.Planner, 1, 8, 4):                          solver.LateJobs,
		shop(data.Uniform, 1, 50, 5).WithFlow(solver.NoWait): solver.Makespan,
	} {
		var first []int
		for run := range 6 {
			options := heuristic.Options{Objective: objective, Time: time.Duration(5+run) * time.Second}
			options.Workers = 1 + run%2
			got := solve(t, []string{"best", "exact"}[run/3], in, options)
			if first == nil {
				first = got.Order
			}
			if !got.Optimal || !slices.Equal(got.Order, first) {
				t.Errorf("%s, run %d: %+v, but first %v", in.Name, run, got, first)
			}
		}
	}
}
