package oeis

import (
	"errors"
	"io"
	"slices"
)

// Find returns the terms of the given sequences that a dump has. It reads the dump
// once and to its end, so that damage is noticed. Errors call r file.
func Find(r io.Reader, file string, ids []ID) (map[ID]string, error) {
	dump, err := NewDumpReader(r, file)
	if err != nil {
		return nil, err
	}
	if len(ids) > 0 {
		dump.Range = Range{First: slices.Min(ids), Last: slices.Max(ids)}
	}
	found := map[ID]string{}
	for {
		sequence, err := dump.Next()
		var bad *LineError
		switch {
		case err == io.EOF:
			return found, nil
		case errors.As(err, &bad) && !slices.Contains(ids, bad.ID):
		case err != nil:
			return nil, err
		case slices.Contains(ids, sequence.ID):
			found[sequence.ID] = sequence.Terms
		}
	}
}
