// Package scope names the scopes that several shortcuts share.
package scope

import "github.com/seqmine/seqmine/solver"

// known lists its features one by one, so that a new one is outside every scope until someone has thought about it.
const known = solver.ReleaseDates | solver.DueDates | solver.JobWeights | solver.SetupTimes |
	solver.BlockingFlow | solver.NoWaitFlow

var (
	// Textbook has nothing but processing times.
	Textbook         = solver.Textbook()
	TextbookMakespan = solver.Scope{Objectives: []solver.Objective{solver.Makespan}}
	TextbookFlowtime = solver.Scope{Objectives: []solver.Objective{solver.Flowtime}}

	// OneOrder is the problems whose every schedule is one order on all machines, and costs what [solver.Tally] says.
	OneOrder = solver.Scope{Objectives: solver.Objectives(), Allows: known}

	// Maxima have the cost of a longest path.
	Maxima = solver.Scope{Objectives: []solver.Objective{solver.Makespan, solver.MaxLateness}, Allows: known}
	// Sums add up, for each job, a weight times how far it ends after some date, or one if it does.
	Sums = solver.Scope{
		Objectives: []solver.Objective{
			solver.Flowtime, solver.WeightedFlowtime, solver.Tardiness, solver.WeightedTardiness, solver.LateJobs,
		},
		Allows: known,
	}
)

// Regular reports whether a cost is known never to fall when a job ends later, or when one is added at the end.
func Regular(in *solver.Instance, o solver.Objective) bool {
	return Maxima.Covers(in, o) || Sums.Covers(in, o)
}

// Terms returns the date from which a job is charged under an objective of [Maxima] or [Sums], and its weight.
func Terms(in *solver.Instance, o solver.Objective, job int) (date, weight int64) {
	switch {
	case o.Reads(solver.DueDates):
		date = in.Due(job)
	case o != solver.Makespan:
		date = in.Release(job)
	}
	if o.Reads(solver.JobWeights) {
		return date, in.Weight(job)
	}
	return date, 1
}

// HasFamilies reports whether jobs share their setups, so that it pays to take them in batches.
func HasFamilies(in *solver.Instance) bool {
	_, families := in.SetupFamily(0)
	return families > 1 && families < in.Jobs()
}
