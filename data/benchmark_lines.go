package data

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"

	"github.com/seqmine/seqmine/data/internal/sheet"
)

// line is a line of numbers, under the nearest text since the last such line.
type line struct {
	number  int
	values  amounts
	caption string
	title   string // of an instance in the OR-Library
}

var instanceTitle = regexp.MustCompile(`(?i)^instance\s+(\S+)$`)

// scanLines stops at a row of a table, unless a line of numbers has come before it.
func (r *reader) scanLines(text string) (lines []line) {
	var next line
	store := make(amounts, 0, len(text)/2)
	for row := range strings.Lines(text) {
		next.number++
		from := len(store)
		var isPlain bool
		if store, isPlain = appendWholes(store, row); isPlain {
			next.values = store[from:len(store):len(store)]
		} else if store = store[:from]; r.scanText(&next, strings.TrimSpace(row)) && lines == nil {
			return nil
		}
		if len(next.values) > 0 {
			lines, next = append(lines, next), line{number: next.number}
		}
	}
	return lines
}

// appendWholes is the quick way for a line of whole numbers. [reader.scanText] gives the same.
func appendWholes(values amounts, row string) (_ amounts, isPlain bool) {
	const mostDigits = 15
	for k := 0; k < len(row); k++ {
		value, from := 0, k
		for ; k < len(row) && row[k]-'0' <= 9; k++ {
			value = value*10 + int(row[k]-'0')
		}
		if k-from > mostDigits || k < len(row) && row[k] > ' ' {
			return values, false
		} else if k > from {
			values = append(values, float64(value))
		}
	}
	return values, true
}

var (
	spacedDigits = regexp.MustCompile(`\d[ \t]+\d|;`) // then a comma is a decimal mark
	hasBlankCell = regexp.MustCompile(`(?:^|[,;] *)[,;] *\d`)
	partingMarks = strings.NewReplacer(";", " ", "=", " = ", ": ", " : ", ":\t", " : ")
)

// scanText reads any other line. It reports whether that has both words and a row's numbers.
func (r *reader) scanText(l *line, text string) (isMixed bool) {
	if title := instanceTitle.FindStringSubmatch(text); title != nil {
		l.title = title[1]
	}
	if l.values = nil; strings.IndexAny(text, "#%/`") == 0 {
		l.caption = cmp.Or(l.caption, "#")
		return false
	}
	parted := partingMarks.Replace(text)
	if !spacedDigits.MatchString(text) {
		parted = strings.ReplaceAll(parted, ",", " ")
	}
	fields, numbers, words := strings.Fields(parted), 0, 0
	for k, field := range fields {
		if sheet.KindOf(field) == sheet.Number {
			numbers++
		} else {
			words = k + 1
		}
	}
	caption, last := strings.Trim(strings.Join(fields[:words], " "), " :="), fields[words:]
	at := (&sheet.Sheet{File: r.made.File, Separator: sheet.Spaces}).At(l.number)
	switch {
	case len(last) == 1 && words > 0 && r.takesSize(r.typed(at, last[0]), caption):
		caption = ""
	case numbers > 0 && hasBlankCell.MatchString(text), numbers > 2 && 2*numbers > len(fields) && len(last) < 2:
		l.caption, l.values = text, amounts{none}
		return true
	case words == 0 || len(last) > 1 || len(last) == 1 && strings.Trim(fields[words-1], ":=") == "":
	default:
		caption, last = strings.Trim(text, " :="), nil
	}
	if isPassed(l.caption, 0) || !isPassed(caption, 0) { // "M0" does not replace the "SSD" above it
		l.caption = cmp.Or(caption, l.caption)
	}
	l.values = mapped(last, func(field string) float64 { return r.Number(r.typed(at, field)) })
	return words > 0 && len(last) > 1
}

// takesSize notes the likes of "jobs = 5".
func (r *reader) takesSize(value sheet.Cell, key string) bool {
	count, err := strconv.Atoi(value.Text)
	h := sheet.ParseHeading(key)
	if err != nil || !h.Is(sheet.JobCount|sheet.Count) {
		return false
	} else if h.Is(sheet.JobCount) {
		r.size[0] = count
	} else {
		r.size[1] = count
	}
	return true
}
