package study_test

import (
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/pipeline/study"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/beam"
	"github.com/seqmine/seqmine/solver/heuristic"
	"github.com/seqmine/seqmine/store"
)

func TestTuningAGuideGainsOnInstancesHeldOut(t *testing.T) {
	source := study.GeneratedShops([]data.ShopKind{data.Uniform}, []int{25}, []int{6})
	heldOut, _ := source.First(150)
	tuner := study.GuideTuner{Start: neutral(solver.Flowtime), Width: 1, Generations: 40, Seed: 1}
	tuner.Workers = 1
	tuned, err := tuner.Tune(t.Context(), source)
	if err != nil {
		t.Fatal(err)
	}
	gains, err := tuner.Gains(t.Context(), tuned, heldOut)
	if gain, _ := strconv.ParseFloat(gains.Rows[0][1].Number(), 64); err != nil || gain < 0.7 {
		t.Errorf("it gained %v%% over its start, %v", gain, err)
	}
	tuner.Workers = 3
	if again, _ := tuner.Tune(t.Context(), source); !slices.Equal(again.Coefficients(), tuned.Coefficients()) {
		t.Error("the guide depends on the number of workers")
	}
}

func TestHeldOutInstancesAreNeverTrainedOn(t *testing.T) {
	instances, _ := data.Generate("a", 1, 5, 3, 9)
	train, heldOut, err := study.HoldOut(instances, 1)
	for number := range uint64(50) {
		if in, _ := train(number); err != nil || len(heldOut) != 3 || slices.Contains(heldOut, in) {
			t.Fatalf("%s, %d held out, %v", in.Name, len(heldOut), err)
		}
	}
}

func TestStandingsAddUpSecondsAndAverageRPDs(t *testing.T) {
	instances, _ := data.Generate("a", 1, 5, 3, 2)
	trial := func(cost int64, seconds time.Duration) pipeline.Trial {
		return pipeline.Trial{Result: heuristic.Result{Order: []int{0}}, Cost: cost, Elapsed: seconds * time.Second}
	}
	standings := study.Standings{
		Methods:   []string{"m"},
		Instances: []store.Instance{{Instance: instances[0], Reference: 100}, {Instance: instances[1], Reference: 200}},
		Trials:    [][]pipeline.Trial{{trial(110, 1), trial(260, 2)}},
	}
	if got := standings.Of(0, study.AllPackages); got.Seconds != 3 || got.ARPD.Mean != 20 {
		t.Errorf("%+v", got)
	}
	if drawn, err := standings.Figure("", "").Render("svg"); err != nil || !strings.Contains(string(drawn), "m 20.00") {
		t.Errorf("the figure lacks the method: %v", err)
	}
}

// With one job every guide does alike, so no generation moves, and their mean must be the start.
func TestAGuideThatGainsNothingStaysAsItIs(t *testing.T) {
	source := study.GeneratedShops([]data.ShopKind{data.Uniform}, []int{1}, []int{3})
	start := neutral(solver.Makespan)
	for generations := 1; generations <= 7; generations++ {
		tuned, err := study.GuideTuner{Start: start, Generations: generations}.Tune(t.Context(), source)
		if err != nil || !slices.Equal(tuned.Coefficients(), start.Coefficients()) {
			t.Errorf("after %d generations: %v, %v", generations, tuned.Coefficients()[:5], err)
		}
	}
}

func neutral(objective solver.Objective) beam.Guide {
	return beam.NewShop(data.Taillard(data.BestBounds)[0]).Neutral(objective)
}

func TestTuningImprovesAForwardGuideWhereCostsCanBeZero(t *testing.T) {
	source := study.GeneratedShops([]data.ShopKind{data.Dated}, []int{25}, []int{5}).InFlows(solver.Blocking)
	heldOut, err := source.First(60)
	if err != nil {
		t.Fatal(err)
	}
	tuner := study.GuideTuner{Start: beam.NewShop(heldOut[0]).Neutral(solver.Tardiness), Width: 1, Generations: 30, Seed: 1}
	tuned, err := tuner.Tune(t.Context(), source)
	if err != nil {
		t.Fatal(err)
	}
	gains, err := tuner.Gains(t.Context(), tuned, heldOut)
	if err != nil {
		t.Fatal(err)
	}
	if gain, _ := strconv.ParseFloat(gains.Rows[0][1].CSV(), 64); gain < 2 || heldOut[0].Flow() != solver.Blocking {
		t.Errorf("the tuned guide gains only %v%% on its start", gain)
	}
}
