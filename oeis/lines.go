package oeis

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// Limits on dumps and b-files. Input beyond them is refused.
const (
	MaxLineBytes  = 1 << 20
	maxTermDigits = 10_000
	maxLines      = 20_000_000
	maxBytes      = 1 << 30 // after decompression
)

// LineError is a malformed line. Reading may go on after it.
type LineError struct {
	File  string
	Line  int
	ID    ID // 0 if the line has no readable A-number
	Cause string
}

func (e *LineError) Error() string { return fmt.Sprintf("%s:%d: %s", e.File, e.Line, e.Cause) }

// lines streams the text of a file, gzipped or plain.
type lines struct {
	file    string
	number  int
	text    io.Reader
	scanner *bufio.Scanner
	size    int64
	failure error // of the last read, other than io.EOF
	isOpen  bool  // the latest line has no line end

	held, again []numberedLine // lines looked at ahead, before and after replay
}

type numberedLine struct {
	number int
	text   string
}

// replay has next return the held lines once more.
func (l *lines) replay() { l.again, l.held = l.held, nil }

// nextUncommented is next without what follows a #.
func (l *lines) nextUncommented() (numberedLine, error) {
	for {
		line, err := l.next()
		if err != nil {
			return numberedLine{}, err
		}
		isJSON := bytes.ContainsRune(line, '"')
		if before, _, found := bytes.Cut(line, []byte("#")); found && (!isJSON || len(before) == 0) {
			line = bytes.TrimSpace(before)
		}
		if len(line) > 0 {
			return numberedLine{l.number, string(line)}, nil
		}
	}
}

func newLines(r io.Reader, file string) (*lines, error) {
	const gzipMagic = "\x1f\x8b"
	l := &lines{file: file}
	buffered := bufio.NewReaderSize(r, 1<<16)
	r = buffered
	if start, _ := buffered.Peek(len(gzipMagic)); string(start) == gzipMagic {
		var err error
		if r, err = gzip.NewReader(buffered); err != nil {
			return nil, l.readError(err)
		}
	}
	l.text = transform.NewReader(r, unicode.BOMOverride(transform.Nop))
	l.scanner = bufio.NewScanner(l)
	l.scanner.Buffer(make([]byte, 1<<16), MaxLineBytes+len("\r\n"))
	l.scanner.Split(l.split)
	return l, nil
}

func (l *lines) Read(p []byte) (int, error) {
	n, err := l.text.Read(p)
	l.size += int64(n)
	if l.size > maxBytes {
		err = fmt.Errorf("the text exceeds the limit of %d MiB", maxBytes>>20)
	}
	if err != nil && err != io.EOF {
		l.failure = err
	}
	return n, err
}

// split withholds a line that a failed read cut short, whose last term would look whole.
func (l *lines) split(data []byte, atEOF bool) (advance int, line []byte, err error) {
	advance, line, err = bufio.ScanLines(data, atEOF && l.failure == nil)
	if advance > 0 {
		l.isOpen = data[advance-1] != '\n'
	}
	return advance, line, err
}

// next returns the next line that is not blank, trimmed, and valid until the
// following call. It returns io.EOF at the end.
func (l *lines) next() ([]byte, error) {
	if len(l.again) > 0 {
		line := l.again[0]
		l.again = l.again[1:]
		l.number = line.number
		return []byte(line.text), nil
	}
	for l.scanner.Scan() {
		l.number++
		if l.number > maxLines {
			return nil, l.errorf("the file exceeds the limit of %d lines", maxLines)
		}
		line := bytes.TrimSpace(l.scanner.Bytes())
		if bytes.IndexByte(line, '\r') >= 0 {
			return nil, l.errorf("its lines end in CR alone; save it with LF or CRLF")
		}
		if len(line) > 0 {
			return line, nil
		}
	}
	if err := l.scanner.Err(); err != nil {
		return nil, l.readError(err)
	}
	return nil, io.EOF
}

func (l *lines) readError(err error) error {
	l.number++
	switch {
	case errors.Is(err, bufio.ErrTooLong):
		return l.errorf("the line exceeds the limit of %d bytes", MaxLineBytes)
	case errors.Is(err, io.ErrUnexpectedEOF):
		return l.errorf("the gzip data is truncated; download the file again")
	}
	return fmt.Errorf("%s:%d: %w", l.file, l.number, err)
}

// errorf makes an error that ends the reading.
func (l *lines) errorf(format string, args ...any) error {
	return fmt.Errorf("%s:%d: %s", l.file, l.number, fmt.Sprintf(format, args...))
}

func (l *lines) malformed(id ID, cause string) *LineError {
	return &LineError{File: l.file, Line: l.number, ID: id, Cause: cause}
}

// cutID splits the A-number off a line. It returns 0 if there is none.
func cutID(line []byte) (id ID, rest []byte) {
	end := 1
	for ; end < len(line) && end <= 8 && isDigit(line[end]); end++ {
		id = 10*id + ID(line[end]-'0')
	}
	if digits := end - 1; line[0] != 'A' || digits < 6 || digits > 7 {
		return 0, line
	}
	return id, bytes.TrimSpace(line[end:])
}

func isDigit(c byte) bool { return c-'0' < 10 }

// checkTerm returns why term is no integer, or "". Only too many digits is an error.
func (l *lines) checkTerm(term []byte) (cause string, err error) {
	digits := bytes.TrimPrefix(term, []byte("-"))
	if len(digits) == 0 || bytes.ContainsFunc(digits, func(r rune) bool { return r < '0' || r > '9' }) {
		return fmt.Sprintf("%.40q is not an integer", term), nil
	}
	if len(digits) > maxTermDigits {
		return "", l.errorf("a term of %d digits exceeds the limit of %d", len(digits), maxTermDigits)
	}
	return "", nil
}
