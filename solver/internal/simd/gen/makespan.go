package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// makespans emits the flow shop recurrence for each width of times. Byte times
// get a routine for every even number of machines, so that a short last group
// does no idle work.
func (t target) makespans() {
	for machines := 2; machines <= 16; machines += 2 {
		t.advance(fmt.Sprintf("advance8x%d", machines), 1, machines)
	}
	t.advance("advance16", 2, 8)
	t.advance("advance32", 4, 4)
}

// advance takes all jobs through machines whose times fit 16 bytes. Each lane
// loads its own job's times, and a transposition turns them into one register
// per machine: unlike a table permute, that costs the same for any number of jobs.
func (t target) advance(name string, timeBytes, machines int) {
	t.function(name, "func(done, times *byte, order *uint16, jobs int)", "implements [Set.Advance].")
	laneBytes := 2
	maximum := VPMAXUW
	add := VPADDUSW
	if timeBytes == 4 {
		laneBytes = 4
		maximum = VPMAXUD
		add = VPADDD
	}
	done := pointer("done")
	times := pointer("times")
	order := pointer("order")
	var lowBytes reg.VecVirtual
	if timeBytes == 1 {
		lowBytes = t.splat(U32(0x00FF00FF))
	}

	// AVX2 has registers for only four machines beside the eight rows.
	free := make([]Op, machines)
	for i := range free {
		free[i] = t.zero()
		if t == avx2 && i >= 4 {
			spilled := AllocLocal(t.bytes)
			VMOVUPS(free[i], spilled)
			free[i] = spilled
		}
	}
	repeat("jobs", func() {
		columns := t.transpose(t.gather(times, order, 16/laneBytes), laneBytes, machines*timeBytes/laneBytes)
		ready := t.load(Mem{Base: done})
		for i := range machines {
			time := columns[i*timeBytes/laneBytes]
			if timeBytes == 1 {
				pair := time
				time = t.vector()
				if i%2 == 0 {
					VANDPS(lowBytes, pair, time)
				} else {
					VPSRLW(U8(8), pair, time)
				}
			}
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

// gather loads each lane's 16 bytes of times: lane slot·count + r goes to that slot of row r.
func (t target) gather(times, order reg.Register, count int) []reg.VecVirtual {
	rows := make([]reg.VecVirtual, count)
	for r := range rows {
		rows[r] = t.vector()
	}
	for r := 0; r < count; r += 2 {
		for slot := range t.bytes / 16 {
			// Loads are the bottleneck, so one load fetches two job numbers.
			first, second := GP64(), GP64()
			MOVL(Mem{Base: order, Disp: 2 * (slot*count + r)}, second.As32())
			MOVWLZX(second.As16(), first.As32())
			SHRL(U8(16), second.As32())
			t.insert(slot, Mem{Base: times, Index: first, Scale: 8}, rows[r])
			t.insert(slot, Mem{Base: times, Index: second, Scale: 8}, rows[r+1])
		}
	}
	return rows
}

// transpose flips the square of elements that the rows hold in each 128-bit
// slot, and returns as many of its first rows as are wanted.
func (t target) transpose(rows []reg.VecVirtual, width, wanted int) []reg.VecVirtual {
	if len(rows) == 1 {
		return rows
	}
	interleave := map[int][2]func(...Op){
		2: {VPUNPCKLWD, VPUNPCKHWD},
		4: {VPUNPCKLDQ, VPUNPCKHDQ},
		8: {VPUNPCKLQDQ, VPUNPCKHQDQ},
	}[width]
	half := len(rows) / 2
	halves := make([][]reg.VecVirtual, min(2, (wanted+half-1)/half))
	for r := 0; r < len(rows); r += 2 {
		for h := range halves {
			mixed := t.vector()
			interleave[h](rows[r+1], rows[r], mixed)
			halves[h] = append(halves[h], mixed)
		}
	}
	var columns []reg.VecVirtual
	for h := range halves {
		columns = append(columns, t.transpose(halves[h], 2*width, min(half, wanted-h*half))...)
	}
	return columns
}
