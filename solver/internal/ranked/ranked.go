// Package ranked keeps the best plan under objectives in order, for searches that work on when each job ends.
package ranked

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

// Best is the best plan so far. It is safe for concurrent use.
type Best struct {
	In         *solver.Instance
	Objectives []solver.Objective
	Improved   func(plan Plan, costs []int64) // may be nil; it is called once at a time

	mutex  sync.Mutex
	plan   Plan
	costs  atomic.Pointer[[]int64]
	floors []int64 // each holds among the plans that are best for the objectives before it
}

// NewBest has no plan yet.
func NewBest(in *solver.Instance, objectives []solver.Objective) *Best {
	b := &Best{In: in, Objectives: objectives}
	for _, o := range objectives {
		b.floors = append(b.floors, in.Floor(o))
	}
	b.costs.Store(new(slices.Repeat([]int64{math.MaxInt64}, len(objectives))))
	return b
}

// Measure appends each objective's cost, given when each job ends.
func (b *Best) Measure(costs, ends []int64) []int64 {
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
func (b *Best) Costs() []int64 { return *b.costs.Load() }

// Plan returns the best, which the caller must not change.
func (b *Best) Plan() Plan {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.plan
}

// Offer asks for the plan, and keeps it, only if its costs are lower.
func (b *Best) Offer(costs []int64, plan func() Plan) {
	if slices.Compare(costs, b.Costs()) >= 0 {
		return
	}
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if slices.Compare(costs, b.Costs()) < 0 {
		b.plan = plan()
		b.costs.Store(new(slices.Clone(costs)))
		if b.Improved != nil {
			b.Improved(b.plan, b.Costs())
		}
	}
}

// Floor returns a value that the cost of a rank is not below. It must not be raised meanwhile.
func (b *Best) Floor(rank int) int64 { return b.floors[rank] }

// Raise records proven floors, from the first rank on. No search may be running.
func (b *Best) Raise(floors ...int64) {
	for rank, floor := range floors {
		b.floors[rank] = max(b.floors[rank], floor)
	}
}

// IsSettled reports whether the cost of a rank has met its floor.
func (b *Best) IsSettled(rank int) bool { return b.Costs()[rank] <= b.floors[rank] }

// IsOptimal reports whether every cost has.
func (b *Best) IsOptimal() bool { return slices.Compare(b.Costs(), b.floors) <= 0 }

// CloneQueues makes one allocation for all the jobs.
func CloneQueues(queues [][]int) [][]int {
	jobs, copies := slices.Concat(queues...), make([][]int, len(queues))
	for machine, queue := range queues {
		copies[machine], jobs = jobs[:len(queue):len(queue)], jobs[len(queue):]
	}
	return copies
}
