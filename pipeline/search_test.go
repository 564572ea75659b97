package pipeline_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/oeis"
	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/store"
)

// randomDump has repeats, multiples, short, empty and huge sequences.
func randomDump(count int) []string {
	r := rand.New(rand.NewPCG(1, 1))
	var lines []string
	for id := 1; len(lines) < count; id++ {
		if id == 9 {
			continue // it has been withdrawn
		}
		line := oeis.ID(id).String() + " ,"
		zeros := strings.Repeat("0", []int{0, 0, 1, 30}[r.IntN(4)])
		for range r.IntN(9) {
			line += fmt.Sprintf("%d%s,", []int{-2, -1, 1, 2, 3, 4}[r.IntN(6)], zeros)
		}
		lines = append(lines, line+"\n")
	}
	return lines
}

// smallInstances are of two widths, with and without bounds and decimals.
func smallInstances(t testing.TB) []store.Instance {
	narrow, _ := data.Generate("a", 1, 6, 3, 2)
	wide, _ := data.Generate("b", 1, 9, 6, 1)
	longer, _ := data.Generate("c", 1, 12, 3, 1)
	narrow[0].UpperBound = narrow[0].Makespan(narrow[0].FileOrder())
	narrow[1].Decimals = 2
	instances, err := pipeline.Engine{}.WithReferences(t.Context(), []*solver.Instance{
		narrow[0], wide[0], longer[0], narrow[1],
	})
	if err != nil {
		t.Fatal(err)
	}
	return instances
}

func search(ctx context.Context, path string, dump io.Reader, config pipeline.Config) (pipeline.Summary, error) {
	var err error
	if config.Source, err = pipeline.DumpSource(io.NopCloser(dump), "dump"); err != nil {
		return pipeline.Summary{}, err
	}
	db, err := store.OpenWritable(ctx, path, nil)
	if err != nil {
		return pipeline.Summary{}, err
	}
	summary, err := pipeline.Search(ctx, db, config)
	return summary, errors.Join(err, db.Close())
}

func mustSearch(t testing.TB, path string, lines []string, config pipeline.Config) pipeline.Summary {
	t.Helper()
	summary, err := search(t.Context(), path, strings.NewReader(strings.Join(lines, "")), config)
	if err != nil {
		t.Fatal(err)
	}
	return summary
}

func newPath(t testing.TB) string { return filepath.Join(t.TempDir(), "results.db") }

