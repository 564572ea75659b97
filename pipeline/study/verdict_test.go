package study

import (
	"strings"
	"testing"

	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/heuristic"
	"github.com/seqmine/seqmine/store"
)

// twoMethods has "a" and "b" on 30 instances whose reference is 100. A cost of 0 is no result.
func twoMethods(costs func(instance int) (a, b int64)) Standings {
	s := Standings{Methods: []string{"a", "b"}, Trials: make([][]pipeline.Trial, 2)}
	in, _ := solver.NewInstance("one", [][]int64{{1}})
	for i := range 30 {
		s.Instances = append(s.Instances, store.Instance{Instance: in, Reference: 100})
		a, b := costs(i)
		for m, cost := range []int64{a, b} {
			trial := pipeline.Trial{Cost: cost, Result: heuristic.Result{Order: []int{0}}}
			if cost == 0 {
				trial = pipeline.Trial{Circumstances: store.Circumstances{Failure: "it crashed"}}
			}
			s.Trials[m] = append(s.Trials[m], trial)
		}
	}
	return s
}

func TestTheWinnerIsTheBetterOnTheInstancesThatAllSolved(t *testing.T) {
	s := twoMethods(func(i int) (a, b int64) { return 125 + int64(i), []int64{117, 117, 0}[i/10] })
	ranked, text := s.Verdict()
	for _, want := range []string{"winner is b, whose ARPD is 17.00 against 34.50", "difference is significant", "20 of 30 instances"} {
		if !strings.Contains(text, want) || ranked[0] != 1 {
			t.Errorf("%v: %s", ranked, text)
		}
	}
	var csv strings.Builder
	if err := s.ARPDTable().Write(&csv, table.CSV); err != nil || !strings.Contains(csv.String(), "b: 10 failed runs; b: 10 instances") {
		t.Errorf("%v: %s", err, &csv)
	}
}

func TestALeadThatTheTestContradictsIsNotCalledSignificant(t *testing.T) {
	_, text := twoMethods(func(i int) (a, b int64) {
		if i == 0 {
			return 100, 5000
		}
		return 110 + int64(i), 105
	}).Verdict()
	if !strings.Contains(text, "winner is a") || !strings.Contains(text, "b is significantly better") {
		t.Error(text)
	}
}
