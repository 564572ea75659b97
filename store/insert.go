package store

import (
	"context"
	"database/sql/driver"
	"strings"
)

// rowsAtOnce go into one statement, which spares most of the driver's and cgo's cost per row.
const rowsAtOnce = 32

// rowValues appends a row's columns.
type rowValues[T any] func(args []any, row *T) []any

// insertAll runs `into VALUES rows… conflict`.
func insertAll[T any](d *Draft, into, conflict string, rows []T, values rowValues[T]) error {
	_, err := insertWhile(d, into, conflict, rows, values, func(rows, changed int) bool { return true })
	return err
}

// insertWhileNew adds rows until a statement has one that is not new, and returns that statement's and the later ones.
//
// Before a statement that can replace or update rows, SQLite copies each page that it touches to a temporary
// file, which for a search comes to four times the database. So the rows of a new run are spared such a statement.
func insertWhileNew[T any](d *Draft, table string, rows []T, values rowValues[T]) (rest []T, err error) {
	allNew := func(rows, changed int) bool { return changed == rows }
	return insertWhile(d, "INSERT OR IGNORE INTO "+table, "", rows, values, allNew)
}

// insertWhile stops at the first statement that is not accepted, and returns its rows and the later ones.
// It goes straight to the driver, as database/sql's copies of the values would be a fifth of a search's garbage.
func insertWhile[T any](
	d *Draft, into, conflict string, rows []T, values rowValues[T], accepts func(rows, changed int) bool,
) (rest []T, err error) {
	err = d.conn.Raw(func(conn any) error {
		statement := insertion{conn: conn.(driver.Conn), into: into, conflict: conflict}
		defer statement.close()
		var args []any
		for len(rows) > 0 {
			count := min(len(rows), rowsAtOnce)
			args = args[:0]
			for i := range count {
				args = values(args, &rows[i])
			}
			changed, err := statement.run(count, args)
			if err != nil || !accepts(count, int(changed)) {
				return err
			}
			rows = rows[count:]
		}
		return nil
	})
	return rows, err
}

// insertion is an INSERT of several rows. It is prepared anew when their number changes.
type insertion struct {
	conn           driver.Conn
	into, conflict string
	prepared       driver.Stmt
	values         []driver.NamedValue
}

func (s *insertion) run(rows int, args []any) (changed int64, err error) {
	if len(args) != len(s.values) {
		s.close()
		row := ",(?" + strings.Repeat(",?", len(args)/rows-1) + ")"
		s.prepared, err = s.conn.Prepare(s.into + " VALUES " + strings.Repeat(row, rows)[1:] + " " + s.conflict)
		if err != nil {
			return 0, err
		}
		s.values = make([]driver.NamedValue, len(args))
	}
	for i, arg := range args {
		s.values[i].Ordinal = i + 1
		if s.values[i].Value, err = driver.DefaultParameterConverter.ConvertValue(arg); err != nil {
			return 0, err
		}
	}
	result, err := s.prepared.(driver.StmtExecContext).ExecContext(context.Background(), s.values)
	if err != nil {
		return 0, err
	}
	return result.RowsAffected()
}

func (s *insertion) close() {
	if s.prepared != nil {
		s.prepared.Close() // it could only repeat the error of its last run
	}
}
