package heuristic

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/beam"

	"github.com/seqmine/seqmine/solver/internal/scope"
)

// tunedBeam is "beam", the search of package beam under the built-in guide for such a shop. For
// the textbook makespan of correlated jobs it also makes a pass of that width through [NEH]'s insertions.
//
// With a Width it makes one pass. With a Time it makes ever wider ones, up to any Width, each
// pruned by the best order so far. With neither it makes one pass that takes about a second.
func tunedBeam(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
	if !scope.Regular(in, options.Objective) {
		return Result{}, fmt.Errorf("%w: beam has no guide for the %s", ErrNotApplicable, options.Objective)
	}
	return runBeam(ctx, in, options, nil)
}

// plainBeam is "beam-plain", the search under [beam.Published]. It takes only the textbook shop.
func plainBeam(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
	return guidedBy("beam-plain", beam.Published(options.Objective))(ctx, in, options)
}

// Guided returns the beam search under a guide of one's own, and by that alone. It refuses the problems that the guide is not for.
func Guided(name string, guide beam.Guide) Method {
	return method{name: name, solve: guidedBy(name, guide), racesTheClock: hasTime, findsBound: true}
}

func guidedBy(name string, guide beam.Guide) solveFunc {
	return func(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
		if guide.Objective() != options.Objective {
			return Result{}, fmt.Errorf("%w: %s is a guide for the %s, not the %s", ErrNotApplicable, name, guide.Objective(), options.Objective)
		} else if err := guide.Check(in); err != nil {
			return Result{}, fmt.Errorf("%w: %s: %w", ErrNotApplicable, name, err)
		}
		return runBeam(ctx, in, options, &guide)
	}
}

// runBeam makes one pass of the settings' width or, given a time, ever wider ones.
// A guide of nil stands for the built-in one, with whatever else suits the shop.
func runBeam(ctx context.Context, in *solver.Instance, options Options, guide *beam.Guide) (Result, error) {
	if err := beam.CheckWidth(in, cmp.Or(options.Width, 1)); err != nil {
		return Result{}, err
	}
	b := newBeamSearch(newOrderSearch(in, options))
	if guide != nil {
		b.guide = *guide
		b.insertions = nil
	}
	if b.Time == 0 {
		b.passAt(ctx, cmp.Or(b.Width, b.defaultWidth()))
		return b.result(), nil
	}
	b.widen(ctx)
	return b.repeatable(ctx), nil
}

// beamSearch makes passes for an incumbent.
type beamSearch struct {
	*search
	shop       *beam.Shop
	guide      beam.Guide
	insertions *insertionBeam // nil on most shops
	variations *rand.Rand     // of the guide
	firstPass  time.Duration
}

func newBeamSearch(r *search) *beamSearch {
	shop := beam.NewShop(r.In)
	return &beamSearch{
		search:     r,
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
		b.Raise(b.Cost())
	}
	if outcome.Order == nil {
		return noBound
	}
	return outcome.Cost
}
