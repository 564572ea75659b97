package data_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/seqmine/seqmine/data"
)

func TestCandidatesReadAlikeHoweverTheyAreSaved(t *testing.T) {
	const want = "geo:1,0.5,0.25|my line:3,2,-1,1200"
	for text, want := range map[string]string{
		"geo,1,0.5,0.25\nmy line,3,2,-1,1200\n":                                                   want,
		"\ufeffMy weights\r\n\r\nname,t1,t2,t3,t4\r\ngeo,1,.5,2.5e-1,\r\nmy line,3,2,−1,1200\r\n": want,
		"Name;1;2;3;4\ngeo;1;0,5;0,25\nmy line;3;2;-1;1200\n":                                     want,
		",0,1,2,3\ngeo,1.0,0.50,0.25,\nmy line,3,2,-1,1200.0\n":                                   want,
		"geo\t1\t0.5\t0.25\nmy line\t3\t2\t-1\t1200\n":                                            want,
		"sequence,terms\ngeo,\"1,0.5,0.25\"\nmy line,\"[3, 2, -1, 1200]\"\n":                      want,
		"# two\nup 1 2 3\ndown 3 2 1\n":                                                           "up:1,2,3|down:3,2,1",
		"a,1,2\na,2,1\n":                                                                          `f:2: the candidate has no name in its first cell, or that of an earlier one`,
		"a,1,O.5,2\nb,1,2,3\n":                                                                    `f:1: cell C1 holds "O.5", which is not a number`,
		"a,x,y,2\nb,1,2,3\n":                                                                      `f:1: cell B1 holds "x", which is not a number`,
		"a,1,2,3\nb,1,,3\n":                                                                       `f:2: cell C2 holds "", which is not a number`,
		"a,1,2,3\nb\n":                                                                            `f:2: "b" has no terms`,
		"a,1,2,3\n,1,2,4\n":                                                                       "f:2: the candidate has no name in its first cell",
		"1,1,3\n2,2,2\n3,3,1":                                                                     "f:1: every row starts with a number",
		"name,offset,year,a1,a2,Remarks\n%p,1,2021,5,6,see 3\n\"a;b\",0,1999,7,8,\n":              "%p:5,6|a;b:7,8",
		"up,1,2,3,my first\ndown,3,2,1,\n":                                                        "up:1,2,3|down:3,2,1",
		"name,score,a1,a2\nx,9,1,2\n":                                                             `f:1: what does the column "score" hold?`,
		"name,a2,a1\nx,1,2\n":                                                                     "f:1: the headings number the terms out of order",
		"only words, here\n":                                                                      "f:1: found no candidate",
	} {
		records, err := data.Format{}.ReadCandidates(strings.NewReader(text), "f")
		var read []string
		for k := range records.Len() {
			name, terms := records.At(k)
			read = append(read, name+":"+terms)
		}
		if got := strings.Join(read, "|"); got != want && (err == nil || !strings.HasPrefix(err.Error(), want)) {
			t.Errorf("%q: got %q, %v; want %s", text, got, err, want)
		}
	}
}

func FuzzReadCandidates(f *testing.F) {
	f.Add("name;1;2\na;1,5;2e3\n")
	f.Fuzz(func(t *testing.T, text string) {
		records, _ := data.Format{}.ReadCandidates(strings.NewReader(text), "f")
		for k := range records.Len() {
			if name, terms := records.At(k); name == "" || strings.Trim(terms, "-0123456789.,") != "" {
				t.Errorf("%q gave %q and %q", text, name, terms)
			}
		}
	})
}

func TestALongListIsReadInPartsAsAShortOneIs(t *testing.T) {
	const count = 30_000
	var text strings.Builder
	text.WriteString("name;remark;a1;a2\n")
	for k := range count {
		fmt.Fprintf(&text, "c%d;\"two\nlines\";%d;-0,50\n", k, k)
	}
	list, err := data.Format{}.ReadCandidates(strings.NewReader(text.String()), "f")
	if err != nil || list.Len() != count {
		t.Fatal(list.Len(), err)
	}
	for k := range count {
		if name, terms := list.At(k); name != fmt.Sprint("c", k) || terms != fmt.Sprint(k, ",-0.5") {
			t.Fatalf("candidate %d is %s: %s", k, name, terms)
		}
	}
	_, err = data.Format{}.ReadCandidates(strings.NewReader(text.String()+"c7;;1;2\n"), "f")
	if !strings.HasPrefix(fmt.Sprint(err), fmt.Sprint("f:", 2*count+2, ": ")) {
		t.Errorf("a repeated name gave %v", err)
	}
}
