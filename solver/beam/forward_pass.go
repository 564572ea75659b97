package beam

import (
	"context"
	"math/bits"
	"slices"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/simd"
)

// forwardPass is the state of one search that extends prefixes, on any shop. Nodes are
// built by the instance's own definition, so only their scores are ever approximate.
type forwardPass struct {
	*forwardShop
	*window
	expansion
	guide    Guide
	width    int
	schedule *widthSchedule // nil if the width is fixed
	routines *simd.Set
	grace    float64 // added to every date
	plan     forwardPlan

	table   []float32 // as simd.Prefix.Jobs
	needed  []uint64  // the columns that some parent has yet to place
	waiting []int     // the jobs beyond the window

	parents, nodes *prefixes
	workers        []*forwardWorker
	seen           []seenChild
}

func newForwardPass(s *forwardShop, options Pass, routines *simd.Set) *forwardPass {
	p := &forwardPass{
		forwardShop: s,
		guide:       options.Guide,
		width:       options.Width,
		schedule:    newWidthSchedule(options, s.machines, routines),
		routines:    routines,
		waiting:     s.Order[len(s.firstWindow.columns):],
		parents:     &prefixes{machines: s.machines},
		nodes:       &prefixes{machines: s.machines},
	}
	p.jobBits = jobBits(s.jobs)
	if s.objective == solver.MaxLateness {
		// Lateness is charged beyond a target somewhat better than the best so far.
		const ambition = 0.2
		p.grace = float64(s.floor) + product(1-ambition, float64(max(options.Beat, s.floor)-s.floor))
	}
	for range usefulWorkers(options) {
		w := newForwardWorker(p)
		p.workers = append(p.workers, w)
		p.visitors = append(p.visitors, visitor{&w.selector, w.visit})
	}
	p.useWindow(s.firstWindow)
	return p
}

func (p *forwardPass) run(ctx context.Context) (Outcome, error) {
	defer p.pool.close()
	p.nodes.setRoot(p)
	for len(p.history) < p.jobs {
		if p.schedule != nil {
			p.width = p.schedule.next(p.jobs-len(p.history), len(p.parents.nodes), len(p.nodes.nodes))
		}
		chosen := p.expand(ctx)
		// No child is left only if every score has overflowed, under an absurd guide.
		if err := ctx.Err(); err != nil || len(chosen) == 0 {
			return p.outcome(0), err
		}
		p.record(chosen, p.columns)
		p.parents, p.nodes = p.nodes, p.parents
		p.slide()
		p.nodes.resize(len(p.chosen), p.words())
	}
	best := 0
	for k := range p.nodes.nodes {
		p.nodes.build(p, k)
		if p.nodes.nodes[k].cost < p.nodes.nodes[best].cost {
			best = k
		}
	}
	return p.outcome(best), nil
}

func (p *forwardPass) outcome(node int) Outcome {
	order := p.trace(node, p.Order)
	return Outcome{Order: order, Cost: p.in.Cost(p.objective, order)}
}

// expand builds the nodes, and returns their best children.
func (p *forwardPass) expand(ctx context.Context) []key {
	best := 0
	if len(p.history) > 0 {
		best = p.bestNode()
		p.nodes.build(p, best)
	}
	p.planDepth(best)
	d := depth{nodes: len(p.nodes.nodes), columns: len(p.columns), machines: p.machines}
	if len(p.history) == p.jobs-1 {
		return p.bestChildren(ctx, d, d.nodes, noThreshold) // each has one, and its true cost decides
	}
	if p.width == 1 || p.telling == 0 {
		return p.bestChildren(ctx, d, p.width, p.guessThreshold(d.nodes, p.width))
	}
	wanted := 2 * p.width
	p.selector.keys = p.distinct(p.bestChildren(ctx, d, wanted, p.guessThreshold(d.nodes, wanted)))
	p.selector.wanted = p.width
	p.selector.trim()
	return p.selector.keys
}

// seenChild is an entry of a hash table: the best child with some set of jobs and ending.
type seenChild struct {
	hash  uint32 // 0 if the entry is empty
	index uint32
}

// distinct keeps, in their order, the best of the children that have the same jobs and end alike.
func (p *forwardPass) distinct(children []key) []key {
	const dropped = ^key(0)
	size := 2 << bits.Len(uint(len(children)))
	p.seen = slices.Grow(p.seen[:0], size)[:size]
	clear(p.seen)
	for k, child := range children {
		parent, column, _ := p.split(step(child))
		node, last := &p.nodes.nodes[parent], p.keys[p.columns[column]]
		hash := node.set + last + bits.RotateLeft64(last, 23)
		if p.telling > 1 && node.last != solver.NoJob {
			hash += bits.RotateLeft64(p.keys[node.last], 41)
		}
		at, check := int(hash&uint64(size-1)), uint32(hash>>32)|1
		for p.seen[at].hash != 0 && p.seen[at].hash != check {
			at = (at + 1) & (size - 1)
		}
		entry := &p.seen[at]
		if entry.hash != 0 && children[entry.index] < child {
			children[k] = dropped
			continue
		}
		if entry.hash != 0 {
			children[entry.index] = dropped
		}
		*entry = seenChild{hash: check, index: uint32(k)}
	}
	return slices.DeleteFunc(children, func(child key) bool { return child == dropped })
}
