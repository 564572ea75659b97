package store

import (
	"context"
	"database/sql"
	"errors"

	"github.com/seqmine/seqmine/store/internal/packed"
)

var errDamaged = errors.New("the run's rows do not fit together; the database is damaged")

// eachSummary visits a run's vectors by rising number, without their packed rows.
func (db *DB) eachSummary(ctx context.Context, run Run, visit func(storedVector)) error {
	return db.fail(eachVector(ctx, db.reader(), run, "NULL", func(v storedVector) error {
		visit(v)
		return nil
	}))
}

// eachVector reads Packed from the given column, and leaves it valid only during visit.
func eachVector(ctx context.Context, q querier, run Run, packedColumn string, visit func(storedVector) error) error {
	var v storedVector
	var digest, row sql.RawBytes
	query := "SELECT id - ?1, digest, rpd_sum, hits, " + packedColumn +
		" FROM vector WHERE id > ?1 AND id < ?2 ORDER BY id"
	ends := []any{packed.RowID(run.id, 0), packed.RowID(run.id+1, 0)}
	count := 0
	return each(ctx, q, query, ends, []any{&v.Number, &digest, &v.RPDSum, &v.Hits, &row}, func() error {
		count++
		if v.Number != count {
			return errDamaged
		}
		copy(v.Digest[:], digest)
		v.Packed = row
		return visit(v)
	})
}

// EachMember visits a run's members by label.
func (db *DB) EachMember(ctx context.Context, run Run, visit func(Member)) error {
	return db.fail(eachMember(ctx, db.reader(), run, func(m Member) error {
		visit(m)
		return nil
	}))
}

func eachMember(ctx context.Context, q querier, run Run, visit func(Member) error) error {
	const query = "SELECT sequence, number, used_terms, vectors, evaluations, hits, arpd FROM member WHERE run_id = ?"
	var m Member
	var vectors sql.RawBytes
	targets := []any{&m.Label, &m.Number, &m.UsedTerms, &vectors, &m.Evaluations, &m.Hits, orNaN{&m.ARPD}}
	return each(ctx, q, query, []any{run.id}, targets, func() error {
		m.Vectors = packed.UnpackNumbers(vectors)
		return visit(m)
	})
}

// vectorUses returns a run's members, with only their labels, numbers and vectors,
// and the group of each vector that one of them uses.
func vectorUses(ctx context.Context, q querier, run Run) (members []Member, groupOf map[int]int, err error) {
	groupOf = map[int]int{}
	err = eachMember(ctx, q, run, func(m Member) error {
		for group, number := range m.Vectors {
			groupOf[number] = group
		}
		members = append(members, Member{Label: m.Label, Number: m.Number, Vectors: m.Vectors})
		return nil
	})
	return members, groupOf, err
}

// eachUsedVector passes over the vectors that a newer dump has left without a member.
func eachUsedVector(
	ctx context.Context, q querier, run Run, groups []*Group, groupOf map[int]int,
	visit func(number, group int, row []byte),
) error {
	return eachVector(ctx, q, run, "packed", func(v storedVector) error {
		group, used := groupOf[v.Number]
		if !used {
			return nil
		}
		if group >= len(groups) || len(v.Packed) != groups[group].layout.Size {
			return errDamaged
		}
		visit(v.Number, group, v.Packed)
		return nil
	})
}
