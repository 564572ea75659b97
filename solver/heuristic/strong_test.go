package heuristic_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/batch"
	"github.com/seqmine/seqmine/solver/heuristic"
)

func shop(kind data.ShopKind, seed, jobs, machines int) *solver.Instance {
	in, _ := kind.Generate(string(kind), uint64(seed), jobs, machines)
	return in
}

func scaled(in *solver.Instance, factor int64) *solver.Instance {
	times := make([][]int64, in.Jobs())
	for j := range times {
		for _, t := range in.Job(j) {
			times[j] = append(times[j], t*factor)
		}
	}
	larger, _ := solver.NewInstance(in.Name, times)
	return larger
}

func TestEveryKernelAndWorkerCountGivesTheSameOrder(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	trials := 150
	if testing.Short() {
		trials = 30
	}
	for trial := range trials {
		in := shop(data.ShopKinds()[trial%5], trial, 1+r.IntN(45), 1+r.IntN(8))
		// Some come near the end of the lanes' 16 or 32 bits, from either side.
		limit := []int64{math.MaxUint16, math.MaxInt32 / 2, math.MaxInt32 / (1 + r.Int64N(60))}[trial%3]
		in = scaled(in, limit/(1+in.MakespanCeiling())+r.Int64N(2))
		for _, name := range []string{"neh", "ig", "beam"} {
			options := heuristic.Options{Objective: objectives[trial%2], Iterations: 4, Width: 5}
			options.Engine = heuristic.Engine{Kernel: batch.Go, Workers: 1}
			want := solve(t, name, in, options).Order
			for _, kernel := range batch.Kernels() {
				options.Engine = heuristic.Engine{Kernel: kernel, Workers: 3}
				if got := solve(t, name, in, options).Order; !slices.Equal(got, want) {
					t.Fatalf("trial %d, %s on %s: got %v, want %v", trial, name, kernel, got, want)
				}
			}
		}
	}
}

func TestIteratedGreedyKeepsItsReleasedResults(t *testing.T) {
	in := data.Taillard(data.BestBounds)[54]
	for objective, want := range map[solver.Objective]int64{solver.Makespan: 3704, solver.Flowtime: 121485} {
		got := solve(t, "ig", in, heuristic.Options{Objective: objective, Seed: 1, Iterations: 20})
		if got.Cost != want {
			t.Errorf("%s: got %d, want %d", objective, got.Cost, want)
		}
	}
}

func TestTheGeneticAlgorithmKeepsItsReleasedResult(t *testing.T) {
	got := solve(t, "ga", data.Taillard(data.BestBounds)[30], heuristic.Options{Seed: 1})
	if want := []int{40, 30, 26, 31, 29, 22}; got.Cost != 2750 || !slices.Equal(got.Order[:len(want)], want) {
		t.Errorf("%+v", got)
	}
}

func TestNEHsStrongerFormsOnTaillard(t *testing.T) {
	for name, want := range map[string]float64{"neh": 3.38, "neh-ff": 2.96, "neh-kk2": 3.17} {
		var arpd float64
		for _, in := range data.Taillard(data.BestBounds) {
			arpd += solver.RPD(solve(t, name, in, heuristic.Options{}).Cost, in.UpperBound) / 120
		}
		if math.Abs(arpd-want) > 0.005 {
			t.Errorf("%s: got %.4f, want %v", name, arpd, want)
		}
	}
}

func TestBeamBeatsNEHOnEveryKindOfShop(t *testing.T) {
	for _, kind := range data.ShopKinds() {
		for _, objective := range objectives {
			var gain float64
			for seed := range 8 {
				in, options := shop(kind, seed, 40, 12), heuristic.Options{Objective: objective, Width: 32}
				gain += solver.RPD(solve(t, "neh", in, options).Cost, solve(t, "beam", in, options).Cost) / 8
			}
			if gain < 0.3 {
				t.Errorf("%s, %s: NEH is only %.2f%% worse", kind, objective, gain)
			}
		}
	}
}

func TestTimedMethodsProveSmallInstancesAndStopThere(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for trial := range 120 {
		in, objective := randomInstance(r, 7), objectives[trial%2]
		want := plain{in, objective}.optimum(nil)
		for _, name := range []string{"best", "exact", "beam"} {
			options := heuristic.Options{Objective: objective, Time: time.Hour}
			options.Workers = 1 + trial%3
			if got := solve(t, name, in, options); !got.Optimal || got.Cost != want {
				t.Fatalf("%s, %s, %s: got %+v, want %d", name, objective, in.Name, got, want)
			}
		}
	}
}

func TestTimedMethodsGiveAnOrderAndATrueBoundHoweverLittleTimeTheyHave(t *testing.T) {
	ta021 := data.Taillard(data.BestBounds)[20]
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, name := range []string{"best", "exact", "beam", "beam-plain"} {
		for k, duration := range []time.Duration{1, time.Millisecond, 40 * time.Millisecond, time.Hour} {
			ctx := []context.Context{t.Context(), cancelled}[k/3]
			for _, in := range []*solver.Instance{ta021, shop(data.JobCorrelated, k, 300, 9)} {
				got, err := try(ctx, name, in, heuristic.Options{Objective: objectives[k%2], Time: duration})
				if err := errors.Join(err, in.CheckOrder(got.Order)); err != nil || got.LowerBound > got.Cost {
					t.Fatalf("%s in %v: %+v, %v", name, duration, got, err)
				}
				if in == ta021 && k%2 == 0 && got.LowerBound > in.UpperBound {
					t.Errorf("%s in %v claims the bound %d", name, duration, got.LowerBound)
				}
			}
		}
	}
}

func TestExactProvesBeyondTwentyJobsWithoutTheTables(t *testing.T) {
	for _, index := range []int{10, 31, 44, 61} {
		in := data.Taillard(data.BestBounds)[index]
		want := in.UpperBound
		in.LowerBound, in.UpperBound = want+7, want+9
		options := heuristic.Options{Engine: heuristic.Engine{Workers: 1}}
		alone := solve(t, "exact", in, options)
		options.Workers = 3
		shared := solve(t, "exact", in, options)
		if !alone.Optimal || alone.Cost != want || !slices.Equal(alone.Order, shared.Order) {
			t.Errorf("%s: got %+v and %+v, want %d", in.Name, alone, shared, want)
		}
	}
}

// BenchmarkInsertion sets each kernel against the pure-Go one, which does the work of the plain mover.
func BenchmarkInsertion(b *testing.B) {
	for _, index := range []int{50, 80, 110} {
		in := data.Taillard(data.BestBounds)[index]
		for _, name := range []string{"neh", "ig"} {
			options := heuristic.Options{Iterations: 20, Engine: heuristic.Engine{Kernel: batch.Go}}
			scalar := min(solve(b, name, in, options).Elapsed, solve(b, name, in, options).Elapsed)
			for _, options.Kernel = range batch.Kernels() {
				b.Run(name+"/"+in.Package()+"/"+string(options.Kernel), func(b *testing.B) {
					for b.Loop() {
						solve(b, name, in, options)
					}
					b.ReportMetric(float64(scalar)*float64(b.N)/float64(b.Elapsed()), "x-go")
				})
			}
		}
	}
}
