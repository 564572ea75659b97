package study_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/pipeline/study"
	"github.com/seqmine/seqmine/plots"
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
	if math.Abs(first.PooledExcess+500.0/57)+math.Abs(second.PooledExcess-3400.0/57) > 1e-12 || !math.IsNaN(first.ARPD.Mean) {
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

func TestDifferencesThatAreEqualAsFractionsTie(t *testing.T) {
	ours := []int64{1301, 1340, 1292, 1411, 1333, 1287, 1369, 1305}
	differences := []float64{7, 7, -7, 3, 7, 11, -3, 11}
	theirs := slices.Clone(ours)
	for i, d := range differences {
		theirs[i] += int64(d)
	}
	s := standingsOf(slices.Repeat([]int64{1278}, 8), ours, theirs)
	s.Methods, s.Objective = []string{"a", "b"}, solver.Makespan
	if got, want := s.TestsTable().Rows[0][2].Number(), fmt.Sprint(study.Wilcoxon(differences)); got != want {
		t.Errorf("p is %s, and %s in whole numbers", got, want)
	}
}

func TestOnlyMethodsThatAreCloseToTheBestAreUnderlined(t *testing.T) {
	marks := func(instances int) string {
		costs := make([][]int64, 9)
		for i := range int64(instances) {
			costs[0] = append(costs[0], 1000)
			costs[1] = append(costs[1], 1000+(i+1)*(2*(i%2)-1))
			for m := range int64(7) {
				costs[2+m] = append(costs[2+m], 1100+50*m+i)
			}
		}
		s := standingsOf(slices.Repeat([]int64{990}, instances), costs...)
		s.Methods, s.Objective = strings.Split("abcdefghi", ""), solver.Makespan
		var text string
		for _, cell := range s.ARPDTable().Rows[0][1:] {
			text += fmt.Sprint(cell.Emphasis())
		}
		return text
	}
	if got := marks(10) + " " + marks(4); got != "120000000 100000000" {
		t.Errorf("got %s", got)
	}
}

func TestAMeanOverFewerInstancesStaysANumberInCSV(t *testing.T) {
	s := standingsOf([]int64{100, 100}, []int64{125, 110})
	s.Methods, s.Objective, s.Trials[0][1] = []string{"a"}, solver.Makespan, pipeline.Trial{}
	if cell := s.ARPDTable().Rows[0][1]; cell.CSV() != "25" || cell.String() != "25.00 on 1" {
		t.Errorf("got %s and %s", cell.CSV(), cell)
	}
}

func TestAValidationsFigureHasOneReference(t *testing.T) {
	rule := store.ValidatedRule{Rule: "A", Mined: true, Instances: 1, TrainAgainstNEH: 106, TestAgainstNEH: 108}
	rule.Train.Mean, rule.Test.Mean = 950, 4
	svg, err := study.ValidationFigure(store.Validation{Rules: []store.ValidatedRule{rule}}).Render(plots.SVG)
	if text := string(svg); err != nil || strings.Count(text, "against NEH") != 2 || strings.Count(text, ">107") < 2 {
		t.Errorf("%v, %.2000s", err, text)
	}
}
