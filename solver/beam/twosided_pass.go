package beam

import (
	"context"
	"math"

	"github.com/seqmine/seqmine/solver"

	"github.com/seqmine/seqmine/solver/internal/simd"
)

// The two-sided search is the beam search for the makespan and the flowtime of a textbook shop.
//
// A node is a prefix and a suffix of the order, and a child has one more job on one side. A child's bound L
// is the greatest, over the machines, of the job's start there, the work not yet placed there, and the time
// that the other side takes from there. A node prefers the side with fewer surviving children, and then that
// with the greater sum of bounds. For the flowtime there is only a prefix. With k of the n jobs placed,
// a tuned guide scores a child by
//
//	makespan:  exp(balance)·(L + ghost·(G − L)) + greatest load·Σ w·idle/(end + exp(offset)·mean time) + extras
//	flowtime:  ΣC + (n − k)·exp(balance)·Σ w·idle + extras
//
// where w weighs the machines, and the extras are a reward for slack and prices on the jobs placed. G is the
// bound of a ghost: an imaginary job that follows the child's, and takes exp(stride) mean times on every machine.
// L assumes that a machine can start its next job the moment it is free, and G does not.

// twosidedPass is the state of one two-sided search. Its table has a column for each job that some node has yet to place.
type twosidedPass struct {
	*profile
	expansion
	guide    Guide
	flowtime bool
	width    int
	schedule *widthSchedule // nil if the width is fixed
	limit    int32          // on a bound
	routines *simd.Set
	plan     twosidedPlan

	table   []int32 // [block][machine][column]
	columns []int   // each one's job
	moves   []move  // that the table has made since the parents were built

	parents, nodes *generation
	workers        []*twosidedWorker
	placed         int  // jobs, in a child of this depth
	side           int  // that this depth's nodes all branch on, or ownSide
	sharesSide     bool // from the third depth on
	stint          int  // depths for which a shared side stays
	narrowed       bool
}

// searchTwoSided makes one pass, with options that have been checked.
func searchTwoSided(ctx context.Context, s *profile, options Pass, routines *simd.Set) (Outcome, error) {
	return newTwosidedPass(s, options, routines).run(ctx)
}

func newTwosidedPass(s *profile, options Pass, routines *simd.Set) *twosidedPass {
	p := &twosidedPass{
		profile:  s,
		guide:    options.Guide,
		flowtime: options.Guide.Objective() == solver.Flowtime,
		width:    options.Width,
		limit:    math.MaxInt32,
		routines: routines,
		columns:  s.In.FileOrder(),
	}
	p.JobBits = jobBits(s.Jobs)
	p.table = simd.Aligned[int32](p.blocks() * s.Machines * simd.Columns)
	for j := range s.Jobs {
		p.fillColumn(j)
	}
	p.startPlan()
	p.sharesSide = isTuned(p.guide) && s.Jobs > mostJobsForOwnSides
	p.stint = depthsPerSide(s)
	if options.Beat > 0 && !p.flowtime {
		p.limit = int32(min(s.Limit(options.Beat), math.MaxInt32))
	}
	for range usefulWorkers(options) {
		w := newTwosidedWorker(p)
		p.workers = append(p.workers, w)
		p.Visitors = append(p.Visitors, visitor{selector: &w.selector, Visit: w.visit})
	}
	p.schedule = newWidthSchedule(options, s.Machines, routines)
	p.parents = newGeneration(p)
	p.nodes = newGeneration(p)
	return p
}

func (p *twosidedPass) sides() int {
	if p.flowtime {
		return 1
	}
	return 2
}

func (p *twosidedPass) run(ctx context.Context) (Outcome, error) {
	defer p.Pool.Close()
	p.nodes.resize(1)
	p.nodes.setRoot(p)
	for p.placed = 1; p.placed <= p.Jobs; p.placed++ {
		if p.schedule != nil {
			p.width = p.schedule.Next(p.Jobs-p.placed+1, len(p.parents.nodes), len(p.nodes.nodes))
		}
		p.planDepth(p.placed)
		chosen := p.expand(ctx)
		if err := ctx.Err(); err != nil {
			return p.interrupted(), err
		}
		if len(chosen) == 0 {
			return Outcome{Complete: !p.narrowed}, nil
		}
		p.Record(chosen, p.columns)
		p.dropColumns()
		p.parents, p.nodes = p.nodes, p.parents
		p.nodes.resize(len(p.Chosen))
	}
	return p.best(), nil
}

// expand builds the nodes, and returns their best children.
func (p *twosidedPass) expand(ctx context.Context) []key {
	p.plan.Origin = p.GreatestLoad
	if p.flowtime {
		p.plan.Origin = p.parents.lastCompletion()
	}
	for _, w := range p.workers {
		clear(w.needed)
	}
	p.side = p.sideOfDepth()
	d := depth{Nodes: len(p.nodes.nodes), Columns: len(p.columns), Machines: p.Machines}
	chosen := p.BestChildren(ctx, d, p.width, p.GuessThreshold(d.Nodes, p.width))
	p.narrowed = p.narrowed || len(chosen) == p.width || len(p.columns) > mostChildren
	return chosen
}

// depthsPerSide is how long a pass keeps to a side. With many machines, a job's effect shows only after many more
// jobs on its side. Until then the beam must hold its variants, and changing sides would multiply those of the two.
// On generated shops of 40 and 60 machines this gains 0.1 to 0.3%. With 20 machines, or correlated jobs, it loses.
func depthsPerSide(s *profile) int {
	const fewMachines, longest = 25, 25
	if s.Machines <= fewMachines || s.Correlated() {
		return 1
	}
	return min(s.Machines/2, longest)
}

// sideOfDepth starts with one job on each side, since an empty side's bounds say nothing.
func (p *twosidedPass) sideOfDepth() int {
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
	best := p.BestNode()
	p.nodes.build(p, best)
	w := p.workers[0]
	w.findTails(best)
	return w.chooseSide(p.nodes.mask(best)[:p.blocks()])
}
