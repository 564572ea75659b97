package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// rowBytes is the size of one machine's times in a block of simd.Columns jobs.
const rowBytes = 4 * 32

// children walks a table two registers' worth of jobs at a time.
type children struct {
	target
	times, unplaced, marks reg.Register
	end, tail              reg.Register
}

func (t target) newChildren(marks string) children {
	return children{
		target: t, times: pointer("times"), unplaced: pointer("unplaced"), marks: pointer(marks),
		end: pointer("end"), tail: pointer("tail"),
	}
}

// eachPair emits body for each pair of registers that has an unplaced job, and marks
// those of its jobs whose bits body returns. It moves the pointers in byColumn along.
func (c children) eachPair(body func() [2]reg.GPVirtual, marked func(reg.GPVirtual), byColumn ...reg.Register) {
	maskBytes := 2 * c.lanes() / 8
	repeat("blocks", func() {
		mask := GP32()
		if c.target == avx512 {
			MOVL(Mem{Base: c.unplaced}, mask)
		} else {
			MOVWLZX(Mem{Base: c.unplaced}, mask)
		}
		TESTL(mask, mask)
		JZ(LabelRef("mark"))
		lanes := body()
		SHLL(U8(c.lanes()), lanes[1])
		ORL(lanes[0], lanes[1])
		ANDL(lanes[1], mask)
		Label("mark")
		if c.target == avx512 {
			MOVL(mask, Mem{Base: c.marks})
		} else {
			MOVW(mask.As16(), Mem{Base: c.marks})
		}
		marked(mask)
		ADDQ(U8(maskBytes), c.unplaced)
		ADDQ(U8(maskBytes), c.marks)
		for _, list := range byColumn {
			ADDQ(U32(2*c.bytes), list)
		}
		c.nextPair()
	})
}

func (c children) nextPair() {
	distance := integer("machines")
	SHLQ(U8(7), distance) // times rowBytes
	if c.target == avx2 {
		// A block has two pairs. The masks are aligned, so their address tells which comes next.
		half := GP64()
		MOVQ(U32(rowBytes/2), half)
		SUBQ(half, distance)
		TESTQ(U32(2), c.unplaced)
		CMOVQNE(half, distance)
	}
	ADDQ(distance, c.times)
}

// throughMachines emits the first machine, and then a loop over the others in which
// step gets each pair's completions on the machine before, to update.
func (c children) throughMachines(
	step func(i, row Mem, ready, bound [2]reg.VecVirtual),
) (ready, bound [2]reg.VecVirtual) {
	end := c.broadcast(Mem{Base: c.end})
	first := c.broadcast(Mem{Base: c.tail})
	for k := range ready {
		ready[k] = c.vector()
		bound[k] = c.vector()
		VPADDD(Mem{Base: c.times, Disp: k * c.bytes}, end, ready[k])
		VPADDD(first, end, bound[k])
	}
	row := copyOf(c.times)
	machine := GP64()
	MOVQ(U32(1), machine)
	JMP(LabelRef("test_machine"))
	Label("next_machine")
	ADDQ(address("step"), row)
	step(Mem{Index: machine, Scale: 4}, Mem{Base: row}, ready, bound)
	INCQ(machine)
	Label("test_machine")
	CMPQ(machine, address("machines"))
	JLT(LabelRef("next_machine"))
	return ready, bound
}

// address is where a parameter lies, for one that gets no register.
func address(name string) Mem {
	basic, err := Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return basic.Addr
}

func entry(list reg.Register, i Mem) Mem {
	i.Base = list
	return i
}

func (t target) bounds() {
	t.function("bounds",
		"func(bounds *int32, survivors, unplaced *uint32, times, end, tail *int32, "+
			"blocks, machines, step int, limit int32) (count int, sum int32)",
		"implements [Set.Bounds].")
	c := t.newChildren("survivors")
	bounds := pointer("bounds")
	limit := t.broadcast(address("limit"))
	sum := t.zero()
	count := GP64()
	XORQ(count, count)
	c.eachPair(func() (lanes [2]reg.GPVirtual) {
		_, bound := c.throughMachines(func(i, row Mem, ready, bound [2]reg.VecVirtual) {
			end := t.broadcast(entry(c.end, i))
			tail := t.broadcast(entry(c.tail, i))
			for k := range ready {
				start := t.vector()
				VPMAXSD(end, ready[k], start)
				VPADDD(row.Offset(k*t.bytes), start, ready[k])
				VPADDD(tail, start, start)
				VPMAXSD(start, bound[k], bound[k])
			}
		})
		for k := range bound {
			VMOVUPS(bound[k], Mem{Base: bounds, Disp: k * t.bytes})
			t.addWhere(Mem{Base: c.unplaced, Disp: k * t.lanes() / 8}, bound[k], sum)
			lanes[k] = t.lanesBelow(bound[k], limit)
		}
		return lanes
	}, func(survivors reg.GPVirtual) {
		POPCNTL(survivors, survivors)
		ADDQ(survivors.As64(), count)
	}, bounds)
	Store(count, Return("count"))
	Store(t.reduce(sum, VPADDD), Return("sum"))
	t.done()
}

