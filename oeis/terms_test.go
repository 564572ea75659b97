package oeis_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/seqmine/seqmine/oeis"
)

// sequenceFiles maps a file to its first four terms, or to its error.
var sequenceFiles = map[string]string{
	"# b-file\n1 8\n2 -7\n3 0\n4 6\n6 ?\n":    "^8,-7,0,6$",
	"0 8\n-1 -7\n-2 0\n-3 6\n":                "^8,-7,0,6$",
	"n,a(n)\r\n1,8\r\n2,-7\r\n3,0\r\n4,6\r\n": "^8,-7,0,6$",
	"8, −7,\n0, 6, 5, ...\n":                  "^8,-7,0,6$",
	"8\n-7\n0\n6\n":                           "^8,-7,0,6$",
	"a = [\n8 -7 0 6]":                        "^8,-7,0,6$",
	"A999999 ,8,-7,0,6,\n":                    "^8,-7,0,6$",
	"8, -7, 0, 6 (list; graph; refs)":         "^8,-7,0,6$",
	"%I A999999 #7\n%S A999999 8,-7,\n%T A999999 0,6,\n%N A999999 5,5":   "^8,-7,0,6$",
	"%S A999999 8,7,0,6,\n%V A999999 8,-7,0,6,\n":                        "^8,-7,0,6$",
	"[\n{\n\"number\": 9, \"name\": \"#1\",\n\"data\": \"8,-7,0,6,1\"}]": "^8,-7,0,6$",
	`{"count": 1, "results": [{"number": 9, "data": "8,-7,0,6"}]}`:       "^8,-7,0,6$",
	"8,7": "^8,7$",

	"1 8\n2 7\n4 6\n":                    "^f:3: index 4 follows index 2",
	"3 8\n2 7\n3 6\n":                    "^f:3: index 3 follows index 2",
	"8,8\n7,6\n5,1\n":                    "^f:3: index 5",
	"1, 2,000, 3":                        `^f:1: "2,000" is not an integer`,
	"8, 7.5, 6":                          `^f:1: "7.5" is not an integer`,
	"8,,7":                               `^f:1: "" is not an integer`,
	"A000001 ,1,2,\nA000002 ,3,4,\n":     "^f:2: .*several sequences",
	"%S A000001 1,2\n%S A000002 3,4\n":   "^f:2: .*several entries",
	`[{"data": "1,2"}, {"data": "3,4"}]`: "^f:1: .*2 entries",
	"version https://git-lfs.github.com/spec/v1\nx": "^f:1: .*LFS",
	"# nothing\n": "^f: .*no terms",
}

func TestSequenceFiles(t *testing.T) {
	for text, want := range sequenceFiles {
		read, err := oeis.ReadTerms(strings.NewReader(text), "f", 4)
		got := read.Terms
		if err != nil {
			got = err.Error()
		}
		if !regexp.MustCompile(want).MatchString(got) {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestAnAddressIsAnANumber(t *testing.T) {
	for text, want := range map[string]oeis.ID{
		"https://oeis.org/A088661": 88661, "oeis.org/A088661/list": 88661, "http://oeis.org/A088661/b088661.txt": 88661,
		"https://oeis.org/search?q=id:A088661&fmt=json": 88661, "https://oeis.org/search?q=1,2,3": 0,
		"https://example.org/A088661": 0,
	} {
		if got, _ := oeis.ParseID(text); got != want {
			t.Errorf("%s: got %d", text, got)
		}
	}
}

func FuzzTerms(f *testing.F) {
	for text := range sequenceFiles {
		f.Add(text)
	}
	integers := regexp.MustCompile(`^-?\d+(?:,-?\d+){0,3}$`)
	f.Fuzz(func(t *testing.T, text string) {
		read, err := oeis.ReadTerms(strings.NewReader(text), "f", 4)
		if err == nil && !integers.MatchString(read.Terms) || err != nil && !strings.HasPrefix(err.Error(), "f:") {
			t.Errorf("%q, %v", read.Terms, err)
		}
	})
}
