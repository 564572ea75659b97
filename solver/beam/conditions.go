package beam

import "github.com/seqmine/seqmine/solver"

// Each condition of a two-sided guide is centred on a usual shop and scaled to vary by about one over the
// shops of `make guides`, so that one step suits all in tuning. Beyond those shops it is as at their edge,
// since a guide has learnt nothing there. The built-in guides depend on every constant in this file.
const (
	usualWidth          = 64
	usualMachines       = 20
	usualJobsPerMachine = 5
	lengthScale         = 0.7
)

// span is the values that a condition took in tuning.
type span struct{ least, most float64 }

func (s span) clamp(x float64) float64 { return min(max(x, s.least), s.most) }

var (
	tunedWideness  = span{-0.7, 1}
	tunedLength    = span{-2, 2.5}
	tunedBreadth   = span{-1.6, 1.4}
	tunedVariation = span{-1.5, 1.5}
)

// wideness is the condition that follows a pass's width.
func wideness(width int) float64 { return tunedWideness.clamp(log(float64(width)/usualWidth) / 2) }

// conditions returns what a guide's strengths depend on, with so many jobs placed.
func (s *profile) Conditions(objective solver.Objective, placed int, wide float64) conditions {
	late := float64(placed)/float64(s.Jobs) - 0.5
	progress := product(3, late)
	ends := product(12*late, late) - 1 // with a mean of zero over a pass
	if objective == solver.Makespan {
		// The makespan is decided by the first jobs and the last, which a logit spreads out.
		const edge, progressScale, endsScale, endsMean = 0.52, 0.6, 0.15, 0.4
		logit := log((edge + late) / (edge - late))
		progress = product(progressScale, logit)
		ends = product(endsScale*logit, logit) - endsMean
	}
	lateLong, lateAlike := 3*late*s.length, progress*s.Alike
	return conditions{1, progress, ends, s.breadth, s.length, lateLong, s.variation, s.Alike, lateAlike, wide}
}

// measureShape finds the conditions that are the same at every depth.
func (s *profile) measureShape(variation float64) {
	const leastOwnShare = 0.01 // of the variance; it keeps the logarithm finite
	n, m := float64(s.Jobs), float64(s.Machines)
	s.length = tunedLength.clamp(product(lengthScale, log(n/(usualJobsPerMachine*m))))
	s.breadth = tunedBreadth.clamp(log(m / usualMachines))
	s.variation = tunedVariation.clamp(log(variation))
	if s.Correlation > 0 {
		s.Alike = -log(max(1-s.Correlation, leastOwnShare)) / 2
	}
}

// conditions are the values of a guide's columns, at one depth of one pass.
type conditions []float64
