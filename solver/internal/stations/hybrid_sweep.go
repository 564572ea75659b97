package stations

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"time"
)

// A makespan is the longest of many paths, and most moves leave it as it is. This annealing lowers the sum of
// exp(length/softness) over all paths instead, so that shortening any long path counts. That sum has a product's
// form, so a move's effect comes exactly from the sums of the paths before and behind it, in O(1).

// view is the queues as seen from the start of the plan, or from its end.
type view struct {
	sums   [][]float64 // by station and job: of the paths from this end through the operation
	before [][]int32   // by station and job: the job that precedes it on its machine
	last   []int32     // by machine
}

// sweeper goes through all operations from one end, and then from the other. What it builds on
// the one way is just what it needs to know of the other end on the way back.
type sweeper struct {
	*HybridShop
	random     *rand.Rand
	views      [2]view
	isBackward bool        // the way of the last sweep
	factors    [][]float64 // by station and job: exp(time/softness)
	origin     []float64   // by job: the sum at either end, so small that none overflows
	total      float64
	noise      []float64
	arrivals   []int64
	makespan   int64
}

// Each choice takes the noise of its moves from a random place in a table.
const noiseLength, moves = 1 << 12, 5

func (s *HybridShop) newSweeper(start Plan, random *rand.Rand) *sweeper {
	w := &sweeper{HybridShop: s, random: random, origin: make([]float64, s.jobs+1), arrivals: make([]int64, s.jobs+1), makespan: start.Makespan}
	for range noiseLength + moves {
		w.noise = append(w.noise, random.ExpFloat64())
	}
	for range s.stations {
		w.factors = append(w.factors, make([]float64, s.jobs+1))
		for k := range w.views {
			w.views[k].sums = append(w.views[k].sums, make([]float64, s.jobs+1))
			w.views[k].before = append(w.views[k].before, slices.Repeat([]int32{int32(s.jobs)}, s.jobs+1))
		}
	}
	ahead := &w.views[0]
	for station := range s.stations {
		for _, queue := range start.Queues[s.first[station]:s.first[station+1]] {
			last := int32(s.jobs)
			for _, job := range queue {
				ahead.before[station][job], last = last, int32(job)
			}
			ahead.last = append(ahead.last, last)
		}
	}
	w.views[1].last = make([]int32, s.machines())
	return w
}

// soften changes the softness, as far as the range of a float allows, and returns it.
func (w *sweeper) soften(softness float64) float64 {
	const widestExponent = 1200 // of the 1,400 between the least float and the greatest; the rest is for the number of paths
	softness = max(softness, (float64(w.makespan)+1)/widestExponent)
	for job := range w.jobs {
		w.origin[job] = math.Exp(-float64(w.makespan) / softness / 2)
		for station, times := range w.times {
			w.factors[station][job] = math.Exp(float64(times[job]) / softness)
		}
	}
	w.sweep(-1)
	return softness
}

// frontier is one station in the middle of a sweep.
type frontier struct {
	in, out, factors []float64 // by job: the sums at the station before and behind, and exp(time/softness)
	behind           []float64 // by job: the sum of the paths from the far end through it
	next             []int32
	sums             [mostMachines]float64 // by machine: of the paths through the last job that is settled
	heads            [mostMachines]int32   // the first that is not
}

// sweep tries moves at each operation. It accepts a rise of the total by about a share, and no move if that is negative.
func (w *sweeper) sweep(share float64) {
	w.isBackward = !w.isBackward
	built, old := &w.views[0], &w.views[1]
	station, step := 0, 1
	if w.isBackward {
		built, old, station, step = old, built, w.stations-1, -1
	}
	clear(w.arrivals)
	w.arrivals[w.jobs] = math.MaxInt64
	f := frontier{in: w.origin}
	for left := w.stations - 1; left >= 0; left, station = left-1, station+step {
		f.out, f.factors, f.behind, f.next = w.origin, w.factors[station], old.sums[station], old.before[station]
		if left > 0 {
			f.out = old.sums[station+step]
		}
		f.sums = [mostMachines]float64{}
		copy(f.heads[:], old.last[w.first[station]:w.first[station+1]])
		w.sweepStation(&f, built, station, share)
		f.in = built.sums[station]
	}
	w.total, w.makespan = 0, slices.Max(w.arrivals[:w.jobs])
	for job, sum := range f.in {
		w.total += sum * w.origin[job]
	}
}

func (w *sweeper) sweepStation(f *frontier, built *view, station int, share float64) {
	none, count := int32(w.jobs), w.counts[station]
	sums, before, times, arrivals := built.sums[station], built.before[station], w.times[station], w.arrivals
	last := built.last[w.first[station]:w.first[station+1]]
	for machine := range last {
		last[machine] = none
	}
	var free [mostMachines]int64
	draw := w.random.Uint64() | 1
	for range w.jobs {
		machine, soonest := 0, int64(math.MaxInt64)
		for other := range count {
			start := max(free[other], arrivals[f.heads[other]])
			if start < soonest {
				machine = other
			}
			soonest = min(soonest, start)
		}
		if share >= 0 {
			draw *= 0xd1342543de82ef95
			other := machine + 1 + int((draw>>20&0xffff)*uint64(count-1)>>16)
			if other >= count {
				other -= count
			}
			var change float64
			machine, change = f.improve(machine, other, none, w.total*share, (*[moves]float64)(w.noise[draw>>52:]))
			w.total += change
		}
		job := f.heads[machine]
		f.sums[machine] = (f.sums[machine] + f.in[job]) * f.factors[job]
		free[machine] = max(free[machine], arrivals[job]) + times[job]
		sums[job], arrivals[job] = f.sums[machine], free[machine]
		before[job], last[machine], f.heads[machine] = last[machine], job, f.next[job]
	}
}

