package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func (t target) shift() {
	t.function("shift", "func(to, from, last, times *int32, registers, machines, step, stride int)",
		"implements [Set.Insert] and [Set.Remove].")
	to, from := pointer("to"), pointer("from")
	last, times := pointer("last"), pointer("times")
	step, stride := integer("step"), integer("stride")
	repeat("machines", func() {
		time := t.broadcast(Mem{Base: times})
		offset := GP64()
		XORQ(offset, offset)
		repeat("registers", func() {
			sums := t.vector()
			VPADDD(Mem{Base: from, Index: offset, Scale: 1}, time, sums)
			VMOVUPS(sums, Mem{Base: to, Index: offset, Scale: 1})
			ADDQ(step, offset)
		})
		VMOVUPS(t.broadcast(Mem{Base: last}), Mem{Base: last, Disp: 4})
		ADDQ(U8(4), times)
		for _, row := range []reg.Register{to, from, last} {
			ADDQ(stride, row)
		}
	})
	t.done()
}

// runningMaximum spreads maxima along a register, in one direction, and on into the next register.
// They are never below zero.
type runningMaximum struct {
	target
	forwards bool
	steps    []reg.VecVirtual // lane numbers that look 1, 2, 4 … lanes back
	lastOne  reg.VecVirtual
	carried  reg.VecVirtual
}

func (t target) newRunningMaximum(name string, direction int) runningMaximum {
	within := func(lane int) int { return min(max(lane, 0), t.lanes()-1) }
	r := runningMaximum{target: t, forwards: direction > 0, carried: t.vector()}
	if t == avx2 {
		return r
	}
	for distance := 1; distance < t.lanes(); distance *= 2 {
		back := func(lane int) int { return within(lane - direction*distance) }
		r.steps = append(r.steps, t.constant(fmt.Sprint(name, distance), back))
	}
	r.lastOne = t.constant(name+"End", func(int) int { return within(direction * t.lanes()) })
	return r
}

// applyByHalves avoids VPERMD, which is slow on the processors that stop at AVX2.
func (r runningMaximum) applyByHalves(v reg.VecVirtual) {
	steps, lastOfHalf, intoSecondHalf := []U8{0b10_01_00_00, 0b01_00_00_00}, U8(0xff), U8(0x08)
	if !r.forwards {
		steps, lastOfHalf, intoSecondHalf = []U8{0b11_11_10_01, 0b11_11_11_10}, 0, 0x81
	}
	other, halves := r.vector(), r.vector()
	for _, step := range steps {
		VPSHUFD(step, v, other)
		VPMAXSD(other, v, v)
	}
	VPSHUFD(lastOfHalf, v, halves)
	VPERM2I128(intoSecondHalf, halves, halves, other)
	VPMAXSD(other, v, v)
	VPMAXSD(r.carried, v, v)
	VPERM2I128(U8(1), halves, halves, other)
	VPMAXSD(other, halves, halves)
	VPMAXSD(halves, r.carried, r.carried)
}

func (r runningMaximum) apply(v reg.VecVirtual) {
	if r.target == avx2 {
		r.applyByHalves(v)
		return
	}
	other := r.vector()
	for _, step := range r.steps {
		VPERMD(v, step, other)
		VPMAXSD(other, v, v)
	}
	// The carry comes from this register alone, so that the next need not wait for the sum.
	VPERMD(v, r.lastOne, other)
	VPMAXSD(r.carried, v, v)
	VPMAXSD(other, r.carried, r.carried)
}

// paths does heads and tails in one loop, so that each fills the other's waits.
func (t target) paths() {
	t.function("paths", "func(heads, sums, tails, lastSums *int32, registers, machines, stride int)",
		"implements [Set.Trace].")
	heads, sums := pointer("heads"), pointer("sums")
	tails, lastSums := pointer("tails"), pointer("lastSums")
	stride := integer("stride")
	forwards := t.newRunningMaximum("earlier", 1)
	backwards := t.newRunningMaximum("later", -1)
	repeat("machines", func() {
		VXORPS(forwards.carried, forwards.carried, forwards.carried)
		VXORPS(backwards.carried, backwards.carried, backwards.carried)
		headsBefore, tailsAfter := copyOf(heads), copyOf(tails)
		SUBQ(stride, headsBefore)
		ADDQ(stride, tailsAfter)
		up, down := GP64(), GP64()
		XORQ(up, up)
		XORQ(down, down)
		repeat("registers", func() {
			head := t.load(Mem{Base: headsBefore, Index: up, Scale: 1})
			VPSUBD(Mem{Base: sums, Index: up, Scale: 1, Disp: -4}, head, head)
			forwards.apply(head)
			VPADDD(Mem{Base: sums, Index: up, Scale: 1}, head, head)
			VMOVUPS(head, Mem{Base: heads, Index: up, Scale: 1})

			tail := t.load(Mem{Base: tailsAfter, Index: down, Scale: 1})
			VPADDD(Mem{Base: lastSums, Index: down, Scale: 1, Disp: 4}, tail, tail)
			backwards.apply(tail)
			VPSUBD(Mem{Base: lastSums, Index: down, Scale: 1}, tail, tail)
			VMOVUPS(tail, Mem{Base: tails, Index: down, Scale: 1})
			ADDQ(U8(t.bytes), up)
			SUBQ(U8(t.bytes), down)
		})
		ADDQ(stride, heads)
		ADDQ(stride, sums)
		SUBQ(stride, tails)
		SUBQ(stride, lastSums)
	})
	t.done()
}

