package tour

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"testing"
)

type limit struct{ mask, least, most int }

// simplexCheapest tries every choice of columns.
func simplexCheapest(costs []int64, limits []limit) int64 {
	least := int64(math.MaxInt64)
choices:
	for choice := range 1 << len(costs) {
		for _, l := range limits {
			if count := bits.OnesCount(uint(choice & l.mask)); count < l.least || count > l.most {
				continue choices
			}
		}
		var sum int64
		for column, cost := range costs {
			sum += cost * int64(choice>>column&1)
		}
		least = min(least, sum)
	}
	return least
}

// Rows of neighbouring columns make a program whose optimum is whole, so the bound must reach it.
func TestTheBoundMeetsAWholeOptimumAndHoldsForAnyPrices(t *testing.T) {
	const columns, unit, cutoff = 9, usualCost / 16, 10 * usualCost
	r := rand.New(rand.NewPCG(1, 1))
	for trial := range 300 {
		costs := make([]int64, columns)
		for k := range costs {
			costs[k] = unit * r.Int64N(16)
		}
		p := NewProgram(costs, unit, 5)
		var limits []limit
		for range 5 {
			from, length := r.IntN(columns-4), 2+r.IntN(4)
			l := limit{mask: (1<<length - 1) << from, least: r.IntN(3)}
			l.most = l.least + r.IntN(2)
			var members []int32
			for k := range length {
				members = append(members, int32(from+k))
			}
			p.Require(members, l.least, l.most)
			limits = append(limits, l)
			fixed, value := r.IntN(columns), r.IntN(2)
			p.Limit(fixed, float64(value), float64(value))
			p.Solve(cutoff, 100)
			want := simplexCheapest(costs, append(limits, limit{1 << fixed, value, value}))
			if got := p.Bound(); got > want || got < min(want-unit/100, cutoff) {
				t.Fatalf("trial %d: the bound is %d, and the optimum %d", trial, got, want)
			}
			p.Limit(fixed, 0, 1)
		}
		p.ray = nil
		for k := range p.variables[columns:] {
			p.variables[columns+k].reduced = []float64{math.NaN(), math.Inf(-1), 1e300, r.NormFloat64() * unit}[min(r.IntN(20), 3)]
		}
		bound, column := p.Bound(), r.IntN(columns)
		rise, cheaper := p.Regret(column)
		dearer := limit{1 << column, 1 - int(cheaper), 1 - int(cheaper)}
		if bound > simplexCheapest(costs, limits) || bound+rise > simplexCheapest(costs, append(limits, dearer)) {
			t.Fatalf("trial %d: wild prices give the bound %d, and %d more", trial, bound, rise)
		}
	}
}

func TestOnlyASlackRowGivesUpItsPlace(t *testing.T) {
	p := NewProgram([]int64{usualCost, 2 * usualCost, 3 * usualCost}, usualCost, 2)
	p.Require([]int32{0, 1, 2}, 1, 1)
	p.Require([]int32{1, 2}, 0, 1)
	p.Solve(MaxCost, 100)
	if !p.Require([]int32{0}, 0, 0) {
		t.Fatal("the slack row kept its place")
	}
	p.Solve(MaxCost, 100)
	if p.Value(1) != 1 || p.Require([]int32{1}, 0, 0) {
		t.Errorf("it takes %v of the second column, or dropped a tight row", p.Value(1))
	}
}
