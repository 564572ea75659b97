package local

import (
	"math"
	"slices"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/scope"
	"github.com/seqmine/seqmine/solver/internal/simd"
)

// widestRegister is the room that the routines need beyond a list's entries, in lanes.
const widestRegister = 16

// exactDoubles is where doubles begin to skip integers.
const exactDoubles = 1 << 53

// sumTables takes the narrowest lanes that every cost fits, or else their plain twin.
func sumTables(in *solver.Instance, o solver.Objective, routines *simd.Set) func() tables {
	ceiling := in.MakespanCeiling()
	var worst float64
	for j := range in.Jobs() {
		date, weight := scope.Terms(in, o, j)
		worst += float64(max(weight, 1)) * float64(ceiling+1-min(date, 0))
	}
	return func() tables {
		switch {
		case routines != nil && worst < math.MaxInt32:
			return newChargeTables(in, o, math.MaxInt32, routines.Charger.Lanes, routines.Charger.Charge, routines.Weigh)
		case routines != nil && worst < exactDoubles:
			return newChargeTables(in, o, exactDoubles, routines.DoubleCharger.Lanes, routines.DoubleCharger.Charge, simd.PlainWeigh)
		}
		return newChargeTables(in, o, math.MaxInt64, 1, simd.PlainCharge[int64], simd.PlainWeigh)
	}
}

type chargeFunc[T simd.Amount] func(flow int, s *simd.Stretch[T], p *simd.Places[T], from, at int)

type weighFunc[T simd.Amount] func(sums, start, weights, a, b []T, rows, stride int)

// chargeTables prices the places of an order under [scope.Sums], a register's worth at a time. Each
// lane adds up what the insertion changes, and is given up as soon as that cannot be the least.
type chargeTables[T simd.Amount] struct {
	ties
	in             *solver.Instance
	dates, weights []T // by job
	highest        T
	lanes          int
	charge         chargeFunc[T]
	weigh          weighFunc[T]

	known   int     // so many jobs at the start have not moved since their entries were found
	heads   []int64 // row k: when the first k jobs leave each machine
	tallies []solver.Tally
	free    []T // the heads, as a table by machine

	order, inserted simd.Stretch[T]
	into, outOf     []T // tables of the setups on either side of a block at each place
	places          simd.Places[T]
	isShortcut      []bool  // by place
	slopes          []T     // a table of what it costs the jobs from a position on if a machine is a tick later for them
	floors          []T     // by place: the least that it can still cost
	carried         []int64 // by position
	buffers         [2][]int64
}

func newChargeTables[T simd.Amount](
	in *solver.Instance, o solver.Objective, highest T, lanes int, charge chargeFunc[T], weigh weighFunc[T],
) *chargeTables[T] {
	n, m := in.Jobs(), in.Machines()
	// An odd multiple keeps the rows from colliding in the cache.
	stride := (n/widestRegister + 3 | 1) * widestRegister
	list := func() []T { return simd.Aligned[T](stride) }
	table := func() []T { return simd.Aligned[T]((m + 1) * stride) }
	stretch := func() simd.Stretch[T] {
		return simd.Stretch[T]{
			Times: table(), Setups: table(), Release: list(), Date: list(), Weight: list(), Before: list(), Steps: 1,
		}
	}
	t := &chargeTables[T]{
		in: in, highest: highest, lanes: lanes, charge: charge, weigh: weigh,
		heads: make([]int64, (n+1)*m), tallies: make([]solver.Tally, n+1), free: table(),
		order: stretch(), inserted: stretch(), into: table(), outOf: table(),
		places: simd.Places[T]{
			Free: table(), Costs: list(), Limits: list(), Machines: m, Stride: stride, Most: highest,
		},
		isShortcut: make([]bool, stride), slopes: table(), floors: list(), carried: make([]int64, n),
		buffers: [2][]int64{make([]int64, m), make([]int64, m)},
	}
	if o == solver.LateJobs {
		t.places.Most = 1
	}
	t.tallies[0] = in.NewTally(o)
	ceiling := in.MakespanCeiling()
	for j := range n {
		date, weight := scope.Terms(in, o, j)
		t.dates = append(t.dates, T(min(date, ceiling)))
		t.weights = append(t.weights, T(weight))
	}
	return t
}

func (t *chargeTables[T]) loaded([]int)      { t.known = 0 }
func (t *chargeTables[T]) placed(at, _ int)  { t.known = min(t.known, at) }
func (t *chargeTables[T]) removed(at, _ int) { t.known = min(t.known, at) }

func (t *chargeTables[T]) setColumn(table []T, at int, values []int64) {
	stride := t.places.Stride
	for _, value := range values {
		table[at] = T(value)
		at += stride
	}
}

// describe makes job an entry of a stretch.
func (t *chargeTables[T]) describe(s *simd.Stretch[T], at, previous, job int) {
	t.setColumn(s.Times, at, t.in.Job(job))
	if t.in.Has(solver.SetupTimes) {
		t.setColumn(s.Setups, at, t.in.Setups(t.buffers[0], previous, job))
	}
	s.Release[at], s.Date[at], s.Weight[at] = T(t.in.Release(job)), t.dates[job], t.weights[job]
}

