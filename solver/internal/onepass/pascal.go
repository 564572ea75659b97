package onepass

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/seqmine/seqmine/solver"
)

// Pascal is "pascal", which is Johnson's rule under [solver.Shift] with the
// weights C(m−2, 0…m−2), in O(nm + n log n) operations on integers of m bits.
//
// A. Baskar and M. A. Xavior, International Journal of Computer Applications (2012).
func Pascal(in *solver.Instance) []int {
	family, _ := solver.FamilyNamed("pascal")
	f := newFold(in, family.Weights(max(in.Machines()-1, 1)).Big()[:in.Machines()-1])
	var head, tail []int
	for j := range in.Jobs() {
		if f.compare(2*j, 2*j+1) <= 0 {
			head = append(head, j)
		} else {
			tail = append(tail, j)
		}
	}
	slices.SortFunc(head, func(x, y int) int { return cmp.Or(f.compare(2*x, 2*y), x-y) })
	slices.SortFunc(tail, func(x, y int) int { return cmp.Or(f.compare(2*y+1, 2*x+1), x-y) })
	return append(head, tail...)
}

// fold holds job j's times on the two pseudo-machines as entries 2j and 2j+1.
type fold struct {
	in      *solver.Instance
	weights []*big.Int
	rough   []float64
	exact   []*big.Int // nil until needed
}

func newFold(in *solver.Instance, weights []*big.Int) *fold {
	f := &fold{in: in, weights: weights, rough: make([]float64, 2*in.Jobs()), exact: make([]*big.Int, 2*in.Jobs())}
	rough := make([]float64, len(weights))
	for i, weight := range weights {
		// The weights add up to 2^(m−2), so this keeps the sums of a thousand machines finite.
		rough[i], _ = new(big.Float).SetMantExp(new(big.Float).SetInt(weight), -len(weights)/2).Float64()
	}
	for entry := range f.rough {
		for i, t := range f.times(entry) {
			f.rough[entry] += rough[i] * float64(t)
		}
	}
	return f
}

func (f *fold) times(entry int) []int64 { return f.in.Job(entry / 2)[entry%2:][:len(f.weights)] }

func (f *fold) compare(a, b int) int {
	const roundingError = 1e-12 // a sum of a thousand positive terms is within 1.2e-13 of the truth
	if x, y := f.rough[a], f.rough[b]; math.Abs(x-y) > roundingError*(x+y) {
		return cmp.Compare(x, y)
	}
	return f.exactly(a).Cmp(f.exactly(b))
}

func (f *fold) exactly(entry int) *big.Int {
	if f.exact[entry] == nil {
		f.exact[entry] = new(big.Int)
		var term big.Int
		for i, t := range f.times(entry) {
			f.exact[entry].Add(f.exact[entry], term.Mul(term.SetInt64(t), f.weights[i]))
		}
	}
	return f.exact[entry]
}
