package beam

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/batch"
)

func search(t testing.TB, shop *Shop, pass Pass) Outcome {
	outcome, err := shop.Search(t.Context(), pass)
	if err != nil {
		t.Fatal(err)
	}
	return outcome
}

func TestTheOrderIsTheSameOnEveryKernelAndWorkerCount(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for trial := range 60 {
		in := Awkward(t, r, 90, 24)
		shop := NewShop(in)
		objective := Objectives[trial%2]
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
		in := Awkward(t, r, 6, 5)
		shop := NewShop(in)
		objective := Objectives[trial%2]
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
	in := Generated(t, data.Uniform, 4, 60, 10)
	for _, objective := range Objectives {
		solve := func(in *solver.Instance) Outcome {
			shop := NewShop(in)
			return search(t, shop, Pass{Guide: shop.Tuned(objective), Width: 64})
		}
		want := solve(in)
		for _, factor := range []int64{7, 3600, 1e10} {
			got := solve(MapTimes(in, func(t int64) int64 { return t * factor }))
			if !slices.Equal(got.Order, want.Order) {
				t.Errorf("%s: times %d, the order differs", objective, factor)
			}
		}
		noisy := solve(MapTimes(in, func(t int64) int64 { return t*1e10 + t*t%97 }))
		if rpd := solver.RPD(in.Cost(objective, noisy.Order), want.Cost); rpd > 1 {
			t.Errorf("%s: with no common divisor, it is %.2f%% worse", objective, rpd)
		}
	}
}

func TestWidthAndTuningEachPay(t *testing.T) {
	for _, objective := range Objectives {
		var narrow, published, tuned int64
		for seed := range uint64(12) {
			shop := NewShop(Generated(t, data.Uniform, 100+seed, 60, 15))
			narrow += search(t, shop, Pass{Guide: shop.Tuned(objective), Width: 1}).Cost
			published += search(t, shop, Pass{Guide: Published(objective), Width: 16}).Cost
			tuned += search(t, shop, Pass{Guide: shop.Tuned(objective), Width: 16}).Cost
		}
		if solver.RPD(narrow, tuned) < 2 || solver.RPD(published, tuned) < 0.7 {
			t.Errorf("%s: tuned %d, at width 1 %d, published %d", objective, tuned, narrow, published)
		}
	}
}

func TestMoreJobsThanANodeTries(t *testing.T) {
	in := Generated(t, data.Uniform, 5, 3*mostChildren, 4)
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
	in := Generated(t, data.Uniform, 6, 50, 5)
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

// Whatever a file holds, the search gives an order.
func FuzzGuide(f *testing.F) {
	f.Add("guide makespan\nterm constant length\nbalance 100 -100\noffset 100 0\nenough 100 1\nslack -100 9\n")
	f.Add("guide flowtime\nterm constant\noffset -100\ntilt 100\nenough 100\nsize 100\n")
	in := Generated(f, data.Skipping, 1, 12, 4)
	f.Fuzz(func(t *testing.T, text string) {
		if guide, err := ParseGuide(text, "f"); err == nil {
			if err := in.CheckOrder(search(t, NewShop(in), Pass{Guide: guide, Width: 3}).Order); err != nil {
				t.Error(err)
			}
		}
	})
}
