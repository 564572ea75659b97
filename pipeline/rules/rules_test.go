package rules_test

import (
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/oeis"
	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/pipeline/rules"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/heuristic"
	"github.com/seqmine/seqmine/store"
)

func TestTheDumpIsReadOnceForAllANumbers(t *testing.T) {
	opened := 0
	parser := rules.Parser{Dump: "dump", Open: func(path string) (io.ReadCloser, string, error) {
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
			searched, searchErr := pipeline.Survey(t.Context(),
				pipeline.Config{Source: source, Instances: measured, Transform: transform})
			parser := rules.Parser{Transform: transform}
			method, err := parser.Sequence("A000040")
			if err := errors.Join(searchErr, err, parser.Load(instances)); err != nil {
				t.Fatal(err)
			}
			var arpd float64
			for _, in := range instances {
				result, _ := method.Solve(t.Context(), in, heuristic.Options{})
				arpd += solver.RPD(result.Cost, in.UpperBound) / float64(len(instances))
			}
			if math.Abs(arpd-searched.ARPDs[0]) > 1e-9 {
				t.Errorf("%s on %d instances: %v, but the search has %v", steps, len(instances), arpd, searched.ARPDs)
			}
		}
	}
}

func TestAFamilyHasAsManyTermsAsATransformTakes(t *testing.T) {
	diff, _ := pipeline.ParseTransform("diff")
	parser := rules.Parser{Scheme: solver.Mirror, Transform: diff}
	method, _ := parser.Sequence("fibonacci")
	in := data.Taillard(data.BestBounds)[0]
	want, _ := solver.Mirror.Order(in, solver.NewWeights(0, 1, 1, 2, 3))
	if got, err := method.Solve(t.Context(), in, heuristic.Options{}); err != nil || !slices.Equal(got.Order, want) {
		t.Errorf("got %v, %v; want %v", got.Order, err, want)
	}
}

func TestUnknownNamesAreSyntaxErrors(t *testing.T) {
	for _, name := range []string{"nehh", "neh:", "A1@sideways", "missing.rule@2"} {
		if _, err := new(rules.Parser).Method(name); !errors.As(err, new(rules.SyntaxError)) {
			t.Errorf("%s: %v", name, err)
		}
	}
}
