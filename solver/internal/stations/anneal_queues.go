package stations

import (
	"context"
	"math"
	"slices"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/best"
)

// operation is a job at a station. After the last station there is one more, at which the job arrives when it is done.
type operation struct {
	arrival, end   int64
	machine, place int32 // as they were before the move; the first is −1 at a station that the job skips
	next           int32 // the job's following operation
}

// stretch is the places [from, to) of a queue that must be timed again.
type stretch struct{ from, to int }

var untouched = stretch{from: math.MaxInt}

// timing is what a move has overwritten.
type timing struct {
	operation    int32
	end, movesOn int64
}

// queueWalk times a move station by station, and only as far as it makes a difference.
type queueWalk struct {
	walk
	shop       *Shop
	operations []operation // by station and job
	queues     [][]int
	ends       []int64 // by job
	top        float64

	stale    []stretch // by machine; one more for the jobs that are done
	saved    [][]int   // by machine: its queue before the move
	edited   []int     // the machines whose queues are saved
	replaced []timing
	move     move
}

// Queues anneals every machine's queue.
func (r Annealing) Queues(ctx context.Context, shop *Shop, queues [][]int) {
	w := newQueueWalk(r, shop, queues)
	w.cool(ctx, w.try)
}

func newQueueWalk(r Annealing, shop *Shop, queues [][]int) *queueWalk {
	n := shop.Jobs
	w := &queueWalk{shop: shop, queues: best.CloneQueues(queues), ends: shop.EndsOf(queues)}
	w.walk = r.newWalk(w.ends)
	w.top = w.peak(w.ends)
	w.saved, w.stale = make([][]int, shop.Machines), make([]stretch, shop.Machines+1)
	w.operations = slices.Repeat([]operation{{machine: -1, end: -1}}, n*(shop.Stations+1))
	for machine, queue := range w.queues {
		w.index(machine)
		w.stale[machine] = stretch{0, len(queue)}
	}
	for job := range n {
		next := shop.Stations*n + job
		w.operations[next].machine = int32(shop.Machines)
		for own := next - n; own >= 0; own -= n {
			if w.operations[own].machine >= 0 {
				w.operations[own].next, next = int32(next), own
			}
		}
		w.operations[next].arrival = shop.Releases[job]
	}
	for machine := range w.queues {
		w.retime(machine)
	}
	return w
}

func (w *queueWalk) at(station int) []operation {
	return w.operations[station*w.shop.Jobs:][:w.shop.Jobs]
}

func (w *queueWalk) index(machine int) {
	operations := w.at(w.shop.StationOf[machine])
	for place, job := range w.queues[machine] {
		operations[job].machine, operations[job].place = int32(machine), int32(place)
	}
}

// retime goes through a machine's stale stretch, and on until an operation ends as it did.
func (w *queueWalk) retime(machine int) {
	shop, stale, queue := w.shop, w.stale[machine], w.queues[machine]
	station := shop.StationOf[machine]
	operations, setups, waits := w.at(station), shop.SetupsAt(station), shop.Waits[station*shop.Jobs:]
	w.stale[machine] = untouched
	state := shop.After(machine, solver.NoJob, 0)
	if stale.from > 0 {
		state = shop.After(machine, queue[stale.from-1], operations[queue[stale.from-1]].end)
	}
	hasBreaks := shop.HasBreaks()
	for place := stale.from; place < len(queue); place++ {
		job := queue[place]
		op, key := &operations[job], shop.Keys[job]
		end := max(state.Free+setups[state.Row+key.Column], op.arrival) + shop.Times[job][machine]
		if end > state.Calm {
			state = shop.Take(machine, state, job, op.arrival)
			end = state.Free
		}
		state.Free, state.Row = end, key.Row
		if end == op.end && place >= stale.to {
			return
		}
		next := &w.operations[op.next]
		w.replaced = append(w.replaced, timing{int32(station*shop.Jobs + job), op.end, next.arrival})
		op.end, next.arrival = end, end+waits[job]
		if hasBreaks && waits[job] > 0 {
			next.arrival = shop.MovesOn(machine, job, end)
		}
		later := &w.stale[next.machine]
		later.from, later.to = min(later.from, int(next.place)), max(later.to, int(next.place)+1)
	}
}

func (w *queueWalk) try(allowance float64) {
	w.replaced, w.edited = w.replaced[:0], w.edited[:0]
	if !w.draw() {
		return
	}
	for station := w.move.first; station < w.shop.Stations; station++ {
		if station <= w.move.last {
			w.apply(station)
		}
		for machine := w.shop.First[station]; machine < w.shop.First[station+1]; machine++ {
			if w.stale[machine] != untouched {
				w.retime(machine)
			}
		}
	}
	rise := w.takeEnds()
	top := w.peak(w.ends)
	if rise+top-w.top <= allowance && w.admits(w.ends, func() best.Plan { return best.Plan{Queues: best.CloneQueues(w.queues)} }) {
		w.top = top
		for _, machine := range w.edited {
			w.index(machine)
		}
		return
	}
	for _, old := range w.replaced {
		op := &w.operations[old.operation]
		op.end, w.operations[op.next].arrival = old.end, old.movesOn
	}
	for _, machine := range w.edited {
		w.queues[machine], w.saved[machine] = w.saved[machine], w.queues[machine]
	}
	done := w.at(w.shop.Stations)
	for job := range done {
		w.ends[job] = done[job].arrival
	}
}

// takeEnds brings the jobs' ends up to date, and returns the rise in the sum.
func (w *queueWalk) takeEnds() (rise float64) {
	done := w.at(w.shop.Stations)
	for job := range done {
		if end := done[job].arrival; end != w.ends[job] {
			rise += w.of(job, end) - w.of(job, w.ends[job])
			w.ends[job] = end
		}
	}
	return rise
}

// replace puts jobs in place of those in a stretch of a queue.
func (w *queueWalk) replace(machine, from, to int, jobs ...int) {
	if !slices.Contains(w.edited, machine) {
		w.edited = append(w.edited, machine)
		w.saved[machine] = append(w.saved[machine][:0], w.queues[machine]...)
	}
	w.queues[machine] = slices.Replace(w.queues[machine], from, to, jobs...)
	stale := &w.stale[machine]
	stale.from, stale.to = min(stale.from, from), max(stale.to, from)+len(jobs)
}
