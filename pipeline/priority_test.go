package pipeline_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/heuristic"
	"github.com/seqmine/seqmine/store"
)

func searchInto(t *testing.T, path string, config pipeline.Config) error {
	db, err := store.OpenWritable(t.Context(), path, nil)
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	_, err = pipeline.Search(t.Context(), db, config)
	return err
}

func integers(t *testing.T, path, statement string) (column []int64) {
	for _, row := range query(t, path, statement) {
		column = append(column, row[0].Integer)
	}
	return column
}

func addPriorities(t *testing.T, path, list string, config pipeline.Config) (err error) {
	config.Priorities = true
	if config.Source, err = config.PrioritySource(t.Context(), list, "list"); err != nil {
		return err
	}
	return searchInto(t, path, config)
}

func TestFormulasReproduceTheClassicalRulesOnAllOfTaillard(t *testing.T) {
	instances := data.Taillard(data.BestBounds)
	measured, _ := pipeline.Engine{}.WithReferences(t.Context(), instances)
	for name, c := range map[string]struct{ formula, then string }{
		"neh": {"sum(p)", "neh"}, "palmer": {"sum((2*k-m-1)*p)", ""}, "spt": {"-mean(p)", ""}, "frb4(k=1)": {"sum(p)", "frb4(k=1)"},
	} {
		path := newPath(t)
		want, err := pipeline.Comparison{}.Costs(t.Context(), instances, name)
		if err := errors.Join(err, addPriorities(t, path, c.formula, pipeline.Config{Instances: measured, Then: c.then})); err != nil {
			t.Fatal(err)
		}
		if got := integers(t, path, "SELECT makespan FROM results ORDER BY instance"); !slices.Equal(got, want[name]) {
			t.Errorf("%s: %v, want %v", name, got, want[name])
		}
	}
}

func TestPrioritiesAddedOneByOneMakeTheSameRun(t *testing.T) {
	list := []string{"max(p)", "sum(p)", "-first(p)", "1/(n-n)", "sum(k*p)/m-mean(p)/2*m", "twin,sum( p )", "last(p)-first(p)"}
	config, whole, grown := pipeline.Config{Instances: smallInstances(t)}, newPath(t), newPath(t)
	err := addPriorities(t, whole, strings.Join(list, "\n"), config)
	for _, row := range append(list, list[1]) {
		err = errors.Join(err, addPriorities(t, grown, row, config))
	}
	if err != nil {
		t.Fatal(err)
	}
	for _, view := range []string{"results", "ranking", "instance_best", "candidates"} {
		statement := "SELECT * FROM " + view + " ORDER BY 2, 3"
		if got, want := fmt.Sprint(query(t, grown, statement)), fmt.Sprint(query(t, whole, statement)); got != want || len(want) < 50 {
			t.Errorf("%s:\n%s\nwant:\n%s", view, got, want)
		}
	}
	if rows := query(t, whole, "SELECT 1 FROM results WHERE sequence = '1/(n-n)'"); rows != nil {
		t.Errorf("a priority that is not finite has %d results", len(rows))
	}
	if err := addPriorities(t, grown, "twin,min(p)", config); !errors.Is(err, store.ErrNameTaken) {
		t.Errorf("another formula under a stored name: %v", err)
	}
	if err := addPriorities(t, grown, "-due", config); err == nil || !strings.Contains(err.Error(), "no due dates") {
		t.Errorf("due, in shops without due dates: %v", err)
	}
}

func TestAListOfPrioritiesReadsAlikeHoweverItIsSaved(t *testing.T) {
	config := pipeline.Config{Instances: smallInstances(t), Priorities: true}
	read := func(text string) (got string) {
		var err error
		if config.Source, err = config.PrioritySource(t.Context(), text, "list"); err != nil {
			return err.Error()
		}
		ranking, _ := config.Rank(t.Context())
		for _, r := range ranking {
			got += r.Label + "=" + r.Terms + " "
		}
		return got
	}
	for text, want := range map[string]string{
		"a,max(first(p),2)":                                      "a=max(first(p),2) ",
		"Name;Formula;\r\n\r\n;;\r\na;max(first(p),2);":          "a=max(first(p),2) ",
		"# mine\n\"a\", \"max(first(p),2)\",\"\"":                "a=max(first(p),2) ",
		"a\tmax(first(p),2)\na\tmax(first(p),2)":                 "a=max(first(p),2) ",
		"formula\n'-sum(p)":                                      "-sum(p)=-sum(p) ",
		"max(first(p),2)":                                        "max(first(p),2)=max(first(p),2) ",
		"sum(p)+0,5*std(p)":                                      "list:1: the comma may be a decimal mark",
		"sum(p)\nsum(q*p)":                                       "list:2: the formula \"sum(q*p)\": there is no q",
		"a,sum(p)\na,std(p)":                                     "list:2: an earlier formula",
		"My rules\n\nnote,Formula,,name\nnew,max(first(p),2),,a": "a=max(first(p),2) ",
		"name,formula\na,sum(p)+0,5*std(p)":                      "list:2: the row has more cells",
		"formula\nsum(p)+0,5*std(p)":                             "list:2: the formula",
		"a,sum(p),3":                                             "list:1: a row is",
		"formula\n":                                              "list has no formula",
	} {
		if got := read(text); !strings.HasPrefix(got, want) {
			t.Errorf("%q: %s, want %s", text, got, want)
		}
	}
}

