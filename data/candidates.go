package data

import (
	"fmt"
	"io"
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

// ReadCandidates reads a table that has a candidate in each row: its name, and then its terms, in cells
// of their own or as one list. A record has the Texts "name" and "terms", which are exact and joined by commas.
func (f Format) ReadCandidates(from io.Reader, file string) (records []Record, err error) {
	r := f.newReader(file)
	defer r.Finish(&err)
	hasTerms := func(row sheet.Row) bool {
		return slices.ContainsFunc(row.Texts[1:], func(text string) bool { return sheet.KindOf(append(termsIn(text), "")[0]) == sheet.Number })
	}
	sheets := filter(r.sheetsOf(from, file), func(s *sheet.Sheet) bool {
		s.DropComments()
		return slices.ContainsFunc(s.Rows, hasTerms) && !r.isNamed(r.Drop, file+":"+s.Name)
	})
	if len(sheets) == 0 {
		r.Refuse(r.top, "found no candidate: each row needs a name, and then two or more numbers")
	} else if len(sheets) > 1 {
		r.Ask(sheets[1].At(1), "several sheets may hold candidates; which does not?",
			mapped(sheets, func(s *sheet.Sheet) sheet.Choice { return choicesFor(file + ":" + s.Name)[0] })...)
	}
	s := sheets[0]
	if s.Fault != nil {
		r.Refuse(*s.Fault, "cell %s %s", s.Fault.Name(), s.Fault.Text)
	} else if len(s.Rows) > mostCandidates+1 {
		r.Refuse(s.At(s.Rows[mostCandidates].Line), "the file exceeds the limit of %d candidates", mostCandidates)
	}
	start := max(slices.IndexFunc(s.Rows, hasTerms), 0)
	if top := s.Cells(s.Rows[start]); nameHeading.MatchString(top[0].Text) && countsUp(mapped(top[1:], sheet.Cell.Rough)) && start+1 < len(s.Rows) {
		start++
	}
	var header []sheet.Cell
	if start > 0 && len(filter(s.Rows[start-1].Texts, func(text string) bool { return text != "" })) > 1 {
		header = s.Cells(s.Rows[start-1])
	}
	places := mapped(header, func(c sheet.Cell) int { _, place := sheet.ParseHeading(c.Text).Series(); return place })
	if !slices.IsSorted(filter(places[min(len(places), 1):], func(place int) bool { return place >= 0 })) {
		r.Refuse(header[0], "the headings number the terms out of order")
	}
	lines, isAllNumbers := map[string]int{}, header == nil
	for _, row := range s.Rows[start:] {
		cells := s.Cells(row)
		name := strings.Join(strings.Fields(cells[0].Text), " ")
		switch {
		case r.isNamed(r.Drop, file+":"+name):
			continue
		case name == "" || lines[name] > 0:
			r.Refuse(cells[0], "the candidate has no name in its first cell, or that of an earlier one: %.40q", name)
		case len(records) > 1 && row.Line == s.Rows[len(s.Rows)-1].Line && sheet.ParseHeading(name).Is(sheet.Total):
			r.Ask(cells[0], fmt.Sprintf("%.40q looks like a total; rename it if it is a candidate", name), choicesFor(file+":"+name)...)
		}
		lines[name], isAllNumbers = row.Line, isAllNumbers && cells[0].Kind == sheet.Number
		records = append(records, Record{Line: row.Line, Texts: map[string]string{"name": name, "terms": r.termsOf(cells, header)}})
	}
	if isAllNumbers {
		r.Refuse(s.At(s.Rows[start].Line), "every row starts with a number, so the names may be missing, "+
			"or the candidates in columns; give each row a name with a letter in it, and then its terms")
	}
	return records, nil
}

func termsIn(list string) []string {
	return strings.FieldsFunc(list, func(r rune) bool { return strings.ContainsRune(", [](){}", r) })
}

// termsOf passes over remarks: those under a heading that is no term's, and any words after the last term.
func (r *reader) termsOf(row, header []sheet.Cell) string {
	var cells []sheet.Cell
	for k, c := range row[1:] {
		name := append(header[min(k+1, len(header)):], sheet.Cell{})[0].Text
		switch {
		case r.isNamed(r.Drop, name, r.made.File+":"+name) && name != "":
		case c.Kind == sheet.Number && r.flaggedAs(name) != 0 || termHeading.MatchString(name):
			cells = append(cells, c)
		case c.IsValue() && !sheet.ParseHeading(name).Is(sheet.Remark|sheet.Identifier) || sheet.KindOf(append(termsIn(c.Text), "")[0]) == sheet.Number && len(row) == 2:
			r.askAbout(header[k+1], "column", name, []sheet.Choice{choicesFor(name, "term")[0], choicesFor(r.made.File + ":" + name)[0]})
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
	return strings.Join(mapped(cells, func(c sheet.Cell) string {
		text := r.Exact(c)
		if text[0] == '0' || strings.ContainsAny(text, ".eE+") {
			value, _ := new(big.Rat).SetString(text) // its exponent has at most three digits
			decimals, _ := value.FloatPrec()
			return value.FloatString(decimals)
		}
		return text
	}), ",")
}
