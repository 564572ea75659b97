package main

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/seqmine/seqmine/store"
)

// duckScript answers each statement with a line per row.
const duckScript = `
const { DuckDBInstance } = require("@duckdb/node-api");
(async () => {
  const db = await (await DuckDBInstance.create(":memory:", { autoinstall_known_extensions: "false" })).connect();
  for (const statement of process.argv.slice(1)) {
    for (const row of (await db.runAndReadAll(statement)).getRows()) console.log(row.join(","));
  }
})().catch(error => { console.error(error); process.exit(1); });`

// duckDB is a reader of Parquet that shares no code with our writer.
func (f folder) duckDB(statements ...string) []string {
	f.Helper()
	modules := os.Getenv("SEQMINE_NODE_MODULES")
	if modules == "" {
		f.Skip("SEQMINE_NODE_MODULES is unset; .ci/run sets it to a folder with @duckdb/node-api")
	}
	node := f.command("node", append([]string{"-e", duckScript}, statements...)...)
	node.Env = append(node.Env, "NODE_PATH="+modules)
	return strings.Split(strings.TrimSpace(output(f, node)), "\n")
}

func sortedLines(text string) []string { return slices.Sorted(strings.Lines(text)) }

func exportedFolder(t *testing.T) (f folder, views []string) {
	f = newFolder(t)
	f.writeEveryKindOfRun("seqmine")
	f.seqmine(
		"compare",
		"--db",
		"results.db",
		"--method",
		"neh,cds",
		"--program",
		"broken=false",
		"--instances",
		"ta001",
		"sheet.csv",
	)
	f.seqmine("compare", "--db", "results.db", "--method", "cds", "--instances", "ta001", "--machines", "2=2", "--run", "stations")
	f.seqmine("search", "--instances", "ta001", "--formula", "r^k", "--vary", "r=0.5,2", "--run", "formula")
	for _, view := range f.rows("query", "SELECT name FROM sqlite_schema WHERE type = 'view'") {
		views = append(views, view["name"])
	}
	return f, views
}

func TestExportedCSVIsWhatAQueryPrints(t *testing.T) {
	f, views := exportedFolder(t)
	f.seqmine("export", "--format", "csv", "--out", "all")
	f.seqmine("export", "results", "sequences", "--run", "whole", "--format", "csv", "--out", "one")
	queries := map[string]string{
		"one/results":   "SELECT * FROM results WHERE run = 'whole'",
		"one/sequences": "SELECT sequence, name, terms, number FROM candidates WHERE run = 'whole'",
	}
	for _, view := range views {
		queries["all/"+view] = "SELECT * FROM " + view
	}
	for file, query := range queries {
		got, err := os.ReadFile(f.path(file + ".csv"))
		want := sortedLines(f.seqmine("query", "--format", "csv", query))
		if err != nil || len(want) < 2 || !slices.Equal(sortedLines(string(got)), want) {
			t.Errorf("%s: %v\n%.300s", file, err, got)
		}
	}
	if files, _ := filepath.Glob(f.path("one/*.csv")); len(files) != 2 {
		t.Error(files)
	}
}

func TestExportedParquetHasTheSameRowsAndProperTypes(t *testing.T) {
	f, views := exportedFolder(t)
	f.seqmine("export", "--out", ".")
	f.seqmine("export", "--out", ".", "--format", "csv")
	var statements []string
	for _, view := range views {
		// The second table takes its types from the first.
		statements = append(statements, strings.ReplaceAll(`
			CREATE TABLE p_V AS FROM 'V.parquet'; CREATE TABLE c_V AS FROM p_V LIMIT 0;
			COPY c_V FROM 'V.csv' (HEADER);
			SELECT 'V', (SELECT count(*) FROM p_V) = (SELECT count(*) FROM c_V), count(*)
			FROM (SELECT ltrim(concat(COLUMNS(*)), '''') FROM p_V
				EXCEPT ALL SELECT ltrim(concat(COLUMNS(*)), '''') FROM c_V)`, "V", view))
	}
	for _, line := range f.duckDB(statements...) {
		if !strings.HasSuffix(line, ",true,0") {
			t.Errorf("view, same count, differing rows: %s", line)
		}
	}
	const types = "SELECT string_agg(column_type, ' ') FROM (DESCRIBE FROM 'results.parquet')"
	if got := f.duckDB(types)[0]; got != "VARCHAR VARCHAR VARCHAR VARCHAR DOUBLE DOUBLE DOUBLE" {
		t.Errorf("with decimal times: %s", got)
	}
	f.seqmine("export", "--db", "1.db", "--out", ".")
	if got := f.duckDB(types, "SELECT count(*) FROM 'rules.parquet'"); strings.Join(got, ";") !=
		"VARCHAR VARCHAR VARCHAR VARCHAR BIGINT DOUBLE BIGINT;0" {
		t.Errorf("with whole times, and an empty view: %s", got)
	}
}

func TestRealExportAndLeadersEqualTheExpectedTotals(t *testing.T) {
	f := newFolder(t)
	f.seqmine(paperSearch(t)...)
	f.seqmine("export", "results", "instance_best", "--out", ".")
	var want []string
	for _, row := range expected(t, "expected/search-totals.csv", ',') {
		if row["scheme"] == "shift" {
			want = append(
				want,
				strings.Join(
					[]string{row["instance"], row["evaluations"], row["makespan_sum"], row["makespan_min"], "true"},
					",",
				),
			)
		}
	}
	got := f.duckDB(`
		SELECT instance, count(*), sum(r.makespan), min(r.makespan),
			min((r.makespan, r.sequence)) = min((b.makespan, b.sequence))
		FROM 'results.parquet' r JOIN 'instance_best.parquet' b USING (instance) GROUP BY 1 ORDER BY 1`)
	if !slices.Equal(got, want) {
		t.Errorf("got %.300s\nwant %.300s", strings.Join(got, " "), strings.Join(want, " "))
	}
}

func TestTimesAreExportedAsIntegersOnlyIfNoInstanceHasDecimals(t *testing.T) {
	for sheet, want := range map[string]store.Kind{"4": store.Integer, "4.5": store.Real, "4.25": store.Real} {
		f := newFolder(t)
		f.write("sheet.csv", "Job,M1,M2\na,1,2\nb,3,"+sheet+"\n")
		f.seqmine("compare", "--db", "results.db", "--method", "neh", "--instances", "ta001", "sheet.csv")
		db, err := store.Open(f.path("results.db"))
		check(t, err)
		view, err := db.ViewNamed(t.Context(), "schedules")
		check(t, errors.Join(err, db.Close()))
		if !slices.Contains(view.Columns, store.Column{Name: "makespan", Kind: want}) {
			t.Errorf("with a time of %s: %v", sheet, view.Columns)
		}
	}
}
