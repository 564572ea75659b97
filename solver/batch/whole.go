package batch

import (
	"math"
	"slices"

	"github.com/seqmine/seqmine/solver/internal/simd"
)

// Most sequences start with small terms. Their keys are computed in integers, which is exact and faster.

func takesWholeKeys(routines *simd.Set, longest int64) bool {
	return routines.HasWholeKeys() && longest <= math.MaxInt16
}

// isWhole reports whether the terms fit 16 bits, and every pseudo-machine time fits a key.
func (v *exactVector) isWhole(longest int64, keyBits int) bool {
	isLarge := func(term int64) bool { return max(term, -term) > math.MaxInt16 }
	return v.count() == 1 && !slices.ContainsFunc(v.digits, isLarge) && (v.positive+v.negative)*longest < 1<<keyBits
}

// wholeWeights is one register's worth of such vectors.
type wholeWeights struct {
	weights []int16 // [pair of machines][pseudo-machine][lane][2]
	bias    []int32
}

func newWholeWeights(lanes, machines int) wholeWeights {
	return wholeWeights{simd.Aligned[int16](4 * lanes * ((machines + 1) / 2)), simd.Aligned[int32](lanes)}
}

func (w wholeWeights) set(lane int, v *exactVector, longest int64) {
	w.bias[lane] = int32(v.negative * longest)
	for side := range 2 {
		for i, digit := range v.digit(0, side) {
			w.weights[((i/2*2+side)*len(w.bias)+lane)*2+i%2] = int16(digit)
		}
	}
}

// wholeFirst moves such vectors to the front, along with their rows of results, and counts them.
func wholeFirst(vectors []exactVector, rows [][]int64, longest int64, keyBits int) (count int) {
	for v := range vectors {
		if vectors[v].isWhole(longest, keyBits) {
			vectors[count], vectors[v] = vectors[v], vectors[count]
			rows[count], rows[v] = rows[v], rows[count]
			count++
		}
	}
	return count
}
