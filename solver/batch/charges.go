package batch

import (
	"math"
	"unsafe"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/scope"
	"github.com/seqmine/seqmine/solver/internal/simd"
)

// charges turns the jobs' ends into the cost of each lane's order.
type charges struct {
	objective solver.Objective
	terms     []chargeTerms // by job
	released  int64         // the sum of the release dates
}

type chargeTerms struct{ date, weight int64 }

// newCharges needs a problem that is [scope.Regular].
func newCharges(in *solver.Instance, o solver.Objective) charges {
	c := charges{objective: o, terms: make([]chargeTerms, in.Jobs())}
	for j := range c.terms {
		c.terms[j].date, c.terms[j].weight = scope.Terms(in, o, j)
		c.released += in.Release(j)
	}
	return c
}

// stuck stands for the cost of a lane whose sums did not fit.
const stuck = math.MinInt64

// charge takes ends as [position][lane], with a lane for each of the costs.
func charge[T simd.Word](c charges, costs []int64, ends []T, order laneOrders) {
	lanes := len(costs)
	last := ends[len(ends)-lanes:]
	switch c.objective {
	case solver.Makespan:
		for lane, end := range last {
			costs[lane] = int64(end)
		}
	case solver.Flowtime:
		addEnds(costs, ends, -c.released)
	default:
		for lane := range costs {
			costs[lane] = chargeLane(c, ends[lane:], lanes, order.from(0, lane))
		}
	}
	for lane, end := range last {
		if end == ^T(0) {
			costs[lane] = stuck
		}
	}
}

// addEnds adds four lanes at a time in two words, whose halves have room for the sums of two-byte ends.
func addEnds[T simd.Word](sums []int64, ends []T, from int64) {
	isNarrow := unsafe.Sizeof(ends[0]) == 2
	for lane := 0; lane < len(sums); lane += 4 {
		var a, b, c, d uint64
		if isNarrow {
			const everyOther = 0x0000FFFF0000FFFF
			for at := lane; at < len(ends); at += len(sums) {
				four := *(*uint64)(unsafe.Pointer(&ends[at]))
				a += four & everyOther
				b += four >> 16 & everyOther
			}
			a, b, c, d = a&math.MaxUint32, b&math.MaxUint32, a>>32, b>>32
		}
		for at := lane; !isNarrow && at < len(ends); at += len(sums) {
			four := ends[at : at+4]
			a, b, c, d = a+uint64(four[0]), b+uint64(four[1]), c+uint64(four[2]), d+uint64(four[3])
		}
		for k, sum := range [...]uint64{a, b, c, d} {
			sums[lane+k] = from + int64(sum)
		}
	}
}

func chargeLane[T simd.Word](c charges, ends []T, lanes int, order laneOrders) (cost int64) {
	if c.objective == solver.MaxLateness {
		cost = math.MinInt64
		for position := range c.terms {
			cost = max(cost, int64(ends[position*lanes])-c.terms[order.job(position)].date)
		}
		return cost
	}
	most := int64(math.MaxInt64)
	if c.objective == solver.LateJobs {
		most = 1
	}
	for position := range c.terms {
		terms := c.terms[order.job(position)]
		cost += terms.weight * min(max(int64(ends[position*lanes])-terms.date, 0), most)
	}
	return cost
}
