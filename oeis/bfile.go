package oeis

import (
	"io"
	"strconv"
)

// readBFile returns the first n terms of a b-file, whose lines read "index term", in the order
// listed. The indices may rise or fall. A gap would shift every later weight, so a malformed
// line or a skipped index among those terms is an error. Errors call r file.
func readBFile(r io.Reader, file string, n int) (Sequence, error) {
	l, err := newLines(r, file)
	if err != nil {
		return Sequence{}, err
	}
	return readIndexed(l, n)
}

func readIndexed(l *lines, n int) (Sequence, error) {
	list := termList{lines: l, wanted: n}
	previous, step := 0, 1
	for !list.isFull() {
		line, err := l.nextUncommented()
		if err == io.EOF {
			break
		} else if err != nil {
			return Sequence{}, err
		}
		if list.terms == nil && bFileTitle.MatchString(line.text) {
			continue
		}
		fields := betweenTerms.Split(line.text, 3)
		index, err := strconv.Atoi(fields[0])
		if err != nil || len(fields) != 2 {
			return Sequence{}, l.errorf("%.40q is not a b-file line: expected \"index term\"", line.text)
		}
		if len(list.terms) == 1 && index == previous-1 {
			step = -1
		}
		if len(list.terms) > 0 && index != previous+step {
			return Sequence{}, l.errorf("index %d follows index %d", index, previous)
		}
		previous = index
		if err := list.add(fields[1]); err != nil {
			return Sequence{}, err
		}
	}
	return list.sequence()
}
