package data

import (
	"cmp"
	"fmt"
	"io"
	"iter"
	"math/big"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/data/internal/sheet"
)

// mostCandidates is as many as a formula's grid may have.
const mostCandidates = 1_000_000

var (
	nameHeading = headed(`|name|nom|nombre|nome|naam|candidates?|sequences?|label|family|id|k|i|terms?|weights?|machines?`)
	termHeading = headed(`|terms?|weights?|values?|data|sequence|(?:\pL|term|weight|machine)?[ _(\[]?\d+[)\]]?`)
)

// Candidates is a list of names and terms. It holds no pointers, as a million would keep the collector busy.
type Candidates struct {
	texts []byte
	ends  []int // of each name, and of its terms
}

// Len counts the candidates.
func (c Candidates) Len() int { return len(c.ends) / 2 }

// At returns a candidate. Its terms are exact, and joined by commas.
func (c Candidates) At(k int) (name, terms string) {
	from := 0
	if k > 0 {
		from = c.ends[2*k-1]
	}
	both := string(c.texts[from:c.ends[2*k+1]])
	return both[:c.ends[2*k]-from], both[c.ends[2*k]-from:]
}

// ReadCandidates reads a table that has a candidate in each row: its name, and then its terms, in cells of their own or as one list.
func (f Format) ReadCandidates(from io.Reader, file string) (list Candidates, err error) {
	r := f.newReader(file)
	defer r.Finish(&err)
	var columns *termColumns
	var firstName, lastName sheet.Cell
	isMet, isAllNumbers := map[string]bool{}, true
	for s := range r.candidateParts(from, file) {
		rows := s.Rows
		if columns == nil {
			columns, rows = r.termColumnsOf(s)
		}
		for _, row := range rows {
			cells := s.Cells(row)
			name := strings.Clone(strings.Join(strings.Fields(cells[0].Text), " "))
			switch {
			case r.Drop != nil && r.isNamed(r.Drop, file+":"+name):
				lastName = sheet.Cell{}
				continue
			case name == "" || isMet[name]:
				r.Refuse(cells[0], "the candidate has no name in its first cell, or that of an earlier one: %.40q", name)
			case list.Len() == mostCandidates:
				r.Refuse(cells[0], "the file exceeds the limit of %d candidates", mostCandidates)
			}
			isMet[name], isAllNumbers = true, isAllNumbers && cells[0].Kind == sheet.Number
			firstName, lastName = cmp.Or(firstName, cells[0]), cells[0]
			list.texts = append(list.texts, name...)
			list.ends = append(list.ends, len(list.texts))
			list.texts = r.appendTerms(list.texts, cells, columns)
			list.ends = append(list.ends, len(list.texts))
		}
	}
	if list.Len() == 0 {
		r.Refuse(r.top, "found no candidate: each row needs a name, and then two or more numbers")
	} else if isAllNumbers && columns.header == nil {
		r.Refuse(firstName, "every row starts with a number, so the names may be missing, "+
			"or the candidates in columns; give each row a name with a letter in it, and then its terms")
	} else if name := lastName.Text; list.Len() > 2 && sheet.ParseHeading(name).Is(sheet.Total) {
		r.Ask(lastName, fmt.Sprintf("%.40q looks like a total; rename it if it is a candidate", name), choicesFor(file+":"+name)...)
	}
	return list, nil
}

func hasTerms(row sheet.Row) bool {
	return slices.ContainsFunc(row.Texts[1:], func(text string) bool { return sheet.KindOf(append(termsIn(text), "")[0]) == sheet.Number })
}

// candidateParts yields a workbook's one sheet of candidates, or a text in parts.
func (r *reader) candidateParts(from io.Reader, file string) iter.Seq[*sheet.Sheet] {
	const partBytes = 1 << 18
	return func(yield func(*sheet.Sheet) bool) {
		var first *sheet.Sheet
		for s := range r.partsOf(from, file, partBytes) {
			s.DropComments()
			isSameSheet := first != nil && s.Name == first.Name
			if !isSameSheet && (!slices.ContainsFunc(s.Rows, hasTerms) || r.isNamed(r.Drop, file+":"+s.Name)) {
				continue
			} else if first = cmp.Or(first, s); s.Name != first.Name {
				r.Ask(s.At(1), "several sheets may hold candidates; which does not?", choicesFor(file + ":" + first.Name)[0], choicesFor(file + ":" + s.Name)[0])
				return
			} else if s.Fault != nil {
				r.Refuse(*s.Fault, "cell %s %s", s.Fault.Name(), s.Fault.Text)
			}
			if !yield(s) {
				return
			}
		}
	}
}

