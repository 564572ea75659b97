package oeis

import (
	"errors"
	"io"
)

// checkContent returns the highest A-number in a download. It is stricter than the readers are, since the
// OEIS's own files are regular: each line is a comment or an entry of the right kind, and the last one is ended.
func checkContent(r io.Reader, file string) (highest ID, err error) {
	l, err := newLines(r, file)
	if err != nil {
		return 0, err
	}
	dump := DumpReader{lines: l}
	for {
		line, err := l.next()
		switch {
		case errors.Is(err, io.EOF) && highest == 0:
			return 0, l.errorf("it holds no entries")
		case errors.Is(err, io.EOF):
			return highest, nil
		case err != nil:
			return 0, err
		case line[0] == '#':
			continue
		}
		id, rest := cutID(line)
		if file == StrippedFile || id == 0 {
			_, _, err = dump.parse(line)
		} else if len(rest) > 0 && rest[0] == ',' {
			err = l.errorf("it has terms where names should be")
		}
		if err != nil {
			return 0, err
		} else if l.isOpen {
			return 0, l.errorf("it ends in the middle of a line")
		}
		highest = max(highest, id)
	}
}
