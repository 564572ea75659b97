package store

import (
	"cmp"
	"context"
	"database/sql"
	"errors"

	"github.com/seqmine/seqmine/store/internal/packed"
)

var errDamaged = errors.New("its rows do not fit together; the database is damaged")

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
	count := 0
	return each(ctx, q, query, vectorIDs(run), []any{&v.Number, &digest, &v.RPDSum, &v.Hits, &row}, func() error {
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

// vectorUse says which members use a run's vectors.
type vectorUse struct {
	members []Member // with only their labels, numbers and vectors
	groups  []int32  // by a vector's number: 1 more than its group, or 0 if no member uses it
}

// readVectorUse reads as few columns as it can, since each costs several calls into SQLite.
func readVectorUse(ctx context.Context, q querier, run Run) (use vectorUse, err error) {
	var vectors, pages, pageSize int
	err = errors.Join(
		q.QueryRowContext(ctx, "SELECT coalesce(max(id) - ?1, 0) FROM vector WHERE id > ?1 AND id < ?2",
			vectorIDs(run)...).Scan(&vectors),
		q.QueryRowContext(ctx, "PRAGMA page_count").Scan(&pages),
		q.QueryRowContext(ctx, "PRAGMA page_size").Scan(&pageSize))
	// Counting the rows would read them all, but each takes at least its fingerprint's room.
	if err != nil || vectors/(pageSize/len(fingerprint{})) > pages {
		return use, cmp.Or(err, errDamaged)
	}
	use.groups = make([]int32, vectors+1)
	var m Member
	var numbers sql.RawBytes
	const query = "SELECT sequence, number, vectors FROM member WHERE run_id = ?"
	err = each(ctx, q, query, []any{run.id}, []any{&m.Label, &m.Number, &numbers}, func() error {
		m.Vectors = packed.UnpackNumbers(numbers)
		for group, number := range m.Vectors {
			if number < 0 || number > vectors {
				return errDamaged
			}
			use.groups[number] = int32(group) + 1
		}
		use.members = append(use.members, m)
		return nil
	})
	return use, err
}

// vectorIDs gives the ids just before and after those of a run's vectors.
func vectorIDs(run Run) []any { return []any{packed.RowID(run.id, 0), packed.RowID(run.id+1, 0)} }

// each passes over the vectors that a newer dump has left without a member. A row is valid only during visit.
func (use vectorUse) each(
	ctx context.Context, q querier, run Run, groups []*Group, visit func(number, group int, row []byte),
) error {
	var row sql.RawBytes
	number := 0
	const query = "SELECT packed FROM vector WHERE id > ? AND id < ? ORDER BY id"
	err := each(ctx, q, query, vectorIDs(run), []any{&row}, func() error {
		number++
		group := int(use.groups[number]) - 1
		if group < 0 {
			return nil
		}
		if group >= len(groups) || len(row) != groups[group].layout.Size {
			return errDamaged
		}
		visit(number, group, row)
		return nil
	})
	if err == nil && number != len(use.groups)-1 {
		return errDamaged // the ids have a gap
	}
	return err
}
