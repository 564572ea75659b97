package heuristic

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/beam"
)

// Beam returns "beam", the search of package beam under the built-in guide for such a shop. For
// the makespan of correlated jobs it also makes a pass of that width through [NEH]'s insertions.
//
// With a Width it makes one pass. With a Time it makes ever wider ones, up to any Width, each
// pruned by the best order so far. With neither it makes one pass that takes about a second.
func Beam() Method {
	return beamMethod("beam", "beam search with a tuned guide", func(*beamSearch) {})
}

// PlainBeam returns "beam-plain", which is [Guided] by [beam.Published].
func PlainBeam() Method {
	return beamMethod("beam-plain", "beam search with the published guide of Libralesso and others",
		func(b *beamSearch) { b.useOnly(beam.Published(b.Objective)) })
}

// Guided returns [Beam] under a guide of one's own, and by that alone. It refuses the other objective.
func Guided(name string, guide beam.Guide) Method {
	return beamMethod(name, "", func(b *beamSearch) { b.useOnly(guide) })
}

func beamMethod(name, summary string, prepare func(*beamSearch)) Method {
	solve := func(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
		if err := beam.CheckWidth(in, cmp.Or(options.Width, 1)); err != nil {
			return Result{}, err
		}
		b := newBeamSearch(newRace(in, options))
		prepare(b)
		if made := b.guide.Objective(); made != options.Objective {
			return Result{}, fmt.Errorf("%w: %s is a guide for the %s, not the %s",
				ErrNotApplicable, name, made, options.Objective)
		}
		if options.Time > 0 {
			b.widen(ctx)
		} else {
			b.passAt(ctx, cmp.Or(options.Width, b.defaultWidth()))
		}
		return b.result(), nil
	}
	return method{name: name, summary: summary, solve: solve, racesTheClock: hasTime}
}

// beamSearch makes passes for a race.
type beamSearch struct {
	*race
	shop       *beam.Shop
	guide      beam.Guide
	insertions *insertionBeam // nil on most shops
	variations *rand.Rand     // of the guide
}

func newBeamSearch(r *race) *beamSearch {
	shop := beam.NewShop(r.in)
	return &beamSearch{
		race:       r,
		shop:       shop,
		guide:      shop.Tuned(r.Objective),
		insertions: newInsertionBeam(r, shop),
		variations: r.random(),
	}
}

func (b *beamSearch) useOnly(guide beam.Guide) {
	b.guide = guide
	b.insertions = nil
}

// passAt makes a pass of one width in each beam. Even if interrupted, it leaves the race an order.
func (b *beamSearch) passAt(ctx context.Context, width int) {
	b.pass(ctx, beam.Pass{Guide: b.guide, Width: width})
	if b.insertions != nil && b.goesOn(ctx) {
		b.insertions.pass(ctx, width)
	}
}

// defaultWidth takes about a second on two cores with vector routines. It is a count, so that the result repeats.
func (b *beamSearch) defaultWidth() int {
	n, m := float64(b.in.Jobs()), float64(b.in.Machines())
	workPerNode := (min(n/2, 1024)+150)*(m+4) + n
	if b.insertions != nil {
		workPerNode += 2 * n * (m + 4)
	}
	return min(max(int(1.2e10/(n*workPerNode)), 1), beam.MaxWidth(b.in))
}

// pass searches below the best cost so far, and returns the cost that it reached, or noBound.
func (b *beamSearch) pass(ctx context.Context, pass beam.Pass) int64 {
	pass.Workers = b.Workers
	pass.Kernel = b.Kernel
	if b.Cost() < noBound {
		pass.Beat = b.Cost()
	}
	// The options have been checked, so the only error is ctx's.
	outcome, _ := b.shop.Search(ctx, pass)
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
