package simd

import "unsafe"

// Word is a lane of [Rows]. Sums of the narrow one stick at 65535.
type Word interface{ uint16 | uint32 }

// Rows is the routines that take another order through a shop in each lane.
type Rows[T Word] struct {
	gatherJobs   [3]gatherer[uint16] // by an element's bytes/2
	gatherSetups [3]gatherer[uint32]
	variants     [3][2]variant // by flow, without and with setups
	placeRoutines
	weigh func(sums, start, weights, a, b *byte, rows, stride int)
	visit [8]func(children, times, free, terms *byte, jobs int) // by a station's machines, less one
}

// placeRoutines take each lane to another place of one order.
type placeRoutines struct {
	rowBytes int
	enter    func(free, heads *byte, times *uint32, machineBytes, stride int)
	delay    func(delays, free, sums, heads, counts *byte, steps, machineBytes, stride int)
}

// variant is the routines for one kind of shop. A no-wait shop has only the first.
type variant struct {
	pass       func(ends, free, jobs, setups *byte, positions, machineBytes, stride int)
	findPlaces func(best, free, times, tails, setups, job, into, outOf *byte, steps, machineBytes, stride, pairStride int)
	insertJobs func(behind, times, tails, later, setups, laterSetups, job, into *byte, steps, machineBytes, back int)
	assign     func(keys, orders, records, setups, free, families, constants *byte, blocks, turns, machineBytes int) // buffered, in wide lanes

	// Only rows of 32 bytes have these.
	sweep, sweepBack func(states, skipped, bridge *byte, times, setups *uint32, steps, machineBytes, stride int)
	follow           func(to, from, job, setups *byte, steps, machineBytes, stride, setupStride int)
	join             func(costs, least, skipped, heads, setups, tails *byte, steps, machineBytes, stride, tailStride int)
}

func (r *Rows[T]) variantOf(flow int, hasSetups bool) *variant {
	if hasSetups {
		return &r.variants[flow][1]
	}
	return &r.variants[flow][0]
}

type gatherer[I Word] func(out, table *byte, indexes *I, positions, indexStride, outStride int)

// Lanes returns how many orders a row holds.
func (r *Rows[T]) Lanes() int { return r.rowBytes / int(unsafe.Sizeof(T(0))) }

// Words returns the same memory as lanes.
func Words[T Word](bytes []byte) []T {
	return unsafe.Slice((*T)(unsafe.Pointer(&bytes[0])), len(bytes)/int(unsafe.Sizeof(T(0))))
}

func first[T Word | int32](row []T) *byte { return (*byte)(unsafe.Pointer(&row[0])) }

// GatherJobs fills out[position][column][lane] from a table of [group][job][GroupBytes], which
// has elements of so many bytes. order is [position][orderWidth], and has twice each job's number.
func (r *Rows[T]) GatherJobs(out []T, groups [][]byte, elementBytes int, order []uint16, orderWidth, positions int) {
	perGroup := GroupBytes / elementBytes
	for g, group := range groups {
		r.gatherJobs[elementBytes/2](first(out[g*perGroup*r.Lanes():]), &group[0], &order[0], positions,
			2*orderWidth, len(groups)*perGroup*r.rowBytes)
	}
}

// GatherSetups fills so many of the columns of each position from the table's entries at offsets[position][lane].
// It reads whole groups, so the table needs that much room after its last entry.
func (r *Rows[T]) GatherSetups(out []T, table []byte, elementBytes int, offsets []uint32, wanted, columns int) {
	// From the last group to the first, which mends whatever the last has written into the next position.
	perGroup := GroupBytes / elementBytes
	for column := (wanted - 1) / perGroup * perGroup; column >= 0; column -= perGroup {
		r.gatherSetups[elementBytes/2](first(out[column*r.Lanes():]), &table[column*elementBytes], &offsets[0],
			len(offsets)/r.Lanes(), 4*r.Lanes(), columns*r.rowBytes)
	}
}

// Pass takes a job after another through the machines, and writes a row of ends for each. A position has
// so many columns: in jobs, the release date and the times, and in setups, which may be nil, one for each machine.
// free has a row for each machine. Under blocking, it and setups need a zero for one more.
func (r *Rows[T]) Pass(flow int, ends, free, jobs, setups []T, machines, columns int) {
	pass := r.variantOf(flow, setups != nil).pass
	if setups == nil {
		setups = jobs
	}
	pass(first(ends), first(free), first(jobs), first(setups), len(ends)/r.Lanes(), machines*r.rowBytes, columns*r.rowBytes)
}
