package oeis

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// Limits on dumps and b-files. Input beyond them is refused.
const (
	MaxLineBytes  = 1 << 20
	MaxTermDigits = 10_000
	MaxLines      = 20_000_000
	MaxBytes      = 1 << 30 // after decompression
)

// LineError is a malformed line. Reading may go on after it.
type LineError struct {
	File  string
	Line  int
	ID    ID // 0 if the line has no readable A-number
	Cause string
	Kept  bool // the line was used all the same
}

func (e *LineError) Error() string { return fmt.Sprintf("%s:%d: %s", e.File, e.Line, e.Cause) }

// lines streams the text of a file, whatever its compression, encoding and line ends.
type lines struct {
	file    string
	number  int
	text    io.Reader
	scanner *bufio.Scanner
	size    int64
	failure error // of the last read, other than io.EOF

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
	l := &lines{file: file}
	buffered := bufio.NewReaderSize(r, 1<<16)
	start, err := peek(buffered)
	if bytes.HasPrefix(start, []byte{0x1f, 0x8b}) {
		var unzipped *gzipReader
		if unzipped, err = newGzipReader(buffered); err == nil {
			buffered = bufio.NewReaderSize(unzipped, 1<<16)
			start, err = peek(buffered)
		}
	}
	if err != nil {
		return nil, l.readError(err)
	}
	l.text = buffered
	if order, ok := utf16Order(start); ok {
		l.text = transform.NewReader(buffered, unicode.UTF16(order, unicode.UseBOM).NewDecoder())
	}
	l.scanner = bufio.NewScanner(l)
	l.scanner.Buffer(make([]byte, 1<<16), MaxLineBytes+len("\r\n"))
	l.scanner.Split(l.split)
	return l, nil
}

func peek(r *bufio.Reader) ([]byte, error) {
	start, err := r.Peek(2)
	if err == io.EOF {
		err = nil
	}
	return start, err
}

// utf16Order recognises UTF-16 by its mark, or by the zero half of an ASCII character.
func utf16Order(start []byte) (order unicode.Endianness, ok bool) {
	switch {
	case len(start) < 2:
		return order, false
	case start[0] == 0xff && start[1] == 0xfe, start[0] != 0 && start[1] == 0:
		return unicode.LittleEndian, true
	case start[0] == 0xfe && start[1] == 0xff, start[0] == 0 && start[1] != 0:
		return unicode.BigEndian, true
	}
	return order, false
}

func (l *lines) Read(p []byte) (int, error) {
	n, err := l.text.Read(p)
	l.size += int64(n)
	if l.size > MaxBytes {
		err = fmt.Errorf("the text exceeds the limit of %d MiB", MaxBytes>>20)
	}
	if err != nil && err != io.EOF {
		l.failure = err
	}
	return n, err
}

// split ends lines at LF, CRLF or CR. It withholds a line that a failed read cut
// short, whose last term would look whole.
func (l *lines) split(data []byte, atEOF bool) (advance int, line []byte, err error) {
	const window = 1024 // so that a file without LFs is not searched to its end for each line
	for from := 0; from < len(data); from += window {
		part := data[from:min(from+window, len(data))]
		end := bytes.IndexByte(part, '\n')
		if end >= 0 {
			part = part[:end]
		}
		if cr := bytes.IndexByte(part, '\r'); cr >= 0 {
			end = cr
		}
		if end < 0 {
			continue
		}
		end += from
		switch {
		case data[end] == '\r' && end+1 == len(data) && !atEOF:
			return 0, nil, nil
		case bytes.HasPrefix(data[end:], []byte("\r\n")):
			return end + 2, data[:end], nil
		}
		return end + 1, data[:end], nil
	}
	if atEOF && len(data) > 0 && l.failure == nil {
		return len(data), data, nil
	}
	return 0, nil, nil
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
		if l.number > MaxLines {
			return nil, l.errorf("the file exceeds the limit of %d lines", MaxLines)
		}
		const byteOrderMark, dosEndOfFile = "\ufeff", "\x1a"
		line := bytes.TrimPrefix(l.scanner.Bytes(), []byte(byteOrderMark))
		line = bytes.TrimSpace(bytes.TrimSuffix(line, []byte(dosEndOfFile)))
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
	if len(digits) > MaxTermDigits {
		return "", l.errorf("a term of %d digits exceeds the limit of %d", len(digits), MaxTermDigits)
	}
	return "", nil
}
