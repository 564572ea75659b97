package heuristic

import (
	"cmp"
	"context"
	"fmt"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/beam"
	"github.com/seqmine/seqmine/solver/internal/portfolio"
	"github.com/seqmine/seqmine/solver/internal/scope"
)

// Beam returns "beam", the search of package beam under the built-in guide for such a shop. For
// the textbook makespan of correlated jobs it also makes a pass of that width through [NEH]'s insertions.
//
// With a Width it makes one pass. With a Time it makes ever wider ones, up to any Width, each
// pruned by the best order so far. With neither it makes one pass that takes about a second.
func Beam() Method { return beamMethod("beam", "beam search with a tuned guide", nil) }

// PlainBeam returns "beam-plain", which is [Guided] by [beam.Published]. It takes only the textbook shop.
func PlainBeam() Method {
	return beamMethod("beam-plain", "beam search with the published guide of Libralesso and others", beam.Published)
}

// Guided returns [Beam] under a guide of one's own, and by that alone. It refuses the problems that the guide is not for.
func Guided(name string, guide beam.Guide) Method {
	return beamMethod(name, "", func(solver.Objective) beam.Guide { return guide })
}

// beamMethod takes the built-in guide if guideFor is nil.
func beamMethod(name, summary string, guideFor func(solver.Objective) beam.Guide) Method {
	solve := func(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
		if err := beam.CheckWidth(in, cmp.Or(options.Width, 1)); err != nil {
			return Result{}, err
		}
		if guideFor == nil && in.Stations() != nil {
			return beamQueues(ctx, in, options)
		} else if guideFor == nil {
			if !scope.Regular(in, options.Objective) {
				return Result{}, fmt.Errorf("%w: %s has no guide for the %s", ErrNotApplicable, name, options.Objective)
			}
			return resultOf(portfolio.Beam(ctx, options.settings(in), nil)), nil
		}
		guide := guideFor(options.Objective)
		if guide.Objective() != options.Objective {
			return Result{}, fmt.Errorf("%w: %s is a guide for the %s, not the %s",
				ErrNotApplicable, name, guide.Objective(), options.Objective)
		}
		if err := guide.Check(in); err != nil {
			return Result{}, fmt.Errorf("%w: %s: %w", ErrNotApplicable, name, err)
		}
		return resultOf(portfolio.Beam(ctx, options.settings(in), &guide)), nil
	}
	return method{name: name, summary: summary, solve: solve, racesTheClock: hasTime, findsBound: true}
}
