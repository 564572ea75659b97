package local

import (
	"slices"

	"github.com/seqmine/seqmine/solver"
)

// findSlopes follows each charged job's longest path back, and adds its weight wherever the path passes from one job to the one before.
// A cost of lateness is convex in the machines' times, so these slopes give a lower bound. The shop must be buffered.
func (t *chargeTables[T]) findSlopes(jobs int) {
	m, stride, carried := t.places.Machines, t.places.Stride, t.carried[:jobs]
	for k := range carried {
		if carried[k] = 0; T(t.heads[(k+2)*m-1]) >= t.order.Date[k] {
			carried[k] = int64(t.order.Weight[k])
		}
	}
	for row := (m - 1) * stride; row >= 0; row -= stride {
		clear(t.slopes[row+jobs:][:t.lanes])
		// A job has waited for its machine if it ends just its setup and its time after the one before.
		slopes, times, setups := t.slopes[row:][:jobs], t.order.Times[row:][:jobs], t.order.Setups[row:][:jobs]
		free, end, slope := t.free[row:][:jobs], t.free[row+jobs], int64(0)
		for k := jobs - 1; k >= 0; k-- {
			passing := carried[k] + slope
			slope = passing &^ (int64(free[k]+setups[k]+times[k]-end) >> 63)
			slopes[k], carried[k], end = T(slope), passing-slope, free[k]
		}
	}
}

// A register takes so many jobs before the first look at its floors, and so many between two looks.
const firstSteps, stepsAtOnce = 6, 24

// slopesPayFrom is how many jobs an order needs for the slopes to spare more than they cost.
const slopesPayFrom = 100

// bestBySlopes takes every place through a few jobs, and then finishes the one with the lowest floor, which rules most others out.
// It returns the first best place, and what that adds, if it is below least.
func (t *chargeTables[T]) bestBySlopes(jobs int, least T) (int, T) {
	t.findSlopes(jobs)
	p, best := &t.places, -1
	next, rest := t.order, t.order
	next.Setups = t.outOf
	mayWin := func(place int) bool {
		return t.floors[place] < least || t.floors[place] == least && best >= 0 && place < best != t.takeLast
	}
	take := func(at, taken, steps int) {
		rest.Steps = min(steps, jobs-at-taken)
		t.charge(int(solver.Buffered), &rest, p, at+taken, at)
		position := min(at+taken+steps, jobs)
		t.weigh(t.floors[at:][:t.lanes], p.Costs[at:], t.slopes[position:], p.Free[at:], t.free[position:], p.Machines, p.Stride)
	}
	finish := func(at, steps int) {
		places := min(at+t.lanes, jobs+1)
		for taken := 1 + firstSteps; at+taken < jobs; taken += steps {
			isOpen := false
			for place := at; place < places && !isOpen; place++ {
				isOpen = mayWin(place)
			}
			if !isOpen {
				return
			}
			take(at, taken, steps)
		}
		for place := at; place < places; place++ {
			if mayWin(place) {
				best, least = place, t.floors[place]
			}
		}
	}
	for at := 0; at <= jobs; at += t.lanes {
		t.charge(int(solver.Buffered), &next, p, at, at)
		take(at, 1, firstSteps)
	}
	likeliest := slices.Index(t.floors, slices.Min(t.floors[:jobs+1])) / t.lanes * t.lanes
	finish(likeliest, jobs)
	for at := 0; at <= jobs; at += t.lanes {
		if at != likeliest {
			finish(at, stepsAtOnce)
		}
	}
	return max(best, 0), least
}
