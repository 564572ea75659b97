package beam

import (
	"math"
	"time"

	"github.com/seqmine/seqmine/solver/internal/simd"
)

// widthSchedule chooses each depth's width so that a pass ends on time.
type widthSchedule struct {
	deadline, lastAt time.Time
	widest           int
	memory           float64 // seconds, in which a measurement fades
	seconds, work    float64 // of recent depths
}

// newWidthSchedule starts from a guess at the speed, which the first wide depths correct.
// It returns nil for a pass of a fixed width.
func newWidthSchedule(options Pass, machines int, routines *simd.Set) *widthSchedule {
	const (
		secondsPerTime = 0.5e-9 // with vector routines; on the slow side, since too wide a start cannot be undone
		plainSlowdown  = 8
		// The speed is measured over this share of the pass: long enough to even out a hiccup.
		memoryShare = 1.0 / 40
		guessShare  = 1.0 / 8 // of that, the first guess counts for so much
	)
	if options.Time <= 0 {
		return nil
	}
	secondsPerWork := secondsPerTime * float64(machines+4) / math.Sqrt(float64(usefulWorkers(options)))
	if routines == nil {
		secondsPerWork *= plainSlowdown
	}
	now := time.Now()
	memory := options.Time.Seconds() * memoryShare
	return &widthSchedule{
		deadline: now.Add(options.Time),
		lastAt:   now,
		widest:   options.Width,
		memory:   memory,
		seconds:  memory * guessShare,
		work:     memory * guessShare / secondsPerWork,
	}
}

// nodeWork is the relative cost of a node that has so many jobs left.
func nodeWork(left int) float64 { return float64(min(left, mostChildren) + 60) }

// Next returns the width for the children of the nodes to be expanded, which have so many jobs left.
func (s *widthSchedule) Next(left, justExpanded, toExpand int) int {
	now := time.Now()
	elapsed := now.Sub(s.lastAt).Seconds()
	s.lastAt = now
	fade := math.Exp(-elapsed / s.memory)
	s.seconds = fade*s.seconds + elapsed
	s.work = fade*s.work + float64(justExpanded)*nodeWork(left+1)
	affordable := s.deadline.Sub(now).Seconds()*s.work/max(s.seconds, 1e-9) - float64(toExpand)*nodeWork(left)
	// A node's work falls steadily to the end, once it tries all its jobs.
	falling := min(left, mostChildren)
	toEnd := float64(falling)*nodeWork(falling/2) + float64(left-falling)*nodeWork(left)
	return int(max(min(affordable/toEnd, float64(s.widest)), 1))
}
