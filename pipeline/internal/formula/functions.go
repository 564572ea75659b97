package formula

import (
	"math"
	"math/big"
	"slices"
)

// Package math's Exp, Log and the like differ between processors in the last digit. These use only
// what IEEE 754 defines exactly, and math.FMA wherever a compiler could fuse a product with a sum.

var constants = map[string]float64{"pi": math.Pi, "e": math.E}

var ofOne = map[string]func(float64) float64{
	"abs": math.Abs, "floor": math.Floor, "ceil": math.Ceil, "round": math.Round, "sqrt": math.Sqrt,
	"exp":       func(x float64) float64 { return snapped(exp(x), x) },
	"log":       func(x float64) float64 { return logarithm(x, math.E, 1) },
	"ln":        func(x float64) float64 { return logarithm(x, math.E, 1) },
	"log2":      func(x float64) float64 { return logarithm(x, 2, math.Ln2) },
	"log10":     func(x float64) float64 { return logarithm(x, 10, math.Ln10) },
	"sin":       func(x float64) float64 { return sine(x, 0) },
	"cos":       func(x float64) float64 { return sine(x, 1) },
	"tan":       func(x float64) float64 { return snapped(sine(x, 0)/sine(x, 1), 2*turnNoise(x)) },
	"atan":      atan,
	"sinh":      func(x float64) float64 { return (exp(x) - exp(-x)) / 2 },
	"cosh":      func(x float64) float64 { return (exp(x) + exp(-x)) / 2 },
	"tanh":      func(x float64) float64 { return 1 - 2/(exp(2*x)+1) },
	"sign":      func(x float64) float64 { return math.Copysign(truth(x != 0), x) },
	"factorial": func(x float64) float64 { return product(x, func(i float64) (float64, float64) { return i, 1 }) },
}

var ofTwo = map[string]func(x, y float64) float64{
	"+": func(x, y float64) float64 { return x + y },
	"-": func(x, y float64) float64 { return x - y },
	"*": func(x, y float64) float64 { return x * y },
	"/": func(x, y float64) float64 { return x / y },
	"%": remainder, "mod": remainder, "min": math.Min, "max": math.Max,
	"^": power, "**": power, "pow": power, "binomial": binomial,
	"<":  func(x, y float64) float64 { return truth(x < y) },
	"<=": func(x, y float64) float64 { return truth(x <= y) },
	">":  func(x, y float64) float64 { return truth(x > y) },
	">=": func(x, y float64) float64 { return truth(x >= y) },
	"==": func(x, y float64) float64 { return truth(x == y) },
	"!=": func(x, y float64) float64 { return truth(x != y) },
	"&&": func(x, y float64) float64 { return truth(x != 0 && y != 0) },
	"||": func(x, y float64) float64 { return truth(x != 0 || y != 0) },
}

