//go:build cgo

package store

import (
	"context"
	"database/sql"
	"errors"
	"slices"
	"strings"

	"github.com/mattn/go-sqlite3"
)

// Supported reports whether this build can open databases at all.
func Supported() error { return nil }

func init() {
	sql.Register(writerDriver, &sqlite3.SQLiteDriver{})
	sql.Register(readerDriver, &sqlite3.SQLiteDriver{ConnectHook: makeReader})
}

func makeReader(conn *sqlite3.SQLiteConn) error {
	// A read-only connection could still create files through ATTACH, which VACUUM INTO also uses.
	conn.SetLimit(sqlite3.SQLITE_LIMIT_ATTACHED, 0)
	conn.RegisterAuthorizer(authorizeReads)
	return registerFunctions(conn)
}

// allowOnlyReads makes a writer's one connection a reader's.
func allowOnlyReads(handle *sql.DB) error { return withConnection(handle, makeReader) }

func withConnection(handle *sql.DB, do func(*sqlite3.SQLiteConn) error) error {
	conn, err := handle.Conn(context.Background())
	if err != nil {
		return err
	}
	defer conn.Close()
	return conn.Raw(func(raw any) error { return do(raw.(*sqlite3.SQLiteConn)) })
}

// temporaryCopy returns a database that lasts as long as its one connection.
func temporaryCopy(from *sql.DB) (*sql.DB, error) {
	to, err := sql.Open(writerDriver, "file:?_journal_mode=OFF")
	if err != nil {
		return nil, err
	}
	to.SetMaxOpenConns(1)
	return to, withConnection(from, func(source *sqlite3.SQLiteConn) error {
		return withConnection(to, func(target *sqlite3.SQLiteConn) error {
			backup, err := target.Backup("main", source, "main")
			if err != nil {
				return err
			}
			isDone, err := backup.Step(-1)
			if err == nil && !isDone {
				err = sqlite3.Error{Code: sqlite3.ErrBusy}
			}
			return errors.Join(err, backup.Finish())
		})
	})
}

// readingPragmas change nothing, with or without an argument. settingPragmas
// change nothing without one.
var (
	readingPragmas = []string{"table_info", "table_xinfo", "table_list", "index_list", "index_info", "function_list",
		"database_list", "compile_options", "integrity_check", "quick_check", "page_count", "freelist_count"}
	settingPragmas = []string{"user_version", "application_id", "journal_mode", "page_size", "encoding"}
)

func authorizeReads(action int, first, second, _ string) int {
	const recursiveSelect = 33 // the driver has no name for SQLITE_RECURSIVE
	switch name := strings.ToLower(first); action {
	case sqlite3.SQLITE_SELECT, sqlite3.SQLITE_READ, sqlite3.SQLITE_FUNCTION, sqlite3.SQLITE_TRANSACTION,
		recursiveSelect:
		return sqlite3.SQLITE_OK
	case sqlite3.SQLITE_PRAGMA:
		if slices.Contains(readingPragmas, name) || slices.Contains(settingPragmas, name) && second == "" {
			return sqlite3.SQLITE_OK
		}
	}
	return sqlite3.SQLITE_DENY
}

func hasCode(err error, codes ...sqlite3.ErrNo) bool {
	var cause sqlite3.Error
	return errors.As(err, &cause) && slices.Contains(codes, cause.Code)
}

func isBusy(err error) bool { return hasCode(err, sqlite3.ErrBusy, sqlite3.ErrLocked) }

func isCannotWrite(err error) bool {
	return hasCode(err, sqlite3.ErrReadonly, sqlite3.ErrCantOpen, sqlite3.ErrAuth)
}

func isNotDatabase(err error) bool { return hasCode(err, sqlite3.ErrNotADB) }

func isMalformed(err error) bool { return hasCode(err, sqlite3.ErrCorrupt) }

func isSharedMemoryFailure(err error) bool {
	var cause sqlite3.Error
	if !errors.As(err, &cause) {
		return false
	}
	return slices.Contains([]sqlite3.ErrNoExtended{
		sqlite3.ErrIoErrSHMOpen, sqlite3.ErrIoErrSHMSize, sqlite3.ErrIoErrSHMLock, sqlite3.ErrIoErrSHMMap,
	}, cause.ExtendedCode)
}

// systemError returns the failure of a system call behind an error from SQLite, or else err.
func systemError(err error) error {
	var cause sqlite3.Error
	if errors.As(err, &cause) && cause.SystemErrno != 0 {
		return cause.SystemErrno
	}
	return err
}
