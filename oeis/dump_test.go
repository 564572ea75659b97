package oeis_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding/unicode"

	"github.com/seqmine/seqmine/oeis"
)

func ExampleDumpReader() {
	dump, _ := oeis.NewDumpReader(strings.NewReader("# a comment\nA000045 ,0,1,1,2,3,\nA000046 ,1,x,\n"), "stripped")
	for sequence, err := dump.Next(); err != io.EOF; sequence, err = dump.Next() {
		if err != nil {
			fmt.Println(err) // reading goes on after a *oeis.LineError
			continue
		}
		fmt.Println(sequence.ID, sequence.Terms)
	}
	// Output:
	// A000045 0,1,1,2,3
	// stripped:3: A000046, term 2: "x" is not an integer
}

// readAll returns the sequences as "A000001=1,2", and the malformed lines' messages.
func readAll(r io.Reader) (sequences, malformed []string, err error) {
	dump, err := oeis.NewDumpReader(r, "f")
	for err == nil {
		var s oeis.Sequence
		s, err = dump.Next()
		if errors.As(err, new(*oeis.LineError)) {
			malformed = append(malformed, err.Error())
			err = nil
		} else if err == nil {
			sequences = append(sequences, s.ID.String()+"="+s.Terms)
		}
	}
	if err == io.EOF {
		err = nil
	}
	return sequences, malformed, err
}

func gzipped(text string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	io.WriteString(w, text)
	w.Close()
	return b.String()
}

func utf16(text string, order unicode.Endianness, mark unicode.BOMPolicy) string {
	encoded, _ := unicode.UTF16(order, mark).NewEncoder().String(text)
	return encoded
}

const cleanDump = "# one\n# two\nA000009 ,1,-2,123456789012345678901234567890,\nA000002 ,,\nA1000000 ,0,\n"

func TestDumpsAsPeopleSaveThem(t *testing.T) {
	crlf := strings.ReplaceAll(cleanDump, "\n", "\r\n")
	for name, text := range map[string]string{
		"clean": cleanDump, "gzip": gzipped(cleanDump),
		"two gzip members": gzipped(cleanDump[:20]) + gzipped(cleanDump[20:]),
		"CRLF":             crlf, "BOM": "\ufeff" + cleanDump,
		"UTF-16":          utf16(crlf, unicode.LittleEndian, unicode.UseBOM),
		"gzipped UTF-16":  gzipped(utf16(crlf, unicode.LittleEndian, unicode.UseBOM)),
		"no last commas":  strings.ReplaceAll(cleanDump, ",\n", "\n"),
		"no last newline": strings.TrimSpace(cleanDump),
		"blank lines":     strings.ReplaceAll(cleanDump, "\n", " \n\n"),
		"spaced":          strings.ReplaceAll(cleanDump, ",", ", "), "no comments": cleanDump[12:],
	} {
		got, malformed, err := readAll(iotest.OneByteReader(strings.NewReader(text)))
		if want := "[A000009=1,-2,123456789012345678901234567890 A000002= A1000000=0]"; fmt.Sprint(got) != want ||
			malformed != nil || err != nil {
			t.Errorf("%s: %v, %v, %v", name, got, malformed, err)
		}
	}
}

func TestMalformedLinesAreSkippedWithTheirCause(t *testing.T) {
	for line, cause := range map[string]string{
		"A000002 ,1,,2,": `term 2: "" is not an integer`, "A000002 ,1.5,": `"1.5"`, "A000002 ,1-2,": `"1-2"`,
		"A000002 ,-,":   `"-"`,
		"A000002 ,1 2,": `"1 2"`, "A000002 ,1.2E+15,": "not an integer", "A000001 ,7,": "repeated",
		"A12 ,1,":       "six or seven digits",
		"A12345678 ,1,": "six or seven digits", "A000000 ,1,": "A-number", "A000002 A name": "`names` file",
	} {
		got, malformed, err := readAll(strings.NewReader("A000001 ,1,\r\n" + line + "\r\nA000003 ,3,\r\n"))
		if fmt.Sprint(got) != "[A000001=1 A000003=3]" || err != nil || len(malformed) != 1 ||
			!strings.HasPrefix(malformed[0], "f:2: ") || !strings.Contains(malformed[0], cause) {
			t.Errorf("%s: %v, %v, %v", line, got, malformed, err)
		}
	}
}

type endless string

func (e endless) Read(p []byte) (n int, _ error) {
	for n+len(e) <= len(p) {
		n += copy(p[n:], e)
	}
	return max(n, copy(p, e)), nil
}

