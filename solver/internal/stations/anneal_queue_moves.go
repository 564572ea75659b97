package stations

import (
	"math"
	"slices"
	"sort"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/scope"
)

type moveKind int

const (
	beside moveKind = iota // the jobs go next to the other, on its machine

	anywhere  // they go to the other's time, each on the machine that suits it best
	exchange  // the job and the other take each other's places
	stretches // two machines exchange what they do for a while
)

// move is a change of the queues at the stations from first to last.
type move struct {
	kind        moveKind
	first, last int
	jobs        []int
	other       int
	isAfter     bool  // the jobs go behind the other
	shift       int64 // from the jobs' time to the other's, for the stations that it skips
	buffer      []int
}

// The shares of the moves: by kind, by which jobs they take, and by their stations.
const (
	exchangeShare, stretchesShare, anywhereShare = 0.25, 0.1, 0.1
	batchShare, kinShare                         = 0.4, 0.6
	everyStationShare, oneStationShare           = 0.2, 0.55
)

// draw reports whether it has found a move.
func (w *queueWalk) draw() bool {
	shop, mv := w.shop, &w.move
	station, job := w.Random.IntN(shop.Stations), w.Random.IntN(shop.Jobs)
	if late, isChosen := w.lateJob(); isChosen {
		job = late
	}
	op := w.at(station)[job]
	if op.machine < 0 {
		return false
	}
	machine := shop.First[station] + w.Random.IntN(shop.First[station+1]-shop.First[station])
	queue := w.queues[machine]
	mv.jobs, mv.other, mv.shift = append(mv.jobs[:0], job), job, 0
	mv.kind, mv.first, mv.last = beside, station, station
	switch x := w.Random.Float64(); {
	case x < exchangeShare:
		mv.kind = exchange
	case x < exchangeShare+stretchesShare && machine != int(op.machine):
		mv.kind, mv.other = stretches, machine
		return true
	case x < exchangeShare+stretchesShare+anywhereShare:
		mv.kind = anywhere
	}
	if len(queue) == 0 {
		mv.kind = anywhere
		return true
	}
	place := min(w.placeAt(machine, op.end), len(queue)-1)
	if machine == int(op.machine) || w.Random.IntN(3) > 0 {
		place = w.near(place, len(queue))
	}
	hasFamilies := scope.HasFamilies(shop.In)
	if hasFamilies && w.Random.Float64() < kinShare {
		place = w.kinAround(queue, job, place)
	}
	if hasFamilies && mv.kind != exchange && w.Random.Float64() < batchShare {
		from, to := w.batchAt(w.queues[op.machine], int(op.place))
		mv.jobs = append(mv.jobs[:0], w.queues[op.machine][from:to]...)
	}
	mv.other = queue[place]
	mv.shift = w.at(station)[mv.other].end - op.end
	mv.isAfter = mv.shift > 0 != (w.Random.IntN(4) == 0)
	switch x := w.Random.Float64(); {
	case x < everyStationShare:
		mv.first, mv.last = 0, shop.Stations-1
	case x < everyStationShare+oneStationShare:
	case w.Random.IntN(2) == 0:
		mv.first = w.Random.IntN(station + 1)
		mv.first *= w.Random.IntN(2)
	default:
		mv.last = shop.Stations - 1 - w.Random.IntN(shop.Stations-station)*w.Random.IntN(2)
	}
	return !slices.Contains(mv.jobs, mv.other)
}

// kinAround returns the nearest place that has another job of a job's family.
func (w *queueWalk) kinAround(queue []int, job, place int) int {
	const farthest = 10
	for step := range 2 * farthest {
		k := place + (step+1)/2*(1-step%2*2)
		if k >= 0 && k < len(queue) && queue[k] != job && w.shop.Keys[queue[k]].Row == w.shop.Keys[job].Row {
			return k
		}
	}
	return place
}

// placeAt returns the first place in a queue whose operation does not end before a time.
func (w *queueWalk) placeAt(machine int, time int64) int {
	operations, queue := w.at(w.shop.StationOf[machine]), w.queues[machine]
	return sort.Search(len(queue), func(k int) bool { return operations[queue[k]].end >= time })
}

func (w *queueWalk) fits(machine int32, job int) bool {
	return machine >= 0 && w.shop.Times[job][machine] != solver.Cannot
}