func (t target) makespansThrough() {
	t.function("makespansThrough", "func(costs, heads, tails, times *int32, registers, machines, stride int) int32",
		"implements [Set.InsertionMakespans].")
	costs := pointer("costs")
	heads, tails := pointer("heads"), pointer("tails")
	stride := integer("stride")
	least := t.splat(U32(1<<31 - 1))
	repeat("registers", func() {
		ready, cost := t.zero(), t.zero()
		times := pointer("times")
		row := GP64()
		XORQ(row, row)
		repeat("machines", func() {
			through := t.vector()
			VPMAXSD(Mem{Base: heads, Index: row, Scale: 1}, ready, ready)
			VPADDD(t.broadcast(Mem{Base: times}), ready, ready)
			VPADDD(Mem{Base: tails, Index: row, Scale: 1}, ready, through)
			VPMAXSD(through, cost, cost)
			ADDQ(U8(4), times)
			ADDQ(stride, row)
		})
		VMOVUPS(cost, Mem{Base: costs})
		VPMINSD(cost, least, least)
		for _, list := range []reg.Register{costs, heads, tails} {
			ADDQ(U8(t.bytes), list)
		}
	})
	Store(t.reduce(least, VPMINSD), ReturnIndex(0))
	t.done()
}

// delays puts the job at a register's worth of positions, and then has each lane take its next job in turn.
func (t target) delays() {
	t.function("delays", "func(costs, free, heads, sums, times *int32, later, machines, stride int, limit int32)",
		"implements [Set.InsertionDelays].")
	heads, sums := pointer("heads"), pointer("sums")
	times, stride := pointer("times"), integer("stride")
	cost := t.zero()
	free := pointer("free")
	repeat("machines", func() {
		VPMAXSD(Mem{Base: heads}, cost, cost)
		VPADDD(t.broadcast(Mem{Base: times}), cost, cost)
		VMOVUPS(cost, Mem{Base: free})
		ADDQ(U8(4), times)
		ADDQ(U8(t.bytes), free)
		ADDQ(stride, heads)
	})
	SUBQ(stride, heads) // the last machine's

	later := integer("later")
	limit := t.broadcast(address("limit"))
	one := t.splat(U32(1))
	beyond := t.constant("laneNumbers", func(lane int) int { return lane }) // negative while a lane has jobs left
	VPSUBD(t.splat(later.(reg.GPVirtual).As32()), beyond, beyond)
	Label("next_job")
	open := t.lanesBelow(cost, limit)
	TESTL(open, open)
	JZ(LabelRef("done"))
	DECQ(later)
	JS(LabelRef("done"))
	ready := t.zero()
	row, left := copyOf(sums), integer("machines")
	free = pointer("free")
	Label("next_machine")
	time := t.load(Mem{Base: row, Disp: 4})
	VPSUBD(Mem{Base: row}, time, time)
	VPMAXSD(Mem{Base: free}, ready, ready)
	VPADDD(time, ready, ready)
	VMOVUPS(ready, Mem{Base: free})
	ADDQ(U8(t.bytes), free)
	ADDQ(stride, row)
	DECQ(left)
	JNZ(LabelRef("next_machine"))
	ADDQ(U8(4), heads)
	ADDQ(U8(4), sums)
	counts := t.vector()
	VPSRAD(U8(31), beyond, counts)
	VPSUBD(Mem{Base: heads}, ready, ready)
	VANDPS(counts, ready, ready)
	VPADDD(ready, cost, cost)
	VPADDD(one, beyond, beyond)
	JMP(LabelRef("next_job"))
	Label("done")
	VMOVUPS(cost, Mem{Base: pointer("costs")})
	t.done()
}
