package heuristic

import (
	"context"
	"fmt"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/onepass"
)

// ruleResult says what a rule that reads only the times has not looked at.
func ruleResult(order []int, in *solver.Instance, options Options) Result {
	result := Result{Order: order}
	if options.Objective != solver.Makespan {
		result.Note = "this rule aims at the makespan; its order is the same for every objective"
	} else if unread := in.Features() & solver.Timing; unread != 0 {
		result.Note = fmt.Sprintf("this rule reads only the times; its order is costed with the %s", unread)
	}
	return result
}

// inOnePass takes the order of a rule that aims at the makespan, and reads only the times.
func inOnePass(rule func(in *solver.Instance) []int) solveFunc {
	return func(_ context.Context, in *solver.Instance, options Options) (Result, error) {
		return ruleResult(rule(in), in, options), nil
	}
}

// sortedBy takes a rule's order, in a shop that has what the rule needs.
func sortedBy(rule func(in *solver.Instance) []int, needs solver.Features) solveFunc {
	return func(_ context.Context, in *solver.Instance, _ Options) (Result, error) {
		if needs != 0 && !in.Has(needs) {
			return Result{}, fmt.Errorf("%w: this rule needs %s; try neh", ErrNotApplicable, needs)
		}
		return Result{Order: rule(in)}, nil
	}
}

// cds is "cds", which applies Johnson's rule to the first k and the last k machines
// for each k below m, and keeps the best order, in O(nm(m + log n)).
//
// H. G. Campbell, R. A. Dudek and M. L. Smith, Management Science 16 (1970).
func cds(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
	order := firstBest(ctx, in, options.Objective, onepass.CDS(in))
	return Result{Order: order}, ctx.Err()
}
