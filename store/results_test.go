package store_test

import (
	"database/sql"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/seqmine/seqmine/store"
)

func TestFormatTwoOpensWhole(t *testing.T) {
	path := fixture(t, 2, "results.db")
	for statement, want := range map[string]string{
		"SELECT sequence, makespan FROM instance_best WHERE instance = 'ta061'": "A088661 5493",
		"SELECT method, makespan, rpd, optimal, width FROM schedules " +
			"WHERE instance = 'ta001'": "exact 1278 0.000 1 8 neh 1286 0.626 0 8",
		"SELECT count(*), (SELECT count(*) FROM results), (SELECT sum(complete) FROM runs) FROM schedules": "4 122 2",
	} {
		if got, err := ask(t.Context(), path, statement); got != want || err != nil {
			t.Errorf("%s: got %s, %v; want %s", statement, got, err, want)
		}
	}
}

func migrate(t *testing.T, path, usersOwn string) error {
	handle, err := sql.Open("sqlite3", path)
	check(t, err)
	_, err = handle.Exec(usersOwn)
	check(t, errors.Join(err, handle.Close()))
	db, err := store.OpenWritable(t.Context(), path, nil)
	if err != nil {
		return err
	}
	return errors.Join(db.Migrate(), db.Close())
}

func TestAMigrationKeepsWhatUsersHaveAdded(t *testing.T) {
	path := formatOne(t, "results.db")
	check(t, migrate(t, path, "CREATE VIEW mine AS SELECT count(*) FROM results WHERE run = 'shift-catalogue'"))
	if got, err := ask(t.Context(), path, "SELECT *, (SELECT count(*) FROM schedules) FROM mine"); got != "183 0" {
		t.Errorf("got %s, %v", got, err)
	}
	for format := 1; format < store.FormatVersion; format++ {
		path = fixture(t, format, "results.db")
		check(t, migrate(t, path, "CREATE TABLE notes (text);"+
			"CREATE TRIGGER mine INSTEAD OF INSERT ON Runs BEGIN INSERT INTO notes VALUES (new.run); END"))
		check(t, migrate(t, path, "INSERT INTO runs (run) VALUES ('noted')"))
		if got, err := ask(t.Context(), path, "SELECT * FROM notes"); got != "noted" {
			t.Errorf("from format %d, the trigger gave %s, %v", format, got, err)
		}
	}
	path = formatOne(t, "results.db")
	refusal := migrate(t, path, "CREATE TABLE schedules AS SELECT 'precious'")
	got, err := ask(t.Context(), path, "SELECT *, (SELECT count(*) > 0 FROM hits) FROM schedules, pragma_user_version")
	if refusal == nil || got != "precious 1 1" {
		t.Errorf("with a name taken: %v; then %s, %v", refusal, got, err)
	}
}

// The loops' order is what makes these quick, whatever the database's size.
func TestThePlannerPutsTheNarrowestLoopFirst(t *testing.T) {
	path := fixture(t, 2, "results.db")
	for query, loops := range map[string][2]string{
		"results WHERE rpd < 1":                                         {"SEARCH v ", "SEARCH i "},
		"results WHERE instance = 'ta061'":                              {"SEARCH i ", "SEARCH m "},
		"results JOIN sequences USING (sequence) WHERE name LIKE '%x%'": {" sequence ", "SEARCH v "},
	} {
		plan, err := ask(t.Context(), path, "EXPLAIN QUERY PLAN SELECT * FROM "+query)
		if _, after, _ := strings.Cut(plan, loops[0]); err != nil || !strings.Contains(after, loops[1]) {
			t.Errorf("%s: %s, %v", query, plan, err)
		}
	}
}

func TestRanksRiseWithARPDAndADeletedRunTakesItsSequences(t *testing.T) {
	path := fixture(t, 2, "results.db")
	db, err := store.OpenWritable(t.Context(), path, nil)
	check(t, err)
	run, err := db.Run(t.Context(), "")
	check(t, err)
	top, err := db.Top(t.Context(), run, "", 10)
	check(t, err)
	for k, ranked := range top {
		profile, err := db.Profile(t.Context(), run, ranked.Label)
		if err != nil || profile.Rank != ranked.Rank || k > 0 && ranked.ARPD < top[k-1].ARPD || top[0].Rank != 1 {
			t.Errorf("place %d: %+v, with the rank %d, %v", k+1, ranked, profile.Rank, err)
		}
	}
	check(t, errors.Join(db.Delete(run), db.Close()))
	const left = "SELECT (SELECT count(*) FROM sequences), (SELECT count(*) FROM leader), count(*) FROM schedules"
	if got, err := ask(t.Context(), path, left); got != "0 0 4" {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestFormatThreeOpensWholeAndFormatTwoGainsItsColumns(t *testing.T) {
	const statement = "SELECT flow, method, value, optimal FROM schedules WHERE method = 'exact' LIMIT 1"
	path := fixture(t, 3, "results.db")
	if got, err := ask(t.Context(), path, statement); got != "blocking exact 44.500 1" {
		t.Errorf("got %s, %v", got, err)
	}
	db, err := store.Open(path)
	check(t, err)
	defer db.Close()
	run, err := db.Run(t.Context(), "shop")
	check(t, err)
	instances, err := db.Instances(t.Context(), run)
	check(t, err)
	const want = "{blocking [0 5] [30 9223372036854775807] [10 25] 1 " +
		"{[0 1] [[[0 3] [1 0]] [[0 2] [2 0]]] [[1 1] [0 0]] []} {false [] [] [] [] [] []}}"
	if got := fmt.Sprint(instances[0].Details()); got != want {
		t.Errorf("got %s", got)
	}

	path = fixture(t, 2, "results.db")
	check(t, migrate(t, path, ""))
	if got, err := ask(t.Context(), path, statement); got != "buffered exact 1278 1" {
		t.Errorf("migrated: got %s, %v", got, err)
	}
}

func TestAMigrationKeepsEachComparisonsObjective(t *testing.T) {
	path := fixture(t, 2, "results.db")
	check(t, migrate(t, path, "UPDATE comparison SET objective = 'flowtime'"))
	got, err := ask(t.Context(), path, "SELECT value, flowtime, makespan FROM schedules WHERE method = 'neh' LIMIT 1")
	if got != "14659 14659 1286" {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestAMigrationKeepsAComparisonsObjective(t *testing.T) {
	path := fixture(t, 3, "results.db")
	const query = "SELECT objective FROM runs WHERE run = 'shop'"
	asWritten, err := ask(t.Context(), path, query)
	check(t, errors.Join(err, migrate(t, path, "SELECT 1")))
	if migrated, err := ask(t.Context(), path, query); asWritten != "weighted-flowtime" || migrated != asWritten {
		t.Errorf("it is %q, and then %q: %v", asWritten, migrated, err)
	}
}
