package beam

import (
	"fmt"
	"hash/crc32"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"

	"github.com/seqmine/seqmine/solver/internal/shoptest"
	"github.com/seqmine/seqmine/solver/internal/simd"
)

// shaken has every term at work, and needs no change with the built-in guides.
func shaken(r *rand.Rand, objective solver.Objective) Guide {
	guide := neutralForward(objective)
	coefficients := guide.Coefficients()
	for k := range coefficients {
		coefficients[k] += float64(r.IntN(201)-100) / 512
	}
	return guide.WithCoefficients(coefficients)
}

// trail returns a pass's order, with the children that stayed at every depth and the last ones' scores.
func trail(t *testing.T, shop *profile, options Pass, routines *simd.Set) string {
	p := newPass(newForwardShop(shop, options.Guide.Objective()), options, routines)
	outcome, err := p.run(t.Context())
	if err != nil || shop.In.CheckOrder(outcome.Order) != nil {
		t.Fatalf("%s: %v, %v", shop.In.Name, outcome, err)
	}
	return fmt.Sprint(outcome.Order, p.History, p.Chosen)
}

func TestEveryKernelAndWorkerCountGivesTheSameForwardScores(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for combination := range shoptest.Combinations {
		shop := newProfile(shoptest.Draw(r, combination, 1+r.IntN(70), 1+r.IntN(8)).Instance)
		options := Pass{Guide: shaken(r, solver.Objectives()[combination%7]), Width: 1 + r.IntN(20), Workers: 1}
		if combination%11 == 0 && !testing.Short() {
			options.Width = 600 // wide enough for a guessed threshold, and for several workers
		}
		want := trail(t, shop, options, nil)
		options.Workers = 3
		for _, routines := range []*simd.Set{simd.AVX2(), simd.AVX512(), simd.NEON()} {
			if got := trail(t, shop, options, routines); got != want {
				t.Fatalf("%s: got %.300s, want %.300s", shop.In.Name, got, want)
			}
		}
	}
}

func TestTheForwardOrderIsTheSameOnEveryProcessor(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	hash := crc32.NewIEEE()
	for trial := range 3 * shoptest.Combinations {
		shop := newProfile(shoptest.Draw(r, trial, 1+r.IntN(40), 1+r.IntN(8)).Instance)
		objective := solver.Objectives()[trial%7]
		f := newForwardShop(shop, objective)
		fmt.Fprint(hash, trail(t, shop, Pass{Guide: shaken(r, objective), Width: 3}, nil), f.traits, f.Dispatch)
	}
	if got, want := hash.Sum32(), uint32(3038454763); got != want {
		t.Errorf("got %d, want %d", got, want)
	}
}

func TestOnlyTheBestOfLookAlikeChildrenStays(t *testing.T) {
	shop := newProfile(Generated(t, data.PairSetups, 1, 4, 3))
	p := newPass(newForwardShop(shop, solver.Makespan), Pass{Guide: tuned(shop, solver.Makespan), Width: 8}, nil)
	p.nodes.nodes = []prefix{{set: 5}, {set: 5}, {set: 6}}
	child := func(score float32, parent, column int) key {
		return newKey(score, p.NewStep(parent, column, front))
	}
	got := p.distinct([]key{child(3, 0, 1), child(1, 0, 2), child(2, 1, 1), child(4, 1, 2), child(9, 2, 1)})
	if want := []key{child(1, 0, 2), child(2, 1, 1), child(9, 2, 1)}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
