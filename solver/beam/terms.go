package beam

// The terms of a two-sided guide. The logarithm of a machine's weight is linear in its place along the line
// (tilt), the square of that (bow), being last, and how near its load is to the greatest. Slack is the time
// between the last job's leaving one machine and the next, which is rewarded up to enough.
const (
	termBound = iota // for the flowtime, the weight of idle time
	termOffset
	termTilt
	termBow
	termLast
	termLoad
	termSlack
	termEnough
	termGhost
	termStride
	termJobs  // the first of the job features
	termCount = termJobs + featureCount
)

var termNames = [termCount]string{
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
		termBound: 0.2, termOffset: 0.3, termTilt: 0.4, termBow: 0.8, termLast: 0.3, termLoad: 0.1,
		termSlack: 0.12, termEnough: 0.15, termGhost: 0.1, termStride: 0.15,
	},
	usualStep: 0.1,
	damping:   1,
}
