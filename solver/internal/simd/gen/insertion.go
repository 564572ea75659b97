package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func (e element) shift() {
	e.function("shift", "func(to, from, last, times *%s, registers, machines, step, stride int)",
		"implements [Order.Insert] and [Order.Remove].")
	to, from := pointer("to"), pointer("from")
	last, times := pointer("last"), pointer("times")
	step, stride := integer("step"), integer("stride")
	repeat("machines", func() {
		time := e.broadcast(Mem{Base: times})
		offset := GP64()
		XORQ(offset, offset)
		repeat("registers", func() {
			sums := e.vector()
			e.add(Mem{Base: from, Index: offset, Scale: 1}, time, sums)
			VMOVUPS(sums, Mem{Base: to, Index: offset, Scale: 1})
			ADDQ(step, offset)
		})
		VMOVUPS(e.broadcast(Mem{Base: last}), Mem{Base: last, Disp: e.size})
		ADDQ(U8(e.size), times)
		for _, row := range []reg.Register{to, from, last} {
			ADDQ(stride, row)
		}
	})
	e.done()
}

// paths does heads and tails in one loop, so that each fills the other's waits.
func (e element) paths() {
	e.function("paths", "func(heads, sums, tails, lastSums *%s, registers, machines, stride int)",
		"implements [Order.trace].")
	heads, sums := pointer("heads"), pointer("sums")
	tails, lastSums := pointer("tails"), pointer("lastSums")
	stride := integer("stride")
	forwards := e.newRunningMaximum("earlier", 1)
	backwards := e.newRunningMaximum("later", -1)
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
			head := e.load(Mem{Base: headsBefore, Index: up, Scale: 1})
			e.less(Mem{Base: sums, Index: up, Scale: 1, Disp: -e.size}, head, head)
			forwards.apply(head)
			e.add(Mem{Base: sums, Index: up, Scale: 1}, head, head)
			VMOVUPS(head, Mem{Base: heads, Index: up, Scale: 1})

			tail := e.load(Mem{Base: tailsAfter, Index: down, Scale: 1})
			e.add(Mem{Base: lastSums, Index: down, Scale: 1, Disp: e.size}, tail, tail)
			backwards.apply(tail)
			e.less(Mem{Base: lastSums, Index: down, Scale: 1}, tail, tail)
			VMOVUPS(tail, Mem{Base: tails, Index: down, Scale: 1})
			ADDQ(U8(e.bytes), up)
			SUBQ(U8(e.bytes), down)
		})
		ADDQ(stride, heads)
		ADDQ(stride, sums)
		SUBQ(stride, tails)
		SUBQ(stride, lastSums)
	})
	e.done()
}

func (e element) makespansThrough() {
	e.function("makespansThrough", "func(costs, heads, tails, times *%s, registers, machines, stride int) int",
		"implements [Order.Makespans].")
	costs := pointer("costs")
	heads, tails := pointer("heads"), pointer("tails")
	stride := integer("stride")
	least := e.splat(map[int]U32{2: 1<<32 - 1, 4: 1<<31 - 1}[e.size])
	repeat("registers", func() {
		ready, cost := e.zero(), e.zero()
		times := pointer("times")
		row := GP64()
		XORQ(row, row)
		repeat("machines", func() {
			through := e.vector()
			e.max(Mem{Base: heads, Index: row, Scale: 1}, ready, ready)
			e.add(e.broadcast(Mem{Base: times}), ready, ready)
			e.add(Mem{Base: tails, Index: row, Scale: 1}, ready, through)
			e.max(through, cost, cost)
			ADDQ(U8(e.size), times)
			ADDQ(stride, row)
		})
		VMOVUPS(cost, Mem{Base: costs})
		e.min(cost, least, least)
		for _, list := range []reg.Register{costs, heads, tails} {
			ADDQ(U8(e.bytes), list)
		}
	})
	Store(e.firstEqual(pointer("costs"), e.spreadLeast(least)), ReturnIndex(0))
	e.done()
}
