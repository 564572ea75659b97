package hybrid

import (
	"context"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"time"
)

// timedStation is one station's queues, with the longest paths to and from each operation. Each queue
// begins and ends with the job that stands for none, whose paths are empty.
type timedStation struct {
	queues       [][]int32
	times        []int64
	ends, tails  []int64 // by job: the longest path up to its end, and from its start
	heads, rests []int64 // the ends at the station before, and the tails at the next
	frozenUntil  []int
	places       []spot
}

type spot struct{ machine, place int32 }

type change int

const (
	relocate  change = iota // the job goes before the one at the other spot
	swap                    // the two change places
	swapTails               // likewise, each with all that follow it
)

type tabuMove struct {
	change     change
	station    int
	own, other spot
	estimate   int64 // the longest path through what it moves
}

// tabu takes the best move of an operation on a longest path, even if that is worse, and then leaves the operation alone for a while.
type tabu struct {
	*Shop
	random   *rand.Rand
	timed    []timedStation
	step     int
	makespan int64
	least    int64
	chosen   tabuMove
	ties     uint64
}

// Tabu searches for a time, and tells of each plan that is better than all before it.
func (s *Shop) Tabu(ctx context.Context, start Plan, length time.Duration, random *rand.Rand, improved func(Plan)) {
	t := s.newTabu(start, random)
	for end := time.Now().Add(length); t.step%16 != 0 || time.Now().Before(end) && ctx.Err() == nil; {
		if t.iterate(); t.makespan < t.least {
			t.least = t.makespan
			improved(t.plan())
		}
	}
}

func (s *Shop) newTabu(start Plan, random *rand.Rand) *tabu {
	t := &tabu{Shop: s, random: random, least: start.Makespan, timed: make([]timedStation, s.stations)}
	none, zeros := int32(s.jobs), make([]int64, s.jobs+1)
	for station := range t.timed {
		own := &t.timed[station]
		*own = timedStation{
			times: s.times[station], ends: slices.Clone(zeros), tails: slices.Clone(zeros), heads: zeros, rests: zeros,
			frozenUntil: make([]int, s.jobs+1), places: make([]spot, s.jobs),
		}
		if station > 0 {
			own.heads, t.timed[station-1].rests = t.timed[station-1].ends, own.tails
		}
		for machine, jobs := range start.Queues[s.first[station]:s.first[station+1]] {
			queue := append(make([]int32, 0, s.jobs+2), none)
			for _, job := range jobs {
				queue = append(queue, int32(job))
			}
			own.queues = append(own.queues, append(queue, none))
			own.index(int32(machine))
		}
	}
	t.retime(0, s.stations-1)
	return t
}

func (s *timedStation) index(machine int32) {
	queue := s.queues[machine]
	for place := 1; place+1 < len(queue); place++ {
		s.places[queue[place]] = spot{machine, int32(place)}
	}
}

// retime finds the ends from one station on, and the tails up to another.
func (t *tabu) retime(from, to int) {
	for station := from; station < t.stations; station++ {
		s := &t.timed[station]
		heads, times, ends := s.heads, s.times[:len(s.heads)], s.ends[:len(s.heads)]
		for _, queue := range s.queues {
			var end int64
			for _, job := range queue[1 : len(queue)-1] {
				end = max(end, heads[job]) + times[job]
				ends[job] = end
			}
		}
	}
	for station := to; station >= 0; station-- {
		s := &t.timed[station]
		rests, times, tails := s.rests, s.times[:len(s.rests)], s.tails[:len(s.rests)]
		for _, queue := range s.queues {
			var tail int64
			for _, job := range slices.Backward(queue[1 : len(queue)-1]) {
				tail = max(tail, rests[job]) + times[job]
				tails[job] = tail
			}
		}
	}
	t.makespan = 0
	for _, queue := range t.timed[0].queues {
		t.makespan = max(t.makespan, t.timed[0].tails[queue[1]])
	}
}

// iterate walks along one longest path, at random where it forks.
func (t *tabu) iterate() {
	t.step++
	t.chosen = tabuMove{estimate: math.MaxInt64}
	first, none := &t.timed[0], int32(t.jobs)
	job, forks := none, t.random.Uint64()
	for machine := t.random.IntN(len(first.queues)); job == none || first.tails[job] != t.makespan; machine++ {
		job = first.queues[machine%len(first.queues)][1]
	}
	for station := 0; station < t.stations; forks = bits.RotateLeft64(forks, 1) {
		s := &t.timed[station]
		at := s.places[job]
		next := s.queues[at.machine][at.place+1]
		staysOnMachine := next != none && s.tails[next]+int64(forks&1) > s.rests[job]
		t.offerMoves(station, at, staysOnMachine)
		if staysOnMachine {
			job = next
		} else {
			station++
		}
	}
	if t.chosen.estimate < math.MaxInt64 {
		t.apply(t.chosen)
	}
}

