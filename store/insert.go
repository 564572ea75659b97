package store

import (
	"database/sql"
	"strings"
)

// rowsAtOnce go into one statement, which spares most of the driver's and cgo's cost per row.
const rowsAtOnce = 32

// rowValues appends a row's columns.
type rowValues[T any] func(args []any, row *T) []any

// insertAll runs `into VALUES rows… conflict`.
func insertAll[T any](tx *sql.Tx, into, conflict string, rows []T, values rowValues[T]) error {
	_, err := insertWhile(tx, into, conflict, rows, values, func(rows, changed int) bool { return true })
	return err
}

// insertMostlyNew does what insertAll does with `verb INTO table`, for a statement that may safely run twice.
//
// Before a statement that can replace or update rows, SQLite copies each page that it touches to a temporary
// file, which for a search comes to four times the database. So rows are only added until one is not new.
func insertMostlyNew[T any](tx *sql.Tx, verb, table, conflict string, rows []T, values rowValues[T]) error {
	allNew := func(rows, changed int) bool { return changed == rows }
	rest, err := insertWhile(tx, "INSERT OR IGNORE INTO "+table, "", rows, values, allNew)
	if err != nil {
		return err
	}
	return insertAll(tx, verb+" INTO "+table, conflict, rest, values)
}

// insertWhile stops at the first statement that is not accepted, and returns its rows and the later ones.
func insertWhile[T any](
	tx *sql.Tx, into, conflict string, rows []T, values rowValues[T], accepts func(rows, changed int) bool,
) (rest []T, err error) {
	var statement *sql.Stmt
	var args []any
	for prepared := 0; len(rows) > 0; {
		count := min(len(rows), rowsAtOnce)
		args = args[:0]
		for i := range count {
			args = values(args, &rows[i])
		}
		if count != prepared {
			row := ",(?" + strings.Repeat(",?", len(args)/count-1) + ")"
			statement, err = tx.Prepare(into + " VALUES " + strings.Repeat(row, count)[1:] + " " + conflict)
			if err != nil {
				return nil, err
			}
			defer statement.Close() // at most twice: for whole chunks, and for the rest
			prepared = count
		}
		result, err := statement.Exec(args...)
		if err != nil {
			return nil, err
		}
		changed, err := result.RowsAffected()
		if err != nil || !accepts(count, int(changed)) {
			return rows, err
		}
		rows = rows[count:]
	}
	return nil, nil
}
