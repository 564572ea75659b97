package local

import (
	"github.com/seqmine/seqmine/solver/internal/simd"
)

// A change in one part of an order soon shifts all that follows by the same amount. So changes that are far apart
// nearly add up, and these squares price all the exchanges of two jobs, or of two runs, in O(n²m).

// far stands for an entry that the lanes cannot hold.
const far = widest

// eachGroup gives the lanes so many first positions, a row at a time, once the order's heads and tails are known.
func (p *pricer[T]) eachGroup(order []int, positions int, visit func(group []int)) {
	p.load(order)
	p.Sweep(p.heads, p.tails, &p.sweep, len(order))
	group := make([]int, 0, p.Lanes())
	for position := range positions {
		if group = append(group, position); len(group) == cap(group) || position == positions-1 {
			visit(group)
			group = group[:0]
		}
	}
}

// store copies the lanes' costs to their columns of a square.
func (p *pricer[T]) store(square []int32, side int, group []int) {
	for row := range side {
		entries := square[row*side+group[0]:][:len(group)]
		for lane, cost := range p.costs[row*p.Lanes():][:len(entries)] {
			entries[lane] = int32(min(uint32(cost), far))
			if cost == ^T(0) {
				entries[lane] = far
			}
		}
	}
}

// lessDiagonal lowers each row of a square by its entry for no change, after each column by its own amount.
func lessDiagonal(square []int32, side int, byColumn []int32) {
	for row := range side {
		entries := square[row*side:][:len(byColumn)]
		unchanged := entries[row] - byColumn[row]
		for column, amount := range byColumn {
			entries[column] -= amount + unchanged
		}
	}
}

func (p *pricer[T]) Replacements(order []int, square []int32) {
	n := len(order)
	p.eachGroup(order, n, func(group []int) {
		p.takeBlocks(group, 1)
		p.eachStretch(n, func(place, count int) { p.insert(place, count, 1, 1) })
		p.store(square, n, group)
	})
	lessDiagonal(square, n, make([]int32, n))
}

func (p *pricer[T]) Joins(order []int, square []int32) {
	side, lanes := len(order)+1, p.Lanes()
	tail, meanTails := p.moved[:p.Width], make([]int32, side)
	p.eachGroup(order, side, func(group []int) {
		for lane, place := range group {
			var sum int64
			for row := simd.FirstMachineRow * lanes; row < p.Width; row += lanes {
				tail[row+lane] = p.tails[place*p.Width+row]
				sum += int64(tail[row+lane])
			}
			tail[lane] = 0
			meanTails[place] = int32(sum / int64(p.in.Machines()))
			p.firsts[lane] = p.ahead(p.at(place))
		}
		p.eachStretch(side, func(place, count int) {
			p.Join(p.costs[place*lanes:], p.least, p.sweep.Skipped, p.heads[place*p.Width:], p.setupsInto(place, count), tail, count)
		})
		p.store(square, side, group)
	})
	lessDiagonal(square, side, meanTails)
}
