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
	keys, bias := pointer("keys"), pointer("bias")
	sum := t.newDotLoop("machines")
	nearTies := t.newNearTieList()
	jobBits := t.splat(Load(Param("jobBits"), GP32()))
	job, one := t.zero(), t.splat(U32(1))

	repeat("blocks", func() {
		a, b := t.biased(bias)
		sum.repeat(func(first, second reg.VecVirtual, times Mem) {
			for j := range a {
				time := t.vector()
				VBROADCASTSS(times.Offset(4*j), time)
				VFMADD231PS(time, first, a[j])
				VFMADD231PS(time, second, b[j])
			}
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

// biased returns a block's times on the two pseudo-machines, before any machine is added.
func (t target) biased(bias reg.Register) (a, b []reg.VecVirtual) {
	for range t.block {
		a = append(a, t.load(Mem{Base: bias}))
		b = append(b, t.load(Mem{Base: bias}))
	}
	return a, b
}

// dotLoop walks the weights and a block's times with one index, which counts up to zero
// from before their ends. The loop is so short that two more counters would add a tenth to it.
type dotLoop struct {
	target
	weightsEnd, times, blockBytes reg.Register
}

// weightScale is the bytes of weights for each byte of a block's times, in both instruction sets.
const weightScale = 4

func (t target) newDotLoop(steps string) dotLoop {
	l := dotLoop{t, pointer("weights"), pointer("times"), pointer(steps)}
	IMUL3Q(U32(4*t.block), l.blockBytes, l.blockBytes)
	LEAQ(Mem{Base: l.weightsEnd, Index: l.blockBytes, Scale: weightScale}, l.weightsEnd)
	return l
}

// repeat emits the loop over the next block. body gets the weights of the two pseudo-machines.
func (l dotLoop) repeat(body func(first, second reg.VecVirtual, times Mem)) {
	ADDQ(l.blockBytes, l.times)
	index := copyOf(l.blockBytes)
	NEGQ(index)
	Label("next_step")
	weights := Mem{Base: l.weightsEnd, Index: index, Scale: weightScale}
	body(l.load(weights), l.load(weights.Offset(l.bytes)), Mem{Base: l.times, Index: index, Scale: 1})
	ADDQ(U8(4*l.block), index)
	JNZ(LabelRef("next_step"))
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
// A fused one, which needs VNNI, also adds them to the sum.
func (t target) wholeKeys(fused bool) {
	name := "wholeKeys"
	if fused {
		name = "fusedWholeKeys"
	}
	t.function(name, "func(keys *uint32, times, weights *int16, bias *int32, blocks, pairs int, jobBits uint32)",
		"implements [Set.WholeKeys].")
	keys, bias := pointer("keys"), pointer("bias")
	sum := t.newDotLoop("pairs")
	jobBits := t.splat(Load(Param("jobBits"), GP32()))
	job, one := t.zero(), t.splat(U32(1))

	repeat("blocks", func() {
		a, b := t.biased(bias)
		sum.repeat(func(first, second reg.VecVirtual, times Mem) {
			for j := range a {
				pair, product := t.broadcast(times.Offset(4*j)), t.vector()
				if fused {
					VPDPWSSD(pair, first, a[j])
					VPDPWSSD(pair, second, b[j])
					continue
				}
				VPMADDWD(pair, first, product)
				VPADDD(product, a[j], a[j])
				VPMADDWD(pair, second, pair)
				VPADDD(pair, b[j], b[j])
			}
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
