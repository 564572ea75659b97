package beam

import "math"

// The features of a job, as seen from one side. All are times.
const (
	featureSize       = iota // its mean time
	featureExtreme           // the square of how unusual that is
	featureSpread            // the deviation of its times
	featureSlope             // how they rise along the line
	featureHump              // how they are longer at the ends than in the middle
	featureFirst             // its time on the first machine
	featureQueue             // the idle time that it causes behind an evenly spaced job
	featureBottleneck        // how its time falls on the busiest machines
	featureCount
)

// These bring each feature to about the same deviation on a uniform shop, so that one step suits all
// their prices in tuning. The built-in guides were tuned with them, so a change means tuning again.
const (
	humpScale  = 10
	slopeScale = 3
	firstScale = 0.7
	queueScale = 0.3
)

// meanSquareOfPlace is that of a place from −½ to ½. Taking it off leaves an even job with no hump.
const meanSquareOfPlace = 1.0 / 12

// usualSpacing is about how many mean times apart neighbouring machines come free in a good order.
const usualSpacing = 1.3

type jobFeatures [featureCount]float32

// describeJobs finds each job's features, less their means over all jobs.
func (s *profile) describeJobs(machineMeans []float64, sizeDeviation float64) {
	m := float64(s.Machines)
	places := make([]float64, s.Machines)
	busyness := make([]float64, s.Machines)
	meanShortfall := s.MeanShortfall()
	for i, shortfall := range s.Shortfalls {
		places[i] = s.Place(i)
		busyness[i] = meanShortfall - shortfall
	}
	for side := range s.Features {
		s.Features[side] = make([]jobFeatures, s.Jobs)
	}
	for j := range s.Jobs {
		times := s.Job(j)
		var sum, squares, slope, hump, bottleneck float64
		for i, t := range times {
			excess := float64(t) - machineMeans[i]
			sum += excess
			squares += product(excess, excess)
			slope += product(excess, places[i])
			hump += product(excess, product(places[i], places[i])-meanSquareOfPlace)
			bottleneck += product(excess, busyness[i])
		}
		size := sum / m
		f := jobFeatures{
			featureSize:       float32(size),
			featureExtreme:    float32(size * size / sizeDeviation / 2),
			featureSpread:     float32(math.Sqrt(max(squares/m-product(size, size), 0))),
			featureHump:       float32(humpScale * hump / m),
			featureBottleneck: float32(bottleneck / m),
		}
		for side, direction := range []float64{1, -1} {
			f[featureSlope] = float32(slopeScale * direction * slope / m)
			f[featureFirst] = float32(firstScale * float64(times[s.Along(side, 0)]) / math.Sqrt(m))
			f[featureQueue] = float32(queueScale * float64(s.queue(side, times)) / m)
			s.Features[side][j] = f
		}
	}
	for _, features := range s.Features {
		centre(features)
	}
}

func (s *profile) queue(side int, times []int32) (idle int64) {
	spacing := int64(usualSpacing * s.Mean)
	var wait int64
	for i := range times {
		idle += wait
		wait = max(wait+int64(times[s.Along(side, i)])-spacing, 0)
	}
	return idle
}

func centre(features []jobFeatures) {
	var sums [featureCount]float64
	for j := range features {
		for k, x := range &features[j] {
			sums[k] += float64(x)
		}
	}
	for j := range features {
		for k, sum := range sums {
			features[j][k] -= float32(sum / float64(len(features)))
		}
	}
}

func (f *jobFeatures) Dot(weights *jobFeatures) float32 {
	var even, odd float32
	for k := 0; k < featureCount; k += 2 {
		even += float32(f[k] * weights[k])
		odd += float32(f[k+1] * weights[k+1])
	}
	return even + odd
}
