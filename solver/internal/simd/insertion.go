package simd

import (
	"math"
	"slices"
	"unsafe"
)

// In these routines each lane serves one position of an order.

// Lane is the type of a table's entries. Every makespan must fit it, and for int32 twice over.
type Lane interface{ uint16 | int32 }

// Inserter is the routines for one type of lane.
type Inserter[T Lane] struct {
	lanes int

	shift            func(to, from, last, times *T, registers, machines, step, stride int)
	paths            func(heads, sums, tails, lastSums *T, registers, machines, stride int)
	makespansThrough func(costs, heads, tails, times *T, registers, machines, stride int) (firstLeast int)
	places           *placeRoutines
}

// Order is a partial order's tables, each with a row per machine.
type Order[T Lane] struct {
	Inserter[T]
	jobs, machines, stride int

	// Entry h of a row is the machine's work for the first h jobs. Zeros come
	// before the row, and its last value is repeated for a register's width.
	sums []T
	// Taillard's heads and tails, with a row of zeros for the machine before the first, or after the last.
	heads, tails   []T
	costs, free    []T
	counts         []T // all ones for as many entries as the order could have jobs, and then zeros
	spread, delays []uint32
}

// margin is the room that rows need before and after their entries.
const margin = 32

// NewOrder returns an empty order, with room for so many jobs.
func (r Inserter[T]) NewOrder(jobs, machines int) *Order[T] {
	// An odd multiple keeps the rows from colliding in the cache.
	stride := (jobs/margin + 2 | 1) * margin
	counts := make([]T, 2*stride)
	for k := range stride {
		counts[k] = ^T(0)
	}
	return &Order[T]{
		counts: counts, spread: make([]uint32, machines), delays: make([]uint32, 2*margin),
		Inserter: r,
		machines: machines,
		stride:   stride,
		sums:     Aligned[T](2*margin + machines*stride),
		heads:    Aligned[T](margin + (machines+1)*stride),
		tails:    Aligned[T]((machines + 1) * stride),
		costs:    Aligned[T](stride),
		free:     Aligned[T](machines * margin),
	}
}

func (o *Order[T]) bytes(entries int) int { return entries * int(unsafe.Sizeof(T(0))) }

func (o *Order[T]) registers(entries int) int { return (entries + o.lanes - 1) / o.lanes }

// Load replaces the order, given all jobs' times, job by job.
func (o *Order[T]) Load(order []int, times []T) {
	o.jobs = len(order)
	for i := range o.machines {
		row := o.sums[margin+i*o.stride+1:][:o.jobs+o.lanes]
		var sum T
		for h, job := range order {
			sum += times[job*o.machines+i]
			row[h] = sum
		}
		for h := o.jobs; h < len(row); h++ {
			row[h] = sum
		}
	}
}

// Insert puts a job with these times at a position. For each row of sums:
//
//	for h := jobs; h >= at; h-- { row[h+1] = row[h] + time }
func (o *Order[T]) Insert(at int, times []T) {
	count := o.registers(o.jobs - at + 1)
	last := margin + at + (count-1)*o.lanes
	o.jobs++
	o.shift(&o.sums[last+1], &o.sums[last], &o.sums[margin+o.jobs], &times[0],
		count, o.machines, -o.bytes(o.lanes), o.bytes(o.stride))
}

// Remove takes out the job at a position, given its times negated. For each row of sums:
//
//	for h := at; h < jobs; h++ { row[h] = row[h+1] + negated }
func (o *Order[T]) Remove(at int, negated []T) {
	count := o.registers(o.jobs - at)
	o.jobs--
	o.shift(&o.sums[margin+at], &o.sums[margin+at+1], &o.sums[margin+o.jobs], &negated[0],
		count, o.machines, o.bytes(o.lanes), o.bytes(o.stride))
}

// trace fills in when the first h jobs leave each machine, and how long the others take
// from there on. The recurrences become running maxima, which take log(lanes) steps:
//
//	heads[i][h] = sums[i][h] + max(heads[i-1][g] - sums[i][g-1] for g <= h)
//	tails[i][h] = max(tails[i+1][g] + sums[i][g+1] for g >= h) - sums[i][h]
func (o *Order[T]) trace() (registers int) {
	registers = o.registers(o.jobs + 1)
	last := (o.machines-1)*o.stride + (registers-1)*o.lanes
	o.paths(&o.heads[o.stride], &o.sums[margin], &o.tails[last], &o.sums[margin+last],
		registers, o.machines, o.bytes(o.stride))
	return registers
}

// Makespans returns the makespan with a job at each position, until the
// next call, and the first best position. For each position h:
//
//	for i, time := range times {
//		ready = max(ready, heads[i][h]) + time
//		costs[h] = max(costs[h], ready+tails[i][h])
//	}
func (o *Order[T]) Makespans(times []T) (costs []T, best int) {
	registers := o.trace()
	best = o.makespansThrough(&o.costs[0], &o.heads[o.stride], &o.tails[0], &times[0],
		registers, o.machines, o.bytes(o.stride))
	return o.costs[:o.jobs+1], best
}

// Heads returns when the jobs before a position leave the first machine, and how far on the entry of each next machine is.
// They are those that [Order.Makespans] has last found.
func (o *Order[T]) Heads(at int) (heads []T, stride int) { return o.heads[o.stride+at:], o.stride }

// LeastFlowtime returns the first best position for a job, which must cost less than bound, and its flowtime.
// The job's delay of all the others must fit 31 bits. A register's worth of positions is given up once none of them can be the best.
func (o *Order[T]) LeastFlowtime(times []T, bound int64) (best int, flowtime int64) {
	const jobsPerStep, stepsAtOnce = 3, 4
	o.trace()
	ends := o.heads[o.machines*o.stride:]
	for _, completion := range ends[:o.jobs+1] {
		flowtime += int64(completion)
	}
	lanes, isNarrow := o.places.rowBytes/o.bytes(1), 2-o.bytes(1)/2
	for i := range o.spread {
		o.spread[i] = uint32(times[i]) * uint32(1+isNarrow<<16)
	}
	least, machineBytes, own := bound-flowtime, o.machines*o.places.rowBytes, o.free[(o.machines-1)*lanes:][:lanes]
	for at := 0; at <= o.jobs; at += lanes {
		o.places.enter(first(o.free), first(o.heads[o.stride+at:]), &o.spread[0], machineBytes, o.bytes(o.stride))
		delayOf := func(lane int) *uint32 { return &o.delays[lane>>isNarrow+lane&isNarrow*lanes/2] }
		for lane, end := range own {
			if *delayOf(lane) = uint32(end); at+lane > o.jobs {
				*delayOf(lane) = math.MaxInt32
			}
		}
		isOpen := func() bool { return int64(slices.Min(o.delays[:lanes])) < least }
		for k := at; k < o.jobs && isOpen(); k += jobsPerStep * stepsAtOnce {
			o.places.delay(first(o.delays), first(o.free), first(o.sums[margin+k:]), first(ends[k+1:]), first(o.counts[o.stride-o.jobs+k:]),
				min(stepsAtOnce, (o.jobs-k+jobsPerStep-1)/jobsPerStep), machineBytes, o.bytes(o.stride))
		}
		for lane := 0; lane < lanes && at+lane <= o.jobs; lane++ {
			if added := int64(*delayOf(lane)); added < least {
				best, least = at+lane, added
			}
		}
	}
	return best, flowtime + least
}
