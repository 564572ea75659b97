package solver_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/seqmine/seqmine/solver"
)

func ExampleScheme_Order() {
	// Baskar and Xavior's first example, with their weights 1, 2, 1.
	in, _ := solver.NewInstance("example", [][]int64{{4, 3, 7, 8}, {3, 7, 2, 5}, {1, 2, 4, 7}, {3, 4, 3, 2}})
	order, _ := solver.Shift.Order(in, solver.NewWeights(1, 2, 1))
	fmt.Println(order, in.Makespan(order), in.Flowtime(order))
	// Output: [2 0 1 3] 30 95
}

func mustInstance(t *testing.T, times [][]int64) *solver.Instance {
	t.Helper()
	in, err := solver.NewInstance("test", times)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func permutations(order []int, from int, visit func()) {
	if from == len(order) {
		visit()
	}
	for i := from; i < len(order); i++ {
		order[from], order[i] = order[i], order[from]
		permutations(order, from+1, visit)
		order[from], order[i] = order[i], order[from]
	}
}

func TestJohnsonEqualsBruteForceAndBoundsHold(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for trial := range 400 {
		times := make([][]int64, 1+r.IntN(6))
		machines := 2 + trial%2*r.IntN(4)
		var a, b []int64
		for j := range times {
			for range machines {
				times[j] = append(times[j], r.Int64N(12))
			}
			a = append(a, times[j][0])
			b = append(b, times[j][1])
		}
		in := mustInstance(t, times)
		var all []int64
		order := in.FileOrder()
		permutations(order, 0, func() { all = append(all, in.Makespan(order)) })
		if in.Floor(solver.Makespan) > slices.Min(all) || in.MakespanCeiling() < slices.Max(all) {
			t.Fatalf("%v: bounds %d..%d, makespans %d..%d", times, in.Floor(solver.Makespan), in.MakespanCeiling(),
				slices.Min(all), slices.Max(all))
		}
		if got := in.Makespan(solver.Johnson(a, b)); machines == 2 && got != slices.Min(all) {
			t.Fatalf("%v: Johnson takes %d, the best order %d", times, got, slices.Min(all))
		}
	}
}

func TestJohnsonTies(t *testing.T) {
	// A = B goes first, and equal keys go by job number in both groups.
	got := solver.Johnson([]int64{5, 3, 3, 9, 1}, []int64{2, 3, 8, 2, 0})
	if want := []int{1, 2, 0, 3, 4}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestSchemesFold(t *testing.T) {
	in := mustInstance(t, [][]int64{{1, 10, 100}})
	for scheme, want := range map[solver.Scheme]string{
		solver.Shift: "[32] [320]", solver.Mask: "[32] [530]", solver.Mirror: "[532] [235]",
	} {
		if a, b, err := scheme.Fold(in, solver.NewWeights(2, 3, 5, 7)); fmt.Sprint(a, b) != want || err != nil {
			t.Errorf("%s: got %v %v, %v; want %s", scheme, a, b, err, want)
		}
	}
	if _, err := solver.Mask.Order(in, solver.NewWeights(2, 3)); !errors.Is(err, solver.ErrTooShort) {
		t.Errorf("two terms under mask: %v", err)
	}
}

func TestOrderIsExactBeyondDoubles(t *testing.T) {
	in := mustInstance(t, [][]int64{{1, 2, 9}, {1, 1, 9}})
	w, _ := solver.ParseWeights([]string{"1" + strings.Repeat("0", 400), "1"})
	if order, _ := solver.Shift.Order(in, w); !slices.Equal(order, []int{1, 0}) {
		t.Errorf("the small weight was lost: %v", order)
	}
}

func TestReducedWeightsShareAKey(t *testing.T) {
	key := func(text string) string {
		w, err := solver.ParseWeights(strings.Split(text, ","))
		if err != nil {
			t.Fatal(err)
		}
		return string(w.Reduced().String())
	}
	zeros := strings.Repeat("0", 30)
	for _, c := range []struct {
		a, b string
		same bool
	}{
		{"2,-4,0", "1,-2,0", true}, {"2" + zeros + ",-4" + zeros, "1,-2", true}, {
			"-9223372036854775808,2", "-4611686018427387904,1", true,
		},
		{"1,2", "-1,-2", false}, {"0,0", "0", false}, {"1" + zeros + ",1", "-1" + zeros + ",1", false},
	} {
		if (key(c.a) == key(c.b)) != c.same {
			t.Errorf("%s and %s: same should be %v", c.a, c.b, c.same)
		}
	}
}

func TestFamilies(t *testing.T) {
	want := []string{"24,50,35,10,1", "1,15,25,10,1", "1,1,2,3,5", "1,4,6,4,1", "1,1,2,5,15"}
	for i, family := range solver.Families() {
		if got := family.Weights(5).String(); got != want[i] || family.Weights(1).String() != "1" {
			t.Errorf("%s: got %s, want %s", family.Name, got, want[i])
		}
	}
}

func TestTimetable(t *testing.T) {
	got := mustInstance(t, [][]int64{{3, 1}, {1, 5}}).Timetable([]int{1, 0})
	if want := "[{1 0 0 1 0 0 1 0} {1 1 1 6 0 0 6 1} {0 0 1 4 1 1 4 0} {0 1 6 7 6 6 7 1}]"; fmt.Sprint(got) != want {
		t.Errorf("got %v, want %s", got, want)
	}
}

func TestNewInstanceRefuses(t *testing.T) {
	for cause, times := range map[string][][]int64{
		"at least one job": nil, "job 2 has 1": {{1, 2}, {1}}, "outside 0": {{-1}},
		"too long": slices.Repeat([][]int64{{solver.MaxTime}}, 4000),
	} {
		if _, err := solver.NewInstance("bad", times); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("want %q, got %v", cause, err)
		}
	}
}

func TestFloorsOnAWorkedExample(t *testing.T) {
	in, _ := solver.NewInstance("", [][]int64{{2, 9, 1}, {3, 8, 4}, {5, 7, 2}})
	// The middle machine starts at 2 at best, works for 24, and leaves at least 1 to do.
	// Shortest first, its jobs end at 9, 17 and 26, and have 7 to do after it.
	if makespan, flowtime := in.Floor(solver.Makespan), in.Floor(solver.Flowtime); makespan != 27 || flowtime != 59 {
		t.Errorf("got %d and %d", makespan, flowtime)
	}
}

// On shapes too large for brute force, these have optima that are known. The large ones make the floors skip machines.
func TestFloorsHoldOnLargeShapes(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for _, size := range [][2]int{{2000, 200}, {700, 1000}, {100_000, 5}, {50, 50}} {
		// All jobs are alike, so every order is optimal. The last trial has every time alike too.
		for trial := range 4 {
			job := slices.Repeat([]int64{7}, size[1])
			for i := 0; trial < 3 && i < len(job); i++ {
				job[i] = r.Int64N(50)
			}
			in := mustInstance(t, slices.Repeat([][]int64{job}, size[0]))
			for _, objective := range []solver.Objective{solver.Makespan, solver.Flowtime} {
				floor, optimum := in.Floor(objective), in.Cost(objective, in.FileOrder())
				if isTight := objective == solver.Makespan || trial == 3; floor > optimum || isTight && floor < optimum {
					t.Errorf("%s, %s: the floor is %d, and the optimum %d", in.Package(), objective, floor, optimum)
				}
			}
			if in.MakespanCeiling() < in.Makespan(in.FileOrder()) {
				t.Errorf("%s: the ceiling is too low", in.Package())
			}
		}
	}
}
