package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// comparator puts the lesser of two rows first, lane by lane.
type comparator struct{ low, high int }

// networks emits the register-sized pieces from which a plan builds a whole sort.
func (t target) networks() {
	rows := 2 * t.block
	t.network("sort", "sorts each group of rows.", rows, oddEvenSort(0, rows))
	t.network("merge", "merges the sorted halves of each group of rows.", rows, oddEvenMerge(0, rows, 1))
	for size := 2; size <= rows; size *= 2 {
		t.network(fmt.Sprint("clean", size), "sorts each bitonic group of rows.", size, butterfly(size))
	}
}

// network emits a loop that loads a group of rows, applies the comparators in
// registers and stores the rows back.
func (t target) network(name, doc string, size int, comparators []comparator) {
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
			VPMINUD(rows[c.low], rows[c.high], lesser)
			VPMAXUD(rows[c.low], rows[c.high], rows[c.high])
			rows[c.low] = lesser
		}
		for i := range rows {
			VMOVUPS(rows[i], row(i))
		}
		ADDQ(U32(4*size), offsets)
	})
	t.done()
}

// oddEvenSort is Batcher's sort of size rows, a power of two.
func oddEvenSort(first, size int) []comparator {
	if size == 1 {
		return nil
	}
	halves := append(oddEvenSort(first, size/2), oddEvenSort(first+size/2, size/2)...)
	return append(halves, oddEvenMerge(first, size, 1)...)
}

// oddEvenMerge is Batcher's merge of every step-th row in a span.
func oddEvenMerge(first, span, step int) []comparator {
	if 2*step >= span {
		return []comparator{{first, first + step}}
	}
	network := append(oddEvenMerge(first, span, 2*step), oddEvenMerge(first+step, span, 2*step)...)
	for i := first + step; i+step < first+span; i += 2 * step {
		network = append(network, comparator{i, i + step})
	}
	return network
}

// butterfly is the half-cleaners of a bitonic merge.
func butterfly(size int) []comparator {
	var network []comparator
	for distance := size / 2; distance > 0; distance /= 2 {
		for i := range size {
			if i&distance == 0 {
				network = append(network, comparator{i, i + distance})
			}
		}
	}
	return network
}
