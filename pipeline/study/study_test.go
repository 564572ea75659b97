package study

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/oeis"
	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/heuristic"
	"github.com/seqmine/seqmine/store"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func generated(t *testing.T, prefix string, machines, count int) []store.Instance {
	plain, err := data.Generate(prefix, 1, 20, machines, count)
	check(t, err)
	instances, err := pipeline.Engine{}.WithReferences(t.Context(), plain)
	check(t, err)
	return instances
}

// searchOf runs 300 random sequences of ten terms under mirror; the first few fall steadily if planted.
func searchOf(t *testing.T, seed uint64, planted int) (*store.DB, store.Run) {
	r := rand.New(rand.NewPCG(seed, 7))
	var candidates []pipeline.Candidate
	for number := 1; number <= 300; number++ {
		terms := make([]int64, 10)
		for i := range terms {
			terms[i] = 1 + r.Int64N(99)
			if number <= planted {
				terms[i] = 1 + int64(99*math.Pow(0.65, float64(i))) + r.Int64N(3)
			}
		}
		candidates = append(candidates, pipeline.Candidate{Sequence: store.Sequence{
			Label: oeis.ID(number).String(), Number: number, Terms: solver.NewWeights(terms...).String(),
		}})
	}
	db, err := store.OpenWritable(t.Context(), filepath.Join(t.TempDir(), "results.db"), nil)
	check(t, err)
	t.Cleanup(func() { db.Close() })
	_, err = pipeline.Search(t.Context(), db, pipeline.Config{
		Source: pipeline.ListSource(store.FromDump, candidates), Scheme: solver.Mirror,
		Instances: generated(t, "train", 10, 60)})
	check(t, err)
	run, err := db.Run(t.Context(), "")
	check(t, err)
	return db, run
}

func bestPValues(t *testing.T, seed uint64, planted int) (shuffled, random float64) {
	db, run := searchOf(t, seed, planted)
	trials, err := Control{Repeats: 19, Seed: seed}.Run(t.Context(), db, run)
	check(t, err)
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

func TestStatisticsAgainstKnownValues(t *testing.T) {
	// Student's sleep data: t = 4.062, p = 0.002833, interval 0.70 to 2.46.
	sleep := []float64{1.2, 2.4, 1.3, 1.3, 0, 1, 1.8, 0.8, 4.6, 1.4}
	e := Estimate(sleep)
	got := fmt.Sprintf("%.2f %.2f %.6f %.3f %v", e.Mean-e.Margin, e.Mean+e.Margin, pairedPValue(sleep),
		spearman([]float64{1, 2, 2, 4}, []float64{10, 30, 20, 40}), Median(sleep))
	if want := "0.70 2.46 0.002833 0.949 1.3"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestValidateCountsWhatIsTooShortAndRefusesTrainingInstances(t *testing.T) {
	db, run := searchOf(t, 1, 3)
	fresh := generated(t, "fresh", 10, 40)
	v, err := Validate{
		Top: 5, InstanceSet: "x", Instances: append(generated(t, "fresh", 12, 3), fresh...),
	}.Run(t.Context(), db, run)
	check(t, err)
	palmer, err := pipeline.Engine{}.Makespans(t.Context(), pipeline.Plain(fresh), "palmer")
	check(t, err)
	best, pair := v.Rules[0], v.Pairs[0]
	if want := best.Test.Mean - stat.Mean(pipeline.RPDs(fresh, palmer["palmer"]), nil); best.Rule > "A000003" ||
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
		Top: 5, Instances: generated(t, "train", 10, 1),
	}).Run(t.Context(), db, run); err == nil || !strings.Contains(err.Error(), "chosen on it") {
		t.Errorf("a training instance: %v", err)
	}
}

func TestTunedPortfolioBeatsCDSAndRepeatsThroughItsFile(t *testing.T) {
	train := generated(t, "train", 6, 400)
	held := generated(t, "check", 6, 400)
	tuner := Tuner{Scheme: solver.Mirror, Size: LikeCDS, Generations: 15, Seed: 1}
	portfolio, err := tuner.Train(t.Context(), train, held)
	check(t, err)
	vectors := portfolio.Rows()
	classical, err := pipeline.Engine{}.Makespans(t.Context(), pipeline.Plain(held), "ra")
	check(t, err)
	first, last := vectors[0], vectors[len(vectors)-1]
	if ra := stat.Mean(pipeline.RPDs(held, classical["ra"]), nil); len(vectors) != 5 || first.CheckARPD >= ra ||
		last.CheckARPD >= last.CheckCDS-0.5 {
		t.Errorf("ra has %v; tuned: %+v", ra, vectors)
	}
	tuner.Engine = pipeline.Engine{Workers: 1, Kernel: "go"}
	tuner.Size = 1
	if again, err := tuner.On(t.Context(), train, held); err != nil || again[0] != first {
		t.Errorf("another engine gave %+v, %v; want %+v", again, err, first)
	}
	rule, err := ReadRule(bytes.NewReader(portfolio.Rule().Text("two\nlines")), "f")
	check(t, err)
	var sum float64
	for _, in := range held {
		result, err := rule.Method("r", 2).Solve(t.Context(), in.Instance, heuristic.Options{})
		check(t, err)
		sum += solver.RPD(in.Makespan(result.Order), in.Reference)
	}
	if got := sum / float64(len(held)); math.Abs(got-vectors[1].CheckARPD) > 1e-9 {
		t.Errorf("the plain evaluator gives %v, the tuner %v", got, vectors[1].CheckARPD)
	}
}

