package study

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/seqmine/seqmine/store"
)

// Estimate returns the mean of values with Student's 95% interval. The margin
// needs two values and the mean one; they are NaN otherwise.
func Estimate(values []float64) store.Estimate {
	e := store.Estimate{Mean: stat.Mean(values, nil), Margin: math.NaN()}
	if len(values) > 1 {
		e.Margin = students(values).Quantile(0.975) * standardError(values)
	}
	return e
}

func students(values []float64) distuv.StudentsT {
	return distuv.StudentsT{Sigma: 1, Nu: float64(len(values) - 1)}
}

func standardError(values []float64) float64 {
	return stat.StdErr(stat.StdDev(values, nil), float64(len(values)))
}

// pairedPValue is the two-sided t-test that the differences have mean zero.
func pairedPValue(differences []float64) float64 {
	if len(differences) < 2 {
		return math.NaN()
	}
	switch mean, spread := stat.Mean(differences, nil), standardError(differences); {
	case mean == 0:
		return 1
	case spread == 0:
		return 0
	default:
		return 2 * students(differences).CDF(-math.Abs(mean)/spread)
	}
}

// spearman is the correlation of ranks, with equal values sharing their mean rank.
func spearman(x, y []float64) float64 {
	if len(x) < 3 {
		return math.NaN()
	}
	return stat.Correlation(ranks(x), ranks(y), nil)
}

func ranks(values []float64) []float64 {
	sorted := slices.Sorted(slices.Values(values))
	ranked := make([]float64, len(values))
	for i, v := range values {
		first, _ := slices.BinarySearch(sorted, v)
		end, _ := slices.BinarySearch(sorted, math.Nextafter(v, math.Inf(1)))
		ranked[i] = float64(first+end+1) / 2
	}
	return ranked
}
