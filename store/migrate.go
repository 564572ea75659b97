package store

import (
	"context"
	"database/sql"
	"fmt"
)

// formatOneViews are replaced by a migration. Any that users have added stay.
var formatOneViews = []string{
	"runs", "sequences", "instances", "results", "package_results", "ranking", "hits",
	"controls", "validations", "validation_pairs", "rules",
}

var formatTwoViews = []string{"instance_best", "schedules"}

// Format returns the version of the file's format. Every earlier one can be read as it is.
func (db *DB) Format() int { return db.format }

// Migrate brings the file up to [FormatVersion], in one transaction. So does any write.
func (db *DB) Migrate() error {
	return db.transact(func(*sql.Tx) error { return nil })
}

// migrate is the first step of a draft, so that refused work leaves even the format as it was.
func (db *DB) migrate(tx *sql.Tx) error {
	var script string
	for _, view := range formatOneViews {
		script += "DROP VIEW IF EXISTS " + view + ";\n"
	}
	script += tables2SQL + viewsSQL + fmt.Sprintf("PRAGMA user_version = %d", FormatVersion)
	if _, err := tx.Exec(script); err != nil {
		return fmt.Errorf("cannot move to format %d, so nothing was changed: %w", FormatVersion, err)
	}
	db.format = FormatVersion
	ctx := context.Background()
	runs, err := db.Runs(ctx)
	for i := 0; err == nil && i < len(runs); i++ {
		if runs[i].Complete {
			err = db.findLeaders(ctx, tx, runs[i])
		}
	}
	return err
}
