package stations_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"runtime"
	"testing"

	"golang.org/x/sync/errgroup"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/batch"
	"github.com/seqmine/seqmine/solver/internal/simd"
	"github.com/seqmine/seqmine/solver/internal/stations"
)

const tuningWidth, tuningStride = 32, 0.06

// BenchmarkTuningTheGuide improves the guide on generated shops by an evolution strategy, and prints the file tuned.go.
// Give it -benchtime 300x, for so many generations.
func BenchmarkTuningTheGuide(b *testing.B) {
	guide := stations.Tuned
	for generation := range b.N {
		trials := make([]trial, 32)
		var group errgroup.Group
		group.SetLimit(runtime.GOMAXPROCS(0))
		for k := range trials {
			group.Go(func() error { return trials[k].run(guide, uint64(tuningWidth)<<32+uint64(generation*len(trials)+k)) })
		}
		if err := group.Wait(); err != nil {
			b.Fatal(err)
		}
		var squares, gap float64
		for _, t := range trials {
			squares += t.gain * t.gain
			gap += t.gap / float64(len(trials))
		}
		for _, t := range trials {
			guide = moved(guide, t.direction, tuningStride*(1-float64(generation)/float64(b.N))*t.gain/math.Sqrt(squares+1e-9))
		}
		log.Printf("generation %d: %.2f%% above the bound", generation+1, gap)
	}
	fmt.Print("package stations\n\n// Tuned is what BenchmarkTuningTheGuide has found on generated shops.\nvar Tuned = Guide{\n")
	for _, c := range guide {
		fmt.Printf("\t{%.3f, %.3f, %.3f, %.3f, %.3f},\n", c[0], c[1], c[2], c[3], c[4])
	}
	fmt.Println("}")
}

// trial is a step in a random direction and its opposite, on one shop.
type trial struct {
	direction stations.Guide
	gain, gap float64 // in per cent of the lower bound
}

func (t *trial) run(guide stations.Guide, seed uint64) error {
	const step = 0.15
	random := rand.New(rand.NewPCG(seed, 7))
	in, err := data.Hybrid.Generate("", seed, 25+random.IntN(1+random.IntN(200)), 4+random.IntN(18))
	if err != nil {
		return err
	}
	for term := range t.direction {
		for k := range t.direction[term] {
			t.direction[term][k] = random.NormFloat64()
		}
	}
	kernel, _ := batch.Kernel("").Resolve()
	floor := in.Floor(solver.Makespan)
	for _, sign := range []float64{-1, 1} {
		beam := stations.Beam{
			HybridShop: stations.NewHybridShop(in, solver.Makespan), Guide: new(moved(guide, t.direction, sign*step)),
			Routines: simd.Named(string(kernel)), Width: tuningWidth,
		}
		gap := solver.RPD(beam.Run(context.Background(), 1)[0].Makespan, floor)
		t.gain -= sign * gap
		t.gap += gap / 2
	}
	return nil
}

func moved(guide, direction stations.Guide, length float64) stations.Guide {
	for term := range guide {
		for k := range guide[term] {
			guide[term][k] += length * direction[term][k]
		}
	}
	return guide
}
