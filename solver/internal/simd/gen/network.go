package main

import (
	"fmt"
	"maps"
	"slices"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/seqmine/seqmine/solver/internal/simd/gen/batcher"
)

// networks emits the register-sized pieces from which a plan builds a whole sort. A group has as many rows as there
// are registers. That is one more than fits, but each pass over the keys costs as much as its comparisons.
func (t target) networks() {
	groupRows := len(t.physical())
	t.network("sort", "sorts each group of rows.", groupRows, batcher.Sort(0, groupRows))
	t.network("merge", "merges the sorted halves of each group of rows.", groupRows, batcher.Merge(0, groupRows, 1))
	for size := 2; size <= groupRows; size *= 2 {
		t.network(fmt.Sprint("clean", size), "sorts each bitonic group of rows.", size, batcher.Butterfly(0, size))
	}
}

// rowsPerBase is how many rows are addressed from one register. There are no more registers for shifts.
const rowsPerBase = 8

// network emits a loop that applies the comparators to a group of rows. See simd's network for where those are.
func (t target) network(name, doc string, size int, comparators []batcher.Comparator) {
	t.function(name, "func(keys, shifts, halves *uint32, groups int)", doc)
	keys, halves := pointer("keys"), pointer("halves")
	offset := func(list reg.Register, entry int) reg.GPVirtual {
		r := GP64()
		MOVL(Mem{Base: list, Disp: 4 * entry}, r.As32())
		return r
	}
	var shifts []reg.GPVirtual
	list := pointer("shifts")
	for len(shifts) < min(size/2, rowsPerBase)-1 {
		shifts = append(shifts, offset(list, len(shifts)+1))
	}
	var secondBase Mem
	if size/2 > rowsPerBase {
		secondBase = AllocLocal(8)
		MOVQ(offset(list, rowsPerBase), secondBase)
	}
	rowsFrom := func(base reg.Register) []Mem {
		rows := []Mem{{Base: base}}
		for _, shift := range shifts {
			rows = append(rows, Mem{Base: base, Index: shift, Scale: 1})
		}
		return rows
	}
	repeat("groups", func() {
		h := holder{held: map[int]reg.VecPhysical{}, free: t.physical()}
		for half := range 2 {
			first := offset(halves, half)
			ADDQ(keys, first)
			h.homes = append(h.homes, rowsFrom(first)...)
			if size/2 > rowsPerBase {
				second := copyOf(first)
				ADDQ(secondBase, second)
				h.homes = append(h.homes, rowsFrom(second)...)
			}
		}
		for k, c := range comparators {
			h.compare(c, comparators[k+1:])
		}
		ADDQ(U8(8), halves)
	})
	t.done()
}

func (t target) physical() (registers []reg.VecPhysical) {
	for _, r := range reg.Vector.Registers() {
		if int(r.Size()) == t.bytes && (t == avx512 || r.PhysicalIndex() < 16) {
			registers = append(registers, r.(reg.VecPhysical))
		}
	}
	return registers
}

// holder keeps rows in registers, from their first comparison to their last. avo cannot spill, so this does.
type holder struct {
	homes []Mem
	held  map[int]reg.VecPhysical
	free  []reg.VecPhysical
}

func (h *holder) compare(c batcher.Comparator, later []batcher.Comparator) {
	nextUse := func(row int) int {
		return slices.IndexFunc(later, func(c batcher.Comparator) bool { return c.Low == row || c.High == row })
	}
	// take frees the register whose row is needed last, if none is free.
	take := func() (r reg.VecPhysical) {
		if len(h.free) == 0 {
			others := slices.DeleteFunc(
				slices.Sorted(maps.Keys(h.held)),
				func(row int) bool { return row == c.Low || row == c.High },
			)
			h.putBack(slices.MaxFunc(others, func(a, b int) int { return nextUse(a) - nextUse(b) }))
		}
		r, h.free = h.free[0], h.free[1:]
		return r
	}
	for _, row := range []int{c.Low, c.High} {
		if h.held[row] == nil {
			r := take()
			VMOVUPS(h.homes[row], r)
			h.held[row] = r
		}
	}
	lesser := take()
	VPMINUD(h.held[c.Low], h.held[c.High], lesser)
	VPMAXUD(h.held[c.Low], h.held[c.High], h.held[c.High])
	h.free, h.held[c.Low] = append(h.free, h.held[c.Low]), lesser
	for _, row := range []int{c.Low, c.High} {
		if nextUse(row) < 0 {
			h.putBack(row)
		}
	}
}

func (h *holder) putBack(row int) {
	VMOVUPS(h.held[row], h.homes[row])
	h.free = append(h.free, h.held[row])
	delete(h.held, row)
}