func query(t testing.TB, path, statement string) (rows [][]store.Value) {
	t.Helper()
	db, err := store.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	err = db.Query(t.Context(), statement, func([]string) error { return nil }, func(row []store.Value) error {
		rows = append(rows, append([]store.Value(nil), row...))
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

// contents is all that must not depend on how a run came about.
func contents(t testing.TB, path string) string {
	var all strings.Builder
	for _, view := range []string{"results", "package_results", "ranking", "hits", "sequences", "instances",
		"(SELECT run, complete, shard, sequences, evaluations, dump_checksum, range FROM runs)"} {
		fmt.Fprintln(&all, query(t, path, "SELECT * FROM "+view+" ORDER BY 1, 2, 3"))
	}
	return all.String()
}

func TestViewsEqualThePlainEvaluator(t *testing.T) {
	lines, instances := randomDump(400), smallInstances(t)
	for scheme, steps := range map[solver.Scheme]string{
		solver.Shift: "", solver.Mask: "reverse", solver.Mirror: "skip=1,diff",
	} {
		transform, _ := pipeline.ParseTransform(steps)
		path := newPath(t)
		summary := mustSearch(t, path, lines, pipeline.Config{
			Instances: instances, Scheme: scheme, Transform: transform,
		})
		want := map[string][2]float64{}
		distinct := map[string]bool{}
		hits := 0
		for _, line := range lines {
			label, terms, _ := strings.Cut(strings.TrimRight(line, ",\n"), " ")
			for _, in := range instances {
				w, err := transform.Weights(oeis.SplitTerms(strings.TrimPrefix(terms, ",")), scheme, in.Machines())
				if err != nil {
					continue
				}
				order, _ := scheme.Order(in.Instance, w)
				makespan := in.Makespan(order)
				want[label+in.Name] = [2]float64{
					float64(makespan) / float64(in.TicksPerUnit()), solver.RPD(makespan, in.Reference),
				}
				distinct[w.Reduced().String()] = true
				if makespan <= in.UpperBound {
					hits++
				}
			}
		}
		results := query(t, path, "SELECT sequence || instance, 1.0 * makespan, rpd FROM results")
		for _, row := range results {
			if got := [2]float64{row[1].Real, row[2].Real}; got != want[row[0].Text] {
				t.Fatalf("%s: %s is %v, want %v", scheme, row[0].Text, got, want[row[0].Text])
			}
		}
		if got, want := fmt.Sprint(len(results), summary.Evaluations, summary.Vectors,
			len(query(t, path, "SELECT * FROM hits"))),
			fmt.Sprint(len(want), len(want), len(distinct), hits); got != want || hits == 0 {
			t.Errorf("%s: results, evaluations, vectors and hits are %s, want %s", scheme, got, want)
		}
		for _, check := range []string{
			`SELECT max(abs(p.arpd - r.arpd) + abs(p.mean_makespan - r.mean)),
				count(*) - (SELECT count(*) FROM package_results) FROM
				(SELECT sequence, package, avg(rpd) arpd, avg(makespan) mean FROM results GROUP BY 1, 2) r
				JOIN package_results p USING (sequence, package)`,
			`SELECT max(abs(k.arpd - r.arpd)), count(*) - (SELECT count(*) FROM ranking) FROM
				(SELECT sequence, avg(rpd) arpd FROM results GROUP BY 1 HAVING count(*) = 4) r
				LEFT JOIN ranking k USING (sequence)`,
		} {
			if row := query(t, path, check)[0]; row[0].Kind != store.Real || math.Abs(row[0].Real) > 1e-9 ||
				row[1].Integer != 0 {
				t.Errorf("%s: %v from %s", scheme, row, check)
			}
		}
	}
}

func TestEveryWayToARunGivesTheSameContents(t *testing.T) {
	lines := randomDump(4500)
	config := pipeline.Config{Instances: smallInstances(t)}
	reference := newPath(t)
	whole := mustSearch(t, reference, lines, config)
	want := contents(t, reference)
	ways := map[string]func(t *testing.T, path string, config pipeline.Config){
		"other workers and kernel": func(t *testing.T, path string, config pipeline.Config) {
			config.Engine = pipeline.Engine{Workers: 5, Kernel: "go"}
			mustSearch(t, path, lines, config)
		},
		"repeated": func(t *testing.T, path string, config pipeline.Config) {
			config.Workers = 1
			mustSearch(t, path, lines, config)
			if again := mustSearch(t, path, lines, config); again.Evaluations+again.Vectors != 0 ||
				again.Unchanged != len(lines) {
				t.Errorf("%+v", again)
			}
		},
		"interrupted": func(t *testing.T, path string, config pipeline.Config) {
			ctx, cancel := context.WithCancel(t.Context())
			config.Progress = func(pipeline.Progress) { cancel() }
			first, err := search(ctx, path, strings.NewReader(strings.Join(lines, "")), config)
			if complete := query(t, path, "SELECT complete FROM runs")[0][0].Integer; !errors.Is(err,
				context.Canceled) || complete != 0 {
				t.Fatalf("complete = %d after %v", complete, err)
			}
			if rest := mustSearch(t, path, lines, config); first.Vectors == 0 ||
				first.Vectors+rest.Vectors != whole.Vectors {
				t.Errorf("%d and then %d vectors, want %d in all", first.Vectors, rest.Vectors, whole.Vectors)
			}
		},
		"widened": func(t *testing.T, path string, config pipeline.Config) {
			narrow := config
			narrow.Range = oeis.Range{First: 100, Last: 199}
			mustSearch(t, path, lines, narrow)
			if rest := mustSearch(t, path, lines, config); rest.Unchanged != 100 {
				t.Errorf("%+v", rest)
			}
		},
		"from an older dump": func(t *testing.T, path string, config pipeline.Config) {
			older := append([]string{"A000001 ,9,9,8,9,9,\n", "A000009 ,1,2,3,\n"}, lines[3:]...)
			mustSearch(t, path, older, config)
			if rest := mustSearch(t, path, lines, config); rest.Read-rest.Unchanged != 3 || rest.Removed != 1 {
				t.Errorf("%+v", rest)
			}
		},
		"seven shards": func(t *testing.T, path string, config pipeline.Config) { mergeShards(t, path, lines, config) },
	}
	for name, way := range ways {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			path := newPath(t)
			way(t, path, config)
			if contents(t, path) != want {
				t.Error("the contents differ from an undisturbed run's")
			}
		})
	}
}

func mergeShards(t *testing.T, path string, lines []string, config pipeline.Config) {
	var shards []string
	for i := 1; i <= 7; i++ {
		config.Shard = store.Shard{Index: i, Count: 7}
		shards = append(shards, newPath(t))
		if read := mustSearch(t, shards[i-1], lines, config).Read; math.Abs(float64(read)-float64(len(lines))/7) > 10 {
			t.Errorf("shard %d has %d of %d sequences", i, read, len(lines))
		}
	}
	db, err := store.OpenWritable(t.Context(), path, nil)
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	for _, step := range []struct {
		inputs []string
		caveat string
	}{{shards[2:6], "unfinished: missing shards 1, 2, 7 of 7"}, {shards, ""}, {shards[:1], ""}} {
		if runs, err := db.Merge(t.Context(), step.inputs); err != nil || runs[0].Caveat() != step.caveat {
			t.Fatalf("%+v, %v", runs, err)
		}
	}
}

type failingReader struct{}

func (failingReader) Read([]byte) (int, error) { return 0, errors.New("the disk is on fire") }

func TestAFailureOrTheWrongDumpLosesNothing(t *testing.T) {
	lines := randomDump(300)
	config := pipeline.Config{Instances: smallInstances(t)}
	path := newPath(t)
	mustSearch(t, path, lines, config)
	want := contents(t, path)
	for cause, dump := range map[string]io.Reader{
		"on fire":              io.MultiReader(strings.NewReader(strings.Join(lines[:200], "")), failingReader{}),
		"lacks 200 of the 300": strings.NewReader(strings.Join(lines[200:], "")),
		"cut short or older":   strings.NewReader(strings.Join(lines[:299], "")),
	} {
		if _, err := search(t.Context(), path, dump, config); err == nil || !strings.Contains(err.Error(), cause) ||
			contents(t, path) != want {
			t.Errorf("want %q and no change, got %v", cause, err)
		}
	}
	lines[7] = "A000008 ,garbled,\n"
	if summary := mustSearch(t, path, lines, config); summary.Malformed != 1 || summary.Removed != 0 {
		t.Errorf("a garbled line must not remove its sequence: %+v", summary)
	}
}

func TestTransforms(t *testing.T) {
	terms := oeis.SplitTerms("1,4,9,16,25,36")
	for steps, want := range map[string]string{
		"": "1,4,9", "reverse": "9,4,1", "diff": "3,5,7", "skip=2": "9,16,25", "negate": "-1,-4,-9",
		"skip=1,diff,reverse": "9,7,5", "reverse,diff": "-7,-5,-3", "reverse,skip=1": "9,4,1", "diff,diff": "2,2,2",
	} {
		transform, err := pipeline.ParseTransform(steps)
		if w, _ := transform.Weights(terms, solver.Mirror, 3); err != nil || w.String() != want {
			t.Errorf("%s: got %s, %v; want %s", steps, w, err, want)
		}
	}
	shuffle, _ := pipeline.ParseTransform("shuffle=1")
	few, _ := shuffle.Weights(terms, solver.Mirror, 3)
	if all, _ := shuffle.Weights(terms, solver.Mirror, 6); !strings.HasPrefix(all.String(), few.String()) ||
		all.String() == strings.Join(terms, ",") {
		t.Errorf("shuffled: %s and %s", few, all)
	}
	for _, steps := range []string{"sideways", "skip", "skip=-1", "skip=99999", "reverse=1", "diff,shuffle=1"} {
		if _, err := pipeline.ParseTransform(steps); err == nil {
			t.Errorf("%q was accepted", steps)
		}
	}
}

func FuzzTransform(f *testing.F) {
	f.Add("random=1,skip=2,diff,reverse")
	f.Fuzz(func(t *testing.T, steps string) {
		transform, err := pipeline.ParseTransform(steps)
		if err != nil {
			return
		}
		again, err := pipeline.ParseTransform(transform.String())
		if w, short := transform.Weights(oeis.SplitTerms("1,4,9,16,25,36"), solver.Mirror, 3); err != nil ||
			again.String() != transform.String() || short == nil && w.Len() != 3 {
			t.Errorf("%q gives %s, and reads back as %q, %v", transform, w, again, err)
		}
	})
}

func TestProgressEstimatesTheEndOfARange(t *testing.T) {
	var totals []int
	mustSearch(t, newPath(t), []string{dumpOf(1, 20_000, "2,3,4,5")}, pipeline.Config{
		Instances: smallInstances(t),
		Range:     oeis.Range{First: 1001, Last: 9000},
		Progress:  func(p pipeline.Progress) { totals = append(totals, p.Total) },
	})
	if len(totals) < 2 || slices.ContainsFunc(totals, func(total int) bool { return total < 7999 || total > 8000 }) {
		t.Errorf("of 8000 sequences, the estimates were %v", totals)
	}
}
