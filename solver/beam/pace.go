package beam

import (
	"math"
	"time"
)

// pace chooses each depth's width so that a pass ends on time.
type pace struct {
	deadline, lastAt time.Time
	widest           int
	memory           float64 // seconds, in which a measurement fades
	seconds, work    float64 // of recent depths
}

// newPace starts from a guess at the speed, which the first wide depths correct.
func newPace(p *pass, duration time.Duration) *pace {
	secondsPerWork := 0.5e-9 * float64(p.machines+4) / math.Sqrt(float64(len(p.workers)))
	if p.routines == nil {
		secondsPerWork *= 8
	}
	now := time.Now()
	memory := duration.Seconds() / 40
	return &pace{
		deadline: now.Add(duration),
		lastAt:   now,
		widest:   p.width,
		memory:   memory,
		seconds:  memory / 8,
		work:     memory / 8 / secondsPerWork,
	}
}

// nodeWork is the relative cost of a node that has so many jobs left.
func nodeWork(left int) float64 { return float64(min(left, mostChildren) + 60) }

// next returns the width for the children of the nodes to be expanded, which have so many jobs left.
func (p *pace) next(left, justExpanded, toExpand int) int {
	now := time.Now()
	elapsed := now.Sub(p.lastAt).Seconds()
	p.lastAt = now
	fade := math.Exp(-elapsed / p.memory)
	p.seconds = fade*p.seconds + elapsed
	p.work = fade*p.work + float64(justExpanded)*nodeWork(left+1)
	affordable := p.deadline.Sub(now).Seconds()*p.work/max(p.seconds, 1e-9) - float64(toExpand)*nodeWork(left)
	// A node's work falls steadily to the end, once it tries all its jobs.
	falling := min(left, mostChildren)
	toEnd := float64(falling)*nodeWork(falling/2) + float64(left-falling)*nodeWork(left)
	return int(max(min(affordable/toEnd, float64(p.widest)), 1))
}
