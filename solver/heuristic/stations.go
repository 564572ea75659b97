package heuristic

import (
	"context"
	"fmt"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/planning"
)

// planner searches the queues of a shop with stations.
func (o Options) planner(in *solver.Instance) *planning.Planner {
	var start [][]int
	if o.Start != nil {
		own := *o.Start
		own.Shop = in
		start = own.Schedule().Queues()
	}
	return planning.New(o.settings(in), start)
}

func resultOfPlanner(p *planning.Planner) (Result, error) {
	schedule, err := p.In.ScheduleQueues(p.Plan().Queues)
	if err != nil {
		return Result{}, err
	}
	for rank, o := range p.Objectives {
		if cost := schedule.Cost(o); cost != p.Costs()[rank] {
			return Result{}, fmt.Errorf("a search took the %s of its plan for %d, but it is %d; please report this fault", o, p.Costs()[rank], cost)
		}
	}
	return Result{Order: schedule.Order(), Queues: p.Plan().Queues, LowerBound: p.Floor(0), Optimal: p.IsOptimal()}, nil
}

// searchQueues gives a share of its time to a proof, if the shop is small enough for one.
func searchQueues(ctx context.Context, in *solver.Instance, options Options, forProof float64) (Result, error) {
	p := options.planner(in)
	p.Run(ctx, forProof)
	return resultOfPlanner(p)
}

func exactQueues(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
	if options.Time > 0 {
		return searchQueues(ctx, in, options, 0.9)
	}
	const seconds = 8
	p := options.planner(in)
	if p.Prove(ctx, seconds) || ctx.Err() != nil {
		return resultOfPlanner(p)
	}
	return Result{}, fmt.Errorf("%w: with stations, exact goes through all queues, which it can for about six jobs, and "+
		"never for more than %d operations; %s is beyond it, so give it a time, or try best", ErrNotApplicable, planning.MostToProve, in.Package())
}

func beamQueues(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
	p := options.planner(in)
	if !p.HasBeam() {
		return Result{}, fmt.Errorf("%w: with stations, beam has a guide only for the makespan on up to eight "+
			"identical machines at each, with no other details; try best", ErrNotApplicable)
	}
	p.Beam(ctx)
	return resultOfPlanner(p)
}

// GivenQueues is [Given] for a schedule, whose queues it keeps.
func GivenQueues(name string, find func(in *solver.Instance) (*solver.Schedule, error)) Method {
	return method{name: name, solve: func(_ context.Context, in *solver.Instance, _ Options) (Result, error) {
		schedule, err := find(in)
		if err != nil {
			return Result{}, err
		} else if in.Stations() == nil {
			return Result{Order: schedule.Order()}, nil
		}
		return Result{Order: schedule.Order(), Queues: schedule.Queues()}, nil
	}}
}
