package stations

import (
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/best"
	"github.com/seqmine/seqmine/solver/internal/shoptest"
	"github.com/seqmine/seqmine/solver/internal/simd"
)

func TestTheQuickFormsEqualTheDefinition(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for round := range 600 {
		if os.Getenv("SEQMINE_SLOW") != "" && round%11 > 0 {
			continue
		}
		in := shoptest.DrawStations(r, 1+r.IntN([]int{8, 8, 8, 8, 8, 300}[round%6*(round/540)]), 1+r.IntN(4))
		shop, order, o := NewShop(in), r.Perm(in.Jobs()), solver.Objective(round%7)
		part := order[:1+r.IntN(len(order))]
		if got, want := shop.NewDispatcher().Cost(o, part), in.Cost(o, part); got != want {
			t.Fatalf("round %d: the %s is %d, not %d", round, o, want, got)
		}
		for _, routines := range []*simd.Set{simd.AVX2(), simd.AVX512(), simd.NEON()} {
			if calm := NewShop(withoutPauses(in)).InLanes(routines); routines != nil {
				var orders [16][]int
				var costs [16]int64
				for lane := range orders {
					orders[lane] = r.Perm(in.Jobs())[:len(part)]
				}
				calm.NewLanes().Costs(costs[:], o, len(part), func(lane, place int) int { return orders[lane][place] })
				for lane, cost := range costs[:routines.Lanes] {
					if want := calm.In.Cost(o, orders[lane]); cost != want {
						t.Fatalf("round %d, lane %d: the %s is %d, not %d", round, lane, o, want, cost)
					}
				}
			}
		}
		if queues := shop.InTurn(order); !slices.Equal(shop.EndsOf(queues), shoptest.TickByTick(in, queues)) {
			t.Fatalf("round %d: the ends differ", round)
		}
	}
}

func TestAProofFromNothingFindsTheOptimumAndAnExhaustedOneClaimsNone(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for round := range 140 {
		in, objectives := shoptest.DrawStations(r, 3, 3), []solver.Objective{solver.Objective(round % 7), solver.Objective(round / 7 % 7)}
		best, want := best.NewIncumbent(in, objectives), []int64{math.MaxInt64}
		for queues := range shoptest.AllQueues(in) {
			if costs := best.Measure(nil, shoptest.TickByTick(in, queues)); slices.Compare(costs, want) < 0 {
				want = costs
			}
		}
		if NewShop(in).Prove(t.Context(), best, 2) || !NewShop(in).Prove(t.Context(), best, 1e6) || !slices.Equal(best.Costs(), want) {
			t.Fatalf("round %d: got %v, want %v", round, best.Costs(), want)
		}
	}
}

func withoutPauses(in *solver.Instance) *solver.Instance {
	d := in.Details()
	d.Stations.Down, d.Stations.Breaks, d.Stations.Ready = nil, nil, nil
	calm, _ := in.With(d)
	return calm
}
