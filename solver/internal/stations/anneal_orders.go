package stations

import (
	"context"
	"math"
	"slices"

	"github.com/seqmine/seqmine/solver/internal/best"
	"github.com/seqmine/seqmine/solver/internal/scope"
)

// orderWalk measures a changed order from where it departs.
type orderWalk struct {
	walk
	shop             *Shop
	order, trial     []int
	ends, trialEnds  []int64   // by job
	states, replaced []State   // by place and machine: before the order's job, and the trial's
	slopes           []float64 // by place: what it costs to delay all the jobs from there on by a tick
	top              float64
}

// InTurn anneals an order as [stations.Shop.InTurn] takes it. It returns where it ends.
func (r Annealing) InTurn(ctx context.Context, shop *Shop, start []int) []int {
	w := newOrderWalk(r, shop, start)
	w.cool(ctx, w.try)
	return w.order
}

// Dispatched anneals an order as it is dispatched. Jobs then overtake, but each change is timed whole.
func (r Annealing) Dispatched(ctx context.Context, shop *Shop, start []int) {
	dispatcher := shop.NewDispatcher()
	r.Order(ctx, start, dispatcher.Ends, func(order []int) best.Plan { return best.Plan{Queues: dispatcher.Queues(order)} })
}

// Order anneals an order in any shop, given when its jobs end and what plan it stands for.
func (r Annealing) Order(ctx context.Context, start []int, endsOf func(order []int) []int64, planOf func(order []int) best.Plan) {
	order, trial := slices.Clone(start), slices.Clone(start)
	w, current := r.newWalk(endsOf(order)), math.Inf(1)
	plan := func() best.Plan { return planOf(trial) }
	try := func(allowance float64) bool {
		ends := endsOf(trial)
		energy := w.total(ends)
		isAccepted := energy-current <= allowance && w.admits(ends, plan)
		if isAccepted {
			current = energy
		}
		return isAccepted
	}
	try(0)
	w.cool(ctx, func(allowance float64) {
		from, to := w.change(trial)
		if to-from > 1 && try(allowance) {
			copy(order[from:to], trial[from:to])
		}
		copy(trial[from:to], order[from:to])
	})

}

func newOrderWalk(r Annealing, shop *Shop, order []int) *orderWalk {
	n := len(order)
	w := &orderWalk{shop: shop, order: slices.Clone(order), trial: slices.Clone(order), ends: make([]int64, n)}
	w.states, w.slopes = slices.Repeat(shop.Empty(), n+1), make([]float64, n+1)
	w.replaced = slices.Clone(w.states)
	for k, job := range order {
		w.ends[job] = w.step(w.states, w.states, k)
	}
	w.walk, w.trialEnds = r.newWalk(w.ends), slices.Clone(w.ends)
	w.admits(w.ends, w.plan)
	w.refresh()
	return w
}

func (w *orderWalk) plan() best.Plan { return best.Plan{Queues: w.shop.InTurn(w.trial)} }

// step takes the trial's job at a place from the states before it, writes those after it, and returns its end.
func (w *orderWalk) step(after, before []State, place int) int64 {
	job, row := w.trial[place], after[(place+1)*w.shop.Machines:][:w.shop.Machines]
	copy(row, before[place*len(row):])
	arrival := w.shop.Releases[job]
	for station := range w.shop.Stations {
		_, arrival = w.shop.Assign(row, station, job, arrival)
	}
	return arrival
}

func (w *orderWalk) refresh() {
	w.top = w.peak(w.ends)
	var slope float64
	for place, job := range slices.Backward(w.order) {
		c := w.charges[job]
		slope += w.haste
		switch {
		case w.isPeak && float64(w.ends[job]-c.date) == w.top:
			slope += 1 / (1 + slope)
		case !w.isPeak && !w.isCounted && w.ends[job] > c.date:
			slope += c.weight
		}
		w.slopes[place] = slope
	}
}

// try gives a change up early if the next few jobs show a shift in their ends that would cost too much.
func (w *orderWalk) try(allowance float64) {
	const settling, lasting = 4, 0.6 // so many jobs, and the share of their shift that reaches the rest
	from, to := w.change(w.trial)
	width, before := w.shop.Machines, w.states
	var rise, shift float64
	reached, isHopeless, hasRejoined := from, false, false
	for ; reached < len(w.trial) && !isHopeless && !hasRejoined; reached++ {
		job := w.trial[reached]
		end := w.step(w.replaced, before, reached)
		before, w.trialEnds[job] = w.replaced, end
		rise += w.of(job, end) - w.of(job, w.ends[job])
		if reached >= to {
			shift += (float64(end-w.ends[job]) - shift) / float64(min(reached-to+1, settling))
			isHopeless = reached >= to+settling-1 && rise+lasting*shift*w.slopes[reached+1] > allowance && reached+8 < len(w.trial)
			hasRejoined = end == w.ends[job] && slices.Equal(w.replaced[(reached+1)*width:][:width], w.states[(reached+1)*width:][:width])
		}
	}
	if !isHopeless && rise+w.peak(w.trialEnds)-w.top <= allowance &&
		w.admits(w.trialEnds, w.plan) {
		copy(w.order[from:to], w.trial[from:to])
		copy(w.states[(from+1)*width:(reached+1)*width], w.replaced[(from+1)*width:])
		copy(w.ends, w.trialEnds)
		w.refresh()
		return
	}
	for _, job := range w.trial[from:reached] {
		w.trialEnds[job] = w.ends[job]
	}
	copy(w.trial[from:to], w.order[from:to])
}

// change exchanges two jobs, or moves a job or its batch, and returns the stretch of the order that differs.
func (w *walk) change(order []int) (from, to int) {
	own := w.Random.IntN(len(order))
	if job, isChosen := w.lateJob(); isChosen {
		own = slices.Index(order, job)
	}
	other, kind := w.near(own, len(order)), w.Random.IntN(8)
	from, to = own, own+1
	hasFamilies := scope.HasFamilies(w.Best.In)
	if hasFamilies && w.Random.IntN(2) == 0 {
		other = w.kinNear(order, own, other)
	}
	switch {
	case kind < 3:
		order[own], order[other] = order[other], order[own]
		return min(own, other), max(own, other) + 1
	case kind < 5 && hasFamilies:
		from, to = w.batchAt(order, own)
	}
	switch {
	case other < from:
		rotate(order[other:to], from-other)
		return other, to
	case other >= to:
		rotate(order[from:other+1], to-from)
		return from, other + 1
	}
	return from, from + 1
}

// kinNear returns the first place, from one on and away from a job's own, that has a job of its family.
func (w *walk) kinNear(jobs []int, own, place int) int {
	family, _ := w.Best.In.SetupFamily(jobs[own])
	step := 1
	if place < own {
		step = -1
	}
	for k := place; k >= 0 && k < len(jobs); k += step {
		if other, _ := w.Best.In.SetupFamily(jobs[k]); other == family {
			return k
		}
	}
	return place
}

// rotate moves so many jobs from the front to the back.
func rotate(jobs []int, count int) {
	slices.Reverse(jobs[:count])
	slices.Reverse(jobs[count:])
	slices.Reverse(jobs)
}
