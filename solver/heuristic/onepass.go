package heuristic

import (
	"cmp"
	"math"
	"slices"

	"github.com/seqmine/seqmine/solver"
)

func init() {
	register("file-order", "the jobs as they are listed: a yardstick", onePass((*solver.Instance).FileOrder))
	register("palmer", "Palmer's slope index", onePass(palmer))
	register("gupta", "Gupta's index", onePass(gupta))
	register("ra", "Dannenbring's rapid access", onePass(rapidAccess))
	register("ch", "Modrák and Pandian's split into two balanced groups of machines", onePass(balancedSplit))
	register("pascal", "Baskar and Xavior's binomial weights", onePass(pascal))
}

// palmer orders by falling Σ (2i−m−1)·p[i], with i from 1 (Palmer, 1965).
func palmer(in *solver.Instance) []int {
	return byRising(in, func(j int) (negated int64) {
		for i, t := range in.Job(j) {
			negated -= int64(2*i+1-in.Machines()) * t
		}
		return negated
	})
}

// gupta orders by falling e/min(p[i]+p[i+1]), where e is 1 if the first time is
// below the last and −1 otherwise (Gupta, 1971). It compares without dividing,
// so a zero minimum counts as an infinite index.
func gupta(in *solver.Instance) []int {
	signs, minima := make([]int64, in.Jobs()), make([]int64, in.Jobs())
	for j := range signs {
		t := in.Job(j)
		if signs[j], minima[j] = -1, math.MaxInt64; t[0] < t[len(t)-1] {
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

// rapidAccess is the mirror scheme with m, m−1 … 1 (Dannenbring, 1977).
func rapidAccess(in *solver.Instance) []int {
	return johnsonOn(in, func(i int) (int, int) { return in.Machines() - i, i + 1 })
}

// balancedSplit cuts the line after the machine k that best balances the load,
// and weighs the parts k … 1 and 1 … m−k (Modrák and Pandian, 2010).
func balancedSplit(in *solver.Instance) []int {
	loads := make([]int64, in.Machines())
	var after int64
	for j := range in.Jobs() {
		for i, t := range in.Job(j) {
			loads[i] += t
			after += t
		}
	}
	split, before, leastGap := 1, int64(0), int64(math.MaxInt64)
	for k := 1; k < len(loads); k++ {
		before, after = before+loads[k-1], after-loads[k-1]
		if gap := max(before-after, after-before); gap < leastGap {
			split, leastGap = k, gap
		}
	}
	return johnsonOn(in, func(i int) (int, int) { return max(split-i, 0), max(i+1-split, 0) })
}

// pascal is the shift scheme with C(m−2, 0..m−2) (Baskar and Xavior, 2012).
func pascal(in *solver.Instance) []int {
	family, _ := solver.FamilyNamed("pascal")
	order, _ := solver.Shift.Order(in, family.Weights(max(in.Machines()-1, 1))) // m−1 terms are enough
	return order
}
