package formula

import (
	"fmt"
	"math"
	"slices"
	"strconv"
)

// point is where a term is worked out.
type point struct {
	k, m       float64
	parameters []float64
	fault      error // why the value cannot be trusted
}

func (at *point) value(n *node) float64 {
	switch {
	case n.one != nil:
		return n.one(at.value(n.arguments[0]))
	case n.two != nil:
		x, y := at.value(n.arguments[0]), at.value(n.arguments[1])
		if n.losesDigits(x, y) {
			at.fault = fmt.Errorf("the remainder of %g by %g cannot be known, as doubles lose digits beyond 2^53", x, y)
		}
		return n.two(x, y)
	case n.name == "?" && at.value(n.arguments[0]) != 0:
		return at.value(n.arguments[1])
	case n.name == "?":
		return at.value(n.arguments[2])
	case n.parameter > 0:
		return at.parameters[n.parameter-1]
	case n.name == "k":
		return at.k
	case n.name == "m":
		return at.m
	}
	return n.number
}

// scale is what the largest of some values becomes before they are rounded.
const scale = 1e12

// Terms returns a candidate's terms for m machines, or nil unless those needed are finite. Whole numbers stay
// as they are. Others are scaled so that the largest is ±10^12, and rounded. A term that is not needed
// counts for the scale as long as it can be worked out.
func (f *Formula) Terms(parameters []float64, m, needed int) ([]string, error) {
	at := point{m: float64(m), parameters: parameters}
	var values []float64
	var largest float64
	for k := 1; k <= max(m, needed); k++ {
		at.k = float64(k)
		x := at.value(f.root)
		if at.fault != nil || !(math.Abs(x) <= math.MaxFloat64) {
			break
		}
		values, largest = append(values, x), max(largest, math.Abs(x))
	}
	if len(values) < needed {
		return nil, at.fault
	}
	isScaled := slices.ContainsFunc(values, func(x float64) bool { return !isWhole(x) })
	terms := make([]string, 0, len(values))
	for _, x := range values {
		if isScaled {
			x = math.Round(x / largest * scale)
		}
		if math.Abs(x) <= mostExact {
			terms = append(terms, strconv.FormatInt(int64(x), 10))
		} else {
			terms = append(terms, strconv.FormatFloat(x, 'f', 0, 64))
		}
	}
	return terms, nil
}