// The fields of simd.Factors.
const (
	origin = iota
	enoughSlack
	otherIdle
	boundFactor
	idleFactor
	idleByBound
	slackFactor
	jobFactor
	base
	threshold
)

func (t target) scores(flowtime bool) {
	name := "makespanScores"
	if flowtime {
		name = "flowtimeScores"
	}
	t.function(name,
		"func(scores *float32, picked, unplaced *uint32, times, end, tail, busy *int32, weights, jobTerms *float32, "+
			"factors *int32, blocks, machines, step int, limit int32)",
		"implements [Set.Scores].")
	c := t.newChildren("picked")
	busy := pointer("busy")
	weights := pointer("weights")
	column := GP64() // in bytes
	XORQ(column, column)
	factor := func(field int) reg.VecVirtual { return t.broadcast(Mem{Base: pointer("factors"), Disp: 4 * field}) }
	c.eachPair(func() (lanes [2]reg.GPVirtual) {
		idle := [2]reg.VecVirtual{factor(otherIdle), factor(otherIdle)}
		slack := [2]reg.VecVirtual{t.zero(), t.zero()}
		enough := factor(enoughSlack)
		ready, bound := c.throughMachines(func(i, row Mem, ready, bound [2]reg.VecVirtual) {
			end := t.broadcast(entry(c.end, i))
			worked := t.broadcast(entry(busy, i))
			weight := t.broadcast(entry(weights, i))
			var tail reg.VecVirtual
			if !flowtime {
				tail = t.broadcast(entry(c.tail, i))
			}
			for k := range ready {
				start, scratch := t.vector(), t.vector()
				VPMAXSD(end, ready[k], start)
				VMOVUPS(ready[k], scratch)
				VPADDD(row.Offset(k*t.bytes), start, ready[k])
				VPSUBD(scratch, ready[k], scratch)
				VPMINSD(enough, scratch, scratch)
				VPADDD(scratch, slack[k], slack[k])
				if !flowtime {
					VPADDD(tail, start, scratch)
					VPMAXSD(scratch, bound[k], bound[k])
				}
				term := start
				VPSUBD(worked, start, term)
				VCVTDQ2PS(term, term)
				VMULPS(weight, term, term)
				if !flowtime {
					VCVTDQ2PS(ready[k], scratch)
					VDIVPS(scratch, term, term)
				}
				VADDPS(term, idle[k], idle[k])
			}
		})
		if flowtime {
			bound = ready
		}
		for k := range bound {
			at := Mem{Index: column, Scale: 1, Disp: k * t.bytes}
			score := t.score(factor, bound[k], idle[k], slack[k], t.load(entry(pointer("jobTerms"), at)))
			VMOVUPS(score, entry(pointer("scores"), at))
			lanes[k] = t.lanesAtMost(score, factor(threshold))
			ANDL(t.lanesBelow(bound[k], t.broadcast(address("limit"))), lanes[k])
		}
		return lanes
	}, func(reg.GPVirtual) {}, column)
	t.done()
}

// score adds up the terms in the order of simd's plainScores, with no fused operation.
func (t target) score(factor func(int) reg.VecVirtual, bound, idle, slack, job reg.VecVirtual) reg.VecVirtual {
	excess, score := t.vector(), t.vector()
	VPSUBD(factor(origin), bound, excess)
	VCVTDQ2PS(excess, excess)
	VMULPS(factor(boundFactor), excess, score)

	VMULPS(factor(idleByBound), excess, excess)
	VADDPS(factor(idleFactor), excess, excess)
	VMULPS(excess, idle, idle)
	VADDPS(idle, score, score)

	VCVTDQ2PS(slack, slack)
	VMULPS(factor(slackFactor), slack, slack)
	VADDPS(slack, score, score)

	VMULPS(factor(jobFactor), job, job)
	VADDPS(job, score, score)
	VADDPS(factor(base), score, score)
	return score
}
