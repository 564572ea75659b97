package heuristic

import (
	"context"
	"fmt"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/onepass"
)

// FileOrder returns "file-order", which leaves the jobs as they are listed: a baseline.
func FileOrder() Method {
	solve := func(_ context.Context, in *solver.Instance, _ Options) (Result, error) {
		return Result{Order: in.FileOrder()}, nil
	}
	return method{name: "file-order", summary: "the jobs as they are listed: a baseline", solve: solve}
}

// shortestFirst returns "spt", which orders the jobs by rising total time, in O(nm + n log n).
// On one machine with no other details, that minimises the flowtime.
func shortestFirst() Method {
	solve := func(_ context.Context, in *solver.Instance, _ Options) (Result, error) {
		return Result{Order: onepass.ShortestFirst(in)}, nil
	}
	return method{name: "spt", summary: "shortest total time first", solve: solve}
}

// EarliestDueDate returns "edd", which orders the jobs by rising due date, in O(n log n).
// On one machine with no other details, that minimises the greatest lateness.
//
// J. R. Jackson, Management Science Research Project report 43, UCLA (1955).
func EarliestDueDate() Method {
	solve := func(_ context.Context, in *solver.Instance, _ Options) (Result, error) {
		if !in.Has(solver.DueDates) {
			return Result{}, fmt.Errorf("%w: edd needs due dates; try neh", ErrNotApplicable)
		}
		return Result{Order: onepass.EarliestDue(in)}, nil
	}
	return method{name: "edd", summary: "earliest due date first", solve: solve}
}

// Palmer returns "palmer", which orders the jobs by falling slope Σ (2i−m−1)·p[i],
// with i from 1, in O(nm + n log n).
//
// D. S. Palmer, Operational Research Quarterly 16 (1965).
func Palmer() Method { return onePass("palmer", "Palmer's slope index", onepass.Palmer) }

// Gupta returns "gupta", which orders the jobs by falling e/min(p[i]+p[i+1]), where e is 1
// if the first time is below the last and −1 otherwise, in O(nm + n log n).
//
// J. N. D. Gupta, Operational Research Quarterly 22 (1971).
func Gupta() Method { return onePass("gupta", "Gupta's index", onepass.Gupta) }

// RapidAccess returns "ra", which is Johnson's rule under [solver.Mirror] with the
// weights m, m−1 … 1, in O(nm + n log n).
//
// D. G. Dannenbring, Management Science 23 (1977).
func RapidAccess() Method { return onePass("ra", "Dannenbring's rapid access", onepass.RapidAccess) }

// BalancedSplit returns "ch", which cuts the line after the machine k that best balances
// the load, weighs the parts k … 1 and 1 … m−k, and applies Johnson's rule, in O(nm + n log n).
//
// V. Modrák and R. S. Pandian, Tehnički vjesnik 17 (2010).
func BalancedSplit() Method {
	return onePass("ch", "Modrák and Pandian's split into two balanced groups of machines", onepass.BalancedSplit)
}

// Pascal returns "pascal", which is Johnson's rule under [solver.Shift] with the
// weights C(m−2, 0…m−2), in O(nm + n log n) operations on integers of m bits.
//
// A. Baskar and M. A. Xavior, International Journal of Computer Applications (2012).
func Pascal() Method {
	return onePass("pascal", "Baskar and Xavior's binomial weights", onepass.Pascal)
}

// onePass makes a method of a rule that reads only the times.
func onePass(name, summary string, rule func(in *solver.Instance) []int) Method {
	solve := func(_ context.Context, in *solver.Instance, options Options) (Result, error) {
		return ruleResult(rule(in), in, options), nil
	}
	return method{name: name, summary: summary, solve: solve}
}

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
