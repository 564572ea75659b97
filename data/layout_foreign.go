package data

import (
	"regexp"
	"strings"
)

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

func claimForeign(p *parser, s sheet) claim {
	sample := sampleOf(s.text)
	for _, foreign := range foreignText {
		if at := foreign.mark.FindStringIndex(sample); at != nil {
			return refusal(p.errorf(1+strings.Count(sample[:at[0]], "\n"), "%s", foreign.cause))
		}
	}
	if p.delimiter != ',' && isFlexibleShop(s.rows) {
		return refusal(p.errorf(s.rows[1].line,
			"each operation has a choice of machines: this is a flexible shop, not a flow shop"))
	}
	return claim{}
}

// isFlexibleShop recognises Brandimarte's layout: the size, and for each job its number
// of operations, each of which is a count and so many pairs of machine and time.
func isFlexibleShop(rows []row) bool {
	if len(rows) < 3 || len(rows[0].cells) < 2 || len(rows[0].cells) > 3 {
		return false
	}
	size, ok := integers(row{cells: rows[0].cells[:2]})
	if !ok || len(size) < 2 || size[0] != int64(len(rows)-1) {
		return false
	}
	isMatrix := true
	for _, r := range rows[1:] {
		numbers, ok := integers(r)
		if !ok || !listsOperations(numbers, size[1]) {
			return false
		}
		isMatrix = isMatrix && sizeLine{jobs: int(size[0]), machines: int(size[1])}.fits(len(numbers))
	}
	return !isMatrix
}

func listsOperations(numbers []int64, machines int64) bool {
	operations := int64(0)
	rest := numbers[1:]
	for ; len(rest) > 0; operations++ {
		if rest[0] < 1 || rest[0] > machines || rest[0] > int64(len(rest)-1)/2 {
			return false
		}
		rest = rest[1+2*rest[0]:]
	}
	return operations > 0 && operations == numbers[0]
}
