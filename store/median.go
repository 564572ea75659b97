package store

import "slices"

// Median is also SQL's median(). It needs at least one value, and takes O(n log n).
func Median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}
