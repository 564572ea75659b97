package tour

import (
	"math"
	"math/rand/v2"
	"testing"
)

// cheapest tries every successor for job and those after it.
func cheapest(costs []int64, n, job, taken int) int64 {
	if job == n {
		return 0
	}
	least := int64(math.MaxInt32)
	for next := range n {
		if next != job && taken>>next&1 == 0 {
			least = min(least, costs[job*n+next]+cheapest(costs, n, job+1, taken|1<<next))
		}
	}
	return least
}

func TestTheBoundRisesToTheCheapestAssignment(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for trial := range 300 {
		n := 2 + r.IntN(6)
		costs := make([]int64, n*n)
		for k := range costs {
			costs[k] = r.Int64N([]int64{3, 100}[trial%2]) - 1
		}
		want, e := cheapest(costs, n, 0, 0), NewExact(costs, n)
		for !e.IsDone() {
			if e.Step(); e.Bound() > want {
				t.Fatalf("%v: the bound is %d, above %d", costs, e.Bound(), want)
			}
		}
		if e.Bound() != want {
			t.Fatalf("%v: got %d, want %d", costs, e.Bound(), want)
		}
		for k := range costs {
			if k/n != k%n && e.Excess(k/n, k%n) < 0 {
				t.Fatalf("%v: entry %d is below its prices", costs, k)
			}
		}
	}
}
