package oeis

import (
	"bytes"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// ReadBFile returns the first n terms of a b-file, whose lines read "index term".
// A gap would shift every later weight, so a malformed line or a skipped index
// among them is an error. Errors call r file.
func ReadBFile(r io.Reader, file string, n int) (Sequence, error) {
	l, err := newLines(r, file)
	if err != nil {
		return Sequence{}, err
	}
	var terms []string
	for previous := 0; len(terms) < n; {
		line, err := l.next()
		if err == io.EOF {
			break
		} else if err != nil {
			return Sequence{}, err
		}
		line, _, _ = bytes.Cut(line, []byte("#"))
		fields := bytes.Fields(line)
		if len(fields) == 0 {
			continue
		}
		index, err := strconv.Atoi(string(fields[0]))
		if err != nil || len(fields) != 2 {
			return Sequence{}, l.errorf("%.40q is not a b-file line: expected \"index term\"", line)
		}
		if len(terms) > 0 && index != previous+1 {
			return Sequence{}, l.errorf("index %d follows index %d", index, previous)
		}
		if cause, err := l.checkTerm(fields[1]); err != nil {
			return Sequence{}, err
		} else if cause != "" {
			return Sequence{}, l.errorf("%s", cause)
		}
		previous = index
		terms = append(terms, string(fields[1]))
	}
	if len(terms) == 0 {
		return Sequence{}, fmt.Errorf("%s: the b-file holds no terms", file)
	}
	return Sequence{Terms: strings.Join(terms, ",")}, nil
}
