package source

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"io/fs"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/ledger"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Text returns a text file as UTF-8 with LF line ends, however it was saved.
func Text(l *ledger.Ledger, r io.Reader) (string, error) {
	p := &reader{Ledger: l}
	raw, err := p.readAll(r)
	if err != nil {
		return "", err
	}
	return p.decode(raw)
}

func (p *reader) readAll(r io.Reader) ([]byte, error) {
	tooLarge := fmt.Errorf("%s: the file exceeds the limit of %d MiB", p.File, MaxFileBytes>>20)
	if file, ok := r.(fs.File); ok {
		if info, err := file.Stat(); err == nil && info.Size() > MaxFileBytes {
			return nil, tooLarge
		}
	}
	raw, err := io.ReadAll(io.LimitReader(r, MaxFileBytes+1))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", p.File, err)
	}
	if len(raw) > MaxFileBytes {
		return nil, tooLarge
	}
	return raw, nil
}

const zipSignature = "PK\x03\x04"

func isZip(raw []byte) bool { return bytes.HasPrefix(raw, []byte(zipSignature)) }

// otherFiles says what a file is by how it starts.
var otherFiles = map[string]string{
	zipSignature: "this is a workbook or an archive, not text",
	"\xd0\xcf\x11\xe0": "this is an old or encrypted Excel workbook; " +
		"save it as .xlsx, with no password, or as CSV",
	"\x1f\x8b":                "this file is compressed; unpack it first",
	"%PDF-":                   "this is a PDF; copy its table into a text file or a workbook",
	"\x93NUMPY":               "this is a binary NumPy array; write it with numpy.savetxt",
	"MATLAB 5.0 MAT-file":     "this is a binary MATLAB file; write the matrix with writematrix",
	"version https://git-lfs": "this is a Git LFS pointer, not the file itself; run `git lfs pull`",
}

func (p *reader) decode(raw []byte) (text string, err error) {
	if err := p.refuseOtherFile(string(raw[:min(len(raw), 64)])); err != nil {
		return "", err
	}
	charset := unicodeForm(raw)
	if charset == nil && (p.Encoding != "" || !utf8.Valid(raw)) {
		if charset, err = htmlindex.Get(cmp.Or(p.Encoding, "windows-1252")); err != nil {
			return "", fmt.Errorf("unknown encoding %q", p.Encoding)
		}
		if p.Encoding == "" {
			p.Assume("not UTF-8, so names are read as Windows-1252; pass --encoding if they look wrong")
		}
	}
	if charset != nil {
		if raw, err = charset.NewDecoder().Bytes(raw); err != nil {
			return "", fmt.Errorf("%s: %w", p.File, err)
		}
	}
	text = strings.ReplaceAll(strings.ReplaceAll(string(raw), "\r\n", "\n"), "\r", "\n")
	if at := strings.IndexByte(text, 0); at >= 0 {
		return "", p.Errorf(1+strings.Count(text[:at], "\n"), "this is not a text file")
	}
	const dosEndOfFile = "\x1a"
	text = strings.TrimSuffix(strings.ReplaceAll(text, "\ufeff", ""), dosEndOfFile)
	return text, p.refuseOtherFile(text)
}

func (p *reader) refuseOtherFile(start string) error {
	for signature, cause := range otherFiles {
		if strings.HasPrefix(start, signature) {
			return p.Errorf(1, "%s", cause)
		}
	}
	return nil
}

// unicodeForm goes by the byte-order mark, or the zero bytes of a first ASCII character.
func unicodeForm(raw []byte) encoding.Encoding {
	switch {
	case bytes.HasPrefix(raw, []byte("\xef\xbb\xbf")):
		return unicode.UTF8
	case bytes.HasPrefix(raw, []byte("\xff\xfe\x00\x00")), bytes.HasPrefix(raw, []byte("\x00\x00\xfe\xff")):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case len(raw) < 2:
		return nil
	case raw[0] == 0xff && raw[1] == 0xfe, raw[0] != 0 && raw[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case raw[0] == 0xfe && raw[1] == 0xff, raw[0] == 0 && raw[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// foreignText is what stays unread, by its marks.
var foreignText = []struct {
	mark  *regexp.Regexp
	cause string
}{
	{regexp.MustCompile(`(?m)^[ \t]*param\b[^\n]*:=`),
		"this is AMPL or MathProg data, which is not read; keep only the table of times"},
	{regexp.MustCompile(`(?i)\A\s*<(?:!doctype|html|\?xml)`),
		"this is a web page or XML; if it comes from GitHub, download the raw file"},
}

func (p *reader) refuseForeign(text string) ([]grid.Sheet, error) {
	sample := sampleOf(text)
	if !strings.ContainsAny(sample, "=<") {
		return nil, nil // which spares a benchmark the slow patterns
	}
	for _, foreign := range foreignText {
		if at := foreign.mark.FindStringIndex(sample); at != nil {
			return nil, p.Errorf(1+strings.Count(sample[:at[0]], "\n"), "%s", foreign.cause)
		}
	}
	return nil, nil
}
