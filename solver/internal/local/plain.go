package local

import (
	"slices"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/simd"
	"github.com/seqmine/seqmine/solver/internal/stations"
)

// plainTables measures the order afresh each time.
type plainTables struct {
	*Mover
	lanes *stations.Lanes // or nil
}

func newPlainTables(in *solver.Instance, o solver.Objective, routines *simd.Set) plainTables {
	t := plainTables{Mover: NewMover(in, o)}
	if t.dispatcher != nil {
		if shop := t.dispatcher.InLanes(routines); shop != nil {
			t.lanes = shop.NewLanes()
		}
	}
	return t
}

func (plainTables) loaded([]int)     {}
func (plainTables) placed(_, _ int)  {}
func (plainTables) removed(_, _ int) {}

func (t plainTables) bestPlace(order, block []int, bound int64) (int, int64) {
	if t.lanes == nil {
		return t.Mover.bestPlace(order, block, bound)
	}
	costs := make([]int64, len(order)+t.lanes.Width())
	for first := 0; first <= len(order); first += t.lanes.Width() {
		t.lanes.Costs(costs[first:], t.objective, len(order)+len(block), func(lane, place int) int {
			switch at := min(first+lane, len(order)); {
			case place < at:
				return order[place]
			case place < at+len(block):
				return block[place-at]
			}
			return order[place-len(block)]
		})
	}
	costs = costs[:len(order)+1]
	return slices.Index(costs, slices.Min(costs)), slices.Min(costs)
}

func (t plainTables) everyPlace(order []int, job int) []int64 {
	t.load(order)
	costs := make([]int64, len(order)+1)
	for at := range costs {
		costs[at] = t.costWith(order, []int{job}, at, NoBound)
	}
	return costs
}
