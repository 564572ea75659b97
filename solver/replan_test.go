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

func operationsOf(in *solver.Instance, s *solver.Schedule) (all []solver.Operation) {
	for machine := range in.AllMachines() {
		all = append(all, s.OnMachine(machine)...)
	}
	return all
}

func TestAnyPlanOfTheRestKeepsWhatHasStartedAndStartsNothingInThePast(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for trial := range 4 * shoptest.Combinations {
		in := shoptest.Draw(r, trial, 6, 3).Instance
		if trial%3 == 0 {
			in = shoptest.DrawStations(r, 6, 3)
		}
		if in.MakespanCeiling() > solver.MaxTime {
			if _, err := in.Replan(solver.Earlier{Now: solver.MaxTime + 1}); err == nil {
				t.Error("a moment beyond the limit was taken")
			}
			continue
		}
		old := operationsOf(in, in.Schedule(r.Perm(in.Jobs())))
		now := old[r.IntN(len(old))].Start + r.Int64N(2)
		state, err := in.Replan(solver.Earlier{Now: now, Operations: old})
		if err != nil {
			t.Fatal(trial, err)
		}
		if state.Rest == nil {
			continue
		}
		whole, err := state.Whole(state.Rest.Schedule(r.Perm(state.Rest.Jobs())).Queues())
		if err != nil {
			t.Fatal(trial, err)
		}
		started := func(operations []solver.Operation) (list [][3]int64) {
			for _, op := range operations {
				if op.Start < now {
					list = append(list, [3]int64{int64(op.Job), int64(op.Machine), op.Start})
				}
			}
			return list
		}
		if got, want := started(operationsOf(in, whole)), started(old); !slices.Equal(got, want) {
			t.Fatalf("trial %d: before %d there are %v, want %v", trial, now, got, want)
		}
	}
}

func TestAJobThatIsSetUpButWasPutOffStartsNoSoonerThanNow(t *testing.T) {
	in, _ := solver.NewInstance("", [][]int64{{2}})
	in, _ = in.With(solver.Details{Setups: solver.Setups{First: [][]int64{{1}}}, Stations: solver.Stations{Overtake: true}})
	state, err := in.Replan(solver.Earlier{Now: 3, Operations: []solver.Operation{{SetupEnd: 1, Start: 5, End: 7}}})
	if err != nil {
		t.Fatal(err)
	}
	whole, err := state.Whole(state.OldQueues)
	if err != nil || whole.OnMachine(0)[0] != (solver.Operation{SetupEnd: 1, Start: 3, End: 5, Leave: 5}) {
		t.Errorf("got %+v, %v", whole, err)
	}
}

