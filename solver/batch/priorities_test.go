package batch_test

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/batch"
	"github.com/seqmine/seqmine/solver/internal/shoptest"
)

func TestKernelsEqualAPlainSortOfRanks(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for trial := range shoptest.Combinations {
		in := shoptest.Draw(r, trial, 1+r.IntN(70), 1+r.IntN(6)).Instance
		ranks, want := make([][]int64, 1+r.IntN(40)), []int64{}
		for k := range ranks {
			// Few values that are far apart, and a little noise, make exact and near ties.
			step, noise := int64(1)<<r.IntN(40), 1+r.Int64N(3)
			for range in.Jobs() {
				ranks[k] = append(ranks[k], (r.Int64N(9)-4)*step+r.Int64N(noise))
			}
			order := in.FileOrder()
			slices.SortStableFunc(order, func(x, y int) int { return cmp.Compare(ranks[k][y], ranks[k][x]) })
			want = append(want, in.Flowtime(order))
		}
		for _, kernel := range batch.Kernels() {
			e, err := batch.Experiment{Objective: solver.Flowtime}.On(kernel, []*solver.Instance{in})
			if err != nil {
				t.Fatal(err)
			}
			got, err := e.AppendRankedCosts(t.Context(), nil, len(ranks), func(into []int64, _ *solver.Instance, k int) { copy(into, ranks[k]) })
			if err != nil || !slices.Equal(got, want) {
				t.Fatalf("%s on %s: %v, %v, want %v", kernel, in.Name, got, err, want)
			}
		}
	}
}
