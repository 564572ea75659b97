package local

import (
	"slices"
	"unsafe"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/simd"
)

// pricer is a [Pricer] for one width of lanes. Its tables go by the positions of the whole order, in every lane.
type pricer[T simd.Word] struct {
	*Shop
	simd.Paths[T]
	order []int // that the sweep describes
	sweep simd.Sweep[T]

	heads, tails []T // of every place
	moved        []T // the heads of a stretch of places, with the lanes' blocks behind them
	stretch      int
	costs, least []T

	blocks, within []T // the blocks' jobs, and the setups before each but the first
	gathered       []T
	// The lanes' parts of the offsets in the table of setups, and the sums.
	firsts, lasts, offsets []uint32
	buffer                 []int64
}

// stretchRows keeps the tables of a stretch in the first cache.
const stretchRows = 192

func newPricer[T simd.Word](s *Shop, routines *simd.Rows[T]) *pricer[T] {
	n, m, lanes := s.in.Jobs(), s.in.Machines(), routines.Lanes()
	p := &pricer[T]{Shop: s, Paths: routines.Paths(int(s.in.Flow()), s.setups != nil, m)}
	p.stretch = max(stretchRows/s.columns, 2)
	p.order = slices.Repeat([]int{solver.NoJob}, n)
	p.sweep = simd.Sweep[T]{
		Times:   make([]uint32, n*s.columns),
		Setups:  make([]uint32, (n+1)*s.columns),
		Skipped: simd.Aligned[T]((n + 2) * lanes),
		Bridge:  p.newStates(1),
	}
	p.heads, p.tails = p.newStates(n+1), p.newStates(n+1)
	p.moved, p.gathered = p.newStates(p.stretch), p.newStates(p.stretch)
	p.costs, p.least = simd.Aligned[T]((n+1)*lanes), simd.Aligned[T](lanes)
	p.firsts, p.lasts, p.offsets = simd.Aligned[uint32](lanes), simd.Aligned[uint32](lanes), simd.Aligned[uint32](p.stretch*lanes)
	p.buffer = make([]int64, m)
	return p
}

// newStates leaves room for what gathering writes beyond them.
func (p *pricer[T]) newStates(count int) []T {
	return simd.Aligned[T](count*p.Width + simd.GroupBytes*p.Lanes())
}

func (p *pricer[T]) Holds(cost int64) bool { return cost+p.latest < int64(^T(0)) }

// at returns the job at a position, or solver.NoJob beyond either end.
func (p *pricer[T]) at(position int) int {
	if position < 0 || position == len(p.order) {
		return solver.NoJob
	}
	return p.order[position]
}

// load describes the positions that have changed.
func (p *pricer[T]) load(order []int) {
	hasChanged := false
	for k, job := range order {
		followsChange := hasChanged
		if hasChanged = p.order[k] != job; hasChanged {
			p.order[k] = job
			spread[T](p.sweep.Times[k*p.columns:], p.job(job))
		}
		if p.setups != nil && (hasChanged || followsChange) {
			spread[T](p.sweep.Setups[k*p.columns+1:], p.in.Setups(p.buffer, p.at(k-1), job))
		}
	}
}

func spread[T simd.Word](entries []uint32, values []int64) {
	entries = entries[:len(values)]
	for k, value := range values {
		entries[k] = simd.Spread(T(value))
	}
}

// gather loads the setups at p.offsets, for so many states.
func (p *pricer[T]) gather(states []T, count int) {
	machines := states[simd.FirstMachineRow*p.Lanes():]
	p.GatherSetups(machines, p.setups, p.setupBytes, p.offsets[:count*p.Lanes()], p.columns-1, p.columns+1)
}

// offsetBy fills a row of the offsets, two lanes at a time.
func (p *pricer[T]) offsetBy(row int, own []uint32, common uint32) {
	to := unsafe.Slice((*uint64)(unsafe.Pointer(&p.offsets[row*len(own)])), p.Lanes()/2)
	for k, pair := range unsafe.Slice((*uint64)(unsafe.Pointer(&own[0])), len(to)) {
		to[k] = pair + uint64(common)*(1<<32+1)
	}
}

