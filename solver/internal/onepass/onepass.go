// Package onepass holds the rules that order the jobs at one look, in O(nm + n log n).
// Package heuristic gives their definitions and sources.
package onepass

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/seqmine/seqmine/solver"
)

// Rule orders an instance's jobs.
type Rule func(in *solver.Instance) []int

// All returns the rules that apply to an instance.
func All(in *solver.Instance, o solver.Objective) []Rule {
	rules := []Rule{
		(*solver.Instance).FileOrder, ShortestFirst, Palmer, Gupta, RapidAccess, BalancedSplit, ExtendedJohnson, Pascal,
		func(in *solver.Instance) []int { return NewDispatch(in, o).Order },
	}
	if in.Has(solver.DueDates) {
		rules = append(rules, EarliestDue)
	}
	return rules
}

// CDS yields the m−1 stages of Campbell, Dudek and Smith's rule.
func CDS(in *solver.Instance) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		a := make([]int64, in.Jobs())
		b := make([]int64, in.Jobs())
		for k := range max(in.Machines()-1, 1) {
			for j := range a {
				a[j] += in.Job(j)[k]
				b[j] += in.Job(j)[in.Machines()-1-k]
			}
			if !yield(solver.Johnson(a, b)) {
				return
			}
		}
	}
}

// ShortestFirst is "spt", which orders the jobs by rising total time, in O(nm + n log n).
// On one machine with no other details, that minimises the flowtime.
func ShortestFirst(in *solver.Instance) []int { return ByRising(in, in.TotalTime) }

// LongestFirst orders the jobs by falling total time.
func LongestFirst(in *solver.Instance) []int {
	return ByRising(in, func(j int) int64 { return -in.TotalTime(j) })
}

// ExtendedJohnson applies Johnson's rule to all machines but the last, and all but the first.
func ExtendedJohnson(in *solver.Instance) []int {
	last := in.Machines() - 1
	return johnsonOn(in, func(i int) (int, int) { return min(last-i, 1), min(i, 1) })
}

// ByRising orders jobs by a key.
func ByRising(in *solver.Instance, key func(job int) int64) []int {
	keys := make([]int64, in.Jobs())
	for j := range keys {
		keys[j] = key(j)
	}
	order := in.FileOrder()
	slices.SortFunc(order, func(x, y int) int { return cmp.Or(cmp.Compare(keys[x], keys[y]), x-y) })
	return order
}

// Palmer is "palmer", which orders the jobs by falling slope Σ (2i−m−1)·p[i],
// with i from 1, in O(nm + n log n).
//
// D. S. Palmer, Operational Research Quarterly 16 (1965).
func Palmer(in *solver.Instance) []int {
	return ByRising(in, func(j int) (negated int64) {
		for i, t := range in.Job(j) {
			negated -= int64(2*i+1-in.Machines()) * t
		}
		return negated
	})
}

// Gupta is "gupta", which orders the jobs by falling e/min(p[i]+p[i+1]), where e is 1
// if the first time is below the last and −1 otherwise, in O(nm + n log n).
//
// J. N. D. Gupta, Operational Research Quarterly 22 (1971).
func Gupta(in *solver.Instance) []int {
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

// RapidAccess is "ra", which is Johnson's rule under [solver.Mirror] with the
// weights m, m−1 … 1, in O(nm + n log n).
//
// D. G. Dannenbring, Management Science 23 (1977).
func RapidAccess(in *solver.Instance) []int {
	return johnsonOn(in, func(i int) (int, int) { return in.Machines() - i, i + 1 })
}

// BalancedSplit is "ch", which cuts the line after the machine k that best balances
// the load, weighs the parts k … 1 and 1 … m−k, and applies Johnson's rule, in O(nm + n log n).
//
// V. Modrák and R. S. Pandian, Tehnički vjesnik 17 (2010).
func BalancedSplit(in *solver.Instance) []int {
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

// johnsonOn applies Johnson's rule to two pseudo-machines, given each machine's weights.
func johnsonOn(in *solver.Instance, weights func(machine int) (first, second int)) []int {
	a := make([]int64, in.Jobs())
	b := make([]int64, in.Jobs())
	for j := range a {
		for i, t := range in.Job(j) {
			first, second := weights(i)
			a[j] += int64(first) * t
			b[j] += int64(second) * t
		}
	}
	return solver.Johnson(a, b)
}
