package solver_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/shoptest"
)

func pressShop(t *testing.T) *solver.Instance {
	plain, _ := solver.NewInstance("shop", [][]int64{{4, 9, 2}, {7, 0, 5}, {3, 8, 1}})
	in, err := plain.With(solver.Details{Stations: solver.Stations{
		Counts: []int{1, 2, 1}, Times: [][]int64{{4, 9, 9, 2}, {7, -1, -1, 5}, {3, 8, -1, 1}},
		Waits: [][]int64{{60, 0, 0}, {60, 0, 0}, {0, 0, 0}}, Down: [][][2]int64{{{5, 10}}, nil, nil, nil},
	}})
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func TestAnOrderIsDispatchedByArrivalToTheMachineThatEndsSoonest(t *testing.T) {
	schedule := pressShop(t).Schedule([]int{0, 1, 2})
	got := fmt.Sprint(schedule.Queues(), schedule.End(0), schedule.End(1), schedule.End(2), schedule.OfJob(1)[0])
	if want := "[[0 1 2] [2 0] [] [2 0 1]] 75 81 28 {1 0 4 16 4 4 16 0}"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestQueuesThatDoNotFitAreRefusedWithTheCause(t *testing.T) {
	for want, queues := range map[string][][]int{
		"3 queues for 4 machines":                     {{0}, {1}, {2}},
		"job 2 has no time on machine 1 of station 2": {{0, 1, 2}, {0, 1, 2}, {}, {0, 1, 2}},
		"job 1 appears twice at station 2":            {{0, 1, 2}, {0, 2}, {0}, {0, 1, 2}},
		"job 3 is missing at station 3":               {{0, 1, 2}, {0, 2}, {}, {0, 1}},
		"there is no job 4":                           {{0, 1, 3}, {}, {}, {}},
	} {
		if _, err := pressShop(t).ScheduleQueues(queues); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAScheduleWithStationsIsTightAndItsFloorsHold(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for range 1500 {
		in := shoptest.DrawStations(r, 1+r.IntN(6), 1+r.IntN(4))
		order := r.Perm(in.Jobs())
		schedule := in.Schedule(order)
		for job, end := range shoptest.TickByTick(in, schedule.Queues()) {
			if schedule.End(job) != end || end > in.MakespanCeiling() {
				t.Fatalf("job %d ends at %d, not %d, in %+v", job, end, schedule.End(job), in.Details())
			}
		}
		for _, o := range solver.Objectives() {
			if in.Floor(o) > schedule.Cost(o) {
				t.Fatalf("the floor of the %s is above a plan's in %+v", o, in.Details())
			}
		}
		operations := in.Timetable(order)
		if _, err := checked(in, operations); err != nil {
			t.Fatal(err)
		}
		if op := &operations[r.IntN(len(operations))]; op.End > op.Start {
			op.End, op.Leave = op.End-1, op.Leave-1
			if _, err := checked(in, operations); err == nil {
				t.Fatalf("%+v may end a tick sooner", *op)
			}
		}
	}
}

func TestAStationsLoadIsSharedAmongItsMachines(t *testing.T) {
	plain, _ := solver.NewInstance("", [][]int64{{1, 10, 3}, {2, 10, 1}, {4, 10, 2}, {4, 11, 5}})
	in, _ := plain.With(solver.Details{Stations: solver.Stations{Counts: []int{4, 2, 4}}})
	if got := in.Floor(solver.Makespan); got != (1+2+41+1+2+1)/2 {
		t.Error(got)
	}
}
