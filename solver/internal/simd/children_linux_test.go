package simd

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// randomLanes ends at a guard page.
func randomLanes[T int32 | float32](t *testing.T, r *rand.Rand, n, below int) []T {
	lanes := guarded[T](t, n)
	for k := range lanes {
		lanes[k] = T(1 + r.IntN(below))
	}
	return lanes
}

func TestBoundsAndScoresEqualTheirGoTwins(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, set := range availableSets(t) {
		for trial := range 200 {
			blocks, machines := 1+r.IntN(4), 1+r.IntN(9)
			side := &Side[int32]{
				Times:    randomLanes[int32](t, r, blocks*machines*Columns, 1000),
				Reversed: trial%2 == 0,
				Unplaced: guarded[uint32](t, blocks),
				End:      randomLanes[int32](t, r, machines, 3000),
				Tail:     randomLanes[int32](t, r, machines, 3000),
				Limit:    3000 + r.Int32N(5000),
			}
			for block := range side.Unplaced {
				side.Unplaced[block] = r.Uint32() >> r.IntN(33) << r.IntN(20)
			}
			by := &Scoring{
				Flowtime: trial%4 < 2,
				Busy:     randomLanes[int32](t, r, machines, 1000),
				Weights:  randomLanes[float32](t, r, machines, 9),
				JobTerms: randomLanes[float32](t, r, blocks*Columns, 99),
				Factors:  Factors{100, 500, r.Int32N(1500), 0.3, 0.7, 0.4, 1.1, 0.001, -0.3, 0.9, 7, 9000 * r.Float32()},
			}
			run := func(set *Set) (outputs []float64) {
				bounds, scores := guarded[int32](t, blocks*Columns), guarded[float32](t, blocks*Columns)
				survivors, picked := guarded[uint32](t, blocks), guarded[uint32](t, blocks)
				count, sum := set.Bounds(side, bounds, survivors)
				set.Scores(side, by, scores, picked)
				outputs = []float64{float64(count), float64(sum)}
				for column := range bounds {
					block := column / Columns
					outputs = append(outputs, float64(survivors[block]), float64(picked[block]))
					if side.Unplaced[block]>>(column%Columns)&1 == 1 {
						outputs = append(outputs, float64(bounds[column]), float64(scores[column]))
					}
				}
				return outputs
			}
			if got, want := run(set), run(nil); !slices.Equal(got, want) {
				t.Fatalf("%d lanes, trial %d:\n got %v\nwant %v", set.Lanes, trial, got, want)
			}
		}
	}
}

func TestInsertionStaysInsideItsTables(t *testing.T) {
	for _, set := range availableSets(t) {
		for _, jobs := range []int{1, 15, 16, 17, 31, 32, 33, 63, 70} {
			fillAndEmpty(t, set.Wide, jobs)
			fillAndEmpty(t, set.Narrow, jobs)
		}
	}
}

func fillAndEmpty[T Lane](t *testing.T, routines Inserter[T], jobs int) {
	const machines = 3
	r := rand.New(rand.NewPCG(2, 2))
	order := routines.NewOrder(jobs, machines)
	for _, table := range []*[]T{&order.sums, &order.heads, &order.tails, &order.costs, &order.free} {
		*table = guarded[T](t, len(*table))
	}
	ones, negated := guarded[T](t, machines), guarded[T](t, machines)
	for i := range ones {
		ones[i]++
		negated[i]--
	}
	for placed := range jobs {
		if costs, best := order.Makespans(ones); best != 0 || int(costs[placed]) != placed+machines {
			t.Fatalf("%d unit jobs take %v", placed+1, costs)
		}
		order.LeastFlowtime(ones, 1<<30)
		order.Insert(r.IntN(placed+1), ones)
	}
	for order.jobs > 0 {
		order.Remove(r.IntN(order.jobs), negated)
	}
}
