package local

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/shoptest"
	"github.com/seqmine/seqmine/solver/internal/simd"
)

func TestIteratedGreedyVisitsOnlyLocalOptimaAndFewWorseOnes(t *testing.T) {
	instances, _ := data.Generate("ig", 1, 40, 10, 1)
	in := instances[0]
	g := NewProblem(in, solver.Makespan, nil).NewGreedy(rand.New(rand.NewPCG(1, 1)))
	g.Restart(t.Context(), in.FileOrder())
	worsened, improvable := 0, 0
	for range 300 {
		before := g.cost
		g.Iterate(t.Context())
		// Accepting so much has a chance of 1 in 20,000.
		if float64(g.cost-before) > 10*g.temperature || g.cost != in.Makespan(g.current) {
			t.Fatalf("went from %d to %d", before, g.cost)
		}
		if g.cost > before {
			worsened++
		}
		moved := slices.Clone(g.current)
		NewMover(in, solver.Makespan).Reinsert(t.Context(), moved, -1, g.cost)
		if in.Makespan(moved) < g.cost {
			improvable++
		}
	}
	// A round's sideways moves can open a gain that it has already passed.
	if worsened == 0 || improvable > 15 {
		t.Errorf("of 300 orders, %d were worse than the last, and %d no local optimum", worsened, improvable)
	}
}

func TestTheLanesDescendAsThePlainTablesDo(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	routines, onLanes := cmp.Or(simd.AVX2(), simd.NEON()), 0
	for trial := range shoptest.Combinations {
		in := shoptest.Draw(r, trial, 1+r.IntN(40), 1+r.IntN(6)).Instance
		for _, o := range []solver.Objective{solver.Makespan, solver.MaxLateness} {
			plain := NewProblem(in, o, nil).NewGreedy(rand.New(rand.NewPCG(4, 4)))
			fast := NewProblem(in, o, routines).NewGreedy(rand.New(rand.NewPCG(4, 4)))
			if fast.pricer != nil {
				onLanes++
			}
			for _, g := range []*Greedy{plain, fast} {
				g.Restart(t.Context(), in.FileOrder())
				for range 3 {
					g.Iterate(t.Context())
				}
			}
			if fast.cost != plain.cost || !slices.Equal(fast.current, plain.current) {
				t.Fatalf("%s, %s: %v at %d, want %v at %d", in.Name, o, fast.current, fast.cost, plain.current, plain.cost)
			}
		}
	}
	if routines != nil && onLanes < shoptest.Combinations {
		t.Errorf("only %d searches had lanes", onLanes)
	}
}

// BenchmarkIteratedGreedyOnLanes reports how many times as many iterations a second the lanes make as the plain tables.
func BenchmarkIteratedGreedyOnLanes(b *testing.B) {
	blocking, _ := data.Uniform.Generate("", 1, 100, 20)
	blocking, _ = blocking.With(solver.Details{Flow: solver.Blocking})
	setups, _ := data.PairSetups.Generate("", 1, 100, 20)
	for name, in := range map[string]*solver.Instance{"blocking": blocking, "setups": setups} {
		b.Run(name, func(b *testing.B) {
			var took [2]time.Duration
			for b.Loop() {
				for k, routines := range []*simd.Set{nil, cmp.Or(simd.AVX2(), simd.NEON())} {
					g := NewProblem(in, solver.Makespan, routines).NewGreedy(rand.New(rand.NewPCG(1, 1)))
					g.Start(b.Context())
					start := time.Now()
					for range 300 {
						g.Iterate(b.Context())
					}
					took[k] += time.Since(start)
				}
			}
			b.ReportMetric(took[0].Seconds()/took[1].Seconds(), "times-plain")
		})
	}
}
