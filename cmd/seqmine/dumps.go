package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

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
		if bad.Kept {
			a.warn(bad.Error())
		} else if seen++; seen <= shown {
			a.warnf("%v; line skipped", bad)
		} else if seen == shown+1 {
			a.warnf("%s: further malformed lines are skipped without a message", bad.File)
		}
	}
}

func (a *app) readBFile(ctx context.Context, path string, terms int) (string, error) {
	file, name, err := a.open(ctx, path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	sequence, err := oeis.ReadBFile(file, name, terms)
	return sequence.Terms, err
}

// lookUp finds a sequence in the given dump, or else in the fetched one or the catalogue.
func (a *app) lookUp(ctx context.Context, given string, id oeis.ID) (string, error) {
	dump := cmp.Or(given, cached(oeis.StrippedFile))
	var found []oeis.Sequence
	if dump != "" {
		var err error
		if found, err = a.scanDump(ctx, dump, id); err != nil {
			return "", err
		}
	}
	if given == "" {
		found = append(found, slices.DeleteFunc(oeis.Catalogue(), func(s oeis.Sequence) bool { return s.ID != id })...)
	}
	switch {
	case len(found) > 0:
		return found[0].Terms, nil
	case dump == "":
		return "", fmt.Errorf("%s is not in the built-in catalogue; run `seqmine fetch`, or pass --dump or a b-file", id)
	}
	return "", fmt.Errorf("%s is not in %s", id, dump)
}

// scanDump reads to the end, so that a damaged file is noticed.
func (a *app) scanDump(ctx context.Context, path string, id oeis.ID) (found []oeis.Sequence, err error) {
	file, name, err := a.open(ctx, path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	dump, err := oeis.NewDumpReader(file, name)
	if err != nil {
		return nil, err
	}
	for dump.Range = (oeis.Range{First: id, Last: id}); ; {
		var bad *oeis.LineError
		switch sequence, err := dump.Next(); {
		case err == nil:
			found = append(found, sequence)
		case err == io.EOF:
			return found, nil
		case !errors.As(err, &bad) || bad.ID == id:
			return nil, err
		}
	}
}
