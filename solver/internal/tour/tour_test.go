package tour

import (
	"math/rand/v2"
	"testing"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/shoptest"
)

func TestATourIsAsLongAsItsMakespanAndReachesTheOptimum(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for trial := range 60 {
		shop := shoptest.Draw(r, int(solver.NoWait)+3*(trial%5), 4+r.IntN(3), 1+r.IntN(5))
		s := New(shop.Instance).NewSearch(r)
		s.Start(t.Context())
		_, least := s.Current()
		for range 5 {
			s.Iterate(t.Context())
			order, cost := s.Current()
			if err := shop.CheckOrder(order); err != nil || cost != shop.Simulate(order)["makespan"] {
				t.Fatalf("%s: %v has the length %d (%v)", shop.Name, order, cost, err)
			}
			least = min(least, cost)
		}
		if want := shop.Optima()[solver.Makespan]; least != want {
			t.Errorf("%s: got %d, want %d", shop.Name, least, want)
		}
	}
}

func TestTheSearchFindsAKnownOptimumOfFiftyJobs(t *testing.T) {
	const optimum = 4274 // of ta041 without waiting
	s := New(data.Taillard(data.BestBounds)[40].WithFlow(solver.NoWait)).NewSearch(rand.New(rand.NewPCG(1, 1)))
	s.Start(t.Context())
	for iteration := 0; s.cost != optimum; iteration++ {
		if s.Iterate(t.Context()); iteration == 2000 {
			t.Fatalf("it stands at %d", s.cost)
		}
	}
}

func TestOnlyTheNoWaitMakespanWithoutReleaseDatesIsATour(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for combination := range shoptest.Combinations {
		in := shoptest.Draw(r, combination, 12, 3).Instance
		for _, o := range solver.Objectives() {
			want := o == solver.Makespan && in.Flow() == solver.NoWait && !in.Has(solver.ReleaseDates)
			if Applies(in, o) != want {
				t.Errorf("%s, %s: want %v", in.Name, o, want)
			}
		}
	}
}
