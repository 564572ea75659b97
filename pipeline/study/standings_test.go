package study_test

import (
	"math"
	"testing"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/pipeline/study"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/heuristic"
	"github.com/seqmine/seqmine/store"
)

func standingsOf(references []int64, costs ...[]int64) study.Standings {
	s := study.Standings{Objective: solver.MaxLateness}
	in, _ := data.Dated.Generate("", 1, 3, 2)
	for _, reference := range references {
		s.Instances = append(s.Instances, store.Instance{Instance: in, Reference: reference})
	}
	for _, method := range costs {
		var trials []pipeline.Trial
		for _, cost := range method {
			trials = append(trials, pipeline.Trial{Result: heuristic.Result{Order: in.FileOrder()}, Cost: cost})
		}
		s.Trials = append(s.Trials, trials)
	}
	return s
}

func TestReferencesOfZeroOrLessArePooledAndNeverDividedBy(t *testing.T) {
	s := standingsOf([]int64{0, -10, 40, 7}, []int64{5, -10, 30, 7}, []int64{20, -6, 50, 7})
	first, second := s.Of(0, study.AllPackages), s.Of(1, study.AllPackages)
	if first.PooledExcess != -500.0/57 || second.PooledExcess != 3400.0/57 || !math.IsNaN(first.ARPD.Mean) {
		t.Errorf("%+v, %+v", first, second)
	}
	if first.RDI != 25.0/4 || second.RDI != 300.0/4 {
		t.Errorf("the indices are %v and %v", first.RDI, second.RDI)
	}
	s = standingsOf([]int64{0}, []int64{0}, []int64{3})
	if met, missed := s.Of(0, study.AllPackages), s.Of(1, study.AllPackages); met.PooledExcess != 0 ||
		!math.IsNaN(missed.PooledExcess) || missed.RDI != 100 {
		t.Errorf("against zero: %+v, %+v", met, missed)
	}
}
