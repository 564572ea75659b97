package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
)

// Draft holds all that is written to a database in one transaction, so that work
// which may yet be refused changes nothing. A draft begun inside another does
// nothing: the outer one decides.
type Draft struct {
	db     *DB
	conn   *sql.Conn // that of tx
	tx     *sql.Tx   // nil once it has ended, or if it is inside another
	broken error     // the failure of a write, which may have left half of itself
	format int       // the file's, unless the draft is kept

	notes       []string // what to tell once it is kept
	isUnclaimed bool     // it holds only a migration, for the sake of reading
}

var errReadOnly = errors.New("the database is open for reading only")

// Draft begins a draft. Call [Draft.Keep] or [Draft.Discard] to end it.
func (db *DB) Draft() (*Draft, error) {
	if db.lock == nil {
		return nil, db.fail(errReadOnly)
	}
	if db.draft != nil && db.draft.isUnclaimed {
		db.draft.isUnclaimed = false
		return db.draft, nil
	} else if db.draft != nil {
		return &Draft{db: db}, nil
	}
	// No context: a commit is short, and finishing it keeps work that an interrupt would lose.
	conn, err := db.sql.Conn(context.Background())
	if err != nil {
		return nil, db.fail(err)
	}
	var tx *sql.Tx
	err = patiently(db.stop, db.path, db.warn, func() (err error) {
		tx, err = conn.BeginTx(context.Background(), nil)
		return err
	})
	if err != nil {
		conn.Close() // it only goes back to the pool
		return nil, db.fail(err)
	}
	db.draft = &Draft{db: db, conn: conn, tx: tx, format: db.format}
	if db.format < FormatVersion {
		if err := db.migrate(tx); err != nil {
			db.draft.Discard()
			return nil, db.fail(err)
		}
	}
	return db.draft, nil
}

// Keep commits the draft. Later writes are committed one by one again.
func (d *Draft) Keep() error {
	if d.tx == nil {
		return nil
	}
	defer d.Discard()
	if d.broken != nil {
		return d.db.fail(d.broken)
	}
	if err := d.tx.Commit(); err != nil {
		return d.db.fail(err)
	}
	if d.format < FormatVersion {
		d.db.warn(fmt.Sprintf("%s now has format %d, which earlier releases cannot open", d.db.path, FormatVersion))
	}
	for _, note := range d.notes {
		d.db.warn(note)
	}
	d.format = FormatVersion
	return nil
}

// Discard undoes the draft, unless it has been kept.
func (d *Draft) Discard() {
	if d.tx != nil {
		d.tx.Rollback() // fails only if the transaction has ended already
		d.conn.Close()
		d.tx, d.db.draft = nil, nil
		d.db.format = d.format
	}
}

// transact stores what write writes, or nothing.
func (db *DB) transact(write func(tx *sql.Tx) error) error {
	draft, err := db.Draft()
	if err != nil {
		return err
	}
	defer draft.Discard()
	if err := write(db.draft.tx); err != nil {
		db.draft.broken = err
		return db.fail(err)
	}
	return draft.Keep()
}

// reader is where queries go: an open draft has the only connection.
func (db *DB) reader() querier {
	if db.holdMigration(); db.draft != nil { // if that fails, so does the query
		return db.draft.tx
	}
	return db.sql
}

// snapshot lets several queries see one state of a database that is being written.
func (db *DB) snapshot(ctx context.Context, read func(tx *sql.Tx) error) error {
	if db.holdMigration(); db.draft != nil {
		return db.fail(read(db.draft.tx))
	}
	tx, err := db.sql.BeginTx(ctx, nil)
	if err != nil {
		return db.fail(err)
	}
	defer tx.Rollback()
	return db.fail(read(tx))
}
