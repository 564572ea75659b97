package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/plots"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/store"
)

func fileExists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// isStream holds for the likes of a pipe or /dev/stdout, which must not be renamed over.
func isStream(path string) bool {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return true
	}
	return strings.HasPrefix(path, "/dev/") && !strings.HasPrefix(path, "/dev/shm/")
}

// streamFile makes a file appear whole or not at all. It never replaces a database.
func streamFile(path string, write func(io.Writer) error) error {
	if isStream(path) {
		stream, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o666)
		if err != nil {
			return err
		}
		return errors.Join(write(stream), stream.Close())
	}
	if store.IsDatabase(path) {
		return fmt.Errorf("%s is a database; it is not overwritten", path)
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	err := replaceFile(path, write)
	if cause := new(fs.PathError); errors.As(err, &cause) {
		return fmt.Errorf("%s: %w", path, cause.Err) // not the temporary file's name
	}
	return err
}

func writeFile(path string, content []byte) error {
	return streamFile(path, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}

func writeTable(path string, t *table.Table, format table.Format) error {
	return streamFile(path, func(w io.Writer) error { return t.Write(w, format) })
}

// writeTables writes a table as CSV and as LaTeX, to a path that lacks its extension.
func writeTables(path string, t *table.Table) error {
	return errors.Join(writeTable(path+".csv", t, table.CSV), writeTable(path+".tex", t, table.LaTeX))
}

func writeFigure(path string, figure plots.Figure, format plots.Format) error {
	content, err := figure.Render(format)
	if err != nil {
		return err
	}
	return writeFile(path, content)
}

// writeFigures draws on all cores, and does nothing if dir is empty.
func (a *app) writeFigures(ctx context.Context, dir string, format plots.Format, figures ...plots.Figure) error {
	if dir == "" || len(figures) == 0 {
		return nil
	}
	err := pipeline.Engine{}.Each(ctx, len(figures), func(_ context.Context, i int) error {
		name := strings.NewReplacer("/", "-", `\`, "-").Replace(figures[i].Name)
		return writeFigure(filepath.Join(dir, name+"."+string(format)), figures[i], format)
	})
	if err == nil {
		a.warnf("wrote %s to %s", count(len(figures), "figure"), dir)
	}
	return err
}
