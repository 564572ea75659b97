package tour

import (
	"math"

	"github.com/seqmine/seqmine/solver/internal/portable"
)

// This file prices jobs by how hard it is to find each a good successor and predecessor.
//
// R. Sinkhorn and P. Knopp, Pacific Journal of Mathematics 21 (1967).

// Prices returns what it costs to leave and to enter each of n jobs, when every job takes a share of
// every other as its successor, in proportion to exp(−cost/temperature). As the temperature falls they
// approach the dual values of the assignment problem. costs is n×n, and its diagonal is not read.
// It takes O(rounds·n²), needs n > 1, and gives the same bits on every processor.
func Prices(costs []float64, n int, temperature float64, rounds int) (leave, enter []float64) {
	const farthest = 60 // temperatures; a dearer successor has no share worth telling apart
	leave = make([]float64, n)
	shares := make([]float64, n*n)
	for a := range n {
		leave[a] = math.Inf(1)
		for b, cost := range costs[a*n:][:n] {
			if b != a {
				leave[a] = min(leave[a], cost)
			}
		}
		for b, cost := range costs[a*n:][:n] {
			if b != a {
				shares[a*n+b] = portable.Exp(max((leave[a]-cost)/temperature, -farthest))
			}
		}
	}
	rows, columns := balance(shares, n, rounds)
	enter = make([]float64, n)
	for j := range n {
		leave[j] += portable.Product(temperature, portable.Log(rows[j]))
		enter[j] = temperature * portable.Log(columns[j])
	}
	return leave, enter
}

// balance returns factors under which each row and each column adds up to about one.
func balance(shares []float64, n, rounds int) (rows, columns []float64) {
	rows = make([]float64, n)
	columns = make([]float64, n)
	for b := range columns {
		columns[b] = 1
	}
	sums := make([]float64, n)
	for range rounds {
		clear(sums)
		for a := range rows {
			row := shares[a*n:][:n]
			var sum float64
			for b, share := range row {
				sum += portable.Product(share, columns[b])
			}
			rows[a] = 1 / sum
			for b, share := range row {
				sums[b] += portable.Product(share, rows[a])
			}
		}
		for b, sum := range sums {
			columns[b] = 1 / sum
		}
	}
	return rows, columns
}
