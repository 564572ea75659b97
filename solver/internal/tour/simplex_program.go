package tour

import (
	"math"
	"slices"

	"github.com/seqmine/seqmine/solver/internal/portable"
)

// The simplex method bounds the cost of choosing columns, when each row limits how many of its own are chosen.
// It is made for a tree search, which changes a few limits and asks again; gonum's simplex starts afresh each time.
//
// Floating point only suggests the rows' prices. The bound is worked out from them in
// integers, and holds for any prices, so that rounding can weaken a proof but not falsify it.

// MaxCost keeps every sum within 64 bits, on up to 4,096 rows that each take up to 512 columns.
const MaxCost = 1 << 34

const (
	mostPrice = 1 << 38
	usualCost = 1 << 30
)

// Program is a linear program whose columns lie between 0 and 1. Each row has a slack, numbered after the
// columns, which makes it an equation. As every variable has both limits, any basis is a start for the dual simplex.
type Program struct {
	costs  []int64
	nudge  float64 // the simplex sees each cost higher by up to 63 of these
	rows   []row
	rowsOf [][]int32 // by variable

	variables   []variable
	basic       []int32     // the variable in each place of the basis
	inverse     [][]float64 // of the basis, by row and place
	norms       []float64   // by place: the sum of its squares in the inverse
	determinant float64     // of the basis, without its sign
	ray         []float64   // by row: what is added to the prices, once nothing is feasible

	horizon float64 // a column sleeps while its reduced cost is beyond this
	exact   []int64 // by column: its cost less its rows' prices, as of the last bound
	sweep
}

type row struct {
	columns []int32
	awake   []int32 // those that pivots look at
	most    int
}

type variable struct {
	lower, upper, value float64
	reduced             float64 // its cost less its rows' prices
	place               int32
}

const notBasic = -1

// NewProgram has room for so many rows. The costs lie from 0 to [MaxCost], and should reach about 2^30, as prices are whole.
// The unit is the least difference of cost that matters.
func NewProgram(costs []int64, unit int64, rows int) *Program {
	p := &Program{
		costs:       costs,
		nudge:       min(float64(unit)/(1<<12), 1),
		determinant: 1,
		horizon:     usualCost / 8,
		rowsOf:      make([][]int32, len(costs)),
		inverse:     make([][]float64, 0, rows),
		exact:       make([]int64, len(costs)),
	}
	p.slopes = make([]float64, len(costs)+rows)
	p.variables = slices.Repeat([]variable{{upper: 1, place: notBasic}}, len(costs))
	return p
}

// Value returns how much of a column the last solution takes.
func (p *Program) Value(column int) float64 {
	v := &p.variables[column]
	if v.value > v.lower {
		return min(v.value, v.upper)
	}
	return v.lower
}

// IsFixed reports whether a column's limits have met.
func (p *Program) IsFixed(column int) bool {
	return p.variables[column].lower == p.variables[column].upper
}

// Limit keeps a column between two values, each 0 or 1.
func (p *Program) Limit(column int, lower, upper float64) {
	p.variables[column].lower, p.variables[column].upper = lower, upper
}

// Require adds a row, of whose columns from least to most are chosen. If there is no room,
// it takes the place of the slackest row, and it reports false if none is slack.
func (p *Program) Require(columns []int32, least, most int) bool {
	r := p.vacantRow()
	if r < 0 {
		return false
	}
	p.rows[r] = row{columns: columns, most: most}
	slack := &p.variables[len(p.costs)+r]
	slack.upper, slack.value = float64(most-least), float64(most)
	var places []int32
	for _, column := range columns {
		p.rowsOf[column] = append(p.rowsOf[column], int32(r))
		slack.value -= p.variables[column].value
		if place := p.variables[column].place; place != notBasic {
			places = append(places, place)
		}
	}
	p.norms[slack.place] = 0
	for other, entries := range p.inverse {
		var entry float64
		if other == r {
			entry = 1
		}
		for _, place := range places {
			entry -= entries[place]
		}
		entries[slack.place] = entry
		p.norms[slack.place] += portable.Product(entry, entry)
	}
	return true
}

// vacantRow returns a row with no columns and a basic slack, or −1.
func (p *Program) vacantRow() int {
	if r := len(p.rows); r < cap(p.inverse) {
		p.rows = append(p.rows, row{})
		p.rowsOf = append(p.rowsOf, []int32{int32(r)})
		p.basic = append(p.basic, int32(len(p.variables)))
		p.variables = append(p.variables, variable{place: int32(r)})
		p.inverse = append(p.inverse, make([]float64, cap(p.inverse)))
		p.norms = append(p.norms, 0)
		return r
	}
	slackest, most := -1, feasibility
	for r, slack := range p.variables[len(p.costs):] {
		if slack.place != notBasic && slack.upper > 0 && slack.value > most {
			slackest, most = r, slack.value
		}
	}
	if slackest >= 0 {
		for _, column := range p.rows[slackest].columns {
			p.rowsOf[column] = slices.DeleteFunc(p.rowsOf[column], func(r int32) bool { return int(r) == slackest })
		}
	}
	return slackest
}

// Bound returns a value that no choice within the limits costs less than.
func (p *Program) Bound() (bound int64) {
	copy(p.exact, p.costs)
	for r, row := range p.rows {
		slack := &p.variables[len(p.costs)+r]
		suggested := -slack.reduced
		if p.ray != nil {
			suggested += p.ray[r]
		}
		if !(math.Abs(suggested) >= 0.5) { // or is not a number
			continue
		}
		price := int64(math.Round(min(max(suggested, -mostPrice), mostPrice)))
		bound += price*int64(row.most) - max(price, 0)*int64(slack.upper)
		for _, column := range row.columns {
			p.exact[column] -= price
		}
	}
	const useless = -1 << 61
	var gains, losses int64
	for column, cost := range p.exact {
		if v := &p.variables[column]; cost < 0 {
			gains = max(gains+cost*int64(v.upper), useless)
		} else {
			losses = min(losses+cost*int64(v.lower), -useless)
		}
	}
	if gains == useless {
		return useless
	}
	return bound + gains + losses
}

// Regret returns what the last bound would rise by if a free column took its dearer value, and the other value.
func (p *Program) Regret(column int) (rise int64, cheaper float64) {
	if p.exact[column] < 0 {
		return -p.exact[column], 1
	}
	return p.exact[column], 0
}
