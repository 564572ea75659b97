package data

import (
	"cmp"
	"fmt"
	"io"
	"iter"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/data/internal/sheet"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/calendar"
)

// MaxFileBytes is the limit on one file. Package solver has those on one instance.
const MaxFileBytes = sheet.MaxBytes

// Format answers what a file leaves open. Each field is the value of the flag that a question offers.
//
// A file is read whole, or refused with questions. No field is needed for a file that is unambiguous.
type Format struct {
	Rows     string   // --rows: "jobs" or "machines"
	SizeLine string   // --size-line: "nm", "mn" (machines first) or "none"
	Layout   string   // --layout: what a benchmark file has beside its times: "plain", "bounds", "due", "stations" or "setups"
	Labels   string   // --labels: "yes" if the first column holds names, or "no"
	Header   string   // --header: "yes" if a table's first row of numbers only heads the columns, or "no"
	Decimal  string   // --decimal: "point" or "comma"
	Encoding string   // --encoding, such as "windows-1251", for text that is not Unicode
	Hidden   string   // --hidden: "keep" a workbook's hidden rows, columns and sheets, or "skip" them
	Dates    string   // --dates: "dmy" or "mdy"; and for plain numbers "serial", "ymd" or "numbers"
	Sheet    string   // --sheet: the sheet, table or matrix that holds the times
	Setups   string   // --setups: a sheet, a table or a file
	Columns  []string // --columns: those that are stations, by heading or number from 1; or "all"
	Drop     []string // --drop: columns, rows, tables, sheets or keys to leave out
	As       []string // --as: the likes of "due=Van leaves"
	Show     []string // --show: columns to keep as the instance's labels
	With     []string // --with: files with further tables of the same shop
	Machines []string // --machines: the likes of "Press=2"

	Unit   solver.Unit     // --unit: that of plain numbers
	Hours  calendar.Hours  // --start, --shifts, --days-off and --down
	Ignore solver.Features // --ignore: details to leave out
}

// Reading is what was made of a file.
type Reading struct {
	File      string
	Instances []*solver.Instance
	Layout    string
	LeftOut   []string
	Roles     []Role

	heeded map[string]bool // the keys of those names in the flags that the file has
}

// Role is what was made of a column, a row or a table, and why.
type Role struct{ Place, Heading, Role, Evidence string }

// reader reads one file. Its methods do not return errors: see [sheet.Reader.Stop].
type reader struct {
	Format
	*sheet.Reader
	made    Reading
	top     sheet.Cell
	size    [2]int // the jobs and the machines, if the file says so apart from its times
	measure        // of the tables' cells
}

func (f Format) newReader(file string) *reader {
	return &reader{
		Format: f,
		Reader: &sheet.Reader{Decimal: f.Decimal, Encoding: f.Encoding, Hidden: f.Hidden, Dates: f.Dates},
		made:   Reading{File: file, heeded: map[string]bool{}},
		top:    (&sheet.Sheet{File: file}).At(1),
	}
}

// Read returns the instances in a file; docs/instances.md has the layouts. Errors and default names come from file.
func (f Format) Read(from io.Reader, file string) ([]*solver.Instance, error) {
	reading, err := f.inspect(from, file)
	if err = cmp.Or(err, f.checkHeeded(reading)); err != nil {
		return nil, err
	}
	return reading.Instances, nil
}

func (f Format) inspect(from io.Reader, file string) (reading Reading, err error) {
	r := f.newReader(file)
	defer r.Finish(&err)
	r.checkFlags()
	drafts := r.drafts(r.ReadAll(from, file))
	for k, d := range drafts {
		in := r.build(d)
		if in.Name == "" && len(drafts) > 1 {
			known, _ := Recognise(in, Bounds1993)
			in.Name = cmp.Or(known.Name, fmt.Sprintf("%s_%d", stem(file), k+1))
		}
		in.Name = cmp.Or(in.Name, stem(file))
		r.made.Instances = append(r.made.Instances, in)
	}
	if r.Questions != nil {
		r.Stop()
	}
	return r.made, nil
}

var foreignFormats = []struct {
	*regexp.Regexp
	cause string
}{
	{regexp.MustCompile(`\Aversion https://git-lfs`), "this is a Git LFS pointer, and not the file itself; run `git lfs pull`"},
	{regexp.MustCompile(`(?i)\A\s*<(?:!doctype|html|\?xml)`), "this is a web page or XML, and no table; save it as CSV or .xlsx"},
	{regexp.MustCompile(`(?m)^param\s.*:=`), "this is AMPL data, which seqmine does not read; write the times as a matrix"},
}

// drafts chooses the format by the content.
func (r *reader) drafts(content []byte) []*draft {
	if sheet.IsWorkbook(content) {
		return r.readTables(r.Workbook(content, r.made.File))
	}
	const sampleBytes = 1 << 10
	text := r.Decode(content, r.made.File)
	sample := text[:min(len(text), sampleBytes)]
	isNumbers := strings.Trim(sample, "0123456789 \t\n") == ""
	for _, foreign := range foreignFormats {
		if !isNumbers && foreign.MatchString(sample) {
			r.Refuse(r.top, "%s", foreign.cause)
		}
	}
	if !isNumbers && looksLikeLists.MatchString(sample) {
		return r.readLists(text)
	}
	if drafts := r.readBenchmark(text); drafts != nil {
		return drafts
	}
	return r.readTables([]*sheet.Sheet{r.Split(text, r.made.File)})
}

// sheetsOf reads a file that can hold only tables.
func (r *reader) sheetsOf(from io.Reader, file string) []*sheet.Sheet {
	return slices.Collect(r.partsOf(from, file, sheet.MaxBytes*3)) // which decoding cannot exceed
}

// partsOf cuts a text into sheets of about so many bytes.
func (r *reader) partsOf(from io.Reader, file string, size int) iter.Seq[*sheet.Sheet] {
	content := r.ReadAll(from, file)
	if sheet.IsWorkbook(content) {
		return slices.Values(r.Workbook(content, file))
	}
	text := r.Decode(content, file)
	if startsRecords.MatchString(text[:min(len(text), 100)]) {
		return slices.Values([]*sheet.Sheet{r.recordSheet(r.parseLists(text, file).only(), file)})
	}
	return r.SplitInParts(text, file, size)
}

// ReadText returns a text file as UTF-8, with LF at the ends of its lines.
func (f Format) ReadText(from io.Reader, file string) (text string, err error) {
	r := f.newReader(file)
	defer r.Finish(&err)
	return r.Decode(r.ReadAll(from, file), file), nil
}

func (r *reader) leaveOut(at sheet.Cell, what, why string) {
	r.made.LeftOut = append(r.made.LeftOut, fmt.Sprintf("%s, at %s: %s", what, at.Where(), why))
}

// stem names an instance after its file. VRF's files end in _Gap, but its instances' names do not.
func stem(file string) string {
	name := filepath.Base(file)
	if extension := filepath.Ext(name); extension != name && strings.Trim(extension, ".0123456789") != "" {
		name = strings.TrimSuffix(name, extension)
	}
	return strings.TrimSuffix(name, "_Gap")
}
