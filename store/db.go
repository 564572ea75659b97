// Package store keeps searches in one SQLite file. It is the only package with SQL.
//
// The views in views.sql are the interface, for Go and for any SQLite client
// alike. The tables beneath them are private.
package store

import (
	"context"
	"database/sql"
	_ "embed"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"time"
)

// FormatVersion is the format that this release writes, kept in PRAGMA user_version.
const FormatVersion = 1

// applicationID marks a file as ours, in PRAGMA application_id: "SQMN".
const applicationID = 0x53514d4e

var (
	//go:embed tables.sql
	tablesSQL string
	//go:embed views.sql
	viewsSQL string
)

// ErrNoDatabase is returned for a file that is missing or empty.
var ErrNoDatabase = errors.New("no such database; `seqmine search` creates one")

// DB is an open database. It serves one goroutine at a time.
type DB struct {
	path string
	sql  *sql.DB
	lock *writerLock // nil if read-only
	warn func(message string)
}

// Open opens a database for reading. It never creates or changes a file, and
// works while a search is writing.
func Open(path string) (*DB, error) {
	if err := errors.Join(Supported(), checkHeader(path)); err != nil {
		return nil, err
	}
	db, err := connect(path, readerDriver, "mode=ro&_query_only=1")
	if _, logErr := os.Stat(path + "-wal"); err != nil && errors.Is(logErr, fs.ErrNotExist) && isCannotWrite(err) {
		// A file left in WAL mode needs a side file, which a read-only folder
		// refuses. With no log beside it, nobody is writing and the file is whole.
		return connect(path, readerDriver, "mode=ro&immutable=1")
	}
	return db, err
}

// OpenWritable opens or creates a database as its only writer. It waits some
// seconds for another writer, and tells warn, which may be nil, that it does.
func OpenWritable(ctx context.Context, path string, warn func(message string)) (*DB, error) {
	if err := Supported(); err != nil {
		return nil, err
	}
	if warn == nil {
		warn = func(string) {}
	}
	if err := checkHeader(path); err != nil && !errors.Is(err, ErrNoDatabase) {
		return nil, err
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	lock, err := lockWriter(ctx, path, warn)
	if err != nil {
		return nil, err
	}
	db, err := openLocked(path)
	if err != nil {
		return nil, errors.Join(err, lock.release())
	}
	db.lock, db.warn = lock, warn
	return db, nil
}

func openLocked(path string) (*DB, error) {
	err := checkHeader(path)
	if errors.Is(err, ErrNoDatabase) {
		err = create(path)
	}
	if err != nil {
		return nil, err
	}
	db, err := connect(path, writerDriver, "mode=rw&_txlock=immediate&_mutex=no")
	if err != nil {
		return nil, err
	}
	// WAL lets readers in during a search, and survives a kill or a power cut with whole transactions.
	if _, err := db.sql.Exec("PRAGMA journal_mode = WAL"); err != nil {
		return nil, errors.Join(db.fail(err), db.sql.Close())
	}
	return db, nil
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
	_, err = handle.Exec(fmt.Sprintf(
		"PRAGMA page_size = 16384; PRAGMA journal_mode = MEMORY; BEGIN; PRAGMA application_id = %d; PRAGMA user_version = %d; %s %s COMMIT",
		applicationID, FormatVersion, tablesSQL, viewsSQL))
	if err := errors.Join(err, handle.Close()); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return os.Rename(draft, path)
}

func connect(path, driver, options string) (*DB, error) {
	handle, err := sql.Open(driver, fileURI(path, options+"&_busy_timeout=10000"))
	if err != nil {
		return nil, err
	}
	handle.SetMaxOpenConns(1)
	db := &DB{path: path, sql: handle}
	// The header may lag behind the log, so ask again.
	var version int
	if err = handle.QueryRow("PRAGMA user_version").Scan(&version); err == nil {
		err = checkVersion(version)
	}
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

// checkHeader refuses a foreign file before SQLite can touch it.
func checkHeader(path string) error {
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%s: %w", path, ErrNoDatabase)
	} else if err != nil {
		return err
	}
	defer file.Close()
	var header [100]byte
	switch _, err = io.ReadFull(file, header[:]); {
	case err == io.EOF:
		err = ErrNoDatabase
	case err != nil && err != io.ErrUnexpectedEOF:
		return err
	case err != nil || string(header[:16]) != "SQLite format 3\x00":
		err = errors.New("not a database; left untouched")
	case binary.BigEndian.Uint32(header[68:]) != applicationID:
		err = errors.New("an SQLite database, but not seqmine's; left untouched")
	default:
		err = checkVersion(int(binary.BigEndian.Uint32(header[60:])))
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

func checkVersion(version int) error {
	if version > FormatVersion {
		return fmt.Errorf("format version %d is newer than this seqmine's %d; upgrade seqmine", version, FormatVersion)
	}
	return nil
}

// Close closes the database. A writer first folds the log back in, which leaves
// one file that can be copied or read from a read-only folder.
func (db *DB) Close() error {
	if db.lock == nil {
		return db.sql.Close()
	}
	return errors.Join(db.fail(db.leaveWAL()), db.sql.Close(), db.lock.release())
}

func (db *DB) leaveWAL() error {
	if _, err := db.sql.Exec("PRAGMA busy_timeout = 2000; PRAGMA synchronous = FULL; PRAGMA wal_checkpoint(TRUNCATE)"); err != nil {
		return err
	}
	// The switch needs the file to itself, briefly now that the log is empty, and does not use the busy timeout.
	for deadline := time.Now().Add(2 * time.Second); time.Now().Before(deadline); time.Sleep(5 * time.Millisecond) {
		if _, err := db.sql.Exec("PRAGMA journal_mode = DELETE"); !isBusy(err) {
			return err
		}
	}
	db.warn(fmt.Sprintf("another program has %s open, so its -wal file stays; close that program and repeat the command before copying the database", db.path))
	return nil
}

// fail names the file in an error from SQLite.
func (db *DB) fail(err error) error {
	if isBusy(err) {
		return fmt.Errorf("%s: another program is using the database; try again when it is done: %w", db.path, err)
	} else if err != nil {
		return fmt.Errorf("%s: %w", db.path, err)
	}
	return nil
}
