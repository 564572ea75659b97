package guides

import "github.com/seqmine/seqmine/solver"

// The terms of a forward guide. Package forward has the formulas.
const (
	// How the machines share the weight of waste.
	ForwardTilt = iota
	ForwardBow
	ForwardFirst
	ForwardLast
	ForwardLoad
	// The shape that a child leaves.
	ForwardGhost // one for each of two
	_
	ForwardStride // likewise
	_
	ForwardSlack
	ForwardEnough
	ForwardBound
	ForwardLeave // one for each temperature
	_
	ForwardFamily // finishing one
	ForwardBatch  // being set up for one with many jobs to come
	// What waste costs the jobs to come, and what each of them is expected to cost.
	ForwardWorth
	ForwardLateAtEnd
	ForwardPace
	ForwardAhead
	ForwardUrgent
	ForwardHorizons
	ForwardJobs      = ForwardHorizons + HorizonCount
	ForwardTermCount = ForwardJobs + TraitCount
)

const HorizonCount = 5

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

func NeutralForward(objective solver.Objective) Guide {
	g := Guide{objective: objective, table: forwardForm.newTable()}
	g.table.row(ForwardLoad)[0] = 0.5
	g.table.row(ForwardFamily)[0] = 1
	return g
}

// The traits of a job, which a forward guide puts prices on. All are times.
const (
	TraitSize       = iota // its mean time, beyond the shop's
	TraitExtreme           // how far that is from usual, either way
	TraitSpread            // the deviation of its times
	TraitSlope             // how they rise along the line
	TraitHump              // how they are longer at the ends than in the middle
	TraitHead              // its time on the first machine
	TraitTail              // and on the last
	TraitRough             // how they jump from machine to machine
	TraitBottleneck        // how they fall on the busiest machines
	TraitPair              // how hard it is to find it good neighbours, at each temperature
	_
	TraitCount
)
