package store_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/store"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func formatOne(t *testing.T, name string) string { return fixture(t, 1, name) }

// fixture unpacks a database written by the release that brought a format; see testdata/README.md.
func fixture(t *testing.T, format int, name string) string {
	packed, err := os.ReadFile(fmt.Sprintf("testdata/format-%d.db.gz", format))
	check(t, err)
	r, err := gzip.NewReader(bytes.NewReader(packed))
	check(t, err)
	content, err := io.ReadAll(r)
	check(t, err)
	path := filepath.Join(t.TempDir(), name)
	check(t, os.WriteFile(path, content, 0o644))
	return path
}

func ask(ctx context.Context, path, statement string) (string, error) {
	db, err := store.Open(path)
	if err != nil {
		return "", err
	}
	defer db.Close()
	var cells []string
	err = db.Query(ctx, statement, func([]string) error { return nil }, func(row []store.Value) error {
		for _, v := range row {
			cells = append(cells, map[store.Kind]string{
				store.Null: "NULL", store.Integer: fmt.Sprint(v.Integer), store.Real: fmt.Sprintf("%.3f", v.Real),
				store.Text: v.Text}[v.Kind])
		}
		return nil
	})
	return strings.Join(cells, " "), err
}

// snapshot is the names and bytes of the files beside path.
func snapshot(t *testing.T, path string) (all string) {
	entries, err := os.ReadDir(filepath.Dir(path))
	check(t, err)
	for _, entry := range entries {
		content, err := os.ReadFile(filepath.Join(filepath.Dir(path), entry.Name()))
		check(t, err)
		all += entry.Name() + string(content)
	}
	return all
}

func TestFormatOneOpensWholeAndResumes(t *testing.T) {
	path := formatOne(t, "a b?c#d%20é.db")
	for statement, want := range map[string]string{
		"SELECT run, complete FROM runs": "shift-catalogue 1 shift-catalogue-on-fresh-1 1 rule-tuned 1 half 0",

		"SELECT run, sequence, instance, makespan FROM hits WHERE run = 'shift-catalogue'": "shift-catalogue A088661 ta061 5493",

		"SELECT count(*) FROM results WHERE run = 'shift-catalogue'": "183",

		"SELECT makespan FROM results WHERE sequence = 'A000004' " +
			"AND run = 'shift-catalogue' AND instance = 'ta001'": "1448",

		"SELECT count(*) FROM package_results WHERE run = 'shift-catalogue'": "183",

		"SELECT count(*) FROM ranking WHERE run = 'shift-catalogue'": "61",

		"SELECT package, upper_bound FROM instances WHERE instance = 'ta011' LIMIT 1": "20x10 1582",

		"SELECT substr(terms, 1, 9) FROM sequences WHERE sequence = 'A000045'": "0,1,1,2,3",

		`SELECT (SELECT count(*)
		FROM controls), (SELECT count(*) FROM validations),
			(SELECT count(*) FROM validation_pairs), count(*) FROM rules`: "5 7 12 2",

		"PRAGMA integrity_check": "ok",
	} {
		if got, err := ask(t.Context(), path, statement); got != want || err != nil {
			t.Errorf("%s: got %s, %v; want %s", statement, got, err, want)
		}
	}
	plain, err := data.Loader{}.Load("ta001", "ta011", "ta061")
	check(t, err)
	instances, err := pipeline.Engine{}.WithReferences(t.Context(), plain)
	check(t, err)
	db, err := store.OpenWritable(t.Context(), path, nil)
	check(t, err)
	fresh, err := pipeline.Search(t.Context(), db, pipeline.Config{
		Run: "fresh", Source: pipeline.CatalogueSource(), Instances: instances,
	})
	check(t, err)
	digests := func(name string) (all string) {
		all, err := ask(t.Context(), path,
			"SELECT digest, printf('%!.17g', rpd_sum), hits FROM vector WHERE id >> 32 = (SELECT id FROM run WHERE name = '"+name+"')")
		check(t, err)
		return all
	}
	if digests("fresh") != digests("shift-catalogue") {
		t.Error("weight vectors no longer hash or score as they did")
	}
	again, err := pipeline.Search(t.Context(), db, pipeline.Config{
		Run: "shift-catalogue", Source: pipeline.CatalogueSource(), Instances: instances,
	})
	check(t, errors.Join(err, db.Close()))
	if files, _ := os.ReadDir(filepath.Dir(path)); again.Evaluations != 0 || fresh.Evaluations == 0 || len(files) != 1 {
		t.Errorf("resuming did %d evaluations, and left %v", again.Evaluations, files)
	}
}

