package data

import (
	"fmt"
	"io"
	"math/big"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/ledger"
	"github.com/seqmine/seqmine/data/internal/shop"
	"github.com/seqmine/seqmine/data/internal/source"
	"github.com/seqmine/seqmine/data/internal/words"
	"github.com/seqmine/seqmine/solver"
)

// The columns of a bounds file.
const (
	nameColumn = iota
	upperColumn
	lowerColumn
	jobsColumn
	machinesColumn
	boundColumns
)

// boundHeadings has each column's headings, the surest first.
var boundHeadings = [boundColumns][]*regexp.Regexp{
	nameColumn: {
		words.Pattern(`(?:instance|inst|file|problem|benchmark)?[ _-]?(?:name|id)|instances?|inst\.?|file|problem`),
	},
	upperColumn: {
		words.Pattern(`(?:best[ _-]?(?:known)?[ _-]?)?(?:ub|upper(?:[ _-]?bound)?)|bk[sv]`),
		words.Pattern(`best(?:[ _-]?known)?(?:[ _-]?(?:solution|value|makespan|c_?max))?`),
		words.Pattern(`opt\.?|c\*|optimum|optimal(?:[ _-]?(?:value|makespan))?`),
		words.Pattern(`makespan|c_?max`),
	},
	lowerColumn:    {words.Pattern(`(?:best[ _-]?(?:known)?[ _-]?)?(?:lb|lower(?:[ _-]?bound)?)`)},
	jobsColumn:     {words.JobsKey},
	machinesColumn: {words.MachinesKey},
}

var noBound = words.Pattern(`|-+|–|\?|n/?a|nan|none|null`)

// ApplyBounds gives instances the bounds in a table with a column of names and one of upper bounds,
// and perhaps lower bounds, jobs and machines. Instances that it lacks keep their own.
func (f Format) ApplyBounds(r io.Reader, file string, instances []*solver.Instance) error {
	if err := f.check(); err != nil {
		return err
	}
	f.Sheet = "" // that of the instances
	l := f.newLedger(file)
	entries, err := boundEntries(l, r, instances)
	if err != nil {
		return err
	}
	var numbers []grid.Cell
	byName := map[string]grid.Row{}
	for _, entry := range entries {
		numbers = append(numbers, entry.Cells[upperColumn:]...)
		name := NameKey(entry.Cells[nameColumn].Text)
		if earlier, ok := byName[name]; ok && !slices.Equal(grid.Texts(earlier.Cells[1:]), grid.Texts(entry.Cells[1:])) {
			return l.Errorf(entry.Line, "%q has other bounds on line %d", entry.Cells[nameColumn].Text, earlier.Line)
		}
		byName[name] = entry
	}
	mark, err := shop.DecimalMark(l, numbers)
	if err != nil {
		return err
	}
	missing := 0
	for _, in := range instances {
		entry, ok := byName[NameKey(in.Name)]
		if !ok {
			missing++
		} else if err := applyEntry(in, entry.Cells, mark); err != nil {
			return l.Errorf(entry.Line, "%v", err)
		} else {
			in.BoundSource = file
		}
	}
	if missing == len(instances) && missing > 0 {
		return fmt.Errorf("%s names none of the instances, such as %q", file, instances[0].Name)
	} else if missing > 0 {
		l.Assume("lacks %d of the %d instances", missing, len(instances))
	}
	return nil
}

var fileEnding = regexp.MustCompile(`(?:_gap)?(?:\.(?:txt|csv|tsv|fsp|dat|dzn|json|xlsx|in))?$`)

// NameKey is the same for an instance's name and for its file's, in any case.
func NameKey(name string) string { return fileEnding.ReplaceAllString(strings.ToLower(name), "") }