// apply makes the move at one station.
func (w *queueWalk) apply(station int) {
	mv, operations := &w.move, w.at(station)
	job := mv.jobs[0]
	own := operations[job]
	if mv.kind == stretches {
		w.exchangeStretches(own, mv.other)
		return
	}
	other := operations[mv.other]
	switch {
	case mv.kind != exchange:
		w.moveJobs(operations)
	case w.fits(own.machine, mv.other) && w.fits(other.machine, job):
		w.replace(int(own.machine), int(own.place), int(own.place)+1, mv.other)
		w.replace(int(other.machine), int(other.place), int(other.place)+1, job)
	default:
		w.shiftJob(own, job, mv.shift)
		w.shiftJob(other, mv.other, -mv.shift)
	}
}

func (w *queueWalk) remove(machine, job int) {
	place := slices.Index(w.queues[machine], job)
	w.replace(machine, place, place+1)
}

func (w *queueWalk) shiftJob(op operation, job int, shift int64) {
	if machine := int(op.machine); machine >= 0 {
		w.remove(machine, job)
		place := w.placeAt(machine, op.end+shift)
		w.replace(machine, place, place, job)
	}
}

func (w *queueWalk) moveJobs(operations []operation) {
	mv := &w.move
	other := operations[mv.other]
	mv.buffer = mv.buffer[:0]
	for _, job := range mv.jobs {
		if machine := operations[job].machine; machine >= 0 {
			w.remove(int(machine), job)
			mv.buffer = append(mv.buffer, job)
		}
	}
	if len(mv.buffer) == 0 {
		return
	}
	time := operations[mv.buffer[0]].end + mv.shift
	if other.machine >= 0 {
		time = other.end
	}
	if mv.isAfter {
		time++
	}
	// All places are found before any job goes back, as its old end would mislead the search for the next.
	for _, job := range mv.buffer[:len(mv.buffer):len(mv.buffer)] {
		machine := int(operations[job].machine)
		if mv.kind == beside && w.fits(other.machine, job) {
			machine = int(other.machine)
		} else if mv.kind == anywhere {
			machine = w.bestMachine(machine, job, time)
		}
		mv.buffer = append(mv.buffer, machine, w.placeAt(machine, time))
	}
	count := len(mv.buffer) / 3
	for k := count - 1; k >= 0; k-- {
		machine, place := mv.buffer[count+2*k], mv.buffer[count+2*k+1]
		w.replace(machine, place, place, mv.buffer[k])
	}
}

// bestMachine returns the one, at the station of a job's own, on which it would least hold up the work after a time.
func (w *queueWalk) bestMachine(own, job int, time int64) (best int) {
	shop := w.shop
	station := shop.StationOf[own]
	operations, setups, key := w.at(station), shop.SetupsAt(station), shop.Keys[job]
	least := int64(math.MaxInt64)
	for machine := shop.First[station]; machine < shop.First[station+1]; machine++ {
		if !w.fits(int32(machine), job) {
			continue
		}
		queue, place := w.queues[machine], w.placeAt(machine, time)
		var free int64
		var row int32
		if place > 0 {
			free, row = operations[queue[place-1]].end, shop.Keys[queue[place-1]].Row
		}
		end := max(free+setups[row+key.Column], operations[job].arrival) + shop.Times[job][machine]
		if place < len(queue) {
			column := shop.Keys[queue[place]].Column
			end += setups[key.Row+column] - setups[row+column]
		}
		if end < least {
			best, least = machine, end
		}
	}
	return best
}

// exchangeStretches starts at an operation, and takes a few or all of those that follow.
func (w *queueWalk) exchangeStretches(op operation, machine int) {
	own := int(op.machine)
	ours, theirs := w.queues[own], w.queues[machine]
	from, theirFrom := int(op.place), max(w.placeAt(machine, op.end)-w.Random.IntN(2), 0)
	to, theirTo := len(ours), len(theirs)
	if w.Random.IntN(2) == 0 {
		to = min(from+1+w.Random.IntN(4), to)
		theirTo = min(theirFrom+w.Random.IntN(4), theirTo)
	}
	if slices.ContainsFunc(ours[from:to], func(job int) bool { return !w.fits(int32(machine), job) }) ||
		slices.ContainsFunc(theirs[theirFrom:theirTo], func(job int) bool { return !w.fits(op.machine, job) }) {
		return
	}
	w.move.buffer = append(w.move.buffer[:0], ours[from:to]...)
	w.replace(own, from, to, theirs[theirFrom:theirTo]...)
	w.replace(machine, theirFrom, theirTo, w.move.buffer...)
}
