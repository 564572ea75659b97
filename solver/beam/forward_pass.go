package beam

import (
	"context"
	"math/bits"
	"slices"

	"github.com/seqmine/seqmine/solver"

	"github.com/seqmine/seqmine/solver/internal/simd"
)

// The forward search is the beam search for any shop and objective. A node is a prefix of the order, and a child's
// score estimates the final cost:
//
//	the charges of the jobs placed + the prices of the jobs placed + worth·(waste + ghosts + slack + bound)
//
// Waste is the time that the machines have spent idle, blocked or being set up. Worth is what a unit of it
// costs: 1 for the makespan, and for a sum about the weight of the jobs that are still going to be late.
// The prices keep the search from spending the easy jobs first, or putting off the urgent ones.

// pass is the state of one search that extends prefixes, on any shop. Nodes are
// built by the instance's own definition, so only their scores are ever approximate.
type pass struct {
	*forwardShop
	*window
	expansion
	guide    Guide
	width    int
	schedule *widthSchedule // nil if the width is fixed
	routines *simd.Set
	grace    float64 // added to every date
	plan     plan

	table   []float32 // as simd.Prefix.Jobs
	needed  []uint64  // the columns that some parent has yet to place
	waiting []int     // the jobs beyond the window

	parents, nodes *prefixes
	workers        []*worker
	seen           []seenChild
}

// searchForward makes one pass, with options that have been checked.
func searchForward(ctx context.Context, s *forwardShop, options Pass, routines *simd.Set) (Outcome, error) {
	return newPass(s, options, routines).run(ctx)
}

func newPass(s *forwardShop, options Pass, routines *simd.Set) *pass {
	p := &pass{
		forwardShop: s,
		guide:       options.Guide,
		width:       options.Width,
		schedule:    newWidthSchedule(options, s.Machines, routines),
		routines:    routines,
		waiting:     s.Order[len(s.firstWindow.columns):],
		parents:     &prefixes{machines: s.Machines},
		nodes:       &prefixes{machines: s.Machines},
	}
	p.JobBits = jobBits(s.Jobs)
	if s.Objective == solver.MaxLateness {
		// Lateness is charged beyond a target somewhat better than the best so far.
		const ambition = 0.2
		p.grace = float64(s.floor) + product(1-ambition, float64(max(options.Beat, s.floor)-s.floor))
	}
	for range usefulWorkers(options) {
		w := newWorker(p)
		p.workers = append(p.workers, w)
		p.Visitors = append(p.Visitors, visitor{selector: &w.selector, Visit: w.visit})
	}
	p.useWindow(s.firstWindow)
	return p
}

func (p *pass) run(ctx context.Context) (Outcome, error) {
	defer p.Pool.Close()
	p.nodes.setRoot(p)
	for len(p.History) < p.Jobs {
		if p.schedule != nil {
			p.width = p.schedule.Next(p.Jobs-len(p.History), len(p.parents.nodes), len(p.nodes.nodes))
		}
		chosen := p.expand(ctx)
		// No child is left only if every score has overflowed, under an absurd guide.
		if err := ctx.Err(); err != nil || len(chosen) == 0 {
			return p.outcome(0), err
		}
		p.Record(chosen, p.columns)
		p.parents, p.nodes = p.nodes, p.parents
		p.slide()
		p.nodes.resize(len(p.Chosen), p.words())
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

func (p *pass) outcome(node int) Outcome {
	order := p.Trace(node, p.Order)
	return Outcome{Order: order, Cost: p.In.Cost(p.Objective, order)}
}

// expand builds the nodes, and returns their best children.
func (p *pass) expand(ctx context.Context) []key {
	best := 0
	if len(p.History) > 0 {
		best = p.BestNode()
		p.nodes.build(p, best)
	}
	p.planDepth(best)
	d := depth{Nodes: len(p.nodes.nodes), Columns: len(p.columns), Machines: p.Machines}
	if len(p.History) == p.Jobs-1 {
		return p.BestChildren(ctx, d, d.Nodes, noThreshold) // each has one, and its true cost decides
	}
	if p.width == 1 || p.telling == 0 {
		return p.BestChildren(ctx, d, p.width, p.GuessThreshold(d.Nodes, p.width))
	}
	wanted := 2 * p.width
	p.Selector.Keys = p.distinct(p.BestChildren(ctx, d, wanted, p.GuessThreshold(d.Nodes, wanted)))
	p.Selector.Wanted = p.width
	p.Selector.Trim()
	return p.Selector.Keys
}

// seenChild is an entry of a hash table: the best child with some set of jobs and ending.
type seenChild struct {
	hash  uint32 // 0 if the entry is empty
	index uint32
}

// distinct keeps, in their order, the best of the children that have the same jobs and end alike.
func (p *pass) distinct(children []key) []key {
	const dropped = ^key(0)
	size := 2 << bits.Len(uint(len(children)))
	p.seen = slices.Grow(p.seen[:0], size)[:size]
	clear(p.seen)
	for k, child := range children {
		parent, column, _ := p.Split(step(child))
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
