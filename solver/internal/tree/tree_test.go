package tree

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/simd"
)

type best struct {
	sync.Mutex
	cost  int64
	order []int
}

func (b *best) Cost() int64 {
	b.Lock()
	defer b.Unlock()
	return b.cost
}

func (b *best) Offer(order []int, cost int64) {
	b.Lock()
	defer b.Unlock()
	if cost < b.cost {
		b.order, b.cost = order, cost
	}
}

// awkward has times that are tied, zero, near the end of 32 bits, or huge and nearly equal.
func awkward(r *rand.Rand, jobs, machines int) *solver.Instance {
	longest := []int64{1, 3, 100, 100, math.MaxInt32 / int64(jobs+machines), 1 << 33}[r.IntN(6)]
	base := []int64{0, 0, 0, solver.MaxTime / 2}[r.IntN(4)]
	times := make([][]int64, jobs)
	for j := range times {
		for range machines {
			times[j] = append(times[j], base+r.Int64N(longest))
		}
	}
	in, _ := solver.NewInstance("", times)
	return in
}

func bruteForce(in *solver.Instance, order []int) int64 {
	if len(order) == in.Jobs() {
		return in.Makespan(order)
	}
	least := int64(math.MaxInt64)
	for at := range len(order) + 1 {
		least = min(least, bruteForce(in, slices.Insert(slices.Clone(order), at, len(order))))
	}
	return least
}

func TestFromNoOrderItFindsTheOptimumAndEveryBoundOnTheWayHolds(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for trial := range 400 {
		in := awkward(r, 1+r.IntN(7), 1+r.IntN(6))
		want := bruteForce(in, nil)
		for _, routines := range []*simd.Set{nil, simd.AVX2(), simd.AVX512(), simd.NEON()} {
			found := &best{cost: math.MaxInt64}
			search := New(in, r.Perm(in.Jobs()), found, routines)
			for !search.Run(t.Context(), 1+trial%3, 1) {
				if search.Bound() > want {
					t.Fatalf("trial %d: the bound %d is above the optimum %d", trial, search.Bound(), want)
				}
			}
			if found.cost != want || in.CheckOrder(found.order) != nil || search.Bound() != want {
				t.Fatalf("trial %d: got %d by %v, want %d", trial, found.cost, found.order, want)
			}
		}
	}
}

func TestTheBoundHoldsAfterEveryNode(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for trial := range 200 {
		in := awkward(r, 2+r.IntN(6), 1+r.IntN(6))
		want := bruteForce(in, nil)
		s := newSearch(newShop[int64](in, r.Perm(in.Jobs())), &best{cost: math.MaxInt64}, simd.PlainBounds[int64])
		e := newExplorer(s)
		s.explorers = append(s.explorers, e)
		s.spare = nil
		for e.enter(nil); e.depth >= 0; e.explore(1) {
			if s.Bound() > want {
				t.Fatalf("trial %d: the bound %d is above the optimum %d", trial, s.Bound(), want)
			}
		}
	}
}

// With many machines a turn is a few nodes, so the workers pause and share all the time.
func TestWorkersThatPauseAndShareLoseNoSubtree(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for trial := range 6 {
		in := awkward(r, 7, 700)
		want := bruteForce(in, nil)
		found := &best{cost: want + 1}
		search := New(in, in.FileOrder(), found, cmp.Or(simd.AVX2(), simd.NEON()))
		for !search.Run(t.Context(), 4, r.Int64N(100)+1) {
			if search.Bound() > want {
				t.Fatalf("trial %d: the bound %d is above the optimum %d", trial, search.Bound(), want)
			}
		}
		if found.cost != want {
			t.Errorf("trial %d: got %d, want %d", trial, found.cost, want)
		}
	}
}
