package heuristic_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/heuristic"
)

func Example() {
	ta001 := data.Taillard(data.BestBounds)[0]
	for _, name := range []string{"palmer", "cds", "neh"} {
		method, _ := heuristic.Named(name)
		result, _ := method.Solve(context.Background(), ta001, heuristic.Options{})
		fmt.Println(name, ta001.Makespan(result.Order))
	}
	// Output:
	// palmer 1384
	// cds 1390
	// neh 1286
}

var objectives = []solver.Objective{solver.Makespan, solver.Flowtime}

func try(ctx context.Context, name string, in *solver.Instance, options heuristic.Options) (heuristic.Result, error) {
	method, err := heuristic.Named(name)
	if err != nil {
		return heuristic.Result{}, err
	}
	return method.Solve(ctx, in, options)
}

func solve(t testing.TB, name string, in *solver.Instance, options heuristic.Options) heuristic.Result {
	t.Helper()
	result, err := try(t.Context(), name, in, options)
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	return result
}

// randomInstance has many ties and zeros.
func randomInstance(r *rand.Rand, mostJobs int) *solver.Instance {
	times := make([][]int64, 1+r.IntN(mostJobs))
	machines := 1 + r.IntN(5)
	longest := []int64{1, 3, 30}[r.IntN(3)]
	for j := range times {
		for range machines {
			times[j] = append(times[j], r.Int64N(longest))
		}
	}
	in, _ := solver.NewInstance(fmt.Sprint(times), times)
	return in
}

func TestAcceleratedMethodsEqualTheirPlainForms(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		in := randomInstance(r, 14)
		for _, objective := range objectives {
			for _, name := range []string{"neh", "framinan-leisten", "laha-sarin", "pararach"} {
				got := solve(t, name, in, heuristic.Options{Objective: objective}).Order
				want := plain{in, objective}.solve(name)
				if !slices.Equal(got, want) {
					t.Fatalf("%s, %s, %s: got %v, want %v", name, objective, in.Name, got, want)
				}
			}
		}
	}
}

func TestEveryMethodGivesAnOrderAndOnlyTrueProofs(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range 200 {
		in := randomInstance(r, 7)
		for _, objective := range objectives {
			optimum := plain{in, objective}.optimum(nil)
			for _, name := range heuristic.Names() {
				result, err := try(t.Context(), name, in, heuristic.Options{Objective: objective, Iterations: 3})
				if (name == "johnson" || name == "edd") && errors.Is(err, heuristic.ErrNotApplicable) {
					continue
				}
				if err = errors.Join(err, in.CheckOrder(result.Order)); err != nil {
					t.Fatalf("%s, %s: %v", name, in.Name, err)
				}
				cost := in.Cost(objective, result.Order)
				if result.Cost != cost || result.LowerBound > optimum {
					t.Fatalf("%s, %s, %s: %+v, but the optimum is %d", name, objective, in.Name, result, optimum)
				}
				if result.Optimal && cost != optimum || name == "exact" && !result.Optimal {
					t.Fatalf("%s, %s, %s: %d with optimal=%v, but the optimum is %d", name, objective, in.Name, cost,
						result.Optimal, optimum)
				}
			}
		}
	}
}

func TestExactEqualsBruteForceOnEightJobs(t *testing.T) {
	instances, _ := data.Generate("exact", 1, 8, 8, 10)
	for _, in := range instances {
		for _, objective := range objectives {
			got := in.Cost(objective, solve(t, "exact", in, heuristic.Options{Objective: objective}).Order)
			want := plain{in, objective}.optimum(nil)
			if got != want {
				t.Errorf("%s, %s: got %d, want %d", in.Name, objective, got, want)
			}
		}
	}
}

func TestRefusalsNameTheNextMethod(t *testing.T) {
	taillard := data.Taillard(data.BestBounds)
	undominated, _ := solver.NewInstance("", [][]int64{{1, 9, 1}, {2, 9, 2}})
	for _, c := range []struct {
		name, next string
		in         *solver.Instance
	}{{"johnson", "extended-johnson", taillard[0]}, {"johnson", "extended-johnson", undominated},
		{"exact", "best", shop(data.Uniform, 1, 5001, 4)}} {
		_, err := try(t.Context(), c.name, c.in, heuristic.Options{})
		if !errors.Is(err, heuristic.ErrNotApplicable) || !strings.HasSuffix(err.Error(), "try "+c.next) {
			t.Errorf("%s on %s: %v", c.name, c.in.Package(), err)
		}
	}
}

func TestRandomMethodsRepeatAndSurviveAnInterrupt(t *testing.T) {
	in := data.Taillard(data.BestBounds)[50]
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, name := range []string{"ga", "ig"} {
		order := func(seed uint64, iterations int) []int {
			return solve(t, name, in, heuristic.Options{Seed: seed, Iterations: iterations}).Order
		}
		if !slices.Equal(order(1, 30), order(1, 30)) || slices.Equal(order(1, 30), order(2, 30)) {
			t.Errorf("%s: the seed does not decide the result", name)
		}
		if long, short := in.Makespan(order(1, 100)), in.Makespan(order(1, 1)); long >= short {
			t.Errorf("%s: %d after 100 iterations, %d after one", name, long, short)
		}
		result, err := try(cancelled, name, in, heuristic.Options{Time: time.Hour})
		if err := errors.Join(err, in.CheckOrder(result.Order)); err != nil {
			t.Errorf("%s, interrupted: %v", name, err)
		}
	}
}

