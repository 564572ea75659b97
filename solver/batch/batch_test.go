package batch_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/batch"
)

var trials = flag.Int("trials", 150, "random cases in the kernel property test")

var schemes = []solver.Scheme{solver.Shift, solver.Mask, solver.Mirror}

func instanceOf(t testing.TB, n, m int, time func(j, i int) int64) *solver.Instance {
	times := make([][]int64, n)
	for j := range times {
		for i := range m {
			times[j] = append(times[j], time(j, i))
		}
	}
	in, err := solver.NewInstance(fmt.Sprintf("%dx%d", n, m), times)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func pick[T int | int64](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

// awkwardInstance has ties, zeros, repeated jobs, or times at the edge of a lane width.
func awkwardInstance(t testing.TB, r *rand.Rand, m int) *solver.Instance {
	n := 1 + r.IntN(pick(r, 3, 20, 70, 70, 600))
	longest := pick[int64](r, 0, 1, 3, 99, 99, 255, 256, 1000, int64(120_000/(n+m)), 1<<24-1, 1<<24, 1<<33,
		solver.MaxTime)
	longest = min(longest, math.MaxInt64/int64(2*n*n*m))
	shortest := pick(r, 0, 0, max(longest-3, 0))
	return instanceOf(t, n, m, func(_, _ int) int64 { return shortest + r.Int64N(longest-shortest+1) })
}

func randomBits(r *rand.Rand, bits int) *big.Int {
	x := new(big.Int)
	for left := bits; left > 0; left -= 32 {
		x.Lsh(x, uint(min(left, 32))).Add(x, big.NewInt(r.Int64N(1<<min(left, 32))))
	}
	return x
}

// awkwardWeights are huge, negative, tied, nearly tied or steep.
func awkwardWeights(r *rand.Rand, m int) solver.Weights {
	bits := pick(r, 1, 2, 8, 12, 16, 24, 45, 52, 63, 64, 130, 3400)
	base := randomBits(r, bits)
	style := r.IntN(5)
	signed := r.IntN(2) == 0
	steep := pick(r, 1, 6, 7, 8, 30, 90)
	terms := make([]*big.Int, m)
	for i := range terms {
		switch style {
		case 0:
			terms[i] = randomBits(r, bits)
		case 1:
			terms[i] = randomBits(r, r.IntN(bits+1))
		case 2:
			terms[i] = new(big.Int).Add(base, big.NewInt(r.Int64N(3)))
		case 3:
			terms[i] = new(big.Int).Mul(base, big.NewInt(r.Int64N(3)))
			terms[i].Add(terms[i], big.NewInt(r.Int64N(2)))
		default:
			terms[i] = new(big.Int).Lsh(big.NewInt(1+r.Int64N(3)), uint(i*steep))
		}
		if signed && r.IntN(2) == 0 {
			terms[i].Neg(terms[i])
		}
	}
	return solver.BigWeights(terms)
}

func checkKernels(t *testing.T, scheme solver.Scheme, instances []*solver.Instance, vectors []solver.Weights) {
	t.Helper()
	want := make([][]int64, len(vectors))
	for v, w := range vectors {
		for _, in := range instances {
			order, err := scheme.Order(in, w)
			if err != nil {
				t.Fatal(err)
			}
			want[v] = append(want[v], in.Makespan(order))
		}
	}
	for _, kernel := range batch.Kernels() {
		evaluator, err := batch.New(kernel, scheme, instances)
		if err != nil {
			t.Fatal(err)
		}
		got, err := evaluator.Makespans(t.Context(), vectors)
		if err != nil {
			t.Fatal(err)
		}
		for v := range vectors {
			for i, in := range instances {
				if got[v][i] != want[v][i] {
					t.Fatalf("%s, %s, %s with times to %d, weights %.200s: got %d, want %d",
						kernel, scheme, in.Name, in.LongestTime(), vectors[v], got[v][i], want[v][i])
				}
			}
		}
	}
}

func TestKernelsEqualThePlainEvaluator(t *testing.T) {
	for seed := range *trials {
		r := rand.New(rand.NewPCG(uint64(seed), 1))
		m := 1 + r.IntN(pick(r, 3, 10, 25, 70))
		instances := []*solver.Instance{awkwardInstance(t, r, m), awkwardInstance(t, r, m), awkwardInstance(t, r, m)}
		vectors := make([]solver.Weights, 1+r.IntN(50))
		for v := range vectors {
			vectors[v] = awkwardWeights(r, m+r.IntN(2))
		}
		checkKernels(t, schemes[seed%len(schemes)], instances, vectors)
	}
}

func TestKernelsAtTheEdgesOfSize(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for _, size := range [][3]int{{512, 4, 8}, {513, 4, 8}, {4096, 3, 8}, {4097, 3, 8}, {9, 1000, 8}, {6, 3, 600}} {
		n := size[0]
		m := size[1]
		count := size[2]
		vectors := []solver.Weights{}
		for range count {
			vectors = append(vectors, awkwardWeights(r, m))
		}
		for _, longest := range []int64{9, 1<<24 - 1} {
			in := instanceOf(t, n, m, func(_, _ int) int64 { return r.Int64N(longest + 1) })
			checkKernels(t, solver.Mirror, []*solver.Instance{in}, vectors)
		}
	}
}

func TestAppendingKeepsWhatTheBufferHolds(t *testing.T) {
	in := instanceOf(t, 2, 2, func(j, i int) int64 { return [][]int64{{1, 4}, {4, 1}}[j][i] })
	evaluator, err := batch.New(batch.Auto, solver.Shift, []*solver.Instance{in, in})
	if err != nil {
		t.Fatal(err)
	}
	vectors := []solver.Weights{solver.NewWeights(1), solver.NewWeights(-1)}
	got, err := evaluator.AppendMakespans(t.Context(), []int64{-1}, vectors)
	if want := []int64{-1, 6, 6, 9, 9}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}

func TestMakespanBeyondSixteenBitsIsRedone(t *testing.T) {
	// File order takes 40,002, so the narrow lanes are chosen; the reverse takes 80,001.
	in := instanceOf(t, 2, 2, func(j, i int) int64 { return [][]int64{{1, 40_000}, {40_000, 1}}[j][i] })
	checkKernels(t, solver.Shift, []*solver.Instance{in}, []solver.Weights{
		solver.NewWeights(1), solver.NewWeights(-1), solver.NewWeights(math.MinInt64),
	})
}

func TestRefusals(t *testing.T) {
	one := func(_, _ int) int64 { return 1 }
	three := instanceOf(t, 2, 3, one)
	four := instanceOf(t, 2, 4, one)
	if _, err := batch.New(batch.Auto, solver.Shift, []*solver.Instance{three, four}); err == nil {
		t.Error("mixed machine counts were accepted")
	}
	evaluator, err := batch.New(batch.Auto, solver.Shift, []*solver.Instance{four})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := evaluator.Makespans(t.Context(), []solver.Weights{solver.NewWeights(1, 2)}); !errors.Is(err,
		solver.ErrTooShort) {
		t.Errorf("short vector: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := evaluator.Makespans(ctx, []solver.Weights{solver.NewWeights(1, 2, 3)}); !errors.Is(err,
		context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}
