package heuristic

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
)

func TestAShopRunBackwardsHasTheSameMakespans(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, kind := range []data.ShopKind{data.Uniform, data.PairSetups} {
		for _, flow := range []solver.Flow{solver.Buffered, solver.Blocking} {
			in, _ := kind.Generate("", 1, 9, 4)
			in = in.WithFlow(flow)
			backwards, err := reversed(in)
			if err != nil {
				t.Fatal(err)
			}
			for range 20 {
				order := r.Perm(in.Jobs())
				want := in.Makespan(order)
				if slices.Reverse(order); backwards.Makespan(order) != want {
					t.Fatalf("%s, %s: %d, want %d", kind, flow, backwards.Makespan(order), want)
				}
			}
		}
	}
}

func TestTheLastRoundGoesInTheDirectionThatHasLed(t *testing.T) {
	winners := map[bool]int{}
	for seed := range uint64(40) {
		in, _ := data.PairSetups.Generate("", 1+seed, 30, 5)
		p := newRounds(in, Options{Width: 2})
		forwards, backwards := p.passFor(t.Context(), time.Hour), p.mirror.passFor(t.Context(), time.Hour)
		winners[backwards < forwards]++
		p.passEitherWay(t.Context(), time.Hour, false)
		if got := p.passEitherWay(t.Context(), time.Hour, true); got != min(forwards, backwards) || in.Makespan(p.Plan().Order) != got {
			t.Errorf("seed %d: forwards %d, backwards %d, and the last round %d", seed, forwards, backwards, got)
		}
	}
	if min(winners[true], winners[false]) < 8 {
		t.Errorf("one direction nearly always won: %v", winners)
	}
}

func TestAShopOfOneFamilyIsNotWrittenOutBackwards(t *testing.T) {
	plain, _ := data.Uniform.Generate("", 1, 5, 1)
	oneFamily, err := plain.With(solver.Details{Setups: solver.Setups{Family: make([]int, 5), Between: [][][]int64{{{3}}}}})
	if err != nil {
		t.Fatal(err)
	}
	byPair, _ := data.PairSetups.Generate("", 1, 5, 2)
	for in, want := range map[*solver.Instance]bool{oneFamily: false, byPair: true, plain.WithFlow(solver.Blocking): true} {
		if got := newOrderSearch(in, Options{}).isReversible(); got != want {
			t.Errorf("with %s: got %t", in.Features(), got)
		}
	}
}
