package study

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/pipeline"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/store"
)

func bestPValues(t *testing.T, seed uint64, planted int) (shuffled, random float64) {
	db, run := SearchOf(t, seed, planted)
	trials, err := Control{Repeats: 19, Seed: seed}.Run(t.Context(), db, run)
	Check(t, err)
	return statistics[0].pValue(trials, "shuffle"), statistics[0].pValue(trials, "random")
}

func TestControlFindsAPlantedSignal(t *testing.T) {
	if shuffled, random := bestPValues(t, 1, 3); shuffled != 0.05 || random != 0.05 {
		t.Errorf("p = %v and %v, want the least possible", shuffled, random)
	}
}

func TestControlFindsNothingInNoise(t *testing.T) {
	var ps []float64
	for seed := range uint64(12) {
		shuffled, random := bestPValues(t, seed, 0)
		ps = append(ps, shuffled, random)
	}
	// Under the null hypothesis p is uniform on 0.05, 0.10 … 1.
	significant := slices.DeleteFunc(slices.Clone(ps), func(p float64) bool { return p > 0.05 })
	if mean := stat.Mean(ps, nil); len(significant) > 3 || math.Abs(mean-0.525) > 0.2 {
		t.Errorf("p-values %v have mean %v", ps, mean)
	}
}

func TestValidateCountsWhatIsTooShortAndRefusesTrainingInstances(t *testing.T) {
	db, run := SearchOf(t, 1, 3)
	fresh := Generated(t, "fresh", 10, 40)
	v, err := Validate{
		Top: 5, InstanceSet: "x", Instances: append(Generated(t, "fresh", 12, 3), fresh...),
	}.Run(t.Context(), db, run)
	Check(t, err)
	palmer, err := pipeline.Comparison{}.Costs(t.Context(), pipeline.Plain(fresh), "palmer")
	Check(t, err)
	best, pair := v.Rules[0], v.Pairs[0]
	if want := best.Test.Mean - stat.Mean(pipeline.Deviations(fresh, solver.Makespan, palmer["palmer"]), nil); best.Rule > "A000003" ||
		best.Instances != 40 || best.TooShort != 3 ||
		math.Abs(pair.Difference.Mean-want) > 1e-9 || pair.Wins+pair.Ties+pair.Losses != 40 ||
		!strings.Contains(ValidationSummary(v), "Too short for some test instances: 5") {
		t.Errorf("%+v, %+v, want a difference of %v; %s", best, pair, want, ValidationSummary(v))
	}
	if stored, err := db.Validations(t.Context(), run); err != nil ||
		fmt.Sprint(stored) != fmt.Sprint([]store.Validation{v}) {
		t.Errorf("stored as %v, %v", stored, err)
	}
	if _, err := (Validate{
		Top: 5, Instances: Generated(t, "train", 10, 1),
	}).Run(t.Context(), db, run); err == nil || !strings.Contains(err.Error(), "chosen on it") {
		t.Errorf("a training instance: %v", err)
	}
}

func TestPValuesTakeTheTailThatIsBetter(t *testing.T) {
	trials := []store.ControlTrial{{Kind: store.RealTrial, BestARPD: 2, MedianARPD: 2, Hits: 2}}
	for _, value := range []int{2, 3, 4, 5} {
		x := float64(value)
		trials = append(trials, store.ControlTrial{Kind: "random", BestARPD: x, MedianARPD: x, Hits: value})
	}
	for s, want := range []float64{0.4, 0.4, 1} {
		if got := statistics[s].pValue(trials, "random"); got != want {
			t.Errorf("%s: p = %v, want %v", statistics[s].name, got, want)
		}
	}
}

func TestAPairCountsAShorterMakespanAsAWin(t *testing.T) {
	sets := validationSets{test: slices.Repeat([]store.Instance{{Instance: &solver.Instance{}, Reference: 100}}, 7)}
	ours := []int64{100, 100, 100, 100, 100, 100, uncovered}
	p := sets.pair("ours", "theirs", ours, []int64{104, 104, 104, 100, 100, 94, 1})
	if p.Wins != 3 || p.Ties != 2 || p.Losses != 1 || p.Difference.Mean != -1 {
		t.Errorf("%+v", p)
	}
}

func TestAFailedReplacementKeepsTheOldRun(t *testing.T) {
	db, run := SearchOf(t, 1, 3)
	v, err := Validate{Top: 5, InstanceSet: "x", Instances: Generated(t, "fresh", 10, 4)}.Run(t.Context(), db, run)
	Check(t, err)
	config := pipeline.Config{Run: v.TestRun, Source: pipeline.CatalogueSource(), Instances: Generated(t, "b", 5, 1)}
	err = replaceRun(t.Context(), db, store.FromValidation, config, func(store.Run) error { return errors.New("late") })
	kept, findErr := db.Run(t.Context(), v.TestRun)
	totals, _ := db.Totals(t.Context(), kept)
	if err == nil || findErr != nil || totals.Sequences != 5 {
		t.Errorf("%v, %v, %+v", err, findErr, totals)
	}
}

func TestAScrambledRunIsValidatedOnlyAtItsOwnWidth(t *testing.T) {
	_, run := SearchOf(t, 1, 0)
	run.Transform = "shuffle=1"
	train := append(Generated(t, "a", 10, 1), Generated(t, "b", 4, 1)...)
	for machines, accepted := range map[int]bool{4: false, 10: true, 12: false} {
		fresh := append(Generated(t, "fresh", machines, 1), Generated(t, "narrow", 3, 1)...)
		if _, err := (Validate{Top: 1, Instances: fresh}).config(run, train); (err == nil) != accepted {
			t.Errorf("on %d machines: %v", machines, err)
		}
	}
}

func TestFreshInstancesKeepTheirFlow(t *testing.T) {
	for _, kind := range []data.ShopKind{data.Uniform, data.Planner} {
		for _, flow := range []solver.Flow{solver.Buffered, solver.Blocking, solver.NoWait} {
			model, _ := kind.Generate("model", 1, 8, 3)
			model = model.WithFlow(flow)
			fresh, err := FreshInstances([]store.Instance{{Instance: model}}, 2, 1)
			if err != nil || fresh[1].Flow() != flow || fresh[1].Features() != model.Features() || fresh[1].SameTimes(model) {
				t.Errorf("%s, %s: the fresh shop has %s, %v", kind, flow, fresh[1].Features(), err)
			}
		}
	}
}

func TestALaterControlAddsToTheStoredRepeats(t *testing.T) {
	db, run := SearchOf(t, 1, 0)
	Check(t, db.SaveControl(run, []store.ControlTrial{{Kind: store.RealTrial, Ranked: 300}, {Kind: "random", Repeat: 1, Hits: 99}}))
	for _, step := range []struct{ repeats, seed, want int }{{5, 1, 5}, {2, 1, 5}, {2, 2, 7}} {
		trials, err := Control{Repeats: step.repeats, Seed: uint64(step.seed)}.Run(t.Context(), db, run)
		Check(t, errors.Join(err, db.SaveControl(run, trials)))
		if got := statistics[2].values(trials, "random"); len(got) != step.want || slices.Contains(got, 99) || len(trials) != 2*step.want+2 {
			t.Errorf("after %+v the hits are %v, among %d trials", step, got, len(trials))
		}
	}
}
