package solver_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/shoptest"
)

func ExampleInstance_With() {
	in, _ := solver.NewInstance("joinery", [][]int64{{4, 2}, {7, 5}})
	in, _ = in.With(solver.Details{
		Release: []int64{0, 5},
		Due:     []int64{30, 15},
		Setups:  solver.Setups{Between: [][][]int64{{{0, 3}, {1, 0}}, {{0, 2}, {2, 0}}}},
	})
	fmt.Println(in.Cost(solver.Tardiness, []int{0, 1}), in.Cost(solver.Tardiness, []int{1, 0}))
	// Output: 4 2
}

func TestCostsAndTimetablesAgreeWithASimulation(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for trial := range 30 * shoptest.Combinations {
		shop := shoptest.Draw(r, trial, 1+r.IntN(9), 1+r.IntN(5))
		copied, err := shop.TimesOnly().With(shop.Details())
		if err != nil {
			t.Fatal(err)
		}
		order := r.Perm(shop.Jobs())
		want := shop.Simulate(order)
		for _, o := range solver.Objectives() {
			if got := shop.Cost(o, order); got != want[o.String()] || copied.Cost(o, order) != got {
				t.Fatalf("%s, %s: got %d and %d, want %d", shop.Name, o, got, copied.Cost(o, order), want[o.String()])
			}
		}
		if want["makespan"] > shop.MakespanCeiling() {
			t.Fatalf("%s: %d is above the ceiling %d", shop.Name, want["makespan"], shop.MakespanCeiling())
		}
		checkTimetable(t, shop, order)
	}
}

func checkTimetable(t *testing.T, shop shoptest.Shop, order []int) {
	starts, m := shop.Starts(order), shop.Machines()
	operations := shop.Timetable(order)
	for k, op := range operations {
		leave, free := op.End, int64(0)
		if shop.Flow() == solver.Blocking && op.Machine+1 < m {
			leave = starts[k/m][op.Machine+1]
		}
		if k >= m {
			free = operations[k-m].Leave
		}
		if op.Start != starts[k/m][k%m] || op.End != op.Start+shop.Times[op.Job][op.Machine] ||
			op.Leave != leave || op.SetupStart != free || op.SetupEnd > op.Start {
			t.Fatalf("%s: operation %d is %+v, but the starts are %v", shop.Name, k, op, starts)
		}
	}
}

func TestLargeTablesOfSetupsKeepTheirValues(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for trial := range 8 {
		const byPairs = 3
		shop := shoptest.Draw(r, byPairs+trial%3, 240, 5)
		order := r.Perm(shop.Jobs())
		if got, want := shop.Makespan(order), shop.Simulate(order)["makespan"]; got != want {
			t.Errorf("%s: got %d, want %d", shop.Name, got, want)
		}
		if got := shop.Setups(make([]int64, 5), 7, 9)[4]; got != shop.Given.Setups.Between[4][7][9] {
			t.Errorf("%s: a setup reads %d", shop.Name, got)
		}
	}
}

func TestEveryFloorHoldsOnEveryCombination(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	met := map[solver.Objective]int{}
	for trial := range 20 * shoptest.Combinations {
		shop := shoptest.Draw(r, trial, 1+r.IntN(5), 1+r.IntN(3))
		for o, optimum := range shop.Optima() {
			floor := shop.Floor(o)
			if floor > optimum {
				t.Fatalf("%s, %s: the floor %d is above the optimum %d", shop.Name, o, floor, optimum)
			}
			if floor == optimum && shop.Jobs() > 2 {
				met[o]++
			}
		}
	}
	for _, o := range solver.Objectives() {
		if met[o] == 0 {
			t.Errorf("the floor of the %s is never reached", o)
		}
	}
}

func TestKnownValuesBelongToOneShopFlowAndObjective(t *testing.T) {
	plain, _ := solver.NewInstance("", [][]int64{{4, 2}, {7, 5}})
	plain.LowerBound, plain.UpperBound = 14, 14
	dated, _ := plain.With(solver.Details{Due: []int64{20, 20}})
	dated.SetKnown(solver.Tardiness, 0)
	released, _ := dated.With(solver.Details{Due: []int64{20, 20}, Release: []int64{0, 1}})
	for name, c := range map[string]struct {
		in                  *solver.Instance
		makespan, tardiness bool
	}{
		"with due dates":     {dated, true, true},
		"in the same flow":   {dated.WithFlow(solver.Buffered), true, true},
		"blocking":           {dated.WithFlow(solver.Blocking), false, false},
		"with release dates": {released, false, false},
		"without due dates":  {dated.Without(solver.DueDates | solver.SetupTimes), true, false},
		"the original":       {plain, true, false},
	} {
		_, makespan := c.in.Known(solver.Makespan)
		_, tardiness := c.in.Known(solver.Tardiness)
		if makespan != c.makespan || tardiness != c.tardiness || (c.in.LowerBound > 0) != c.makespan {
			t.Errorf("%s: the makespan is known: %v; the tardiness: %v", name, makespan, tardiness)
		}
	}
}