// termColumns is what a header, if there is one, says of each column.
type termColumns struct {
	header                       []sheet.Cell
	isDropped, isTerm, isFlagged []bool
}

// termColumnsOf also returns the rows below the header.
func (r *reader) termColumnsOf(s *sheet.Sheet) (*termColumns, []sheet.Row) {
	start := slices.IndexFunc(s.Rows, hasTerms)
	if top := s.Cells(s.Rows[start]); nameHeading.MatchString(top[0].Text) && countsUp(mapped(top[1:], sheet.Cell.Rough)) && start+1 < len(s.Rows) {
		start++
	}
	c := &termColumns{}
	if start > 0 && len(filter(s.Rows[start-1].Texts, func(text string) bool { return text != "" })) > 1 {
		c.header = s.Cells(s.Rows[start-1])
	}
	places := mapped(c.header, func(c sheet.Cell) int { _, place := sheet.ParseHeading(c.Text).Series(); return place })
	if !slices.IsSorted(filter(places[min(len(places), 1):], func(place int) bool { return place >= 0 })) {
		r.Refuse(c.header[0], "the headings number the terms out of order")
	}
	c.isDropped = mapped(c.header, func(h sheet.Cell) bool { return h.Text != "" && r.isNamed(r.Drop, h.Text, s.File+":"+h.Text) })
	c.isTerm = mapped(c.header, func(h sheet.Cell) bool { return termHeading.MatchString(h.Text) })
	c.isFlagged = mapped(c.header, func(h sheet.Cell) bool { return r.flaggedAs(h.Text) != 0 })
	return c, s.Rows[start:]
}

func termsIn(list string) []string {
	return strings.FieldsFunc(list, func(r rune) bool { return strings.ContainsRune(", [](){}", r) })
}

// appendTerms passes over remarks: those under a heading that is no term's, and any words after the last term.
func (r *reader) appendTerms(texts []byte, row []sheet.Cell, columns *termColumns) []byte {
	cells, header := row[1:1], columns.header
	for k := 1; k < len(row); k++ {
		switch c := row[k]; {
		case k < len(header) && columns.isDropped[k]:
		case k >= len(header) || columns.isTerm[k] || c.Kind == sheet.Number && columns.isFlagged[k]:
			cells = append(cells, c)
		case c.IsValue() && !sheet.ParseHeading(header[k].Text).Is(sheet.Remark|sheet.Identifier) ||
			sheet.KindOf(append(termsIn(c.Text), "")[0]) == sheet.Number && len(row) == 2:
			name := header[k].Text
			r.askAbout(header[k], "column", name, []sheet.Choice{choicesFor(name, "term")[0], choicesFor(r.made.File + ":" + name)[0]})
			cells = append(cells, c)
		}
	}
	for len(cells) > 0 && !strings.ContainsAny(cells[len(cells)-1].Text, "0123456789") && (header == nil || cells[len(cells)-1].Text == "") {
		cells = cells[:len(cells)-1]
	}
	if len(cells) == 1 { // one term alone makes no candidate, so commas part a list, and any mark is a point
		list := cells[0]
		list.Sheet = &sheet.Sheet{File: list.Sheet.File, Name: list.Sheet.Name, Separator: ','}
		cells = mapped(termsIn(list.Text), func(text string) sheet.Cell { return r.typed(list, text) })
	}
	if len(cells) == 0 {
		r.Refuse(row[0], "%.40q has no terms", row[0].Text)
	}
	for _, c := range cells {
		texts = append(append(texts, shortest(r.Exact(c))...), ',')
	}
	return texts[:len(texts)-1]
}

// shortest writes a number without an exponent, and without a sign or a zero that says nothing.
func shortest(text string) string {
	whole, fraction, hasPoint := strings.Cut(strings.TrimPrefix(text, "-"), ".")
	isShortest := whole != "" && (whole[0] > '0' || whole == "0") && (!hasPoint || fraction != "" && !strings.HasSuffix(fraction, "0"))
	if isShortest && strings.IndexByte(text, 'e') < 0 && strings.IndexByte(text, 'E') < 0 {
		return text
	}
	value, _ := new(big.Rat).SetString(text) // its exponent has at most three digits
	decimals, _ := value.FloatPrec()
	return value.FloatString(decimals)
}
