package simd

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestPlanSortsEveryLength(t *testing.T) {
	sets := slices.DeleteFunc([]*Set{AVX2(), AVX512()}, func(s *Set) bool { return s == nil })
	if len(sets) == 0 {
		t.Skip("no vector routines on this processor or build")
	}
	r := rand.New(rand.NewPCG(1, 1))
	for _, set := range sets {
		for n := 1; n <= 600; n++ {
			const guard = 0xBAD
			keys := make([]uint32, (n+2)*set.Lanes)
			want := make([][]uint32, set.Lanes)
			for i := range keys {
				if keys[i] = guard; i < n*set.Lanes {
					keys[i] = r.Uint32() >> (i % set.Lanes * 2)
					want[i%set.Lanes] = append(want[i%set.Lanes], keys[i])
				}
			}
			set.NewPlan(n).Sort(keys)
			for lane, column := range want {
				slices.Sort(column)
				for row, key := range column {
					if keys[row*set.Lanes+lane] != key {
						t.Fatalf("%d lanes, %d rows: lane %d is wrong at row %d", set.Lanes, n, lane, row)
					}
				}
				if keys[(n+1)*set.Lanes+lane] != guard {
					t.Fatalf("%d lanes, %d rows: wrote past the spare row", set.Lanes, n)
				}
			}
		}
	}
}
