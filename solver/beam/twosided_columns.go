package beam

import (
	"math/bits"

	"github.com/seqmine/seqmine/solver/internal/simd"
)

// move is the last column taking the place of one that no node needs.
type move struct{ from, to uint }

func (p *twosidedPass) blocks() int { return (len(p.columns) + simd.Columns - 1) / simd.Columns }

func (p *twosidedPass) fillColumn(column int) {
	at := column/simd.Columns*p.Machines*simd.Columns + column%simd.Columns
	for i, t := range p.Job(p.columns[column]) {
		p.table[at+i*simd.Columns] = t
	}
}

// dropColumns fills each column that no node needs with the last one.
func (p *twosidedPass) dropColumns() {
	p.moves = p.moves[:0]
	for block := p.blocks() - 1; block >= 0; block-- {
		var needed uint32
		for _, w := range p.workers {
			needed |= w.needed[block]
		}
		for unneeded := ^needed; unneeded != 0; {
			lane := bits.Len32(unneeded) - 1
			unneeded &^= 1 << lane
			p.dropColumn(block*simd.Columns + lane)
		}
	}
}

func (p *twosidedPass) dropColumn(column int) {
	last := len(p.columns) - 1
	if column > last {
		return
	}
	if column < last {
		p.moves = append(p.moves, move{from: uint(last), to: uint(column)})
		p.columns[column] = p.columns[last]
		p.fillColumn(column)
		for _, terms := range p.plan.jobTerms {
			terms[column] = terms[last]
		}
	}
	p.columns = p.columns[:last]
}
