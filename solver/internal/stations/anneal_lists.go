package stations

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/seqmine/seqmine/solver/internal/best"
	"github.com/seqmine/seqmine/solver/internal/scope"
)

// turns is one station's list of all jobs, each of which goes to the machine on which it ends soonest.
type turns struct {
	jobs    []int
	states  []State // by place and machine, before that place
	movesOn []int64 // by job
}

// listWalk has a list for each station. Unlike a change of queues, a change of a list lets the later jobs choose their machines anew.
type listWalk struct {
	walk
	shop          *Shop
	kept, trial   []turns
	places        [][]int // by station and job, in the kept lists
	stale         []stretch
	working       []State
	batch         []int
	currentEnergy float64
}

// Lists anneals a list for each station, starting from some queues' order in time.
func (r Annealing) Lists(ctx context.Context, shop *Shop, queues [][]int) {
	w := newListWalk(r, shop, queues)
	w.cool(ctx, w.try)
}

func newListWalk(r Annealing, shop *Shop, queues [][]int) *listWalk {
	w := &listWalk{shop: shop, working: shop.Empty(), stale: make([]stretch, shop.Stations+1), currentEnergy: math.Inf(1)}
	timed, starts := newQueueWalk(r, shop, queues), slices.Clone(shop.Releases)
	for station := range shop.Stations {
		for job, op := range timed.at(station) {
			if op.machine >= 0 {
				starts[job] = op.end - shop.Times[job][op.machine]
			}
		}
		jobs := shop.In.FileOrder()
		slices.SortStableFunc(jobs, func(a, b int) int { return cmp.Compare(starts[a], starts[b]) })
		empty := w.working[shop.First[station]:shop.First[station+1]]
		for _, lists := range []*[]turns{&w.kept, &w.trial} {
			*lists = append(*lists, turns{slices.Clone(jobs), slices.Repeat(empty, shop.Jobs+1), make([]int64, shop.Jobs)})
		}
		w.places, w.stale[station] = append(w.places, make([]int, shop.Jobs)), stretch{0, shop.Jobs}
	}
	w.places, w.walk = append(w.places, make([]int, shop.Jobs)), timed.walk
	// The lists may be worse than the queues in a higher objective. They must be kept all the same, as every move builds on them.
	w.limits = slices.Repeat([]int64{math.MaxInt64}, r.Rank)
	w.judge(0)
	return w
}

func (w *listWalk) try(allowance float64) {
	m := w.shop.Stations
	station := w.Random.IntN(m)
	jobs := w.trial[station].jobs
	own := w.Random.IntN(len(jobs))
	other, kind := w.near(own, len(jobs)), w.Random.IntN(6)
	hasFamilies := scope.HasFamilies(w.shop.In)
	if hasFamilies && w.Random.IntN(3) == 0 {
		other = w.kinNear(jobs, own, other)
	}
	from, to := own, own+1
	if kind == 2 && hasFamilies {
		from, to = w.batchAt(jobs, own)
	}
	if from <= other && other < to {
		return
	}
	w.batch = append(w.batch[:0], jobs[from:to]...)
	partner, first, last := jobs[other], station*w.Random.IntN(2), station+(m-1-station)*w.Random.IntN(2)
	for station := first; station <= last; station++ {
		w.stale[station] = w.move(station, partner, kind < 2, other > own)
	}
	w.judge(allowance)
}

// move exchanges the batch's one job with the partner, or puts the batch beside it, and returns the places that change.
func (w *listWalk) move(station, partner int, isExchange, isAfter bool) stretch {
	jobs, places := w.trial[station].jobs, w.places[station]
	changed := stretch{places[partner], places[partner] + 1}
	for _, job := range w.batch {
		changed = stretch{min(changed.from, places[job]), max(changed.to, places[job]+1)}
	}
	if isExchange {
		jobs[places[partner]], jobs[places[w.batch[0]]] = w.batch[0], partner
		return changed
	}
	moved := jobs[:changed.from]
	for _, job := range w.kept[station].jobs[changed.from:changed.to] {
		switch {
		case job == partner && isAfter:
			moved = append(append(moved, job), w.batch...)
		case job == partner:
			moved = append(append(moved, w.batch...), job)
		case !slices.Contains(w.batch, job):
			moved = append(moved, job)
		}
	}
	return changed
}

// retime goes through a station's stale stretch and on, until the machines are as they were. It leaves the stretch that it took.
func (w *listWalk) retime(station int) {
	shop, stale, later := w.shop, &w.stale[station], &w.stale[station+1]
	kept, trial, arrivals := &w.kept[station], &w.trial[station], shop.Releases
	if station > 0 {
		arrivals = w.trial[station-1].movesOn
	}
	own, places := w.working[shop.First[station]:shop.First[station+1]], w.places[station+1]
	copy(own, kept.states[stale.from*len(own):])
	for place := stale.from; place < shop.Jobs; place++ {
		job := trial.jobs[place]
		if _, trial.movesOn[job] = shop.Assign(w.working, station, job, arrivals[job]); trial.movesOn[job] != kept.movesOn[job] {
			later.from, later.to = min(later.from, places[job]), max(later.to, places[job]+1)
		}
		hasRejoined, row := place+1 >= stale.to, (place+1)*len(own)
		for machine, state := range own {
			trial.states[row+machine] = state
			hasRejoined = hasRejoined && state == kept.states[row+machine]
		}
		if hasRejoined {
			stale.to = place + 1
			return
		}
	}
	stale.to = shop.Jobs
}

// judge times the trial, and then keeps or undoes it.
func (w *listWalk) judge(allowance float64) {
	for station := range w.trial {
		if w.stale[station] != untouched {
			w.retime(station)
		}
	}
	ends := w.trial[len(w.trial)-1].movesOn
	energy := w.total(ends)
	from, to := w.kept, w.trial
	isAccepted := energy-w.currentEnergy <= allowance && w.admits(ends, w.plan)
	if isAccepted {
		from, to, w.currentEnergy = to, from, energy
	}
	for station, stale := range w.stale[:len(from)] {
		if w.stale[station] = untouched; stale == untouched {
			continue
		}
		copy(to[station].jobs[stale.from:stale.to], from[station].jobs[stale.from:])
		copy(to[station].movesOn, from[station].movesOn)
		if machines := len(from[station].states) / (w.shop.Jobs + 1); isAccepted {
			copy(to[station].states[(stale.from+1)*machines:(stale.to+1)*machines], from[station].states[(stale.from+1)*machines:])
			for place := stale.from; place < stale.to; place++ {
				w.places[station][from[station].jobs[place]] = place
			}
		}
	}
}

func (w *listWalk) plan() best.Plan {
	states, arrivals, queues := w.shop.Empty(), slices.Clone(w.shop.Releases), make([][]int, w.shop.Machines)
	for station, own := range w.trial {
		for _, job := range own.jobs {
			var machine int
			if machine, arrivals[job] = w.shop.Assign(states, station, job, arrivals[job]); machine >= 0 {
				queues[machine] = append(queues[machine], job)
			}
		}
	}
	return best.Plan{Queues: queues}
}
