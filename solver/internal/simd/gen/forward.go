package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/seqmine/seqmine/solver/internal/simd/gen/layout"
)

// flow names a routine's variant.
type flow string

const (
	buffered flow = "Buffered"
	blocking flow = "Blocking"
	noWait   flow = "NoWait"
)

// The sizes of a row of simd.Span jobs, and of a simd.MachineState.
const spanBytes, stateBytes = 64, 12

// forward scores one register's worth of a block's children.
type forward struct {
	target
	flow
	jobs, setups, factors, setupStep reg.Register
	part                             int // of the block
}

func (t target) forwardScores(variant flow) {
	t.function("forwardScores"+string(variant),
		"func(scores *float32, picked, unplaced *uint64, jobs, setups, states, factors *float32, "+
			"blocks, machines, setupStep int)",
		"implements [Set.ForwardScores].")
	f := forward{
		target: t, flow: variant,
		jobs: pointer("jobs"), setups: pointer("setups"), factors: pointer("factors"), setupStep: integer("setupStep"),
	}
	scores, picked, unplaced := pointer("scores"), pointer("picked"), pointer("unplaced")
	repeat("blocks", func() {
		for f.part = range spanBytes / t.bytes {
			f.pick(Mem{Base: scores, Disp: f.part * t.bytes}, Mem{Base: picked, Disp: f.part},
				Mem{Base: unplaced, Disp: f.part})
		}
		ADDQ(U8(spanBytes), scores)
		ADDQ(U8(2), picked)
		ADDQ(U8(2), unplaced)
		distance := integer("machines")
		IMULQ(f.setupStep, distance)
		ADDQ(distance, f.setups)
		distance = integer("machines")
		ADDQ(U8(layout.RowTimes), distance)
		SHLQ(U8(6), distance) // times spanBytes
		ADDQ(distance, f.jobs)
	})
	t.done()
}

func (f forward) pick(scores, picked, unplaced Mem) {
	mask := GP32()
	mark := fmt.Sprint("mark", f.part)
	if f.target == avx512 {
		MOVWLZX(unplaced, mask)
	} else {
		MOVBLZX(unplaced, mask)
	}
	TESTL(mask, mask)
	JZ(LabelRef(mark))
	score := f.score()
	VMOVUPS(score, scores)
	ANDL(f.lanesAtMost(score, f.factor(layout.ForwardThreshold)), mask)
	Label(mark)
	if f.target == avx512 {
		MOVW(mask.As16(), picked)
	} else {
		MOVB(mask.As8(), picked)
	}
}

func (f forward) factor(field int) reg.VecVirtual {
	return f.broadcast(Mem{Base: f.factors, Disp: 4 * field})
}

func (f forward) row(base reg.Register, row int) Mem {
	return Mem{Base: base, Disp: row*spanBytes + f.part*f.bytes}
}

// ready returns when a machine is set up for each child.
func (f forward) ready(state Mem, setups reg.Register) reg.VecVirtual {
	ready := f.broadcast(state)
	VADDPS(f.row(setups, 0), ready, ready)
	return ready
}

// eachMachine emits a loop in which setups points at the machine's row, or under blocking at the next one's.
func (f forward) eachMachine(name string, body func(times, state Mem, setups reg.Register)) {
	times, setups := copyOf(f.jobs), copyOf(f.setups)
	state, left := pointer("states"), integer("machines")
	if f.flow == blocking {
		ADDQ(f.setupStep, setups)
	}
	loop := fmt.Sprint(name, f.part)
	Label(loop)
	body(f.row(times, layout.RowTimes), Mem{Base: state}, setups)
	ADDQ(U8(spanBytes), times)
	ADDQ(f.setupStep, setups)
	ADDQ(U8(stateBytes), state)
	DECQ(left)
	JNZ(LabelRef(loop))
}

func (f forward) firstStart() reg.VecVirtual {
	clock := f.ready(Mem{Base: pointer("states")}, f.setups)
	VMAXPS(f.row(f.jobs, layout.RowRelease), clock, clock)
	if f.flow == noWait {
		arrival := f.zero()
		f.eachMachine("wait", func(times, state Mem, setups reg.Register) {
			ready := f.ready(state, setups)
			VSUBPS(arrival, ready, ready)
			VMAXPS(ready, clock, clock)
			VADDPS(times, arrival, arrival)
		})
	}
	return clock
}

// pass takes the children over one machine.
func (f forward) pass(clock reg.VecVirtual, times, state Mem, setups reg.Register) (start, leave reg.VecVirtual) {
	start, leave = f.vector(), f.vector()
	switch f.flow {
	case blocking:
		VADDPS(times, clock, leave)
		VMAXPS(f.ready(state.Offset(stateBytes), setups), leave, leave)
		VSUBPS(times, leave, start)
	case noWait:
		VMOVUPS(clock, start)
		VADDPS(times, start, leave)
	default:
		VMAXPS(f.ready(state, setups), clock, start)
		VADDPS(times, start, leave)
	}
	return start, leave
}

// score follows simd's Prefix.score operation by operation.
func (f forward) score() reg.VecVirtual {
	const longAgo = 0xf149f2ca // the bits of simd.LongAgo
	clock := f.firstStart()
	waste, slack, bound := f.zero(), f.zero(), f.splat(U32(longAgo))
	waits := [2]reg.VecVirtual{f.zero(), f.zero()}
	ghosts := [2]reg.VecVirtual{f.load(bound), f.load(bound)}
	strides := [2]reg.VecVirtual{f.factor(layout.ForwardStrides), f.factor(layout.ForwardStrides + 1)}
	enough := f.factor(layout.ForwardEnough)
	f.eachMachine("machine", func(times, state Mem, setups reg.Register) {
		start, leave := f.pass(clock, times, state, setups)
		gap := f.vector()
		VSUBPS(clock, leave, gap)
		VMINPS(enough, gap, gap)
		VADDPS(gap, slack, slack)
		VMOVUPS(leave, clock)

		tail := f.broadcast(state.Offset(8))
		VADDPS(start, tail, tail)
		VMAXPS(tail, bound, bound)

		weight := f.broadcast(state.Offset(4))
		VMULPS(weight, start, start)
		VADDPS(start, waste, waste)
		for k, ghost := range ghosts {
			wait := f.vector()
			VADDPS(strides[k], ghost, ghost)
			VMAXPS(clock, ghost, ghost)
			VSUBPS(clock, ghost, wait)
			VMULPS(weight, wait, wait)
			VADDPS(wait, waits[k], waits[k])
		}
	})
	score := clock
	VSUBPS(f.row(f.jobs, layout.RowDate), score, score)
	VMAXPS(f.zero(), score, score)
	VMULPS(f.row(f.jobs, layout.RowWeight), score, score)
	for k, term := range []reg.VecVirtual{waste, waits[0], waits[1], slack, bound} {
		VMULPS(f.factor(layout.ForwardWaste+k), term, term)
		VADDPS(term, score, score)
	}
	VADDPS(f.row(f.jobs, layout.RowPrice), score, score)
	VADDPS(f.factor(layout.ForwardBase), score, score)
	return score
}
