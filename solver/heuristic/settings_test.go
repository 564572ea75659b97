package heuristic_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/heuristic"
	"github.com/seqmine/seqmine/solver/internal/shoptest"
)

func orderBy(t *testing.T, name string, in *solver.Instance, options heuristic.Options) []int {
	t.Helper()
	method, err := heuristic.Named(name)
	if err != nil || method.Name() != name {
		t.Fatalf("%s: %v", name, err)
	}
	result, err := method.Solve(t.Context(), in, options)
	if err != nil {
		t.Fatal(err)
	}
	return result.Order
}

func (p plain) again(order []int, at int) []int {
	return p.best(insertions(slices.Delete(slices.Clone(order), at, at+1), order[at]))
}

func TestFRBEqualsItsPlainTwins(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for trial := range 2 * shoptest.Combinations {
		objectives := solver.Objectives()
		p := plain{shoptest.Draw(r, trial, 9, 3).Instance, objectives[r.IntN(len(objectives))]}
		if p.CheckObjective(p.objective) != nil {
			p.objective = solver.Makespan
		}
		jobs := r.Perm(p.Jobs())
		var four, five []int
		for count, job := range jobs {
			four = p.best(insertions(four, job))
			centre := slices.Index(four, job)
			for at := max(centre-2, 0); at <= min(centre+2, count); at++ {
				four = p.again(four, at)
			}
			five = p.best(insertions(five, job))
			for gains := true; gains; {
				before := p.Cost(p.objective, five)
				for _, earlier := range jobs[:count+1] {
					five = p.again(five, slices.Index(five, earlier))
				}
				gains = p.Cost(p.objective, five) < before
			}
		}
		for name, want := range map[string][]int{"frb4(k=2)": four, "frb5": five} {
			method, _ := heuristic.Named(name)
			got, err := heuristic.Insert(t.Context(), method, p.Instance, heuristic.Options{Objective: p.objective}, jobs)
			if err != nil || !slices.Equal(got, want) {
				t.Fatalf("%s on %s, %s: %v, %v, want %v", name, p.Name, p.objective, got, err, want)
			}
		}
	}
}

func TestSettingsStandForTheOptions(t *testing.T) {
	in := data.Taillard(data.BestBounds)[41]
	for name, options := range map[string]heuristic.Options{"beam(width=3)": {Width: 3}, "ig(iterations=2)": {Iterations: 2}} {
		got := orderBy(t, name, in, heuristic.Options{Width: 50, Iterations: 900, Time: time.Hour})
		if want := orderBy(t, name[:slices.Index([]byte(name), '(')], in, options); !slices.Equal(got, want) {
			t.Errorf("%s: %v, want %v", name, got, want)
		}
	}
	for _, name := range []string{"neh(width=3)", "beam(width=0)", "beam(width=3", "ig(time=2)", "frb4(k=1,k=2)", "neh()", "neh(reverse=no)"} {
		if _, err := heuristic.Named(name); err == nil {
			t.Errorf("%s is accepted", name)
		}
	}
}

func TestReverseSolvesTheMirroredShop(t *testing.T) {
	in := data.Taillard(data.BestBounds)[11]
	var times [][]int64
	for j := range in.Jobs() {
		times = append(times, slices.Clone(in.Job(j)))
		slices.Reverse(times[j])
	}
	mirrored, _ := solver.NewInstance("mirrored", times)
	for _, name := range []string{"neh", "frb5", "ra"} {
		got, want := orderBy(t, name+"(reverse)", in, heuristic.Options{}), orderBy(t, name, mirrored, heuristic.Options{})
		if slices.Reverse(want); !slices.Equal(got, want) {
			t.Errorf("%s: %v, want %v", name, got, want)
		}
	}
	method, _ := heuristic.Named("neh(reverse)")
	if _, err := method.Solve(t.Context(), in, heuristic.Options{Objective: solver.Flowtime}); !errors.Is(err, heuristic.ErrNotApplicable) {
		t.Errorf("the flowtime, which is not symmetric: %v", err)
	}
}
