package tree

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/scope"
	"github.com/seqmine/seqmine/solver/internal/shoptest"
)

type leastCost struct{ cost int64 }

func (l *leastCost) Cost() int64               { return l.cost }
func (l *leastCost) Offer(_ []int, cost int64) { l.cost = cost }

// The incumbent starts just above the optimum, so a bound that is a tick too high loses it.
func TestNoPrefixBoundCutsOffTheOptimum(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for trial := range 8 * shoptest.Combinations {
		combination := trial
		if trial%7 == 0 {
			combination = 0 // the textbook shop, which has bounds of its own
		}
		shop := shoptest.Draw(r, combination, 1+r.IntN(6), 1+r.IntN(4))
		for o, optimum := range shop.Optima() {
			best := &leastCost{optimum + 1}
			tree := newPrefixTree(shop.Instance, o, best, math.MaxInt64)
			if scope.Textbook.Covers(shop.Instance, o) && trial%2 == 0 {
				tree.hopeless = tree.byMachines // as on larger instances
			}
			if !tree.explore(t.Context(), 0, shop.NewTally(o)) || best.cost != optimum {
				t.Fatalf("%s, %s: got %d, want %d", shop.Name, o, best.cost, optimum)
			}
		}
	}
}

func TestAPrefixSearchKeepsToItsBudget(t *testing.T) {
	in := shoptest.Draw(rand.New(rand.NewPCG(1, 1)), 4, MaxPrefixJobs, 5).Instance
	if SearchPrefixes(t.Context(), in, solver.Flowtime, &leastCost{math.MaxInt64}, 10_000) {
		t.Error("twenty jobs were finished in so few steps")
	}
}

func TestThePrefixesProveNothingOutsideTheirScope(t *testing.T) {
	defer func(own solver.Scope) { PrefixScope = own }(PrefixScope)
	in, _ := solver.NewInstance("", [][]int64{{1, 2}, {2, 1}})
	PrefixScope.Allows &^= solver.BlockingFlow
	for flow, proves := range map[solver.Flow]bool{solver.NoWait: true, solver.Blocking: false} {
		if SearchPrefixes(t.Context(), in.WithFlow(flow), solver.Flowtime, beaten{}, 1000) != proves {
			t.Errorf("%s: want %t", flow, proves)
		}
	}
}

// beaten is an incumbent that no order is below.
type beaten struct{}

func (beaten) Cost() int64        { return 0 }
func (beaten) Offer([]int, int64) {}
