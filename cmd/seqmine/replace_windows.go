package main

import (
	"errors"
	"io"
	"os"
	"path/filepath"
)

// replaceFile writes beside path and renames, which Windows does not promise to do in one step.
func replaceFile(path string, write func(io.Writer) error) error {
	pending, err := os.CreateTemp(filepath.Dir(path), "."+filepath.Base(path))
	if err != nil {
		return err
	}
	defer os.Remove(pending.Name())
	if err := errors.Join(write(pending), pending.Close()); err != nil {
		return err
	}
	return os.Rename(pending.Name(), path)
}
