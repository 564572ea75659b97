package beam

import (
	"math"
	"slices"

	"github.com/seqmine/seqmine/solver"
)

// profile is an instance made ready for searches. It is safe for concurrent use.
//
// Its times are whole units, of a size that puts every makespan within 30 bits. Long
// times are rounded down, so bounds stay bounds, and results are measured on the instance.
type profile struct {
	In             *solver.Instance
	Jobs, Machines int
	times          []int32 // job by job
	Loads          []int32
	GreatestLoad   int32
	Ticks, Units   int64 // so many ticks are so many units

	// These are in units, or pure numbers.
	Mean        float64
	Correlation float64   // the share of the variance within machines that is between jobs
	Shortfalls  []float64 // how far each load is below the greatest, in deviations of a load
	Features    [2][]jobFeatures

	length, breadth, variation, Alike float64 // conditions

}

// newProfile prepares an instance, in O(nm).
func newProfile(in *solver.Instance) *profile {
	s := &profile{In: in, Jobs: in.Jobs(), Machines: in.Machines()}
	s.chooseUnit()
	s.times = make([]int32, 0, s.Jobs*s.Machines)
	s.Loads = make([]int32, s.Machines)
	for j := range s.Jobs {
		for i, t := range in.Job(j) {
			if s.Ticks > 1 {
				t /= s.Ticks
			}
			time := int32(t * s.Units)
			s.times = append(s.times, time)
			s.Loads[i] += time
		}
	}
	s.measure()
	return s
}

// chooseUnit starts from the times' greatest common divisor, so that the user's unit plays no part.
func (s *profile) chooseUnit() {
	const (
		longestMakespan = 1 << 29 // which leaves a bound, with its offsets, within 31 bits
		finest          = 1 << 8  // units to a tick, so that a guide's fractions of small times survive rounding
	)
	var divisor int64
	for j := 0; j < s.Jobs && divisor != 1; j++ {
		for _, t := range s.In.Job(j) {
			for t != 0 {
				divisor, t = t, divisor%t
			}
		}
	}
	s.Ticks = max(divisor, 1)
	ceiling := s.In.MakespanCeiling()/s.Ticks + 1
	s.Ticks *= (ceiling + longestMakespan - 1) / longestMakespan
	s.Units = min(max(longestMakespan/ceiling, 1), finest)
}

// Limit returns the least bound, in units, that rules out a makespan below so many ticks.
func (s *profile) Limit(makespan int64) int64 {
	return min((makespan-1)/s.Ticks+1, math.MaxInt32) * s.Units
}

// Correlated reports whether long jobs tend to be long on every machine: whether
// a fifth of the times' variance within machines lies between jobs.
func (s *profile) Correlated() bool {
	const threshold = 0.2 // uniform shops stay far below, and job-correlated generated ones mostly above
	return s.Correlation > threshold
}

func (s *profile) Job(j int) []int32 { return s.times[j*s.Machines:][:s.Machines] }

func (s *profile) measure() {
	n, m := float64(s.Jobs), float64(s.Machines)
	machineMeans := make([]float64, s.Machines)
	for i, load := range s.Loads {
		machineMeans[i] = float64(load) / n
		s.Mean += machineMeans[i] / m
	}
	var betweenJobs, residual float64
	for j := range s.Jobs {
		var sum, squares float64
		for i, t := range s.Job(j) {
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
	s.Mean = max(s.Mean, 1)
	variance := max(residual/max(n*(m-1), 1), s.Mean*s.Mean/(leastVariation*leastVariation))
	jobVariance := max(betweenJobs/n-variance, 0) / m
	s.Correlation = jobVariance / (jobVariance + variance)
	s.measureShape(math.Sqrt(variance) / s.Mean / usualVariation)

	const farthest = 6 // a machine with so much less to do never matters
	s.GreatestLoad = slices.Max(s.Loads)
	for _, load := range s.Loads {
		s.Shortfalls = append(s.Shortfalls, min(float64(s.GreatestLoad-load)/math.Sqrt(variance*n), farthest))
	}
	s.describeJobs(machineMeans, math.Sqrt(max(betweenJobs/n, variance)/m))
}

// Place returns where machine i lies along the line, from −½ to ½.
func (s *profile) Place(i int) float64 { return float64(i)/float64(max(s.Machines-1, 1)) - 0.5 }

// Along returns which machine a side's jobs pass i-th.
func (s *profile) Along(side, i int) int {
	if side == back {
		return s.Machines - 1 - i
	}
	return i
}

// The sides of a partial order.
const (
	front = iota
	back
	ownSide // whichever each node prefers
)

// Nodes that choose their own sides drift apart, and in a longer order their scores cease to be comparable.
const mostJobsForOwnSides = 50

// IsEven reports whether neither jobs nor machines differ by more than chance would have them.
// Of uniform shops, hardly any has its loads, on average, four deviations below the greatest.
func (s *profile) IsEven() bool {
	return !s.Correlated() && s.MeanShortfall() < 4
}

func (s *profile) MeanShortfall() (mean float64) {
	for _, shortfall := range s.Shortfalls {
		mean += shortfall / float64(s.Machines)
	}
	return mean
}
