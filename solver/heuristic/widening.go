package heuristic

import (
	"cmp"
	"context"
	"math/rand/v2"
	"time"

	"github.com/seqmine/seqmine/solver/beam"
)

// growth is how much longer each round of a timed search is than the one before.
// With seven, the last round has six sevenths of the time, and there are still enough to learn from.
const growth = 7

// nextRound returns the time for a round that is at least so long, such that the last
// of the rounds that follow ends on time. It also reports whether this is that last one.
func (r *search) nextRound(shortest time.Duration) (round time.Duration, last bool) {
	left := r.left()
	shortest = max(shortest, time.Microsecond)
	round = left / growth * (growth - 1)
	if round/growth < shortest {
		return left, true
	}
	for round/growth >= shortest {
		round /= growth
	}
	return round, false
}

// begin makes the narrowest pass, and returns the shortest round that is worth making.
func (b *beamSearch) begin(ctx context.Context) time.Duration {
	start := time.Now()
	b.passAt(ctx, 1)
	b.firstPass = time.Since(start)
	const shortestUseful = 100 * time.Microsecond // about what starting the workers takes
	return max(2*b.firstPass, shortestUseful)
}

// widen makes ever wider passes, until the time is used or the settings' width is reached.
func (b *beamSearch) widen(ctx context.Context) {
	ctx, cancel := b.untilOver(ctx)
	defer cancel()
	shortest := b.begin(ctx)
	for b.goesOn(ctx) {
		round, last := b.nextRound(shortest)
		b.passFor(ctx, round)
		if last && b.Width > 0 {
			return
		}
		if last { // and if time is left, the same guide would only find the same
			b.guide = varied(b.guide, b.variations)
		}
		shortest = 2 * round
	}
}

// passFor spends a time on passes, and returns the least cost that they reached.
func (b *beamSearch) passFor(ctx context.Context, duration time.Duration) int64 {
	least := int64(noBound)
	end := time.Now().Add(duration)
	if b.insertions != nil {
		least = b.insertions.passFor(ctx, duration/4*3) // where it runs at all, it is usually the better beam
	}
	guide := b.guide
	for passes := b.passesPerRound(); passes > 0 && b.goesOn(ctx) && time.Until(end) > 0; passes-- {
		least = min(least, b.pass(ctx, b.timedPass(guide, time.Until(end)/time.Duration(passes))))
		guide = varied(b.guide, b.variations)
	}
	return least
}

// timedPass aims to end 2% early, since a pass that the deadline cuts short is worth nothing.
func (r *search) timedPass(guide beam.Guide, duration time.Duration) beam.Pass {
	return beam.Pass{Guide: guide, Width: cmp.Or(r.Width, beam.MaxWidth(r.In)), Time: max(duration/50*49, 1)}
}

// passesPerRound is more than one where width soon stops paying: for the makespan on few machines.
// There several guides in turn do better, each pruned by the one before.
func (b *beamSearch) passesPerRound() int {
	// These were set by trials on generated shops. The longer the shop, the sooner width stops paying.
	const fewMachines, longShop, passes, passesIfLong = 25, 10, 4, 8
	switch {
	case !b.hasTwoSides() || b.In.Machines() > fewMachines || b.guide.Coefficients() == nil:
		return 1
	case b.insertions != nil || b.Width > 0:
		return 1
	case b.In.Jobs() >= longShop*b.In.Machines():
		return passesIfLong
	}
	return passes
}

// varied changes a guide at random, so that it keeps other nodes.
func varied(guide beam.Guide, random *rand.Rand) beam.Guide {
	const size = 0.15 // of a step: enough to keep other nodes, and too little to make the guide worse
	coefficients := guide.Coefficients()
	if coefficients == nil {
		return guide
	}
	for k, step := range guide.Steps() {
		coefficients[k] += size * step * random.NormFloat64()
	}
	return guide.WithCoefficients(coefficients)
}
