package batch_test

import (
	"math/big"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"testing"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/batch"
	"github.com/seqmine/seqmine/solver/heuristic"
	"github.com/seqmine/seqmine/solver/internal/shoptest"
)

func drawWeights(r *rand.Rand, count, machines int) (vectors []solver.Weights) {
	for range count {
		terms, bits := make([]*big.Int, machines), []uint{0, 0, 12, 40, 90}[r.IntN(5)]
		for k := range terms {
			terms[k] = big.NewInt(r.Int64N(9) - 3)
			terms[k].Add(terms[k].Lsh(terms[k], bits), big.NewInt(r.Int64N(2)))
		}
		vectors = append(vectors, solver.BigWeights(terms))
	}
	return vectors
}

func checkAgainstSolve(t *testing.T, x batch.Experiment, in *solver.Instance, vectors []solver.Weights) {
	t.Helper()
	var want [][]int64
	for _, w := range vectors {
		method := heuristic.Folded(x.Scheme, w)
		if x.ThenNEH {
			method = heuristic.InsertingFrom(heuristic.NEH(), method)
		}
		result, err := method.Solve(t.Context(), in, heuristic.Options{Objective: x.Objective, Engine: heuristic.Engine{Kernel: batch.Go}})
		if err != nil {
			t.Fatal(err)
		}
		want = append(want, []int64{result.Cost})
	}
	for _, kernel := range batch.Kernels() {
		evaluator, err := x.On(kernel, []*solver.Instance{in})
		if err != nil {
			t.Fatal(err)
		}
		if got, err := evaluator.Makespans(t.Context(), vectors); err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("%+v on %s, %s: %v\ngot  %v\nwant %v", x, in.Name, kernel, err, got, want)
		}
	}
}

func TestEveryExperimentGivesWhatSolveDoes(t *testing.T) {
	r := rand.New(rand.NewPCG(31, 0))
	for combination := range shoptest.Combinations {
		for _, objective := range solver.Objectives() {
			for scheme := solver.Shift; scheme <= solver.Falling; scheme++ {
				in := shoptest.Draw(r, combination, 1+r.IntN(20), 1+r.IntN([]int{4, 4, 35}[r.IntN(3)])).Instance
				x := batch.Experiment{Scheme: scheme, Objective: objective, ThenNEH: r.IntN(8) == 0}
				checkAgainstSolve(t, x, in, drawWeights(r, []int{3, 3, 3, 35}[r.IntN(4)], in.Machines()))
			}
		}
	}
}

func TestNEHInLanesGivesWhatSolveDoes(t *testing.T) {
	r := rand.New(rand.NewPCG(31, 1))
	for trial := range 2 * shoptest.Combinations {
		if os.Getenv("SEQMINE_SLOW") != "" && trial%5 > 0 {
			continue
		}
		in := shoptest.Draw(r, trial, 1+r.IntN(40), 1+r.IntN(21)).Without(solver.ReleaseDates)
		x := batch.Experiment{Scheme: solver.Scheme(trial % 5), ThenNEH: true}
		checkAgainstSolve(t, x, in, drawWeights(r, 1+r.IntN(40), in.Machines()))
	}
}

// The file's order is short enough for narrow lanes, and the reverse is not.
func TestLanesThatOverflowAreRedone(t *testing.T) {
	in, _ := solver.NewInstance("", [][]int64{{1, 30_000}, {29_000, 1}, {5, 6}})
	setups := solver.Setups{Between: slices.Repeat([][][]int64{{{0, 1, 70_000}, {70_000, 0, 1}, {9, 65_535, 0}}}, 2)}
	withSetups, _ := in.With(solver.Details{Setups: setups})
	long, _ := solver.NewInstance("", [][]int64{{1, 40_000}, {40_000, 1}})
	for _, in := range []*solver.Instance{long, withSetups} {
		for _, flow := range []solver.Flow{solver.Buffered, solver.Blocking, solver.NoWait} {
			for _, objective := range []solver.Objective{solver.Makespan, solver.Flowtime} {
				for _, thenNEH := range []bool{false, true} {
					x := batch.Experiment{Scheme: solver.Rising, Objective: objective, ThenNEH: thenNEH}
					checkAgainstSolve(t, x, in.WithFlow(flow), drawWeights(rand.New(rand.NewPCG(1, 1)), 20, 2))
				}
			}
		}
	}
}
