package heuristic

import (
	"context"
	"math"
	"slices"

	"github.com/seqmine/seqmine/solver"
)

const noBound = math.MaxInt64

// mover finds the best insertion into, or exchange within, a partial order. It
// saves work with heads and tails (Taillard, 1990): when each prefix leaves each
// machine, and how long each suffix takes from each machine on.
type mover struct {
	in           *solver.Instance
	objective    solver.Objective
	heads, tails []int64 // row k is for order[:k] and order[k:]
	flowtimes    []int64 // entry k is for order[:k]
	free         []int64
}

func newMover(in *solver.Instance, objective solver.Objective) *mover {
	cells := (in.Jobs() + 1) * in.Machines()
	return &mover{
		in: in, objective: objective,
		heads: make([]int64, cells), tails: make([]int64, cells),
		flowtimes: make([]int64, in.Jobs()+1), free: make([]int64, in.Machines()),
	}
}

func (mv *mover) row(table []int64, k int) []int64 { return table[k*len(mv.free):][:len(mv.free)] }

// advance appends a job to a schedule whose machines are free at before, and returns its completion.
func advance(after, before, times []int64) int64 {
	after, before = after[:len(times)], before[:len(times)]
	var ready int64
	for i, t := range times {
		ready = max(ready, before[i]) + t
		after[i] = ready
	}
	return ready
}

func (mv *mover) load(order []int) {
	for k, j := range order {
		mv.flowtimes[k+1] = mv.flowtimes[k] + advance(mv.row(mv.heads, k+1), mv.row(mv.heads, k), mv.in.Job(j))
	}
	if mv.objective == solver.Flowtime {
		return
	}
	clear(mv.row(mv.tails, len(order)))
	for k := len(order) - 1; k >= 0; k-- {
		times := mv.in.Job(order[k])
		tail := mv.row(mv.tails, k)[:len(times)]
		later := mv.row(mv.tails, k+1)[:len(times)]
		var rest int64
		for i := len(times) - 1; i >= 0; i-- {
			rest = max(rest, later[i]) + times[i]
			tail[i] = rest
		}
	}
}

// bestInsertion returns the first best place for job in order, if it costs less
// than bound, and otherwise −1. It takes O(km) for the makespan, O(k²m) for the flowtime.
func (mv *mover) bestInsertion(order []int, job int, bound int64) (position int, cost int64) {
	mv.load(order)
	position, times := -1, mv.in.Job(job)
	for at := range len(order) + 1 {
		if cost := mv.costWith(order, times, at, bound); cost < bound {
			position, bound = at, cost
		}
	}
	return position, bound
}

// bestPlaces returns all the best places for job in order, which it leaves loaded.
func (mv *mover) bestPlaces(order []int, job int) (places []int) {
	mv.load(order)
	least := int64(noBound - 1)
	for at := range len(order) + 1 {
		cost := mv.costWith(order, mv.in.Job(job), at, least+1)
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

// costWith measures the loaded order with one more job. It gives up once the cost has reached bound.
func (mv *mover) costWith(order []int, times []int64, at int, bound int64) int64 {
	if mv.objective == solver.Makespan {
		return makespanThrough(mv.row(mv.heads, at), times, mv.row(mv.tails, at), bound)
	}
	return mv.flowtimeWith(order, times, at, bound)
}

// makespanThrough gives up once the makespan has reached bound.
func makespanThrough(head, times, tail []int64, bound int64) (makespan int64) {
	head, tail = head[:len(times)], tail[:len(times)]
	var ready int64
	for i, t := range times {
		ready = max(ready, head[i]) + t
		makespan = max(makespan, ready+tail[i])
		if makespan >= bound {
			break
		}
	}
	return makespan
}

// flowtimeWith gives up once the flowtime has reached bound: an insertion only delays the jobs after it.
func (mv *mover) flowtimeWith(order []int, times []int64, at int, bound int64) int64 {
	flowtime := mv.flowtimes[len(order)] + advance(mv.free, mv.row(mv.heads, at), times)
	for k := at; k < len(order) && flowtime < bound; k++ {
		flowtime += advance(mv.free, mv.free, mv.in.Job(order[k])) - (mv.flowtimes[k+1] - mv.flowtimes[k])
	}
	return flowtime
}

// insert puts job in its first best place.
func (mv *mover) insert(order []int, job int) ([]int, int64) {
	position, cost := mv.bestInsertion(order, job, noBound)
	return slices.Insert(order, position, job), cost
}

// exchange makes the one best swap of two jobs, if any beats cost.
func (mv *mover) exchange(ctx context.Context, order []int, cost int64) {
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
func (mv *mover) costOfChange(order []int, first, last int, bound int64) int64 {
	copy(mv.free, mv.row(mv.heads, first))
	if mv.objective == solver.Makespan {
		for _, j := range order[first:last] {
			advance(mv.free, mv.free, mv.in.Job(j))
		}
		return makespanThrough(mv.free, mv.in.Job(order[last]), mv.row(mv.tails, last+1), bound)
	}
	flowtime := mv.flowtimes[first]
	for k := first; k < len(order) && flowtime < bound; k++ {
		flowtime += advance(mv.free, mv.free, mv.in.Job(order[k]))
	}
	return flowtime
}

// reinsert makes the one best move of any job but fixed, if any beats cost.
func (mv *mover) reinsert(ctx context.Context, order []int, fixed int, cost int64) {
	from, to := 0, 0
	var rest []int
	for at, job := range order {
		if job == fixed || ctx.Err() != nil {
			continue
		}
		rest = append(append(rest[:0], order[:at]...), order[at+1:]...)
		if position, moved := mv.bestInsertion(rest, job, cost); position >= 0 {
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

// build inserts the jobs of start one by one, each in its first best place, and
// calls improve from the third on. If interrupted, it appends the jobs left.
func (mv *mover) build(
	ctx context.Context, start []int, improve func(order []int, newest int, cost int64),
) ([]int, error) {
	order := make([]int, 0, len(start))
	for k, job := range start {
		if err := ctx.Err(); err != nil {
			return append(order, start[k:]...), err
		}
		var cost int64
		order, cost = mv.insert(order, job)
		if k >= 2 {
			improve(order, job, cost)
		}
	}
	return order, ctx.Err()
}
