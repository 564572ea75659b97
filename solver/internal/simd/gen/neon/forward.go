package main

import "github.com/seqmine/seqmine/solver/internal/simd/gen/layout"

// flow names a routine's variant.
type flow string

const (
	buffered flow = "Buffered"
	blocking flow = "Blocking"
	noWait   flow = "NoWait"
)

// spanBytes is the size of a row of simd.Span jobs.
const spanBytes = 64

// forward scores half of a block's children.
type forward struct {
	*routine
	flow
	jobs, setups, factors, setupStep *register
	offset                           int // of the half
}

func forwardScores(variant flow) *routine {
	r := newRoutine("forwardScores"+string(variant), "func(scores *float32, picked, unplaced *uint64, "+
		"jobs, setups, states, factors *float32, blocks, machines, setupStep int)", "implements [Set.ForwardScores].")
	f := forward{
		r,
		variant,
		r.parameter("jobs"),
		r.parameter("setups"),
		r.parameter("factors"),
		r.parameter("setupStep"),
		0,
	}
	scores, picked, unplaced, masks := r.parameter("scores"), r.parameter("picked"), r.parameter("unplaced"), r.newMasker()
	setupsInBlock := r.result("MUL %s, %s, %s", f.setupStep, r.parameter("machines"))
	jobsInBlock := r.result("LSL $6, %s, %s", r.plus(r.parameter("machines"), layout.RowTimes))
	r.repeat(r.parameter("blocks"), func() {
		for f.offset = 0; f.offset < spanBytes; f.offset += rowBytes {
			mask := r.result("MOVBU.P 1(%s), %s", unplaced)
			r.unlessZero(mask, func() {
				score := f.score()
				r.store(score, at(scores, f.offset))
				r.scalar("AND %s, %s", masks.lanes(r.do(atLeast, r.field(f.factors, layout.ForwardThreshold), score)), mask)
			})
			r.scalar("MOVB.P %s, 1(%s)", mask, picked)
		}
		r.advance(scores, spanBytes)
		r.advanceBy(setupsInBlock, f.setups)
		r.advanceBy(jobsInBlock, f.jobs)
	})
	return r
}

func (f forward) ofJobs(index int) row { return f.load(at(f.jobs, index*spanBytes+f.offset)) }

// eachMachine emits a loop, in which body must read the three fields of a simd.MachineState from state, in order.
// ready reads the first. Under blocking that is the next machine's, and so comes last.
func (f forward) eachMachine(body func(times row, ready func() row, state *register)) {
	times := f.plus(f.jobs, layout.RowTimes*spanBytes+f.offset)
	setups := f.plus(f.setups, f.offset)
	state := f.parameter("states")
	if f.flow == blocking {
		f.advanceBy(f.setupStep, setups)
		f.advance(state, 4)
	}
	f.repeat(f.parameter("machines"), func() {
		body(f.load(next(times, spanBytes)), func() row {
			ready := f.do(fadd, f.load(at(setups, 0)), f.broadcast(4, state))
			f.advanceBy(f.setupStep, setups)
			return ready
		}, state)
	})
}

func (f forward) firstStart() row {
	clock := f.do(fadd, f.load(at(f.setups, f.offset)), f.field(f.parameter("states"), 0))
	f.update(clock, fmax, f.ofJobs(layout.RowRelease))
	if f.flow == noWait {
		arrival := f.zeros(2)
		f.eachMachine(func(times row, ready func() row, state *register) {
			f.update(clock, fmax, f.update(ready(), fsub, arrival))
			f.update(arrival, fadd, times)
			f.advance(state, 8)
		})
	}
	return clock
}

// pass takes the children over one machine.
func (f forward) pass(clock, times row, ready func() row, state *register) (start, leave, weight, tail row) {
	start = clock
	if f.flow == buffered {
		start = f.update(ready(), fmax, clock)
	} else if f.flow == noWait {
		f.advance(state, 4)
	}
	weight, tail = f.broadcast(4, state), f.broadcast(4, state)
	leave = f.do(fadd, start, times)
	if f.flow == blocking {
		start = f.into(times, fsub, f.update(leave, fmax, ready()), times)
	}
	return start, leave, weight, tail
}

// score follows simd's Prefix.score operation by operation.
func (f forward) score() row {
	const longAgo = 0xf149f2ca // the bits of simd.LongAgo
	clock := f.firstStart()
	waste, slack, bound := f.zeros(2), f.zeros(2), f.copies(2, f.splat(f.number(longAgo)))
	waits, ghosts := [2]row{f.zeros(2), f.zeros(2)}, [2]row{f.copies(2, bound), f.copies(2, bound)}
	strides := [2]row{f.field(f.factors, layout.ForwardStrides), f.field(f.factors, layout.ForwardStrides+1)}
	enough := f.field(f.factors, layout.ForwardEnough)
	f.eachMachine(func(times row, ready func() row, state *register) {
		start, leave, weight, tail := f.pass(clock, times, ready, state)
		f.update(slack, fadd, f.update(f.do(fsub, leave, clock), fmin, enough))
		f.update(bound, fmax, f.do(fadd, start, tail))
		f.update(waste, fadd, f.do(fmul, start, weight))
		f.into(clock, or, leave, leave)
		for k, ghost := range ghosts {
			f.update(f.update(ghost, fadd, strides[k]), fmax, clock)
			f.update(waits[k], fadd, f.update(f.do(fsub, ghost, clock), fmul, weight))
		}
	})
	score := f.update(f.update(clock, fsub, f.ofJobs(layout.RowDate)), fmax, f.zeros(1))
	f.update(score, fmul, f.ofJobs(layout.RowWeight))
	for k, term := range []row{waste, waits[0], waits[1], slack, bound} {
		f.update(score, fadd, f.update(term, fmul, f.field(f.factors, layout.ForwardWaste+k)))
	}
	return f.update(f.update(score, fadd, f.ofJobs(layout.RowPrice)), fadd, f.field(f.factors, layout.ForwardBase))
}
