package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// target holds all that differs between the instruction sets.
type target struct {
	name  string
	bytes int // in a vector register
	block int // jobs keyed at once
}

var (
	avx2   = target{name: "AVX2", bytes: 32, block: 4}
	avx512 = target{name: "AVX512", bytes: 64, block: 8}
)

func (t target) function(name, signature, doc string) {
	TEXT(name+t.name, NOSPLIT, signature)
	Pragma("noescape")
	Doc(name + t.name + " " + doc)
}

func (t target) done() {
	VZEROUPPER()
	RET()
}

func (t target) vector() reg.VecVirtual {
	if t == avx512 {
		return ZMM()
	}
	return YMM()
}

func (t target) load(from Op) reg.VecVirtual {
	v := t.vector()
	VMOVUPS(from, v)
	return v
}

func (t target) zero() reg.VecVirtual {
	v := t.vector()
	VXORPS(v, v, v)
	return v
}

// splat fills every 32-bit lane with a constant or a register's value.
func (t target) splat(value Op) reg.VecVirtual {
	scalar := GP32()
	low := XMM()
	v := t.vector()
	MOVL(value, scalar)
	VMOVD(scalar, low)
	VPBROADCASTD(low, v)
	return v
}

// storeWords narrows each 32-bit lane to 16 bits.
func (t target) storeWords(v reg.VecVirtual, to Mem) {
	if t == avx512 {
		VPMOVDW(v, to)
		return
	}
	high := XMM()
	VEXTRACTI128(U8(1), v, high)
	VPACKUSDW(high, v.AsX(), high)
	VMOVUPS(high, to)
}

// insert loads 16 bytes into one 128-bit slot of v. Slot 0 must come first.
func (t target) insert(slot int, from Mem, v reg.VecVirtual) {
	switch {
	case slot == 0 && t == avx512:
		VBROADCASTI32X4(from, v)
	case slot == 0:
		VBROADCASTI128(from, v)
	case t == avx512:
		VINSERTI32X4(U8(slot), from, v, v)
	default:
		VINSERTI128(U8(slot), from, v, v)
	}
}

// nearTieList appends row<<16 | lanes for the rows that have near ties.
type nearTieList struct {
	target
	start      reg.Register
	count, row reg.GPVirtual
	margin     reg.VecVirtual
}

func (t target) newNearTieList() nearTieList {
	d := nearTieList{target: t, start: pointer("nearTies"), count: GP64(), row: GP32()}
	d.margin = t.load(Mem{Base: pointer("margin")})
	XORQ(d.count, d.count)
	XORL(d.row, d.row)
	return d
}

// check takes a block's gaps, and notes the lanes where one is below the margin. Most blocks have none.
func (d nearTieList) check(gaps []reg.VecVirtual) {
	least := d.vector()
	VPMINSD(gaps[0], gaps[1], least)
	for _, gap := range gaps[2:] {
		VPMINSD(gap, least, least)
	}
	isNear := d.lanesBelow(least, d.margin)
	TESTL(isNear, isNear)
	JZ(LabelRef("checked"))
	for k, gap := range gaps {
		lanes, entry := d.lanesBelow(gap, d.margin), GP32()
		LEAL(Mem{Base: d.row.As64(), Index: lanes.As64(), Scale: 1, Disp: k << 16}, entry)
		MOVL(entry, Mem{Base: d.start, Index: d.count, Scale: 4})
		NEGL(lanes) // sets the carry unless no lane is a near tie
		ADCQ(U8(0), d.count)
	}
	Label("checked")
	ADDL(U32(len(gaps)<<16), d.row)
}

func pointer(name string) reg.Register { return Load(Param(name), GP64()) }

// repeat emits a loop that runs body as often as the parameter says: at least once.
func repeat(parameter string, body func()) {
	left := Load(Param(parameter), GP64())
	Label("next_" + parameter)
	body()
	DECQ(left)
	JNZ(LabelRef("next_" + parameter))
}
