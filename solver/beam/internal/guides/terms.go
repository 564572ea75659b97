package guides

import "github.com/seqmine/seqmine/solver/beam/internal/profile"

// The terms of a two-sided guide. The logarithm of a machine's weight is linear in its place along the line
// (tilt), the square of that (bow), being last, and how near its load is to the greatest. Slack is the time
// between the last job's leaving one machine and the next, which is rewarded up to enough.
const (
	TermBound = iota // for the flowtime, the weight of idle time
	TermOffset
	TermTilt
	TermBow
	TermLast
	TermLoad
	TermSlack
	TermEnough
	TermGhost
	TermStride
	TermJobs  // the first of the job features
	TermCount = TermJobs + profile.FeatureCount
)

var termNames = [TermCount]string{
	"balance", "offset", "tilt", "bow", "last", "load", "slack", "enough", "ghost", "stride",
	"size", "extreme", "spread", "slope", "hump", "first", "queue", "bottleneck",
}

const conditionCount = 10

var conditionNames = [conditionCount]string{
	"constant", "progress", "ends", "machines", "length", "late-long", "variation", "correlation", "late-alike",
	"width",
}

// twoSided is the form of the guides for the textbook shop.
var twoSided = &form{
	terms:      termNames[:],
	conditions: conditionNames[:],
	steps: map[int]float64{
		TermBound: 0.2, TermOffset: 0.3, TermTilt: 0.4, TermBow: 0.8, TermLast: 0.3, TermLoad: 0.1,
		TermSlack: 0.12, TermEnough: 0.15, TermGhost: 0.1, TermStride: 0.15,
	},
	usualStep: 0.1,
	damping:   1,
}
