//go:build !cgo

package store

import (
	"database/sql"
	"errors"
)

// Supported reports whether this build can open databases at all.
func Supported() error {
	return errors.New("this seqmine was built without cgo, which SQLite needs: " +
		"install a C compiler and rebuild with CGO_ENABLED=1")
}

func isBusy(error) bool        { return false }
func isCannotWrite(error) bool { return false }

func isNotDatabase(error) bool         { return false }
func isMalformed(error) bool           { return false }
func isSharedMemoryFailure(error) bool { return false }
func systemError(err error) error      { return err }

func allowOnlyReads(*sql.DB) error           { return Supported() }
func temporaryCopy(*sql.DB) (*sql.DB, error) { return nil, Supported() }
