package tour

import "github.com/seqmine/seqmine/solver/internal/portable"

// reprice puts each column that is not basic at its cheaper limit, and chooses those that the
// next pivots look at. Most are too dear to matter. It returns how many free ones are left asleep.
func (p *Program) reprice() (sleepers int) {
	for r := range p.rows {
		p.rows[r].awake = p.rows[r].awake[:0]
	}
	awake := 0
	for column := range p.costs {
		v := &p.variables[column]
		if v.place == notBasic {
			p.moveToCheaperLimit(column)
		}
		switch {
		case v.place == notBasic && v.lower == v.upper:
		case v.place == notBasic && v.reduced > p.horizon:
			sleepers++
		default:
			awake++
			for _, r := range p.rowsOf[column] {
				p.rows[r].awake = append(p.rows[r].awake, int32(column))
			}
		}
	}
	const awakePerRow, nearer, farther, nearest = 3, 0.7, 1.3, usualCost >> 10
	if awake > awakePerRow*len(p.rows) {
		p.horizon = max(p.horizon*nearer, nearest)
	} else if sleepers > 0 {
		p.horizon = portable.Product(p.horizon, farther)
	}
	return sleepers
}

func (p *Program) moveToCheaperLimit(column int) {
	const indifferent = 0.01
	v := &p.variables[column]
	cheaper := v.lower
	if v.lower < v.upper {
		// Equal costs would let the simplex go round in circles.
		v.reduced = float64(p.costs[column]) + portable.Product(p.nudge, float64(uint32(column)*0x9e3779b9>>26))
		for _, r := range p.rowsOf[column] {
			v.reduced += p.variables[len(p.costs)+int(r)].reduced
		}
		if v.reduced < -indifferent || v.reduced < indifferent && v.value > 0 {
			cheaper = v.upper
		}
	}
	if cheaper != v.value {
		p.express(column)
		p.shift(column, cheaper-v.value)
		v.value = cheaper
	}
}
