package store

import (
	"context"
	"database/sql"
	"fmt"
)

// A name and terms belong to a run. Most runs agree on them, so the table sequence has those of the
// first run that brought a label, and own_sequence has a row wherever another run differs.

// Sequence is a real or synthetic sequence.
type Sequence struct {
	Label  string // such as "A088661"
	Number int    // unique within a run
	Name   string
	Terms  string
}

// insertSequences must come before the run's members are inserted. A sequence that comes with
// no name keeps the one that its run had for it, or takes that of the very same terms.
func insertSequences(d *Draft, run Run, sequences []Sequence) error {
	values := func(args []any, s *Sequence) []any {
		if s.Name == "" {
			return append(args, s.Label, int64(s.Number), nil, s.Terms)
		}
		return append(args, s.Label, int64(s.Number), s.Name, s.Terms)
	}
	rest, err := insertWhileNew(d, "sequence", sequences, values)
	if err == nil {
		err = insertAll(d, "INSERT OR IGNORE INTO sequence", "", rest, values)
	}
	if err != nil {
		return err
	}
	return insertAll(d, "WITH given (label, number, name, terms) AS (", fmt.Sprintf(`)
		INSERT OR REPLACE INTO own_sequence
		SELECT label, %d, name, terms FROM (
			SELECT g.label, g.terms,
				coalesce(o.terms, s.terms) AS old_terms, iif(o.label IS NULL, s.name, o.name) AS old_name,
				coalesce(g.name, CASE
					WHEN o.label IS NOT NULL THEN o.name
					WHEN s.terms = g.terms OR EXISTS (SELECT 1 FROM member WHERE run_id = %[1]d AND sequence = g.label)
					THEN s.name END) AS name
			FROM given g CROSS JOIN sequence s ON s.label = g.label
			LEFT JOIN own_sequence o ON o.label = g.label AND o.run_id = %[1]d)
		WHERE terms <> old_terms OR name IS NOT old_name`, run.id), rest, values)
}

// shareSequences moves what runs have of their own to the shared table, wherever that takes nothing from another run.
func shareSequences(tx *sql.Tx) error {
	_, err := tx.Exec(`
		DELETE FROM own_sequence
		WHERE NOT EXISTS (SELECT 1 FROM member WHERE run_id = own_sequence.run_id AND sequence = label);

		UPDATE sequence SET (name, terms) = (
			SELECT name, terms FROM own_sequence WHERE label = sequence.label ORDER BY run_id LIMIT 1)
		WHERE label IN (SELECT label FROM own_sequence) AND NOT EXISTS (
			SELECT 1 FROM run r CROSS JOIN member m ON m.run_id = r.id AND m.sequence = sequence.label
			WHERE NOT EXISTS (SELECT 1 FROM own_sequence WHERE label = m.sequence AND run_id = r.id));

		UPDATE sequence SET name = (SELECT max(name) FROM own_sequence WHERE label = sequence.label AND terms = sequence.terms)
		WHERE name IS NULL AND label IN (SELECT label FROM own_sequence WHERE name IS NOT NULL);

		DELETE FROM own_sequence WHERE EXISTS (
			SELECT 1 FROM sequence s
			WHERE s.label = own_sequence.label AND s.name IS own_sequence.name AND s.terms = own_sequence.terms)`)
	return err
}

func deleteUnusedSequences(tx *sql.Tx) error {
	_, err := tx.Exec(`DELETE FROM sequence WHERE NOT EXISTS (
		SELECT 1 FROM run r CROSS JOIN member m ON m.run_id = r.id AND m.sequence = label)`)
	return err
}

// warnOfNamesakes speaks up where a label stands for one sequence in this run, and for another in the
// view sequences. One list of terms that only goes on further than the other is the same sequence.
func (db *DB) warnOfNamesakes(tx *sql.Tx, run Run) error {
	var count int
	var example string
	err := tx.QueryRow(`
		SELECT count(*), coalesce(min(label), '') FROM own_sequence o CROSS JOIN sequence s USING (label)
		WHERE o.run_id = ? AND instr(s.terms || ',', o.terms || ',') <> 1 AND instr(o.terms || ',', s.terms || ',') <> 1`,
		run.id).Scan(&count, &example)
	if count > 0 {
		db.warn(fmt.Sprintf("an earlier run has other terms for %d of the sequences of run %q, such as %.40s; "+
			"the view `sequences` shows that run's, and `candidates` each run's own", count, run.Name, example))
	}
	return err
}

// EachSequence visits a run's sequences by label. Their Terms are those that the run used.
func (db *DB) EachSequence(ctx context.Context, run Run, visit func(Sequence)) error {
	var s Sequence
	query := "SELECT sequence, number, coalesce(name, ''), used_terms FROM candidates WHERE run = ?"
	return db.fail(each(ctx, db.reader(), query, []any{run.Name}, []any{&s.Label, &s.Number, &s.Name, &s.Terms},
		func() error {
			visit(s)
			return nil
		}))
}

// describe completes s from its label.
func (db *DB) describe(ctx context.Context, run Run, s *Sequence, usedTerms *string) error {
	query := "SELECT number, coalesce(name, ''), terms, used_terms FROM candidates WHERE run = ? AND sequence = ?"
	return db.reader().QueryRowContext(ctx, query, run.Name, s.Label).Scan(&s.Number, &s.Name, &s.Terms, usedTerms)
}
