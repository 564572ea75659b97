package store

import (
	"database/sql"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// Only SQLite may open a database file. Closing any other descriptor of it would
// drop the locks of all this process's connections: see
// https://sqlite.org/howtocorrupt.html, section 2.2.

var (
	errNotSQLite = errors.New("not a database; left untouched")
	errForeign   = errors.New("an SQLite database, but not seqmine's; left untouched")
	errNewer     = errors.New("upgrade seqmine")
)

// IsDatabase reports whether path is an SQLite database, seqmine's or another's.
// Unlike reading the file, it is safe while this process has the database open.
func IsDatabase(path string) bool {
	if Supported() != nil {
		return startsLikeSQLite(path)
	}
	err := identify(path)
	return err == nil || errors.Is(err, errForeign) || errors.Is(err, errNewer) || errors.Is(err, errDamaged)
}

// startsLikeSQLite serves a build without SQLite, which has no locks to lose.
func startsLikeSQLite(path string) bool {
	const magic = "SQLite format 3\x00"
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	start, _ := io.ReadAll(io.LimitReader(file, int64(len(magic))))
	return string(start) == magic
}

// identify refuses a foreign file. It opens the file as immutable, so that
// SQLite neither recovers a journal nor makes a side file.
func identify(path string) error {
	const smallestPage = 512
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return failure(path, errNoDatabase)
	case err != nil:
		return err
	case info.IsDir():
		return failure(path, errors.New("is a directory"))
	case !info.Mode().IsRegular():
		return failure(path, errNotSQLite)
	case info.Size() == 0:
		return failure(path, errNoDatabase)
	case info.Size() < smallestPage:
		return failure(path, errNotSQLite)
	}
	handle, err := sql.Open(readerDriver, fileURI(path, "mode=ro&immutable=1"))
	if err != nil {
		return err
	}
	defer handle.Close()
	_, err = readFormat(handle)
	switch {
	case isNotDatabase(err):
		return failure(path, errNotSQLite)
	case isMalformed(err):
		return nil // as it is in the middle of a checkpoint; a real connection also reads the log
	}
	return failure(path, err)
}

// readFormat returns the format's version, if it is one that this release reads.
func readFormat(handle *sql.DB) (int, error) {
	var application, version int
	if err := handle.QueryRow("PRAGMA application_id").Scan(&application); err != nil {
		return 0, err
	}
	if application != applicationID {
		return 0, errForeign
	}
	if err := handle.QueryRow("PRAGMA user_version").Scan(&version); err != nil {
		return 0, err
	}
	if version < 1 {
		return 0, errDamaged
	}
	if version > FormatVersion {
		return 0, fmt.Errorf("format version %d is newer than this seqmine's %d; %w", version, FormatVersion, errNewer)
	}
	return version, nil
}
