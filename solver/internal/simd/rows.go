package simd

import "unsafe"

// RowBytes is the size of a row of [Rows], on every processor.
const RowBytes = 32

// Word is a lane of [Rows]. Sums of the narrow one stick at 65535.
type Word interface{ uint16 | uint32 }

// Rows is the routines that take another order through a shop in each lane.
type Rows[T Word] struct {
	gatherJobs   [3]gatherer[uint16] // by an element's bytes/2
	gatherSetups [3]gatherer[uint32]
	pass         [3][2]passer // by flow, without and with setups
	findPlaces   func(best, free, times, tails, job *byte, places, machineBytes int)
	insertJobs   func(behind, times, earlier, tails, later, job *byte, positions, machineBytes, back int)
	paths        [2][2]pathRoutines // buffered and blocking, without and with setups
}

type gatherer[I Word] func(out, table *byte, indexes *I, positions, indexStride, outStride int)

type passer = func(ends, free, jobs, setups *byte, positions, machineBytes, stride int)

// Lanes returns how many orders a row holds.
func (*Rows[T]) Lanes() int { return RowBytes / int(unsafe.Sizeof(T(0))) }

// Words returns the same memory as lanes.
func Words[T Word](bytes []byte) []T {
	return unsafe.Slice((*T)(unsafe.Pointer(&bytes[0])), len(bytes)/int(unsafe.Sizeof(T(0))))
}

func first[T Word](row []T) *byte { return (*byte)(unsafe.Pointer(&row[0])) }

// GatherJobs fills out[position][column][lane] from a table of [group][job][GroupBytes], which
// has elements of so many bytes. order is [position][orderWidth], and has twice each job's number.
func (r *Rows[T]) GatherJobs(out []T, groups [][]byte, elementBytes int, order []uint16, orderWidth, positions int) {
	perGroup := GroupBytes / elementBytes
	for g, group := range groups {
		r.gatherJobs[elementBytes/2](first(out[g*perGroup*r.Lanes():]), &group[0], &order[0], positions,
			2*orderWidth, len(groups)*perGroup*RowBytes)
	}
}

// GatherSetups fills so many of the columns of each position from the table's entries at offsets[position][lane].
// It reads whole groups, so the table needs that much room after its last entry.
func (r *Rows[T]) GatherSetups(out []T, table []byte, elementBytes int, offsets []uint32, wanted, columns int) {
	// From the last group to the first, which mends whatever the last has written into the next position.
	perGroup := GroupBytes / elementBytes
	for column := (wanted - 1) / perGroup * perGroup; column >= 0; column -= perGroup {
		r.gatherSetups[elementBytes/2](first(out[column*r.Lanes():]), &table[column*elementBytes], &offsets[0],
			len(offsets)/r.Lanes(), 4*r.Lanes(), columns*RowBytes)
	}
}

// Pass takes a job after another through the machines, and writes a row of ends for each. A position has
// so many columns: in jobs, the release date and the times, and in setups, which may be nil, one for each machine.
// free has a row for each machine. Under blocking, it and setups need a zero for one more.
func (r *Rows[T]) Pass(flow int, ends, free, jobs, setups []T, machines, columns int) {
	pass := r.pass[flow][1]
	if setups == nil {
		pass, setups = r.pass[flow][0], jobs
	}
	pass(first(ends), first(free), first(jobs), first(setups), len(ends)/r.Lanes(), machines*RowBytes, columns*RowBytes)
}

// Builder makes NEH's insertions for the textbook makespan, of another job in each lane.
type Builder[T Word] struct {
	*Rows[T]
	times, tails []T // [position][machine][lane]; times has a spare position first
	free, best   []T
	width, jobs  int
}

// Start empties the orders, which will have up to so many jobs.
func (b *Builder[T]) Start(routines *Rows[T], jobs, machines int) {
	b.Rows, b.width, b.jobs = routines, machines*routines.Lanes(), 0
	if room := (jobs + 2) * b.width; len(b.times) < room || len(b.free) < b.width {
		b.times, b.tails = Aligned[T](room), Aligned[T](room)
		b.free, b.best = Aligned[T](b.width), Aligned[T](2*b.Lanes())
	}
	clear(b.tails[:b.width])
}

// Insert puts each lane's job, given as [machine][lane], in its first best place, and returns the makespans.
func (b *Builder[T]) Insert(job []T) []T {
	bytes := b.width / b.Lanes() * RowBytes
	clear(b.free)
	b.findPlaces(first(b.best), first(b.free), first(b.times[b.width:]), first(b.tails), first(job), b.jobs+1, bytes)
	behind := b.best[:b.Lanes()]
	for lane, place := range behind {
		behind[lane] = T(b.jobs) - place
	}
	last := b.jobs * b.width
	b.jobs++
	clear(b.tails[last+b.width:][:b.width])
	b.insertJobs(first(behind), first(b.times[last+b.width:]), first(b.times[last:]), first(b.tails[last:]),
		first(b.tails[last+b.width:]), first(job), b.jobs, bytes, -bytes)
	return b.best[b.Lanes():]
}
