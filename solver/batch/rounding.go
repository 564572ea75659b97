package batch

import (
	"math"

	"github.com/seqmine/seqmine/solver/internal/simd"
)

const (
	float32Bits = 24 // integers this long are exact in a float32
	// A 32-bit sort key is one group bit, the key and the job number. At least
	// nine job bits keep the key within 22, where a float32 still has fractions.
	minJobBits = 9
	// Beyond this many jobs the key is so short that most jobs would tie.
	maxVectorJobs = 4096
)

// laneWeights is one register's worth of vectors in floating point, scaled so
// that every pseudo-machine time falls inside the key's range.
type laneWeights struct {
	weights []float32 // [machine][pseudo-machine][lane]
	bias    []float32
	margin  []int32 // keys at least this far apart are surely in order; 0 if exact
}

func newLaneWeights(lanes, machines int) laneWeights {
	return laneWeights{
		weights: simd.Aligned[float32](2 * machines * lanes),
		bias:    simd.Aligned[float32](lanes),
		margin:  make([]int32, lanes),
	}
}

func (l laneWeights) set(lane int, v *exactVector, longest int64, keyBits int) {
	keyRange := float64(int64(1) << keyBits)
	width := float64(v.positive+v.negative) * float64(longest)
	scale, margin := 1.0, 0.0
	if v.count() > 1 || width >= keyRange {
		// Every partial sum is below keyRange, so each of the m multiply-adds is off by at most
		// keyRange/2^25. Rounding the weights adds twice that, and a third covers the float64 steps.
		keyError := float64(v.machines+3) * keyRange / (1 << (float32Bits + 1))
		if v.count() > 1 {
			keyError += float64(v.slack) * keyRange / width
		}
		// Two keys err, and truncating them to integers hides less than 1.
		margin = math.Ceil(2*keyError) + 1
		// A margin's room at each end holds the errors, and keeps Johnson's two groups apart.
		scale = (keyRange - 4*margin) / width
	}
	lanes := len(l.bias)
	l.margin[lane] = int32(margin)
	l.bias[lane] = float32(2*margin + float64(v.negative)*float64(longest)*scale)
	for side := range 2 {
		for i, digit := range v.digit(0, side) {
			l.weights[(2*i+side)*lanes+lane] = float32(float64(digit) * scale)
		}
	}
}

// unset makes a lane cost nothing: exact keys, all equal.
func (l laneWeights) unset(lane int) {
	l.margin[lane], l.bias[lane] = 0, 0
	for i := lane; i < len(l.weights); i += len(l.bias) {
		l.weights[i] = 0
	}
}
