package main

import (
	"fmt"

	"github.com/seqmine/seqmine/solver/internal/simd/gen/layout"
)

// children walks a table eight jobs at a time.
type children struct {
	masker
	times, step *register
	limit       row
}

func (r *routine) newChildren() children {
	return children{r.newMasker(), r.parameter("times"), r.parameter("step"), r.splat(r.parameter("limit"))}
}

// eachRow emits body for each eight columns that have an unplaced job, and marks those of them that body returns.
// It moves the pointers in byColumn along.
func (c children) eachRow(marks string, body func(unplaced *register) (marked *register), byColumn ...*register) {
	const tableRow = 4 * 32 // bytes of one machine's times in a block of simd.Columns jobs
	unplaced, marked := c.parameter("unplaced"), c.parameter(marks)
	toNextBlock := c.result("LSL $7, %s, %s", c.plus(c.parameter("machines"), -1))
	left := c.result("LSL $1, %s, %s", c.parameter("blocks"))
	c.repeat(left, func() {
		mask := c.result("MOVBU.P 1(%s), %s", unplaced)
		c.unlessZero(mask, func() { c.scalar("AND %s, %s", body(mask), mask) })
		c.scalar("MOVB.P %s, 1(%s)", mask, marked)
		for _, list := range append(byColumn, c.times) {
			c.advance(list, rowBytes)
		}
		after := c.newLabel()
		c.scalar("CBNZ %s, "+after, c.result(fmt.Sprintf("AND $%d, %%s, %%s", tableRow/rowBytes-1), c.plus(left, -1)))
		c.advanceBy(toNextBlock, c.times)
		c.place(after)
	})
}

// walk is the pointers into the lists that go by machine.
type walk struct{ times, end, tail *register }

// firstMachine returns the children's completions there, and their bounds so far.
func (c children) firstMachine() (w walk, ready, bound row) {
	w = walk{c.plus(c.times, 0), c.parameter("end"), c.parameter("tail")}
	end := c.broadcast(4, w.end)
	return w, c.do(add, c.load(at(w.times, 0)), end), c.into(c.newRow(2), add, end, c.broadcast(4, w.tail))
}

func (c children) laterMachines(w walk, step func(times, end row)) {
	left := c.plus(c.parameter("machines"), -1)
	c.unlessZero(left, func() {
		c.repeat(left, func() {
			c.advanceBy(c.step, w.times)
			step(c.load(at(w.times, 0)), c.broadcast(4, w.end))
		})
	})
}

func bounds() *routine {
	r := newRoutine("bounds", "func(bounds *int32, survivors, unplaced *uint32, times, end, tail *int32, "+
		"blocks, machines, step int, limit int32) (count int, sum int32)", "implements [Set.Bounds].")
	c := r.newChildren()
	bounds, sums, counts := r.parameter("bounds"), r.zeros(2), r.zeros(2)
	laneBits := r.constant(2, 4, func(lane int) int64 { return 1 << lane })
	c.eachRow("survivors", func(unplaced *register) *register {
		w, ready, bound := c.firstMachine()
		c.laterMachines(w, func(times, end row) {
			start := r.do(smax, ready, end)
			r.into(ready, add, start, times)
			r.update(bound, smax, r.update(start, add, r.broadcast(4, w.tail)))
		})
		r.store(bound, at(bounds, 0))
		isChild := r.do(anyBits, laneBits, r.splat(unplaced))
		r.update(sums, add, r.do(and, bound, isChild))
		survives := r.update(r.do(greater, c.limit, bound), and, isChild)
		r.update(counts, sub, survives)
		return c.lanes(survives)
	}, bounds)
	r.giveBack("count", r.total(4, r.do(add, counts[:1], counts[1:])))
	r.giveBack("sum", r.total(4, r.do(add, sums[:1], sums[1:])))
	return r
}

// measures are simd's, for a row of children.
type measures struct{ bound, ghostBound, idle, slack row }

func scores(isFlowtime bool) *routine {
	r := newRoutine(map[bool]string{false: "makespanScores", true: "flowtimeScores"}[isFlowtime],
		"func(scores *float32, picked, unplaced *uint32, times, end, tail, busy *int32, weights, jobTerms *float32, "+
			"factors *int32, blocks, machines, step int, limit int32)", "implements [Set.Scores].")
	c := r.newChildren()
	scores, jobTerms, factors := r.parameter("scores"), r.parameter("jobTerms"), r.parameter("factors")
	c.eachRow("picked", func(*register) *register {
		child := c.measure(factors, isFlowtime)
		// The terms are added in the order of simd's plainScores, with no fused operation.
		excess := r.toFloat(r.do(sub, child.bound, r.field(factors, layout.Origin)))
		score := r.do(fmul, excess, r.field(factors, layout.BoundFactor))
		addTerm := func(term, factor row) { r.update(score, fadd, r.do(fmul, term, factor)) }
		if !isFlowtime {
			addTerm(r.toFloat(r.do(sub, child.ghostBound, child.bound)), r.field(factors, layout.GhostFactor))
		}
		addTerm(
			child.idle,
			r.update(
				r.update(excess, fmul, r.field(factors, layout.IdleByBound)),
				fadd,
				r.field(factors, layout.IdleFactor),
			),
		)
		addTerm(r.toFloat(child.slack), r.field(factors, layout.SlackFactor))
		addTerm(r.load(at(jobTerms, 0)), r.field(factors, layout.JobFactor))
		r.store(r.update(score, fadd, r.field(factors, layout.Base)), at(scores, 0))
		return c.lanes(
			r.update(r.do(atLeast, r.field(factors, layout.Threshold), score), and, r.do(greater, c.limit, child.bound)),
		)
	}, scores, jobTerms)
	return r
}

func (c children) measure(factors *register, isFlowtime bool) measures {
	w, ready, bound := c.firstMachine()
	child := measures{bound: ready, idle: c.copies(2, c.field(factors, layout.OtherIdle)), slack: c.zeros(2)}
	var ghostStart, ghostStride row
	if !isFlowtime {
		child.bound, child.ghostBound = bound, c.copies(2, bound)
		ghostStart, ghostStride = c.copies(2, ready), c.field(factors, layout.Stride)
	}
	enough := c.field(factors, layout.EnoughSlack)
	busy, weights := c.plus(c.parameter("busy"), 4), c.plus(c.parameter("weights"), 4)
	c.laterMachines(w, func(times, end row) {
		start := c.do(smax, ready, end)
		gap := c.do(sub, times, ready)
		c.into(ready, add, start, times)
		c.update(child.slack, add, c.update(c.update(gap, add, start), smin, enough))
		idle := c.update(c.toFloat(c.do(sub, start, c.broadcast(4, busy))), fmul, c.broadcast(4, weights))
		if !isFlowtime {
			c.update(idle, fdiv, c.toFloat(ready))
			tail := c.broadcast(4, w.tail)
			c.update(child.bound, smax, c.update(start, add, tail))
			c.update(c.update(ghostStart, add, ghostStride), smax, ready)
			c.update(child.ghostBound, smax, c.update(c.into(times, sub, tail, times), add, ghostStart))
		}
		c.update(child.idle, fadd, idle)
	})
	return child
}
