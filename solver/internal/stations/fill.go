package stations

import (
	"context"
	"math"
	"slices"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/best"
	"github.com/seqmine/seqmine/solver/internal/pause"
)

// slot is an operation that has its time on a machine.
type slot struct {
	start, end int64
	key        SetupKey
	place      int32 // its job's, in the order
}

// filler takes the jobs of an order one by one through all stations. Each operation goes where it ends soonest, and that
// may be a gap before those of earlier jobs, if it delays none of them. So a job's end depends only on the jobs before it.
type filler struct {
	*Shop
	slots [][]slot // by machine, in working order
}

// keep makes the filler what another was after so many jobs.
func (f *filler) keep(other *filler, jobs int) {
	for machine, slots := range other.slots {
		kept, count := slices.Grow(f.slots[machine][:0], len(slots))[:len(slots)], 0
		for _, one := range slots {
			if kept[count] = one; int(one.place) < jobs {
				count++
			}
		}
		f.slots[machine] = kept[:count]
	}
}

// add returns when the job is done.
func (f *filler) add(job, place int) (arrival int64) {
	arrival = f.Releases[job]
	for station := range f.Stations {
		soonest, chosen, chosenAt := slot{end: math.MaxInt64, key: f.Keys[job], place: int32(place)}, -1, 0
		for machine := f.First[station]; machine < f.First[station+1]; machine++ {
			if time := f.Times[job][machine]; time != solver.Cannot && arrival+time < soonest.end {
				if at, start, end := f.firstGap(station, machine, job, arrival); end < soonest.end {
					soonest.start, soonest.end, chosen, chosenAt = start, end, machine, at
				}
			}
		}
		if chosen >= 0 {
			f.slots[chosen] = slices.Insert(f.slots[chosen], chosenAt, soonest)
			arrival = f.MovesOn(chosen, job, soonest.end)
		}
	}
	return arrival
}

// firstGap returns the first place on a machine that has room for a job, with the setups on either side.
func (f *filler) firstGap(station, machine, job int, arrival int64) (at int, start, end int64) {
	slots, time, key := f.slots[machine], f.Times[job][machine], f.Keys[job]
	setups, down := f.SetupsAt(station), pause.Down(f.given.Down[machine])
	for at = len(slots); at > 0 && slots[at-1].start >= arrival+time; {
		at--
	}
	for ; ; at++ {
		var before slot
		if at > 0 {
			before = slots[at-1]
		}
		setup := setups[before.key.Row+key.Column]
		start = max(before.end+setup, arrival)
		var onward int64
		if at < len(slots) {
			if onward = setups[key.Row+slots[at].key.Column]; start+time+onward > slots[at].start {
				continue
			}
		}
		end = start + time
		ready := end + onward
		if at == 0 && f.given.Ready != nil {
			start, end = down.Work(max(f.given.Ready[job][machine], arrival), time)
			_, ready = down.Work(end, onward)
		} else if near := down.After(before.end); len(near) > 0 && near[0][0] < ready {
			_, start = near.Work(before.end, setup)
			start, end = near.Work(max(start, arrival), time)
			_, ready = near.Work(end, onward)
		}
		if at == len(slots) || ready <= slots[at].start {
			return at, start, end
		}
	}
}

func (f *filler) queues(order []int) [][]int {
	queues := make([][]int, f.Machines)
	for machine, slots := range f.slots {
		for _, one := range slots {
			queues[machine] = append(queues[machine], order[one.place])
		}
	}
	return queues
}

// Filled anneals an order as a [filler] takes it. A short job can then pass long ones, and a
// late one gains at every station when it moves up, which no order that is dispatched can promise.
func (r Annealing) Filled(ctx context.Context, shop *Shop, start []int) {
	order, trial, ends := slices.Clone(start), slices.Clone(start), make([]int64, shop.Jobs)
	current, next := &filler{shop, make([][]slot, shop.Machines)}, &filler{shop, make([][]slot, shop.Machines)}
	for place, job := range order {
		ends[job] = current.add(job, place)
	}
	w, trialEnds, least := r.newWalk(ends), slices.Clone(ends), math.Inf(1)
	accept := func() {
		w.noteLate(ends)
		// The queues may end sooner still, where a job in a gap has shortened a setup.
		if energy := w.total(ends); energy < least {
			queues := current.queues(order)
			least = energy
			w.admits(shop.EndsOf(queues), func() best.Plan { return best.Plan{Queues: queues} })
		}
	}
	accept()
	w.cool(ctx, func(allowance float64) {
		from, to := w.change(trial)
		if to-from < 2 {
			return
		}
		next.keep(current, from)
		// The jobs behind a change seldom win back what it has cost.
		rise, place := 0.0, from
		for ; place < len(trial) && (place < to || rise <= allowance); place++ {
			job := trial[place]
			trialEnds[job] = next.add(job, place)
			rise += w.of(job, trialEnds[job]) - w.of(job, ends[job])
		}
		if place < len(trial) || rise+w.peak(trialEnds)-w.peak(ends) > allowance {
			copy(trial, order)
			copy(trialEnds, ends)
			return
		}
		current, next = next, current
		copy(order, trial)
		copy(ends, trialEnds)
		accept()
	})
}
