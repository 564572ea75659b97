package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/seqmine/seqmine/solver/internal/simd/gen/batcher"
)

// networks emits the register-sized pieces from which a plan builds a whole sort.
func (t target) networks() {
	rows := 2 * t.block
	t.network("sort", "sorts each group of rows.", rows, batcher.Sort(0, rows))
	t.network("merge", "merges the sorted halves of each group of rows.", rows, batcher.Merge(0, rows, 1))
	for size := 2; size <= rows; size *= 2 {
		t.network(fmt.Sprint("clean", size), "sorts each bitonic group of rows.", size, batcher.Butterfly(size))
	}
}

// network emits a loop that loads a group of rows, applies the comparators in
// registers and stores the rows back.
func (t target) network(name, doc string, size int, comparators []batcher.Comparator) {
	t.function(name, "func(keys, offsets *uint32, groups int)", doc)
	keys, offsets := pointer("keys"), pointer("offsets")
	row := func(i int) Mem {
		offset := GP64()
		MOVL(Mem{Base: offsets, Disp: 4 * i}, offset.As32())
		return Mem{Base: keys, Index: offset, Scale: 1}
	}
	repeat("groups", func() {
		rows := make([]reg.VecVirtual, size)
		for i := range rows {
			rows[i] = t.load(row(i))
		}
		for _, c := range comparators {
			lesser := t.vector()
			VPMINUD(rows[c.Low], rows[c.High], lesser)
			VPMAXUD(rows[c.Low], rows[c.High], rows[c.High])
			rows[c.Low] = lesser
		}
		for i := range rows {
			VMOVUPS(rows[i], row(i))
		}
		ADDQ(U32(4*size), offsets)
	})
	t.done()
}
