package heuristic

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/seqmine/seqmine/solver"
)

// FileOrder returns "file-order", which leaves the jobs as they are listed: a baseline.
func FileOrder() Method {
	return onePass("file-order", "the jobs as they are listed: a baseline", (*solver.Instance).FileOrder)
}

// Palmer returns "palmer", which orders the jobs by falling slope Σ (2i−m−1)·p[i],
// with i from 1, in O(nm + n log n).
//
// D. S. Palmer, Operational Research Quarterly 16 (1965).
func Palmer() Method { return onePass("palmer", "Palmer's slope index", palmer) }

// Gupta returns "gupta", which orders the jobs by falling e/min(p[i]+p[i+1]), where e is 1
// if the first time is below the last and −1 otherwise, in O(nm + n log n).
//
// J. N. D. Gupta, Operational Research Quarterly 22 (1971).
func Gupta() Method { return onePass("gupta", "Gupta's index", gupta) }

// RapidAccess returns "ra", which is Johnson's rule under [solver.Mirror] with the
// weights m, m−1 … 1, in O(nm + n log n).
//
// D. G. Dannenbring, Management Science 23 (1977).
func RapidAccess() Method { return onePass("ra", "Dannenbring's rapid access", rapidAccess) }

// BalancedSplit returns "ch", which cuts the line after the machine k that best balances
// the load, weighs the parts k … 1 and 1 … m−k, and applies Johnson's rule, in O(nm + n log n).
//
// V. Modrák and R. S. Pandian, Tehnički vjesnik 17 (2010).
func BalancedSplit() Method {
	return onePass("ch", "Modrák and Pandian's split into two balanced groups of machines", balancedSplit)
}

// Pascal returns "pascal", which is Johnson's rule under [solver.Shift] with the
// weights C(m−2, 0…m−2), in O(nm + n log n) operations on integers of m bits.
//
// A. Baskar and M. A. Xavior, International Journal of Computer Applications (2012).
func Pascal() Method { return onePass("pascal", "Baskar and Xavior's binomial weights", pascal) }

// onePass makes a method of a rule that looks at neither objective.
func onePass(name, summary string, rule func(in *solver.Instance) []int) Method {
	solve := func(_ context.Context, in *solver.Instance, options Options) (Result, error) {
		return ruleResult(rule(in), options), nil
	}
	return method{name: name, summary: summary, solve: solve}
}

func ruleResult(order []int, options Options) Result {
	if options.Objective != solver.Makespan {
		return Result{Order: order, Note: "this rule aims at the makespan; its order is the same for either objective"}
	}
	return Result{Order: order}
}

// byRising orders jobs by a key.
func byRising(in *solver.Instance, key func(job int) int64) []int {
	keys := make([]int64, in.Jobs())
	for j := range keys {
		keys[j] = key(j)
	}
	order := in.FileOrder()
	slices.SortFunc(order, func(x, y int) int { return cmp.Or(cmp.Compare(keys[x], keys[y]), x-y) })
	return order
}

func palmer(in *solver.Instance) []int {
	return byRising(in, func(j int) (negated int64) {
		for i, t := range in.Job(j) {
			negated -= int64(2*i+1-in.Machines()) * t
		}
		return negated
	})
}

// gupta compares without dividing, so a zero minimum counts as an infinite index.
func gupta(in *solver.Instance) []int {
	signs := make([]int64, in.Jobs())
	minima := make([]int64, in.Jobs())
	for j := range signs {
		t := in.Job(j)
		signs[j], minima[j] = -1, math.MaxInt64
		if t[0] < t[len(t)-1] {
			signs[j] = 1
		}
		for i := 1; i < len(t); i++ {
			minima[j] = min(minima[j], t[i-1]+t[i])
		}
	}
	order := in.FileOrder()
	slices.SortStableFunc(order, func(x, y int) int {
		return cmp.Or(cmp.Compare(signs[y], signs[x]), cmp.Compare(signs[x]*minima[x], signs[y]*minima[y]))
	})
	return order
}

func rapidAccess(in *solver.Instance) []int {
	return johnsonOn(in, func(i int) (int, int) { return in.Machines() - i, i + 1 })
}

func balancedSplit(in *solver.Instance) []int {
	loads := make([]int64, in.Machines())
	var after int64
	for j := range in.Jobs() {
		for i, t := range in.Job(j) {
			loads[i] += t
			after += t
		}
	}
	split := 1
	before := int64(0)
	leastGap := int64(math.MaxInt64)
	for k := 1; k < len(loads); k++ {
		before, after = before+loads[k-1], after-loads[k-1]
		if gap := max(before-after, after-before); gap < leastGap {
			split, leastGap = k, gap
		}
	}
	return johnsonOn(in, func(i int) (int, int) { return max(split-i, 0), max(i+1-split, 0) })
}

func pascal(in *solver.Instance) []int {
	family, _ := solver.FamilyNamed("pascal")
	order, _ := solver.Shift.Order(in, family.Weights(max(in.Machines()-1, 1))) // m−1 terms are enough
	return order
}
