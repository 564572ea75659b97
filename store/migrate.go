package store

import (
	"context"
	"database/sql"
	"fmt"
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
}

// viewNames lists the public views of the file's format.
func (db *DB) viewNames() []string { return slices.Concat(viewsByFormat[:db.format]...) }

// lacksView reports whether a migration would add a view.
func (db *DB) lacksView(name string) bool {
	return slices.Contains(slices.Concat(viewsByFormat[db.format:]...), strings.ToLower(name))
}

// Format returns the version of the file's format. Every earlier one can be read as it is.
func (db *DB) Format() int { return db.format }

// Migrate brings the file up to [FormatVersion], in one transaction. So does any write.
func (db *DB) Migrate() error {
	return db.transact(func(*sql.Tx) error { return nil })
}

// migrate is the first step of a draft, so that refused work leaves even the format as it was.
func (db *DB) migrate(tx *sql.Tx) error {
	ctx := context.Background()
	views := db.viewNames()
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
