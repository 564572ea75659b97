package stations

import (
	"context"
	"math"
	"slices"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/best"
)

// prover goes through all queues, station by station, and at each by rising ends. Every objective is regular,
// so a plan is no better than its jobs' soonest ends, nor than one whose jobs all arrive no later.
type prover struct {
	*Shop
	ctx    context.Context
	best   *best.Incumbent
	budget int // of nodes

	states   []State
	queues   [][]int
	arrivals []int64
	waiting  [][]bool    // by station and job
	tails    [][]int64   // by station and job: the least time from its arrival there until it is done
	twins    []int       // by machine: the last before it that is alike, or −1
	explored [][][]int64 // by station: the arrivals that have been tried
	ends     []int64
	costs    []int64
}

// Prove looks at all queues for a better plan than the best, and reports whether it has done so within so many nodes.
func (s *Shop) Prove(ctx context.Context, best *best.Incumbent, nodes int) bool {
	p := &prover{
		Shop: s, ctx: ctx, best: best, budget: nodes, states: s.Empty(), queues: make([][]int, s.Machines),
		arrivals: slices.Clone(s.Releases), ends: make([]int64, s.Jobs), explored: make([][][]int64, s.Stations),
		waiting: make([][]bool, s.Stations), tails: make([][]int64, s.Stations+1),
	}
	p.tails[s.Stations] = make([]int64, s.Jobs)
	for station := s.Stations - 1; station >= 0; station-- {
		p.waiting[station], p.tails[station] = make([]bool, s.Jobs), slices.Clone(p.tails[station+1])
		for job := range s.Jobs {
			p.tails[station][job] += s.In.Job(job)[station] + p.leastWait(station, job)
		}
	}
	for machine, station := range s.StationOf {
		twin := machine - 1
		for twin >= s.First[station] && !s.AreTwins(twin, machine) {
			twin--
		}
		if twin < s.First[station] {
			twin = -1
		}
		p.twins = append(p.twins, twin)
	}
	p.enter(0)
	if p.budget < 0 {
		return false
	}
	best.Raise(best.Costs()...)
	return true
}

func (p *prover) leastWait(station, job int) int64 {
	if p.HasBreaks() {
		return 0
	}
	return p.Waits[station*p.Jobs+job]
}

func (p *prover) enter(station int) {
	if station == p.Stations {
		p.best.Offer(p.best.Measure(p.costs[:0], p.arrivals), func() best.Plan { return best.Plan{Queues: best.CloneQueues(p.queues)} })
		return
	}
	if p.isDominated(station) {
		return
	}
	left := 0
	for job := range p.Jobs {
		if p.waiting[station][job] = p.Visits(job, station); p.waiting[station][job] {
			left++
		}
	}
	p.extend(station, left, 0, 0)
}

func (p *prover) isDominated(station int) bool {
	const mostKept = 512 // as each costs every later node a look
	isNoLater := func(earlier []int64) bool {
		return slices.EqualFunc(earlier, p.arrivals, func(a, b int64) bool { return a <= b })
	}
	if slices.ContainsFunc(p.explored[station], isNoLater) {
		return true
	}
	kept := p.explored[station]
	p.explored[station] = append(kept[max(len(kept)-mostKept, 0):], slices.Clone(p.arrivals))
	return false
}

// extend adds an operation that ends after the last one, or with it and on no lower machine.
func (p *prover) extend(station, left int, lastEnd int64, lastMachine int) {
	if p.budget--; p.budget%1024 == 0 && p.ctx.Err() != nil {
		p.budget = -1
	}
	if p.budget < 0 || p.isHopeless(station, lastEnd) {
		return
	} else if left == 0 {
		p.enter(station + 1)
		return
	}
	for machine := p.First[station]; machine < p.First[station+1]; machine++ {
		if twin := p.twins[machine]; twin >= 0 && len(p.queues[twin]) == 0 {
			continue
		}
		before := p.states[machine]
		for job, isWaiting := range p.waiting[station] {
			if !isWaiting || p.Times[job][machine] == solver.Cannot {
				continue
			}
			arrival := p.arrivals[job]
			after := p.Take(machine, before, job, arrival)
			if after.Free < lastEnd || after.Free == lastEnd && machine < lastMachine {
				continue
			}
			p.states[machine], p.queues[machine] = after, append(p.queues[machine], job)
			p.waiting[station][job], p.arrivals[job] = false, p.MovesOn(machine, job, after.Free)
			p.extend(station, left-1, after.Free, machine)
			p.states[machine], p.queues[machine] = before, p.queues[machine][:len(p.queues[machine])-1]
			p.waiting[station][job], p.arrivals[job] = true, arrival
		}
	}
}

func (p *prover) isHopeless(station int, lastEnd int64) bool {
	for job, arrival := range p.arrivals {
		if p.waiting[station][job] {
			soonest := int64(math.MaxInt64)
			for machine := p.First[station]; machine < p.First[station+1]; machine++ {
				if time := p.Times[job][machine]; time != solver.Cannot {
					soonest = min(soonest, max(p.states[machine].Free, arrival)+time)
				}
			}
			arrival = max(soonest, lastEnd) + p.leastWait(station, job)
		}
		p.ends[job] = arrival + p.tails[station+1][job]
	}
	p.costs = p.best.Measure(p.costs[:0], p.ends)
	if rank := slices.Index(p.best.Objectives, solver.Makespan); rank >= 0 {
		for later := station; later < p.Stations; later++ {
			p.costs[rank] = max(p.costs[rank], p.loadBound(station, later))
		}
	}
	return slices.Compare(p.costs, p.best.Costs()) >= 0
}

// loadBound shares the work that is left for a station among its machines, from when the first of it can start.
func (p *prover) loadBound(current, station int) int64 {
	head, tail, load := int64(math.MaxInt64), int64(math.MaxInt64), int64(0)
	for job, end := range p.ends {
		if time := p.In.Job(job)[station]; time > 0 && (station > current || p.waiting[station][job]) {
			start := end - p.tails[station][job]
			if station == current {
				start = p.arrivals[job]
			}
			head, tail, load = min(head, start), min(tail, p.tails[station][job]-time), load+time
		}
	}
	if load == 0 {
		return 0
	}
	count, soonest := int64(p.First[station+1]-p.First[station]), int64(math.MaxInt64)
	for _, state := range p.states[p.First[station]:p.First[station+1]] {
		soonest = min(soonest, state.Free)
	}
	return max(head, soonest) + (load+count-1)/count + tail
}
