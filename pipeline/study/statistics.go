package study

import (
	"github.com/seqmine/seqmine/pipeline/study/internal/stats"
	"github.com/seqmine/seqmine/store"
)

// Estimate returns the mean of values with Student's 95% interval. The margin needs two values and the mean one.
func Estimate(values []float64) store.Estimate { return stats.Estimate(values) }

// Wilcoxon returns the two-sided p of the signed-rank test, as R's wilcox.test does. It is NaN if every difference is zero.
func Wilcoxon(differences []float64) float64 { return stats.Wilcoxon(differences) }

// Holm adjusts p-values for being several. A NaN stays, and does not count.
func Holm(ps []float64) []float64 { return stats.Holm(ps) }

// Ranking is the outcome of Friedman's test.
type Ranking struct {
	MeanRanks     []float64 // by method; 1 is the lowest value
	Instances     int
	ChiSquared, P float64
}

// Friedman tests whether some methods differ. A row has one instance's values.
func Friedman(rows [][]float64) Ranking { return Ranking(stats.Friedman(rows)) }

// CriticalDifference is the least difference of mean ranks that Nemenyi's test calls significant at 5%.
func (r Ranking) CriticalDifference() float64 { return stats.Ranking(r).CriticalDifference() }
