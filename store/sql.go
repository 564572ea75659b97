package store

import (
	"context"
	"database/sql"
	"math"
)

// Helpers over database/sql, whose arguments are untyped.

const (
	writerDriver = "seqmine-writer"
	readerDriver = "seqmine-reader"
)

// querier is a database or a transaction.
type querier interface {
	QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error)
	QueryRowContext(ctx context.Context, query string, args ...any) *sql.Row
}

// each scans every row into the same targets, and calls visit after each.
func each(ctx context.Context, q querier, query string, args, targets []any, visit func() error) error {
	rows, err := q.QueryContext(ctx, query, args...)
	if err != nil {
		return err
	}
	defer rows.Close()
	for rows.Next() {
		if err := rows.Scan(targets...); err != nil {
			return err
		}
		if err := visit(); err != nil {
			return err
		}
	}
	return rows.Err()
}

// collect returns one T per row; fields says where each column goes.
func collect[T any](ctx context.Context, db *DB, fields func(*T) []any, query string, args ...any) ([]T, error) {
	var all []T
	var row T
	err := each(ctx, db.reader(), query, args, fields(&row), func() error {
		all = append(all, row)
		return nil
	})
	return all, db.fail(err)
}

// column is the fields of a query with one column.
func column[T string | int | int64 | float64](value *T) []any { return []any{value} }

// orNaN scans NULL as NaN. The other way needs no help: SQLite stores NaN as NULL.
type orNaN struct{ target *float64 }

func (o orNaN) Scan(value any) error {
	var x sql.NullFloat64
	err := x.Scan(value)
	*o.target = x.Float64
	if !x.Valid {
		*o.target = math.NaN()
	}
	return err
}
