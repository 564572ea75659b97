package beam

import (
	"math/bits"

	"github.com/seqmine/seqmine/solver"

	"github.com/seqmine/seqmine/solver/internal/simd"
)

// worker builds some of the nodes, and keeps the best of their children.
type worker struct {
	selector
	pass   *pass
	prefix simd.Prefix
	scores []float32
	marks  []uint64
	_      [64]byte // keeps the next worker off its cache line
}

func newWorker(p *pass) *worker {
	const cacheLine = 6 // machines' states
	w := &worker{pass: p}
	w.prefix.Flow = int(p.In.Flow())
	w.prefix.Machines = make([]simd.MachineState, p.Machines+1, p.Machines+1+cacheLine)
	w.prefix.Machines[p.Machines].Free = simd.LongAgo
	return w
}

func (w *worker) resize(to *window) {
	w.scores = simd.Aligned[float32](to.blocks() * simd.Span)
	w.marks = simd.Aligned[uint64](to.words())
	w.prefix.Blocks = to.blocks()
	w.prefix.Jobs = w.pass.table
}

// visit builds node k, and offers its children.
func (w *worker) visit(k int) {
	p := w.pass
	if len(p.History) > 0 {
		p.nodes.build(p, k)
	}
	node := &p.nodes.nodes[k]
	family := solver.NoJob
	if node.last != solver.NoJob {
		family = p.families[node.last]
	}
	w.prefix.Setups = p.setups[1+family]
	w.prefix.Unplaced = p.nodes.mask(k)
	w.prefix.ForwardFactors = p.plan.ForwardFactors
	w.prefix.Threshold = w.Threshold
	w.prefix.Base = w.setMachines(k) + w.pricesPaid(w.prefix.Unplaced)
	w.prefix.Base += float32(node.charged - p.plan.leader.charged)
	w.prefix.Base -= float32(p.plan.family * float32(node.finished-p.plan.leader.finished))
	p.routines.ForwardScores(&w.prefix, w.scores, w.marks)

	for word, picked := range w.marks {
		for ; picked != 0; picked &= picked - 1 {
			column := 64*word + bits.TrailingZeros64(picked)
			if score := w.scores[column]; score <= w.Threshold {
				w.Offer(score, p.NewStep(k, column, front))
			}
		}
	}
}

// setMachines returns what the node's work done, beyond the leader's, takes off its waste.
func (w *worker) setMachines(k int) float32 {
	plan := &w.pass.plan
	left, toDo := w.pass.nodes.clocksOf(k)
	states := w.prefix.Machines[:len(left)]
	var behind float32
	for i, m := range plan.machines[:len(left)] {
		more := float32(toDo[i] - m.toDo)
		states[i] = simd.MachineState{Free: float32(left[i] - plan.origin), Weight: m.weight, Tail: m.tail + more}
		behind += float32(more * m.weight)
	}
	return float32(behind * plan.Waste)
}

// pricesPaid adds up the prices of a node's jobs, less those of the leader's. The two have most in common.
func (w *worker) pricesPaid(unplaced []uint64) (sum float32) {
	plan := &w.pass.plan
	for word, own := range unplaced {
		prices := plan.prices[64*word:]
		for placed := plan.unplaced[word] &^ own; placed != 0; placed &= placed - 1 {
			sum += prices[bits.TrailingZeros64(placed)]
		}
		for spared := own &^ plan.unplaced[word]; spared != 0; spared &= spared - 1 {
			sum -= prices[bits.TrailingZeros64(spared)]
		}
	}
	return sum
}
