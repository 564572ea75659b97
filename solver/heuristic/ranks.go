package heuristic

import (
	"context"
	"slices"
	"time"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/best"
	"github.com/seqmine/seqmine/solver/internal/stations"
)

// inOrder makes a search for one objective's order into one for all in turn. It may take so many nodes for a proof.
func inOrder(solve solveFunc, nodes int) solveFunc {
	return func(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
		turns := time.Duration(len(options.objectives()))
		if turns == 1 {
			return solve(ctx, in, options)
		}
		start, first := time.Now(), options
		first.Then, first.Time = nil, (options.Time+turns-1)/turns
		result, err := solve(ctx, in, first)
		if err != nil {
			return result, err
		}
		if result.Optimal {
			result.LowerBound = in.Cost(options.Objective, result.Order)
		}
		if options.Time > 0 {
			options.Time = max(options.Time-time.Since(start), 1)
		}
		floor := in.Floor(options.Objective)
		if nodes > 0 {
			floor = result.LowerBound
		}
		refined := refine(ctx, in, options, result.Order, floor, nodes)
		refined.Iterations = result.Iterations
		return refined, nil
	}
}

func (o Options) objectives() []solver.Objective {
	return append([]solver.Objective{o.Objective}, o.Then...)
}

// mostJobsToRank is the most whose orders [refine] goes through. For more, a proof would take the time of the search.
const mostJobsToRank = 12

// refine lowers the later objectives of an order that is good for the first, whose floor is given. Without a time it
// makes a fixed number of moves. In a small shop without stations, it then looks through so many nodes for a proof.
func refine(ctx context.Context, in *solver.Instance, s Options, start []int, floor int64, nodes int) Result {
	const operationsToTime = 30_000_000 // about a tenth of a second's
	found, endsOf := best.NewIncumbent(in, s.objectives()), timerOf(in)
	planOf := func(order []int) best.Plan { return best.Plan{Order: slices.Clone(order)} }
	found.Raise(floor)
	found.Offer(found.Measure(nil, endsOf(start)), func() best.Plan { return planOf(start) })
	run := stations.Annealing{Best: found, Random: s.random(0), Hot: 3, Cold: 0.05}
	mayProve := nodes > 0 && in.Stations() == nil && in.Jobs() <= mostJobsToRank
	if s.Time > 0 {
		var cancel context.CancelFunc
		ctx, cancel = best.WithTimeout(ctx, s.Time)
		defer cancel()
	}
	if run.Time = s.Time / time.Duration(len(s.Then)); s.Time == 0 || mayProve {
		run.Moves = min(1+operationsToTime/(in.Jobs()*in.Machines()), 200*in.Jobs()*in.Jobs())
	}
	for run.Rank = 1; run.Rank <= len(s.Then); run.Rank++ {
		run.Order(ctx, found.Plan().Order, endsOf, planOf)
	}
	if mayProve && !found.IsOptimal() {
		p := &orderProver{ctx: ctx, best: found, budget: nodes, order: in.FileOrder(), ends: make([]int64, in.Jobs())}
		p.free = slices.Collect(slices.Chunk(make([]int64, (in.Jobs()+1)*in.Machines()), in.Machines()))
		if p.extend(0, solver.NoJob); p.budget >= 0 {
			found.Raise(found.Costs()...)
		}
	}
	return Result{Order: found.Plan().Order, LowerBound: found.Floor(0), Optimal: found.IsOptimal()}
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
	best        *best.Incumbent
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
		p.best.Offer(p.costs, func() best.Plan { return best.Plan{Order: slices.Clone(p.order)} })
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
