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
	for _, objective := range Objectives {
		for _, size := range [][2]int{{50, 20}, {200, 20}, {500, 40}} {
			shop := NewShop(Generated(b, data.Uniform, 1, size[0], size[1]))
			plain := Pass{Guide: shop.Tuned(objective), Width: 128, Workers: 1, Kernel: batch.Go}
			for _, kernel := range batch.Kernels() {
				tuned := plain
				tuned.Kernel = kernel
				b.Run(fmt.Sprintf("%s/%s/%s", objective, shop.profile.In.Package(), kernel), func(b *testing.B) {
					b.ReportMetric(speedUp(b, shop, plain, tuned), "x-go")
				})
			}
		}
	}
}

// BenchmarkWorkers sets two workers against one.
func BenchmarkWorkers(b *testing.B) {
	shop := NewShop(Generated(b, data.Uniform, 1, 200, 40))
	for _, width := range []int{256, 2048, 16384} {
		b.Run(fmt.Sprint("width=", width), func(b *testing.B) {
			one := Pass{Guide: shop.Tuned(solver.Makespan), Width: width, Workers: 1}
			two := one
			two.Workers = 2
			b.ReportMetric(speedUp(b, shop, one, two), "x-one-worker")
		})
	}
}

// speedUp lets two passes take turns, so that a spell of slowness in the computer falls on both.
func speedUp(b *testing.B, shop *Shop, slow, fast Pass) float64 {
	var slowSeconds, fastSeconds float64
	for b.Loop() {
		slowSeconds += secondsFor(b, shop, slow)
		fastSeconds += secondsFor(b, shop, fast)
	}
	return slowSeconds / fastSeconds
}

func secondsFor(b *testing.B, shop *Shop, pass Pass) float64 {
	start := time.Now()
	search(b, shop, pass)
	return time.Since(start).Seconds()
}
