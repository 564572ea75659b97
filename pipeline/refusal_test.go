package pipeline_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/seqmine/seqmine/oeis"
	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/store"
)

func dumpOf(first, last int, terms string) string {
	var dump strings.Builder
	for id := first; id <= last; id++ {
		fmt.Fprintf(&dump, "%s ,%d,%s,\n", oeis.ID(id), id, terms)
	}
	return dump.String()
}

func TestARefusedSearchLeavesTheDatabaseAsItWas(t *testing.T) {
	config := pipeline.Config{Instances: smallInstances(t)}
	path := newPath(t)
	right := dumpOf(1, 100, "2,3,4,5")
	mustSearch(t, path, []string{right}, config)
	want := contents(t, path)
	newRun := config
	newRun.Run = "new"
	newRun.Range = oeis.Range{First: 500, Last: 600}
	for name, c := range map[string]struct {
		dump   io.Reader
		config pipeline.Config
	}{
		"other sequences":     {strings.NewReader(dumpOf(101, 200, "2,3,4,5")), config},
		"other terms, longer": {strings.NewReader(dumpOf(51, 9000, "9,9,9,1")), config},
		"damaged late":        {io.MultiReader(strings.NewReader(dumpOf(1, 9000, "9,9,9,1")), failingReader{}), config},
		"nothing in range":    {strings.NewReader(right), newRun},
	} {
		summary, err := search(t.Context(), path, c.dump, c.config)
		if err == nil || summary.Evaluations != 0 || contents(t, path) != want {
			t.Errorf("%s: %+v, %v", name, summary, err)
		}
	}
	if again := mustSearch(t, path, []string{right}, config); again.Unchanged != 100 {
		t.Errorf("the right dump: %+v", again)
	}
}

func TestAnInterruptKeepsTheWorkOnAWiderRange(t *testing.T) {
	config := pipeline.Config{Instances: smallInstances(t)}
	path := newPath(t)
	mustSearch(t, path, []string{dumpOf(1, 100, "2,3,4,5")}, config)
	ctx, cancel := context.WithCancel(t.Context())
	config.Progress = func(pipeline.Progress) { cancel() }
	_, err := search(ctx, path, strings.NewReader(dumpOf(1, 9000, "2,3,4,5")), config)
	run := query(t, path, "SELECT complete, sequences FROM runs")[0]
	if !errors.Is(err, context.Canceled) || run[0].Integer != 0 || run[1].Integer <= 100 {
		t.Errorf("%v, %v", run, err)
	}
}

func candidates(count int) []pipeline.Candidate {
	list := make([]pipeline.Candidate, count)
	for i := range list {
		list[i].Sequence = store.Sequence{
			Label: oeis.ID(i + 1).String(), Number: i + 1, Terms: fmt.Sprint(i, ",2,3,4,5"),
		}
	}
	return list
}

func TestTheSameConfigAfterACancelFinishesOrFails(t *testing.T) {
	const count = 60_000
	dump, _ := pipeline.DumpSource(io.NopCloser(strings.NewReader(dumpOf(1, count, "2,3,4,5"))), "dump")
	list := pipeline.ListSource(store.FromDump, candidates(count))
	for source, finishes := range map[*pipeline.Source]bool{dump: false, list: true} {
		path := newPath(t)
		db, err := store.OpenWritable(t.Context(), path, nil)
		if err != nil {
			t.Fatal(err)
		}
		ctx, cancel := context.WithCancel(t.Context())
		config := pipeline.Config{Source: source, Instances: smallInstances(t)}
		config.Progress = func(pipeline.Progress) { cancel() }
		pipeline.Search(ctx, db, config)
		_, err = pipeline.Search(t.Context(), db, config)
		db.Close()
		whole := query(t, path, fmt.Sprint("SELECT complete, sequences = ", count, " FROM runs"))[0]
		if (err == nil) != finishes || (whole[0].Integer == 1) != finishes || (whole[1].Integer == 1) != finishes {
			t.Errorf("finishes = %v, but got %v, %v", finishes, whole, err)
		}
	}
}

func TestBadValuesAreRefused(t *testing.T) {
	list := func(numbers ...int) *pipeline.Source {
		some := candidates(len(numbers))
		for i, number := range numbers {
			some[i].Number = number
		}
		return pipeline.ListSource(store.FromDump, some)
	}
	for cause, spoil := range map[string]func(*pipeline.Config){
		"the reference 0":  func(c *pipeline.Config) { c.Instances[0].Reference = 0 },
		"has no times":     func(c *pipeline.Config) { c.Instances[0].Instance = nil },
		"two instances":    func(c *pipeline.Config) { c.Instances[1] = c.Instances[0] },
		"has the number 0": func(c *pipeline.Config) { c.Source = list(1, 0) },
		"repeats another":  func(c *pipeline.Config) { c.Source = list(1, 1) },
		"unknown scheme":   func(c *pipeline.Config) { c.Scheme = 7 },
		"is no range":      func(c *pipeline.Config) { c.Range.First = 5 },
		"is not a shard":   func(c *pipeline.Config) { c.Shard.Count = 2 },
		"kernel":           func(c *pipeline.Config) { c.Kernel = "sse" },
	} {
		config := pipeline.Config{Source: list(1, 2), Instances: smallInstances(t)}
		spoil(&config)
		if _, err := config.Rank(t.Context()); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %s", err, cause)
		}
	}
}

func TestARunIsNotCarriedOnUnderOtherSettings(t *testing.T) {
	path := newPath(t)
	dump := dumpOf(1, 100, "2,3,4,5")
	first := func() pipeline.Config { return pipeline.Config{Run: "mine", Instances: smallInstances(t)} }
	mustSearch(t, path, []string{dump}, first())
	want := contents(t, path)
	for cause, change := range map[string]func(*pipeline.Config){
		`scheme "shift" there, "mirror" here`: func(c *pipeline.Config) { c.Scheme = solver.Mirror },
		"shard none there, 1/2 here":          func(c *pipeline.Config) { c.Shard = store.Shard{Index: 1, Count: 2} },
		"can only widen":                      func(c *pipeline.Config) { c.Range = oeis.Range{First: 1, Last: 50} },
		"instances":                           func(c *pipeline.Config) { c.Instances = c.Instances[:2] },
		"bounds":                              func(c *pipeline.Config) { c.Instances[0].UpperBound++ },
	} {
		config := first()
		change(&config)
		_, err := search(t.Context(), path, strings.NewReader(dump), config)
		if !errors.Is(err, store.ErrNameTaken) || !strings.Contains(err.Error(), cause) || contents(t, path) != want {
			t.Errorf("got %v, want %s", err, cause)
		}
	}
}

func TestTheWrongDumpLeavesAnUnfinishedRunAsItWas(t *testing.T) {
	config := pipeline.Config{Instances: smallInstances(t)}
	path := newPath(t)
	ctx, cancel := context.WithCancel(t.Context())
	interrupted := config
	interrupted.Progress = func(pipeline.Progress) { cancel() }
	_, err := search(ctx, path, strings.NewReader(dumpOf(1, 60_000, "2,3,4,5")), interrupted)
	if !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
	want := contents(t, path)
	_, err = search(t.Context(), path, strings.NewReader(dumpOf(70_001, 79_000, "2,3,4,5")), config)
	if !errors.Is(err, store.ErrNameTaken) || contents(t, path) != want {
		t.Errorf("the run has changed, or the error is wrong: %v", err)
	}
}
