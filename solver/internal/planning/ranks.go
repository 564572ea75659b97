package planning

import (
	"context"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/anneal"
	"github.com/seqmine/seqmine/solver/internal/clock"
	"github.com/seqmine/seqmine/solver/internal/portfolio"
	"github.com/seqmine/seqmine/solver/internal/ranked"
	"github.com/seqmine/seqmine/solver/internal/stations"
)

// mostJobsToProve is the most whose orders [Refine] goes through. For more, a proof would take the time of the search.
const mostJobsToProve = 12

// Refine lowers the later objectives of an order that is good for the first, whose floor is given. Without a time it
// makes a fixed number of moves. In a small shop without stations, it then looks through so many nodes for a proof.
func Refine(ctx context.Context, s portfolio.Settings, floor int64, nodes int) *ranked.Best {
	const operationsToTime = 30_000_000 // about a tenth of a second's
	in := s.In
	best, endsOf := ranked.NewBest(in, append([]solver.Objective{s.Objective}, s.Then...)), timerOf(in)
	planOf := func(order []int) ranked.Plan { return ranked.Plan{Order: slices.Clone(order)} }
	best.Raise(floor)
	best.Offer(best.Measure(nil, endsOf(s.Start)), func() ranked.Plan { return planOf(s.Start) })
	run := anneal.Run{Best: best, Random: rand.New(rand.NewPCG(s.Seed, 0)), Hot: 3, Cold: 0.05}
	mayProve := nodes > 0 && in.Stations() == nil && in.Jobs() <= mostJobsToProve
	if s.Time > 0 {
		var cancel context.CancelFunc
		ctx, cancel = clock.WithTimeout(ctx, s.Time)
		defer cancel()
	}
	if run.Time = s.Time / time.Duration(len(s.Then)); s.Time == 0 || mayProve {
		run.Moves = min(1+operationsToTime/(in.Jobs()*in.Machines()), 200*in.Jobs()*in.Jobs())
	}
	for run.Rank = 1; run.Rank <= len(s.Then); run.Rank++ {
		run.Order(ctx, best.Plan().Order, endsOf, planOf)
	}
	if mayProve && !best.IsOptimal() {
		p := &orderProver{ctx: ctx, best: best, budget: nodes, order: in.FileOrder(), ends: make([]int64, in.Jobs())}
		p.free = slices.Collect(slices.Chunk(make([]int64, (in.Jobs()+1)*in.Machines()), in.Machines()))
		if p.extend(0, solver.NoJob); p.budget >= 0 {
			best.Raise(best.Costs()...)
		}
	}
	return best
}

// timerOf returns what finds when an order's jobs end, in a buffer that it reuses.
func timerOf(in *solver.Instance) func(order []int) []int64 {
	if in.Stations() != nil {
		return stations.NewShop(in).NewDispatcher().Ends
	}
	ends, free := make([]int64, in.Jobs()), make([]int64, in.Machines())
	return func(order []int) []int64 {
		clear(free)
		previous := solver.NoJob
		for _, job := range order {
			ends[job], previous = in.Advance(free, free, previous, job), job
		}
		return ends
	}
}

// orderProver extends prefixes. Every objective is regular, so none can beat the costs of its jobs' soonest ends.
type orderProver struct {
	ctx         context.Context
	best        *ranked.Best
	budget      int
	order       []int
	free        [][]int64 // by depth and machine
	ends, costs []int64
}

func (p *orderProver) extend(depth, previous int) {
	in := p.best.In
	if p.budget--; p.budget%1024 == 0 && p.ctx.Err() != nil {
		p.budget = -1
	}
	for _, job := range p.order[depth:] {
		p.ends[job] = in.Release(job)
		for machine, time := range in.Job(job) {
			p.ends[job] = max(p.ends[job], p.free[depth][machine]) + time
		}
	}
	p.costs = p.best.Measure(p.costs[:0], p.ends)
	if depth == len(p.order) {
		p.best.Offer(p.costs, func() ranked.Plan { return ranked.Plan{Order: slices.Clone(p.order)} })
		return
	}
	for rank, o := range p.best.Objectives {
		for machine := 0; o == solver.Makespan && machine < in.Machines(); machine++ {
			load := p.free[depth][machine]
			for _, job := range p.order[depth:] {
				load += in.Job(job)[machine]
			}
			p.costs[rank] = max(p.costs[rank], load)
		}
		p.costs[rank] = max(p.costs[rank], p.best.Floor(rank))
	}
	if p.budget < 0 || slices.Compare(p.costs, p.best.Costs()) >= 0 {
		return
	}
	for k := depth; k < len(p.order); k++ {
		p.order[depth], p.order[k] = p.order[k], p.order[depth]
		job := p.order[depth]
		p.ends[job] = in.Advance(p.free[depth+1], p.free[depth], previous, job)
		p.extend(depth+1, job)
		p.order[depth], p.order[k] = p.order[k], p.order[depth]
	}
}
