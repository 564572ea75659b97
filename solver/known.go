package solver

import "maps"

// Known returns the best cost that anyone is known to have reached on this shop, if there is one.
// No method looks at it.
func (in *Instance) Known(o Objective) (cost int64, isKnown bool) {
	switch o {
	case Makespan:
		return in.UpperBound, in.UpperBound > 0
	case Flowtime:
		return in.BestFlowtime, in.BestFlowtime > 0
	}
	cost, isKnown = in.known[o]
	return cost, isKnown
}

// SetKnown records the best known cost. For the makespan it is UpperBound, and for the flowtime BestFlowtime.
func (in *Instance) SetKnown(o Objective, cost int64) {
	switch o {
	case Makespan:
		in.UpperBound = cost
	case Flowtime:
		in.BestFlowtime = cost
	default:
		known := map[Objective]int64{} // a new one, since copies of the instance share theirs
		maps.Copy(known, in.known)
		known[o] = cost
		in.known = known
	}
}

// forgetKnown drops the known values that a change of these features would affect.
func (in *Instance) forgetKnown(changed Features) {
	if changed&^(DueDates|JobWeights) != 0 {
		in.LowerBound, in.UpperBound, in.BestFlowtime = 0, 0, 0
		in.BoundSource, in.KnownSource = "", ""
		in.known = nil
	}
	in.known = maps.Clone(in.known)
	maps.DeleteFunc(in.known, func(o Objective, _ int64) bool { return o.Reads(changed) })
}
