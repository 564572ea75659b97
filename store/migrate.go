package store

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// viewsByFormat has the public views that each format, from 1, adds. A migration
// replaces them. Any that users have added stay.
var viewsByFormat = [][]string{
	{
		"runs", "sequences", "instances", "results", "package_results", "ranking", "hits",
		"controls", "validations", "validation_pairs", "rules",
	},
	{"instance_best", "schedules"},
	{"failures"},
	{"candidates", "parameters", "operations"},
	{"terms"},
}

// viewsOf lists the public views of a format.
func viewsOf(format int) []string { return slices.Concat(viewsByFormat[:format]...) }

// Format returns the version of the file's format.
func (db *DB) Format() int {
	if db.draft != nil {
		return db.draft.format
	}
	return db.format
}

// Migrate brings the file up to [FormatVersion], in one transaction. So does any write.
func (db *DB) Migrate() error {
	return db.transact(func(*sql.Tx) error { return nil })
}

// migrate is the first step of a draft, so that refused work leaves even the format as it was.
func (db *DB) migrate(tx *sql.Tx) error {
	ctx := context.Background()
	views := viewsOf(db.format)
	// SQLite drops a view's triggers along with it.
	triggers, err := collect(ctx, db, column[string],
		"SELECT sql FROM sqlite_schema WHERE type = 'trigger' AND instr(?, ' ' || lower(tbl_name) || ' ')",
		" "+strings.Join(views, " ")+" ")
	if err != nil {
		return err
	}
	var script []string
	for _, view := range views {
		script = append(script, "DROP VIEW IF EXISTS "+view)
	}
	script = slices.Concat(script, tablesByFormat[db.format:], []string{viewsSQL}, triggers)
	for _, step := range append(script, fmt.Sprintf("PRAGMA user_version = %d", FormatVersion)) {
		if _, err := tx.Exec(step); err != nil {
			return fmt.Errorf("cannot move to format %d, so nothing was changed: %w", FormatVersion, err)
		}
	}
	hasLeaders := db.format > 1
	db.format = FormatVersion
	runs, err := db.Runs(ctx)
	for i := 0; err == nil && i < len(runs); i++ {
		if runs[i].Complete && !hasLeaders {
			err = db.findLeaders(ctx, tx, runs[i])
		}
	}
	return err
}

// holdMigration lets a writer read a file of an earlier format. It migrates in a draft that the first write takes over.
func (db *DB) holdMigration() error {
	if db.lock == nil || db.draft != nil || db.format == FormatVersion {
		return nil
	}
	draft, err := db.Draft()
	if err == nil {
		draft.isUnclaimed = true
	}
	return err
}

// migratedCopy takes over from a reader of an earlier format. SQLite removes the copy by itself, even after a kill.
func (db *DB) migratedCopy() (*DB, error) {
	copied := &DB{path: db.path, format: db.format, lock: &writerLock{}, stop: context.Background(), warn: func(string) {}}
	var err error
	if copied.sql, err = temporaryCopy(db.sql); err != nil {
		return nil, errors.Join(db.fail(err), db.Close())
	}
	drops, err := collect(copied.stop, db, column[string], `
		SELECT 'DROP ' || type || ' "' || name || '"' FROM sqlite_schema WHERE type <> 'trigger' AND instr(?, ' ' || lower(name) || ' ')`,
		" "+strings.Join(namesAddedAfter(db.format), " ")+" ")
	if err == nil && drops != nil {
		_, err = copied.sql.Exec(strings.Join(drops, ";"))
		copied.original = db.sql
	} else {
		err = errors.Join(err, db.Close())
	}
	if err == nil {
		err = copied.Migrate()
	}
	if err == nil {
		_, err = copied.sql.Exec(fmt.Sprint("PRAGMA user_version = ", db.format)) // for whoever asks about the file
	}
	copied.lock, copied.format = nil, db.format
	if err = cmp.Or(err, allowOnlyReads(copied.sql)); err != nil {
		return nil, errors.Join(err, copied.Close())
	}
	return copied, nil
}

var createdName = regexp.MustCompile(`CREATE (?:TABLE|INDEX) (\w+)`)

// namesAddedAfter lists the tables, indexes and views that a file of some format has yet to get.
func namesAddedAfter(format int) []string {
	names := slices.Concat(viewsByFormat[format:]...)
	for _, match := range createdName.FindAllStringSubmatch(strings.Join(tablesByFormat[format:], ""), -1) {
		if !strings.Contains(strings.Join(tablesByFormat[:format], ""), match[0]+" ") {
			names = append(names, match[1])
		}
	}
	return names
}
