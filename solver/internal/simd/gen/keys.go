package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// keys emits the two dot products of every job and packs them into sort keys.
func (t target) keys() {
	t.function("keys",
		"func(keys, nearTies *uint32, times, weights, bias *float32, margin *int32, blocks, machines int, "+
			"jobBits uint32) int",
		"implements [Set.Keys].")
	keys, times := pointer("keys"), pointer("times")
	weights, bias := pointer("weights"), pointer("bias")
	nearTies := t.newNearTieList()
	jobBits := t.splat(Load(Param("jobBits"), GP32()))
	job, one := t.zero(), t.splat(U32(1))

	repeat("blocks", func() {
		a := make([]reg.VecVirtual, t.block)
		b := make([]reg.VecVirtual, t.block)
		for j := range a {
			a[j] = t.load(Mem{Base: bias})
			b[j] = t.load(Mem{Base: bias})
		}
		weight := GP64()
		MOVQ(weights, weight)
		repeat("machines", func() {
			first := t.load(Mem{Base: weight})
			second := t.load(Mem{Base: weight, Disp: t.bytes})
			for j := range a {
				time := t.vector()
				VBROADCASTSS(Mem{Base: times, Disp: 4 * j}, time)
				VFMADD231PS(time, first, a[j])
				VFMADD231PS(time, second, b[j])
			}
			ADDQ(U32(2*t.bytes), weight)
			ADDQ(U32(4*t.block), times)
		})
		gaps := make([]reg.VecVirtual, t.block)
		for j := range a {
			gaps[j] = t.vector()
			VCVTTPS2DQ(a[j], a[j])
			VCVTTPS2DQ(b[j], b[j])
			VPSUBD(a[j], b[j], gaps[j])
			VMOVUPS(t.key(a[j], b[j], gaps[j], jobBits, job), Mem{Base: keys, Disp: j * t.bytes})
			VPADDD(one, job, job)
			VPABSD(gaps[j], gaps[j])
		}
		nearTies.check(gaps)
		t.nextBlock(keys)
	})
	Store(nearTies.count, ReturnIndex(0))
	t.done()
}

// key overwrites a and b, whose difference is the gap.
func (t target) key(a, b, gap, jobBits, job reg.VecVirtual) reg.VecVirtual {
	key, inTail := a, b
	VPMINSD(a, b, key)
	VPSRAD(U8(31), gap, inTail)
	VXORPS(inTail, key, key)
	VPSLLVD(jobBits, key, key)
	VPADDD(job, key, key)
	return key
}

// wholeKeys is keys in integers, where one instruction multiplies and adds two machines' times.
func (t target) wholeKeys() {
	t.function("wholeKeys", "func(keys *uint32, times, weights *int16, bias *int32, blocks, pairs int, jobBits uint32)",
		"implements [Set.WholeKeys].")
	keys, times := pointer("keys"), pointer("times")
	weights, bias := pointer("weights"), pointer("bias")
	jobBits := t.splat(Load(Param("jobBits"), GP32()))
	job, one := t.zero(), t.splat(U32(1))

	repeat("blocks", func() {
		a := make([]reg.VecVirtual, t.block)
		b := make([]reg.VecVirtual, t.block)
		for j := range a {
			a[j] = t.load(Mem{Base: bias})
			b[j] = t.load(Mem{Base: bias})
		}
		weight := copyOf(weights)
		repeat("pairs", func() {
			first := t.load(Mem{Base: weight})
			second := t.load(Mem{Base: weight, Disp: t.bytes})
			for j := range a {
				pair, product := t.broadcast(Mem{Base: times, Disp: 4 * j}), t.vector()
				VPMADDWD(pair, first, product)
				VPADDD(product, a[j], a[j])
				VPMADDWD(pair, second, pair)
				VPADDD(pair, b[j], b[j])
			}
			ADDQ(U32(2*t.bytes), weight)
			ADDQ(U32(4*t.block), times)
		})
		for j := range a {
			gap := t.vector()
			VPSUBD(a[j], b[j], gap)
			VMOVUPS(t.key(a[j], b[j], gap, jobBits, job), Mem{Base: keys, Disp: j * t.bytes})
			VPADDD(one, job, job)
		}
		t.nextBlock(keys)
	})
	t.done()
}

// nextBlock skips the spare row that follows each block of keys; see Set.KeyIndex.
func (t target) nextBlock(keys reg.Register) { ADDQ(U32((t.block+1)*t.bytes), keys) }

// unpack emits the pass that reads job numbers off sorted keys and finds near-ties.
func (t target) unpack() {
	t.function("unpack",
		"func(order *uint16, nearTies, keys *uint32, margin *int32, blocks int, jobBits, jobMask uint32) int",
		"implements [Set.Unpack].")
	order, keys := pointer("order"), pointer("keys")
	nearTies := t.newNearTieList()
	jobBits := t.splat(Load(Param("jobBits"), GP32()))
	jobMask := t.splat(Load(Param("jobMask"), GP32()))
	const farBelowZero = 0xC0000000 // so that the first row is never a near tie
	previous := t.splat(U32(farBelowZero))

	repeat("blocks", func() {
		gaps := make([]reg.VecVirtual, t.block)
		before := previous
		for row := range gaps {
			key, job := t.load(Mem{Base: keys, Disp: row * t.bytes}), t.vector()
			VANDPS(jobMask, key, job)
			VPADDD(job, job, job)
			t.storeWords(job, Mem{Base: order, Disp: row * t.bytes})
			VPSRLVD(jobBits, key, key)
			gaps[row] = t.vector()
			VPSUBD(before, key, gaps[row])
			before = key
		}
		VMOVUPS(before, previous)
		nearTies.check(gaps)
		t.nextBlock(keys)
		ADDQ(U32(t.block*t.bytes), order)
	})
	Store(nearTies.count, ReturnIndex(0))
	t.done()
}
