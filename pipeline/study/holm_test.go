package study

import (
	"math"
	"testing"
)

func TestHolmMultipliesTheSmallestByTheMost(t *testing.T) {
	got := holm([]float64{0.04, math.NaN(), 0.01, 0.6, 0.03})
	for k, want := range []float64{0.09, math.NaN(), 0.04, 0.6, 0.09} {
		if math.IsNaN(got[k]) != math.IsNaN(want) || math.Abs(got[k]-want) > 1e-12 {
			t.Fatalf("got %v, but entry %d is %v", got, k, want)
		}
	}
}
