package formula

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/seqmine/seqmine/solver"
)

// plainValue is the twin of Jobs: one job and one machine at a time, with nothing kept.
func plainValue(n *node, in *solver.Instance, c float64, job, machine int) float64 {
	argument := func(k int) float64 { return plainValue(n.arguments[k], in, c, job, machine) }
	switch {
	case n.ofList != nil:
		var list []float64
		for i := range in.Machines() {
			list = append(list, plainValue(n.arguments[0], in, c, job, i))
		}
		return n.ofList(list)
	case n.one != nil:
		return n.one(argument(0))
	case n.two != nil && n.losesDigits(argument(0), argument(1)):
		return math.NaN()
	case n.two != nil:
		return n.two(argument(0), argument(1))
	case n.name == "?" && argument(0) != 0:
		return argument(1)
	case n.name == "?":
		return argument(2)
	}
	var load float64
	for j := range in.Jobs() {
		load += float64(in.Job(j)[machine])
	}
	return map[string]float64{
		"": n.number, "c": c, "p": float64(in.Job(job)[machine]) / 10, "k": float64(machine + 1), "load": load / float64(in.Jobs()) / 10,
		"n": float64(in.Jobs()), "m": float64(in.Machines()),
		"due": float64(in.Due(job)) / 10, "release": float64(in.Release(job)) / 10, "weight": float64(in.Weight(job)) / 100,
	}[n.name]
}

func drawFormula(r *rand.Rand, depth int, isList bool) string {
	pick := func(words string) string { return strings.Fields(words)[r.IntN(len(strings.Fields(words)))] }
	switch kind := r.IntN(6); {
	case depth == 0 && isList:
		return pick("p p k load")
	case depth == 0:
		return pick("n m due release weight 2 0.5 c")
	case kind < 2 && !isList:
		return pick("sum mean std skew first last min max") + "(" + drawFormula(r, depth-1, true) + ")"
	case kind == 2:
		return pick("abs sqrt - floor") + "(" + drawFormula(r, depth-1, isList) + ")"
	case kind == 3:
		return fmt.Sprintf("(%s > 3 ? %s : %s)", drawFormula(r, depth-1, isList), drawFormula(r, depth-1, false), drawFormula(r, depth-1, isList))
	}
	return "(" + drawFormula(r, depth-1, false) + pick("+ - * / % +") + drawFormula(r, depth-1, isList) + ")"
}

func TestRanksEqualThePlainEvaluators(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	var jobs Jobs
	finite := 0
	for range 30 {
		n, m := 1+r.IntN(9), 1+r.IntN(5)
		draw := func(count int) (list []int64) {
			for range count {
				list = append(list, 1+r.Int64N(99))
			}
			return list
		}
		in, _ := solver.NewInstance("drawn", slices.Collect(slices.Chunk(draw(n*m), m)))
		in.Decimals = 1
		in, err := in.With(solver.Details{Release: draw(n), Due: draw(n), Weights: draw(n), WeightDecimals: 2})
		if err != nil {
			t.Fatal(err)
		}
		jobs.Open(in)
		for range 200 {
			text, c := drawFormula(r, r.IntN(5), false), r.Float64()
			f, err := ParsePriority(text)
			if err != nil {
				t.Fatal(err)
			}
			values, largest := make([]float64, n), 0.0
			for j := range values {
				values[j] = plainValue(f.root, in, c, j, 0)
				largest = max(largest, math.Abs(values[j]))
			}
			got := make([]int64, n)
			if isFinite := jobs.Ranks(got, f, []float64{c}); isFinite != (largest <= math.MaxFloat64) {
				t.Fatalf("%s is %v, and finite: %v", text, values, isFinite)
			} else if !isFinite || largest == 0 {
				continue
			}
			finite++
			for j, x := range values {
				if want := int64(math.Round(x / largest * 1e12)); got[j] != want {
					t.Fatalf("%s, job %d: %d, want %d", text, j, got[j], want)
				}
			}
		}
	}
	if finite < 3000 {
		t.Errorf("only %d formulas were finite", finite)
	}
}

func TestFunctionsOfListsHaveTheirDefinitions(t *testing.T) {
	for name, want := range map[string]float64{
		"sum": 12, "mean": 3, "std": math.Sqrt(8.5), "skew": 27 / math.Pow(8.5, 1.5), "first": 2, "last": 1, "min": 1, "max": 8,
	} {
		if got := ofList[name]([]float64{2, 8, 1, 1}); math.Abs(got-want) > 1e-12 {
			t.Errorf("%s = %v, want %v", name, got, want)
		}
	}
	if got := skew([]float64{0.1, 0.1, 0.1}); got != 0 {
		t.Errorf("equal entries have a skew of %v", got)
	}
}

func TestPrioritiesThatAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"p": "ends in a list", "max(p, 3)": "ends in a list", "sum(n)": "takes a list", "std(p, k)": "does not take 2",
		"median(p)": "there is no", strings.Repeat("sum(p)+", 200) + "1": "1000 characters",
		strings.Repeat("1<(", 40) + "m" + strings.Repeat(")<2", 40): "2000 parts",
	} {
		if _, err := ParsePriority(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.30s: %v, want %q", text, err, want)
		}
	}
}
