package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/seqmine/seqmine/solver/internal/simd/gen/rows"
)

// rowAssembler is a [rows.Assembler] for AVX2 or AVX-512.
type rowAssembler struct {
	t     target
	walks int
}

type vector = reg.VecVirtual

func (a *rowAssembler) Target() (string, int) { return a.t.name, a.t.bytes }

func (a *rowAssembler) Routine(name, signature, doc string, body func()) {
	a.t.function(name, signature, doc)
	body()
	a.t.done()
}

func (a *rowAssembler) Parameter(name string) reg.Register   { return pointer(name) }
func (a *rowAssembler) Copy(p reg.Register) reg.Register     { return copyOf(p) }
func (a *rowAssembler) Move(p reg.Register, bytes int)       { ADDQ(I32(bytes), p) }
func (a *rowAssembler) MoveBy(p, bytes reg.Register)         { ADDQ(bytes, p) }
func (a *rowAssembler) Repeat(parameter string, body func()) { repeat(parameter, body) }
func (a *rowAssembler) New() vector                          { return a.t.vector() }

func (a *rowAssembler) Walk(bytes reg.Register, isBackward bool, body func(offset reg.Register)) {
	a.walks++
	again, offset := fmt.Sprint("walk", a.walks), GP64()
	if isBackward {
		LEAQ(Mem{Base: bytes, Disp: -a.t.bytes}, offset)
		Label(again)
		body(offset)
		SUBQ(U8(a.t.bytes), offset)
		JGE(LabelRef(again))
		return
	}
	XORQ(offset, offset)
	Label(again)
	body(offset)
	ADDQ(U8(a.t.bytes), offset)
	CMPQ(offset, bytes)
	JLT(LabelRef(again))
}

func sumOf(constant int, registers []reg.Register) Mem {
	if len(registers) == 1 {
		return Mem{Base: registers[0], Disp: constant}
	}
	return Mem{Base: registers[0], Index: registers[1], Scale: 1, Disp: constant}
}

func (a *rowAssembler) Load(constant int, registers ...reg.Register) vector {
	return a.t.load(sumOf(constant, registers))
}

func (a *rowAssembler) Store(value vector, constant int, registers ...reg.Register) {
	VMOVUPS(value, sumOf(constant, registers))
}

func (a *rowAssembler) Splat(word uint32) vector {
	if word == 0 {
		return a.t.zero()
	}
	return a.t.splat(U32(word))
}

func (a *rowAssembler) Spread(constant int, pointer reg.Register) vector {
	return a.t.broadcast(Mem{Base: pointer, Disp: constant})
}

func (a *rowAssembler) Set(to vector, op rows.Op, laneBytes int, x, y vector) vector {
	if op == rows.Excess && laneBytes == 4 {
		x = a.Set(a.t.vector(), rows.Max, laneBytes, x, y)
	}
	if op == rows.Equal && a.t == avx512 {
		mask := K()
		[]func(...Op){VPCMPEQW, VPCMPEQD}[laneBytes/4](y, x, mask)
		[]func(k, to Op){VPMOVM2W, VPMOVM2D}[laneBytes/4](mask, to)
		return to
	}
	map[rows.Op][2]func(...Op){
		rows.Add: {VPADDUSW, VPADDD}, rows.Excess: {VPSUBUSW, VPSUBD},
		rows.Max: {VPMAXUW, VPMAXUD}, rows.Min: {VPMINUW, VPMINUD},
		rows.Equal: {VPCMPEQW, VPCMPEQD}, rows.And: {VANDPS, VANDPS},
		rows.Minus: {VPSUBW, VPSUBD}, rows.Times: {VPMULLW, VPMULLD}, rows.Share: {VPMULHRSW},
	}[op][laneBytes/4](y, x, to)
	return to
}

func (a *rowAssembler) Choose(mask, x, y vector) vector {
	to := a.t.vector()
	if a.t == avx512 {
		const secondIfFirstElseThird = 0xCA
		VMOVUPS(mask, to)
		VPTERNLOGD(U8(secondIfFirstElseThird), y, x, to)
		return to
	}
	VPBLENDVB(mask, x, y, to)
	return to
}

func (a *rowAssembler) ShiftDown(laneBytes int, x vector, bits int) vector {
	to := a.t.vector()
	[]func(...Op){VPSRLW, VPSRLD}[laneBytes/4](U8(bits), x, to)
	return to
}

func (a *rowAssembler) Gather(table, indexes reg.Register, indexBytes, laneBytes int) []vector {
	count := 16 / laneBytes
	if indexBytes == 2 {
		return a.t.transpose(a.t.gather(table, indexes, count), laneBytes, count)
	}
	entries := make([]vector, count)
	for r := range entries {
		entries[r] = a.t.vector()
		for slot := range a.t.bytes / 16 {
			offset := GP64()
			MOVL(Mem{Base: indexes, Disp: 4 * (slot*count + r)}, offset.As32())
			a.t.insert(slot, Mem{Base: table, Index: offset, Scale: 1}, entries[r])
		}
	}
	return a.t.transpose(entries, laneBytes, count)
}

func (a *rowAssembler) LookUp(table reg.Register, indexes vector) vector {
	to, entries := a.t.zero(), Mem{Base: table, Index: indexes, Scale: 4}
	if a.t == avx512 {
		all := K()
		KXNORW(reg.K0, reg.K0, all)
		VPGATHERDD(entries, all, to)
	} else {
		all := a.t.zero()
		VPCMPEQD(all, all, all)
		VPGATHERDD(all, entries, to)
	}
	return to
}
