package data

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/data/internal/block"
	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/ledger"
	"github.com/seqmine/seqmine/data/internal/role"
	"github.com/seqmine/seqmine/data/internal/shop"
	"github.com/seqmine/seqmine/data/internal/source"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/calendar"
)

// Limits on one file, beside those of package solver on one instance.
const (
	MaxFileBytes = source.MaxFileBytes // also of a workbook once it is unpacked
	MaxDecimals  = shop.MaxDecimals    // a number with more is rounded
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

	As       []string           // --as: the likes of "due=Van leaves"
	Setups   string             // --setups: a sheet or, if a [Loader] reads it, a file
	Hidden   string             // --hidden: "keep" a workbook's hidden rows and columns, or "skip" them
	Dates    string             // --dates: "dmy" or "mdy", where 3/4/2027 may be either
	Unit     solver.Unit        // --unit: that of plain numbers, and of the instance
	Calendar *calendar.Calendar // --start and --shifts, which dates need
	Hours    calendar.Hours     // stands for the Calendar, if it has a start
	Machines []string           // --machines: the likes of "Press=2"
	Show     []string           // --show: columns to keep as the instance's labels
	With     []string           // --with: files with further tables of the same shop, as if they were its sheets

	AllSheets bool // [Format.ReadRecords] takes every sheet of a workbook that has the columns, and not just the first

	// Needs is the details that will count. Doubt about those is an error, and about others only a note.
	Needs solver.Features

	ignored       solver.Features
	ignoreHint    string
	setupsAreFile bool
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
	Roles     []Role
}

// Role is what was made of a column, a row or a table, and why.
type Role struct{ Place, Heading, Role, Evidence string }

// Read returns the instances in a file of any supported layout; see
// docs/instances.md. Errors and default names come from file.
func (f Format) Read(r io.Reader, file string) ([]*solver.Instance, error) {
	reading, err := f.Inspect(r, file)
	return reading.Instances, err
}

// Inspect is [Format.Read] with an account of how it went, as far as it got.
func (f Format) Inspect(r io.Reader, file string) (Reading, error) {
	l := f.newLedger(file)
	instances, err := f.stages(l, r)
	reading := Reading{
		File: file, Instances: instances, Layout: l.Layout,
		Evidence: l.Evidence, LeftOut: l.LeftOut, Assumed: l.Assumed, Flags: l.Flags,
	}
	for _, r := range l.Roles {
		reading.Roles = append(reading.Roles, Role(r))
	}
	return reading, err
}

// stages takes a file from bytes to cells, to blocks, to roles, to shops.
func (f Format) stages(l *ledger.Ledger, r io.Reader) ([]*solver.Instance, error) {
	if err := f.check(); err != nil {
		return nil, err
	}
	sheets, err := source.Read(l, r)
	if err != nil {
		return nil, err
	}
	for _, file := range f.With {
		more, err := readBeside(l, file)
		if err != nil {
			return nil, err
		}
		for k := range more {
			more[k].Name = cmp.Or(more[k].Name, stem(file))
		}
		sheets = append(sheets, more...)
	}
	groups, err := block.Find(l, sheets)
	if err != nil {
		return nil, err
	}
	setups, err := f.readSetups(l)
	if err != nil {
		return nil, err
	}
	var instances []*solver.Instance
	for k, group := range groups {
		roles, err := role.Assign(l, group, setups)
		if err != nil {
			return nil, err
		}
		isNamed := roles.Name != ""
		roles.Name = cmp.Or(roles.Name, stem(l.File))
		in, err := build(l, roles)
		if err != nil {
			return nil, err
		}
		if len(groups) > 1 && !isNamed {
			known, _ := Recognise(in, Bounds1993)
			in.Name = cmp.Or(known.Name, fmt.Sprintf("%s_%d", in.Name, k+1))
		}
		if in.LowerBound > 0 {
			in.BoundSource = "the header of " + l.File
		}
		instances = append(instances, in)
	}
	if err := l.Balance(); err != nil {
		return nil, err
	}
	return instances, nil
}

func build(l *ledger.Ledger, roles role.Shop) (*solver.Instance, error) {
	hours, err := hoursOf(l, &roles)
	if err != nil {
		return nil, err
	}
	l.Calendar = hours.all
	in, err := shop.Build(l, roles)
	if err != nil {
		return nil, err
	}
	if in, err = hours.apply(in); err != nil {
		return nil, l.Errorf(roles.Line, "%v", err)
	}
	return in, nil
}

func (f Format) readSetups(l *ledger.Ledger) (block.Group, error) {
	if !f.setupsAreFile {
		return block.Group{}, nil
	}
	sheets, err := readBeside(l, f.Setups)
	return block.Tables(l, sheets), err
}

// readBeside enters another file in the first one's ledger.
func readBeside(l *ledger.Ledger, name string) ([]grid.Sheet, error) {
	file, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	own, layout, sheet := l.File, l.Layout, l.Sheet
	l.File, l.Sheet = name, ""
	defer func() { l.File, l.Layout, l.Sheet = own, layout, sheet }()
	sheets, err := source.Read(l, file)
	if err == nil && (len(sheets) == 0 || sheets[0].Form != grid.Lines) {
		return nil, l.Errorf(1, "--setups and --with take tables, in text or a workbook; in JSON, all goes in the shop's own file")
	}
	return sheets, err
}

// ReadText returns a text file as UTF-8 with LF line ends, however it was saved.
func (f Format) ReadText(r io.Reader, file string) (string, error) {
	return source.Text(f.newLedger(file), r)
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
		{"Hidden", f.Hidden, []string{"keep", "skip"}},
		{"Dates", f.Dates, []string{"dmy", "mdy"}},
	} {
		if field.value != "" && !slices.Contains(field.allowed, field.value) {
			return fmt.Errorf("unknown %s %q: use %s", field.name, field.value, strings.Join(field.allowed, ", "))
		}
	}
	for _, request := range f.As {
		if err := role.CheckRequest(request); err != nil {
			return err
		}
	}
	return nil
}

// CheckAs refuses a value for [Format.As] that is not a role, an equals sign and a heading.
func CheckAs(text string) error { return role.CheckRequest(text) }

func (f Format) newLedger(file string) *ledger.Ledger {
	return ledger.New(file, ledger.Options{
		Rows: f.Rows, SizeLine: f.SizeLine, Labels: f.Labels, Header: f.Header, Decimal: f.Decimal,
		Encoding: f.Encoding, Sheet: f.Sheet, Columns: f.Columns, Drop: f.Drop, As: f.As, Setups: f.Setups,
		Hidden: f.Hidden, Dates: f.Dates, Unit: f.Unit, Calendar: f.Calendar, Needs: f.Needs, Ignore: f.ignored,
		IgnoreHint: f.ignoreHint, Hours: f.Hours, Machines: f.Machines, Show: f.Show,
		Note: f.Note, Benchmark: benchmarkWith,
	})
}

func benchmarkWith(times [][]int64) string {
	in, err := solver.NewInstance("", times)
	if err != nil {
		return ""
	}
	known, found := Recognise(in, BestBounds)
	if hybrids := hybridsByTimes()[digestOf(in, 0)]; !found && hybrids != nil {
		return hybrids[0].Name
	}
	return known.Name
}

// stem names an instance after its file. VRF's files end in _Gap, but its instances' names do not.
func stem(file string) string {
	name := filepath.Base(file)
	if extension := filepath.Ext(name); extension != name && !grid.IsDigits(strings.TrimPrefix(extension, ".")) {
		name = strings.TrimSuffix(name, extension)
	}
	return strings.TrimSuffix(name, "_Gap")
}
