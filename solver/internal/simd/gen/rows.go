package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/seqmine/seqmine/solver/internal/simd/gen/rows"
)

// rowAssembler is a [rows.Assembler] for AVX2. Its routines serve AVX-512 too.
type rowAssembler struct{ walks int }

type vector = reg.VecVirtual

func (*rowAssembler) Routine(name, signature, doc string, body func()) {
	avx2.function(name, signature, doc)
	body()
	avx2.done()
}

func (*rowAssembler) Parameter(name string) reg.Register   { return pointer(name) }
func (*rowAssembler) Move(p reg.Register, bytes int)       { ADDQ(I32(bytes), p) }
func (*rowAssembler) MoveBy(p, bytes reg.Register)         { ADDQ(bytes, p) }
func (*rowAssembler) Repeat(parameter string, body func()) { repeat(parameter, body) }
func (*rowAssembler) New() vector                          { return YMM() }

func (a *rowAssembler) Walk(bytes reg.Register, isBackward bool, body func(offset reg.Register)) {
	a.walks++
	again, offset := fmt.Sprint("walk", a.walks), GP64()
	if isBackward {
		LEAQ(Mem{Base: bytes, Disp: -rows.Bytes}, offset)
		Label(again)
		body(offset)
		SUBQ(U8(rows.Bytes), offset)
		JGE(LabelRef(again))
		return
	}
	XORQ(offset, offset)
	Label(again)
	body(offset)
	ADDQ(U8(rows.Bytes), offset)
	CMPQ(offset, bytes)
	JLT(LabelRef(again))
}

func sumOf(constant int, registers []reg.Register) Mem {
	if len(registers) == 1 {
		return Mem{Base: registers[0], Disp: constant}
	}
	return Mem{Base: registers[0], Index: registers[1], Scale: 1, Disp: constant}
}

func (*rowAssembler) Load(constant int, registers ...reg.Register) vector {
	return avx2.load(sumOf(constant, registers))
}

func (*rowAssembler) Store(value vector, constant int, registers ...reg.Register) {
	VMOVUPS(value, sumOf(constant, registers))
}

func (*rowAssembler) Splat(word uint32) vector {
	if word == 0 {
		return avx2.zero()
	}
	return avx2.splat(U32(word))
}

func (*rowAssembler) Spread(constant int, pointer reg.Register) vector {
	return avx2.broadcast(Mem{Base: pointer, Disp: constant})
}

func (a *rowAssembler) Set(to vector, op rows.Op, laneBytes int, x, y vector) vector {
	if op == rows.Excess && laneBytes == 4 {
		x = a.Set(YMM(), rows.Max, laneBytes, x, y)
	}
	map[rows.Op][2]func(...Op){
		rows.Add: {VPADDUSW, VPADDD}, rows.Excess: {VPSUBUSW, VPSUBD},
		rows.Max: {VPMAXUW, VPMAXUD}, rows.Min: {VPMINUW, VPMINUD},
		rows.Equal: {VPCMPEQW, VPCMPEQD}, rows.And: {VANDPS, VANDPS},
		rows.Times: {VPMULLW}, rows.Share: {VPMULHRSW},
	}[op][laneBytes/4](y, x, to)
	return to
}

func (*rowAssembler) Choose(mask, x, y vector) vector {
	to := YMM()
	VPBLENDVB(mask, x, y, to)
	return to
}

func (*rowAssembler) ShiftDown(laneBytes int, x vector, bits int) vector {
	to := YMM()
	[]func(...Op){VPSRLW, VPSRLD}[laneBytes/4](U8(bits), x, to)
	return to
}

func (*rowAssembler) Gather(table, indexes reg.Register, indexBytes, laneBytes int) []vector {
	count := 16 / laneBytes
	if indexBytes == 2 {
		return avx2.transpose(avx2.gather(table, indexes, count), laneBytes, count)
	}
	entries := make([]vector, count)
	for r := range entries {
		entries[r] = YMM()
		for slot := range 2 {
			offset := GP64()
			MOVL(Mem{Base: indexes, Disp: 4 * (slot*count + r)}, offset.As32())
			avx2.insert(slot, Mem{Base: table, Index: offset, Scale: 1}, entries[r])
		}
	}
	return avx2.transpose(entries, laneBytes, count)
}
