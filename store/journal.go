package store

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"time"
)

// The cache, in KiB, holds a search's transaction. A page that spills early is written to the log twice.
const writerOptions = "mode=rw&_txlock=immediate&_mutex=no&_cache_size=-8000"

// SQLite's own wait for a lock cannot be interrupted. So a writer with a log waits only a moment
// there, and tries again in patiently. With a rollback journal a commit must wait, and cannot be repeated.
const (
	shortWait = "&_busy_timeout=200"
	longWait  = "&_busy_timeout=10000"
)

// connectWithLog switches to a write-ahead log, which lets readers in during a
// search, and survives a kill or a power cut with whole transactions.
func connectWithLog(path string) (*DB, error) {
	db, err := connect(path, writerDriver, writerOptions+shortWait)
	if err != nil {
		return nil, err
	}
	_, err = db.sql.Exec("PRAGMA journal_mode = WAL")
	if err == nil {
		_, err = readFormat(db.sql) // the first read maps the log's index
	}
	if err != nil {
		return nil, errors.Join(db.fail(err), db.sql.Close())
	}
	return db, nil
}

// connectWithRollbackJournal undoes a switch to the log where its index cannot
// be mapped. A connection that has the file to itself keeps the index on the heap.
func connectWithRollbackJournal(path string) (*DB, error) {
	alone, err := connect(path, writerDriver, writerOptions+longWait+"&_locking_mode=EXCLUSIVE")
	if err != nil {
		return nil, err
	}
	_, err = alone.sql.Exec("PRAGMA journal_mode = DELETE")
	if err := errors.Join(err, alone.sql.Close()); err != nil {
		return nil, failure(path, err)
	}
	os.Remove(path + "-shm") // if it stays, nothing reads it
	return connect(path, writerDriver, writerOptions+longWait+"&_sync=FULL")
}

// hasLog reports whether commits may lie beside the file.
func hasLog(path string) bool {
	info, err := os.Stat(path + "-wal")
	if err != nil {
		return !errors.Is(err, fs.ErrNotExist)
	}
	return info.Size() > 0
}

// foldLog copies the log into the database, and returns to a rollback journal.
func (db *DB) foldLog() error {
	patience := 2 * time.Second
	if db.stop.Err() != nil {
		patience /= 10
	}
	_, err := db.sql.Exec(fmt.Sprintf(
		"PRAGMA busy_timeout = %d; PRAGMA synchronous = FULL; PRAGMA wal_checkpoint(TRUNCATE)", patience.Milliseconds()))
	if err != nil {
		return err
	}
	// The switch needs the file to itself, briefly now that the log is empty, and does not use the busy timeout.
	deadline := time.Now().Add(patience)
	for time.Now().Before(deadline) {
		if _, err := db.sql.Exec("PRAGMA journal_mode = DELETE"); !isBusy(err) {
			return err
		}
		time.Sleep(5 * time.Millisecond)
	}
	db.warn(fmt.Sprintf("another program has %s open, so its -wal file stays; "+
		"close that program and repeat the command before copying the database", db.path))
	return nil
}
