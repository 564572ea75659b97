package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// charging takes a register's worth of positions through one job each.
type charging struct {
	target
	free, times, setups reg.Register
	stride, end         reg.Register // of the tables' rows, in bytes
}

func (t target) charge(variant flow) {
	t.function("charge"+string(variant),
		"func(costs, limits, free, times, setups, release, date, weight, before *int32, "+
			"steps, machines, stride int, most int32)",
		"implements [Set.Charge].")
	c := charging{
		target: t, free: pointer("free"), times: pointer("times"), setups: pointer("setups"),
		stride: integer("stride"), end: integer("machines"),
	}
	IMULQ(c.stride, c.end)
	cost := t.load(Mem{Base: pointer("costs")})
	limit := t.load(Mem{Base: pointer("limits")})
	most, zero := t.broadcast(address("most")), t.zero()
	steps := integer("steps")
	job := GP64() // in bytes
	XORQ(job, job)
	ofJob := func(list string) Mem { return Mem{Base: pointer(list), Index: job, Scale: 1} }

	Label("next_job")
	open := t.lanesBelow(cost, limit)
	TESTL(open, open)
	JZ(LabelRef("done"))
	DECQ(steps)
	JS(LabelRef("done"))
	clock := t.load(ofJob("release"))
	c.advance(variant, clock)
	VPSUBD(ofJob("date"), clock, clock)
	VPMAXSD(zero, clock, clock)
	VPMINSD(most, clock, clock)
	VPMULLD(ofJob("weight"), clock, clock)
	VPSUBD(ofJob("before"), clock, clock)
	VPADDD(clock, cost, cost)
	for _, list := range []reg.Register{job, c.times, c.setups} {
		ADDQ(U8(4), list)
	}
	JMP(LabelRef("next_job"))
	Label("done")
	VMOVUPS(cost, Mem{Base: pointer("costs")})
	t.done()
}

// eachRow emits a loop over the machines, given when each is ready.
func (c charging) eachRow(name string, body func(ready reg.VecVirtual, times, free Mem)) {
	row := GP64()
	XORQ(row, row)
	at := func(table reg.Register) Mem { return Mem{Base: table, Index: row, Scale: 1} }
	Label(name)
	ready := c.load(at(c.free))
	VPADDD(at(c.setups), ready, ready)
	body(ready, at(c.times), at(c.free))
	ADDQ(c.stride, row)
	CMPQ(row, c.end)
	JLT(LabelRef(name))
}

func (c charging) advance(variant flow, clock reg.VecVirtual) {
	switch variant {
	case noWait:
		arrival := c.zero()
		c.eachRow("wait", func(ready reg.VecVirtual, times, _ Mem) {
			VPSUBD(arrival, ready, ready)
			VPMAXSD(ready, clock, clock)
			VPADDD(times, arrival, arrival)
		})
	case blocking:
		// A job's start is its leaving the machine before. The first start goes to a row that is rewritten next.
		left := copyOf(c.free)
		c.eachRow("machine", func(ready reg.VecVirtual, times, free Mem) {
			VPMAXSD(ready, clock, clock)
			VMOVUPS(clock, Mem{Base: left})
			LEAQ(free, left)
			VPADDD(times, clock, clock)
		})
		VMOVUPS(clock, Mem{Base: left})
		return
	}
	c.eachRow("machine", func(ready reg.VecVirtual, times, free Mem) {
		VPMAXSD(ready, clock, clock)
		VPADDD(times, clock, clock)
		VMOVUPS(clock, free)
	})
}
