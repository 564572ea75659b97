package store

import (
	"context"
	"database/sql"
	"errors"
)

var errDamaged = errors.New("the run's rows do not fit together; the database is damaged")

// EachVector visits a run's vectors by rising number, without [Vector.Packed].
func (db *DB) EachVector(ctx context.Context, run Run, visit func(Vector)) error {
	return db.fail(eachVector(ctx, db.sql, run, "NULL", func(v Vector) error { visit(v); return nil }))
}

// eachVector reads Packed from the given column, and leaves it valid only during visit.
func eachVector(ctx context.Context, q querier, run Run, packedColumn string, visit func(Vector) error) error {
	var v Vector
	var digest, packed sql.RawBytes
	count := 0
	return each(ctx, q, "SELECT id - ?1, digest, rpd_sum, hits, "+packedColumn+" FROM vector WHERE id > ?1 AND id < ?2 ORDER BY id",
		[]any{vectorRow(run.id, 0), vectorRow(run.id+1, 0)}, []any{&v.Number, &digest, &v.RPDSum, &v.Hits, &packed}, func() error {
			if count++; v.Number != count {
				return errDamaged
			}
			copy(v.Digest[:], digest)
			v.Packed = packed
			return visit(v)
		})
}

// EachMember visits a run's members by label.
func (db *DB) EachMember(ctx context.Context, run Run, visit func(Member)) error {
	return db.fail(eachMember(ctx, db.sql, run, func(m Member) error { visit(m); return nil }))
}

func eachMember(ctx context.Context, q querier, run Run, visit func(Member) error) error {
	var m Member
	var vectors sql.RawBytes
	return each(ctx, q, "SELECT sequence, number, used_terms, vectors, evaluations, hits, arpd FROM member WHERE run_id = ?",
		[]any{run.id}, []any{&m.Label, &m.Number, &m.UsedTerms, &vectors, &m.Evaluations, &m.Hits, orNaN{&m.ARPD}}, func() error {
			m.Vectors = make([]int, len(vectors)/vectorDigits)
			for group := range m.Vectors {
				m.Vectors[group] = int(vectorField(group).get(vectors))
			}
			return visit(m)
		})
}

// snapshot lets several queries see one state of a database that is being written.
func (db *DB) snapshot(ctx context.Context, read func(tx *sql.Tx) error) error {
	tx, err := db.sql.BeginTx(ctx, nil)
	if err != nil {
		return db.fail(err)
	}
	defer tx.Rollback()
	return db.fail(read(tx))
}
