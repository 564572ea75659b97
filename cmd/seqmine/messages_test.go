package main

import (
	"fmt"
	"os"
	"strings"
	"testing"
)

// said returns both streams of a command, which may fail.
func (f folder) said(args ...string) string {
	streams, _ := f.command("seqmine", args...).CombinedOutput()
	return string(streams)
}

func TestOnlyTheFirstHundredMalformedLinesAreNamed(t *testing.T) {
	f := newFolder(t)
	var dump strings.Builder
	for id := 1; id <= 2100; id++ {
		term := "1"
		if id%20 == 0 {
			term = "x"
		}
		fmt.Fprintf(&dump, "A%06d ,%s,2,3,4,\n", id, term)
	}
	f.write("dump", dump.String())
	said := f.said("search", "--dump", "dump", "--instances", "ta001")
	for text, times := range map[string]int{"line skipped": 100, "further malformed": 1, "105 malformed": 1} {
		if got := strings.Count(said, text); got != times {
			t.Errorf("%q is said %d times, want %d", text, got, times)
		}
	}
}

func TestAFailedSearchSaysWhetherItLeftARunUnfinished(t *testing.T) {
	f := newFolder(t)
	f.writeSynthetic("whole.gz", 60_000, 2)
	whole, err := os.ReadFile(f.path("whole.gz"))
	check(t, err)
	f.write("cut.gz", string(whole[:len(whole)-100]))
	search := []string{"search", "--dump", "cut.gz", "--instances", "ta001", "--run", "r"}
	if said := f.said(search...); !strings.Contains(said, "is unfinished") {
		t.Error(said)
	}
	if said := f.said(append(search, "--scheme", "mirror")...); strings.Contains(said, "unfinished") {
		t.Error(said)
	}
}

func TestNoWarningOfASlowNEHWhereItIsQuickOrNotNeeded(t *testing.T) {
	f := newFolder(t)
	f.write("huge.txt", "100000 8\n"+strings.Repeat("1 2 3 4 5 6 7 8\n", 100_000))
	f.write("bounds.csv", "instance,upper bound\nhuge,800028\n")
	for _, command := range []string{"solve ta111", "compare --instances huge.txt --bounds bounds.csv --method ra"} {
		said := f.said(strings.Fields(command)...)
		if strings.Contains(said, "slow") || !strings.Contains(said, "RPD") {
			t.Errorf("%s: %s", command, said)
		}
	}
}

func TestAnInstanceIsPickedHoweverItsAccentsAreEncoded(t *testing.T) {
	f := newFolder(t)
	f.write("cafe\u0301.txt", "3 2\n1 2\n3 4\n5 6\n")
	if rows := f.rows("solve", "ta001", "cafe\u0301.txt", "--instance", "caf\u00e9"); rows[0]["jobs"] != "3" {
		t.Error(rows)
	}
}

func TestAWeakBoundGivesNoGap(t *testing.T) {
	f := newFolder(t)
	f.write("shop.json", `{"times": [[9, 1, 9], [1, 9, 1], [9, 9, 9], [5, 1, 8]], "due": [20, 20, 27, 25], "weights": [1, 2, 3, 4]}`)
	if said := f.said("solve", "shop.json", "--objective", "weighted-tardiness"); !strings.Contains(said, "too weak") {
		t.Errorf("got %s", said)
	}
	if said := f.said("solve", "ta001"); !strings.Contains(said, "0.63% above that bound") {
		t.Errorf("got %s", said)
	}
}
