package beam

import (
	"math/bits"
	"slices"

	"github.com/seqmine/seqmine/solver"

	"github.com/seqmine/seqmine/solver/internal/scope"
	"github.com/seqmine/seqmine/solver/internal/simd"
)

// window gives a column to each job that a node may place next, in the order of the shop's dispatch.
// It never changes, so passes can share the first.
type window struct {
	columns  []int
	columnOf []int32     // by job
	times    []float32   // as simd.Prefix.Jobs, with only the times filled in
	setups   [][]float32 // by the previous job's family, plus one; nil where none is needed
	members  [][]uint64  // by family: a mask of its columns; nil unless jobs share families
}

func (w *window) blocks() int { return (len(w.columns) + simd.Span - 1) / simd.Span }

func (w *window) words() int { return (len(w.columns) + 63) / 64 }

// cell is where a column's entry of a row lies, in a table with so many rows.
func cell(column, row, rows int) int { return (column/simd.Span*rows+row)*simd.Span + column%simd.Span }

func (f *forwardShop) newWindow(jobs []int, isFirst bool) *window {
	w := &window{columns: jobs, columnOf: make([]int32, f.Jobs)}
	rows := simd.RowTimes + f.Machines
	w.times = make([]float32, w.blocks()*rows*simd.Span)
	for column, job := range jobs {
		w.columnOf[job] = int32(column)
		for i, t := range f.In.Job(job) {
			w.times[cell(column, simd.RowTimes+i, rows)] = float32(t)
		}
	}
	w.setups = make([][]float32, f.familyCount+1)
	if !f.In.Has(solver.SetupTimes) {
		return w
	}
	if isFirst {
		w.setups[0] = f.setupsAfter(solver.NoJob, w)
	}
	for _, job := range jobs {
		if after := &w.setups[1+f.families[job]]; *after == nil {
			*after = f.setupsAfter(job, w)
		}
	}
	if scope.HasFamilies(f.In) {
		w.members = make([][]uint64, f.familyCount)
		for column, job := range jobs {
			members := &w.members[f.families[job]]
			if *members == nil {
				*members = make([]uint64, w.words())
			}
			setBit(*members, column)
		}
	}
	return w
}

func (f *forwardShop) setupsAfter(previous int, w *window) []float32 {
	table := simd.Aligned[float32]((w.blocks()*f.Machines + 1) * simd.Span)
	buffer := make([]int64, f.Machines)
	for column, job := range w.columns {
		cells := table[cell(column, 0, f.Machines):]
		for i, setup := range f.In.Setups(buffer, previous, job) {
			cells[i*simd.Span] = float32(setup)
		}
	}
	return table
}

func setBit(mask []uint64, column int) { mask[column/64] |= 1 << (column % 64) }

func hasBit(mask []uint64, column int) bool { return mask[column/64]>>(column%64)&1 == 1 }

// eachBit yields the columns of a mask, from the lowest.
func eachBit(mask []uint64) func(yield func(column int) bool) {
	return func(yield func(int) bool) {
		for word, set := range mask {
			for ; set != 0; set &= set - 1 {
				if !yield(64*word + bits.TrailingZeros64(set)) {
					return
				}
			}
		}
	}
}

// slide finds the columns that some parent has yet to place. When it pays, it moves to
// a window of only those, topped up with as many waiting jobs as have been placed.
func (p *pass) slide() {
	const (
		refillEvery = mostChildren / 8 // so a node always has seven eighths of its choice
		// Empty lanes cost a wide pass more than a new table of setups does, and a narrow one less.
		narrow = 16
	)
	clear(p.needed)
	for k := range p.parents.nodes {
		for word, unplaced := range p.parents.mask(k) {
			p.needed[word] |= unplaced
		}
	}
	needed := 0
	for _, word := range p.needed {
		needed += bits.OnesCount64(word)
	}
	joining := 0
	if len(p.History)%refillEvery == 0 {
		joining = min(refillEvery, len(p.waiting))
	}
	isSparse := 4*(needed+simd.Span) <= 3*p.blocks()*simd.Span
	if joining > 0 || isSparse && (p.width >= narrow || !p.In.Has(solver.SetupTimes)) {
		p.moveWindow(p.waiting[:joining])
		p.waiting = p.waiting[joining:]
	}
}

func (p *pass) moveWindow(joining []int) {
	var jobs []int
	for column := range eachBit(p.needed) {
		jobs = append(jobs, p.columns[column])
	}
	old, oldMasks := p.window, slices.Clone(p.parents.unplaced)
	p.useWindow(p.newWindow(append(jobs, joining...), false))
	p.parents.resize(len(p.parents.nodes), p.words())
	clear(p.parents.unplaced)
	for k := range p.parents.nodes {
		mask := p.parents.mask(k)
		for column := range eachBit(oldMasks[k*old.words():][:old.words()]) {
			setBit(mask, int(p.columnOf[old.columns[column]]))
		}
		for _, job := range joining {
			setBit(mask, int(p.columnOf[job]))
		}
	}
}

func (p *pass) useWindow(w *window) {
	p.window = w
	p.table = simd.Aligned[float32](len(w.times))
	copy(p.table, w.times)
	p.needed = make([]uint64, w.words())
	for column := range w.columns {
		setBit(p.needed, column)
	}
	p.plan.resize(len(w.columns))
	for _, worker := range p.workers {
		worker.resize(w)
	}
}
