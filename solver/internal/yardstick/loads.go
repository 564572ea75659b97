package main

import (
	"context"
	"math/rand/v2"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/batch"
	"github.com/seqmine/seqmine/solver/beam"
	"github.com/seqmine/seqmine/solver/heuristic"
	"github.com/seqmine/seqmine/solver/internal/simd"
	"github.com/seqmine/seqmine/solver/internal/tree"
)

// work returns an answer that is the same on every kernel.
type work func(context.Context) (int64, error)

// load is a fixed piece of work on one core. It is small, since tracing takes a microsecond an instruction.
type load struct {
	name    string
	prepare func(batch.Kernel) (work, error)
	loops   []loop
}

// loop names, by regular expressions, the functions that do one inner loop's work in each kernel.
type loop struct{ name, neon, plain string }

var loads = []load{
	{"search", search, []loop{
		{"dot products", `keysNEON`, `batch\.dot|packKeys`},
		{"sorting", `(sort|merge|clean\d|unpack)NEON`, `sortKeys|scalarKernel\)\.makespan|slices\.`},
		{"makespans", `advance.*NEON`, `scalarKernel\)\.measure|advanceTwo`},
	}},
	{"beam, makespan", pass(shop{0, solver.Buffered, solver.Makespan}), scores},
	{"beam, flowtime", pass(shop{0, solver.Buffered, solver.Flowtime}), scores},
	{"beam, setups", pass(shop{solver.SetupTimes, solver.Buffered, solver.Makespan}), scores},
	{"beam, blocking", pass(shop{0, solver.Blocking, solver.Makespan}), scores},
	{"beam, no-wait", pass(shop{0, solver.NoWait, solver.Makespan}), scores},
	{"insertion, makespan", insert(shop{0, solver.Buffered, solver.Makespan}, 200), places},
	{"insertion, flowtime", insert(shop{0, solver.Buffered, solver.Flowtime}, 50), places},
	{"insertion, tardiness", insert(shop{solver.DueDates, solver.Buffered, solver.Tardiness}, 50), charges},
	{"insertion, blocking tardiness", insert(shop{solver.DueDates, solver.Blocking, solver.Tardiness}, 50), charges},
	{"branch and bound, 20 jobs", branchAndBound(20), bounds},
	{"branch and bound, 50 jobs", branchAndBound(50), bounds},
}

var (
	scores  = []loop{{"scores", `NEON`, `simd\.(plain|Plain|measure|\(\*Prefix\))`}}
	places  = []loop{{"places", `NEON`, `insertion\.(\(\*Mover\)|advance|makespanThrough)|Instance\)\.Advance|Tally`}}
	bounds  = []loop{{"bounds", `boundsNEON`, `PlainBounds`}}
	charges = []loop{{"charges", `NEON`, `simd\.(plain|Plain)`}}
)

const machines = 20

type shop struct {
	details   solver.Features
	flow      solver.Flow
	objective solver.Objective
}

// generate does without package data, whose start would be most of every trace.
func (s shop) generate(jobs int) (*solver.Instance, error) {
	random := rand.New(rand.NewPCG(2, 2))
	table := func(rows, columns int, most int64) (table [][]int64) {
		for range rows {
			row := make([]int64, columns)
			for k := range row {
				row[k] = 1 + random.Int64N(most)
			}
			table = append(table, row)
		}
		return table
	}
	in, err := solver.NewInstance("yardstick", table(jobs, machines, 99))
	if err != nil {
		return nil, err
	}
	details := solver.Details{Flow: s.flow}
	switch s.details {
	case solver.DueDates:
		details.Due = table(1, jobs, in.Makespan(in.FileOrder()))[0]
	case solver.SetupTimes:
		for range machines {
			details.Setups.Between = append(details.Setups.Between, table(jobs, jobs, 49))
		}
	}
	return in.With(details)
}

func search(kernel batch.Kernel) (work, error) {
	in, err := shop{}.generate(200)
	if err != nil {
		return nil, err
	}
	random := rand.New(rand.NewPCG(1, 1))
	vectors := make([]solver.Weights, 64)
	for v := range vectors {
		terms := make([]int64, machines)
		for i := range terms {
			terms[i] = 1 + random.Int64N(1000)
		}
		vectors[v] = solver.NewWeights(terms...)
	}
	evaluator, err := batch.New(kernel, solver.Shift, []*solver.Instance{in, in})
	return func(ctx context.Context) (sum int64, err error) {
		rows, err := evaluator.Makespans(ctx, vectors)
		for _, row := range rows {
			sum += row[0] + row[1]
		}
		return sum, err
	}, err
}

func pass(s shop) func(batch.Kernel) (work, error) {
	return func(kernel batch.Kernel) (work, error) {
		in, err := s.generate(100)
		if err != nil {
			return nil, err
		}
		prepared := beam.NewShop(in)
		options := beam.Pass{Guide: prepared.Tuned(s.objective), Width: 1, Workers: 1, Kernel: kernel}
		_, err = prepared.Search(context.Background(), options) // the forward search prepares its prices on first use
		options.Width = 8
		return func(ctx context.Context) (int64, error) {
			outcome, err := prepared.Search(ctx, options)
			return outcome.Cost, err
		}, err
	}
}

func insert(s shop, jobs int) func(batch.Kernel) (work, error) {
	return func(kernel batch.Kernel) (work, error) {
		in, err := s.generate(jobs)
		options := heuristic.Options{Objective: s.objective}
		options.Kernel = kernel
		return func(ctx context.Context) (int64, error) {
			result, err := heuristic.NEH().Solve(ctx, in, options)
			return result.Cost, err
		}, err
	}
}

// bestSoFar is the incumbent of a search on one worker.
type bestSoFar struct{ cost int64 }

func (b *bestSoFar) Cost() int64               { return b.cost }
func (b *bestSoFar) Offer(_ []int, cost int64) { b.cost = min(b.cost, cost) }

// branchAndBound starts from the beam's order, as a proof does.
func branchAndBound(jobs int) func(batch.Kernel) (work, error) {
	const nodes = 1000
	return func(kernel batch.Kernel) (work, error) {
		in, err := shop{}.generate(jobs)
		if err != nil {
			return nil, err
		}
		options := heuristic.Options{Width: 32, Engine: heuristic.Engine{Workers: 1}}
		start, err := heuristic.Beam().Solve(context.Background(), in, options)
		return func(ctx context.Context) (int64, error) {
			best := &bestSoFar{start.Cost}
			search := tree.New(in, start.Order, best, simd.Named(string(kernel)))
			search.Run(ctx, 1, nodes)
			return best.cost + search.Bound(), nil
		}, err
	}
}