// link makes one job the next after another.
func (f *frontier) link(job, next int32) {
	f.next[job], f.behind[job] = next, f.factors[job]*(f.out[job]+f.behind[next])
}

// improve makes the best move of the first jobs of two machines, after noise. It returns
// the machine whose first job is now to be settled, and the change in the total.
func (f *frontier) improve(own, other int, none int32, scale float64, noise *[moves]float64) (int, float64) {
	x, y := f.heads[own], f.heads[other]
	afterX, afterY := f.next[x], f.next[y]
	a, b := f.sums[own], f.sums[other]
	// through is the sum of the paths through a job, between the sums before and behind it on its machine.
	through := func(before float64, job int32, behind float64) float64 {
		return (before + f.in[job]) * f.factors[job] * (f.out[job] + behind)
	}
	const stay, overtake, tails, exchange, push, pull = -1, 0, 1, 2, 3, 4
	best, least, change := stay, 0.0, 0.0
	offer := func(move int, rise float64) {
		if noisy := rise - scale*noise[move]; noisy < least {
			best, least, change = move, noisy, rise
		}
	}
	behindX, behindY := f.behind[x], f.behind[y]
	if afterX != none {
		moved := f.factors[x] * (f.out[x] + f.behind[f.next[afterX]])
		offer(overtake, through(a, afterX, moved)+f.in[x]*moved-(a+f.in[x])*behindX-f.in[afterX]*f.behind[afterX])
	}
	if other != own {
		offer(tails, (a-b)*(behindY-behindX))
		offer(push, a*f.behind[afterX]+through(b, x, behindY)-(a+f.in[x])*behindX-b*behindY)
		if y != none {
			offer(exchange, through(a, y, f.behind[afterX])+through(b, x, f.behind[afterY])-(a+f.in[x])*behindX-(b+f.in[y])*behindY)
			offer(pull, b*f.behind[afterY]+through(a, y, behindX)-(b+f.in[y])*behindY-a*behindX)
		}
	}
	switch best {
	case overtake:
		f.link(x, f.next[afterX])
		f.link(afterX, x)
		f.heads[own] = afterX
	case tails:
		f.heads[own], f.heads[other] = y, x
		return other, change
	case push:
		f.link(x, y)
		f.heads[own], f.heads[other] = afterX, x
		return other, change
	case exchange:
		f.link(x, afterY)
		f.link(y, afterX)
		f.heads[own], f.heads[other] = y, x
	case pull:
		f.link(y, x)
		f.heads[own], f.heads[other] = y, afterY
	}
	return own, change
}

// plan returns the queues as the last sweep has left them.
func (w *sweeper) plan() Plan {
	built := w.views[0]
	if w.isBackward {
		built = w.views[1]
	}
	plan := Plan{Queues: make([][]int, w.machines()), Makespan: w.makespan}
	for station, before := range built.before {
		jobs := make([]int, 0, w.jobs)
		for machine := w.first[station]; machine < w.first[station+1]; machine++ {
			for job := built.last[machine]; int(job) != w.jobs; job = before[job] {
				jobs = append(jobs, int(job))
			}
			if !w.isBackward {
				slices.Reverse(jobs)
			}
			plan.Queues[machine], jobs = slices.Clip(jobs), jobs[len(jobs):]
		}
	}
	return plan
}

// Schedule is how an annealing cools. All count in mean times of an operation.
type Schedule struct {
	Time       time.Duration
	Soft, Hard float64 // the softness, at first and at last
	Hot, Cold  float64 // the temperature
}

// Anneal tells of each plan that is better than all before it.
func (s *HybridShop) Anneal(ctx context.Context, start Plan, schedule Schedule, random *rand.Rand, improved func(Plan)) {
	const sweepsPerSoftness = 40
	w, least := s.newSweeper(start, random), start.Makespan
	for began := time.Now(); ; {
		progress := min(float64(time.Since(began))/float64(schedule.Time+1), 1)
		softness := w.soften(s.meanTime * schedule.Soft * math.Pow(schedule.Hard/schedule.Soft, progress))
		temperature := s.meanTime * schedule.Hot * math.Pow(schedule.Cold/schedule.Hot, progress)
		for range sweepsPerSoftness {
			if time.Since(began) >= schedule.Time || ctx.Err() != nil {
				return
			}
			if w.sweep(temperature / softness); w.makespan < least {
				least = w.makespan
				improved(w.plan())
			}
		}
	}
}
