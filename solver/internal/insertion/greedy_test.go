package insertion

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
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
