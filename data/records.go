package data

import (
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"

	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/ledger"
	"github.com/seqmine/seqmine/data/internal/shop"
)

// Column is one that [Format.ReadRecords] looks for.
type Column struct {
	Name     string
	Heading  *regexp.Regexp
	Required bool
	IsNumber bool
}

// Record is a table's row, by the names of the columns. It lacks those that are missing or empty.
type Record struct {
	Line    int
	Texts   map[string]string
	Numbers map[string]float64
}

// ErrNoTable means that no row of a file has the required headings.
var ErrNoTable = errors.New("found no table")

// ReadRecords returns the rows under the first header that has the required columns, in a text
// file however it was saved, a workbook, or a JSON list of objects. Other columns are ignored.
func (f Format) ReadRecords(r io.Reader, file string, columns []Column) ([]Record, error) {
	l := f.newLedger(file)
	sheets, err := quietCuttings(l, r)
	if err != nil {
		return nil, err
	}
	var all []Record
	missing := fmt.Errorf("%s:1: %w", file, ErrNoTable)
	for _, sheet := range sheets {
		const mostTitles = 100
		k := slices.IndexFunc(sheet.Rows[:min(len(sheet.Rows), mostTitles)], func(r grid.Row) bool { return placesOf(columns, r) != nil })
		if k < 0 {
			continue
		}
		own, err := records(l, columns, placesOf(columns, sheet.Rows[k]), sheet.Rows[k], sheet.Rows[k+1:])
		if err != nil || !f.AllSheets || !sheet.InWorkbook {
			return own, err
		}
		all, missing = append(all, own...), nil
	}
	return all, missing
}

// placesOf has −1 for a column that is missing. It is nil if that one is required.
func placesOf(columns []Column, header grid.Row) (places []int) {
	for _, column := range columns {
		place := slices.IndexFunc(grid.Texts(header.Cells), column.Heading.MatchString)
		if place < 0 && column.Required {
			return nil
		}
		places = append(places, place)
	}
	return places
}

func records(l *ledger.Ledger, columns []Column, places []int, header grid.Row, rows []grid.Row) ([]Record, error) {
	// Files that were joined repeat their header.
	rows = slices.DeleteFunc(slices.Clone(rows), func(r grid.Row) bool { return r.Text() == header.Text() })
	all := make([]Record, len(rows))
	for k, r := range rows {
		if len(r.Cells) > len(header.Cells) {
			return nil, l.Errorf(r.Line, "ragged row: it has %d cells, but the header has %d; "+
				"a cell with the delimiter in it needs quotation marks", len(r.Cells), len(header.Cells))
		}
		all[k] = Record{Line: r.Line, Texts: map[string]string{}, Numbers: map[string]float64{}}
	}
	for c, column := range columns {
		if places[c] >= 0 {
			if err := fillColumn(l, all, column, grid.Column(rows, places[c])); err != nil {
				return nil, err
			}
		}
	}
	return all, nil
}

func fillColumn(l *ledger.Ledger, all []Record, column Column, cells []grid.Cell) (err error) {
	mark := "."
	if column.IsNumber {
		if mark, err = shop.DecimalMark(l, cells); err != nil {
			return err
		}
	}
	for k, c := range cells {
		if c.IsBlank() || column.IsNumber && noBound.MatchString(c.Text) {
			continue
		}
		all[k].Texts[column.Name] = c.Text
		if !column.IsNumber {
			continue
		}
		number := c.Rough(mark)
		if c.Kind != grid.Number || math.IsNaN(number) || math.IsInf(number, 0) {
			return l.Faultf(c, column.Name, "holds %.40q, which is not a number", c.Text)
		}
		all[k].Numbers[column.Name] = number
	}
	return nil
}
