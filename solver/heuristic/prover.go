package heuristic

import (
	"context"
	"time"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/tree"
)

// prover raises a race's lower bound, a turn at a time.
type prover struct {
	*race
	search tree.Search
	step   int64 // how far above the bound the next probe aims
}

// share is how much of a round the prover deserves: the more, the likelier a proof is.
func (p *prover) share() float64 {
	const fewJobs = 16
	gap := p.result().Gap()
	switch {
	case p.Objective == solver.Flowtime && p.in.Jobs() <= fewJobs:
		return 0.4
	case p.Objective == solver.Flowtime && p.in.Jobs() <= prefixMostJobs:
		return 0.01
	case p.Objective == solver.Flowtime || p.in.Jobs() > tree.MaxJobs:
		return 0
	case p.in.Jobs() <= fewJobs || gap < 0.5 && p.in.Machines() <= 10:
		return 0.25
	case p.in.Machines() <= 10:
		return 0.1
	}
	return 0.02
}

func (p *prover) workFor(ctx context.Context, duration time.Duration) {
	if duration <= 0 {
		return
	}
	ctx, cancel := withTimeout(ctx, duration)
	defer cancel()
	if p.Objective == solver.Flowtime {
		p.proveByPrefixes(ctx, noBound)
		return
	}
	p.probeFor(ctx, duration/3)
	if p.search == nil {
		p.search = tree.New(p.in, p.result().Order, p.race, p.routines())
	}
	if p.goesOn(ctx) {
		p.search.Run(ctx, p.Workers, noBound)
		p.prove(p.search.Bound())
	}
}

// probeFor looks for orders just above the bound. Such trees are small, so it
// soon raises the bound or, where the bound is nearly tight, finds the optimum.
func (p *prover) probeFor(ctx context.Context, duration time.Duration) {
	ctx, cancel := withTimeout(ctx, duration)
	defer cancel()
	for p.goesOn(ctx) {
		best := p.result()
		gap := best.Cost - best.LowerBound
		p.step = max(min(p.step, gap/2), gap/16, 1)
		probe := tree.New(p.in, best.Order, below{p.race, best.LowerBound + p.step}, p.routines())
		if probe.Run(ctx, p.Workers, noBound) {
			p.step *= 2
		} else {
			p.step /= 2
		}
		p.prove(probe.Bound())
	}
}

// below is a race in which only orders under a limit count.
type below struct {
	*race
	limit int64
}

func (b below) Cost() int64 { return min(b.race.Cost(), b.limit) }
