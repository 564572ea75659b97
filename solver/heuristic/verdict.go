package heuristic

import "github.com/seqmine/seqmine/solver"

// Verdict is how a result stands to what tables and files say of its shop.
type Verdict struct {
	// Proof is "computed" if the result is optimal by the instance alone, "given lower bound"
	// if it meets the instance's LowerBound, which is someone's claim, and otherwise empty.
	Proof         string
	MakespanBound int64 // the greater of that claim and the computed bound
	IsRecord      bool  // the cost is below the best known
	Disproves     bool  // the makespan is below that claim, which then plays no other part
}

// Judge needs the objective that the result is for.
func (r Result) Judge(o solver.Objective) (v Verdict) {
	in := r.Shop
	makespan := r.Cost
	v.MakespanBound = r.LowerBound
	if r.Optimal {
		v.Proof = "computed"
	}
	// What is known of the shop says nothing of a plan that has a past.
	if r.Again != nil {
		if o != solver.Makespan {
			v.MakespanBound = r.Again.Floor()
		}
		return v
	}
	if o != solver.Makespan {
		makespan, v.MakespanBound = r.Schedule().Cost(solver.Makespan), in.Floor(solver.Makespan)
	}
	if v.Disproves = makespan < in.LowerBound; !v.Disproves {
		v.MakespanBound = max(v.MakespanBound, in.LowerBound)
	}
	if !r.Optimal && o == solver.Makespan && makespan == v.MakespanBound {
		v.Proof = "given lower bound"
	}
	known, isKnown := in.Known(o)
	v.IsRecord = isKnown && r.Cost < known
	return v
}
