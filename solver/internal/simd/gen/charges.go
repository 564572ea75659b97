package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// arithmetic holds all that differs between the types of a cost.
type arithmetic struct {
	name, goType                      string
	size                              int
	add, sub, mul, max, min, splatter func(...Op)
	below                             func(a, b reg.VecVirtual) reg.GPVirtual
}

func (t target) integers() arithmetic {
	return arithmetic{"", "int32", 4, VPADDD, VPSUBD, VPMULLD, VPMAXSD, VPMINSD, VBROADCASTSS, t.lanesBelow}
}

func (t target) doubles() arithmetic {
	return arithmetic{"Doubles", "float64", 8, VADDPD, VSUBPD, VMULPD, VMAXPD, VMINPD, VBROADCASTSD, t.doublesBelow}
}

// doublesBelow returns a bit for each lane where a is below b.
func (t target) doublesBelow(a, b reg.VecVirtual) reg.GPVirtual {
	const less = 1
	lanes := GP32()
	if t == avx512 {
		mask := K()
		VCMPPD(U8(less), b, a, mask)
		KMOVW(mask, lanes)
		return lanes
	}
	mask := t.vector()
	VCMPPD(U8(less), b, a, mask)
	VMOVMSKPD(mask, lanes)
	return lanes
}

// charging takes a register's worth of positions through one job each.
type charging struct {
	target
	arithmetic
	free, times, setups reg.Register
	stride, end         reg.Register // of the tables' rows, in bytes
}

func (t target) charge(variant flow, numbers arithmetic) {
	t.function("charge"+numbers.name+string(variant),
		fmt.Sprintf("func(costs, limits, free, times, setups, release, date, weight, before *%s, "+
			"steps, machines, stride int, most %[1]s)", numbers.goType),
		"implements [Charger.Charge].")
	c := charging{
		target: t, arithmetic: numbers, free: pointer("free"), times: pointer("times"), setups: pointer("setups"),
		stride: integer("stride"), end: integer("machines"),
	}
	IMULQ(c.stride, c.end)
	cost := t.load(Mem{Base: pointer("costs")})
	limit := t.load(Mem{Base: pointer("limits")})
	most, zero := t.vector(), t.zero()
	c.splatter(address("most"), most)
	steps := integer("steps")
	job := GP64() // in bytes
	XORQ(job, job)
	ofJob := func(list string) Mem { return Mem{Base: pointer(list), Index: job, Scale: 1} }

	Label("next_job")
	open := c.below(cost, limit)
	TESTL(open, open)
	JZ(LabelRef("done"))
	DECQ(steps)
	JS(LabelRef("done"))
	clock := t.load(ofJob("release"))
	c.advance(variant, clock)
	c.sub(ofJob("date"), clock, clock)
	c.max(zero, clock, clock)
	c.min(most, clock, clock)
	c.mul(ofJob("weight"), clock, clock)
	c.sub(ofJob("before"), clock, clock)
	c.add(clock, cost, cost)
	for _, list := range []reg.Register{job, c.times, c.setups} {
		ADDQ(U8(c.size), list)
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
	c.add(at(c.setups), ready, ready)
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
			c.sub(arrival, ready, ready)
			c.max(ready, clock, clock)
			c.add(times, arrival, arrival)
		})
	case blocking:
		// A job's start is its leaving the machine before. The first start goes to a row that is rewritten next.
		left := copyOf(c.free)
		c.eachRow("machine", func(ready reg.VecVirtual, times, free Mem) {
			c.max(ready, clock, clock)
			VMOVUPS(clock, Mem{Base: left})
			LEAQ(free, left)
			c.add(times, clock, clock)
		})
		VMOVUPS(clock, Mem{Base: left})
		return
	}
	c.eachRow("machine", func(ready reg.VecVirtual, times, free Mem) {
		c.max(ready, clock, clock)
		c.add(times, clock, clock)
		VMOVUPS(clock, free)
	})
}
