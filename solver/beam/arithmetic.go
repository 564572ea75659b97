package beam

import "math"

// Scores must have the same bits on every processor. Package math's Exp and Log
// do not, and some compilers fuse a product with a sum unless it is converted first.

func product(x, y float64) float64 { return float64(x * y) }

// exp is good to about nine digits. It saturates beyond ±15, which keeps scores finite.
func exp(x float64) float64 {
	x = min(max(x, -15), 15)
	twos := math.Round(x / math.Ln2)
	rest := x - product(twos, math.Ln2)
	sum := 1.0
	for k := 8.0; k > 0; k-- {
		sum = 1 + product(sum, rest)/k
	}
	return math.Ldexp(sum, int(twos))
}

// log is good to about nine digits, for a positive x.
func log(x float64) float64 {
	fraction, twos := math.Frexp(x)
	ratio := (fraction - 1) / (fraction + 1)
	var sum float64
	for k := 17.0; k > 0; k -= 2 {
		sum = 1/k + product(sum, ratio*ratio)
	}
	return product(2*ratio, sum) + product(float64(twos), math.Ln2)
}
