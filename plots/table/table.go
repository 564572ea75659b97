// Package table prints rows for people and programs, so that text stays text
// and numbers stay exact in every format.
package table

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"
)

type kind int

const (
	null kind = iota
	text
	number
	literal // a JSON value that the other formats show as text
)

// Cell is one value. The zero Cell is empty: NULL, or not known.
type Cell struct {
	kind  kind
	exact string // for CSV and JSON
	shown string // for people
	link  string

	emphasis Emphasis
}

// Emphasis shows in LaTeX and on a web page.
type Emphasis int

// The emphases. The zero value is none.
const (
	Bold Emphasis = iota + 1
	Underlined
)

// With returns the cell with an emphasis.
func (c Cell) With(e Emphasis) Cell {
	c.emphasis = e
	return c
}

// Noted returns the cell with words after it for people. Programs still get the value alone.
func (c Cell) Noted(words string) Cell {
	c.shown += " " + words
	return c
}

// Emphasis returns the cell's.
func (c Cell) Emphasis() Emphasis { return c.emphasis }

// Text makes a cell of text.
func Text(s string) Cell { return Cell{kind: text, exact: s, shown: s} }

// Abridged makes text that people see cut to about width characters.
func Abridged(s string, width int) Cell {
	cell := Text(s)
	if runes := []rune(s); len(runes) > width {
		cell.shown = string(runes[:width-1]) + "…"
	}
	return cell
}

// Link makes text that a web page links to url.
func Link(s, url string) Cell { return Cell{kind: text, exact: s, shown: s, link: url} }

// Int makes a cell of an integer.
func Int[T int | int64](n T) Cell { return Decimal(strconv.FormatInt(int64(n), 10)) }

// Decimal makes a cell of a number that is already written out.
func Decimal(digits string) Cell { return Cell{kind: number, exact: digits, shown: digits} }

// Float makes a number that people see rounded to decimals, or to ten digits if
// that is negative. NaN is empty.
func Float(x float64, decimals int) Cell {
	if math.IsNaN(x) {
		return Cell{}
	} else if math.IsInf(x, 0) {
		return Text(fmt.Sprint(x))
	}
	cell := Decimal(strconv.FormatFloat(x, 'f', -1, 64))
	if size := math.Abs(x); size != 0 && (size < 1e-7 || size >= 1<<53) {
		cell.exact = strconv.FormatFloat(x, 'e', -1, 64)
	}
	cell.shown = strconv.FormatFloat(x, 'g', 10, 64)
	if decimals >= 0 {
		cell.shown = strconv.FormatFloat(x, 'f', decimals, 64)
	}
	return cell
}

// Probability makes a number that people see to two significant digits, so that a small one is not taken for zero.
func Probability(p float64) Cell {
	cell := Float(p, 0)
	if cell.kind == number {
		cell.shown = strconv.FormatFloat(p, 'g', 2, 64)
	}
	return cell
}

// Time makes a cell of a reading of the clock, in ISO 8601 with no time zone. The zero time is empty.
func Time(at time.Time) Cell {
	if at.IsZero() {
		return Cell{}
	}
	return Text(at.Format("2006-01-02T15:04:05.999"))
}

// Bool makes a cell that is true or false in JSON, and yes or no elsewhere.
func Bool(b bool) Cell {
	return Cell{kind: literal, exact: strconv.FormatBool(b), shown: map[bool]string{true: "yes", false: "no"}[b]}
}

// Ints makes a cell that is an array in JSON, and spaced numbers elsewhere.
func Ints(list []int) Cell {
	spaced := strings.Trim(fmt.Sprint(list), "[]")
	return Cell{kind: literal, exact: "[" + strings.ReplaceAll(spaced, " ", ",") + "]", shown: spaced}
}

// Numbers is [Ints] for cells that hold any numbers.
func Numbers(cells []Cell) Cell {
	var digits []string
	for _, c := range cells {
		digits = append(digits, c.Number())
	}
	return Cell{kind: literal, exact: "[" + strings.Join(digits, ",") + "]", shown: strings.Join(digits, " ")}
}

// Queues makes a cell of jobs by station and machine, which is written as JSON in every format. nil is empty.
func Queues(queues [][][]int) Cell {
	if queues == nil {
		return Cell{}
	}
	nested := strings.ReplaceAll(fmt.Sprint(queues), " ", ",")
	return Cell{kind: literal, exact: nested, shown: nested}
}

// Texts makes a cell that is an array in JSON, and a list with commas elsewhere.
func Texts(list []string) Cell {
	quoted := make([]string, len(list))
	for i, s := range list {
		quoted[i] = quoteJSON(s)
	}
	return Cell{kind: literal, exact: "[" + strings.Join(quoted, ",") + "]", shown: strings.Join(list, ", ")}
}

// String returns the cell as people see it.
func (c Cell) String() string { return c.shown }

// URL returns where the cell links to, or "".
func (c Cell) URL() string { return c.link }

// Number returns the cell's exact value if it is a number, or "".
func (c Cell) Number() string {
	if c.kind != number {
		return ""
	}
	return c.exact
}

// Printable spells out the characters that would steer a terminal, or reorder
// the text around them, or that XML forbids. Those in keep pass.
func Printable(s, keep string) string {
	steers := func(r rune) bool {
		isOdd := r > unicode.MaxASCII && unicode.In(r, unicode.Bidi_Control, unicode.Noncharacter_Code_Point)
		return (unicode.IsControl(r) || isOdd) && !strings.ContainsRune(keep, r)
	}
	s = strings.ToValidUTF8(s, "\ufffd")
	if !strings.ContainsFunc(s, steers) {
		return s
	}
	var safe strings.Builder
	for _, r := range s {
		if steers(r) {
			safe.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			safe.WriteRune(r)
		}
	}
	return safe.String()
}

// Table is rows held in memory. To stream them, use a [Writer].
type Table struct {
	Columns []string
	Rows    [][]Cell
	Note    string // small print, which only LaTeX has below the table
}

// New starts a table.
func New(columns ...string) *Table { return &Table{Columns: columns} }

// Add appends a row of one cell per column.
func (t *Table) Add(cells ...Cell) { t.Rows = append(t.Rows, cells) }

// Write prints the table.
func (t *Table) Write(out io.Writer, format Format) error {
	w := NewWriter(out, format, t.Columns)
	for _, row := range t.Rows {
		if err := w.Row(row); err != nil {
			return err
		}
	}
	err := w.Close()
	if err == nil && format == LaTeX && t.Note != "" {
		_, err = fmt.Fprintf(
			out,
			"\n\\smallskip\\noindent{\\footnotesize\\raggedright %s\\par}\n",
			escapeLatex(Printable(t.Note, "")),
		)
	}
	return err
}

// Thousands writes a count as people read it, such as 10,000.
func Thousands(n int) string { return Grouped(strconv.Itoa(n)) }

// Count writes "1 figure" or "10,000 figures".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Thousands(n) + " " + noun
}

// Grouped puts commas between the thousands of a number's whole part.
func Grouped(number string) string {
	first := len(number) - len(strings.TrimPrefix(number, "-"))
	end := len(number) - len(strings.TrimLeft(number[first:], "0123456789"))
	for at := end - 3; at > first; at -= 3 {
		number = number[:at] + "," + number[at:]
	}
	return number
}
