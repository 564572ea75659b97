package beam

import (
	"fmt"
	"testing"
	"time"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/batch"
)

// BenchmarkKernels sets each kernel against the pure-Go one, on one core.
func BenchmarkKernels(b *testing.B) {
	for _, objective := range objectives {
		for _, size := range [][2]int{{50, 20}, {200, 20}, {500, 40}} {
			shop := NewShop(generated(b, data.Uniform, 1, size[0], size[1]))
			pass := Pass{Guide: shop.Tuned(objective), Width: 128, Workers: 1, Kernel: batch.Go}
			plain := secondsFor(b, shop, pass)
			for _, pass.Kernel = range batch.Kernels() {
				b.Run(fmt.Sprintf("%s/%s/%s", objective, shop.in.Package(), pass.Kernel), func(b *testing.B) {
					for b.Loop() {
						secondsFor(b, shop, pass)
					}
					b.ReportMetric(plain*float64(b.N)/b.Elapsed().Seconds(), "x-go")
				})
			}
		}
	}
}

// BenchmarkWorkers sets two workers against one.
func BenchmarkWorkers(b *testing.B) {
	shop := NewShop(generated(b, data.Uniform, 1, 200, 40))
	for _, width := range []int{256, 2048, 16384} {
		b.Run(fmt.Sprint("width=", width), func(b *testing.B) {
			var one, two float64
			for b.Loop() {
				one += secondsFor(b, shop, Pass{Guide: shop.Tuned(solver.Makespan), Width: width, Workers: 1})
				two += secondsFor(b, shop, Pass{Guide: shop.Tuned(solver.Makespan), Width: width, Workers: 2})
			}
			b.ReportMetric(one/two, "x-one-worker")
		})
	}
}

func secondsFor(b *testing.B, shop *Shop, pass Pass) float64 {
	start := time.Now()
	search(b, shop, pass)
	return time.Since(start).Seconds()
}
