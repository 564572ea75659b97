package grid

import (
	"slices"
	"strings"
)

// Row is a line that is neither blank nor a comment, without its trailing empty cells.
// No stage after the first changes its cells, which the ledger shares.
type Row struct {
	Line     int
	Cells    []Cell
	Written  int  // cells, with the trailing empty ones
	AfterGap bool // blank lines or comments precede it
}

// Count returns how many cells are values, and how many are words.
func (r Row) Count() (values, words int) {
	for _, c := range r.Cells {
		if c.IsValue() {
			values++
		} else if !c.IsBlank() {
			words++
		}
	}
	return values, words
}

// HasValue reports whether any cell is one.
func (r Row) HasValue() bool { return slices.ContainsFunc(r.Cells, Cell.IsValue) }

// HasLabel reports whether the row starts with a word.
func (r Row) HasLabel() bool { return r.Cells[0].IsWord() }

// IsData is generous, so that a row with a typing error is refused and not skipped as prose.
func (r Row) IsData() bool {
	values, words := r.Count()
	if r.HasLabel() {
		words--
	}
	return values > 0 && values >= words
}

// IsCaption holds for prose, and for the likes of "Week 12".
func (r Row) IsCaption() bool {
	values, _ := r.Count()
	return !r.IsData() || r.HasLabel() && values == 1
}

// Filled returns the cells that are not blank.
func (r Row) Filled() []Cell {
	if !slices.ContainsFunc(r.Cells, Cell.IsBlank) {
		return r.Cells
	}
	return slices.DeleteFunc(slices.Clone(r.Cells), Cell.IsBlank)
}

// Text joins the cells with spaces.
func (r Row) Text() string { return strings.Join(Texts(r.Filled()), " ") }

// At returns a cell, or a blank one in its place.
func (r Row) At(column int) Cell {
	if column < len(r.Cells) {
		return r.Cells[column]
	}
	last := r.Cells[len(r.Cells)-1]
	blank := Cell{Line: last.Line, Column: last.Column + int32(column+1-len(r.Cells)), Sheet: last.Sheet}
	if column >= r.Written {
		blank.Kind = Missing
	}
	return blank
}

// Padded returns exactly so many cells.
func (r Row) Padded(width int) []Cell {
	cells := slices.Clip(r.Cells[:min(width, len(r.Cells))])
	for len(cells) < width {
		cells = append(cells, r.At(len(cells)))
	}
	return cells
}

// Trimmed drops trailing blank cells.
func Trimmed(cells []Cell) []Cell {
	for len(cells) > 0 && cells[len(cells)-1].IsBlank() {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// CellsOf returns each row's cells.
func CellsOf(rows []Row) [][]Cell {
	cells := make([][]Cell, len(rows))
	for k, r := range rows {
		cells[k] = r.Cells
	}
	return cells
}

// Column returns one cell of each row.
func Column(rows []Row, column int) []Cell {
	cells := make([]Cell, len(rows))
	for k, r := range rows {
		cells[k] = r.At(column)
	}
	return cells
}

// FirstData returns the index of the first row that is no caption, or −1.
func FirstData(rows []Row) int {
	return slices.IndexFunc(rows, func(r Row) bool { return !r.IsCaption() })
}