// setupsInto returns those between the job before each of some places and the lanes' first jobs.
func (p *pricer[T]) setupsInto(place, count int) []T {
	if p.setups != nil {
		for k := range count {
			p.offsetBy(k, p.firsts, p.behind(p.at(place+k-1)))
		}
		p.gather(p.gathered, count)
	}
	return p.gathered
}

// setupsOutOf returns those between the lanes' last jobs and the job after each of some places.
func (p *pricer[T]) setupsOutOf(place, count int) []T {
	if p.setups != nil {
		for k := range count {
			p.offsetBy(k, p.lasts, p.ahead(p.at(place+k)))
		}
		p.gather(p.gathered, count)
	}
	return p.gathered
}

// takeBlocks gives each lane the jobs from its start on. Lanes beyond the starts repeat the last.
func (p *pricer[T]) takeBlocks(starts []int, length int) {
	if len(p.blocks) < length*p.Width+simd.GroupBytes*p.Lanes() {
		p.blocks, p.within = p.newStates(length), p.newStates(length)
	}
	lanes := p.Lanes()
	for k := range length {
		job := p.blocks[k*p.Width+simd.ReleaseRow*lanes:]
		for lane := range lanes {
			position := starts[min(lane, len(starts)-1)] + k
			cell := lane
			for _, value := range p.sweep.Times[position*p.columns:][:p.columns] {
				job[cell] = T(value)
				cell += lanes
			}
			if p.setups == nil {
				continue
			}
			if k == 0 {
				p.firsts[lane] = p.ahead(p.order[position])
			} else {
				p.offsets[lane] = p.lasts[lane] + p.ahead(p.order[position])
			}
			p.lasts[lane] = p.behind(p.order[position])
		}
		if p.setups != nil && k > 0 {
			p.gather(p.within[k*p.Width:], 1)
		}
	}
}

// eachStretch takes so many first places, a stretch at a time.
func (p *pricer[T]) eachStretch(places int, visit func(place, count int)) {
	for place := 0; place < places; place += p.stretch {
		visit(place, min(p.stretch, places-place))
	}
}

// insert prices the lanes' blocks at a stretch of places, where each replaces so many jobs.
func (p *pricer[T]) insert(place, count, length, replaced int) {
	p.Follow(p.moved, p.heads[place*p.Width:], p.blocks, p.setupsInto(place, count), count)
	for k := 1; k < length; k++ {
		p.Follow(p.moved, p.moved, p.blocks[k*p.Width:], p.within[k*p.Width:][:p.Width], count)
	}
	row, next := place*p.Lanes(), place+replaced
	p.Join(p.costs[row:], p.least, p.sweep.Skipped[row:], p.moved, p.setupsOutOf(next, count), p.tails[next*p.Width:], count)
}

func (p *pricer[T]) Insertions(order, starts []int, length int) {
	p.load(order)
	p.takeBlocks(starts, length)
	p.skip(starts, length, ^T(0))
	if p.setups != nil {
		p.bridge(starts, length)
	}
	for lane := range p.least {
		p.least[lane] = ^T(0)
	}
	p.Sweep(p.heads, p.tails, &p.sweep, len(order))
	p.eachStretch(len(order)+1, func(place, count int) { p.insert(place, count, length, 0) })
	p.skip(starts, length, 0)
}

func (p *pricer[T]) skip(starts []int, length int, mask T) {
	for lane, start := range starts {
		for position := start; position < start+length; position++ {
			p.sweep.Skipped[(position+1)*p.Lanes()+lane] = mask
		}
	}
}

// bridge finds the setups across the lanes' gaps.
func (p *pricer[T]) bridge(starts []int, length int) {
	for lane, start := range starts {
		p.offsets[lane] = p.behind(p.at(start-1)) + p.ahead(p.at(start+length))
	}
	p.gather(p.sweep.Bridge, 1)
}

func (p *pricer[T]) Places(into []Place, block int, most int64) []Place {
	most = min(most+p.latest, int64(^T(0))-1)
	if int64(p.least[block]) > most {
		return into
	}
	for at := range len(p.order) + 1 {
		if cost := int64(p.costs[at*p.Lanes()+block]); cost <= most {
			into = append(into, Place{At: at, Cost: cost - p.latest})
		}
	}
	return into
}
