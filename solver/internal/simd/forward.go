package simd

import "math/bits"

// In these routines each lane serves one job that may follow a prefix, on a shop of any flow. Like those
// of children.go they work on a nil Set too, and every Set gives the very same bits.

// Span is how many jobs a block of a forward table holds.
const Span = 16

// The rows of a block of [Prefix.Jobs]. Those of the machines' times follow.
const (
	RowRelease = iota
	RowDate    // the job is charged for the time by which it ends later
	RowWeight
	RowPrice
	RowTimes
)

// The flows, as package solver numbers them.
const (
	buffered = iota
	blocking
	noWait
)

// Prefix is a partial order, with all that decides the scores of its children.
type Prefix struct {
	Flow     int
	Blocks   int
	Jobs     []float32      // [block][row][Span]
	Setups   []float32      // [block][machine][Span] after the prefix's last job, and one row more; or nil
	Unplaced []uint64       // a bit for each column
	Machines []MachineState // one more than there are; the last has a Free far in the past
	ForwardFactors
}

// MachineState is one machine of a [Prefix]. The assembly relies on the order of its fields.
type MachineState struct {
	Free   float32 // when the prefix's last job leaves
	Weight float32 // of the time wasted there
	Tail   float32 // an estimate of the time from a child's start there to the end
}

// ForwardFactors are a score's constants. The assembly relies on their order.
type ForwardFactors struct {
	Strides   [2]float32 // two ghosts follow the child, with these times on every machine
	Enough    float32    // slack
	Waste     float32
	Ghosts    [2]float32
	Slack     float32
	Bound     float32
	Base      float32
	Threshold float32
}

// LongAgo is before any time of a schedule.
const LongAgo = -1e30

var noSetups = Aligned[float32](Span)

type forwardScorer func(
	scores *float32, picked, unplaced *uint64, jobs, setups, states, factors *float32, blocks, machines, setupStep int,
)

// ForwardScores writes each child's score by column, and marks those that score no more than the threshold.
// It may leave the marks beyond the last block as they were.
func (set *Set) ForwardScores(p *Prefix, scores []float32, picked []uint64) {
	if set == nil {
		plainForwardScores(p, scores, picked)
		return
	}
	setups, step := p.Setups, 4*Span
	if setups == nil {
		setups, step = noSetups, 0
	}
	set.forwardScores[p.Flow](&scores[0], &picked[0], &p.Unplaced[0], &p.Jobs[0], &setups[0], &p.Machines[0].Free,
		&p.Strides[0], p.Blocks, len(p.Machines)-1, step)
}

func plainForwardScores(p *Prefix, scores []float32, picked []uint64) {
	for word, unplaced := range p.Unplaced {
		picked[word] = 0
		for ; unplaced != 0; unplaced &= unplaced - 1 {
			bit := bits.TrailingZeros64(unplaced)
			score := p.score(64*word + bit)
			scores[64*word+bit] = score
			if score <= p.Threshold {
				picked[word] |= 1 << bit
			}
		}
	}
}

// score converts every product, which keeps the compiler from fusing it with a sum.
func (p *Prefix) score(column int) float32 {
	m, block, lane := len(p.Machines)-1, column/Span, column%Span
	job := p.Jobs[block*(RowTimes+m)*Span+lane:]
	ready := func(i int) float32 {
		if p.Setups == nil {
			return p.Machines[i].Free
		}
		return p.Machines[i].Free + p.Setups[(block*m+i)*Span+lane]
	}
	clock := max(job[RowRelease*Span], ready(0))
	if p.Flow == noWait {
		var arrival float32
		for i := range m {
			clock = max(clock, ready(i)-arrival)
			arrival += job[(RowTimes+i)*Span]
		}
	}
	var waste, slack float32
	var waits [2]float32
	var bound float32 = LongAgo
	ghosts := [2]float32{LongAgo, LongAgo}
	for i, machine := range p.Machines[:m] {
		time := job[(RowTimes+i)*Span]
		var start, leave float32 // under blocking, the start is as if the job had waited beforehand
		switch p.Flow {
		case blocking:
			leave = max(clock+time, ready(i+1))
			start = leave - time
		case noWait:
			start = clock
			leave = start + time
		default:
			start = max(clock, ready(i))
			leave = start + time
		}
		slack += min(leave-clock, p.Enough)
		clock = leave
		bound = max(bound, start+machine.Tail)
		waste += float32(start * machine.Weight)
		for k, stride := range p.Strides {
			ghosts[k] = max(ghosts[k]+stride, leave)
			waits[k] += float32((ghosts[k] - leave) * machine.Weight)
		}
	}
	score := float32(max(clock-job[RowDate*Span], 0) * job[RowWeight*Span])
	score += float32(waste * p.Waste)
	score += float32(waits[0] * p.Ghosts[0])
	score += float32(waits[1] * p.Ghosts[1])
	score += float32(slack * p.Slack)
	score += float32(bound * p.Bound)
	score += job[RowPrice*Span]
	return score + p.Base
}
