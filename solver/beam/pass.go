package beam

import (
	"context"
	"math"
	"math/bits"
	"runtime"
	"sync/atomic"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/simd"
)

// The sides of a partial order.
const (
	front = iota
	back
)

// Nodes that choose their own sides drift apart, and in a longer order their scores cease to be comparable.
const mostJobsForOwnSides = 50

// pass is the state of one search. Its table has a column for each job that some node has yet to place.
type pass struct {
	*Shop
	guide    Guide
	flowtime bool
	width    int
	wide     float64 // the width, as a condition of the guide
	pace     *pace   // nil if the width is fixed
	limit    int32   // on a bound
	routines *simd.Set
	plan     plan

	table   []int32 // [block][machine][column]
	columns []int   // each one's job
	moves   []move  // that the table has made since the parents were built
	jobBits int

	parents, nodes *generation
	chosen         []key    // the nodes, as children of the parents
	history        [][]step // by depth: the same, by job and not by column
	workers        []*worker
	crew           crew
	taken          atomic.Int64 // nodes of this depth, by the workers
	selector       selector
	sharesSide     bool // the nodes of a depth all branch on one side
	side           int  // which that is
	narrowed       bool
}

// step is a parent's place in its generation, a job or its column, and a side.
type step uint32

func (p *pass) newStep(parent, job, side int) step { return step((parent<<p.jobBits|job)<<1 | side) }

func (p *pass) split(s step) (parent, job, side int) {
	return int(s >> (p.jobBits + 1)), int(s>>1) & (1<<p.jobBits - 1), int(s & 1)
}

func newPass(s *Shop, options Pass, routines *simd.Set) *pass {
	p := &pass{
		Shop:     s,
		guide:    options.Guide,
		flowtime: options.Guide.objective == solver.Flowtime,
		width:    options.Width,
		wide:     wideness(options.Width),
		limit:    math.MaxInt32,
		routines: routines,
		columns:  s.in.FileOrder(),
		jobBits:  bits.Len(uint(s.jobs - 1)),
	}
	p.table = simd.Aligned[int32](p.blocks() * s.machines * simd.Columns)
	for j := range s.jobs {
		p.fillColumn(j)
	}
	p.startPlan()
	p.sharesSide = !p.flowtime && p.guide.table != nil && s.jobs > mostJobsForOwnSides
	if options.Beat > 0 && !p.flowtime {
		p.limit = int32(min(s.limit(options.Beat), math.MaxInt32))
	}
	workers := options.Workers
	if workers < 1 {
		workers = runtime.GOMAXPROCS(0)
	}
	for range min(workers, (p.width+nodesPerBatch-1)/nodesPerBatch) {
		p.workers = append(p.workers, newWorker(p))
	}
	if options.Time > 0 {
		p.pace = newPace(p, options.Time)
	}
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
	defer p.crew.dismiss()
	p.nodes.resize(1)
	p.nodes.setRoot(p)
	for placed := 1; placed <= p.jobs; placed++ {
		if p.pace != nil {
			p.width = p.pace.next(p.jobs-placed+1, len(p.parents.nodes), len(p.nodes.nodes))
			p.wide = wideness(p.width)
		}
		p.planDepth(placed)
		chosen := p.expand(ctx, placed)
		if err := ctx.Err(); err != nil {
			return p.interrupted(), err
		}
		if len(chosen) == 0 {
			return Outcome{Complete: !p.narrowed}, nil
		}
		p.record(chosen)
		p.dropColumns()
		p.parents, p.nodes = p.nodes, p.parents
		p.nodes.resize(len(p.chosen))
	}
	return p.best(), nil
}

func (p *pass) record(chosen []key) {
	p.chosen, p.selector.keys = chosen, p.chosen
	steps := make([]step, len(chosen))
	for k, child := range chosen {
		parent, column, side := p.split(step(child))
		steps[k] = p.newStep(parent, p.columns[column], side)
	}
	p.history = append(p.history, steps)
}
