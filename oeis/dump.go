package oeis

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
)

// A file with this many bad lines before its first good one is some other kind of file.
const maxLeadingBadLines = 100

// DumpReader streams a `stripped` dump, whose lines read "A000045 ,0,1,1,2,".
type DumpReader struct {
	// Range makes Next pass over other sequences. They are still checked.
	Range Range

	lines    *lines
	dateLine string
	seen     idSet
	highest  ID
	isClosed bool // the line before ended in a comma
	// What NewDumpReader read to recognise the file, and Next has yet to return.
	leading []*LineError
	first   Sequence
}

// NewDumpReader reads r, gzipped or plain, as far as its first sequence, and
// fails if it is no dump. Errors call it file.
func NewDumpReader(r io.Reader, file string) (*DumpReader, error) {
	l, err := newLines(r, file)
	if err != nil {
		return nil, err
	}
	d := &DumpReader{lines: l}
	for len(d.leading) < maxLeadingBadLines {
		var bad *LineError
		d.first, err = d.read()
		if err == io.EOF {
			break
		} else if errors.As(err, &bad) {
			d.leading = append(d.leading, bad)
		} else if err != nil {
			return nil, err
		} else {
			return d, nil
		}
	}
	if len(d.leading) == 0 {
		return nil, fmt.Errorf("%s: not an OEIS `stripped` dump: it holds no sequences", file)
	}
	return nil, fmt.Errorf("%s:%d: not an OEIS `stripped` dump: %s", file, d.leading[0].Line, d.leading[0].Cause)
}

// DateLine returns the header's "Last Modified" comment, if it has one.
func (d *DumpReader) DateLine() string { return d.dateLine }

// Highest returns the highest A-number so far, within the Range or not.
func (d *DumpReader) Highest() ID { return d.highest }

// Next returns the next sequence, which the caller owns, or io.EOF. After a
// [*LineError] reading may go on; any other error is final. Of lines with the
// same A-number the first counts, and the others are malformed.
func (d *DumpReader) Next() (Sequence, error) {
	if len(d.leading) > 0 {
		bad := d.leading[0]
		d.leading = d.leading[1:]
		return Sequence{}, bad
	}
	if first := d.first; first.ID != 0 {
		d.first.ID = 0
		if d.Range.Contains(first.ID) {
			return first, nil
		}
	}
	return d.read()
}

func (d *DumpReader) read() (Sequence, error) {
	for {
		line, err := d.lines.next()
		if err != nil {
			return Sequence{}, err
		}
		if line[0] == '#' {
			if d.dateLine == "" && bytes.Contains(bytes.ToLower(line), []byte("last modified")) {
				d.dateLine = strings.ToValidUTF8(string(bytes.TrimSpace(line[1:])), "?")
			}
			continue
		}
		wasClosed := d.isClosed
		if d.isClosed = line[len(line)-1] == ','; wasClosed && !d.isClosed && d.lines.isOpen {
			return Sequence{}, d.lines.errorf("the file ends in the middle of a line; download it again")
		}
		id, terms, err := d.parse(line)
		d.highest = max(d.highest, id)
		if err != nil {
			return Sequence{}, err
		}
		if d.seen.has(id) {
			return Sequence{}, d.lines.malformed(id, id.String()+" is repeated; its first line counts")
		}
		d.seen.add(id)
		if d.Range.Contains(id) {
			return Sequence{ID: id, Terms: string(terms)}, nil
		}
	}
}

func (d *DumpReader) parse(line []byte) (id ID, terms []byte, err error) {
	id, terms = cutID(line)
	switch {
	case line[0] == '<':
		return 0, nil, d.lines.malformed(0, "this is HTML, perhaps a web server's error page")
	case id == 0:
		return 0, nil, d.lines.malformed(0,
			fmt.Sprintf("%.40q does not start with an A-number of six or seven digits", line))
	case len(terms) > 0 && terms[0] != ',' && !listsTerms.Match(terms):
		return 0, nil, d.lines.malformed(id,
			fmt.Sprintf("%s is followed by %.40q, as in the `names` file, not by \",terms,\"", id, terms))
	}
	terms = bytes.TrimRight(bytes.TrimPrefix(terms, []byte(",")), ", ")
	if plainTerms(terms) {
		return id, terms, nil
	}
	fields := bytes.Split(terms, []byte(","))
	for i := range fields {
		fields[i] = bytes.TrimSpace(fields[i])
		if cause, err := d.lines.checkTerm(fields[i]); err != nil {
			return 0, nil, err
		} else if cause != "" {
			return 0, nil, d.lines.malformed(id, fmt.Sprintf("%s, term %d: %s", id, i+1, cause))
		}
	}
	return id, bytes.Join(fields, []byte(",")), nil
}

// listsTerms allows for a dump without the comma before the first term.
var listsTerms = regexp.MustCompile(`^-?\d+(?: *, *-?\d+)*,?$`)

// plainTerms accepts the usual line quickly, and leaves the rest to a check term
// by term. Digits and commas alternate unpredictably, so it must not branch on them.
func plainTerms(terms []byte) bool {
	checked := unsignedPrefix(terms)
	previous, bad := byte(comma), byte(0)
	if checked > 0 {
		previous = termBytes[terms[checked-1]].kind
	}
	for _, c := range terms[checked:] {
		bad |= previous & termBytes[c].mayNotFollow
		previous = termBytes[c].kind
	}
	return len(terms) == 0 || bad == 0 && previous == digit && len(terms) <= maxTermDigits
}

// unsignedPrefix counts, eight at a time, the leading bytes that are digits, or commas after a digit.
func unsignedPrefix(terms []byte) (count int) {
	const ones, highBits = 0x0101010101010101, 0x8080808080808080
	afterComma := uint64(0x80)
	for ; len(terms)-count >= 8; count += 8 {
		word := binary.LittleEndian.Uint64(terms[count:])
		// An ASCII byte's high bit is set by adding 0x80 − c if it is at least c.
		atLeast := func(c uint64) uint64 { return (word + (0x80-c)*ones) & highBits }
		digits := atLeast('0') &^ atLeast('9'+1)
		commas := atLeast(',') &^ atLeast(','+1)
		if word&highBits != 0 || digits|commas != highBits || commas&(commas<<8|afterComma) != 0 {
			break
		}
		afterComma = commas >> 56
	}
	return count
}

// The kinds of byte in a list of terms, as bits.
const digit, comma, minus, other = 1, 2, 4, 8

var termBytes = func() (table [256]struct{ kind, mayNotFollow byte }) {
	for c := range table {
		table[c].kind = other
		table[c].mayNotFollow = digit | comma | minus
		if isDigit(byte(c)) {
			table[c].kind, table[c].mayNotFollow = digit, 0
		}
	}
	table[','].kind = comma
	table[','].mayNotFollow = comma | minus
	table['-'].kind = minus
	table['-'].mayNotFollow = digit | minus
	return table
}()

// idSet has a bit for every possible A-number.
type idSet [MaxID/64 + 1]uint64

func (s *idSet) has(id ID) bool { return s[id/64]>>(id%64)&1 == 1 }
func (s *idSet) add(id ID)      { s[id/64] |= 1 << (id % 64) }
