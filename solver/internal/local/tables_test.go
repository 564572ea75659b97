package local

import (
	"cmp"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/scope"
	"github.com/seqmine/seqmine/solver/internal/shoptest"
	"github.com/seqmine/seqmine/solver/internal/simd"
)

// plainPlace measures every place whole.
func plainPlace(in *solver.Instance, o solver.Objective, order, block []int) (best int, least int64) {
	least = NoBound
	for at := range len(order) + 1 {
		if cost := in.Cost(o, slices.Insert(slices.Clone(order), at, block...)); cost < least {
			best, least = at, cost
		}
	}
	return best, least
}

func TestEveryKernelAndTableFindsTheFirstBestPlace(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	rounds := 4
	if testing.Short() {
		rounds = 1
	}
	for trial := range rounds * shoptest.Combinations {
		in := shoptest.Draw(r, trial, 2+r.IntN(38), 1+r.IntN(5)).Instance
		for _, o := range solver.Objectives() {
			if scope.Textbook.Covers(in, o) {
				continue
			}
			inserters := []*Inserter{{tables: plainTables{Mover: NewMover(in, o)}}}
			for _, routines := range []*simd.Set{nil, simd.AVX2(), simd.AVX512(), simd.NEON()} {
				inserters = append(inserters, NewProblem(in, o, routines).NewInserter())
				// A no-wait shop that is too large for a table of delays takes these as they are.
				if scope.Sums.Covers(in, o) {
					inserters = append(inserters, &Inserter{tables: sumTables(in, o, routines)()})
				} else {
					inserters = append(inserters, &Inserter{tables: newPathTables(in, o)})
				}
			}
			checkMoves(t, r, in, o, inserters)
		}
	}
}

func checkMoves(t *testing.T, r *rand.Rand, in *solver.Instance, o solver.Objective, inserters []*Inserter) {
	order := r.Perm(in.Jobs())
	for _, s := range inserters {
		s.Load(order)
	}
	for move := range 6 {
		from := r.IntN(len(order))
		block := slices.Clone(order[from:min(from+1+r.IntN(3), len(order))])
		order = slices.Delete(order, from, from+len(block))
		at, want := plainPlace(in, o, order, block)
		order = slices.Insert(order, at, block...)
		for k, s := range inserters {
			for range block {
				s.remove(from)
			}
			got := s.insertBlock(block, []int64{NoBound, want + 1}[move%2])
			if got != want || !slices.Equal(s.order, order) {
				t.Fatalf("%s, %s, tables %d: %v costs %d; want %v at %d", in.Name, o, k, s.order, got, order, want)
			}
		}
	}
}

func TestMovingBlocksKeepsTrueCostsAndBeatsADescent(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	gains := 0
	for combination := 1; combination < shoptest.Combinations; combination++ {
		in, o := shoptest.Draw(r, combination, 25, 4).Instance, solver.Objectives()[combination%7]
		if scope.Textbook.Covers(in, o) {
			continue
		}
		g := NewProblem(in, o, cmp.Or(simd.AVX2(), simd.NEON())).NewBlockGreedy(r)
		g.Start(t.Context())
		first, least := g.cost, g.cost
		for range 20 {
			g.Iterate(t.Context())
			least = min(least, g.cost)
			if err := in.CheckOrder(g.current); err != nil || g.cost != in.Cost(o, g.current) {
				t.Fatalf("%s, %s: %v is said to cost %d (%v)", in.Name, o, g.current, g.cost, err)
			}
		}
		if least < first {
			gains++
		}
	}
	if gains < shoptest.Combinations/2 {
		t.Errorf("only %d searches got below their first local optimum", gains)
	}
}

// Long orders take the way of the slopes, and several registers of narrow lanes.
func TestLongOrdersAreBuiltAsThePlainTablesBuildThem(t *testing.T) {
	r := rand.New(rand.NewPCG(44, 1))
	for trial := range shoptest.Combinations {
		if os.Getenv("SEQMINE_SLOW") != "" && trial%11 > 0 {
			continue
		}
		in := shoptest.Draw(r, trial, slopesPayFrom+10+r.IntN(20), 1+r.IntN(4)).Instance
		o, jobs := solver.Objectives()[r.IntN(7)], r.Perm(in.Jobs())
		if trial%4 == 0 {
			in, o = in.TimesOnly(), solver.Flowtime
		} else if trial%4 == 1 { // so few different jobs that places far apart tie
			times := make([][]int64, in.Jobs())
			for j := range times {
				times[j] = []int64{1 + r.Int64N(3), 1 + r.Int64N(3), 1 + r.Int64N(3)}
			}
			in, _ = solver.NewInstance("", times)
			in, _ = in.With(solver.Details{Due: slices.Repeat([]int64{190}, in.Jobs())})
			o = solver.Tardiness
		} else if in.CheckObjective(o) != nil {
			o = solver.WeightedFlowtime
		}
		want, _ := NewMover(in, o).Build(t.Context(), jobs, func([]int, int, int64) {})
		for _, routines := range []*simd.Set{nil, simd.AVX2(), simd.AVX512(), simd.NEON()} {
			if got, _ := NewProblem(in, o, routines).NewInserter().Build(t.Context(), jobs); !slices.Equal(got, want) {
				t.Fatalf("%s of %s:\ngot  %v\nwant %v", o, in.Name, got, want)
			}
		}
	}
}

func TestEveryTableHasTheTiesAndTheIdleTimesOfThePlainMover(t *testing.T) {
	r := rand.New(rand.NewPCG(44, 2))
	ties := 0
	for trial := range 2 * shoptest.Combinations {
		in, o := shoptest.Draw(r, trial, 2+r.IntN(30), 1+r.IntN(4)).Instance, solver.Makespan
		if trial%5 == 0 {
			in = in.TimesOnly()
		} else if trial%5 == 1 && in.Has(solver.DueDates) {
			o = solver.MaxLateness
		}
		mv := NewMover(in, o)
		for _, routines := range []*simd.Set{simd.AVX2(), simd.AVX512(), simd.NEON()} {
			NewProblem(in, o, routines).NewInserter().BuildChoosing(t.Context(), in.FileOrder(), func(order []int, job int, places []int, idle IdleFunc) int {
				want, at := mv.BestPlaces(order, job), places[r.IntN(len(places))]
				if ties++; !slices.Equal(places, want) || idle(order, job, at) != mv.AddedIdle(order, job, at) {
					t.Fatalf("%s of %s: the places are %v, and not %v, or the idle time differs at %d", o, in.Name, places, want, at)
				}
				return at
			})
		}
	}
	if ties < 1000 {
		t.Errorf("there were only %d ties", ties)
	}
}
