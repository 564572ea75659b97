package solver

import (
	"fmt"
	"math"
	"strings"
)

// Objective is what a method minimises.
type Objective int

// The objectives. C is a job's end on the last machine, r its release date, d its due date and w its weight.
const (
	Makespan          Objective = iota // max C
	Flowtime                           // Σ (C − r)
	WeightedFlowtime                   // Σ w·(C − r)
	Tardiness                          // Σ max(C − d, 0)
	WeightedTardiness                  // Σ w·max(C − d, 0)
	MaxLateness                        // max (C − d), which may be negative
	LateJobs                           // how many jobs have C > d
)

// definition is all that a method which only compares costs needs to know of an objective.
type definition struct {
	name     string
	charge   func(end, release, due int64) int64 // for one job
	greatest bool                                // the cost is the greatest charge, and not their sum
	counts   bool                                // the cost is a number of jobs, and not a time
	reads    Features                            // DueDates, and JobWeights if they multiply the charges
}

var definitions = [...]definition{
	Makespan:          {name: "makespan", charge: completion, greatest: true},
	Flowtime:          {name: "flowtime", charge: timeInShop},
	WeightedFlowtime:  {name: "weighted-flowtime", charge: timeInShop, reads: JobWeights},
	Tardiness:         {name: "tardiness", charge: tardiness, reads: DueDates},
	WeightedTardiness: {name: "weighted-tardiness", charge: tardiness, reads: DueDates | JobWeights},
	MaxLateness:       {name: "max-lateness", charge: lateness, greatest: true, reads: DueDates},
	LateJobs:          {name: "late-jobs", charge: oneIfLate, counts: true, reads: DueDates},
}

func completion(end, _, _ int64) int64       { return end }
func timeInShop(end, release, _ int64) int64 { return end - release }
func lateness(end, _, due int64) int64       { return end - due }
func tardiness(end, _, due int64) int64      { return max(end-due, 0) }
func oneIfLate(end, _, due int64) int64      { return min(max(end-due, 0), 1) }

// Objectives lists them all.
func Objectives() []Objective {
	all := make([]Objective, len(definitions))
	for o := range all {
		all[o] = Objective(o)
	}
	return all
}

// ParseObjective is the inverse of [Objective.String].
func ParseObjective(name string) (Objective, error) {
	var names []string
	for o, d := range definitions {
		if d.name == name {
			return Objective(o), nil
		}
		names = append(names, d.name)
	}
	return 0, fmt.Errorf("unknown objective %q: use %s", name, strings.Join(names, ", "))
}

// Check refuses a value that is none of the objectives.
func (o Objective) Check() error {
	if o < 0 || int(o) >= len(definitions) {
		return fmt.Errorf("unknown objective %d: use one of solver.Objectives", int(o))
	}
	return nil
}

func (o Objective) String() string {
	if o.Check() != nil {
		return fmt.Sprintf("Objective(%d)", int(o))
	}
	return definitions[o].name
}

// Reads reports whether the objective depends on [DueDates], or on [JobWeights].
func (o Objective) Reads(data Features) bool { return definitions[o].reads&data != 0 }

// CheckObjective refuses an objective that the instance has no data for.
func (in *Instance) CheckObjective(o Objective) error {
	if err := o.Check(); err != nil {
		return err
	}
	if o.Reads(DueDates) && !in.Has(DueDates) {
		return fmt.Errorf("the objective %s needs due dates, and %s has none", o, in.Name)
	}
	return nil
}

// Tally is the cost of the jobs so far. A search that extends partial orders keeps one for each.
type Tally struct {
	in         *Instance
	definition *definition
	Cost       int64
}

// NewTally starts with no jobs.
func (in *Instance) NewTally(o Objective) Tally {
	t := Tally{in: in, definition: &definitions[o]}
	if t.definition.greatest {
		t.Cost = math.MinInt64
	}
	return t
}

// Add returns the tally with one more job, given its end on the last machine.
func (t Tally) Add(job int, end int64) Tally {
	charge := t.definition.charge(end, t.in.Release(job), t.in.Due(job))
	if t.definition.reads&JobWeights != 0 {
		charge *= t.in.Weight(job)
	}
	if t.definition.greatest {
		t.Cost = max(t.Cost, charge)
	} else {
		t.Cost += charge
	}
	return t
}

// Cost returns the objective's value for order, which may be partial, in O(nm). With stations, it dispatches the order.
func (in *Instance) Cost(o Objective, order []int) int64 {
	if len(order) == 0 {
		return 0
	}
	if in.stations != nil {
		return in.Schedule(order).Cost(o)
	}
	left := make([]int64, in.machines)
	if textbook.Covers(in, o) {
		return in.textbookCost(o, order, left)
	}
	tally := in.NewTally(o)
	previous := NoJob
	for _, job := range order {
		tally = tally.Add(job, in.Advance(left, left, previous, job))
		previous = job
	}
	return tally.Cost
}

var textbook = Textbook()

// textbookCost spares the two calls for each job, which on few machines take as long as the work.
func (in *Instance) textbookCost(o Objective, order []int, left []int64) int64 {
	var end, sum int64
	for _, job := range order {
		end = 0
		for i, t := range in.Job(job) {
			end = max(end, left[i]) + t
			left[i] = end
		}
		sum += end
	}
	if o == Flowtime {
		return sum
	}
	return end
}

// Makespan returns when the last job of order leaves the last machine.
func (in *Instance) Makespan(order []int) int64 { return in.Cost(Makespan, order) }

// Flowtime returns the sum of the times from each job's release to its end.
func (in *Instance) Flowtime(order []int) int64 { return in.Cost(Flowtime, order) }

// CostDecimals says what a cost counts: a cost of 1 is 10^-CostDecimals of the user's unit.
func (in *Instance) CostDecimals(o Objective) int {
	decimals := in.Decimals
	if definitions[o].counts {
		decimals = 0
	}
	if o.Reads(JobWeights) {
		decimals += in.weightDecimals
	}
	return decimals
}

// FormatCost writes a cost exactly, in the user's unit.
func (in *Instance) FormatCost(o Objective, cost int64) string {
	return formatDecimal(cost, in.CostDecimals(o))
}

// RPD returns the relative percentage deviation of value from reference. It is meant for positive
// references. One of 0 counts as a tick, so that an instance with no work has an RPD of 0.
func RPD(value, reference int64) float64 {
	return 100 * float64(value-reference) / float64(max(reference, 1))
}
