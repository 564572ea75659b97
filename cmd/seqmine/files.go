package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/seqmine/seqmine/plots"
	"github.com/seqmine/seqmine/plots/table"
)

func fileExists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// outputError is a file that could not be written. It is reported even after an interruption.
type outputError struct{ error }

func (e outputError) Unwrap() error { return e.error }

// streamFile makes a file appear whole or not at all. It never replaces a database, an input
// or, under a name that the user has not typed, anything but seqmine's own output.
func (a *app) streamFile(path string, write func(io.Writer) error) error {
	err := a.checkReplaceable(path)
	if err == nil && isStream(path) {
		err = writeStream(path, write)
	} else if err == nil {
		err = writeRegular(followLinks(path), a.listing(path, write))
	}
	if err != nil {
		return outputError{err}
	}
	return nil
}

func writeStream(path string, write func(io.Writer) error) error {
	stream, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o666)
	if err != nil {
		return err
	}
	return errors.Join(write(stream), stream.Close())
}

func writeRegular(path string, write func(io.Writer) error) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	err := replaceFile(path, write)
	if cause := new(fs.PathError); errors.As(err, &cause) {
		return fmt.Errorf("%s: %w", path, cause.Err) // not the temporary file's name
	}
	return err
}

func (a *app) writeFile(path string, content []byte) error {
	return a.streamFile(path, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}

func (a *app) writeTable(path string, t *table.Table, format table.Format) error {
	return a.streamFile(path, func(w io.Writer) error { return t.Write(w, format) })
}

// writeTables writes a table as CSV and as LaTeX, to a path that lacks its extension.
func (a *app) writeTables(path string, t *table.Table) error {
	return errors.Join(a.writeTable(path+".csv", t, table.CSV), a.writeTable(path+".tex", t, table.LaTeX))
}

func (a *app) writeFigure(path string, figure plots.Figure, format plots.Format) error {
	content, err := figure.Render(format)
	if err != nil {
		return err
	}
	return a.writeFile(path, content)
}
