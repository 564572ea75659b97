// Package portable has arithmetic that gives the same bits on every processor. Package math's
// Exp and Log do not, and some compilers fuse a product with a sum unless it is converted first.
package portable

import "math"

// Product is x·y, rounded before anything is added to it.
func Product(x, y float64) float64 { return float64(x * y) }

// Exp is good to about nine digits, for x within ±700.
func Exp(x float64) float64 {
	twos := math.Round(x / math.Ln2)
	rest := x - Product(twos, math.Ln2)
	sum := 1.0
	for _, inverse := range [...]float64{1.0 / 8, 1.0 / 7, 1.0 / 6, 1.0 / 5, 1.0 / 4, 1.0 / 3, 1.0 / 2, 1} {
		sum = 1 + Product(sum, rest*inverse)
	}
	const bias, fractionBits = 1023, 52
	return Product(sum, math.Float64frombits(uint64(bias+int(twos))<<fractionBits))
}

// Log is good to about nine digits, for a positive x.
func Log(x float64) float64 {
	fraction, twos := math.Frexp(x)
	ratio := (fraction - 1) / (fraction + 1)
	var sum float64
	for k := 17.0; k > 0; k -= 2 {
		sum = 1/k + Product(sum, ratio*ratio)
	}
	return Product(2*ratio, sum) + Product(float64(twos), math.Ln2)
}
