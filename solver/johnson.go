package solver

import (
	"cmp"
	"math/big"
	"slices"
)

// Johnson orders jobs with times a and b on two machines: those with a ≤ b
// first, by rising a, then the rest by falling b, and equal keys by job
// number. The order minimises the two-machine makespan (Johnson, 1954).
func Johnson(a, b []int64) []int { return johnson(a, b, cmp.Compare[int64]) }

func johnson[T int64 | *big.Int](a, b []T, compare func(T, T) int) []int {
	var head, tail []int
	for j := range a {
		if compare(a[j], b[j]) <= 0 {
			head = append(head, j)
		} else {
			tail = append(tail, j)
		}
	}
	slices.SortStableFunc(head, func(x, y int) int { return compare(a[x], a[y]) })
	slices.SortStableFunc(tail, func(x, y int) int { return compare(b[y], b[x]) })
	return append(head, tail...)
}