func TestOtherFilesAndLimitsAreRefused(t *testing.T) {
	whole := gzipped(cleanDump)
	for cause, r := range map[string]io.Reader{
		"HTML":         strings.NewReader("<!DOCTYPE html>\n<p>403</p>\n"),
		"`names` file": strings.NewReader("A000045 Fibonacci numbers.\n"),
		"no sequences": strings.NewReader("# only this\n"), "truncated": strings.NewReader(whole[:len(whole)-4]),
		"checksum": strings.NewReader(whole[:len(whole)-8] + "12345678"), "limit of 1048576 bytes": endless("1"),
		"limit of 20000000 lines": endless("\n"), "limit of 1024 MiB": endless("#" + strings.Repeat("x", 998) + "\n"),
		"CR alone":         strings.NewReader(strings.ReplaceAll(cleanDump, "\n", "\r")),
		"middle of a line": strings.NewReader("A000001 ,1,\nA000002 ,2,1"),
		"invalid header":   strings.NewReader(whole + "some garbage"),
		"10001 digits":     strings.NewReader("A000001 ," + strings.Repeat("9", oeis.MaxTermDigits+1)),
	} {
		if _, _, err := readAll(r); err == nil || !strings.Contains(err.Error(), cause) ||
			!strings.HasPrefix(err.Error(), "f:") {
			t.Errorf("want %q, got %v", cause, err)
		}
	}
}

func TestATermCutShortIsNeverReturned(t *testing.T) {
	got, _, err := readAll(io.MultiReader(strings.NewReader("A000001 ,1,\nA000002 ,12"),
		iotest.ErrReader(io.ErrUnexpectedEOF)))
	if fmt.Sprint(got) != "[A000001=1]" || err == nil {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestNames(t *testing.T) {
	var skipped []string
	names, err := oeis.ReadNames(strings.NewReader(gzipped("# c\r\nA000001 Erd\xf6s, "+
		"a <b>\r\nnoise\r\nA000002 Möbius\r\nA000003 outside\r\n")), "f",
		oeis.Range{First: 1, Last: 2}, func(bad *oeis.LineError) { skipped = append(skipped, fmt.Sprint(bad.Line)) })
	if got := fmt.Sprint(names, skipped, err); got != "map[A000002:Möbius] [2 3] <nil>" {
		t.Error(got)
	}
	if _, err := oeis.ReadNames(strings.NewReader(cleanDump), "f", oeis.Range{}, nil); err == nil ||
		!strings.Contains(err.Error(), "f:3: not an OEIS `names` dump") {
		t.Errorf("a stripped dump as names: %v", err)
	}
}

func TestBFile(t *testing.T) {
	for text, want := range map[string]string{
		"\ufeff# c\r\n-1 5\r\n0\t-6\r\n\r\n1 7 # d\r\n2 8\r\n": "5,-6,7 <nil>",
		"1 5\n3 6\n": " f:2: index 3 follows index 1",
		"1 5\n2 x\n": ` f:2: "x" is not an integer`, "": " f: the file holds no terms",
	} {
		if s, err := oeis.ReadBFile(strings.NewReader(text), "f", 3); fmt.Sprint(s.Terms, " ", err) != want {
			t.Errorf("%q: got %s %v, want %s", text, s.Terms, err, want)
		}
	}
}

func TestIDsAndRanges(t *testing.T) {
	for _, text := range []string{"A088661", "a88661", "88661"} {
		if id, err := oeis.ParseID(text); id.String() != "A088661" || err != nil {
			t.Errorf("%s: %v, %v", text, id, err)
		}
	}
	for _, text := range []string{"", "A", "0", "A10000000", "A5-A4", "A1-", "-3", "B1"} {
		if r, err := oeis.ParseRange(text); err == nil {
			t.Errorf("%q was read as %v", text, r)
		}
	}
}

var cleanTerms = regexp.MustCompile(`^(-?\d+(,-?\d+)*)?$`)

func FuzzDump(f *testing.F) {
	f.Add(cleanDump)
	f.Add(gzipped(cleanDump))
	f.Add(utf16(cleanDump, unicode.LittleEndian, unicode.UseBOM))
	f.Fuzz(func(t *testing.T, text string) {
		sequences, _, _ := readAll(strings.NewReader(text))
		for _, s := range sequences {
			if id, terms, _ := strings.Cut(s, "="); !cleanTerms.MatchString(terms) || id == "A000000" {
				t.Errorf("accepted %q", s)
			}
		}
	})
}

func FuzzNames(f *testing.F) {
	f.Add("# c\nA000001 Erd\xf6s\r\nA000002 x\n")
	f.Fuzz(func(t *testing.T, text string) {
		names, _ := oeis.ReadNames(strings.NewReader(text), "f", oeis.Range{}, func(*oeis.LineError) {})
		for id, name := range names {
			if id < 1 || id > oeis.MaxID || name != strings.ToValidUTF8(name, "") || strings.ContainsAny(name, "\r\n") {
				t.Errorf("accepted %s %q", id, name)
			}
		}
	})
}

func FuzzBFile(f *testing.F) {
	f.Add("# c\n0 1\n1 -2\n")
	f.Fuzz(func(t *testing.T, text string) {
		if s, err := oeis.ReadBFile(strings.NewReader(text), "f", 9); err == nil &&
			(s.Terms == "" || !cleanTerms.MatchString(s.Terms)) {
			t.Errorf("accepted %q", s.Terms)
		}
	})
}

func TestADumpMayHoldTheLastANumber(t *testing.T) {
	line := oeis.MaxID.String() + " ,1,2,3,\n"
	dump, err := oeis.NewDumpReader(strings.NewReader(line), "dump")
	if err != nil {
		t.Fatal(err)
	}
	if got, err := dump.Next(); err != nil || got.ID != oeis.MaxID {
		t.Errorf("%+v, %v", got, err)
	}
}
