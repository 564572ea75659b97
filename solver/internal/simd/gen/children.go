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

// firstMachine returns each pair's completions there, and its bounds so far.
func (c children) firstMachine() (ready, bound [2]reg.VecVirtual) {
	end := c.broadcast(Mem{Base: c.end})
	first := c.broadcast(Mem{Base: c.tail})
	for k := range ready {
		ready[k] = c.vector()
		bound[k] = c.vector()
		VPADDD(Mem{Base: c.times, Disp: k * c.bytes}, end, ready[k])
		VPADDD(first, end, bound[k])
	}
	return ready, bound
}

// laterMachines emits a loop over the other machines, in which row holds a pair's times.
func (c children) laterMachines(step func(i, row Mem)) {
	row := copyOf(c.times)
	machine := GP64()
	MOVQ(U32(1), machine)
	JMP(LabelRef("test_machine"))
	Label("next_machine")
	ADDQ(address("step"), row)
	step(Mem{Index: machine, Scale: 4}, Mem{Base: row})
	INCQ(machine)
	Label("test_machine")
	CMPQ(machine, address("machines"))
	JLT(LabelRef("next_machine"))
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
		ready, bound := c.firstMachine()
		c.laterMachines(func(i, row Mem) {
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