func truth(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

// mostExact is the number up to which a double has every whole one.
const mostExact = 1 << 53

func isWhole(x float64) bool { return x == math.Trunc(x) }

// snapped returns the whole number that x is, but for rounding errors that have grown by some factor.
func snapped(x, growth float64) float64 {
	if whole := math.Round(x); math.Abs(x-whole) <= math.Abs(whole)*(4+math.Abs(growth))*0x1p-51 {
		return whole
	}
	return x
}

// remainder has its divisor's sign.
func remainder(x, y float64) float64 {
	rest := math.Mod(x, y)
	if rest != 0 && rest < 0 != (y < 0) {
		return rest + y
	}
	return rest
}

// logarithm is whole for the powers of its base, and on the right side of that for all other numbers.
func logarithm(x, base, logOfBase float64) float64 {
	rough := log(x) / logOfBase
	if !(math.Abs(rough) <= math.MaxFloat64) {
		return rough
	}
	whole := math.Round(rough)
	nearest := power(base, whole)
	areExact := isWhole(x) && isWhole(nearest) && nearest <= mostExact
	switch {
	case x == nearest || !areExact && snapped(x/nearest, whole) == 1:
		return whole
	case x < nearest:
		return min(rough, math.Nextafter(whole, math.Inf(-1)))
	}
	return max(rough, math.Nextafter(whole, math.Inf(1)))
}

// The parts of ln 2 and π/2 that a float64 drops.
const (
	ln2Rest    = 2.3190468138462996e-17
	halfPiRest = 6.123233995736766e-17
)

func exp(x float64) float64 {
	if !(math.Abs(x) < 750) {
		return math.Max(x, 0) * math.MaxFloat64
	}
	twos := math.Round(x / math.Ln2)
	rest := math.FMA(-twos, ln2Rest, math.FMA(-twos, math.Ln2, x))
	sum := 1.0
	for k := 15.0; k > 0; k-- {
		sum = math.FMA(sum, rest/k, 1)
	}
	return math.Ldexp(sum, int(twos))
}

// oddSeries is x + x·s/3 + x·s²/5 + …, for an s within ±0.04.
func oddSeries(x, s float64) float64 {
	var sum float64
	for k := 25.0; k > 0; k -= 2 {
		sum = math.FMA(sum, s, 1/k)
	}
	return float64(x * sum)
}

func log(x float64) float64 {
	if !(x > 0 && x <= math.MaxFloat64) {
		return math.Log(x) // which is exact here
	}
	fraction, twos := math.Frexp(x)
	if fraction < math.Sqrt2/2 {
		fraction, twos = float64(2*fraction), twos-1
	}
	ratio := (fraction - 1) / (fraction + 1)
	return math.FMA(float64(twos), math.Ln2, 2*oddSeries(ratio, ratio*ratio))
}

func atan(x float64) float64 {
	x = min(max(x, -1e100), 1e100)
	for range 3 { // each halves the angle
		x /= 1 + math.Sqrt(math.FMA(x, x, 1))
	}
	return 8 * oddSeries(x, -x*x)
}

// sine is that of x and so many quarter turns.
func sine(x, quarters float64) float64 {
	if !(math.Abs(x) < 1e15) {
		return math.NaN()
	}
	turns := math.Round(x / (math.Pi / 2))
	rest := math.FMA(-turns, halfPiRest, math.FMA(-turns, math.Pi/2, x))
	if math.Abs(rest) <= turnNoise(x)*0x1p-50 {
		rest = 0
	}
	quadrant := int64(turns+quarters) & 3
	sum := 1.0
	for k := float64(21 - quadrant%2); k > 1; k -= 2 {
		sum = math.FMA(sum, -rest*rest/(k*(k-1)), 1)
	}
	twice := 2 * [...]float64{sum * rest, sum, -sum * rest, -sum}[quadrant]
	if math.Abs(twice) < 1.5 {
		twice = snapped(twice, 4*turnNoise(x)) // a half is the only other fraction that a simple angle gives
	}
	return twice / 2
}

// turnNoise is how many roundings an angle such as pi*k may be off by. A whole number is no multiple of π.
func turnNoise(x float64) float64 {
	if isWhole(x) {
		return 0
	}
	return math.Abs(x)
}

// power multiplies where it can, so that the likes of 2^k and 8^(2/3) are exact.
func power(x, y float64) float64 {
	const highestRoot = 12
	if isWhole(y) && math.Abs(y) <= 1<<30 {
		if isWhole(x) && y >= 0 {
			return multiplied(x, y)
		}
		return snapped(multiplied(x, y), min(math.Abs(y), 64))
	}
	logOfX := log(x)
	for root := 2.0; root <= highestRoot && isWhole(x) && math.Abs(y) <= 1<<20; root++ {
		if times := snapped(float64(y*root), 0); isWhole(times) {
			if base := math.Round(exp(logOfX / root)); multiplied(base, root) == x {
				return multiplied(base, times)
			}
		}
	}
	return snapped(exp(y*logOfX), y*logOfX)
}

// multiplied is the power for a whole exponent.
func multiplied(x, y float64) float64 {
	result := 1.0
	for bits := int(math.Abs(y)); bits > 0; bits >>= 1 {
		if bits&1 == 1 {
			result *= x
		}
		x *= x
	}
	if y < 0 {
		return 1 / result
	}
	return result
}

// product multiplies the fractions for 1 to a whole number.
func product(count float64, fraction func(i float64) (above, below float64)) float64 {
	const most = 2000
	if count != math.Trunc(count) || count < 0 || count > most {
		return math.NaN()
	}
	result := 1.0
	for i := 1.0; i <= count; i++ {
		above, below := fraction(i)
		result = result * above / below
	}
	return result
}

func binomial(n, k float64) float64 {
	if k < 0 {
		return 0
	}
	rough := product(k, func(i float64) (float64, float64) { return n - i + 1, i })
	// Beyond 2^53 the products on the way are rounded, even if the result is not that large.
	const mostExactTop = 2000
	if isWhole(n) && isWhole(k) && n > 50 && n <= mostExactTop && k <= n {
		rough, _ = new(big.Int).Binomial(int64(n), int64(k)).Float64()
	}
	return rough
}

// ofList has the functions that make a number of a list. Their conversions keep products from being fused with sums.
var ofList = map[string]func(list []float64) float64{
	"sum": sum, "mean": mean, "std": std, "skew": skew, "min": slices.Min[[]float64], "max": slices.Max[[]float64],
	"first": func(list []float64) float64 { return list[0] },
	"last":  func(list []float64) float64 { return list[len(list)-1] },
}

func sum(list []float64) (total float64) {
	for _, x := range list {
		total += x
	}
	return total
}

// mean is exact for equal entries, whose deviation is then 0 and not a rounding error.
func mean(list []float64) float64 {
	if !slices.ContainsFunc(list, func(x float64) bool { return x != list[0] }) {
		return list[0]
	}
	return sum(list) / float64(len(list))
}

func std(list []float64) float64 {
	centre, squares := mean(list), 0.0
	for _, x := range list {
		squares += float64((x - centre) * (x - centre))
	}
	return math.Sqrt(squares / float64(len(list)))
}

func skew(list []float64) float64 {
	centre, spread, cubes := mean(list), std(list), 0.0
	if spread == 0 {
		return 0
	}
	for _, x := range list {
		z := (x - centre) / spread
		cubes += float64(z * z * z)
	}
	return cubes / float64(len(list))
}
