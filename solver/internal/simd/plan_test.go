package simd

import (
	"math/rand/v2"
	"os"
	"slices"
	"testing"
)

func availableSets(t *testing.T) []*Set {
	sets := slices.DeleteFunc([]*Set{AVX2(), AVX512(), NEON()}, func(s *Set) bool { return s == nil })
	// An emulator must not pass by lacking the instructions, and is too slow to spend time on the others.
	if needed := os.Getenv("SEQMINE_NEED_KERNEL"); needed != "" {
		if Named(needed) == nil {
			t.Fatalf("this processor lacks %s", needed)
		}
		return []*Set{Named(needed)}
	}
	if len(sets) == 0 {
		t.Skip("no vector routines on this processor or build")
	}
	return sets
}

func TestPlanSortsEveryLength(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, set := range availableSets(t) {
		for n := 1; n <= 600; n++ {
			if testing.Short() && n > 70 && n%37 != 0 {
				continue
			}
			keys := make([]uint32, set.NewPlan(n).Room())
			want := make([][]uint32, set.Lanes)
			for lane := range want {
				for row := range n {
					want[lane] = append(want[lane], r.Uint32()>>(2*lane))
					keys[set.KeyIndex(row)+lane] = want[lane][row]
				}
			}
			set.NewPlan(n).Sort(keys)
			for lane, column := range want {
				slices.Sort(column)
				for row, key := range column {
					if keys[set.KeyIndex(row)+lane] != key {
						t.Fatalf("%d lanes, %d rows: lane %d is wrong at row %d", set.Lanes, n, lane, row)
					}
				}
			}
		}
	}
}
