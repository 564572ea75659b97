package oeis

import (
	"fmt"
	"io"
	"unicode/utf8"
)

// ReadNames reads a `names` dump, gzipped or plain, whose lines read
// "A000045 Fibonacci numbers.", and returns the names within keep. It passes
// malformed lines to warn and goes on. Errors call r file.
func ReadNames(r io.Reader, file string, keep Range, warn func(*LineError)) (map[ID]string, error) {
	l, err := newLines(r, file)
	if err != nil {
		return nil, err
	}
	names, seen := map[ID]string{}, new(idSet)
	recognised := false
	var pending []*LineError // held back until the file is known to be the right kind
	for len(pending) < maxLeadingBadLines {
		line, err := l.next()
		if err == io.EOF {
			break
		} else if err != nil {
			return nil, err
		} else if line[0] == '#' {
			continue
		}
		switch id, name := cutID(line); {
		case id == 0:
			pending = append(pending, l.malformed(0, fmt.Sprintf("%.40q does not start with an A-number", line)))
		case len(name) > 0 && name[0] == ',':
			pending = append(pending,
				l.malformed(id, id.String()+" is followed by terms, as in the `stripped` file, not by a name"))
		case !utf8.Valid(name):
			pending = append(pending, l.malformed(id, "the name is not UTF-8"))
		case seen.has(id):
			pending = append(pending, l.malformed(id, id.String()+" is repeated; its first line counts"))
		default:
			recognised = true
			seen.add(id)
			if keep.Contains(id) {
				names[id] = string(name)
			}
		}
		for ; recognised && len(pending) > 0; pending = pending[1:] {
			warn(pending[0])
		}
	}
	switch {
	case recognised:
		return names, nil
	case len(pending) > 0:
		return nil, fmt.Errorf("%s:%d: not an OEIS `names` dump: %s", file, pending[0].Line, pending[0].Cause)
	}
	return nil, fmt.Errorf("%s: not an OEIS `names` dump: it holds no names", file)
}