func TestMinedPortfolioStartsWithTheBestSequence(t *testing.T) {
	db, run := searchOf(t, 1, 1)
	pool, err := MinedPool(t.Context(), db, run, 50)
	check(t, err)
	vectors, err := Tuner{Scheme: solver.Mirror, Size: 3, Pool: pool}.On(t.Context(), generated(t, "other", 10, 100),
		nil)
	check(t, err)
	if vectors[0].Origin != "A000001" || vectors[2].TrainARPD >= vectors[1].TrainARPD ||
		!math.IsNaN(vectors[0].CheckARPD) {
		t.Errorf("%+v", vectors)
	}
}

func TestBadRuleFiles(t *testing.T) {
	for text, want := range map[string]string{
		"machines 2: 1 2": "f:1: a rule file starts", "scheme odd": "f:1: unknown scheme",
		"scheme shift":                     "f: the rule has no weights",
		"scheme mirror\n\nmachines 3: 1 2": "f:3: mirror takes 3 weights",
		"scheme mask\nmachines 2: 1 2.5":   "f:2: term 2",
		"scheme mask\nscheme shift":        "f:2: expected a line",
	} {
		if _, err := ReadRule(strings.NewReader(text), "f"); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func FuzzReadRule(f *testing.F) {
	f.Add("# c\r\nscheme mirror\nmachines 2: 9, -4\n")
	f.Fuzz(func(t *testing.T, text string) {
		if rule, err := ReadRule(strings.NewReader(text), "f"); err == nil {
			if again, err := ReadRule(bytes.NewReader(rule.Text("")), "f"); err != nil ||
				!bytes.Equal(again.Text(""), rule.Text("")) {
				t.Errorf("%q does not read back: %v", rule.Text(""), err)
			}
		}
	})
}

func TestEvolutionImprovesOnItsStartingPoint(t *testing.T) {
	s, err := newScorer(t.Context(), pipeline.Engine{}, solver.Mirror, generated(t, "train", 12, 100))
	check(t, err)
	start, err := s.startingPoint(t.Context(), 12, rand.New(rand.NewPCG(1, 1)))
	check(t, err)
	evolved, err := s.evolve(t.Context(), 12, 60, rand.New(rand.NewPCG(1, 1)))
	check(t, err)
	arpds, err := s.score(t.Context(), []solver.Weights{integerWeights(start), evolved})
	if err != nil || arpds[1] > arpds[0]-0.1 {
		t.Errorf("from and to: %v, %v", arpds, err)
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
	sets := validationSets{test: slices.Repeat([]store.Instance{{Reference: 100}}, 7)}
	ours := []int64{100, 100, 100, 100, 100, 100, store.NotEvaluated}
	p := sets.pair("ours", "theirs", ours, []int64{104, 104, 104, 100, 100, 94, 1})
	if p.Wins != 3 || p.Ties != 2 || p.Losses != 1 || p.Difference.Mean != -1 {
		t.Errorf("%+v", p)
	}
}

func TestAFailedReplacementKeepsTheOldRun(t *testing.T) {
	db, run := searchOf(t, 1, 3)
	v, err := Validate{Top: 5, InstanceSet: "x", Instances: generated(t, "fresh", 10, 4)}.Run(t.Context(), db, run)
	check(t, err)
	config := pipeline.Config{Run: v.TestRun, Source: pipeline.CatalogueSource(), Instances: generated(t, "b", 5, 1)}
	err = replaceRun(t.Context(), db, store.FromValidation, config, func(store.Run) error { return errors.New("late") })
	kept, findErr := db.Run(t.Context(), v.TestRun)
	totals, _ := db.Totals(t.Context(), kept)
	if err == nil || findErr != nil || totals.Sequences != 5 {
		t.Errorf("%v, %v, %+v", err, findErr, totals)
	}
}

func TestAScrambledRunIsValidatedOnlyAtItsOwnWidth(t *testing.T) {
	_, run := searchOf(t, 1, 0)
	run.Transform = "shuffle=1"
	train := append(generated(t, "a", 10, 1), generated(t, "b", 4, 1)...)
	for machines, accepted := range map[int]bool{4: false, 10: true, 12: false} {
		fresh := append(generated(t, "fresh", machines, 1), generated(t, "narrow", 3, 1)...)
		if _, err := (Validate{Top: 1, Instances: fresh}).config(run, train); (err == nil) != accepted {
			t.Errorf("on %d machines: %v", machines, err)
		}
	}
}
