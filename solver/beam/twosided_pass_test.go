package beam

import (
	"cmp"
	"fmt"
	"hash/crc32"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/batch"

	"github.com/seqmine/seqmine/solver/internal/simd"
)

// CI runs this on arm64 too, whose compiler fuses products with sums where it may. It needs no
// change with the built-in guides. Any rounding that differs shows in some of so many orders.
func TestTheOrderIsTheSameOnEveryProcessor(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	hash := crc32.NewIEEE()
	for trial := range 200 {
		shop := newProfile(Awkward(t, r, 60, 12))
		guide := neutral(shop, Objectives[trial%2])
		coefficients := guide.Coefficients()
		for k := range coefficients {
			coefficients[k] += float64(r.IntN(201)-100) / 512
		}
		pass := newTwosidedPass(shop, Pass{Guide: guide.WithCoefficients(coefficients), Width: 4}, nil)
		outcome, _ := pass.run(t.Context())
		fmt.Fprint(hash, outcome.Order, pass.Chosen, pass.plan, shop.Features, shop.Shortfalls, shop.Correlation)
	}
	if got, want := hash.Sum32(), uint32(642692763); got != want {
		t.Errorf("got %d, want %d", got, want)
	}
}

func TestStintsAndTheirGuideEachPayOnManyMachines(t *testing.T) {
	general, err := builtIn("makespan").Without("width")
	if err != nil {
		t.Fatal(err)
	}
	var alternating, inStints, broad int64
	for seed := range uint64(24) {
		shop := newProfile(Generated(t, data.Uniform, 200+seed, 80, 40))
		cost := func(guide Guide, stint int) int64 {
			kernel, _ := batch.Auto.Resolve()
			p := newTwosidedPass(shop, Pass{Guide: guide, Width: 16, Workers: 1}, simd.Named(string(kernel)))
			p.stint = cmp.Or(stint, p.stint)
			outcome, err := p.run(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			return outcome.Cost
		}
		alternating += cost(general, 1)
		inStints += cost(general, 0)
		broad += cost(tuned(shop, solver.Makespan), 0)
	}
	if solver.RPD(alternating, inStints) < 0.05 || solver.RPD(inStints, broad) < 0.1 {
		t.Errorf(
			"the makespans add up to %d, in stints to %d, and with the broad guide to %d",
			alternating,
			inStints,
			broad,
		)
	}
}

func TestTooLowAGuessAtTheThresholdLosesNoChild(t *testing.T) {
	shop := newProfile(Generated(t, data.Uniform, 8, 40, 6))
	p := newTwosidedPass(shop, Pass{Guide: tuned(shop, solver.Makespan), Width: 10}, nil)
	p.nodes.resize(1)
	p.nodes.setRoot(p)
	p.placed = 1
	p.planDepth(1)
	want := slices.Clone(p.expand(t.Context()))
	if len(want) != p.width {
		t.Fatalf("got %d children", len(want))
	}
	for _, child := range want {
		got := p.BestChildren(t.Context(), depth{Nodes: 1, Columns: p.Jobs, Machines: p.Machines}, p.width, child.Score())
		if !slices.Equal(got, want) {
			t.Errorf("guessing %v: got %v, want %v", child.Score(), got, want)
		}
	}
}
