package data

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/seqmine/seqmine/data/internal/sheet"
	"github.com/seqmine/seqmine/solver"
)

// Column is one that [Format.ReadRecords] looks for. One with no name stands for any number of columns that are not needed.
type Column struct {
	Name     string
	Heading  *regexp.Regexp
	Required bool
	IsNumber bool
	IsMoment bool // a number or a date
}

// Record is a table's row, by the names of the columns. It lacks those that are missing or empty.
type Record struct {
	Sheet   string
	Line    int
	Texts   map[string]string
	Numbers map[string]float64
	Dates   map[string]time.Time
}

// ErrNoTable means that no row of a file has the required headings.
var ErrNoTable = errors.New("found no table")

// ReadRecords returns the rows under the header that has the required columns, in a text file, a JSON list of objects,
// or every sheet of a workbook. Any other column of numbers is a question.
func (f Format) ReadRecords(from io.Reader, file string, columns []Column) (records []Record, err error) {
	r := f.newReader(file)
	defer r.Finish(&err)
	err = fmt.Errorf("%s:1: %w", file, ErrNoTable)
	for _, s := range r.sheetsOf(from, file) {
		const mostTitles = 100
		s.DropComments()
		isHeader := func(row sheet.Row) bool {
			return all(columns, func(c Column) bool { return !c.Required || slices.ContainsFunc(row.Texts, c.Heading.MatchString) })
		}
		if k := slices.IndexFunc(s.Rows[:min(len(s.Rows), mostTitles)], isHeader); k >= 0 && !r.isNamed(r.Drop, file+":"+s.Name) {
			records, err = append(records, r.recordsOf(r.tableBelow(s, k), columns)...), nil
		}
	}
	return records, err
}

// tableBelow takes a row for the header of all the others. Files that were joined may repeat it.
func (r *reader) tableBelow(s *sheet.Sheet, header int) *table {
	if s.Fault != nil {
		r.Refuse(*s.Fault, "cell %s %s", s.Fault.Name(), s.Fault.Text)
	}
	t := &sheet.Table{Sheet: s}
	t.SetHeader(s.Cells(s.Rows[header]))
	for _, row := range s.Rows[header+1:] {
		if surplus := row.Texts[min(len(t.Header), len(row.Texts)):]; cmp.Or(surplus...) != "" || len(row.Texts) < len(t.Header) && len(row.Texts) > 1 && s.Separator != 0 {
			r.Refuse(s.At(row.Line), "the row has %d cells, but the header has %d; a cell with the separator in it needs quotation marks", len(row.Texts), len(t.Header))
		} else if !slices.Equal(row.Texts, s.Rows[header].Texts) {
			row.Texts = append(row.Texts, make([]string, len(t.Header))...)[:len(t.Header)]
			t.Rows = append(t.Rows, s.Cells(row))
		}
	}
	made := r.newTable(t, nil)
	made.columns = filter(made.columns, func(c *column) bool { return !r.isNamed(r.Drop, s.File+":"+c.ref) })
	return made
}

var notKnown = regexp.MustCompile(`^(?i:[-–—]*|\?|n/?a|nan|none|null)$`)

func (r *reader) recordsOf(t *table, columns []Column) []Record {
	records := mapped(t.Rows, func(row []sheet.Cell) Record {
		return Record{t.Sheet.Name, int(row[0].Line), map[string]string{}, map[string]float64{}, map[string]time.Time{}}
	})
	rivals := map[*column][]sheet.Choice{} // for a column that has the role of an earlier one
	for _, wanted := range columns {
		found := filter(t.columns, func(c *column) bool { return wanted.Heading.MatchString(c.head.Text) && !c.isEmpty() })
		for k, c := range found {
			if k > 0 && wanted.Name != "" {
				rivals[c] = choicesFor(t.Sheet.File + ":" + found[0].ref)
			}
			if c.isTaken = c.isTaken || k == 0 || wanted.Name == ""; k > 0 || wanted.Name == "" {
				continue
			}
			for row, cell := range c.cells {
				if cell.Text == "" || (wanted.IsNumber || wanted.IsMoment) && notKnown.MatchString(cell.Text) {
					continue
				}
				if records[row].Texts[wanted.Name] = cell.Text; wanted.IsMoment && cell.Kind == sheet.Date {
					records[row].Dates[wanted.Name] = r.Date(cell)
				} else if wanted.IsNumber || wanted.IsMoment {
					records[row].Numbers[wanted.Name] = r.Number(cell)
				}
			}
		}
	}
	r.settle(t.columns, false, func(c *column) []sheet.Choice { return append(rivals[c], choicesFor(t.Sheet.File+":"+c.ref)...) })
	return records
}