func TestThePastIsAFact(t *testing.T) {
	const a, b, gone, untimed = 0, 1, 2, solver.Untimed
	op := func(job, machine int, start, end int64, setup ...int64) solver.Operation {
		setup = append(setup, untimed, untimed)
		return solver.Operation{Job: job, Machine: machine, Start: start, End: end, SetupStart: setup[0], SetupEnd: setup[1]}
	}
	type plan = []solver.Operation
	overtake := solver.Details{Stations: solver.Stations{Overtake: true}}
	breakdown := solver.Details{Stations: solver.Stations{Down: [][][2]int64{{{2, 10}}, nil}}}
	painted := overtake
	painted.Setups = solver.Setups{Between: [][][]int64{{{0, 0}, {0, 0}}, {{0, 20}, {30, 0}}}}
	for name, c := range map[string]struct {
		details solver.Details
		earlier solver.Earlier
		want    string // each job's starts and its end, with the earlier plan's order kept; or a part of the refusal
	}{
		"done sooner":         {overtake, solver.Earlier{Now: 2, Operations: plan{op(a, 0, 0, 1), op(a, 1, 4, 7), op(b, 0, 4, 9)}}, "[0 2 5] [2 7 9]"},
		"a breakdown":         {breakdown, solver.Earlier{Now: 3, Operations: plan{op(a, 0, 0, 4), op(a, 1, 4, 7), op(b, 0, 4, 9)}}, "[0 12 15] [12 17 19]"},
		"done regardless":     {breakdown, solver.Earlier{Now: 4, Operations: plan{op(a, 0, 0, 4), op(a, 1, 4, 7), op(b, 0, 4, 9)}}, "[0 4 7] [10 15 17]"},
		"running late":        {overtake, solver.Earlier{Now: 10, Operations: plan{op(a, 0, 0, 12), op(a, 1, 4, 7), op(b, 0, 4, 9), op(b, 1, 9, 11)}}, "[0 12 15] [12 17 19]"},
		"with no end":         {overtake, solver.Earlier{Now: 6, Operations: plan{op(a, 0, 0, untimed)}}, "[0 6 9] [6 11 13]"},
		"with no start":       {overtake, solver.Earlier{Now: 3, Operations: plan{op(a, 0, untimed, 4)}}, "[3 7 10] [7 12 14]"},
		"a job that left":     {overtake, solver.Earlier{Now: 3, Operations: plan{op(gone, 0, 0, 8)}}, "[8 12 15] [12 17 19]"},
		"blocked":             {solver.Details{Flow: solver.Blocking}, solver.Earlier{Now: 9, Operations: plan{op(gone, 1, 0, 20), op(a, 0, 0, 4), op(a, 1, 5, 8), op(b, 0, 5, 10)}}, "[0 20 23] [20 25 27]"},
		"a setup begun":       {painted, solver.Earlier{Now: 6, Operations: plan{op(gone, 1, 0, 5), op(a, 0, 0, 4), op(a, 1, 15, 18, 5, 15)}}, "[0 15 18] [6 38 40]"},
		"a setup unused":      {painted, solver.Earlier{Now: 6, Operations: plan{op(a, 0, 0, 4), op(a, 1, 50, 53)}, Standing: []solver.Standing{{Machine: 1, Job: b, Until: 9}}}, "[0 39 42] [6 62 64]"},
		"an unknown setup":    {painted, solver.Earlier{Now: 6, Operations: plan{op(gone, 1, 0, 5)}}, `is set up for "G"`},
		"done this moment":    {overtake, solver.Earlier{Now: 2, Operations: plan{op(a, 0, 0, 2), op(a, 1, 2, 2)}}, "[0 2 2] [2 7 9]"},
		"a setup too short":   {painted, solver.Earlier{Now: 9, Operations: plan{op(a, 0, 0, 4), op(a, 1, 4, 7), op(b, 0, 4, 9), op(b, 1, 10, 12, 7, 10)}}, "[0 4 7] [4 27 29]"},
		"a setup with no end": {painted, solver.Earlier{Now: 9, Operations: plan{op(a, 0, 0, 4), op(a, 1, 4, 7), op(b, 0, 4, 9), op(b, 1, 10, 12, 7)}}, "[0 4 7] [4 27 29]"},
		"two at once":         {overtake, solver.Earlier{Now: 10, Operations: plan{op(a, 0, 0, 5), op(b, 0, 4, 9)}}, `"2" on machine 1 starts before "1" has ended`},
		"in two places":       {overtake, solver.Earlier{Now: 10, Operations: plan{op(a, 0, 0, 5), op(a, 1, 4, 9)}}, "at once"},
		"out of turn":         {overtake, solver.Earlier{Now: 10, Operations: plan{op(a, 0, untimed, 5), op(a, 1, 4, 9)}}, "has begun before its work"},
		"twice":               {overtake, solver.Earlier{Now: 10, Operations: plan{op(a, 0, 0, 4), op(a, 0, 4, 8)}}, "once more"},
		"backwards":           {overtake, solver.Earlier{Now: 10, Operations: plan{op(a, 0, 4, 0)}}, "ends before it starts"},
	} {
		in, _ := solver.NewInstance("", [][]int64{{4, 3}, {5, 2}})
		in, _ = in.With(c.details)
		c.earlier.Gone = []string{"G"}
		again, err := in.Replan(c.earlier)
		got := fmt.Sprint(err)
		if err == nil {
			whole, _ := again.Whole(again.OldQueues)
			times := func(job int) []int64 {
				return []int64{whole.OfJob(job)[0].Start, whole.OfJob(job)[1].Start, whole.End(job)}
			}
			got = fmt.Sprint(times(a), times(b))
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

func TestFinerTicksChangeNoCost(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range 200 {
		in := shoptest.DrawStations(r, 5, 3)
		finer, err := in.Finer()
		if err != nil {
			t.Fatal(err)
		}
		order := r.Perm(in.Jobs())
		for _, o := range solver.Objectives() {
			if got, want := finer.FormatCost(o, finer.Cost(o, order)), in.FormatCost(o, in.Cost(o, order)); got != want && in.CheckObjective(o) == nil {
				t.Fatalf("the %s is %s, and was %s", o, got, want)
			}
		}
	}
}

func TestASetupThatWentUnusedIsHandedOn(t *testing.T) {
	in, _ := solver.NewInstance("", [][]int64{{4}, {5}, {6}})
	in, _ = in.With(solver.Details{Setups: solver.Setups{Between: [][][]int64{{{0, 9, 1}, {1, 0, 2}, {1, 1, 0}}}}})
	again, err := in.Replan(solver.Earlier{Now: 6, Operations: in.Timetable(in.FileOrder())})
	if err != nil {
		t.Fatal(err)
	}
	for want, rest := range map[string][]int{"[] 26": {0, 1}, "[{0 1 13}] 27": {1, 0}} {
		whole, _ := again.Whole([][]int{rest})
		if got := fmt.Sprint(again.Unshown(whole), " ", whole.Cost(solver.Makespan)); got != want {
			t.Errorf("with the rest in the order %v: got %s, want %s", rest, got, want)
		}
	}
}
