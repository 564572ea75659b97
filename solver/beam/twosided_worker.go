package beam

import (
	"math/bits"

	"github.com/seqmine/seqmine/solver/internal/simd"
)

// The side to branch on is chosen by about so many children. All would double the work of a node.
const sampledChildren = 16

// twosidedWorker builds some of the nodes, and keeps the best of their children.
type twosidedWorker struct {
	selector
	pass    *twosidedPass
	needed  []uint32 // the columns that its nodes have yet to place
	sides   [2]simd.Side[int32]
	scoring simd.Scoring
	bounds  []int32
	scores  []float32
	marks   []uint32
	_       [64]byte // keeps the next worker off its cache line
}

func newTwosidedWorker(p *twosidedPass) *twosidedWorker {
	w := &twosidedWorker{
		pass:   p,
		needed: simd.Aligned[uint32](p.blocks()),
		bounds: simd.Aligned[int32](p.blocks() * simd.Columns),
		scores: simd.Aligned[float32](p.blocks() * simd.Columns),
		marks:  simd.Aligned[uint32](p.blocks()),
	}
	for side := range w.sides {
		w.sides[side] = simd.Side[int32]{
			Times:    p.table,
			Reversed: side == back,
			Tail:     simd.Aligned[int32](p.Machines),
			Limit:    p.limit,
		}
	}
	w.scoring.Flowtime = p.flowtime
	return w
}

// visit builds node k, and offers its children.
func (w *twosidedWorker) visit(k int) {
	p := w.pass
	if p.placed > 1 {
		p.nodes.build(p, k)
	}
	mask := p.nodes.mask(k)[:p.blocks()]
	for block, unplaced := range mask {
		w.needed[block] |= unplaced
	}
	w.scoring.Factors = p.plan.Factors
	w.scoring.Base = float32(p.plan.Job * p.nodes.nodes[k].features.Dot(&p.plan.features))
	side := p.side
	if p.flowtime {
		w.addFlowtime(k)
	} else {
		w.findTails(k)
		if side == ownSide {
			side = w.chooseSide(mask)
		}
		w.addSide(k, 1-side)
	}
	if len(p.columns) > mostChildren {
		mask = firstBlocks(mask, mostChildren)
	}
	w.sides[side].End, w.scoring.Busy = p.nodes.side(k, side)
	w.scoring.Weights = p.plan.weights[side]
	// Until there is a threshold every child is picked, so one block goes ahead to set it.
	from := 0
	if w.Threshold == noThreshold && w.Wanted <= fewWanted && len(mask) > 2 {
		from = 1
		w.offerChildren(k, side, mask[:from], 0)
	}
	w.offerChildren(k, side, mask, from)
}

// offerChildren scores the jobs of a mask, from one of its blocks on.
func (w *twosidedWorker) offerChildren(k, side int, mask []uint32, from int) {
	p := w.pass
	children := &w.sides[side]
	children.Times = p.table[from*p.Machines*simd.Columns:]
	children.Unplaced = mask[from:]
	w.scoring.JobTerms = p.plan.jobTerms[side][from*simd.Columns:]
	w.scoring.Threshold = w.Threshold
	p.routines.Scores(children, &w.scoring, w.scores, w.marks)
	children.Times = p.table

	for block, picked := range w.marks[:len(children.Unplaced)] {
		for ; picked != 0; picked &= picked - 1 {
			column := block*simd.Columns + bits.TrailingZeros32(picked)
			if score := w.scores[column]; score <= w.Threshold {
				w.Offer(score, p.NewStep(k, from*simd.Columns+column, side))
			}
		}
	}
}

// firstBlocks returns as much of a mask as has so many jobs, or all of it.
func firstBlocks(mask []uint32, jobs int) []uint32 {
	for block, unplaced := range mask {
		jobs -= bits.OnesCount32(unplaced)
		if jobs <= 0 {
			return mask[:block+1]
		}
	}
	return mask
}

// addFlowtime measures from the first parent's, so that 24 bits are enough for the rest.
func (w *twosidedWorker) addFlowtime(k int) {
	p := w.pass
	if len(p.parents.nodes) > 0 {
		origin := p.parents.nodes[0].flowtime + int64(p.plan.Origin)
		w.scoring.Base += float32(p.nodes.nodes[k].flowtime - origin)
	}
}

// findTails takes the offsets out, so that a bound counts from zero.
func (w *twosidedWorker) findTails(k int) {
	p := w.pass
	frontEnd, frontBusy := p.nodes.side(k, front)
	backEnd, backBusy := p.nodes.side(k, back)
	frontTail, backTail := w.sides[front].Tail, w.sides[back].Tail
	for i, load := range p.Loads {
		mirrored := len(p.Loads) - 1 - i
		left := load - frontBusy[i] - backBusy[mirrored]
		frontTail[i] = left + backEnd[mirrored]
		backTail[mirrored] = left + frontEnd[i]
	}
	w.sides[front].End = frontEnd
	w.sides[back].End = backEnd
}

func (w *twosidedWorker) chooseSide(mask []uint32) int {
	var survivors [2]int
	var sums [2]int32
	sample := firstBlocks(mask, sampledChildren)
	for side := range w.sides {
		w.sides[side].Unplaced = sample
		survivors[side], sums[side] = w.pass.routines.Bounds(&w.sides[side], w.bounds, w.marks)
	}
	return simd.BetterSide(survivors, sums)
}

// addSide scores the side that the children leave as it is.
func (w *twosidedWorker) addSide(k, side int) {
	plan := &w.pass.plan
	end, busy := w.pass.nodes.side(k, side)
	busy = busy[:len(end)]
	weights := plan.weights[side][:len(end)]
	enough := plan.EnoughSlack
	var idle float32
	var slack int32
	for i := 1; i < len(end); i++ {
		idle += float32(float32(end[i]-busy[i])*weights[i]) / float32(end[i])
		slack += min(end[i]-end[i-1], enough)
	}
	w.scoring.OtherIdle = idle
	w.scoring.Base += float32(float32(slack) * plan.Slack)
}
