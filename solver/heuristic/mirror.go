package heuristic

import (
	"context"
	"slices"
	"time"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/beam"
)

// mirror lets the forward search build an order from its end. Run backwards in time, a shop has the same makespans,
// but the search often does better on one of the two at every width. On generated shops, taking the
// direction that had led in the earlier rounds gained half as much as doubling the time.
type mirror struct {
	*search
	shop *beam.Shop
	lead float64 // in ticks, over the forward passes of the same rounds
}

var reversible = solver.Scope{Objectives: []solver.Objective{solver.Makespan}, Allows: solver.SetupTimes | solver.BlockingFlow}

// isReversible leaves out setups by family, even a single one: written out for each pair of jobs, they may not fit in memory.
func (r *search) isReversible() bool {
	_, families := r.In.SetupFamily(0)
	sharesSetups := r.In.Has(solver.SetupTimes) && families < r.In.Jobs()
	return reversible.Covers(r.In, r.Objective) && !r.hasTwoSides() && !sharesSetups
}

// reversed has the machines, and each pair of jobs, the other way round. The setups before the first job would
// come after the last, where a shop has none. So its makespans can be too low, and orders must be measured again.
func reversed(in *solver.Instance) (*solver.Instance, error) {
	n, m := in.Jobs(), in.Machines()
	times := make([][]int64, n)
	for j := range times {
		times[j] = slices.Clone(in.Job(j))
		slices.Reverse(times[j])
	}
	backwards, err := solver.NewInstance(in.Name, times)
	if err != nil {
		return nil, err
	}
	details := solver.Details{Flow: in.Flow()}
	if in.Has(solver.SetupTimes) {
		rows := slices.Collect(slices.Chunk(make([]int64, m*n*n), n))
		details.Setups.Between = slices.Collect(slices.Chunk(rows, n))
		buffer := make([]int64, m)
		for later := range n {
			for earlier := range n {
				for i, setup := range in.Setups(buffer, earlier, later) {
					details.Setups.Between[m-1-i][later][earlier] = setup
				}
			}
		}
	}
	return backwards.With(details)
}

// passFor makes one pass in about so much time, and returns the cost that it reached, or noBound.
func (m *mirror) passFor(ctx context.Context, duration time.Duration) int64 {
	if m.shop == nil {
		backwards, err := reversed(m.In)
		if err != nil {
			return noBound
		}
		m.shop = beam.NewShop(backwards)
	}
	pass := m.timedPass(m.shop.Tuned(m.Objective), duration)
	pass.Workers, pass.Kernel = m.Workers, m.Kernel
	outcome, _ := m.shop.Search(ctx, pass) // an interrupted pass still has an order
	m.count(1)
	if outcome.Order == nil {
		return noBound
	}
	slices.Reverse(outcome.Order)
	cost := m.In.Makespan(outcome.Order)
	m.Offer(outcome.Order, cost)
	return cost
}

// passEitherWay tries both directions in the earlier rounds, and gives the last to the one that has led.
func (p *rounds) passEitherWay(ctx context.Context, duration time.Duration, last bool) int64 {
	// Making the mirror ready takes about twice as long as the first pass did.
	const worthPreparing = 8
	switch {
	case last && p.mirror.lead > 0:
		return p.mirror.passFor(ctx, duration)
	case last || !p.isReversible() || duration < worthPreparing*p.firstPass:
		return p.passFor(ctx, duration)
	}
	forwards, backwards := p.passFor(ctx, duration/2), p.mirror.passFor(ctx, duration/2)
	p.mirror.lead = p.mirror.lead/2 + float64(forwards) - float64(backwards) // a wider pass says more
	return min(forwards, backwards)
}