func TestQueriesCannotWriteOrCreate(t *testing.T) {
	path := formatOne(t, "results.db")
	before := snapshot(t, path)
	other := filepath.Join(filepath.Dir(path), "other.db")
	for _, statement := range []string{
		"DELETE FROM run", "DROP VIEW hits", "CREATE TABLE t (x)", "CREATE TEMP TABLE t (x)",
		"UPDATE runs SET run = 'x'", "VACUUM", "ANALYZE",
		"ATTACH '" + other + "' AS o", "VACUUM INTO '" + other + "'", "PRAGMA journal_mode = WAL",
		"PRAGMA user_version = 9", "PRAGMA query_only = 0",
		"SELECT 1; DELETE FROM run", "WITH x AS (SELECT 1) DELETE FROM run RETURNING id",
		"SELECT load_extension('x')", "-- nothing",
	} {
		if got, err := ask(t.Context(), path, statement); err == nil || snapshot(t, path) != before {
			t.Errorf("%s: %q, %v", statement, got, err)
		}
	}
}

func TestQueryLanguage(t *testing.T) {
	path := formatOne(t, "results.db")
	for statement, want := range map[string]string{
		"SELECT sqrt(16), ln(1), log(100), log(2, 8), pow(2, 10), floor(-0.5), pi(), sqrt(NULL), ln(0), " +
			"pow(NULL, 0)": "4.000 0.000 2.000 3.000 1024.000 -1.000 3.142 NULL NULL NULL",

		"SELECT floor(7)/2, ceil('7')/2, trunc(9007199254740993), floor(7.5)/2": "3 3 9007199254740993 3.500",

		"SELECT log(1000) = 3, log(1, 5), log(0.5, 4), sqrt('inf'), sqrt(' 4 ')": "1 NULL NULL NULL 2.000",

		"SELECT median(column1), variance(column1), stddev(column1) " +
			"FROM (VALUES (1), (2), (NULL), (6))": "2.000 7.000 2.646",

		"/* ; */ SELECT ';' AS \"a;\" ; -- done": ";",

		"WITH RECURSIVE n(i) AS (SELECT 1 UNION SELECT i + 1 FROM n WHERE i < 3) SELECT i FROM n": "1 2 3",

		"SELECT sum(value) FROM json_each('[1,2]')": "3",

		"SELECT count(*) FROM pragma_table_info('hits')": "5",
	} {
		if got, err := ask(t.Context(), path, statement); got != want || err != nil {
			t.Errorf("%s: got %s, %v; want %s", statement, got, err, want)
		}
	}
	if _, err := ask(t.Context(), path, "SELECT * FROM rankings"); err == nil ||
		!strings.Contains(err.Error(), "hits(run, sequence, instance, makespan, value)") {
		t.Errorf("a wrong name should list the views: %v", err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if _, err := ask(ctx, path, "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT "+
		"count(*) FROM n"); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("an endless query should stop with its context: %v", err)
	}
}

func TestOtherFilesAreRefusedAndLeftUntouched(t *testing.T) {
	alter := func(path, statement string) string {
		db, err := sql.Open("sqlite3", path)
		check(t, err)
		_, err = db.Exec(statement)
		check(t, errors.Join(err, db.Close()))
		return path
	}
	text := filepath.Join(t.TempDir(), "notes.txt")
	check(t, os.WriteFile(text, []byte("precious"), 0o644))
	for cause, path := range map[string]string{
		"not a database": text,
		"not seqmine's": alter(filepath.Join(t.TempDir(), "theirs.db"),
			"PRAGMA journal_mode = WAL; CREATE TABLE run (x)"),
		"format version 99 is newer": alter(formatOne(t, "newer.db"), "PRAGMA user_version = 99"),
	} {
		before := snapshot(t, path)
		_, readErr := store.Open(path)
		_, writeErr := store.OpenWritable(t.Context(), path, nil)
		if strings.Count(fmt.Sprint(readErr, writeErr), cause) != 2 || snapshot(t, path) != before {
			t.Errorf("want %q twice and no change; got %v and %v", cause, readErr, writeErr)
		}
	}
	missing := filepath.Join(t.TempDir(), "missing.db")
	if _, err := store.Open(missing); !errors.Is(err, store.ErrNoDatabase) || snapshot(t, missing) != "" {
		t.Errorf("reading a missing database: %v", err)
	}
}

func TestSecondWriterWaitsForTheFirst(t *testing.T) {
	path := formatOne(t, "results.db")
	first, err := store.OpenWritable(t.Context(), path, nil)
	check(t, err)
	waited := false
	second, err := store.OpenWritable(t.Context(), path, func(message string) {
		waited = strings.Contains(message, "waiting")
		check(t, first.Close())
	})
	check(t, err)
	check(t, second.Close())
	if !waited {
		t.Error("two writers were let in at once")
	}
}

func TestADeletedDatabasesLogIsNotReplayed(t *testing.T) {
	path := formatOne(t, "results.db")
	db, err := store.OpenWritable(t.Context(), path, nil)
	check(t, err)
	run, err := db.Run(t.Context(), "half")
	check(t, errors.Join(err, db.Delete(run)))
	log, err := os.ReadFile(path + "-wal")
	check(t, errors.Join(err, db.Close(), os.Remove(path), os.WriteFile(path+"-wal", log, 0o644)))

	db, err = store.OpenWritable(t.Context(), path, nil)
	check(t, err)
	check(t, db.Close())
	if got, err := ask(t.Context(), path,
		"SELECT count(*), (SELECT * FROM pragma_integrity_check) FROM runs"); got != "0 ok" {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestAReaderInTheSameProcessLeavesTheWritersLocks(t *testing.T) {
	if _, err := exec.LookPath("sqlite3"); err != nil && os.Getenv("CI") == "" {
		t.Skip(err)
	}
	path := formatOne(t, "results.db")
	db, err := store.OpenWritable(t.Context(), path, nil)
	check(t, err)
	defer db.Close()
	run, err := db.Run(t.Context(), "half")
	check(t, errors.Join(err, db.Delete(run)))

	_, err = ask(t.Context(), path, "SELECT 1")
	check(t, err)
	if !store.IsDatabase(path) {
		t.Error("it is a database")
	}
	// The shell deletes the log as it leaves, unless it sees another connection's lock.
	check(t, exec.Command("sqlite3", path, "SELECT * FROM runs").Run())
	_, err = os.Stat(path + "-wal")
	check(t, err)
}

func TestFormatFourOpensWhole(t *testing.T) {
	path := fixture(t, 4, "four.db")
	for statement, want := range map[string]string{
		"SELECT run, objective, complete FROM runs":                                          "stations makespan 1 formula tardiness 1",
		"SELECT count(*), max(station), max(machine) FROM operations WHERE method = 'exact'": "5 2 2",
		"SELECT job, start, finish FROM operations WHERE method = 'exact' AND job = 2":       "2 12.000 19.500",
		"SELECT parameter, sum(value) FROM parameters":                                       "r 2.500",
		"SELECT count(*) FROM results WHERE value > 0 AND makespan IS NULL":                  "2",
	} {
		if got, err := ask(t.Context(), path, statement); got != want {
			t.Errorf("%s gives %q, %v", statement, got, err)
		}
	}
}

func TestFormatFiveOpensWhole(t *testing.T) {
	path := fixture(t, 5, "five.db")
	for statement, want := range map[string]string{
		`SELECT scheme, "then", terms FROM runs JOIN candidates USING (run) WHERE run = 'priority'`: "priority frb4 sum(p)",
		"SELECT group_concat(term) FROM terms WHERE run = 'formula' AND sequence = 'r=2'":           "2,4,8,16",
		"SELECT count(*), min(vectors) FROM controls":                                               "3 2",
		"SELECT baseline FROM rules":                                                                "neh",
		"SELECT count(*) FROM schedules WHERE method = 'neh'":                                       "2",
	} {
		if got, err := ask(t.Context(), path, statement); got != want {
			t.Errorf("%s gives %q, %v", statement, got, err)
		}
	}
}
