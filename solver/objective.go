package solver

import "fmt"

// Objective is what a method minimises.
type Objective int

// The objectives.
const (
	Makespan Objective = iota // when the last job leaves the last machine
	Flowtime                  // the sum of all jobs' completion times
)

// ParseObjective is the inverse of [Objective.String].
func ParseObjective(name string) (Objective, error) {
	for _, o := range []Objective{Makespan, Flowtime} {
		if o.String() == name {
			return o, nil
		}
	}
	return 0, fmt.Errorf("unknown objective %q: use makespan or flowtime", name)
}

// Check refuses a value that is none of the objectives.
func (o Objective) Check() error {
	if o != Makespan && o != Flowtime {
		return fmt.Errorf("unknown objective %d: use Makespan or Flowtime", int(o))
	}
	return nil
}

func (o Objective) String() string {
	if o == Flowtime {
		return "flowtime"
	}
	return "makespan"
}

// Cost returns the objective's value for order, which may be partial, in O(nm).
func (in *Instance) Cost(o Objective, order []int) int64 {
	free := make([]int64, in.machines)
	var last, sum int64
	for _, j := range order {
		last = 0
		for i, t := range in.Job(j) {
			last = max(last, free[i]) + t
			free[i] = last
		}
		sum += last
	}
	if o == Flowtime {
		return sum
	}
	return last
}

// Makespan returns when the last job of order leaves the last machine.
func (in *Instance) Makespan(order []int) int64 { return in.Cost(Makespan, order) }

// Flowtime returns the sum of the completion times of the jobs in order.
func (in *Instance) Flowtime(order []int) int64 { return in.Cost(Flowtime, order) }

// Operation is one job's stay on one machine.
type Operation struct {
	Job, Machine int
	Start, End   int64
}

// Timetable starts every operation as early as order allows, job by job.
func (in *Instance) Timetable(order []int) []Operation {
	operations := make([]Operation, 0, len(order)*in.machines)
	free := make([]int64, in.machines)
	for _, j := range order {
		var ready int64
		for i, t := range in.Job(j) {
			start := max(ready, free[i])
			ready, free[i] = start+t, start+t
			operations = append(operations, Operation{Job: j, Machine: i, Start: start, End: ready})
		}
	}
	return operations
}

// RPD returns the relative percentage deviation of value from reference. A
// reference of 0 belongs to an instance with no work, where the RPD is 0.
func RPD(value, reference int64) float64 {
	return 100 * float64(value-reference) / float64(max(reference, 1))
}
