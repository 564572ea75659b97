package local

import (
	"context"
	"slices"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/scope"
	"github.com/seqmine/seqmine/solver/internal/stations"
)

// Mover finds the best insertion into, or exchange within, a partial order, for any problem. It measures
// each candidate from where it departs from the order. On a textbook shop it also takes the usual shortcuts.
type Mover struct {
	in         *solver.Instance
	heads      []int64        // row k: when order[:k] leaves each machine
	tallies    []solver.Tally // entry k: of order[:k]
	free       []int64
	objective  solver.Objective
	dispatcher *stations.Dispatcher // with stations, where every candidate is dispatched whole
	trial      []int
	regular    bool
	textbook   bool
	tails      []int64 // row k: how long order[k:] takes from each machine on; only for the textbook makespan
}

// NewMover takes O(nm) memory.
func NewMover(in *solver.Instance, o solver.Objective) *Mover {
	cells := (in.Jobs() + 1) * in.Machines()
	mv := &Mover{
		in:       in,
		heads:    make([]int64, cells),
		tallies:  make([]solver.Tally, in.Jobs()+1),
		free:     make([]int64, in.Machines()),
		regular:  scope.Regular(in, o),
		textbook: scope.Textbook.Covers(in, o),
	}
	mv.objective, mv.tallies[0] = o, in.NewTally(o)
	if in.Stations() != nil {
		mv.dispatcher = stations.NewShop(in).NewDispatcher()
	}
	if scope.TextbookMakespan.Covers(in, o) {
		mv.tails = make([]int64, cells)
	}
	return mv
}

func (mv *Mover) row(table []int64, k int) []int64 { return table[k*len(mv.free):][:len(mv.free)] }

// before returns the job ahead of a place.
func before(order []int, at int) int {
	if at == 0 {
		return solver.NoJob
	}
	return order[at-1]
}

func (mv *Mover) load(order []int) {
	if mv.tails != nil {
		mv.loadPaths(order)
		return
	}
	for k, job := range order {
		end := mv.in.Advance(mv.row(mv.heads, k+1), mv.row(mv.heads, k), before(order, k), job)
		mv.tallies[k+1] = mv.tallies[k].Add(job, end)
	}
}

// bestPlace returns the first best place for a block in order, if it costs less than bound, and
// otherwise −1. For k jobs it takes O(km) for the textbook makespan, and else O(k²m).
func (mv *Mover) bestPlace(order, block []int, bound int64) (position int, cost int64) {
	mv.load(order)
	position = -1
	for at := range len(order) + 1 {
		if cost := mv.costWith(order, block, at, bound); cost < bound {
			position, bound = at, cost
		}
	}
	return position, bound
}

// BestPlaces returns all the best places for job in order, which it leaves loaded.
func (mv *Mover) BestPlaces(order []int, job int) (places []int) {
	mv.load(order)
	least := int64(NoBound - 1)
	for at := range len(order) + 1 {
		cost := mv.costWith(order, []int{job}, at, least+1)
		if cost < least {
			least = cost
			places = places[:0]
		}
		if cost == least {
			places = append(places, at)
		}
	}
	return places
}

// costWith measures the loaded order with a block more. It may give up once the cost has reached bound.
func (mv *Mover) costWith(order, block []int, at int, bound int64) int64 {
	switch {
	case mv.dispatcher != nil:
		mv.trial = slices.Insert(append(mv.trial[:0], order...), at, block...)
		return mv.dispatcher.Cost(mv.objective, mv.trial)
	case mv.tails != nil:
		return makespanThrough(mv.row(mv.heads, at), mv.in.Job(block[0]), mv.row(mv.tails, at), bound)
	case mv.textbook:
		return mv.flowtimeWith(order, mv.in.Job(block[0]), at, bound)
	}
	copy(mv.free, mv.row(mv.heads, at))
	tally := mv.carryOn(mv.tallies[at], before(order, at), block, bound)
	return mv.carryOn(tally, block[len(block)-1], order[at:], bound).Cost
}

// carryOn takes more jobs from the machines' state in free.
func (mv *Mover) carryOn(tally solver.Tally, previous int, jobs []int, bound int64) solver.Tally {
	for _, job := range jobs {
		if mv.regular && tally.Cost >= bound {
			break
		}
		tally = tally.Add(job, mv.in.Advance(mv.free, mv.free, previous, job))
		previous = job
	}
	return tally
}

// Exchange makes the one best swap of two jobs, if any beats cost.
func (mv *Mover) Exchange(ctx context.Context, order []int, cost int64) {
	mv.load(order)
	bestFirst, bestSecond := 0, 0
	for first := 0; first < len(order) && ctx.Err() == nil; first++ {
		for second := first + 1; second < len(order); second++ {
			order[first], order[second] = order[second], order[first]
			if swapped := mv.costOfChange(order, first, second, cost); swapped < cost {
				bestFirst = first
				bestSecond = second
				cost = swapped
			}
			order[first], order[second] = order[second], order[first]
		}
	}
	order[bestFirst], order[bestSecond] = order[bestSecond], order[bestFirst]
}

// costOfChange measures an order that differs from the loaded one only from first to last.
func (mv *Mover) costOfChange(order []int, first, last int, bound int64) int64 {
	if mv.dispatcher != nil {
		return mv.dispatcher.Cost(mv.objective, order)
	}
	copy(mv.free, mv.row(mv.heads, first))
	if mv.textbook {
		return mv.textbookChange(order, first, last, bound)
	}
	return mv.carryOn(mv.tallies[first], before(order, first), order[first:], bound).Cost
}

// Reinsert makes the one best move of any job but fixed, if any beats cost.
func (mv *Mover) Reinsert(ctx context.Context, order []int, fixed int, cost int64) {
	from, to := 0, 0
	var rest []int
	for at, job := range order {
		if job == fixed || ctx.Err() != nil {
			continue
		}
		rest = append(append(rest[:0], order[:at]...), order[at+1:]...)
		if position, moved := mv.bestPlace(rest, order[at:at+1], cost); position >= 0 {
			from = at
			to = position
			cost = moved
		}
	}
	move(order, from, to)
}

// move shifts one job within order, so that it ends up at position to.
func move(order []int, from, to int) {
	job := order[from]
	if from < to {
		copy(order[from:to], order[from+1:])
	} else {
		copy(order[to+1:], order[to:from])
	}
	order[to] = job
}

// Build inserts the jobs of start one by one, each in its first best place, and
// calls improve from the third on. If interrupted, it appends the jobs left.
func (mv *Mover) Build(
	ctx context.Context, start []int, improve func(order []int, newest int, cost int64),
) ([]int, error) {
	order := make([]int, 0, len(start))
	for k, job := range start {
		if err := ctx.Err(); err != nil {
			return append(order, start[k:]...), err
		}
		position, cost := mv.bestPlace(order, start[k:k+1], NoBound)
		order = slices.Insert(order, position, job)
		if k >= 2 {
			improve(order, job, cost)
		}
	}
	return order, ctx.Err()
}

// AddedIdle is the change in the idle time before the job at a place of the loaded order, or at its end.
// With stations, it is that of single machines with their least times.
func (mv *Mover) AddedIdle(order []int, job, at int) (idle int64) {
	mv.in.Advance(mv.free, mv.row(mv.heads, at), before(order, at), job)
	if at < len(order) {
		mv.in.Advance(mv.free, mv.free, job, order[at])
		at++
	}
	for i, left := range mv.row(mv.heads, at) {
		idle += mv.free[i] - left - mv.in.Job(job)[i]
	}
	return idle
}
