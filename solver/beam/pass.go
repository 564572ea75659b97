package beam

import (
	"context"
	"math"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/simd"
)

// The sides of a partial order.
const (
	front = iota
	back
	ownSide // whichever each node prefers
)

// Nodes that choose their own sides drift apart, and in a longer order their scores cease to be comparable.
const mostJobsForOwnSides = 50

// pass is the state of one two-sided search. Its table has a column for each job that some node has yet to place.
type pass struct {
	*Shop
	expansion
	guide    Guide
	flowtime bool
	width    int
	schedule *widthSchedule // nil if the width is fixed
	limit    int32          // on a bound
	routines *simd.Set
	plan     plan

	table   []int32 // [block][machine][column]
	columns []int   // each one's job
	moves   []move  // that the table has made since the parents were built

	parents, nodes *generation
	workers        []*worker
	placed         int  // jobs, in a child of this depth
	side           int  // that this depth's nodes all branch on, or ownSide
	sharesSide     bool // from the third depth on
	stint          int  // depths for which a shared side stays
	narrowed       bool
}

func newPass(s *Shop, options Pass, routines *simd.Set) *pass {
	p := &pass{
		Shop:     s,
		guide:    options.Guide,
		flowtime: options.Guide.objective == solver.Flowtime,
		width:    options.Width,
		limit:    math.MaxInt32,
		routines: routines,
		columns:  s.in.FileOrder(),
	}
	p.jobBits = jobBits(s.jobs)
	p.table = simd.Aligned[int32](p.blocks() * s.machines * simd.Columns)
	for j := range s.jobs {
		p.fillColumn(j)
	}
	p.startPlan()
	p.sharesSide = p.guide.table != nil && s.jobs > mostJobsForOwnSides
	p.stint = s.depthsPerSide()
	if options.Beat > 0 && !p.flowtime {
		p.limit = int32(min(s.limit(options.Beat), math.MaxInt32))
	}
	for range usefulWorkers(options) {
		w := newWorker(p)
		p.workers = append(p.workers, w)
		p.visitors = append(p.visitors, visitor{&w.selector, w.visit})
	}
	p.schedule = newWidthSchedule(options, s.machines, routines)
	p.parents = newGeneration(p)
	p.nodes = newGeneration(p)
	return p
}

func (p *pass) sides() int {
	if p.flowtime {
		return 1
	}
	return 2
}

func (p *pass) run(ctx context.Context) (Outcome, error) {
	defer p.pool.close()
	p.nodes.resize(1)
	p.nodes.setRoot(p)
	for p.placed = 1; p.placed <= p.jobs; p.placed++ {
		if p.schedule != nil {
			p.width = p.schedule.next(p.jobs-p.placed+1, len(p.parents.nodes), len(p.nodes.nodes))
		}
		p.planDepth(p.placed)
		chosen := p.expand(ctx)
		if err := ctx.Err(); err != nil {
			return p.interrupted(), err
		}
		if len(chosen) == 0 {
			return Outcome{Complete: !p.narrowed}, nil
		}
		p.record(chosen, p.columns)
		p.dropColumns()
		p.parents, p.nodes = p.nodes, p.parents
		p.nodes.resize(len(p.chosen))
	}
	return p.best(), nil
}

// expand builds the nodes, and returns their best children.
func (p *pass) expand(ctx context.Context) []key {
	p.plan.Origin = p.greatestLoad
	if p.flowtime {
		p.plan.Origin = p.parents.lastCompletion()
	}
	for _, w := range p.workers {
		clear(w.needed)
	}
	p.side = p.sideOfDepth()
	d := depth{nodes: len(p.nodes.nodes), columns: len(p.columns), machines: p.machines}
	chosen := p.bestChildren(ctx, d, p.width, p.guessThreshold(d.nodes, p.width))
	p.narrowed = p.narrowed || len(chosen) == p.width || len(p.columns) > mostChildren
	return chosen
}

// depthsPerSide is how long a pass keeps to a side. With many machines, a job's effect shows only after many more
// jobs on its side. Until then the beam must hold its variants, and changing sides would multiply those of the two.
// On generated shops of 40 and 60 machines this gains 0.1 to 0.3%. With 20 machines, or correlated jobs, it loses.
func (s *Shop) depthsPerSide() int {
	const fewMachines, longest = 25, 25
	if s.machines <= fewMachines || s.Correlated() {
		return 1
	}
	return min(s.machines/2, longest)
}

// sideOfDepth starts with one job on each side, since an empty side's bounds say nothing.
func (p *pass) sideOfDepth() int {
	switch {
	case p.flowtime || p.placed == 1:
		return front
	case p.placed == 2:
		return back
	case !p.sharesSide:
		return ownSide
	case p.placed%p.stint != 0:
		return p.side
	}
	best := p.bestNode()
	p.nodes.build(p, best)
	w := p.workers[0]
	w.findTails(best)
	return w.chooseSide(p.nodes.mask(best)[:p.blocks()])
}