func TestImpossibleDetailsAreRefused(t *testing.T) {
	in, _ := solver.NewInstance("", [][]int64{{4, solver.MaxTime}, {7, 5}})
	square := [][]int64{{0, 1}, {1, 0}}
	for cause, d := range map[string]solver.Details{
		"1 release dates for 2":  {Release: []int64{1}},
		"release date -1":        {Release: []int64{0, -1}},
		"weight -2":              {Weights: []int64{-2, 1}},
		"unknown flow":           {Flow: 3},
		"could exceed":           {Weights: []int64{solver.MaxWeight, 1}},
		"for 1 machines":         {Setups: solver.Setups{Between: [][][]int64{square}}},
		"row 2 of the setups of": {Setups: solver.Setups{Between: [][][]int64{square, {{0, 1}, {1}}}}},
		"in family 3":            {Setups: solver.Setups{Family: []int{0, 2}, Between: [][][]int64{square, square}}},
		"-1 is outside":          {Setups: solver.Setups{Own: [][]int64{{0, 0}, {0, -1}}}},
		"give them by family":    {Setups: solver.Setups{Family: []int{0, 1}, First: [][]int64{make([]int64, 5000)}}},
	} {
		if _, err := in.With(d); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("want %q, got %v", cause, err)
		}
	}
}

func TestCostsAreWrittenInTheUsersUnit(t *testing.T) {
	in, _ := solver.NewInstance("", [][]int64{{405}})
	in.Decimals = 2
	in, _ = in.With(solver.Details{Due: []int64{410}, Weights: []int64{15}, WeightDecimals: 1})
	var got []string
	for _, o := range solver.Objectives() {
		got = append(got, in.FormatCost(o, in.Cost(o, []int{0})))
	}
	if got, want := strings.Join(got, " "), "4.05 4.05 6.075 0 0 -0.05 0"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if got := in.FormatCost(solver.LateJobs, 3); got != "3" {
		t.Errorf("three late jobs are written %s", got)
	}
}

func TestAScheduleAgreesWithTheSimulationAndNoticesAnyEarlierStart(t *testing.T) {
	r := rand.New(rand.NewPCG(30, 1))
	for trial := range 5 * shoptest.Combinations {
		shop := shoptest.Draw(r, trial, 1+r.IntN(7), 1+r.IntN(4))
		order := r.Perm(shop.Jobs())
		s, starts, costs := shop.Schedule(order), shop.Starts(order), shop.Simulate(order)
		for _, o := range solver.Objectives() {
			if s.Cost(o) != costs[o.String()] {
				t.Fatalf("%s: the %s is %d, not %d", shop.Name, o, s.Cost(o), costs[o.String()])
			}
		}
		var late int64
		for k, job := range order {
			late += s.Lateness(job)
			for i, op := range s.OfJob(job) {
				if op.Start != starts[k][i] || s.OnMachine(i)[k] != op {
					t.Fatalf("%s: %+v should start at %d", shop.Name, op, starts[k][i])
				}
			}
		}
		operations := shop.Timetable(order)
		again, err := checked(shop.Instance, operations)
		if err != nil || late != costs["tardiness"] || !slices.Equal(again.Order(), order) {
			t.Fatalf("%s: %v, %d late", shop.Name, err, late)
		}
		k := r.IntN(len(operations))
		if _, err := checked(shop.Instance, slices.Delete(slices.Clone(operations), k, k+1)); err == nil {
			t.Fatalf("%s: an operation was not missed", shop.Name)
		}
		op := &operations[k]
		op.Start, op.End, op.Leave = op.Start-1, op.End-1, op.Leave-1
		if moved, err := checked(shop.Instance, operations); err == nil && slices.Equal(moved.Order(), order) {
			t.Fatalf("%s: %+v passed, though it is too early", shop.Name, *op)
		}
	}
}

func checked(in *solver.Instance, operations []solver.Operation) (*solver.Schedule, error) {
	schedule, err := in.ScheduleOf(operations)
	if err != nil {
		return nil, err
	}
	return schedule, schedule.Check()
}
