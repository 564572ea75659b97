package heuristic

import (
	"testing"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
)

// On small instances the starting order is usually optimal already, which would hide a bound that prunes too much.
func TestPrefixTreeFindsTheOptimumFromAPoorStart(t *testing.T) {
	instances, _ := data.Generate("tree", 1, 8, 4, 30)
	for k, in := range instances {
		for _, objective := range []solver.Objective{solver.Makespan, solver.Flowtime} {
			tree := newPrefixTree(in, objective, prefixSteps)
			if k%2 == 0 {
				tree.tails = nil // as on larger instances
			}
			tree.best.offer(in.FileOrder(), in.Cost(objective, in.FileOrder()))
			want, err := exact(t.Context(), in, Options{Objective: objective})
			if !tree.explore(t.Context(), 0, 0) || err != nil || tree.best.cost != in.Cost(objective, want.Order) {
				t.Errorf("%s, %s: got %d, want %d (%v)", in.Name, objective, tree.best.cost,
					in.Cost(objective, want.Order), err)
			}
		}
	}
}
