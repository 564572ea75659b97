package methods_test

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/seqmine/seqmine/cmd/seqmine/internal/methods"
	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/oeis"
	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/pipeline/study"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/heuristic"
	"github.com/seqmine/seqmine/store"
)

func TestTheDumpIsReadOnceForAllANumbers(t *testing.T) {
	opened := 0
	parser := methods.Parser{Dump: "dump", Open: func(path string) (io.ReadCloser, string, error) {
		opened++
		return io.NopCloser(strings.NewReader("A000007 ,1,2,3,4,5,\nA000008 ,x,\nA000009 ,8,8,7,6,1,\n")), path, nil
	}}
	methods, err := parser.Methods("A7,a9,neh:A9@mirror")
	ta061 := data.Taillard(data.BestBounds)[60:61]
	if err := errors.Join(err, parser.Load(ta061)); err != nil || opened != 1 {
		t.Fatalf("opened %d times, %v", opened, err)
	}
	result, err := methods[1].Solve(t.Context(), ta061[0], heuristic.Options{})
	if err != nil || result.Cost != 5493 || methods[2].Name() != "neh:A000009@mirror" {
		t.Errorf("%d, %v, %s", result.Cost, err, methods[2].Name())
	}
}

func TestANamedSequenceOrdersJobsAsInASearch(t *testing.T) {
	taillard := data.Taillard(data.BestBounds)
	primes := oeis.Catalogue()[slices.IndexFunc(oeis.Catalogue(), func(s oeis.Sequence) bool { return s.ID == 40 })]
	source := pipeline.ListSource(store.FromDump, []pipeline.Candidate{
		{Sequence: store.Sequence{Label: "A000040", Number: 40, Terms: primes.Terms}},
	})
	for _, steps := range []string{"shuffle=1", "random=2,diff", "skip=2,reverse"} {
		for _, instances := range [][]*solver.Instance{taillard[:1], taillard[9:21]} {
			transform, _ := pipeline.ParseTransform(steps)
			measured, _ := pipeline.Engine{}.WithReferences(t.Context(), instances)
			searched, searchErr := pipeline.Config{Source: source, Instances: measured, Transform: transform}.Rank(t.Context())
			parser := methods.Parser{Transform: transform}
			method, err := parser.Sequence("A000040")
			if err := errors.Join(searchErr, err, parser.Load(instances)); err != nil {
				t.Fatal(err)
			}
			var arpd float64
			for _, in := range instances {
				result, _ := method.Solve(t.Context(), in, heuristic.Options{})
				arpd += solver.RPD(result.Cost, in.UpperBound) / float64(len(instances))
			}
			if math.Abs(arpd-searched[0].ARPD) > 1e-9 {
				t.Errorf("%s on %d instances: %v, but the search has %v", steps, len(instances), arpd, searched)
			}
		}
	}
}

func TestAFamilyHasAsManyTermsAsATransformTakes(t *testing.T) {
	diff, _ := pipeline.ParseTransform("diff")
	parser := methods.Parser{Scheme: solver.Mirror, Transform: diff}
	method, _ := parser.Sequence("fibonacci")
	in := data.Taillard(data.BestBounds)[0]
	want, _ := solver.Mirror.Order(in, solver.NewWeights(0, 1, 1, 2, 3))
	if got, err := method.Solve(t.Context(), in, heuristic.Options{}); err != nil || !slices.Equal(got.Order, want) {
		t.Errorf("got %v, %v; want %v", got.Order, err, want)
	}
}

func TestUnknownNamesAreSyntaxErrors(t *testing.T) {
	for _, name := range []string{"nehh", "neh:", "A1@sideways", "missing.rule@2"} {
		if _, err := new(methods.Parser).Method(name); !errors.As(err, new(methods.SyntaxError)) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func orderOf(t *testing.T, text string, names ...string) string {
	in, _ := solver.NewInstance("in", [][]int64{{1}, {2}, {3}})
	in.JobNames = names
	method, err := new(methods.Parser).Order(text)
	if err != nil {
		return err.Error()
	}
	result, err := method.Solve(t.Context(), in, heuristic.Options{})
	if err != nil {
		return err.Error()
	}
	return fmt.Sprint(result.Order)
}

func TestOrdersAsPeopleWriteThem(t *testing.T) {
	file := filepath.Join(t.TempDir(), "order.csv")
	os.WriteFile(file, []byte("\ufeff# from a solver\r\njob\r\n3\r\n1\r\n2\r\n"), 0o644)
	for _, text := range []string{
		"3,1,2", "2 0 1", "[3, 1, 2]", "J3-J1-J2", "Job 3 -> Job 1 -> Job 2",
		"order = (2, 0, 1)", "['J3','J1','J2']", file,
	} {
		if got := orderOf(t, text); got != "[2 0 1]" {
			t.Errorf("%s: %s", text, got)
		}
	}
	for text, names := range map[string][]string{
		"J1-J2-J3": {"J2", "J3", "J1"}, "c-d, a: b, e f": {"a: b", "e f", "c-d"}, "30 10 20": {"10", "20", "30"},
		"caf\u00e9, a, b": {"a", "b", "cafe\u0301"},
	} {
		if got := orderOf(t, text, names...); got != "[2 0 1]" {
			t.Errorf("%s: %s", text, got)
		}
	}
	for text, want := range map[string]string{"0,1,3": "0 to 2", "3,1": "job 2 is missing", "3,1,x": `"x" is neither`} {
		if got := orderOf(t, text); !strings.Contains(got, want) {
			t.Errorf("%s: %s", text, got)
		}
	}
}

func FuzzOrder(f *testing.F) {
	f.Add("[J3 -> J1, 2]")
	f.Fuzz(func(t *testing.T, text string) {
		if strings.ContainsAny(text, "/.") || text == "-" {
			t.Skip("it may name a file")
		}
		if got := orderOf(t, text, "a", "J1", "7"); strings.HasPrefix(got, "[") && len(got) != len("[2 0 1]") {
			t.Error(got)
		}
	})
}

func TestWeightsAsPeopleWriteThem(t *testing.T) {
	for _, text := range []string{"8,8,-7", "8 8 -7", "[8, 8, -7]"} {
		if method, err := new(methods.Parser).Weights(text); err != nil || method.Name() != "weights 8,8,-7@shift" {
			t.Errorf("%s: %v, %v", text, method, err)
		}
	}
}

func TestARulesSuffixLimitsItsVectors(t *testing.T) {
	file := filepath.Join(t.TempDir(), "two.rule")
	rule := study.Rule{Scheme: solver.Shift, Vectors: map[int][]solver.Weights{
		5: {solver.NewWeights(1, 0, 0, 0), solver.NewWeights(8, 8, 7, 6)},
	}}
	os.WriteFile(file, rule.Text(""), 0o644)
	for suffix, isHit := range map[string]bool{"": true, "@1": false, "@2": true} {
		method, _ := new(methods.Parser).Method(file + suffix)
		result, err := method.Solve(t.Context(), data.Taillard(data.BestBounds)[60], heuristic.Options{})
		if err != nil || (result.Cost == 5493) != isHit {
			t.Errorf("%q: %d, %v", suffix, result.Cost, err)
		}
	}
}
