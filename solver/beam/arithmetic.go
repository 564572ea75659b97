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
	for _, inverse := range [...]float64{1.0 / 8, 1.0 / 7, 1.0 / 6, 1.0 / 5, 1.0 / 4, 1.0 / 3, 1.0 / 2, 1} {
		sum = 1 + product(sum, rest*inverse)
	}
	const bias, fractionBits = 1023, 52
	return product(sum, math.Float64frombits(uint64(bias+int(twos))<<fractionBits))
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