// boundEntries returns the rows under the header, with their cells in the order of the columns above.
func boundEntries(l *ledger.Ledger, r io.Reader, instances []*solver.Instance) ([]grid.Row, error) {
	sheets, err := quietCuttings(l, r)
	if err != nil {
		return nil, err
	}
	for _, sheet := range sheets {
		for k, header := range sheet.Rows {
			if places, found := findBoundColumns(grid.Texts(header.Cells), sheet.Rows[k+1:], instances); found {
				return arrangeBounds(l, header, sheet.Rows[k+1:], places)
			}
		}
	}
	return nil, l.Errorf(1,
		"a bounds file needs a header with the columns name and ub, and may have lb, jobs and machines")
}

// quietCuttings says nothing, as most ways of cutting a file are wrong ones.
func quietCuttings(l *ledger.Ledger, r io.Reader) ([]grid.Sheet, error) {
	note := l.Note
	l.Note = nil
	defer func() { l.Note = note }()
	return source.Cuttings(l, r)
}

func findBoundColumns(
	header []string,
	rows []grid.Row,
	instances []*solver.Instance,
) (places [boundColumns]int, found bool) {
	for c, headings := range boundHeadings {
		places[c] = -1
		for k := 0; k < len(headings) && places[c] < 0; k++ {
			places[c] = slices.IndexFunc(header, headings[k].MatchString)
		}
	}
	if places[upperColumn] < 0 || len(header) < 2 {
		return places, false
	}
	if named := columnOfNames(rows, instances); named >= 0 && named != places[upperColumn] {
		places[nameColumn] = named
	}
	return places, places[nameColumn] >= 0
}

// columnOfNames finds the column that names the most instances, whatever its heading, or else −1.
func columnOfNames(rows []grid.Row, instances []*solver.Instance) int {
	wanted := map[string]bool{}
	for _, in := range instances {
		wanted[NameKey(in.Name)] = true
	}
	matches := map[int]int{}
	best := -1
	for _, r := range rows {
		for c, cell := range r.Cells {
			if cell.IsValue() || !wanted[NameKey(path.Base(cell.Text))] {
				continue
			}
			matches[c]++
			if matches[c] > matches[best] {
				best = c
			}
		}
	}
	return best
}

func arrangeBounds(l *ledger.Ledger, header grid.Row, rows []grid.Row, places [boundColumns]int) ([]grid.Row, error) {
	var entries []grid.Row
	for _, r := range rows {
		if len(r.Cells) > len(header.Cells) || r.Written < len(header.Cells) && r.IsData() {
			return nil, l.Errorf(
				r.Line,
				"ragged row: it has %d cells, but the header has %d",
				len(r.Cells),
				len(header.Cells),
			)
		}
		entry := grid.Row{Line: r.Line, Cells: make([]grid.Cell, len(places))}
		for c, place := range places {
			if place >= 0 && !noBound.MatchString(r.At(place).Text) {
				entry.Cells[c] = r.Cells[place]
			}
		}
		if name := &entry.Cells[nameColumn]; !name.IsBlank() {
			name.Text = path.Base(name.Text)
			entries = append(entries, entry)
		}
	}
	return entries, nil
}

func applyEntry(in *solver.Instance, cells []grid.Cell, mark string) error {
	var values [boundColumns]*big.Rat
	for c := upperColumn; c < len(cells); c++ {
		var err error
		if values[c] = new(big.Rat); !cells[c].IsBlank() {
			values[c], err = cells[c].Exact(mark)
		}
		if err != nil {
			return fmt.Errorf("%.40q %w", cells[c].Text, err)
		}
	}
	for c, actual := range map[int]int{jobsColumn: in.Jobs(), machinesColumn: in.Machines()} {
		if !cells[c].IsBlank() && values[c].Cmp(big.NewRat(int64(actual), 1)) != 0 {
			return fmt.Errorf("%s is %sx%s here, but was read as %s",
				in.Name, cells[jobsColumn].Text, cells[machinesColumn].Text, in.Package())
		}
	}
	return shop.SetBounds(in, values[lowerColumn], values[upperColumn])
}
