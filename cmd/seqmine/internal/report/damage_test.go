package report_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"database/sql"
	"errors"
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"
	"time"

	"github.com/seqmine/seqmine/cmd/seqmine/internal/export"
	"github.com/seqmine/seqmine/cmd/seqmine/internal/report"
	"github.com/seqmine/seqmine/pipeline/study"
	"github.com/seqmine/seqmine/plots"
	"github.com/seqmine/seqmine/store"
)

// everyKindOfRun merges the fixtures, so that no table is empty.
func everyKindOfRun(t *testing.T) string {
	path := fixture(t, 1, "whole.db")
	for _, format := range []int{3, 4} {
		db, err := store.OpenWritable(t.Context(), path, nil)
		check(t, err)
		_, err = db.Merge(t.Context(), []string{fixture(t, format, "part.db")})
		check(t, errors.Join(err, db.Close()))
	}
	return path
}

// readEverything does what the commands that read do. Any of it may fail.
func readEverything(ctx context.Context, path string, withReports bool) (failure error) {
	db, err := store.Open(path)
	if err != nil {
		return err
	}
	defer db.Close()
	note := func(err error) { failure = errors.Join(failure, err) }
	runs, err := db.Runs(ctx)
	note(err)
	for _, run := range runs {
		_ = run.Caveat()
		_, err = db.Top(ctx, run, "", 3)
		note(err)
		db.Profile(ctx, run, "A000045") // which not every run has
		figures, err := figuresOf(ctx, db, run)
		note(err)
		for _, figure := range figures {
			_, err = figure.Render(plots.SVG)
			note(err)
		}
		if withReports {
			_, err = report.HTML(ctx, db, run)
			note(err)
		}
	}
	view, err := db.ViewNamed(ctx, "results")
	if note(err); err == nil {
		_, err = export.Exporter{DB: db, Format: export.CSV}.Write(ctx, io.Discard, view)
		note(err)
	}
	return failure
}

func figuresOf(ctx context.Context, db *store.DB, run store.Run) ([]plots.Figure, error) {
	if run.Source == store.FromComparison {
		return report.ComparisonFigures(ctx, db, run)
	}
	figures, err := study.FigureChoice{}.Of(ctx, db, run)
	return figures[max(len(figures)-1, 0):], err
}

var damages = []string{
	"-1", "0", "1", "7", "-5000000000", "999999999", "5000000000", "9223372036854775807", "1e308", "''", "'x'", "x'00'",
	"zeroblob(40)", "%[1]s + 1", "%[1]s + 900000000", "substr(%[1]s, 2)", "%[1]s || %[1]s", "replace(%[1]s, '0', '9')",
}

var damageRounds = flag.Int("damages", 1, "how often to damage each column; more than once adds some slow reports")

func TestNoDamageMakesAReaderPanicHangOrGrabMemory(t *testing.T) {
	whole := everyKindOfRun(t)
	check(t, readEverything(t.Context(), whole, true))
	content, err := os.ReadFile(whole)
	check(t, err)
	listing, err := ask(t.Context(), whole, `SELECT t.name || '.' || c.name FROM sqlite_schema t, pragma_table_info(t.name) c
		WHERE t.type = 'table' AND t.name NOT LIKE 'sqlite%'`)
	check(t, err)
	r := rand.New(rand.NewPCG(29, 1))
	statements := []string{
		"UPDATE vector SET id = id + 900000000 WHERE id = (SELECT max(id) FROM vector)",
		"UPDATE schedule SET position = -1 WHERE rowid = 1",
		"UPDATE run SET merge_count = 9223372036854775807",
	}
	mustBeRefused := len(statements)
	for range *damageRounds {
		for name := range strings.FieldsSeq(listing) {
			table, column, _ := strings.Cut(name, ".")
			value := strings.ReplaceAll(damages[r.IntN(len(damages))], "%[1]s", column)
			some := []string{"1", fmt.Sprintf("%s = (SELECT max(%[1]s) FROM %s)", column, table)}[r.IntN(2)]
			statements = append(statements, fmt.Sprintf("UPDATE OR IGNORE %s SET %s = %s WHERE %s", table, column, value, some))
			if r.IntN(8) == 0 {
				statements = append(statements, fmt.Sprintf("DELETE FROM %s WHERE %s", table, some))
			}
		}
	}
	path := filepath.Join(t.TempDir(), "damaged.db")
	for k, statement := range statements {
		if testing.Short() && k >= mustBeRefused && k%4 > 0 {
			continue
		}
		check(t, os.WriteFile(path, content, 0o644))
		raw, err := sql.Open("sqlite3", path)
		check(t, err)
		raw.Exec("PRAGMA synchronous = OFF; " + statement) // a key refuses some values
		check(t, raw.Close())
		if err := readWatched(t, statement, path); err == nil && k < mustBeRefused {
			t.Errorf("%s went unnoticed", statement)
		}
	}
}

func readWatched(t *testing.T, statement, path string) error {
	defer func() {
		if cause := recover(); cause != nil {
			t.Errorf("%s: %v\n%s", statement, cause, debug.Stack())
		}
	}()
	const forEver, mostBytes = 2 * time.Minute, 1 << 30
	ctx, cancel := context.WithTimeout(t.Context(), forEver)
	defer cancel()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	err := readEverything(ctx, path, *damageRounds > 1 && len(statement)%24 == 0)
	runtime.ReadMemStats(&after)
	if ctx.Err() != nil || after.TotalAlloc-before.TotalAlloc > mostBytes {
		t.Errorf("%s: %v, after %d bytes", statement, ctx.Err(), after.TotalAlloc-before.TotalAlloc)
	}
	return err
}
func fixture(t *testing.T, format int, name string) string {
	packed, err := os.ReadFile(fmt.Sprintf("../../../../store/testdata/format-%d.db.gz", format))
	check(t, err)
	r, err := gzip.NewReader(bytes.NewReader(packed))
	check(t, err)
	content, err := io.ReadAll(r)
	check(t, err)
	path := filepath.Join(t.TempDir(), name)
	check(t, os.WriteFile(path, content, 0o644))
	return path
}
func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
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
