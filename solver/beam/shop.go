package beam

import (
	"math"
	"slices"
	"sync"

	"github.com/seqmine/seqmine/solver"
)

// Shop is an instance made ready for searches. It is safe for concurrent use.
//
// Its times are whole units, of a size that puts every makespan within 30 bits. Long
// times are rounded down, so bounds stay bounds, and results are measured on the instance.
type Shop struct {
	in             *solver.Instance
	jobs, machines int
	times          []int32 // job by job
	loads          []int32
	greatestLoad   int32
	ticks, units   int64 // so many ticks are so many units

	// These are in units, or pure numbers.
	mean        float64
	correlation float64   // the share of the variance within machines that is between jobs
	shortfalls  []float64 // how far each load is below the greatest, in deviations of a load
	features    [2][]jobFeatures

	length, breadth, variation, alike float64 // conditions

	mutex    sync.Mutex
	prepared *forwardShop // for the last forward search
}

// NewShop prepares an instance, in O(nm).
func NewShop(in *solver.Instance) *Shop {
	s := &Shop{in: in, jobs: in.Jobs(), machines: in.Machines()}
	s.chooseUnit()
	s.times = make([]int32, 0, s.jobs*s.machines)
	s.loads = make([]int32, s.machines)
	for j := range s.jobs {
		for i, t := range in.Job(j) {
			if s.ticks > 1 {
				t /= s.ticks
			}
			time := int32(t * s.units)
			s.times = append(s.times, time)
			s.loads[i] += time
		}
	}
	s.measure()
	return s
}

// chooseUnit starts from the times' greatest common divisor, so that the user's unit plays no part.
func (s *Shop) chooseUnit() {
	const (
		longestMakespan = 1 << 29 // which leaves a bound, with its offsets, within 31 bits
		finest          = 1 << 8  // units to a tick, so that a guide's fractions of small times survive rounding
	)
	var divisor int64
	for j := 0; j < s.jobs && divisor != 1; j++ {
		for _, t := range s.in.Job(j) {
			for t != 0 {
				divisor, t = t, divisor%t
			}
		}
	}
	s.ticks = max(divisor, 1)
	ceiling := s.in.MakespanCeiling()/s.ticks + 1
	s.ticks *= (ceiling + longestMakespan - 1) / longestMakespan
	s.units = min(max(longestMakespan/ceiling, 1), finest)
}

// limit returns the least bound, in units, that rules out a makespan below so many ticks.
func (s *Shop) limit(makespan int64) int64 {
	return min((makespan-1)/s.ticks+1, math.MaxInt32) * s.units
}

// Correlated reports whether long jobs tend to be long on every machine: whether
// a fifth of the times' variance within machines lies between jobs.
func (s *Shop) Correlated() bool {
	const threshold = 0.2 // uniform shops stay far below, and job-correlated generated ones mostly above
	return s.correlation > threshold
}

func (s *Shop) job(j int) []int32 { return s.times[j*s.machines:][:s.machines] }

func (s *Shop) measure() {
	n, m := float64(s.jobs), float64(s.machines)
	machineMeans := make([]float64, s.machines)
	for i, load := range s.loads {
		machineMeans[i] = float64(load) / n
		s.mean += machineMeans[i] / m
	}
	var betweenJobs, residual float64
	for j := range s.jobs {
		var sum, squares float64
		for i, t := range s.job(j) {
			excess := float64(t) - machineMeans[i]
			sum += excess
			squares += product(excess, excess)
		}
		betweenJobs += sum * sum / m
		residual += squares - sum*sum/m
	}
	// Uniform times deviate by this share of their mean.
	const usualVariation = 0.57
	const leastVariation = 100 // equal times count as deviating by this fraction, which keeps ratios finite
	s.mean = max(s.mean, 1)
	variance := max(residual/max(n*(m-1), 1), s.mean*s.mean/(leastVariation*leastVariation))
	jobVariance := max(betweenJobs/n-variance, 0) / m
	s.correlation = jobVariance / (jobVariance + variance)
	s.measureShape(math.Sqrt(variance) / s.mean / usualVariation)

	const farthest = 6 // a machine with so much less to do never matters
	s.greatestLoad = slices.Max(s.loads)
	for _, load := range s.loads {
		s.shortfalls = append(s.shortfalls, min(float64(s.greatestLoad-load)/math.Sqrt(variance*n), farthest))
	}
	s.describeJobs(machineMeans, math.Sqrt(max(betweenJobs/n, variance)/m))
}

// place returns where machine i lies along the line, from −½ to ½.
func (s *Shop) place(i int) float64 { return float64(i)/float64(max(s.machines-1, 1)) - 0.5 }

// along returns which machine a side's jobs pass i-th.
func (s *Shop) along(side, i int) int {
	if side == back {
		return s.machines - 1 - i
	}
	return i
}
