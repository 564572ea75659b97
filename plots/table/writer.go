package table

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/mattn/go-runewidth"
)

// Format is a way to print a table.
type Format string

// The formats.
const (
	Aligned Format = "table"
	CSV     Format = "csv"
	JSON    Format = "json" // an array with one object per row
	LaTeX   Format = "latex"
)

// Check refuses a value that is none of the formats. The empty Format means Aligned.
func (f Format) Check() error {
	if !slices.Contains([]Format{"", Aligned, CSV, JSON, LaTeX}, f) {
		return fmt.Errorf("unknown table format %q: use table, csv, json or latex", string(f))
	}
	return nil
}

// Writer streams rows. The formats that align columns fit them to the first rows.
type Writer struct {
	out     *bufio.Writer
	format  Format
	columns []string
	latex   *latexTable
	held    [][]Cell
	started bool
	rows    int
	widths  []int
	numeric []bool
}

const rowsToMeasure = 1000

// NewWriter starts a table. Nothing is certain to be printed before [Writer.Close].
func NewWriter(out io.Writer, format Format, columns []string) *Writer {
	return &Writer{out: bufio.NewWriterSize(out, 1<<16), format: format, columns: slices.Clone(columns)}
}

// Row prints one cell per column. It does not keep the slice.
func (w *Writer) Row(cells []Cell) error {
	if len(cells) != len(w.columns) {
		return fmt.Errorf("a row has %d cells, but the table has %d columns", len(cells), len(w.columns))
	}
	if w.started {
		return w.print(cells)
	}
	w.held = append(w.held, slices.Clone(cells))
	if len(w.held) < rowsToMeasure {
		return nil
	}
	return w.start()
}

// Close ends the table, and leaves the underlying writer open.
func (w *Writer) Close() error {
	if !w.started {
		if err := w.start(); err != nil {
			return err
		}
	}
	switch w.format {
	case JSON:
		w.out.WriteString("\n]\n")
	case LaTeX:
		w.out.WriteString(w.latex.end())
	}
	return w.out.Flush()
}

func (w *Writer) start() error {
	if err := w.format.Check(); err != nil {
		return err
	}
	w.started = true
	header := make([]Cell, len(w.columns))
	for c, name := range w.columns {
		header[c] = Text(name)
		width := runewidth.StringWidth(Printable(name, ""))
		numeric := false
		for _, row := range w.held {
			width = max(width, runewidth.StringWidth(Printable(row[c].shown, "")))
			numeric = numeric || row[c].kind == number
		}
		w.widths = append(w.widths, width)
		w.numeric = append(w.numeric, numeric)
	}
	switch w.format {
	case JSON:
		w.out.WriteString("[")
		w.columns = jsonKeys(w.columns)
	case LaTeX:
		w.latex = newLatexTable(header, w.held, w.numeric)
		w.out.WriteString(w.latex.begin())
	default:
		w.held = slices.Insert(w.held, 0, header)
	}
	for _, row := range w.held {
		if err := w.print(row); err != nil {
			return err
		}
	}
	w.held = nil
	return nil
}

func (w *Writer) print(cells []Cell) (err error) {
	w.rows++
	switch w.format {
	case CSV:
		err = w.printCSV(cells)
	case JSON:
		_, err = w.out.WriteString(w.jsonRow(cells))
	case LaTeX:
		_, err = w.out.WriteString(w.latex.row(cells))
	default:
		_, err = w.out.WriteString(w.alignedRow(cells))
	}
	return err
}

func (w *Writer) alignedRow(cells []Cell) string {
	parts := make([]string, len(cells))
	for c, cell := range cells {
		shown := Printable(cell.shown, "")
		if w.numeric[c] {
			parts[c] = runewidth.FillLeft(shown, w.widths[c])
		} else {
			parts[c] = runewidth.FillRight(shown, w.widths[c])
		}
	}
	return strings.TrimRight(strings.Join(parts, "  "), " ") + "\n"
}

func (w *Writer) printCSV(cells []Cell) error {
	if len(cells) == 1 && cells[0].CSV() == "" {
		w.out.WriteString(`""`) // readers skip an empty line
	}
	for c, cell := range cells {
		if c > 0 {
			w.out.WriteByte(',')
		}
		w.out.WriteString(cell.CSV())
	}
	return w.out.WriteByte('\n')
}

// CSV returns the cell as a field, quoted if need be.
func (c Cell) CSV() string {
	if c.kind == number {
		return c.exact
	}
	field := c.exact
	if c.kind == literal {
		field = c.shown
	}
	// An apostrophe stops a spreadsheet from taking text for a formula.
	field = Printable(field, "\t\r\n")
	if looksLikeFormula := strings.IndexAny(strings.TrimLeft(field, " "), "=+-@\t\r\n") == 0; looksLikeFormula {
		field = "'" + field
	}
	if strings.ContainsAny(field, ",\"\r\n") || strings.TrimLeftFunc(field, unicode.IsSpace) != field || field == `\.` {
		return `"` + strings.ReplaceAll(field, `"`, `""`) + `"`
	}
	return field
}

func (w *Writer) jsonRow(cells []Cell) string {
	var row strings.Builder
	if w.rows > 1 {
		row.WriteByte(',')
	}
	row.WriteString("\n{")
	for c, cell := range cells {
		if c > 0 {
			row.WriteByte(',')
		}
		row.WriteString(w.columns[c])
		switch {
		case cell.kind == null:
			row.WriteString("null")
		case cell.kind == text || cell.kind == number && beyondDoubles(cell.exact):
			row.WriteString(quoteJSON(cell.exact))
		default:
			row.WriteString(cell.exact)
		}
	}
	row.WriteByte('}')
	return row.String()
}

// beyondDoubles holds for integers that most JSON readers would round.
func beyondDoubles(digits string) bool {
	if len(digits) < len("9007199254740992") || strings.ContainsAny(digits, ".e") {
		return false
	}
	n, err := strconv.ParseInt(digits, 10, 64)
	return err != nil || n > 1<<53 || n < -1<<53
}

// jsonKeys quotes the columns and numbers repeated ones, which an object would lose.
func jsonKeys(columns []string) []string {
	var keys []string
	for _, name := range columns {
		key := quoteJSON(name) + ":"
		for repeat := 2; slices.Contains(keys, key); repeat++ {
			key = quoteJSON(fmt.Sprintf("%s_%d", name, repeat)) + ":"
		}
		keys = append(keys, key)
	}
	return keys
}

func quoteJSON(s string) string {
	quoted, _ := json.Marshal(s) // a string always encodes
	return string(quoted)
}
