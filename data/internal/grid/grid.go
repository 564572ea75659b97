// Package grid is what the reader's stages hand on: sheets of typed cells that remember where they stood.
//
// The stages run one way. Package source makes a grid of a file's bytes, block finds its tables, role
// says what each row and column is, and shop makes an instance. Package ledger sees that no number is lost.
package grid

import (
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/width"
)

// Kind is what a cell holds.
type Kind uint8

const (
	Empty   Kind = iota
	Missing      // its row ends before it
	Text
	Number
	Duration // such as 1:30 or 45 min
	Date
	Truth
	Formula // that has no value; its text is the formula
)

// Marks is what a workbook knows of a cell beside its kind.
type Marks uint8

const (
	Stored Marks = 1 << iota // as a value, so that its text is ours and has a decimal point
	HiddenRow
	HiddenColumn
	Money // by its format
)

// Cell is a value with its place in the file.
type Cell struct {
	Text         string
	Line, Column int32 // from 1
	ID           int32 // in the ledger; 0 for a cell that the reader made up
	Sheet        uint16
	Kind         Kind
	Marks        Marks
}

// Typed returns the cell for a text, of the kind that it looks like.
func Typed(text string, line, column int) Cell {
	c := Cell{Text: text, Kind: kindOf(text), Line: int32(line), Column: int32(column)}
	// East Asian keyboards type digits of full width.
	if c.Kind == Text && strings.ContainsAny(text, "０１２３４５６７８９") {
		if narrow := width.Narrow.String(text); kindOf(narrow) != Text {
			c.Text, c.Kind = narrow, kindOf(narrow)
		}
	}
	return c
}

func kindOf(text string) Kind {
	switch {
	case text == "":
		return Empty
	case IsDigits(text):
		return Number
	case !strings.ContainsAny(text, "0123456789"):
		if strings.EqualFold(text, "true") || strings.EqualFold(text, "false") {
			return Truth
		}
		return Text
	case isPlainDecimal(text):
		return Number
	case isDate(text):
		return Date
	case numeric.MatchString(text):
		return Number
	case isDuration(text):
		return Duration
	}
	return Text
}

// IsBlank holds for a cell with nothing in it.
func (c Cell) IsBlank() bool { return c.Kind <= Missing }

// IsValue holds for what the ledger must account for: a number, duration or date, or a formula for one.
func (c Cell) IsValue() bool { return c.Kind >= Number && c.Kind != Truth }

// IsWord holds for any other cell that is not blank.
func (c Cell) IsWord() bool { return c.Kind == Text || c.Kind == Truth }

// IsAmount holds for what may be a processing time.
func (c Cell) IsAmount() bool { return c.Kind == Number || c.Kind == Duration || c.Kind == Formula }

// Address returns the likes of "C7".
func (c Cell) Address() string { return Letters(int(c.Column)) + strconv.Itoa(int(c.Line)) }

// Letters names a column as a spreadsheet does.
func Letters(column int) (letters string) {
	for ; column > 0; column = (column - 1) / 26 {
		letters = string(rune('A'+(column-1)%26)) + letters
	}
	return letters
}

// Texts returns each cell's text.
func Texts(cells []Cell) []string {
	if cells == nil {
		return nil
	}
	texts := make([]string, len(cells))
	for k, c := range cells {
		texts[k] = c.Text
	}
	return texts
}

// Count returns how many cells pass a test.
func Count(cells []Cell, passes func(Cell) bool) (count int) {
	for _, c := range cells {
		if passes(c) {
			count++
		}
	}
	return count
}

// Transposed turns a rectangle of cells, or of their ticks.
func Transposed[T Cell | int64](rows [][]T) [][]T {
	if len(rows) == 0 {
		return nil
	}
	all := make([]T, len(rows)*len(rows[0]))
	for r, row := range rows {
		for c, cell := range row {
			all[c*len(rows)+r] = cell
		}
	}
	return slices.Collect(slices.Chunk(all, len(rows)))
}

// Spaces stands for runs of white space, as a delimiter.
const Spaces = ' '

// Form is how a sheet was written.
type Form uint8

const (
	Lines    Form = iota // of text, or the rows of a workbook
	Lists                // in brackets or after keys: one matrix, with any names in the first column
	Pairs                // likewise, of machine and time
	Flat                 // one long list, whose lines may be its rows
	Records              // JSON objects, under a row of their keys
	Scalars              // named values, one to a row
	Declared             // a key of a shop in JSON, whose name says what it is
)

// Sheet is a workbook's sheet, a text file, or one list of a file of several.
type Sheet struct {
	File       string
	Name       string
	Form       Form
	Rows       []Row
	Delimiter  rune // a comma in a workbook and in lists, whose numbers are written as in such a file
	Shop       int  // which of a list of instances it belongs to
	InWorkbook bool
	Hidden     bool
	Headed     bool // the first row of a list holds headings
	Labelled   bool // the first column of a list holds names
	Loose      bool // a list's rows only stand side by side, as in J1 = […], J2 = […]
}

// HasAddresses reports whether a user would find a cell as "C7".
func (s Sheet) HasAddresses() bool { return s.Form == Lines && s.Delimiter != Spaces }
