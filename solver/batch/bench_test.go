package batch_test

import (
	"math/big"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/batch"
)

// BenchmarkKernels reports each kernel's cost per processing time, and its
// speed as a multiple of the plain evaluator's in the same run.
func BenchmarkKernels(b *testing.B) {
	r := rand.New(rand.NewPCG(1, 1))
	large, err := data.Generate("large", 1, 800, 60, 2)
	if err != nil {
		b.Fatal(err)
	}
	medium := data.Taillard(data.BestBounds)[100:]
	for _, load := range []struct {
		name      string
		instances []*solver.Instance
		termBits  int
	}{
		{"small-terms", medium, 7},
		{"huge-terms", medium, 300},
		{"800x60", large, 7},
	} {
		vectors := make([]solver.Weights, 512)
		for v := range vectors {
			terms := make([]*big.Int, load.instances[0].Machines())
			for i := range terms {
				terms[i] = randomBits(r, load.termBits)
			}
			vectors[v] = solver.BigWeights(terms)
		}
		times, start := 0, time.Now()
		const plainSample = 8
		for _, in := range load.instances {
			times += in.Jobs() * in.Machines()
			for _, w := range vectors[:plainSample] {
				order, _ := solver.Shift.Order(in, w)
				in.Makespan(order)
			}
		}
		plain := time.Since(start).Seconds() / plainSample
		for _, kernel := range batch.Kernels() {
			b.Run(load.name+"/"+string(kernel), func(b *testing.B) {
				evaluator, err := batch.New(kernel, solver.Shift, load.instances)
				if err != nil {
					b.Fatal(err)
				}
				for b.Loop() {
					if _, err := evaluator.Makespans(b.Context(), vectors); err != nil {
						b.Fatal(err)
					}
				}
				perVector := b.Elapsed().Seconds() / float64(b.N*len(vectors))
				b.ReportMetric(1e12*perVector/float64(times), "ps/time")
				b.ReportMetric(plain/perVector, "x-plain")
			})
		}
	}
}
