package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// This file has operations on 32-bit lanes.

func (t target) lanes() int { return t.bytes / 4 }

func (t target) broadcast(from Mem) reg.VecVirtual {
	v := t.vector()
	VBROADCASTSS(from, v)
	return v
}

func integer(name string) reg.Register { return Load(Param(name), GP64()) }

func copyOf(r reg.Register) reg.GPVirtual {
	c := GP64()
	MOVQ(r, c)
	return c
}

// tables holds the constants, so that each is made once.
var tables = map[string]Mem{}

// constant loads a register whose lanes are given by their numbers.
func (t target) constant(name string, value func(lane int) int) reg.VecVirtual {
	name += t.name
	if _, made := tables[name]; !made {
		tables[name] = GLOBL(name, RODATA|NOPTR)
		for lane := range t.lanes() {
			DATA(4*lane, U32(value(lane)))
		}
	}
	return t.load(tables[name])
}

// lanesBelow returns a bit for each lane where the integer a is below b.
func (t target) lanesBelow(a, b reg.VecVirtual) reg.GPVirtual {
	lanes := GP32()
	if t == avx512 {
		mask := K()
		VPCMPGTD(a, b, mask)
		KMOVW(mask, lanes)
		return lanes
	}
	mask := t.vector()
	VPCMPGTD(a, b, mask)
	VMOVMSKPS(mask, lanes)
	return lanes
}

// lanesAtMost returns a bit for each lane where the float a is at most b.
func (t target) lanesAtMost(a, b reg.VecVirtual) reg.GPVirtual {
	const lessOrEqual = 2
	lanes := GP32()
	if t == avx512 {
		mask := K()
		VCMPPS(U8(lessOrEqual), b, a, mask)
		KMOVW(mask, lanes)
		return lanes
	}
	mask := t.vector()
	VCMPPS(U8(lessOrEqual), b, a, mask)
	VMOVMSKPS(mask, lanes)
	return lanes
}

// addWhere adds v to sum in the lanes whose bits are set.
func (t target) addWhere(lanes Mem, v, sum reg.VecVirtual) {
	if t == avx512 {
		mask := K()
		KMOVW(lanes, mask)
		VPADDD(v, sum, mask, sum)
		return
	}
	own := t.constant("laneBits", func(lane int) int { return 1 << lane })
	mask := t.vector()
	VPBROADCASTB(lanes, mask)
	VPAND(own, mask, mask)
	VPCMPEQD(own, mask, mask)
	VPAND(v, mask, mask)
	VPADDD(mask, sum, sum)
}

// reduce combines all lanes of v, which it overwrites.
func (t target) reduce(v reg.VecVirtual, combine func(...Op)) reg.GPVirtual {
	other := t.vector()
	for distance := t.lanes() / 2; distance > 0; distance /= 2 {
		partners := t.constant(fmt.Sprint("partners", distance), func(lane int) int { return lane ^ distance })
		VPERMD(v, partners, other)
		combine(other, v, v)
	}
	result := GP32()
	VMOVD(v.AsX(), result)
	return result
}
