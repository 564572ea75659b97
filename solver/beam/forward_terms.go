package beam

import "github.com/seqmine/seqmine/solver"

// The terms of a forward guide. Package forward has the formulas.
const (
	// How the machines share the weight of waste.
	forwardTilt = iota
	forwardBow
	forwardFirst
	forwardLast
	forwardLoad
	// The shape that a child leaves.
	forwardGhost // one for each of two
	_
	forwardStride // likewise
	_
	forwardSlack
	forwardEnough
	forwardBound
	forwardLeave // one for each temperature
	_
	forwardFamily // finishing one
	forwardBatch  // being set up for one with many jobs to come
	// What waste costs the jobs to come, and what each of them is expected to cost.
	forwardWorth
	forwardLateAtEnd
	forwardPace
	forwardAhead
	forwardUrgent
	forwardHorizons
	forwardJobs      = forwardHorizons + horizonCount
	forwardTermCount = forwardJobs + traitCount
)

const horizonCount = 5

var forwardForm = &form{
	terms: []string{
		"tilt", "bow", "first", "last", "load", "ghost", "long-ghost", "stride", "long-stride", "slack", "enough",
		"bound", "leave", "leave-near", "family", "batch", "worth", "late-at-end", "pace", "ahead", "urgent",
		"if-now", "if-next", "if-soon", "if-halfway", "if-last",
		"size", "extreme", "spread", "slope", "hump", "head", "tail", "rough", "bottleneck", "pair", "pair-near",
	},
	conditions: []string{
		"constant", "progress", "ends", "closing", "machines", "jobs", "setups", "families", "blocking", "no-wait",
		"correlation", "late-now", "late-end",
	},
	// The constants beside each term in the plan are such that one step serves them all.
	usualStep: 0.3,
	damping:   0.55,
}

func neutralForward(objective solver.Objective) Guide {
	g := Guide{objective: objective, table: forwardForm.newTable()}
	g.table.row(forwardLoad)[0] = 0.5
	g.table.row(forwardFamily)[0] = 1
	return g
}

// The traits of a job, which a forward guide puts prices on. All are times.
const (
	traitSize       = iota // its mean time, beyond the shop's
	traitExtreme           // how far that is from usual, either way
	traitSpread            // the deviation of its times
	traitSlope             // how they rise along the line
	traitHump              // how they are longer at the ends than in the middle
	traitHead              // its time on the first machine
	traitTail              // and on the last
	traitRough             // how they jump from machine to machine
	traitBottleneck        // how they fall on the busiest machines
	traitPair              // how hard it is to find it good neighbours, at each temperature
	_
	traitCount
)