func (t *chargeTables[T]) refresh(order []int) {
	m := t.places.Machines
	for k := t.known; k < len(order); k++ {
		previous, job, left := before(order, k), order[k], t.heads[(k+1)*m:][:m]
		t.tallies[k+1] = t.tallies[k].Add(job, t.in.Advance(left, t.heads[k*m:], previous, job))
		t.setColumn(t.free, k+1, left)
		t.describe(&t.order, k, previous, job)
		t.order.Before[k] = T(t.tallies[k+1].Cost - t.tallies[k].Cost)
	}
	t.known = len(order)
	// Lanes that have run out of jobs add nothing more.
	clear(t.order.Weight[len(order):][:widestRegister+1])
	clear(t.order.Before[len(order):][:widestRegister+1])
}

// findSetups also marks the places where the block is a shortcut: where
// it lets the next job start sooner, since the setup that it replaces is so long.
func (t *chargeTables[T]) findSetups(order, block []int) {
	first, last := block[0], block[len(block)-1]
	times, stride := t.in.Job(last), t.places.Stride
	for at, next := range order {
		into := t.in.Setups(t.buffers[0], before(order, at), first)[:len(times)]
		outOf := t.in.Setups(t.buffers[1], last, next)[:len(times)]
		var saved T
		for i, time := range times {
			cell := at + i*stride
			t.into[cell], t.outOf[cell] = T(into[i]), T(outOf[i])
			saved = max(saved, t.order.Setups[cell]-T(into[i]+time+outOf[i]))
		}
		t.isShortcut[at] = saved > 0
	}
	t.setColumn(t.into, len(order), t.in.Setups(t.buffers[0], before(order, len(order)), first))
	t.isShortcut[len(order)] = false
}

// takeBlock takes every place through the block's jobs.
func (t *chargeTables[T]) takeBlock(places int, block []int) {
	p := &t.places
	for row := 0; row < p.Machines*p.Stride; row += p.Stride {
		copy(p.Free[row:][:places], t.free[row:])
	}
	for at := range places + t.lanes {
		p.Costs[at], p.Limits[at] = 0, t.highest
	}
	for k, job := range block {
		t.describe(&t.inserted, 0, before(block, k), job)
		t.spread(&t.inserted)
		step := t.inserted
		for at := 0; at < places; at += t.lanes {
			if k == 0 {
				step.Setups = t.into[at:]
			}
			t.charge(int(t.in.Flow()), &step, p, 0, at)
		}
	}
}

// spread gives every lane the first entry of a stretch.
func (t *chargeTables[T]) spread(s *simd.Stretch[T]) {
	fill := func(list []T) {
		for lane := range list[:t.lanes] {
			list[lane] = list[0]
		}
	}
	for row := 0; row < t.places.Machines*t.places.Stride; row += t.places.Stride {
		fill(s.Times[row:])
		fill(s.Setups[row:])
	}
	fill(s.Release)
	fill(s.Date)
	fill(s.Weight)
}

func (t *chargeTables[T]) bestPlace(order, block []int, bound int64) (best int, cost int64) {
	t.refresh(order)
	if t.in.Has(solver.SetupTimes) {
		t.findSetups(order, block)
	}
	t.takeBlock(len(order)+1, block)
	cost = t.tallies[len(order)].Cost
	least := T(min(bound-cost, int64(t.highest)))
	p, flow, until := &t.places, int(t.in.Flow()), len(order)
	if p.Most != 1 && t.in.Flow() == solver.Buffered && len(order) >= slopesPayFrom {
		best, least = t.bestBySlopes(len(order), least)
		return best, cost + int64(least)
	}
	for p.Most == 1 && until > 0 && t.order.Before[until-1] > 0 {
		until-- // a job that is late stays so
	}
	next, rest := t.order, t.order
	next.Setups = t.outOf
	registers := len(order)/t.lanes + 1
	for k := range registers {
		at := t.inTurn(k, registers) * t.lanes
		count := min(t.lanes, len(order)+1-at)
		for place := at; place < at+t.lanes; place++ {
			// Elsewhere the later jobs can only be delayed, so a lane's cost never falls again.
			if place >= at+count {
				p.Limits[place] = -t.highest
			} else if !t.isShortcut[place] {
				p.Limits[place] = least
			}
		}
		if rest.Steps = until - at - 1; slices.Contains(t.isShortcut[at:][:count], true) {
			rest.Steps = len(order) - at - 1
		}
		t.charge(flow, &next, p, at, at)
		t.charge(flow, &rest, p, at+1, at)
		for lane := range count {
			if place := at + t.inTurn(lane, count); p.Costs[place] < least {
				best, least = place, p.Costs[place]
			}
		}
	}
	return best, cost + int64(least)
}
