package heuristic

import (
	"math/rand/v2"
	"slices"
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
			if _, err := newReplanning(in, nil, solver.MaxTime+1); err == nil {
				t.Error("a moment beyond the limit was taken")
			}
			continue
		}
		old := operationsOf(in, in.Schedule(r.Perm(in.Jobs())))
		now := old[r.IntN(len(old))].Start + r.Int64N(2)
		state, err := newReplanning(in, old, now)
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

func TestJobsGoBackWhereTheyWereAsFarAsThatCostsNothing(t *testing.T) {
	in, _ := solver.NewInstance("", [][]int64{{2}, {2}, {2}, {2}, {2}})
	in, _ = in.With(solver.Details{Due: []int64{99, 99, 99, 99, 4}})
	old := operationsOf(in, in.Schedule(in.FileOrder()))
	state, err := newReplanning(in, old, 2)
	if err != nil || state.Rest.Jobs() != 4 {
		t.Fatalf("the job that starts at this very moment is still free: %v", err)
	}
	found := [][]int{{3, 2, 1, 0}}
	for objective, want := range map[solver.Objective][]int{solver.Tardiness: {3, 0, 1, 2}, solver.Makespan: {0, 1, 2, 3}} {
		if got := state.Nearest(t.Context(), found, []solver.Objective{objective}); !slices.Equal(got[0], want) {
			t.Errorf("%s: got %v, want %v", objective, got, want)
		}
	}
}

func TestAJobThatIsSetUpButWasPutOffStartsNoSoonerThanNow(t *testing.T) {
	in, _ := solver.NewInstance("", [][]int64{{2}})
	in, _ = in.With(solver.Details{Setups: solver.Setups{First: [][]int64{{1}}}, Stations: solver.Stations{Overtake: true}})
	state, err := newReplanning(in, []solver.Operation{{SetupEnd: 1, Start: 5, End: 7, Leave: 7}}, 3)
	if err != nil {
		t.Fatal(err)
	}
	whole, err := state.Whole(state.OldQueues)
	if err != nil || whole.OnMachine(0)[0] != (solver.Operation{SetupEnd: 1, Start: 3, End: 5, Leave: 5}) {
		t.Errorf("got %+v, %v", whole, err)
	}
}
