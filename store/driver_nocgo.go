//go:build !cgo

package store

import "errors"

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
