package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// makespans emits the flow shop recurrence for as many machines as fit 16
// bytes, with times of the given width in bytes. Each lane loads its own job's
// times, and a transposition turns them into one register per machine: unlike
// a table permute, that costs the same for any number of jobs.
func (t target) makespans(width int) {
	t.function(fmt.Sprint("advance", 8*width), "func(done, times *byte, order *uint16, jobs int)",
		"implements [Set.Advance].")
	maximum, add := VPMAXUW, VPADDUSW
	if width == 4 {
		maximum, add = VPMAXUD, VPADDD
	}
	done, times, order := pointer("done"), pointer("times"), pointer("order")
	machines := 16 / width

	// AVX2 has too few registers for eight machines beside the eight rows.
	free := make([]Op, machines)
	for i := range free {
		if free[i] = t.zero(); t == avx2 && machines == 8 {
			spilled := AllocLocal(t.bytes)
			VMOVUPS(free[i], spilled)
			free[i] = spilled
		}
	}
	repeat("jobs", func() {
		rows := make([]reg.VecVirtual, machines)
		for r := range rows {
			rows[r] = t.vector()
			for slot := range t.bytes / 16 {
				twiceJob := GP64()
				MOVWLZX(Mem{Base: order, Disp: 2 * (slot*machines + r)}, twiceJob.As32())
				t.insert(slot, Mem{Base: times, Index: twiceJob, Scale: 8}, rows[r])
			}
		}
		columns := t.transpose(rows, width)
		ready := t.load(Mem{Base: done})
		for i, time := range columns {
			maximum(free[i], ready, ready)
			add(time, ready, ready)
			VMOVUPS(ready, free[i])
		}
		VMOVUPS(ready, Mem{Base: done})
		ADDQ(U32(t.bytes), done)
		ADDQ(U32(t.bytes), order)
	})
	t.done()
}

// transpose flips the square of elements that the rows hold in each 128-bit slot.
func (t target) transpose(rows []reg.VecVirtual, width int) []reg.VecVirtual {
	if len(rows) == 1 {
		return rows
	}
	interleave := map[int][2]func(...Op){
		2: {VPUNPCKLWD, VPUNPCKHWD},
		4: {VPUNPCKLDQ, VPUNPCKHDQ},
		8: {VPUNPCKLQDQ, VPUNPCKHQDQ},
	}[width]
	var lows, highs []reg.VecVirtual
	for r := 0; r < len(rows); r += 2 {
		low, high := t.vector(), t.vector()
		interleave[0](rows[r+1], rows[r], low)
		interleave[1](rows[r+1], rows[r], high)
		lows, highs = append(lows, low), append(highs, high)
	}
	return append(t.transpose(lows, 2*width), t.transpose(highs, 2*width)...)
}
