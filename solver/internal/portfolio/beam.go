package portfolio

import (
	"cmp"
	"context"
	"math/rand/v2"
	"time"

	"github.com/seqmine/seqmine/solver/beam"
)

// Beam makes one pass of the settings' width or, given a time, ever wider ones.
// A guide of nil stands for the built-in one, with whatever else suits the shop.
func Beam(ctx context.Context, s Settings, guide *beam.Guide) Standing {
	b := newBeamSearch(newIncumbent(s))
	if guide != nil {
		b.guide = *guide
		b.insertions = nil
	}
	if s.Time == 0 {
		b.passAt(ctx, cmp.Or(s.Width, b.defaultWidth()))
		return b.standing()
	}
	b.widen(ctx)
	return b.repeatable(ctx)
}

// beamSearch makes passes for an incumbent.
type beamSearch struct {
	*incumbent
	shop       *beam.Shop
	guide      beam.Guide
	insertions *insertionBeam // nil on most shops
	variations *rand.Rand     // of the guide
	firstPass  time.Duration
}

func newBeamSearch(r *incumbent) *beamSearch {
	shop := beam.NewShop(r.In)
	return &beamSearch{
		incumbent:  r,
		shop:       shop,
		guide:      shop.Tuned(r.Objective),
		insertions: newInsertionBeam(r, shop),
		variations: r.random(0),
	}
}

// passAt makes a pass of one width in each beam. Even if interrupted, it leaves an order.
func (b *beamSearch) passAt(ctx context.Context, width int) {
	b.pass(ctx, beam.Pass{Guide: b.guide, Width: width})
	if b.insertions != nil && b.goesOn(ctx) {
		b.insertions.pass(ctx, width)
	}
}

// defaultWidth takes about a second on two cores with vector routines. It is a count, so that the result repeats.
func (b *beamSearch) defaultWidth() int {
	n, m := float64(b.In.Jobs()), float64(b.In.Machines())
	// A fit to timings: the children of a node and its fixed cost, over the machines and theirs, and then its history.
	const children, nodeOverhead, machineOverhead, workPerSecond = 1024, 150, 4, 1.2e10
	workPerNode := (min(n/2, children)+nodeOverhead)*(m+machineOverhead) + n
	if b.insertions != nil {
		workPerNode += 2 * n * (m + machineOverhead)
	}
	if b.guide.IsForward() {
		workPerNode *= 2
	}
	return min(max(int(workPerSecond/(n*workPerNode)), 1), beam.MaxWidth(b.In))
}

// pass searches below the best cost so far, and returns the cost that it reached, or noBound.
func (b *beamSearch) pass(ctx context.Context, pass beam.Pass) int64 {
	pass.Workers = b.Workers
	pass.Kernel = b.Kernel
	if b.Cost() < noBound {
		pass.Beat = b.Cost()
	}
	// The options have been checked, so the only errors are ctx's, and an objective that has no guide.
	outcome, err := b.shop.Search(ctx, pass)
	if outcome.Order == nil && err != nil && b.Cost() == noBound {
		b.measure(b.In.FileOrder())
	}
	b.count(1)
	if outcome.Order != nil {
		b.Offer(outcome.Order, outcome.Cost)
	}
	if outcome.Complete {
		b.prove(b.Cost())
	}
	if outcome.Order == nil {
		return noBound
	}
	return outcome.Cost
}
