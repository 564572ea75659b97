package simd

import "slices"

// Pairs is a shop's setups for a [Builder]. For each job it has an entry for each other job, and last one for no job.
// An entry has the setups from the other to the job, a zero, and those from the job to the other.
// The table needs room for a group after its last entry.
type Pairs struct {
	Table        []byte
	ElementBytes int
}

// Builder makes NEH's insertions for the makespan, of another job in each lane. The shop
// is buffered or blocking, and may have setups. Taillard's heads and tails price each place in O(m).
type Builder[T Word] struct {
	*Rows[T]
	*variant
	Pairs
	jobs, machines, placed int
	atOnce                 int // positions that the routines take in one step
	width                  int // of a position, in lanes; under blocking a row of zeros follows its machines

	times, setups, tails []T // [position][machine][lane], with spare positions at either end
	free, best, pairs    []T
	orders               [32][]uint32 // by lane, with setups: its jobs' entries among a job's pairs, between those of no job
	offsets              []uint32
}

const (
	sparePositions = 2
	placesAtOnce   = 16 // have their setups gathered together, and used while they are in the first cache
)

// Start empties the orders, which will have so many jobs.
func (b *Builder[T]) Start(routines *Rows[T], flow, jobs, machines int, pairs Pairs) {
	b.Rows, b.variant, b.Pairs = routines, routines.variantOf(flow, pairs.Table != nil), pairs
	b.jobs, b.machines, b.placed, b.atOnce, b.width = jobs, machines, 0, 1, machines*b.Lanes()
	if flow == blocking {
		b.width += b.Lanes()
	} else if pairs.Table == nil {
		b.atOnce = 2
	}
	room := (jobs + 2*sparePositions) * b.width
	clear(Room(&b.times, room))
	clear(Room(&b.tails, room))
	if setups := Room(&b.setups, room); pairs.Table != nil {
		clear(setups)
	}
	Room(&b.pairs, ((placesAtOnce+1)*b.pairColumns()+GroupBytes)*b.Lanes())
	Room(&b.offsets, (placesAtOnce+1)*b.Lanes())
	for lane := range b.orders {
		b.orders[lane] = append(b.orders[lane][:0], b.entryOf(jobs), b.entryOf(jobs))
	}
}

func (b *Builder[T]) pairColumns() int       { return 2*b.machines + 1 }
func (b *Builder[T]) entryOf(job int) uint32 { return uint32(job * b.pairColumns() * b.ElementBytes) }
func (b *Builder[T]) bytes(lanes int) int    { return lanes / b.Lanes() * b.rowBytes }

func (b *Builder[T]) at(table []T, position int) *byte {
	return first(table[(position+sparePositions)*b.width:])
}

// gatherPairs takes so many positions of each lane's order, counting from the one before a place.
func (b *Builder[T]) gatherPairs(doubled []uint16, count int, place func(lane int) int) {
	lanes := b.Lanes()
	offsets := b.offsets[:count*lanes]
	for lane, job := range doubled {
		row, at := b.entryOf(int(job/2)*(b.jobs+1)), lane
		for _, entry := range b.orders[lane][place(lane):][:count] {
			offsets[at] = row + entry
			at += lanes
		}
	}
	b.GatherSetups(b.pairs, b.Table, b.ElementBytes, offsets, b.pairColumns(), b.pairColumns())
}

// Insert puts each lane's job in its first best place, and returns the makespans.
// It takes the jobs' times as [machine][lane], and twice their numbers.
func (b *Builder[T]) Insert(job []T, doubled []uint16) []T {
	lanes, machineBytes, stride := b.Lanes(), b.machines*b.rowBytes, b.bytes(b.width)
	free, best := Room(&b.free, b.width), Room(&b.best, 3*lanes) // the place chosen, its cost, and the next to look at
	clear(free)
	clear(best)
	for lane := range lanes {
		best[lanes+lane] = ^T(0)
	}
	into, outOf := b.pairs, b.pairs[(b.pairColumns()+b.machines+1)*lanes:]
	for from, count := 0, b.placed+1; from <= b.placed; from += count {
		if b.Table != nil {
			count = min(placesAtOnce, b.placed+1-from)
			b.gatherPairs(doubled, count+1, func(int) int { return from })
		}
		// A place beyond the last has no work before it, so it is never the better.
		b.findPlaces(first(best), first(free), b.at(b.times, from), b.at(b.tails, from), b.at(b.setups, from), first(job),
			first(into), first(outOf), (count+b.atOnce-1)/b.atOnce, machineBytes, stride, b.pairColumns()*b.rowBytes)
	}
	if b.Table != nil {
		b.gatherPairs(doubled, 2, func(lane int) int { return int(best[lane]) })
	}
	for lane, place := range best[:lanes] {
		if b.Table != nil {
			// The job at the place gets its new setups before it is shifted.
			setups := b.setups[(int(place)+sparePositions)*b.width:]
			for at := lane; at < b.machines*lanes; at += lanes {
				setups[at] = outOf[at]
			}
			b.orders[lane] = slices.Insert(b.orders[lane], int(place)+1, b.entryOf(int(doubled[lane]/2)))
		}
		best[lane] = T(b.placed) - place
	}
	last := b.placed
	b.placed++
	b.insertJobs(first(best), b.at(b.times, last), b.at(b.tails, last), b.at(b.tails, last+1), b.at(b.setups, last),
		b.at(b.setups, last+1), first(job), first(into), (b.placed+b.atOnce-1)/b.atOnce, machineBytes, -stride)
	return best[lanes:][:lanes]
}
