package heuristic

import (
	"cmp"
	"context"
	"fmt"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/beam"
)

func resultOfPlanner(p *planner) (Result, error) {
	schedule, err := p.In.ScheduleQueues(p.Plan().Queues)
	if err != nil {
		return Result{}, err
	}
	for rank, o := range p.Objectives {
		if cost := schedule.Cost(o); cost != p.Costs()[rank] {
			return Result{}, fmt.Errorf("a search took the %s of its plan for %d, but it is %d; please report this fault", o, p.Costs()[rank], cost)
		}
	}
	result := p.result()
	result.Order = schedule.Order()
	return result, nil
}

// searchQueues gives a share of its time to a proof, if the shop is small enough for one.
func searchQueues(ctx context.Context, in *solver.Instance, options Options, forProof float64) (Result, error) {
	p := newPlanner(in, options)
	p.Run(ctx, forProof)
	return resultOfPlanner(p)
}

func exactQueues(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
	if options.Time > 0 {
		return searchQueues(ctx, in, options, 0.9)
	}
	const seconds = 8
	p := newPlanner(in, options)
	if p.Prove(ctx, seconds) || ctx.Err() != nil {
		return resultOfPlanner(p)
	}
	return Result{}, fmt.Errorf("%w: with stations, exact goes through all queues, which it can for about six jobs, and "+
		"never for more than %d operations; %s is beyond it, so give it a time, or try best", ErrNotApplicable, mostToProve, in.Package())
}

func beamQueues(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
	p := newPlanner(in, options)
	if err := beam.CheckWidth(in, cmp.Or(options.Width, 1)); err != nil {
		return Result{}, err
	} else if p.hybrid == nil {
		return Result{}, fmt.Errorf("%w: with stations, beam has a guide only for the makespan on up to eight "+
			"identical machines at each, with no other details; try best", ErrNotApplicable)
	}
	p.Beam(ctx)
	return resultOfPlanner(p)
}
