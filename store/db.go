// Package store keeps searches in one SQLite file. It is the only package with SQL.
//
// The views in views.sql are the interface, for Go and for any SQLite client
// alike. The tables beneath them are private.
package store

import (
	"context"
	"database/sql"
	_ "embed"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"strings"
)

// FormatVersion is the format that this release writes, kept in PRAGMA user_version.
const FormatVersion = 5

// applicationID marks a file as ours, in PRAGMA application_id: "SQMN".
const applicationID = 0x53514d4e

var (
	//go:embed tables.sql
	tablesSQL string
	//go:embed tables_2.sql
	tables2SQL string
	//go:embed tables_3.sql
	tables3SQL string
	//go:embed tables_4.sql
	tables4SQL string
	//go:embed tables_5.sql
	tables5SQL string
	//go:embed views.sql
	viewsSQL string
)

// tablesByFormat has what each format, from 1, does to the tables of the one before.
var tablesByFormat = []string{tablesSQL, tables2SQL, tables3SQL, tables4SQL, tables5SQL}

// errNoDatabase is returned for a file that is missing or empty.
var errNoDatabase = errors.New("no such database; `seqmine search` creates one")

// DB is an open database. It serves one goroutine at a time.
type DB struct {
	path   string
	sql    *sql.DB
	lock   *writerLock // nil if read-only
	draft  *Draft      // nil unless one is open
	format int         // the file's, or within a draft today's
	// original is set if sql is a migrated copy that lacks something of the user's, whose name a later format has taken.
	original *sql.DB
	warn     func(message string)
	stop     context.Context // of a writer: ends its waits for other programs
}

// Open opens a database for reading. It never creates or changes a file, and
// works while a search is writing. A file of an earlier format is read through a migrated temporary copy.
func Open(path string) (*DB, error) {
	if err := Supported(); err != nil {
		return nil, err
	}
	if err := identify(path); err != nil {
		return nil, err
	}
	db, err := connect(path, readerDriver, "mode=ro&_query_only=1"+longWait)
	lacksSideFile := isCannotWrite(err) || isSharedMemoryFailure(err)
	if lacksSideFile && !hasLog(path) {
		// A file left in WAL mode needs a side file, which some folders refuse.
		// With no log beside it, nobody is writing and the file is whole.
		db, err = connect(path, readerDriver, "mode=ro&immutable=1")
	}
	if err == nil && db.format < FormatVersion {
		return db.migratedCopy()
	}
	return db, err
}

// OpenWritable opens or creates a database as its only writer. It waits some
// seconds for another writer, or until ctx ends, and tells warn, which may be nil, that it does.
func OpenWritable(ctx context.Context, path string, warn func(message string)) (*DB, error) {
	if err := Supported(); err != nil {
		return nil, err
	}
	if warn == nil {
		warn = func(string) {}
	}
	if err := identify(path); err != nil && !errors.Is(err, errNoDatabase) {
		return nil, err
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	lock, err := lockWriter(ctx, path, warn)
	if err != nil {
		return nil, err
	}
	var db *DB
	err = patiently(ctx, path, warn, func() (err error) {
		db, err = openLocked(path, warn)
		return err
	})
	if err != nil {
		return nil, errors.Join(err, lock.release())
	}
	db.lock = lock
	db.warn = warn
	db.stop = ctx
	if err := db.holdMigration(); err != nil {
		return nil, errors.Join(err, db.Close())
	}
	return db, nil
}

func openLocked(path string, warn func(string)) (*DB, error) {
	err := identify(path)
	if errors.Is(err, errNoDatabase) {
		err = create(path)
	}
	if err != nil {
		return nil, err
	}
	db, err := connectWithLog(path)
	if isSharedMemoryFailure(err) {
		warn(path + ": this file system cannot share memory, so readers must wait for each commit")
		return connectWithRollbackJournal(path)
	}
	return db, err
}

// create builds the schema under another name, so that nobody sees half of it.
func create(path string) error {
	draft := path + "-new"
	// SQLite would replay a deleted database's log into the new one.
	for _, leftover := range []string{draft, path + "-wal", path + "-shm", path + "-journal"} {
		if err := os.Remove(leftover); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	defer os.Remove(draft)
	handle, err := sql.Open(writerDriver, fileURI(draft, "mode=rwc"))
	if err != nil {
		return err
	}
	_, err = handle.Exec(fmt.Sprintf(`
		PRAGMA page_size = 16384;
		PRAGMA journal_mode = MEMORY;
		BEGIN;
		PRAGMA application_id = %d;
		PRAGMA user_version = %d;
		%s %s
		COMMIT`, applicationID, FormatVersion, strings.Join(tablesByFormat, "\n"), viewsSQL))
	if err := errors.Join(err, handle.Close()); err != nil {
		return failure(path, err)
	}
	return os.Rename(draft, path)
}

func connect(path, driver, options string) (*DB, error) {
	handle, err := sql.Open(driver, fileURI(path, options))
	if err != nil {
		return nil, err
	}
	handle.SetMaxOpenConns(1)
	db := &DB{path: path, sql: handle}
	// The file may lag behind its log, so ask again.
	db.format, err = readFormat(handle)
	if err != nil {
		return nil, errors.Join(db.fail(err), handle.Close())
	}
	return db, nil
}

func fileURI(path, options string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	path = "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")
	return (&url.URL{Scheme: "file", Path: path, RawQuery: options}).String()
}

// Close closes the database. A writer first folds the log back in, which leaves
// one file that can be copied or read from a read-only folder.
func (db *DB) Close() error {
	if db.original != nil {
		db.original.Close() // it was only read
	}
	if db.lock == nil {
		return db.sql.Close()
	}
	if db.draft != nil {
		db.draft.Discard()
	}
	return errors.Join(db.fail(db.foldLog()), db.sql.Close(), db.lock.release())
}

// fail names the file in an error from SQLite.
func (db *DB) fail(err error) error { return failure(db.path, err) }

func failure(path string, err error) error {
	switch {
	case err == nil:
		return nil
	case lacksLocks(systemError(err)):
		return fmt.Errorf("%s: %w: %w", path, errNoLocks, err)
	case isBusy(err):
		return fmt.Errorf("%s: another program is using the database; try again when it is done: %w", path, err)
	}
	return fmt.Errorf("%s: %w", path, err)
}
