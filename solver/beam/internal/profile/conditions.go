package profile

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

// Wideness is the condition that follows a pass's width.
func Wideness(width int) float64 { return tunedWideness.clamp(Log(float64(width)/usualWidth) / 2) }

// Conditions returns what a guide's strengths depend on, with so many jobs placed.
func (s *Shop) Conditions(objective solver.Objective, placed int, wide float64) Conditions {
	late := float64(placed)/float64(s.Jobs) - 0.5
	progress := Product(3, late)
	ends := Product(12*late, late) - 1 // with a mean of zero over a pass
	if objective == solver.Makespan {
		// The makespan is decided by the first jobs and the last, which a logit spreads out.
		const edge, progressScale, endsScale, endsMean = 0.52, 0.6, 0.15, 0.4
		logit := Log((edge + late) / (edge - late))
		progress = Product(progressScale, logit)
		ends = Product(endsScale*logit, logit) - endsMean
	}
	lateLong, lateAlike := 3*late*s.length, progress*s.Alike
	return Conditions{1, progress, ends, s.breadth, s.length, lateLong, s.variation, s.Alike, lateAlike, wide}
}

// measureShape finds the conditions that are the same at every depth.
func (s *Shop) measureShape(variation float64) {
	const leastOwnShare = 0.01 // of the variance; it keeps the logarithm finite
	n, m := float64(s.Jobs), float64(s.Machines)
	s.length = tunedLength.clamp(Product(lengthScale, Log(n/(usualJobsPerMachine*m))))
	s.breadth = tunedBreadth.clamp(Log(m / usualMachines))
	s.variation = tunedVariation.clamp(Log(variation))
	if s.Correlation > 0 {
		s.Alike = -Log(max(1-s.Correlation, leastOwnShare)) / 2
	}
}

// Conditions are the values of a guide's columns, at one depth of one pass.
type Conditions []float64
