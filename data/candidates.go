package data

import (
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/ledger"
	"github.com/seqmine/seqmine/data/internal/shop"
	"github.com/seqmine/seqmine/data/internal/words"
)

// mostCandidates is as many as a formula's grid may have.
const mostCandidates = 1_000_000

// ReadCandidates reads a table that has a candidate in each row: its name, and then its terms, in cells
// of their own or as one list. A record has the Texts "name" and "terms", which are exact and joined by commas.
func (f Format) ReadCandidates(r io.Reader, file string) ([]Record, error) {
	l := f.newLedger(file)
	sheets, err := quietCuttings(l, r)
	if err != nil {
		return nil, err
	}
	sheet, err := sheetOfCandidates(l, sheets)
	if err != nil {
		return nil, err
	}
	rows, err := belowHeadings(l, sheet)
	if err != nil {
		return nil, err
	} else if len(rows) > mostCandidates {
		return nil, l.Errorf(rows[mostCandidates].Line, "the file exceeds the limit of %d candidates", mostCandidates)
	}
	var cells []grid.Cell
	for _, row := range rows {
		cells = append(cells, termCells(row)...)
	}
	mark, err := shop.DecimalMark(l, cells)
	if err != nil {
		return nil, err
	}
	records := make([]Record, len(rows))
	lines := map[string]int{}
	for k, row := range rows {
		name := strings.Join(strings.Fields(row.At(0).Text), " ")
		if name == "" {
			return nil, l.Errorf(row.Line, "the candidate has no name in its first cell")
		} else if k > 1 && k == len(rows)-1 && words.Of(name, false) == words.Total {
			return nil, l.Errorf(row.Line, "%.40q looks like a total, not like a candidate; remove the row, or rename it", name)
		} else if lines[name] > 0 {
			return nil, l.Errorf(row.Line, "the name %.40q is taken by line %d", name, lines[name])
		}
		lines[name] = row.Line
		terms, err := termsOf(l, row, mark)
		if err != nil {
			return nil, err
		}
		records[k] = Record{Line: row.Line, Texts: map[string]string{"name": name, "terms": terms}}
	}
	return records, nil
}

// termCells splits a single cell, since one term alone makes no candidate.
func termCells(row grid.Row) []grid.Cell {
	if len(row.Cells) != 2 || row.Cells[1].Marks&grid.Stored != 0 {
		return row.Cells[min(1, len(row.Cells)):]
	}
	var cells []grid.Cell
	list := strings.Trim(row.Cells[1].Text, "[](){} ")
	for term := range strings.FieldsFuncSeq(list, func(r rune) bool { return r == ',' || r == ' ' }) {
		cell := grid.Typed(term, row.Line, 2)
		cell.Sheet, cell.Marks = row.Cells[1].Sheet, grid.Stored // commas part the terms, so any mark is a point
		cells = append(cells, cell)
	}
	return cells
}

func isNumber(c grid.Cell) bool { return c.Kind == grid.Number }

func hasTerms(row grid.Row) bool {
	cells := termCells(row)
	return len(cells) > 1 && 2*grid.Count(cells, isNumber) >= len(cells)
}

// sheetOfCandidates takes the cutting in which most rows are well formed. A workbook must leave no choice.
func sheetOfCandidates(l *ledger.Ledger, sheets []grid.Sheet) (best grid.Sheet, err error) {
	most := 0
	for _, sheet := range sheets {
		score := 0
		for _, row := range sheet.Rows {
			cells := termCells(row)
			if hasTerms(row) {
				score += 1 + len(sheet.Rows)*min(len(row.Cells)-1, 2)*(grid.Count(cells, isNumber)/len(cells))
			}
			if strings.ContainsAny(row.At(0).Text, ";\t") {
				score = math.MinInt32 // the true delimiter is still in the name
			}
		}
		switch {
		case sheet.InWorkbook && (sheet.Hidden || l.Sheet != "" && !strings.EqualFold(sheet.Name, l.Sheet)):
		case sheet.InWorkbook && score > 0 && most > 0:
			return best, fmt.Errorf("%s: the sheets %.40q and %.40q may both hold candidates; keep only one",
				l.File, best.Name, sheet.Name)
		case score > most:
			best, most = sheet, score
		}
	}
	if most == 0 {
		return best, fmt.Errorf("%s:1: found no candidate: each row needs a name, and then two or more numbers", l.File)
	}
	return best, nil
}

var nameHeading = regexp.MustCompile(
	`(?i)^(?:|name|nom|nombre|nome|naam|candidates?|sequences?|label|family|id|k|i|terms?|weights?|machines?)$`)

// belowHeadings drops the titles and the header, which may number the terms.
func belowHeadings(l *ledger.Ledger, sheet grid.Sheet) ([]grid.Row, error) {
	rows := sheet.Rows
	// A row with any number among its terms is no title, so that a slip in the first is not passed over.
	first := slices.IndexFunc(rows, func(row grid.Row) bool {
		return hasTerms(row) || sheet.Delimiter != grid.Spaces && len(row.Cells) > 2 && slices.ContainsFunc(row.Cells[1:], isNumber)
	})
	if row := rows[first]; nameHeading.MatchString(row.At(0).Text) && grid.CountUp(row.Cells[1:]) && first+1 < len(rows) {
		return rows[first+1:], nil
	}
	numbersTerms := first > 0 && strings.ContainsAny(rows[first-1].At(1).Text, "0123456789")
	if !numbersTerms && grid.Count(grid.Column(rows[first:], 0), isNumber) == len(rows)-first {
		return nil, l.Errorf(rows[first].Line, "every row starts with a number, so the names may be missing, "+
			"or the candidates in columns; give each row a name with a letter in it, and then its terms")
	}
	return rows[first:], nil
}

func termsOf(l *ledger.Ledger, row grid.Row, mark string) (string, error) {
	const longestTerm = 1000
	var terms []string
	for k, cell := range termCells(row) {
		_, exponent, _ := strings.Cut(strings.ToLower(cell.Text), "e")
		value, err := cell.Exact(mark)
		if err != nil {
			return "", l.Errorf(row.Line, "term %d, %.40q, %v", k+1, cell.Text, err)
		}
		decimals, _ := value.FloatPrec()
		if terms = append(terms, value.FloatString(decimals)); len(terms[k]) > longestTerm {
			return "", l.Errorf(row.Line, "term %d has the exponent %.40s, beyond the limit of %d digits", k+1, exponent, longestTerm)
		}
	}
	if terms == nil {
		return "", l.Errorf(row.Line, "%.40q has no terms", row.At(0).Text)
	}
	return strings.Join(terms, ","), nil
}
