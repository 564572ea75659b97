package data

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/solver"
)

// A file is read in three steps. Its bytes become rows (decode.go, rows.go, workbook.go). Each layout
// says how well those fit it (layout_*.go). Then layout.go decides, and the chosen one reads them.

// Limits on one file, beside those of package solver on one instance.
const (
	MaxFileBytes = 256 << 20 // also of a workbook once it is unpacked
	MaxDecimals  = 9
	maxCells     = 2*solver.MaxTimes + 2*solver.MaxJobs // machine/time pairs, with room for names
	maxRows      = 10 * solver.MaxJobs
)

// Format settles what a file's content leaves open. Each field is the value of
// the flag that error messages name; the zero value means "tell from the content".
type Format struct {
	Rows     string   // --rows: "jobs" or "machines"
	SizeLine string   // --size-line: "nm", "mn" (machines first) or "none"
	Labels   string   // --labels: "yes" if the first column holds names, or "no"
	Header   string   // --header: "yes" if a table's first row of numbers only heads the columns, or "no"
	Decimal  string   // --decimal: "point" or "comma"
	Encoding string   // --encoding, such as "windows-1251", for text that is not Unicode
	Sheet    string   // --sheet: a workbook's sheet, by name or number, or the name of one of several matrices
	Columns  []string // --columns: a table's columns to keep, by heading or number from 1; or "all"
	Drop     []string // --drop: its columns to leave out, likewise, or rows by their names

	Note func(message string) // if set, hears of what was assumed or left out
}

// Reading is what was made of a file.
type Reading struct {
	File      string
	Instances []*solver.Instance
	Layout    string
	Evidence  []string // for the layout, and for what the rows are
	LeftOut   []string
	Assumed   []string
	Flags     []string // those that could change the reading
}

// Read returns the instances in a file of any supported layout; see
// docs/instances.md. Errors and default names come from file.
func (f Format) Read(r io.Reader, file string) ([]*solver.Instance, error) {
	reading, err := f.Inspect(r, file)
	return reading.Instances, err
}

// Inspect is [Format.Read] with an account of how it went, as far as it got.
func (f Format) Inspect(r io.Reader, file string) (Reading, error) {
	p := f.newParser(file)
	if err := f.check(); err != nil {
		return p.reading, err
	}
	s, err := p.load(r)
	if err == nil {
		p.reading.Instances, err = p.interpret(s)
	}
	for _, in := range p.reading.Instances {
		if in != nil && in.LowerBound > 0 {
			in.BoundSource = "the header of " + file
		}
	}
	return p.reading, err
}

func (f Format) check() error {
	for _, field := range []struct {
		name, value string
		allowed     []string
	}{
		{"Rows", f.Rows, []string{"jobs", "machines"}},
		{"SizeLine", f.SizeLine, []string{"nm", "mn", "none"}},
		{"Labels", f.Labels, []string{"yes", "no"}},
		{"Header", f.Header, []string{"yes", "no"}},
		{"Decimal", f.Decimal, []string{"point", "comma"}},
	} {
		if field.value != "" && !slices.Contains(field.allowed, field.value) {
			return fmt.Errorf("unknown %s %q: use %s", field.name, field.value, strings.Join(field.allowed, ", "))
		}
	}
	return nil
}

// parser is the state of reading one file.
type parser struct {
	Format
	file      string
	delimiter rune
	reading   Reading
}

func (f Format) newParser(file string) *parser {
	return &parser{Format: f, file: file, reading: Reading{File: file}}
}

// sheet is a file's content, cut into cells.
type sheet struct {
	text string // empty for a workbook
	rows []row
	err  error // why the text could not be cut, which does not hinder a layout that reads the text
}

func (p *parser) load(r io.Reader) (sheet, error) {
	raw, err := p.readAll(r)
	if err != nil {
		return sheet{}, err
	}
	if isZip(raw) {
		rows, err := p.workbookRows(raw)
		return sheet{rows: rows}, err
	}
	text, err := p.decode(raw)
	if err != nil {
		return sheet{}, err
	}
	s := sheet{text: text}
	p.delimiter, text = detectDelimiter(withoutMarkdown(text))
	s.rows, s.err = p.split(text)
	return s, nil
}

func (p *parser) errorf(line int, format string, args ...any) error {
	return fmt.Errorf("%s:%d: %w", p.file, line, fmt.Errorf(format, args...))
}

// assume tells of a choice that the content did not settle.
func (p *parser) assume(format string, args ...any) {
	p.note(&p.reading.Assumed, "", fmt.Sprintf(format, args...))
}

func (p *parser) leaveOut(format string, args ...any) {
	p.note(&p.reading.LeftOut, "left out ", fmt.Sprintf(format, args...))
}

// note does not repeat itself for each instance of a file.
func (p *parser) note(list *[]string, prefix, message string) {
	const most = 20
	if len(*list) == most {
		message = "more, which is not listed"
	}
	if len(*list) > most || slices.Contains(*list, message) {
		return
	}
	*list = append(*list, message)
	if p.Note != nil {
		p.Note(p.file + ": " + prefix + message)
	}
}

func (p *parser) because(evidence string) {
	if !slices.Contains(p.reading.Evidence, evidence) {
		p.reading.Evidence = append(p.reading.Evidence, evidence)
	}
}

// stem names an instance after its file. VRF's files end in _Gap, but its instances' names do not.
func stem(file string) string {
	name := filepath.Base(file)
	if extension := filepath.Ext(name); extension != name && !isDigits(strings.TrimPrefix(extension, ".")) {
		name = strings.TrimSuffix(name, extension)
	}
	return strings.TrimSuffix(name, "_Gap")
}
