//go:build cgo

package store

/*
#cgo LDFLAGS: -lm
#include <math.h>
*/
import "C"

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/mattn/go-sqlite3"
	"gonum.org/v1/gonum/stat"
)

// This file adds SQLite's maths functions, which the driver only has under a build
// tag that `go install` does not set. They call the C library as SQLite's do, since
// Go's differs in the last digit: its log10(1000) is below 3. Arguments are `any`,
// as SQL values are dynamically typed. SQLite turns a NaN into NULL.

var unaryFunctions = map[string]func(C.double) C.double{
	"sqrt":    func(x C.double) C.double { return C.sqrt(x) },
	"exp":     func(x C.double) C.double { return C.exp(x) },
	"ln":      func(x C.double) C.double { return C.log(positive(x)) },
	"log":     func(x C.double) C.double { return C.log10(positive(x)) },
	"log10":   func(x C.double) C.double { return C.log10(positive(x)) },
	"log2":    func(x C.double) C.double { return C.log2(positive(x)) },
	"sin":     func(x C.double) C.double { return C.sin(x) },
	"cos":     func(x C.double) C.double { return C.cos(x) },
	"tan":     func(x C.double) C.double { return C.tan(x) },
	"asin":    func(x C.double) C.double { return C.asin(x) },
	"acos":    func(x C.double) C.double { return C.acos(x) },
	"atan":    func(x C.double) C.double { return C.atan(x) },
	"sinh":    func(x C.double) C.double { return C.sinh(x) },
	"cosh":    func(x C.double) C.double { return C.cosh(x) },
	"tanh":    func(x C.double) C.double { return C.tanh(x) },
	"asinh":   func(x C.double) C.double { return C.asinh(x) },
	"acosh":   func(x C.double) C.double { return C.acosh(x) },
	"atanh":   func(x C.double) C.double { return C.atanh(x) },
	"degrees": func(x C.double) C.double { return x * (180 / math.Pi) },
	"radians": func(x C.double) C.double { return x * (math.Pi / 180) },
}

var binaryFunctions = map[string]func(x, y C.double) C.double{
	"pow":   func(x, y C.double) C.double { return C.pow(x, y) },
	"power": func(x, y C.double) C.double { return C.pow(x, y) },
	"mod":   func(x, y C.double) C.double { return C.fmod(x, y) },
	"atan2": func(x, y C.double) C.double { return C.atan2(x, y) },
	"log":   func(base, x C.double) C.double { return C.log(positive(x)) / positive(C.log(base)) },
}

// roundingFunctions leave an integer an integer.
var roundingFunctions = map[string]func(float64) float64{
	"floor": math.Floor, "ceil": math.Ceil, "ceiling": math.Ceil, "trunc": math.Trunc,
}

var aggregateFunctions = map[string]func([]float64) float64{
	"median":   Median,
	"stddev":   func(values []float64) float64 { return stat.StdDev(values, nil) },
	"stdev":    func(values []float64) float64 { return stat.StdDev(values, nil) },
	"variance": func(values []float64) float64 { return stat.Variance(values, nil) },
}

func registerFunctions(conn *sqlite3.SQLiteConn) error {
	const pure = true
	errs := []error{conn.RegisterFunc("pi", func() float64 { return math.Pi }, pure)}
	for name, f := range unaryFunctions {
		errs = append(errs, conn.RegisterFunc(name, func(x any) float64 {
			return float64(f(C.double(number(x))))
		}, pure))
	}
	for name, f := range binaryFunctions {
		errs = append(errs, conn.RegisterFunc(name, func(x, y any) float64 {
			if math.IsNaN(number(x)) || math.IsNaN(number(y)) {
				return math.NaN()
			}
			return float64(f(C.double(number(x)), C.double(number(y))))
		}, pure))
	}
	for name, f := range roundingFunctions {
		errs = append(errs, conn.RegisterFunc(name, func(x any) any {
			if whole, ok := integer(x); ok {
				return whole
			}
			return f(number(x))
		}, pure))
	}
	for name, f := range aggregateFunctions {
		errs = append(errs, conn.RegisterAggregator(name, func() *aggregate { return &aggregate{summarise: f} }, pure))
	}
	return errors.Join(append(errs,
		conn.RegisterAggregator("corr", func() *pairs { return &pairs{summarise: correlation} }, pure),
		conn.RegisterAggregator("percentile", func() *pairs { return &pairs{summarise: percentile} }, pure),
		conn.RegisterFunc("regexp", newMatcher(), pure))...)
}

