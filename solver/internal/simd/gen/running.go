package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// element holds all that differs between the types of lane.
type element struct {
	target
	goType string
	size   int // in bytes
	// less may stop at zero.
	add, less, max, min, equal func(...Op)
}

func (t target) wide() element {
	return element{t, "int32", 4, VPADDD, VPSUBD, VPMAXSD, VPMINSD, VPCMPEQD}
}

func (t target) narrow() element {
	return element{t, "uint16", 2, VPADDW, VPSUBUSW, VPMAXUW, VPMINUW, VPCMPEQW}
}

func (e element) function(name, parameters, doc string) {
	e.target.function(fmt.Sprint(name, 8*e.size), fmt.Sprintf(parameters, e.goType), doc)
}

func (e element) broadcast(from Mem) reg.VecVirtual {
	if e.size == 4 {
		return e.target.broadcast(from)
	}
	v := e.vector()
	VPBROADCASTW(from, v)
	return v
}

// runningMaximum spreads maxima along a register, in one direction, and on into the next register.
// They are never below zero.
type runningMaximum struct {
	element
	forwards bool
	steps    []reg.VecVirtual // lane numbers that look 1, 2, 4 … lanes back
	lastOne  reg.VecVirtual   // picks the last lane: of the register, or with AVX2 the bytes of each half's
	carried  reg.VecVirtual
}

func (e element) newRunningMaximum(name string, direction int) runningMaximum {
	r := runningMaximum{element: e, forwards: direction > 0, carried: e.vector()}
	if e.target == avx2 {
		first := max(direction, 0) * (16 - e.size)
		r.lastOne = e.constant(fmt.Sprint(name, "End", e.size), func(int) (bytes int) {
			for k := range 4 {
				bytes |= (first + k%e.size) << (8 * k)
			}
			return bytes
		})
		return r
	}
	within := func(lane int) int { return min(max(lane, 0), e.lanes()-1) }
	for distance := 1; distance < e.lanes(); distance *= 2 {
		back := func(lane int) int { return within(lane - direction*distance) }
		r.steps = append(r.steps, e.constant(fmt.Sprint(name, distance), back))
	}
	r.lastOne = e.constant(name+"End", func(int) int { return within(direction * e.lanes()) })
	return r
}

// apply takes the carry from this register alone, so that the next need not wait for the last.
func (r runningMaximum) apply(v reg.VecVirtual) {
	if r.target == avx2 {
		r.applyByHalves(v)
		return
	}
	other := r.vector()
	for _, step := range r.steps {
		VPERMD(v, step, other)
		r.max(other, v, v)
	}
	VPERMD(v, r.lastOne, other)
	r.max(r.carried, v, v)
	r.max(other, r.carried, r.carried)
}

// applyByHalves avoids VPERMD, which is slow on the processors that stop at AVX2.
func (r runningMaximum) applyByHalves(v reg.VecVirtual) {
	shift, intoSecondHalf := VPSLLDQ, U8(0x08)
	if !r.forwards {
		shift, intoSecondHalf = VPSRLDQ, 0x81
	}
	other, halves := r.vector(), r.vector()
	for distance := r.size; distance < 16; distance *= 2 {
		shift(U8(distance), v, other)
		r.max(other, v, v)
	}
	VPSHUFB(r.lastOne, v, halves)
	VPERM2I128(intoSecondHalf, halves, halves, other)
	r.max(other, v, v)
	r.max(r.carried, v, v)
	VPERM2I128(U8(1), halves, halves, other)
	r.max(other, halves, halves)
	r.max(halves, r.carried, r.carried)
}

// spreadLeast puts the least lane of v in all of them.
func (e element) spreadLeast(v reg.VecVirtual) reg.VecVirtual {
	if e.size == 4 {
		return e.splat(e.reduce(v, e.min))
	}
	high := XMM()
	VEXTRACTI128(U8(1), v, high)
	e.min(v.AsX(), high, high)
	VPHMINPOSUW(high, high)
	VPBROADCASTW(high, v)
	return v
}

// firstEqual returns where the first entry of a list that equals the lanes of v is. There must be one.
func (e element) firstEqual(list reg.Register, v reg.VecVirtual) reg.GPVirtual {
	at, found := GP64(), GP64()
	MOVQ(I32(-e.bytes), at)
	Label("look")
	ADDQ(U8(e.bytes), at)
	entries := Mem{Base: list, Index: at, Scale: 1}
	if e.target == avx512 {
		mask := K()
		e.equal(entries, v, mask)
		KMOVW(mask, found.As32())
	} else {
		mask := e.vector()
		e.equal(entries, v, mask)
		VPMOVMSKB(mask, found.As32())
	}
	BSFL(found.As32(), found.As32())
	JZ(LabelRef("look"))
	if e.target == avx512 {
		SHLQ(U8(2), found) // from lanes to bytes
	}
	ADDQ(found, at)
	SHRQ(U8(e.size/2), at)
	return at
}
