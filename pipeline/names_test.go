package pipeline_test

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/seqmine/seqmine/oeis"
	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/store"
)

func TestNamesAndTermsBelongToTheirRun(t *testing.T) {
	path := newPath(t)
	var warnings []string
	write := func(path string, do func(*store.DB) error) {
		t.Helper()
		db, err := store.OpenWritable(t.Context(), path, func(text string) { warnings = append(warnings, text) })
		if err == nil {
			err = errors.Join(do(db), db.Close())
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	search := func(run, terms, name string) {
		t.Helper()
		source, _ := pipeline.DumpSource(io.NopCloser(strings.NewReader("A000040 ,"+terms+",\n")), "dump")
		source.SetNames(map[oeis.ID]string{40: name})
		write(path, func(db *store.DB) error {
			_, err := pipeline.Search(t.Context(), db, pipeline.Config{Source: source, Instances: smallInstances(t)[:1], Run: run})
			return err
		})
	}
	expect := func(path, want string) {
		t.Helper()
		got := strings.Join(strings.Fields(answer(t, path, `
			SELECT group_concat(run || ':' || coalesce(c.name, '-') || ':' || substr(terms, 1, 1), ' ')
				|| ' | ' || (SELECT coalesce(name, '-') || ':' || substr(terms, 1, 1) FROM sequences)
				|| ' ' || ((SELECT count(*) FROM results JOIN sequences USING (sequence)) = (SELECT count(*) FROM results))
			FROM (SELECT * FROM candidates ORDER BY run) c JOIN ranking r USING (run, sequence) WHERE c.name IS r.name`)), " ")
		if got != want+" 1" {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	const primes, mine = "2,3,5,7,11,13,17,19,23,29,31", "9,1,1,1,1,1,1,1,1,1,1"
	search("a", primes, "")
	search("a", primes, "Primes")
	search("b", primes, "")
	expect(path, "a:Primes:2 b:Primes:2 | Primes:2")
	if warnings != nil {
		t.Errorf("runs that agree warn: %v", warnings)
	}
	search("c", mine, "")
	expect(path, "a:Primes:2 b:Primes:2 c:-:9 | Primes:2")
	if len(warnings) != 1 || !strings.Contains(warnings[0], "A000040") {
		t.Errorf("the warnings are %v", warnings)
	}
	search("c", mine, "Mine")
	search("b", primes, "Renamed")
	search("b", "3"+primes[1:], "")
	const all = "a:Primes:2 b:Renamed:3 c:Mine:9 | Primes:2"
	expect(path, all)

	merged := newPath(t)
	write(merged, func(db *store.DB) error { _, err := db.Merge(t.Context(), []string{path}); return err })
	expect(merged, all)
	write(path, func(db *store.DB) error {
		run, err := db.Run(t.Context(), "a")
		return errors.Join(err, db.Delete(run))
	})
	expect(path, "b:Renamed:3 c:Mine:9 | Renamed:3")
}

// answer returns a query's first value.
func answer(t testing.TB, path, query string) (text string) {
	t.Helper()
	db, err := store.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	err = db.Query(t.Context(), "SELECT CAST(("+query+") AS TEXT)", func([]string) error { return nil },
		func(row []store.Value) error {
			text = row[0].Text
			return nil
		})
	if err != nil {
		t.Fatal(err)
	}
	return text
}
