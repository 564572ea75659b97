package heuristic_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/heuristic"
	"github.com/seqmine/seqmine/solver/internal/shoptest"
)

// anyShop has stations in every fourth round, and one of the flows in the others.
func anyShop(r *rand.Rand, round, jobs int) *solver.Instance {
	in := shoptest.DrawStations(r, jobs, 1+r.IntN(3))
	d := in.Details()
	if d.Stations.Ready = nil; round%4 < 3 {
		d.Stations, d.Flow = solver.Stations{}, solver.Flow(round%4)
	}
	in, _ = in.With(d)
	return in
}

func TestObjectivesInOrderEqualBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	for round := range 196 {
		in := anyShop(r, round, 3+round%4%3%2*2)
		first, second := solver.Objective(round/4%7), solver.Objective(round/28)
		costsOf := func(s *solver.Schedule) []int64 { return []int64{s.Cost(first), s.Cost(second)} }
		want := []int64{math.MaxInt64}
		offer := func(s *solver.Schedule) { want = slices.MinFunc([][]int64{want, costsOf(s)}, slices.Compare) }
		if in.Stations() != nil {
			for queues := range shoptest.AllQueues(in) {
				schedule, _ := in.ScheduleQueues(queues)
				offer(schedule)
			}
		} else {
			for _, order := range combin.Permutations(in.Jobs(), in.Jobs()) {
				offer(in.Schedule(order))
			}
		}
		for _, name := range []string{"exact", "best", "ig"} {
			method, _ := heuristic.Named(name)
			options := heuristic.Options{Objective: first, Then: []solver.Objective{second}, Iterations: 30}
			if name == "best" {
				options.Time = time.Minute // it stops at its proof
			}
			result, err := method.Solve(t.Context(), in, options)
			if err != nil {
				t.Fatal(round, name, err)
			}
			if got := costsOf(result.Schedule()); !slices.Equal(got, want) && result.Optimal || name != "ig" && !result.Optimal {
				t.Fatalf("round %d: %s gives %v, optimal %t; want %v", round, name, got, result.Optimal, want)
			}
		}
	}
}

func TestPlanningAgainKeepsWhatHasStartedAndIsNeverWorse(t *testing.T) {
	r := rand.New(rand.NewPCG(9, 10))
	improved := 0
	for round := range 800 {
		in, o := anyShop(r, round, 1+r.IntN(8)), solver.Objective(round/4%7)
		order, isSame := r.Perm(in.Jobs()), round%3 > 0
		if !isSame {
			order = order[1:] // a new job
		}
		old, now := append(in.Timetable(order), []solver.Operation{}...), r.Int64N(40)
		result, err := heuristic.NEH().Solve(t.Context(), in, heuristic.Options{Objective: o, From: &solver.Earlier{Now: now, Operations: old}})
		if err != nil {
			t.Fatalf("round %d: %v", round, err)
		}
		started := func(op solver.Operation) bool { return op.Start < now }
		for job := range in.Jobs() {
			for _, op := range result.Schedule().OfJob(job) {
				at := slices.IndexFunc(old, func(was solver.Operation) bool { return was.Job == job && was.Station == op.Station })
				isKept := at >= 0 && old[at].Start == op.Start && old[at].End == op.End && old[at].Machine == op.Machine
				hadBegun := at >= 0 && old[at].SetupStart == op.SetupStart && old[at].Machine == op.Machine
				if (started(op) || at >= 0 && started(old[at])) && !isKept || op.SetupStart < min(now, op.SetupEnd) && !hadBegun {
					t.Fatalf("round %d: at %d, %+v has moved or lies in the past", round, now, op)
				}
			}
		}
		isPlain := result.Again.Unshown(result.Schedule()) == nil // Check knows of no setup that went unused
		if err := result.Schedule().Check(); err != nil && isPlain || isSame && result.Cost > in.Cost(o, order) {
			t.Fatalf("round %d: %d after %d, %v", round, result.Cost, in.Cost(o, order), err)
		} else if isSame && result.Cost < in.Cost(o, order) {
			improved++
		} else if isSame && !reflect.DeepEqual(result.Schedule().Queues(), in.Schedule(order).Queues()) {
			t.Fatalf("round %d: the plan has changed for no gain", round)
		}
	}
	if improved < 80 {
		t.Errorf("only %d plans were improved", improved)
	}
}

func TestAQuickPastIsNoProof(t *testing.T) {
	in, _ := solver.NewInstance("", [][]int64{{9, 9}, {5, 1}, {1, 5}})
	past := []solver.Operation{{End: 1}, {Machine: 1, Start: 1, End: 2}}
	method, _ := heuristic.Named("file-order")
	result, err := method.Solve(t.Context(), in, heuristic.Options{From: &solver.Earlier{Now: 5, Operations: past}})
	if best := int64(12); err != nil || result.Cost != 16 || result.Optimal || result.LowerBound > best || result.Judge(solver.Makespan).Proof != "" {
		t.Errorf("got %+v, %v", result, err)
	}
}
