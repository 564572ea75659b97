package main

import (
	"context"
	"io"
	"os"
	"path/filepath"

	"github.com/seqmine/seqmine/oeis"
	"github.com/seqmine/seqmine/pipeline"
)

// cached returns the path of a fetched file, or "".
func cached(file string) string {
	dir, err := oeis.CacheDir()
	if _, statErr := os.Stat(filepath.Join(dir, file)); err != nil || statErr != nil {
		return ""
	}
	return filepath.Join(dir, file)
}

// open opens a file, or stdin for "-", and returns the name for messages.
func (a *app) open(ctx context.Context, path string) (io.ReadCloser, string, error) {
	if path == "-" {
		return a.interruptibleStdin(ctx), "stdin", nil
	}
	a.noteInputs(path)
	file, err := os.Open(path)
	if err == nil {
		context.AfterFunc(ctx, func() { file.Close() }) // releases a read that waits on a pipe
	}
	return file, path, err
}

func (a *app) dumpSource(ctx context.Context, path string) (*pipeline.Source, error) {
	r, name, err := a.open(ctx, path)
	if err != nil {
		return nil, err
	}
	return pipeline.DumpSource(r, name)
}

func (a *app) readNames(ctx context.Context, path string, keep oeis.Range) (map[oeis.ID]string, error) {
	r, name, err := a.open(ctx, path)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	return oeis.ReadNames(r, name, keep, a.malformedReporter())
}

// malformedReporter reports the first skipped lines of a file.
func (a *app) malformedReporter() func(*oeis.LineError) {
	const shown = 100
	seen := 0
	return func(bad *oeis.LineError) {
		seen++
		if seen <= shown {
			a.warnf("%v; line skipped", bad)
		} else if seen == shown+1 {
			a.warnf("%s: further malformed lines are skipped without a message", bad.File)
		}
	}
}