func headed(pattern string) *regexp.Regexp { return regexp.MustCompile(`^(?i:` + pattern + `)$`) }

const bestKnown = `(?:best[ _-]?(?:known)?[ _-]?)?`

var boundColumns = []Column{
	{Name: "name", Heading: headed(`(?:instance|inst|file|problem|benchmark)[ _-]?(?:name|id)|instances?|inst\.?|file`)},
	{Name: "other name", Heading: headed(`name|id|problem|benchmark|instanz|inst[aâ]ncia|istanza|nom|nombre|nome|`)},
	{Name: "upper", IsNumber: true, Required: true, Heading: headed(bestKnown + `(?:ub|upper(?:[ _-]?bound)?|makespan|c_?max)|bk[sv]|` +
		`best(?:[ _-]?known)?(?:[ _-]?(?:solution|value))?|opt\.?|c\*|optimum|optimal(?:[ _-]?(?:value|makespan))?`)},
	{Name: "lower", IsNumber: true, Heading: headed(bestKnown + `(?:lb|lower(?:[ _-]?bound)?)`)},
	{Name: "jobs", IsNumber: true, Heading: headed(`n|(?:n|nb|num)?_?jobs`)},
	{Name: "machines", IsNumber: true, Heading: headed(`m|(?:n|nb|num)?_?machines`)},
}

var fileEnding = regexp.MustCompile(`(?:_gap)?(?:\.(?:txt|csv|tsv|fsp|dat|dzn|json|xlsx|in))?$`)

// NameKey is the same for an instance's name and for its file's, in any case.
func NameKey(name string) string {
	return fileEnding.ReplaceAllString(strings.ToLower(path.Base(name)), "")
}

// applyBounds gives instances the bounds in a table. It must name them all, if only with a dash for a bound.
func (f Format) applyBounds(from io.Reader, file string, instances []*solver.Instance) error {
	records, err := f.ReadRecords(from, file, boundColumns)
	if errors.Is(err, ErrNoTable) {
		return fmt.Errorf("%w of bounds: it needs the columns name and ub, and may have lb, jobs and machines", err)
	} else if err != nil {
		return err
	}
	byName := map[string]Record{}
	for _, record := range records {
		name := NameKey(cmp.Or(record.Texts["name"], record.Texts["other name"]))
		if earlier, isMet := byName[name]; isMet && !maps.Equal(earlier.Numbers, record.Numbers) {
			return fmt.Errorf("%s:%d: %.40q has other bounds on line %d", file, record.Line, name, earlier.Line)
		}
		byName[name] = record
	}
	for _, in := range instances {
		record, isMet := byName[NameKey(in.Name)]
		if !isMet {
			return fmt.Errorf("%s:1: it has no row for %.60q; add one, with a dash if no bound is known", file, in.Name)
		}
		jobs, machines := cmp.Or(record.Numbers["jobs"], float64(in.Jobs())), cmp.Or(record.Numbers["machines"], float64(in.Machines()))
		if size := fmt.Sprintf("%vx%v", jobs, machines); size != in.Package() {
			return fmt.Errorf("%s:%d: %s is %s here, but was read as %s", file, record.Line, in.Name, size, in.Package())
		}
		if err := setBounds(in, record.Numbers["lower"], record.Numbers["upper"]); err != nil {
			return fmt.Errorf("%s:%d: %s: %w", file, record.Line, in.Name, err)
		}
		in.BoundSource = file
	}
	return nil
}
