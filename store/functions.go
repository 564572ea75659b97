//go:build cgo

package store

import (
	"errors"
	"math"
	"slices"
	"strconv"

	"github.com/mattn/go-sqlite3"
	"gonum.org/v1/gonum/stat"
)

// registerFunctions adds SQLite's maths functions, which the driver only has
// under a build tag that `go install` does not set, and three aggregates.
// Arguments are `any`, since SQL values are dynamically typed. SQLite turns a NaN into NULL.
func registerFunctions(conn *sqlite3.SQLiteConn) error {
	var errs []error
	for name, f := range map[string]func(float64) float64{
		"sqrt": math.Sqrt, "exp": math.Exp,
		"ln": ofPositive(math.Log), "log": ofPositive(math.Log10), "log10": ofPositive(math.Log10), "log2": ofPositive(math.Log2),
		"floor": math.Floor, "ceil": math.Ceil, "ceiling": math.Ceil, "trunc": math.Trunc,
		"sin": math.Sin, "cos": math.Cos, "tan": math.Tan, "asin": math.Asin, "acos": math.Acos, "atan": math.Atan,
		"sinh": math.Sinh, "cosh": math.Cosh, "tanh": math.Tanh, "asinh": math.Asinh, "acosh": math.Acosh, "atanh": math.Atanh,
		"degrees": func(x float64) float64 { return x * 180 / math.Pi },
		"radians": func(x float64) float64 { return x * math.Pi / 180 },
	} {
		errs = append(errs, conn.RegisterFunc(name, func(x any) float64 { return f(number(x)) }, true))
	}
	for name, f := range map[string]func(x, y float64) float64{
		"pow": math.Pow, "power": math.Pow, "mod": math.Mod, "atan2": math.Atan2,
		"log": func(base, x float64) float64 { return ofPositive(math.Log)(x) / ofPositive(math.Log)(base) },
	} {
		errs = append(errs, conn.RegisterFunc(name, func(x, y any) float64 {
			if math.IsNaN(number(x)) || math.IsNaN(number(y)) {
				return math.NaN()
			}
			return f(number(x), number(y))
		}, true))
	}
	stddev := func(values []float64) float64 { return stat.StdDev(values, nil) }
	for name, f := range map[string]func([]float64) float64{
		"median": median, "stddev": stddev, "stdev": stddev,
		"variance": func(values []float64) float64 { return stat.Variance(values, nil) },
	} {
		errs = append(errs, conn.RegisterAggregator(name, func() *aggregate { return &aggregate{summarise: f} }, true))
	}
	return errors.Join(append(errs, conn.RegisterFunc("pi", func() float64 { return math.Pi }, true))...)
}

func ofPositive(f func(float64) float64) func(float64) float64 {
	return func(x float64) float64 {
		if x <= 0 {
			return math.NaN()
		}
		return f(x)
	}
}

// number returns NaN for NULL and for text that is no number.
func number(value any) float64 {
	switch v := value.(type) {
	case int64:
		return float64(v)
	case float64:
		return v
	case string:
		if x, err := strconv.ParseFloat(v, 64); err == nil {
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

func median(values []float64) float64 {
	slices.Sort(values)
	return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
}