func (t *tabu) offerMoves(station int, at spot, staysOnMachine bool) {
	s, none := &t.timed[station], int32(t.jobs)
	queue, ends, tails := s.queues[at.machine], s.ends, s.tails
	before, job, after := queue[at.place-1], queue[at.place], queue[at.place+1]
	head, time, rest := s.heads[job], s.times[job], s.rests[job]
	offer := func(estimate int64, c change, other spot, partner int32) {
		if estimate <= t.chosen.estimate && (max(s.frozenUntil[job], s.frozenUntil[partner]) < t.step || estimate < t.least) {
			t.consider(tabuMove{c, station, at, other, estimate})
		}
	}
	// Within a run on one machine, only a change at either end can shorten the path.
	if staysOnMachine && (head >= ends[before] || s.rests[after] >= tails[queue[at.place+2]]) {
		sooner := max(ends[before], s.heads[after]) + s.times[after]
		later := max(sooner, head) + time + max(rest, tails[queue[at.place+2]])
		offer(max(sooner+s.rests[after], later), swap, spot{at.machine, at.place + 1}, after)
	}
	for machine, theirs := range s.queues {
		if int32(machine) == at.machine {
			continue
		}
		place := 1 // a search by halves for the last operation that ends before the job arrives
		for span := len(theirs) - 2; span > 1; span -= span / 2 {
			place += span / 2 & int((ends[theirs[place+span/2]]-head-1)>>63)
		}
		for ; ; place++ {
			partner, other := theirs[place], spot{int32(machine), int32(place)}
			start := max(ends[theirs[place-1]], head)
			offer(max(start+time+max(rest, tails[partner]), ends[before]+tails[after]), relocate, other, none)
			theirStart := max(ends[before], s.heads[partner])
			if estimate := max(start+tails[job], theirStart+tails[partner]); estimate < t.makespan {
				offer(estimate, swapTails, other, partner)
			}
			if partner == none {
				break
			}
			throughOwn := start + time + max(rest, tails[theirs[place+1]])
			throughPartner := theirStart + s.times[partner] + max(s.rests[partner], tails[after])
			offer(max(throughOwn, throughPartner), swap, other, partner)
			if tails[partner] <= rest {
				break
			}
		}
	}
}

// consider chooses evenly among the best moves.
func (t *tabu) consider(move tabuMove) {
	if move.estimate < t.chosen.estimate {
		t.ties = 0
	}
	if t.ties++; t.ties == 1 || t.random.Uint64N(t.ties) == 0 {
		t.chosen = move
	}
}

func (t *tabu) apply(move tabuMove) {
	const shortestFreeze, freezeRange = 10, 70 // in moves; short ones lead back to the same plans
	s := &t.timed[move.station]
	ours, theirs := &s.queues[move.own.machine], &s.queues[move.other.machine]
	own, other := int(move.own.place), int(move.other.place)
	job, partner := (*ours)[own], (*theirs)[other]
	s.frozenUntil[job] = t.step + shortestFreeze + t.random.IntN(freezeRange)
	if move.change != relocate && int(partner) != t.jobs {
		s.frozenUntil[partner] = t.step + shortestFreeze + t.random.IntN(freezeRange)
	}
	switch move.change {
	case relocate:
		*ours, *theirs = slices.Delete(*ours, own, own+1), slices.Insert(*theirs, other, job)
	case swap:
		(*ours)[own], (*theirs)[other] = partner, job
	case swapTails:
		tail := slices.Clone((*ours)[own:])
		*ours = append((*ours)[:own], (*theirs)[other:]...)
		*theirs = append((*theirs)[:other], tail...)
	}
	s.index(move.own.machine)
	s.index(move.other.machine)
	t.retime(move.station, move.station)
}

func (t *tabu) plan() Plan {
	plan := Plan{Makespan: t.makespan}
	for _, s := range t.timed {
		for _, queue := range s.queues {
			jobs := make([]int, len(queue)-2)
			for k := range jobs {
				jobs[k] = int(queue[k+1])
			}
			plan.Queues = append(plan.Queues, jobs)
		}
	}
	return plan
}