func TestTheViewTermsEqualsTheTransforms(t *testing.T) {
	instances := smallInstances(t)
	most := store.Groups(instances)[len(store.Groups(instances))-1].Machines
	for _, steps := range []string{"", "reverse", "skip=2,diff,reverse", "negate,diff,abs", "skip=1..2,reverse", "skip=0,reverse"} {
		for _, formula := range []string{"", "k^2-7*k"} {
			if formula != "" && strings.Contains(steps, "..") {
				continue
			}
			transform, _ := pipeline.ParseTransform(steps)
			config, path := pipeline.Config{Instances: instances, Transform: transform, Formula: formula}, newPath(t)
			var terms []string
			for k := 1; k < 40; k++ {
				terms = append(terms, fmt.Sprint(k*k-7*k))
			}
			if formula == "" {
				config.Source = pipeline.ListSource(store.FromCandidates,
					[]pipeline.Candidate{{Sequence: store.Sequence{Label: "a", Number: 1, Terms: strings.Join(terms, ",")}}})
			}
			if err := searchInto(t, path, config); err != nil {
				t.Fatal(err)
			} else if strings.Contains(steps, "..") {
				terms = terms[1:]
			}
			want, _ := transform.Weights(terms, solver.Shift, most)
			got := integers(t, path, "SELECT term FROM terms WHERE sequence NOT LIKE '%skip=2' ORDER BY k")
			if solver.NewWeights(got...).String() != want.String() {
				t.Errorf("%q of %q: %v, want %v", steps, formula, got, want)
			}
		}
	}
}

func TestRelabellingMovesOnlyTies(t *testing.T) {
	instances := data.Taillard(data.BestBounds)[40:50]
	seeds, _ := store.ParseSeeds("1-4")
	methods, _ := heuristic.AllNamed("neh", "file-order")
	untied, _ := pipeline.PriorityMethod("untied", "sum(sqrt(k)*p)")
	trials, err := pipeline.Comparison{Seeds: seeds, Relabel: true}.Run(t.Context(), append(methods, untied), instances)
	if err != nil {
		t.Fatal(err)
	}
	for m, wantsSpread := range []bool{true, true, false} {
		var spread float64
		for i, trial := range trials[m] {
			for _, run := range trial.Runs() {
				spread += math.Abs(float64(run.Cost - trial.Cost))
				if len(trial.Runs()) != 4 || instances[i].Makespan(run.Order) != run.Cost {
					t.Fatalf("method %d: the order is not in the instance's own numbers", m)
				}
			}
		}
		if spread > 0 != wantsSpread {
			t.Errorf("method %d has a spread of %v over the seeds", m, spread)
		}
	}
}

func TestAControlShufflesAllPrioritiesAlike(t *testing.T) {
	measured, _ := pipeline.Engine{}.WithReferences(t.Context(), data.Taillard(data.BestBounds)[40:50])
	members := []store.Member{
		{Label: "palmer", UsedTerms: "sum((2*k-m-1)*p)", Vectors: []int{1}}, {Label: "twice", UsedTerms: "2*sum((2*k-m-1)*p)", Vectors: []int{2}},
	}
	control, err := pipeline.NewControl(t.Context(), pipeline.Config{Instances: measured, Priorities: true}, members)
	if err != nil {
		t.Fatal(err)
	}
	first, firstErr := control.Repeat(t.Context(), "shuffle", 1)
	second, secondErr := control.Repeat(t.Context(), "shuffle", 2)
	const ofPalmer = 14.03
	if firstErr != nil || secondErr != nil || first.ARPDs[0] != first.ARPDs[1] || first.ARPDs[0] == second.ARPDs[0] || first.ARPDs[0] < ofPalmer+5 {
		t.Errorf("%v, %v, %v, %v", first, second, firstErr, secondErr)
	}
}
