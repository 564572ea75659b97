// Package local finds the best place for a job in a partial order, and builds NEH's
// construction and iterated greedy on that. Each fast table declares its scope. Any other
// problem goes to [Mover], which needs nothing but the instance's definition of a cost.
package local

import (
	"math"
	"sync"

	"github.com/seqmine/seqmine/solver"

	"github.com/seqmine/seqmine/solver/internal/onepass"
	"github.com/seqmine/seqmine/solver/internal/scope"
	"github.com/seqmine/seqmine/solver/internal/simd"
	"github.com/seqmine/seqmine/solver/internal/tour"
)

// NoBound is above every cost.
const NoBound = math.MaxInt64

// Problem is an instance and an objective, made ready for searches. It is safe for concurrent use.
type Problem struct {
	In        *solver.Instance
	Objective solver.Objective
	newTables func() tables
	lanes     func() *Shop // made when first needed, and nil where there are none
}

// tables follows the changes of an order, to price the places in it.
type tables interface {
	loaded(order []int)
	placed(at, job int)
	removed(at, job int)
	// bestPlace returns the first best place for a block of jobs, which must cost less than bound.
	// Outside the textbook shop the block may have more than one.
	bestPlace(order, block []int, bound int64) (at int, cost int64)
}

// ties says which of equally good places tables take. Those of the textbook shop always take the first.
type ties struct{ takeLast bool }

func (t *ties) breakTies(takeLast bool) { t.takeLast = takeLast }

// inTurn returns which of so many places to look at k-th.
func (t *ties) inTurn(k, places int) int {
	if t.takeLast {
		return places - 1 - k
	}
	return k
}

// NewProblem picks the fastest tables that hold. They all give the same places. routines may be nil.
func NewProblem(in *solver.Instance, o solver.Objective, routines *simd.Set) *Problem {
	p := &Problem{In: in, Objective: o, lanes: func() *Shop { return nil }}
	if scope.Textbook.Covers(in, o) {
		p.newTables = textbookTables(in, o, routines)
		return p
	}
	if p.newTables = tourTables(in, o); p.newTables != nil {
		return p
	} else if single, objective, isSame := asSingleMachine(in, o); isSame {
		in, o = single, objective
	}
	switch {
	case scope.Maxima.Covers(in, o):
		p.newTables = func() tables { return newPathTables(in, o) }
		p.lanes = sync.OnceValue(func() *Shop { return NewShop(in, o, routines) })
	case scope.Sums.Covers(in, o):
		p.newTables = sumTables(in, o, routines)
	default:
		p.newTables = func() tables { return newPlainTables(in, o, routines) }
	}
	return p
}

// NewPricer returns nil if the problem has no vector lanes for a longest path.
func (p *Problem) NewPricer() Pricer { return p.lanes().NewPricer() }

// StartingOrder is the order in which NEH takes the jobs: by due date if the objective has them, and else longest first.
func StartingOrder(in *solver.Instance, o solver.Objective) []int {
	if o.Reads(solver.DueDates) {
		return onepass.EarliestDue(in)
	}
	return onepass.LongestFirst(in)
}

// asLateness gives the objective that charges as another does, once each job's date is its due date.
var asLateness = map[solver.Objective]solver.Objective{
	solver.Makespan:          solver.MaxLateness,
	solver.MaxLateness:       solver.MaxLateness,
	solver.Flowtime:          solver.Tardiness,
	solver.Tardiness:         solver.Tardiness,
	solver.WeightedFlowtime:  solver.WeightedTardiness,
	solver.WeightedTardiness: solver.WeightedTardiness,
	solver.LateJobs:          solver.LateJobs,
}

// asSingleMachine turns a no-wait shop into one machine on which every order has the same cost, m times
// more cheaply. Jobs take no time there, and the setup between two is the delay between their starts.
func asSingleMachine(in *solver.Instance, o solver.Objective) (*solver.Instance, solver.Objective, bool) {
	objective, isKnown := asLateness[o]
	if in.Flow() != solver.NoWait || !isKnown || !scope.Regular(in, o) || !tour.IsSmall(in) {
		return nil, o, false
	}
	first, between := tour.Delays(in)
	details := solver.Details{Setups: solver.Setups{First: [][]int64{first}, Between: [][][]int64{between}}}
	times := make([][]int64, in.Jobs())
	for j := range times {
		times[j] = []int64{0}
		date, weight := scope.Terms(in, o, j)
		details.Release = append(details.Release, in.Release(j))
		details.Due = append(details.Due, date-in.TotalTime(j))
		details.Weights = append(details.Weights, weight)
	}
	single, err := solver.NewInstance(in.Name, times)
	if err == nil {
		single, err = single.With(details) // which refuses delays beyond the limit of a setup
	}
	return single, objective, err == nil
}
