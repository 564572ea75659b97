package table

import (
	"bufio"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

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

// Writer streams rows. The formats that align columns fit them to the first rows.
type Writer struct {
	out     *bufio.Writer
	format  Format
	columns []string
	csv     *csv.Writer
	held    [][]Cell
	started bool
	rows    int
	widths  []int
	numeric []bool
}

const rowsToMeasure = 1000

// NewWriter starts a table. Nothing is certain to be printed before [Writer.Close].
func NewWriter(out io.Writer, format Format, columns []string) *Writer {
	w := &Writer{out: bufio.NewWriterSize(out, 1<<16), format: format, columns: slices.Clone(columns)}
	w.csv = csv.NewWriter(w.out)
	return w
}

// Row prints one cell per column. It does not keep the slice.
func (w *Writer) Row(cells []Cell) error {
	if w.started {
		return w.print(cells)
	}
	if w.held = append(w.held, slices.Clone(cells)); len(w.held) < rowsToMeasure {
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
		w.out.WriteString("\\hline\n\\end{tabular}\n")
	}
	w.csv.Flush()
	return w.out.Flush()
}

func (w *Writer) start() error {
	w.started = true
	header, alignment := make([]Cell, len(w.columns)), ""
	for c, name := range w.columns {
		header[c] = Text(name)
		width, numeric := runewidth.StringWidth(Printable(name, "")), false
		for _, row := range w.held {
			width, numeric = max(width, runewidth.StringWidth(Printable(row[c].shown, ""))), numeric || row[c].kind == number
		}
		w.widths, w.numeric = append(w.widths, width), append(w.numeric, numeric)
		alignment += map[bool]string{true: "r", false: "l"}[numeric]
	}
	switch w.format {
	case JSON:
		w.out.WriteString("[")
		w.columns = jsonKeys(w.columns)
	case LaTeX:
		fmt.Fprintf(w.out, "\\begin{tabular}{%s}\n\\hline\n%s\\hline\n", alignment, latexRow(header))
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
	switch w.rows++; w.format {
	case CSV:
		err = w.printCSV(cells)
	case JSON:
		_, err = w.out.WriteString(w.jsonRow(cells))
	case LaTeX:
		_, err = w.out.WriteString(latexRow(cells))
	default:
		_, err = w.out.WriteString(w.alignedRow(cells))
	}
	return err
}

func (w *Writer) alignedRow(cells []Cell) string {
	parts := make([]string, len(cells))
	for c, cell := range cells {
		if shown := Printable(cell.shown, ""); w.numeric[c] {
			parts[c] = runewidth.FillLeft(shown, w.widths[c])
		} else {
			parts[c] = runewidth.FillRight(shown, w.widths[c])
		}
	}
	return strings.TrimRight(strings.Join(parts, "  "), " ") + "\n"
}

func (w *Writer) printCSV(cells []Cell) error {
	record := make([]string, len(cells))
	for c, cell := range cells {
		if record[c] = cell.exact; cell.kind == literal {
			record[c] = cell.shown
		}
		if cell.kind == number {
			continue
		}
		// An apostrophe stops a spreadsheet from taking text for a formula.
		record[c] = Printable(record[c], "\t\r\n")
		if start := strings.TrimLeft(record[c], " "); start != "" && strings.ContainsRune("=+-@\t\r\n", rune(start[0])) {
			record[c] = "'" + record[c]
		}
	}
	if len(record) == 1 && record[0] == "" {
		_, err := w.out.WriteString("\"\"\n") // readers skip an empty line
		return err
	}
	return w.csv.Write(record)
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

var latexEscapes = strings.NewReplacer(
	`\`, `\textbackslash{}`, `&`, `\&`, `%`, `\%`, `$`, `\$`, `#`, `\#`, `_`, `\_`, `{`, `\{`, `}`, `\}`,
	`~`, `\textasciitilde{}`, `^`, `\textasciicircum{}`, `<`, `\textless{}`, `>`, `\textgreater{}`, `[`, `{[}`,
)

func latexRow(cells []Cell) string {
	parts := make([]string, len(cells))
	for c, cell := range cells {
		parts[c] = latexEscapes.Replace(Printable(cell.shown, ""))
	}
	return strings.Join(parts, " & ") + " \\\\\n"
}