func TestNEHFromItsOwnStartingOrderIsNEH(t *testing.T) {
	// The jobs are listed by falling total time.
	in, _ := solver.NewInstance("", [][]int64{{9, 9, 8}, {2, 9, 9}, {8, 1, 7}, {1, 6, 2}, {3, 1, 1}})
	start, _ := heuristic.Named("file-order")
	got, err := heuristic.InsertingFrom(heuristic.NEH(), start).Solve(t.Context(), in, heuristic.Options{})
	if want := solve(t, "neh", in, heuristic.Options{}).Order; err != nil || !slices.Equal(got.Order, want) {
		t.Errorf("got %v, %v; want %v", got.Order, err, want)
	}
}

// BenchmarkNEH reports the speed-up on 500x20 over the unaccelerated form, in the same run.
func BenchmarkNEH(b *testing.B) {
	in, start := data.Taillard(data.BestBounds)[110], time.Now()
	plain{in, solver.Makespan}.solve("neh")
	unaccelerated := time.Since(start)
	for b.Loop() {
		solve(b, "neh", in, heuristic.Options{})
	}
	b.ReportMetric(float64(unaccelerated)*float64(b.N)/float64(b.Elapsed()), "x-plain")
}

func BenchmarkExactOnTenJobs(b *testing.B) {
	for _, machines := range []int{5, 20, 1000} {
		instances, _ := data.Generate("exact", 1, 10, machines, 1)
		for _, objective := range objectives {
			b.Run(fmt.Sprintf("10x%d/%s", machines, objective), func(b *testing.B) {
				for b.Loop() {
					solve(b, "exact", instances[0], heuristic.Options{Objective: objective})
				}
			})
		}
	}
}

func TestAStartingOrderIsKeptAndProgressIsReported(t *testing.T) {
	in := data.Taillard(data.BestBounds)[50]
	good := solve(t, "ig", in, heuristic.Options{Iterations: 500})
	for _, name := range improvers {
		var heard []int64
		listener := (func(best heuristic.Result) { heard = append(heard, best.Cost) })
		result := solve(t, name, in, heuristic.Options{Time: time.Millisecond, Start: &good, Progress: listener})
		if result.Cost > good.Cost || len(heard) == 0 || heard[len(heard)-1] != result.Cost {
			t.Errorf("%s went from %d to %d, reporting %v", name, good.Cost, result.Cost, heard)
		}
	}
}

var improvers = []string{"ga", "ig", "beam", "best", "exact"}

func TestBadOptionsAreRefused(t *testing.T) {
	in := data.Taillard(data.BestBounds)[0]
	for _, options := range []heuristic.Options{
		{Objective: 99}, {Objective: solver.Tardiness}, {Time: -1}, {Start: &heuristic.Result{Order: []int{0}}},
		{Engine: heuristic.Engine{Kernel: "sse"}},
	} {
		if _, err := try(t.Context(), "ig", in, options); err == nil {
			t.Errorf("%+v was accepted", options)
		}
	}
	if _, err := try(t.Context(), "neh", &solver.Instance{}, heuristic.Options{}); err == nil {
		t.Error("an empty instance was accepted")
	}
}

func TestCDSTriesItsLastStageAndGuptaSignsATieAsMinus(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	for range 200 {
		in := randomInstance(r, 9)
		if in.Machines() > 1 && solve(t, "cds", in, heuristic.Options{}).Cost >
			solve(t, "extended-johnson", in, heuristic.Options{}).Cost {
			t.Fatalf("%s: CDS is behind its own last stage", in.Name)
		}
	}
	// The first job's ends are equal, so its index is −1/2, and the second's is 1/9.
	in, _ := solver.NewInstance("", [][]int64{{1, 1, 1}, {4, 5, 6}})
	if got := solve(t, "gupta", in, heuristic.Options{}).Order; !slices.Equal(got, []int{1, 0}) {
		t.Error(got)
	}
}

func TestBalancedSplitEqualsItsDefinition(t *testing.T) {
	for seed := range 30 {
		in := shop(data.ShopKinds()[seed%5], seed, 12, 2+seed%7)
		imbalance := func(cut int) (difference int64) {
			for j := range in.Jobs() {
				for i, time := range in.Job(j) {
					difference += time * int64(cmp.Compare(2*cut, 2*i+1))
				}
			}
			return max(difference, -difference)
		}
		cut := 1
		for k := 2; k < in.Machines(); k++ {
			if imbalance(k) < imbalance(cut) {
				cut = k
			}
		}
		first, second := make([]int64, in.Jobs()), make([]int64, in.Jobs())
		for j := range in.Jobs() {
			for i, time := range in.Job(j) {
				first[j] += time * int64(max(cut-i, 0))
				second[j] += time * int64(max(i+1-cut, 0))
			}
		}
		if got := solve(t, "ch", in, heuristic.Options{}).Order; !slices.Equal(got, solver.Johnson(first, second)) {
			t.Errorf("seed %d, cut after machine %d: %v", seed, cut, got)
		}
	}
}

func TestShortestFirstGoesByTotalTimeAndThenByNumber(t *testing.T) {
	in, _ := solver.NewInstance("", [][]int64{{5, 4}, {1, 9}, {8, 1}, {2, 2}})
	if order := solve(t, "spt", in, heuristic.Options{}).Order; !slices.Equal(order, []int{3, 0, 2, 1}) {
		t.Errorf("got %v", order)
	}
}
