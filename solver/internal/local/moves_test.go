package local

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/shoptest"
	"github.com/seqmine/seqmine/solver/internal/simd"
)

func routinesOrSkip(t *testing.T) *simd.Set {
	routines := cmp.Or(simd.AVX2(), simd.NEON())
	if routines == nil {
		t.Skip("no vector kernel runs here")
	}
	return routines
}

// eachPricer draws shops of every kind, and gives each in every width of lanes that holds it.
func eachPricer(t *testing.T, check func(r *rand.Rand, in *solver.Instance, o solver.Objective, p Pricer)) {
	routines, r := routinesOrSkip(t), rand.New(rand.NewPCG(1, 1))
	narrow := 0
	for trial := range 3 * shoptest.Combinations {
		in := shoptest.Draw(r, trial, 1+r.IntN(40), []int{1, 2, 3, 7, 15, 16, 21}[r.IntN(7)]).Instance
		for _, o := range []solver.Objective{solver.Makespan, solver.MaxLateness} {
			s := NewShop(in, o, routines)
			if s == nil {
				continue
			}
			if s.isNarrow {
				narrow++
				check(r, in, o, s.NewPricer())
			}
			s.isNarrow = false
			check(r, in, o, s.NewPricer())
		}
	}
	if narrow < shoptest.Combinations/2 {
		t.Errorf("only %d shops took the narrow lanes", narrow)
	}
}

func plainPlaces(in *solver.Instance, o solver.Objective, p Pricer, order []int, start, length int, most int64) (places []Place) {
	block := order[start : start+length]
	for at := range len(order) + 1 {
		var moved []int
		switch {
		case at < start:
			moved = slices.Concat(order[:at], block, order[at:start], order[start+length:])
		case at > start+length:
			moved = slices.Concat(order[:start], order[start+length:at], block, order[at:])
		default:
			continue
		}
		if cost := in.Cost(o, moved); cost <= most && p.Holds(cost) {
			places = append(places, Place{at, cost})
		}
	}
	return places
}

func checkInsertions(t *testing.T, r *rand.Rand, in *solver.Instance, o solver.Objective, p Pricer) {
	order := r.Perm(in.Jobs())
	for _, most := range []int64{math.MaxInt32, in.Cost(o, order), math.MaxInt32} {
		length := min(1+r.IntN(4), len(order))
		starts := make([]int, 1+r.IntN(p.Lanes()))
		for k := range starts {
			starts[k] = r.IntN(len(order) - length + 1)
		}
		p.Insertions(order, starts, length)
		for k, start := range starts {
			if got, want := p.Places(nil, k, most), plainPlaces(in, o, p, order, start, length, most); !slices.Equal(got, want) {
				t.Fatalf("%s, %s: %d jobs from %d cost\n%v, want\n%v", in.Name, o, length, start, got, want)
			}
		}
		a, b := r.IntN(len(order)), r.IntN(len(order))
		order[a], order[b] = order[b], order[a]
	}
}

func TestEveryKernelPricesEveryPlaceOfEveryBlock(t *testing.T) {
	eachPricer(t, func(r *rand.Rand, in *solver.Instance, o solver.Objective, p Pricer) { checkInsertions(t, r, in, o, p) })
}

func TestEveryKernelPricesEveryReplacement(t *testing.T) {
	eachPricer(t, func(r *rand.Rand, in *solver.Instance, o solver.Objective, p Pricer) {
		n, order := in.Jobs(), r.Perm(in.Jobs())
		square := make([]int32, n*n)
		p.Replacements(order, square)
		for range 30 {
			at, from := r.IntN(n), r.IntN(n)
			changed := slices.Clone(order)
			changed[at] = order[from]
			before, after := in.Cost(o, order), in.Cost(o, changed)
			if p.Holds(before) && p.Holds(after) && int64(square[at*n+from]) != after-before {
				t.Fatalf("%s, %s: entry (%d, %d) is %d, want %d", in.Name, o, at, from, square[at*n+from], after-before)
			}
		}
	})
}

// The means of the tails cancel around any cycle of joins.
func TestEveryKernelPricesACycleOfJoins(t *testing.T) {
	eachPricer(t, func(r *rand.Rand, in *solver.Instance, o solver.Objective, p Pricer) {
		if o != solver.Makespan || in.Has(solver.ReleaseDates) {
			return
		}
		side, order := in.Jobs()+1, r.Perm(in.Jobs())
		square := make([]int32, side*side)
		p.Joins(order, square)
		for range 30 {
			cuts := []int{r.IntN(side), r.IntN(side), r.IntN(side)}
			var got, want int64
			isExact := p.Holds(in.Cost(o, order))
			for k, from := range cuts {
				to := cuts[(k+1)%len(cuts)]
				cost := in.Cost(o, slices.Concat(order[:from], order[to:]))
				isExact = isExact && p.Holds(cost)
				got += int64(square[from*side+to])
				want += cost - in.Cost(o, order)
			}
			if isExact && got != want {
				t.Fatalf("%s: the joins at %v add up to %d, want %d", in.Name, cuts, got, want)
			}
		}
	})
}

func TestCostsAndSetupsAtTheEdgesOfEachWidth(t *testing.T) {
	routines, r := routinesOrSkip(t), rand.New(rand.NewPCG(2, 2))
	for _, c := range []struct {
		time, setup       int64
		isNarrow, isTaken bool
	}{
		{1, 255, true, true}, {1, 256, true, true}, {1, 65535, true, true}, {1, 65536, false, true},
		{65531, 2, true, true}, {65532, 2, false, true}, {widest / 2, 2, false, true}, {widest - 1e8, 1e8, false, false},
	} {
		in, err := solver.NewInstance("edge", [][]int64{{c.time, 1}, {1, 1}, {1, 1}})
		if err != nil {
			t.Fatal(err)
		}
		between := [][]int64{{0, 0, 1}, {c.setup, 0, 0}, {1, c.setup, 0}}
		setups := solver.Setups{First: [][]int64{{0, 1, 1}, {0, 1, 1}}, Between: [][][]int64{between, between}}
		if in, err = in.With(solver.Details{Setups: setups}); err != nil {
			t.Fatal(err)
		}

		s := NewShop(in, solver.Makespan, routines)
		if (s != nil) != c.isTaken || s != nil && s.isNarrow != c.isNarrow {
			t.Fatalf("%+v: got %+v", c, s)
		}
		for trial := 0; trial < 20 && s != nil; trial++ {
			checkInsertions(t, r, in, solver.Makespan, s.NewPricer())
		}
	}
}
