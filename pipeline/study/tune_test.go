package study

import (
	"bytes"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/seqmine/seqmine/pipeline"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/heuristic"
)

func TestTunedPortfolioBeatsCDSAndRepeatsThroughItsFile(t *testing.T) {
	train := Generated(t, "train", 6, 400)
	held := Generated(t, "check", 6, 400)
	tuner := Tuner{Scheme: solver.Mirror, Size: LikeCDS, Generations: 15, Seed: 1}
	portfolio, err := tuner.Train(t.Context(), train, held)
	Check(t, err)
	vectors := portfolio.Rows()
	classical, err := pipeline.Comparison{}.Costs(t.Context(), pipeline.Plain(held), "ra")
	Check(t, err)
	first, last := vectors[0], vectors[len(vectors)-1]
	if ra := stat.Mean(pipeline.Deviations(held, solver.Makespan, classical["ra"]), nil); len(vectors) != 5 || first.CheckARPD >= ra ||
		last.CheckARPD >= last.CheckBaseline-0.5 {
		t.Errorf("ra has %v; tuned: %+v", ra, vectors)
	}
	tuner.Engine = pipeline.Engine{Workers: 1, Kernel: "go"}
	tuner.Size = 1
	if again, err := tuner.Train(t.Context(), train, held); err != nil || again.Rows()[0] != first {
		t.Errorf("another engine gave %+v, %v; want %+v", again, err, first)
	}
	rule, err := ReadRule(bytes.NewReader(portfolio.Rule().Text("two\nlines")), "f")
	Check(t, err)
	var sum float64
	for _, in := range held {
		result, err := rule.Method("r", 2).Solve(t.Context(), in.Instance, heuristic.Options{})
		Check(t, err)
		sum += solver.RPD(in.Makespan(result.Order), in.Reference)
	}
	if got := sum / float64(len(held)); math.Abs(got-vectors[1].CheckARPD) > 1e-9 {
		t.Errorf("the plain evaluator gives %v, the tuner %v", got, vectors[1].CheckARPD)
	}
}

func TestMinedPortfolioStartsWithTheBestSequence(t *testing.T) {
	db, run := SearchOf(t, 1, 1)
	pool, err := MinedPool(t.Context(), db, run, 50)
	Check(t, err)
	portfolio, err := Tuner{Scheme: solver.Mirror, Size: 3, Pool: pool}.Train(t.Context(), Generated(t, "other", 10, 100),
		nil)
	Check(t, err)
	if vectors := portfolio.Rows(); vectors[0].Origin != "A000001" || vectors[2].TrainARPD >= vectors[1].TrainARPD ||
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
