// Package best has what every search shares: the incumbent, and a timeout that holds while all cores are busy.
package best

import (
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/seqmine/seqmine/solver"
)

// Plan is queues, for a shop with stations, or else an order.
type Plan struct {
	Order  []int
	Queues [][]int
}

// Incumbent is the best plan so far. It is safe for concurrent use.
type Incumbent struct {
	In         *solver.Instance
	Objectives []solver.Objective
	Improved   func(plan Plan, costs []int64) // may be nil; it is called once at a time

	mutex  sync.Mutex
	plan   Plan
	costs  atomic.Pointer[[]int64]
	floors atomic.Pointer[[]int64] // each holds among the plans that are best for the objectives before it
}

// NewIncumbent has no plan yet.
func NewIncumbent(in *solver.Instance, objectives []solver.Objective) *Incumbent {
	b := &Incumbent{In: in, Objectives: objectives}
	var floors []int64
	for _, o := range objectives {
		floors = append(floors, in.Floor(o))
	}
	b.floors.Store(&floors)
	b.costs.Store(new(slices.Repeat([]int64{math.MaxInt64}, len(objectives))))
	return b
}

// Measure appends each objective's cost, given when each job ends.
func (b *Incumbent) Measure(costs, ends []int64) []int64 {
	for _, o := range b.Objectives {
		tally := b.In.NewTally(o)
		for job, end := range ends {
			tally = tally.Add(job, end)
		}
		costs = append(costs, tally.Cost)
	}
	return costs
}

// Costs returns the best plan's, which the caller must not change.
func (b *Incumbent) Costs() []int64 { return *b.costs.Load() }

// Plan returns the best, which the caller must not change.
func (b *Incumbent) Plan() Plan {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.plan
}

// Offer asks for a copy of the plan, and keeps it, only if its costs are lower.
func (b *Incumbent) Offer(costs []int64, plan func() Plan) {
	if slices.Compare(costs, b.Costs()) >= 0 {
		return
	}
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if slices.Compare(costs, b.Costs()) < 0 {
		b.Restore(costs, plan())
		b.report()
	}
}

// Restore takes a plan whatever it costs. No search may be running.
func (b *Incumbent) Restore(costs []int64, plan Plan) {
	b.plan = plan
	b.costs.Store(new(slices.Clone(costs)))
}

func (b *Incumbent) report() {
	if b.Improved != nil && b.Costs()[0] < math.MaxInt64 {
		b.Improved(b.plan, b.Costs())
	}
}

// Floor returns a value that the cost of a rank is not below.
func (b *Incumbent) Floor(rank int) int64 { return (*b.floors.Load())[rank] }

// Raise records proven floors, from the first rank on.
func (b *Incumbent) Raise(proven ...int64) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	before := *b.floors.Load()
	floors := slices.Clone(before)
	for rank, floor := range proven {
		floors[rank] = max(floors[rank], floor)
	}
	if b.floors.Store(&floors); floors[0] > before[0] {
		b.report()
	}
}

// IsSettled reports whether the cost of a rank has met its floor.
func (b *Incumbent) IsSettled(rank int) bool { return b.Costs()[rank] <= b.Floor(rank) }

// IsOptimal reports whether every cost has.
func (b *Incumbent) IsOptimal() bool { return slices.Compare(b.Costs(), *b.floors.Load()) <= 0 }

// CloneQueues makes one allocation for all the jobs.
func CloneQueues(queues [][]int) [][]int {
	jobs, copies := slices.Concat(queues...), make([][]int, len(queues))
	for machine, queue := range queues {
		copies[machine], jobs = jobs[:len(queue):len(queue)], jobs[len(queue):]
	}
	return copies
}
