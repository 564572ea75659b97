package study

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"
)

// Wilcoxon returns the two-sided p of the signed-rank test (Wilcoxon, 1945), as R 4.2's wilcox.test does. Zeros are
// dropped. With fewer than 50 differences, and no zeros or ties, it is exact, in O(n³). Otherwise it is the normal
// approximation, corrected for ties and for continuity. It is NaN if every difference is zero.
func Wilcoxon(differences []float64) float64 {
	const mostExact = 49
	nonzero, sizes := nonzeroOf(differences)
	n, ties := float64(len(nonzero)), tieTerm(sizes)
	total := n * (n + 1) / 2
	switch positive := (total + signedRankSum(differences)) / 2; {
	case n == 0:
		return math.NaN()
	case n <= mostExact && ties == 0 && len(nonzero) == len(differences):
		return min(2*signedRankTail(len(nonzero), int(min(positive, total-positive))), 1)
	default:
		distance := max(math.Abs(positive-total/2)-0.5, 0)
		return 2 * distuv.UnitNormal.CDF(-distance/math.Sqrt(n*(n+1)*(2*n+1)/24-ties/48))
	}
}

// signedRankTail is the chance that a random subset of 1 to n adds up to at most sum.
func signedRankTail(n, sum int) float64 {
	subsets := make([]float64, sum+1) // by their sum
	subsets[0] = 1
	for rank := 1; rank <= n; rank++ {
		for s := sum; s >= rank; s-- {
			subsets[s] += subsets[s-rank]
		}
	}
	return math.Ldexp(floats.Sum(subsets), -n)
}

// tieTerm is Σ(t³ − t) over the groups of t equal values.
func tieTerm(values []float64) (term float64) {
	counts := map[float64]float64{}
	for _, v := range values {
		counts[v]++
	}
	for _, t := range counts {
		term += t*t*t - t
	}
	return term
}

// holm adjusts p-values for being several (Holm, 1979). A NaN stays, and does not count.
func holm(ps []float64) []float64 {
	var rising []int
	for k, p := range ps {
		if !math.IsNaN(p) {
			rising = append(rising, k)
		}
	}
	slices.SortStableFunc(rising, func(a, b int) int { return cmp.Compare(ps[a], ps[b]) })
	adjusted, highest := slices.Clone(ps), 0.0
	for place, k := range rising {
		highest = max(highest, min(float64(len(rising)-place)*ps[k], 1))
		adjusted[k] = highest
	}
	return adjusted
}

// ranking is the outcome of Friedman's test.
type ranking struct {
	MeanRanks     []float64 // by method; 1 is the lowest value
	Instances     int
	ChiSquared, P float64
}

// friedman tests whether some methods differ (Friedman, 1937), with the correction for ties. A row has one instance's values.
func friedman(rows [][]float64) ranking {
	if len(rows) == 0 {
		return ranking{ChiSquared: math.NaN(), P: math.NaN()}
	}
	n, k := float64(len(rows)), float64(len(rows[0]))
	r := ranking{MeanRanks: make([]float64, len(rows[0])), Instances: len(rows), P: math.NaN()}
	var ties, squares float64
	for _, row := range rows {
		floats.Add(r.MeanRanks, ranks(row))
		ties += tieTerm(row)
	}
	for _, sum := range r.MeanRanks {
		squares += math.Pow(sum-n*(k+1)/2, 2)
	}
	floats.Scale(1/n, r.MeanRanks)
	if r.ChiSquared = 12 * squares / (n*k*(k+1) - ties/(k-1)); !math.IsNaN(r.ChiSquared) {
		r.P = distuv.ChiSquared{K: k - 1}.Survival(r.ChiSquared)
	}
	return r
}

// significance is the level at which tables and figures call a difference one.
const significance = 0.05

// CriticalDifference is the least difference of mean ranks that Nemenyi's test calls significant at 5% (Demšar, 2006).
func (r ranking) CriticalDifference() float64 {
	k, normal := float64(len(r.MeanRanks)), distuv.UnitNormal
	// The chance that k normal values lie within a range.
	within := func(span float64) float64 {
		const reach, points = 8, 200
		return k * quad.Fixed(func(z float64) float64 {
			return normal.Prob(z) * math.Pow(normal.CDF(z)-normal.CDF(z-span), k-1)
		}, -reach, reach, points, nil, 0)
	}
	low, high := 0.0, 16.0
	for high-low > 1e-9 {
		if middle := (low + high) / 2; within(middle) < 1-significance {
			low = middle
		} else {
			high = middle
		}
	}
	return low / math.Sqrt2 * math.Sqrt(k*(k+1)/(6*float64(r.Instances)))
}

func nonzeroOf(differences []float64) (nonzero, sizes []float64) {
	for _, d := range differences {
		if d != 0 {
			nonzero, sizes = append(nonzero, d), append(sizes, math.Abs(d))
		}
	}
	return nonzero, sizes
}

// signedRankSum adds up the ranks of the differences' sizes, each with its sign. It gives the direction of [Wilcoxon].
func signedRankSum(differences []float64) (sum float64) {
	nonzero, sizes := nonzeroOf(differences)
	for k, rank := range ranks(sizes) {
		sum += math.Copysign(rank, nonzero[k])
	}
	return sum
}
