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

type jobFeatures [featureCount]float32

// describeJobs finds each job's features, less their means over all jobs.
func (s *Shop) describeJobs(machineMeans []float64, sizeDeviation float64) {
	m := float64(s.machines)
	places := make([]float64, s.machines)
	busyness := make([]float64, s.machines)
	meanShortfall := 0.0
	for i, shortfall := range s.shortfalls {
		places[i] = s.place(i)
		meanShortfall += shortfall / m
	}
	for i, shortfall := range s.shortfalls {
		busyness[i] = meanShortfall - shortfall
	}
	for side := range s.features {
		s.features[side] = make([]jobFeatures, s.jobs)
	}
	for j := range s.jobs {
		times := s.job(j)
		var sum, squares, slope, hump, bottleneck float64
		for i, t := range times {
			excess := float64(t) - machineMeans[i]
			sum += excess
			squares += product(excess, excess)
			slope += product(excess, places[i])
			hump += product(excess, product(places[i], places[i])-1.0/12)
			bottleneck += product(excess, busyness[i])
		}
		size := sum / m
		f := jobFeatures{
			featureSize:       float32(size),
			featureExtreme:    float32(size * size / sizeDeviation / 2),
			featureSpread:     float32(math.Sqrt(max(squares/m-product(size, size), 0))),
			featureHump:       float32(10 * hump / m),
			featureBottleneck: float32(bottleneck / m),
		}
		for side, direction := range []float64{1, -1} {
			f[featureSlope] = float32(3 * direction * slope / m)
			f[featureFirst] = float32(0.7 * float64(times[s.along(side, 0)]) / math.Sqrt(m))
			f[featureQueue] = float32(0.3 * float64(s.queue(side, times)) / m)
			s.features[side][j] = f
		}
	}
	for _, features := range s.features {
		centre(features)
	}
}

func (s *Shop) queue(side int, times []int32) (idle int64) {
	spacing := int64(1.3 * s.mean)
	var wait int64
	for i := range times {
		idle += wait
		wait = max(wait+int64(times[s.along(side, i)])-spacing, 0)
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

func (f *jobFeatures) dot(weights *jobFeatures) float32 {
	var even, odd float32
	for k := 0; k < featureCount; k += 2 {
		even += float32(f[k] * weights[k])
		odd += float32(f[k+1] * weights[k+1])
	}
	return even + odd
}
