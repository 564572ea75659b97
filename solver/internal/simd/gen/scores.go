package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/seqmine/seqmine/solver/internal/simd/gen/layout"
)

// measures are simd's, for one register of children on their way through the machines.
type measures struct {
	ready, bound, idle, slack reg.VecVirtual
	ghostStart, ghostBound    reg.VecVirtual // nil for the flowtime
}

// scoring is a walk that scores the children.
type scoring struct {
	children
	busy, weights, factors reg.Register
}

func (s scoring) factor(field int) reg.VecVirtual {
	return s.broadcast(Mem{Base: s.factors, Disp: 4 * field})
}

func (t target) scores(flowtime bool) {
	name, measure := "makespanScores", scoring.measureMakespans
	if flowtime {
		name, measure = "flowtimeScores", scoring.measureFlowtimes
	}
	t.function(name,
		"func(scores *float32, picked, unplaced *uint32, times, end, tail, busy *int32, weights, jobTerms *float32, "+
			"factors *int32, blocks, machines, step int, limit int32)",
		"implements [Set.Scores].")
	s := scoring{
		children: t.newChildren("picked"),
		busy:     pointer("busy"),
		weights:  pointer("weights"),
		factors:  pointer("factors"),
	}
	column := GP64() // in bytes
	XORQ(column, column)
	s.eachPair(func() (lanes [2]reg.GPVirtual) {
		for k, child := range measure(s) {
			at := Mem{Index: column, Scale: 1, Disp: k * t.bytes}
			score := s.score(child, t.load(entry(pointer("jobTerms"), at)))
			VMOVUPS(score, entry(pointer("scores"), at))
			lanes[k] = t.lanesAtMost(score, s.factor(layout.Threshold))
			ANDL(t.lanesBelow(child.bound, t.broadcast(address("limit"))), lanes[k])
		}
		return lanes
	}, func(reg.GPVirtual) {}, column)
	t.done()
}

func (s scoring) startPair() (pair [2]measures) {
	ready, bound := s.firstMachine()
	for k := range pair {
		pair[k] = measures{ready: ready[k], bound: bound[k], idle: s.factor(layout.OtherIdle), slack: s.zero()}
	}
	return pair
}

// advance takes children through a machine, and returns their starts there.
func (s scoring) advance(child measures, times Mem, end, enough reg.VecVirtual) reg.VecVirtual {
	start, gap := s.vector(), s.vector()
	VPMAXSD(end, child.ready, start)
	VMOVUPS(child.ready, gap)
	VPADDD(times, start, child.ready)
	VPSUBD(gap, child.ready, gap)
	VPMINSD(enough, gap, gap)
	VPADDD(gap, child.slack, child.slack)
	return start
}

func (s scoring) measureFlowtimes() [2]measures {
	pair := s.startPair()
	enough := s.factor(layout.EnoughSlack)
	s.laterMachines(func(i, row Mem) {
		end := s.broadcast(entry(s.end, i))
		worked := s.broadcast(entry(s.busy, i))
		weight := s.broadcast(entry(s.weights, i))
		for k, child := range pair {
			term := s.advance(child, row.Offset(k*s.bytes), end, enough)
			VPSUBD(worked, term, term)
			VCVTDQ2PS(term, term)
			VMULPS(weight, term, term)
			VADDPS(term, child.idle, child.idle)
		}
	})
	for k := range pair {
		pair[k].bound = pair[k].ready
	}
	return pair
}

// measureMakespans loads each constant where it is used, since the measures take 12 of AVX2's 16 registers.
func (s scoring) measureMakespans() [2]measures {
	pair := s.startPair()
	for k := range pair {
		pair[k].ghostStart = s.load(pair[k].ready)
		pair[k].ghostBound = s.load(pair[k].bound)
	}
	enough := s.factor(layout.EnoughSlack)
	s.laterMachines(func(i, row Mem) {
		for k, child := range pair {
			times := row.Offset(k * s.bytes)
			start := s.advance(child, times, s.broadcast(entry(s.end, i)), enough)
			s.raiseBounds(child, start, times, s.broadcast(entry(s.tail, i)))

			term, end := start, s.vector()
			VPSUBD(s.broadcast(entry(s.busy, i)), start, term)
			VCVTDQ2PS(term, term)
			VMULPS(s.broadcast(entry(s.weights, i)), term, term)
			VCVTDQ2PS(child.ready, end)
			VDIVPS(end, term, term)
			VADDPS(term, child.idle, child.idle)
		}
	})
	return pair
}

// raiseBounds takes account of one more machine, and overwrites tail.
func (s scoring) raiseBounds(child measures, start reg.VecVirtual, times Mem, tail reg.VecVirtual) {
	bound := s.vector()
	VPADDD(tail, start, bound)
	VPMAXSD(bound, child.bound, child.bound)

	VPADDD(s.factor(layout.Stride), child.ghostStart, child.ghostStart)
	VPMAXSD(child.ready, child.ghostStart, child.ghostStart)
	VPSUBD(times, tail, tail)
	VPADDD(child.ghostStart, tail, tail)
	VPMAXSD(tail, child.ghostBound, child.ghostBound)
}

// score adds up the terms in the order of simd's plainScores, with no fused operation.
func (s scoring) score(child measures, job reg.VecVirtual) reg.VecVirtual {
	excess, score := s.vector(), s.vector()
	VPSUBD(s.factor(layout.Origin), child.bound, excess)
	VCVTDQ2PS(excess, excess)
	VMULPS(s.factor(layout.BoundFactor), excess, score)

	if delay := child.ghostBound; delay != nil {
		VPSUBD(child.bound, delay, delay)
		VCVTDQ2PS(delay, delay)
		VMULPS(s.factor(layout.GhostFactor), delay, delay)
		VADDPS(delay, score, score)
	}

	VMULPS(s.factor(layout.IdleByBound), excess, excess)
	VADDPS(s.factor(layout.IdleFactor), excess, excess)
	VMULPS(excess, child.idle, child.idle)
	VADDPS(child.idle, score, score)

	VCVTDQ2PS(child.slack, child.slack)
	VMULPS(s.factor(layout.SlackFactor), child.slack, child.slack)
	VADDPS(child.slack, score, score)

	VMULPS(s.factor(layout.JobFactor), job, job)
	VADDPS(job, score, score)
	VADDPS(s.factor(layout.Base), score, score)
	return score
}