func positive(x C.double) C.double {
	if x <= 0 {
		return C.double(math.NaN())
	}
	return x
}

var sqlNumber = regexp.MustCompile(`^[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?$`)

func integer(value any) (int64, bool) {
	if text, isText := value.(string); isText {
		whole, err := strconv.ParseInt(strings.TrimSpace(text), 10, 64)
		return whole, err == nil
	}
	whole, ok := value.(int64)
	return whole, ok
}

// number returns NaN for NULL and for text that is no number.
func number(value any) float64 {
	switch v := value.(type) {
	case int64:
		return float64(v)
	case float64:
		return v
	case string:
		if text := strings.TrimSpace(v); sqlNumber.MatchString(text) {
			x, _ := strconv.ParseFloat(text, 64) // an overflow gives an infinity, as in SQLite
			return x
		}
	}
	return math.NaN()
}

type aggregate struct {
	values    []float64
	summarise func([]float64) float64
}

func (a *aggregate) Step(value any) {
	if x := number(value); !math.IsNaN(x) {
		a.values = append(a.values, x)
	}
}

func (a *aggregate) Done() float64 {
	if len(a.values) == 0 {
		return math.NaN()
	}
	return a.summarise(a.values)
}

// pairs is an aggregate of two arguments.
type pairs struct {
	xs, ys    []float64
	summarise func(xs, ys []float64) (float64, error)
}

func (p *pairs) Step(first, second any) {
	if x, y := number(first), number(second); !math.IsNaN(x) && !math.IsNaN(y) {
		p.xs, p.ys = append(p.xs, x), append(p.ys, y)
	}
}

func (p *pairs) Done() (float64, error) {
	if len(p.xs) == 0 {
		return math.NaN(), nil
	}
	return p.summarise(p.xs, p.ys)
}

func correlation(xs, ys []float64) (float64, error) {
	if slices.Min(xs) == slices.Max(xs) || slices.Min(ys) == slices.Max(ys) {
		return math.NaN(), nil
	}
	return stat.Correlation(xs, ys, nil), nil
}

// percentile interpolates between neighbours, as SQLite's extension of that name and NumPy do.
func percentile(values, percents []float64) (float64, error) {
	percent := percents[0]
	if percent < 0 || percent > 100 || slices.Min(percents) != slices.Max(percents) {
		return 0, errors.New("the second argument of percentile must be one number from 0 to 100")
	}
	slices.Sort(values)
	place, fraction := math.Modf(percent / 100 * float64(len(values)-1))
	below := values[int(place)]
	if fraction == 0 {
		return below, nil
	}
	return below + fraction*(values[int(place)+1]-below), nil
}

// newMatcher returns what `text REGEXP pattern` calls. It keeps the last pattern compiled.
func newMatcher() func(pattern string, text any) (any, error) {
	last := regexp.MustCompile("")
	return func(pattern string, text any) (any, error) {
		if pattern != last.String() {
			compiled, err := regexp.Compile(pattern)
			if err != nil {
				return nil, err
			}
			last = compiled
		}
		if bytes, isBytes := text.([]byte); isBytes && bytes == nil {
			return nil, nil // the driver's NULL
		} else if isBytes {
			return last.Match(bytes), nil
		}
		return last.MatchString(fmt.Sprint(text)), nil
	}
}
