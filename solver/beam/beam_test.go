package beam

import (
	"cmp"
	"context"
	"fmt"
	"hash/crc32"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/batch"
	"github.com/seqmine/seqmine/solver/internal/simd"
)

var objectives = []solver.Objective{solver.Makespan, solver.Flowtime}

func generated(t testing.TB, kind data.ShopKind, seed uint64, jobs, machines int) *solver.Instance {
	in, err := kind.Generate(string(kind), seed, jobs, machines)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func search(t testing.TB, shop *Shop, pass Pass) Outcome {
	outcome, err := shop.Search(t.Context(), pass)
	if err != nil {
		t.Fatal(err)
	}
	return outcome
}

func mapTimes(in *solver.Instance, change func(t int64) int64) *solver.Instance {
	times := make([][]int64, in.Jobs())
	for j := range times {
		for _, t := range in.Job(j) {
			times[j] = append(times[j], change(t))
		}
	}
	changed, _ := solver.NewInstance(in.Name, times)
	return changed
}

// awkward has any kind of shop, and times that are tied, zero, huge or far apart.
func awkward(t testing.TB, r *rand.Rand, mostJobs, mostMachines int) *solver.Instance {
	kinds := data.ShopKinds()
	in := generated(t, kinds[r.IntN(len(kinds))], r.Uint64(), 1+r.IntN(mostJobs), 1+r.IntN(mostMachines))
	return mapTimes(in, []func(int64) int64{
		func(t int64) int64 { return t },
		func(t int64) int64 { return t },
		func(t int64) int64 { return t / 60 },
		func(t int64) int64 { return 0 },
		func(t int64) int64 { return solver.MaxTime - t },
		func(t int64) int64 { return t + solver.MaxTime/2*(t%7/6) },
	}[r.IntN(6)])
}

func TestTheOrderIsTheSameOnEveryKernelAndWorkerCount(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for trial := range 60 {
		in := awkward(t, r, 90, 24)
		shop := NewShop(in)
		objective := objectives[trial%2]
		pass := Pass{Guide: shop.Tuned(objective), Width: 1 + r.IntN(30), Workers: 1, Kernel: batch.Go}
		if trial%3 == 0 {
			pass.Guide = Published(objective)
		}
		if trial%10 < 2 {
			pass.Width = 600 // wide enough for a guessed threshold
		}
		want := search(t, shop, pass)
		if err := in.CheckOrder(want.Order); err != nil || want.Cost != in.Cost(objective, want.Order) {
			t.Fatalf("trial %d: %v, %v", trial, want, err)
		}
		for _, pass.Kernel = range batch.Kernels() {
			pass.Workers = 2 + r.IntN(5)
			if got := search(t, shop, pass); !slices.Equal(got.Order, want.Order) {
				t.Fatalf("trial %d, %s, %s: got %v, want %v", trial, in.Package(), pass.Kernel, got, want)
			}
		}
	}
}

// CI runs this on arm64 too, whose compiler fuses products with sums where it may. It needs no
// change with the built-in guides. Any rounding that differs shows in some of so many orders.
func TestTheOrderIsTheSameOnEveryProcessor(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	hash := crc32.NewIEEE()
	for trial := range 200 {
		shop := NewShop(awkward(t, r, 60, 12))
		guide := shop.Neutral(objectives[trial%2])
		coefficients := guide.Coefficients()
		for k := range coefficients {
			coefficients[k] += float64(r.IntN(201)-100) / 512
		}
		pass := newPass(shop, Pass{Guide: guide.WithCoefficients(coefficients), Width: 4}, nil)
		outcome, _ := pass.run(t.Context())
		fmt.Fprint(hash, outcome.Order, pass.chosen, pass.plan, shop.features, shop.shortfalls, shop.correlation)
	}
	if got, want := hash.Sum32(), uint32(642692763); got != want {
		t.Errorf("got %d, want %d", got, want)
	}
}

func optimum(in *solver.Instance, objective solver.Objective, order []int) int64 {
	if len(order) == in.Jobs() {
		return in.Cost(objective, order)
	}
	least := int64(math.MaxInt64)
	for at := range len(order) + 1 {
		least = min(least, optimum(in, objective, slices.Insert(slices.Clone(order), at, len(order))))
	}
	return least
}

func TestAPassThatDropsNothingFindsTheOptimum(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for trial := range 400 {
		in := awkward(t, r, 6, 5)
		shop := NewShop(in)
		objective := objectives[trial%2]
		want := optimum(in, objective, nil)
		for _, beat := range []int64{0, want + 1} {
			got := search(t, shop, Pass{Guide: shop.Tuned(objective), Width: 721, Beat: beat})
			if !got.Complete || got.Order == nil || got.Cost != want {
				t.Fatalf("trial %d, below %d: got %+v, want %d", trial, beat, got, want)
			}
		}
		narrow := search(t, shop, Pass{Guide: shop.Tuned(objective), Width: 1 + trial%3, Beat: want + 1})
		if narrow.Complete && (narrow.Order == nil || narrow.Cost != want) {
			t.Fatalf("trial %d: %+v claims to be complete, but the optimum is %d", trial, narrow, want)
		}
	}
}

func TestTheUnitOfTimePlaysNoPart(t *testing.T) {
	in := generated(t, data.Uniform, 4, 60, 10)
	for _, objective := range objectives {
		solve := func(in *solver.Instance) Outcome {
			shop := NewShop(in)
			return search(t, shop, Pass{Guide: shop.Tuned(objective), Width: 64})
		}
		want := solve(in)
		for _, factor := range []int64{7, 3600, 1e10} {
			got := solve(mapTimes(in, func(t int64) int64 { return t * factor }))
			if !slices.Equal(got.Order, want.Order) {
				t.Errorf("%s: times %d, the order differs", objective, factor)
			}
		}
		noisy := solve(mapTimes(in, func(t int64) int64 { return t*1e10 + t*t%97 }))
		if rpd := solver.RPD(in.Cost(objective, noisy.Order), want.Cost); rpd > 1 {
			t.Errorf("%s: with no common divisor, it is %.2f%% worse", objective, rpd)
		}
	}
}

func TestWidthAndTuningEachPay(t *testing.T) {
	for _, objective := range objectives {
		var narrow, published, tuned int64
		for seed := range uint64(12) {
			shop := NewShop(generated(t, data.Uniform, 100+seed, 60, 15))
			narrow += search(t, shop, Pass{Guide: shop.Tuned(objective), Width: 1}).Cost
			published += search(t, shop, Pass{Guide: Published(objective), Width: 16}).Cost
			tuned += search(t, shop, Pass{Guide: shop.Tuned(objective), Width: 16}).Cost
		}
		if solver.RPD(narrow, tuned) < 2 || solver.RPD(published, tuned) < 0.7 {
			t.Errorf("%s: tuned %d, at width 1 %d, published %d", objective, tuned, narrow, published)
		}
	}
}

func TestStintsAndTheirGuideEachPayOnManyMachines(t *testing.T) {
	general, err := builtIn("makespan").Without("width")
	if err != nil {
		t.Fatal(err)
	}
	var alternating, inStints, broad int64
	for seed := range uint64(24) {
		shop := NewShop(generated(t, data.Uniform, 200+seed, 80, 40))
		cost := func(guide Guide, stint int) int64 {
			kernel, _ := batch.Auto.Resolve()
			p := newPass(shop, Pass{Guide: guide, Width: 16, Workers: 1}, simd.Named(string(kernel)))
			p.stint = cmp.Or(stint, p.stint)
			outcome, err := p.run(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			return outcome.Cost
		}
		alternating += cost(general, 1)
		inStints += cost(general, 0)
		broad += cost(shop.Tuned(solver.Makespan), 0)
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

func TestMoreJobsThanANodeTries(t *testing.T) {
	in := generated(t, data.Uniform, 5, 3*mostChildren, 4)
	shop := NewShop(in)
	got := search(t, shop, Pass{Guide: shop.Tuned(solver.Makespan), Width: 2})
	plain := search(t, shop, Pass{Guide: shop.Tuned(solver.Makespan), Width: 2, Kernel: batch.Go})
	if in.CheckOrder(got.Order) != nil || got.Complete || solver.RPD(got.Cost, in.Floor(solver.Makespan)) > 0.2 {
		t.Errorf("got %d, with the floor at %d", got.Cost, in.Floor(solver.Makespan))
	}
	if !slices.Equal(got.Order, plain.Order) {
		t.Error("the kernels differ")
	}
}

func TestInterruptedPacedAndRefusedPasses(t *testing.T) {
	in := generated(t, data.Uniform, 6, 50, 5)
	shop := NewShop(in)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if got, err := shop.Search(cancelled, Pass{Width: 5}); err == nil || in.CheckOrder(got.Order) != nil {
		t.Errorf("interrupted: %v, %v", got, err)
	}
	if got, err := shop.Search(cancelled, Pass{Width: 5, Beat: in.MakespanCeiling()}); err == nil || got.Order != nil {
		t.Errorf("interrupted, with a makespan to beat: %v, %v", got, err)
	}
	for _, duration := range []time.Duration{1, time.Millisecond, 30 * time.Millisecond} {
		if got := search(t, shop, Pass{Width: MaxWidth(in), Time: duration}); in.CheckOrder(got.Order) != nil {
			t.Errorf("in %v: %v", duration, got)
		}
	}
	fixed := search(t, shop, Pass{Width: 9})
	if got := search(t, shop, Pass{Width: 9, Time: time.Hour}); !slices.Equal(got.Order, fixed.Order) {
		t.Error("with time to spare, a pass should be as wide as it may")
	}
	for _, width := range []int{0, MaxWidth(in) + 1} {
		if _, err := shop.Search(t.Context(), Pass{Width: width}); err == nil {
			t.Errorf("the width %d was accepted", width)
		}
	}
}

func TestTooLowAGuessAtTheThresholdLosesNoChild(t *testing.T) {
	shop := NewShop(generated(t, data.Uniform, 8, 40, 6))
	p := newPass(shop, Pass{Guide: shop.Tuned(solver.Makespan), Width: 10}, nil)
	p.nodes.resize(1)
	p.nodes.setRoot(p)
	p.placed = 1
	p.planDepth(1)
	want := slices.Clone(p.expand(t.Context()))
	if len(want) != p.width {
		t.Fatalf("got %d children", len(want))
	}
	for _, child := range want {
		got := p.bestChildren(t.Context(), depth{1, p.jobs, p.machines}, p.width, child.score())
		if !slices.Equal(got, want) {
			t.Errorf("guessing %v: got %v, want %v", child.score(), got, want)
		}
	}
}

func TestSelectorKeepsTheBestInTheirOrder(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 7))
	for range 300 {
		var s selector
		s.reset(1+r.IntN(2*fewWanted), noThreshold)
		var all []key
		for k := range r.IntN(200) {
			score := float32(r.IntN(30) - 15)
			if score <= s.threshold {
				s.offer(score, step(k))
			}
			all = append(all, newKey(score, step(k)))
		}
		s.trim()
		best := slices.Sorted(slices.Values(all))[:min(s.wanted, len(all))]
		want := slices.DeleteFunc(all, func(k key) bool { return !slices.Contains(best, k) })
		if !slices.Equal(s.keys, want) || len(best) > 0 && best[0].score() > best[len(best)-1].score() {
			t.Fatalf("got %v, want %v", s.keys, want)
		}
	}
}

func TestOwnExpAndLogAgreeWithPackageMath(t *testing.T) {
	for x := -14.0; x < 14; x += 0.37 {
		if math.Abs(exp(x)/math.Exp(x)-1) > 1e-8 || math.Abs(log(math.Exp(x))-x) > 1e-8 {
			t.Errorf("at %v: %v, %v", x, exp(x), log(math.Exp(x)))
		}
	}
}
