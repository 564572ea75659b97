package stations

import (
	"math"

	"github.com/seqmine/seqmine/solver/internal/portable"
)

// The terms of a [Guide].
const (
	softness   = iota // how far below the greatest bound a station still counts
	peak              // the weight of the greatest bound, beside the weighted mean of all
	shortPrice        // of the time for which a machine would wait for a short job after this one
	longPrice         // likewise for a long one
	shortLength
	longLength
	// The prices of a job itself, which keep the easy ones from being used up early.
	size
	slope
	spread
	sizeAtBottleneck
	roughness
	termCount
)

// Guide ranks the beam's nodes. Each term is a sum of coefficients times: one, the share of the jobs that are placed,
// the logarithms of the numbers of stations and of jobs left, and the share of the stations that are bottlenecks.
type Guide [termCount][5]float64

func (g *Guide) at(s *HybridShop, depth int, bottlenecks float64) (terms [termCount]float64) {
	conditions := [...]float64{
		1, 2*float64(depth)/float64(s.jobs) - 1, portable.Log(float64(s.stations) / 8),
		portable.Log(float64(min(s.jobs-depth, 300))/30) / 2, 2*bottlenecks - 1,
	}
	for term, coefficients := range g {
		for k, condition := range conditions {
			terms[term] += portable.Product(coefficients[k], condition)
		}
		if term < size {
			terms[term] = portable.Exp(min(max(terms[term], -20), 5))
		}
	}
	return terms
}

// traits returns, by job, what the terms from size on are the prices of, in mean times.
func (s *HybridShop) traits(weights []float64) [][termCount]float64 {
	traits := make([][termCount]float64, s.jobs)
	m := float64(s.stations)
	for station, times := range s.times {
		for job := range traits {
			excess := float64(times[job])/s.meanTime - 1
			own := &traits[job]
			own[size] += excess / m
			own[slope] += 3 * excess * (float64(station) - (m-1)/2) / (m * m)
			own[spread] += (math.Abs(excess) - 0.5) / m
			own[sizeAtBottleneck] += portable.Product(excess, weights[station]-1/m) / 2
			own[roughness] += (math.Abs(float64(times[job]-s.times[max(station-1, 0)][job]))/s.meanTime - 0.6) / m
		}
	}
	return traits
}
