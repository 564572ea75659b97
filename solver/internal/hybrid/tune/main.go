// Command tune improves the hybrid beam's guide on generated shops, by an evolution strategy, and prints the file tuned.go.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/batch"
	"github.com/seqmine/seqmine/solver/internal/hybrid"
	"github.com/seqmine/seqmine/solver/internal/simd"
)

var (
	generations = flag.Int("generations", 300, "how many steps to take")
	width       = flag.Int("width", 32, "of the beam")
	stride      = flag.Float64("stride", 0.06, "the first step's length")
)

func main() {
	flag.Parse()
	guide := hybrid.Tuned
	for generation := range *generations {
		trials := make([]trial, 32)
		var group errgroup.Group
		group.SetLimit(runtime.GOMAXPROCS(0))
		for k := range trials {
			group.Go(func() error { return trials[k].run(guide, uint64(*width)<<32+uint64(generation*len(trials)+k)) })
		}
		if err := group.Wait(); err != nil {
			log.Fatal(err)
		}
		var squares, gap float64
		for _, t := range trials {
			squares += t.gain * t.gain
			gap += t.gap / float64(len(trials))
		}
		for _, t := range trials {
			guide = moved(guide, t.direction, *stride*(1-float64(generation)/float64(*generations))*t.gain/math.Sqrt(squares+1e-9))
		}
		log.Printf("generation %d: %.2f%% above the bound", generation+1, gap)
	}
	fmt.Print("package hybrid\n\n// Tuned is what the program in the folder tune has found on generated shops.\nvar Tuned = Guide{\n")
	for _, c := range guide {
		fmt.Printf("\t{%.3f, %.3f, %.3f, %.3f, %.3f},\n", c[0], c[1], c[2], c[3], c[4])
	}
	fmt.Println("}")
}

// trial is a step in a random direction and its opposite, on one shop.
type trial struct {
	direction hybrid.Guide
	gain, gap float64 // in per cent of the lower bound
}

func (t *trial) run(guide hybrid.Guide, seed uint64) error {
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
		beam := hybrid.Beam{
			Shop: hybrid.NewShop(in, solver.Makespan), Guide: new(moved(guide, t.direction, sign*step)),
			Routines: simd.Named(string(kernel)), Width: *width,
		}
		gap := solver.RPD(beam.Run(context.Background(), 1)[0].Makespan, floor)
		t.gain -= sign * gap
		t.gap += gap / 2
	}
	return nil
}

func moved(guide, direction hybrid.Guide, length float64) hybrid.Guide {
	for term := range guide {
		for k := range guide[term] {
			guide[term][k] += length * direction[term][k]
		}
	}
	return guide
}
