package simd

import (
	"math/bits"
)

// In these routines each lane serves one child of a node in a search tree: the
// node's partial order with one more job on one side. Unlike the others, they work
// on a nil Set too, in pure Go, and every Set gives the very same bits.

// Columns is how many jobs a block of a table holds, and a word of a mask.
const Columns = 32

// Side is one end of a partial order. Its lists go by machine, in the order that
// the side's jobs pass them.
type Side[T int32 | int64] struct {
	Times    []T      // [block][machine][Columns], with the machines in the shop's order
	Reversed bool     // the side is the back, whose jobs pass the machines from the last
	Unplaced []uint32 // the columns that are children; its length is the number of blocks
	End      []T      // when the side's last job leaves each machine
	Tail     []T      // the least time from a child's start there to the end of the schedule
	Limit    T        // a child survives if its bound is below this
}

// column returns where a column's first time is, and how far on the next.
func (s *Side[T]) column(block, lane int) (at, step int) {
	machines := len(s.End)
	if s.Reversed {
		return ((block+1)*machines-1)*Columns + lane, -Columns
	}
	return block*machines*Columns + lane, Columns
}

// PlainBounds writes each child's bound by column, marks the survivors, and returns
// their number and the sum of all bounds, which may wrap around.
func PlainBounds[T int32 | int64](s *Side[T], bounds []T, survivors []uint32) (count int, sum T) {
	tails := s.Tail[:len(s.End)]
	for block, unplaced := range s.Unplaced {
		survivors[block] = 0
		for ; unplaced != 0; unplaced &= unplaced - 1 {
			lane := bits.TrailingZeros32(unplaced)
			at, step := s.column(block, lane)
			var ready, bound T
			for i, end := range s.End {
				start := max(ready, end)
				bound = max(bound, start+tails[i])
				ready = start + s.Times[at]
				at += step
			}
			bounds[block*Columns+lane] = bound
			sum += bound
			if bound < s.Limit {
				survivors[block] |= 1 << lane
				count++
			}
		}
	}
	return count, sum
}

// Bounds is [PlainBounds], except that it may write the bounds of other columns too.
func (set *Set) Bounds(s *Side[int32], bounds []int32, survivors []uint32) (count int, sum int32) {
	if set == nil {
		return PlainBounds(s, bounds, survivors)
	}
	at, step := s.column(0, 0)
	return set.bounds(&bounds[0], &survivors[0], &s.Unplaced[0], &s.Times[at], &s.End[0], &s.Tail[0],
		len(s.Unplaced)*Columns/(2*set.Lanes), len(s.End), 4*step, s.Limit)
}

// BetterSide picks the side to branch on, 0 for the front and 1 for the back, from what
// [Set.Bounds] returns for each: fewer survivors, and then greater bounds.
func BetterSide[T int32 | int64](survivors [2]int, sums [2]T) int {
	if survivors[1] < survivors[0] || survivors[1] == survivors[0] && sums[1]-sums[0] > 0 {
		return 1
	}
	return 0
}

// Scoring is what a guide makes of a side's children.
type Scoring struct {
	Flowtime bool      // idle times are not divided, and the last completion stands for the bound
	Busy     []int32   // by machine: End less the idle time
	Weights  []float32 // by machine; the first is unused
	JobTerms []float32 // by column
	Factors
}

// Factors are a score's constants. The assembly relies on their order.
type Factors struct {
	Origin      int32 // is taken off the bound
	EnoughSlack int32
	Stride      int32 // the ghost's time on each machine
	OtherIdle   float32
	Bound       float32
	Ghost       float32
	Idle        float32
	IdleByBound float32
	Slack       float32
	Job         float32
	Base        float32
	Threshold   float32
}

// Scores writes each child's score by column, and marks the survivors that score no more than the threshold.
func (set *Set) Scores(s *Side[int32], by *Scoring, scores []float32, picked []uint32) {
	if set == nil {
		plainScores(s, by, scores, picked)
		return
	}
	routine := set.makespanScores
	if by.Flowtime {
		routine = set.flowtimeScores
	}
	at, step := s.column(0, 0)
	routine(&scores[0], &picked[0], &s.Unplaced[0], &s.Times[at], &s.End[0], &s.Tail[0], &by.Busy[0],
		&by.Weights[0], &by.JobTerms[0], &by.Origin, len(s.Unplaced)*Columns/(2*set.Lanes), len(s.End), 4*step, s.Limit)
}

// plainScores converts every product, which keeps the compiler from fusing it with a sum.
func plainScores(s *Side[int32], by *Scoring, scores []float32, picked []uint32) {
	measure := measureMakespan
	if by.Flowtime {
		measure = measureFlowtime
	}
	for block, unplaced := range s.Unplaced {
		picked[block] = 0
		for ; unplaced != 0; unplaced &= unplaced - 1 {
			lane := bits.TrailingZeros32(unplaced)
			child := measure(s, by, block, lane)
			excess := float32(child.bound - by.Origin)
			score := float32(excess * by.Bound)
			if !by.Flowtime {
				score += float32(float32(child.ghostBound-child.bound) * by.Ghost)
			}
			score += float32(child.idle * (float32(excess*by.IdleByBound) + by.Idle))
			score += float32(float32(child.slack) * by.Slack)
			score += float32(by.JobTerms[block*Columns+lane] * by.Job)
			score += by.Base
			scores[block*Columns+lane] = score
			if child.bound < s.Limit && score <= by.Threshold {
				picked[block] |= 1 << lane
			}
		}
	}
}

// measures are what a child's score is made of.
type measures struct {
	bound      int32
	ghostBound int32   // the bound of a ghost that follows the child: a job that takes the stride on every machine
	idle       float32 // weighted
	slack      int32   // the sum of the times between its leaving one machine and the next, each up to enough
}

func measureFlowtime(s *Side[int32], by *Scoring, block, lane int) measures {
	at, step := s.column(block, lane)
	ready := s.End[0] + s.Times[at]
	idle := by.OtherIdle
	var slack int32
	for i := 1; i < len(s.End); i++ {
		at += step
		start := max(ready, s.End[i])
		end := start + s.Times[at]
		idle += float32(float32(start-by.Busy[i]) * by.Weights[i])
		slack += min(end-ready, by.EnoughSlack)
		ready = end
	}
	return measures{bound: ready, idle: idle, slack: slack}
}

func measureMakespan(s *Side[int32], by *Scoring, block, lane int) measures {
	at, step := s.column(block, lane)
	ready := s.End[0] + s.Times[at]
	bound := s.End[0] + s.Tail[0]
	ghostStart, ghostBound := ready, bound
	idle := by.OtherIdle
	var slack int32
	for i := 1; i < len(s.End); i++ {
		at += step
		start := max(ready, s.End[i])
		end := start + s.Times[at]
		bound = max(bound, start+s.Tail[i])
		ghostStart = max(ghostStart+by.Stride, end)
		ghostBound = max(ghostBound, ghostStart+s.Tail[i]-s.Times[at])
		idle += float32(float32(start-by.Busy[i])*by.Weights[i]) / float32(end)
		slack += min(end-ready, by.EnoughSlack)
		ready = end
	}
	return measures{bound: bound, ghostBound: ghostBound, idle: idle, slack: slack}
}
