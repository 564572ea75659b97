package block

import (
	"github.com/seqmine/seqmine/data/internal/grid"
)

// fit is how strongly a layout claims a sheet.
type fit int

const (
	noFit        fit = iota
	possible         // nothing speaks against it, but it may as well be a table
	likely           // the numbers have its shape
	unmistakable     // the file has its marks, or a flag says so
)

// claim is a layout's case for a sheet. Making one changes nothing.
type claim struct {
	fit      fit
	evidence string
	read     func() ([]Group, error)
	doubt    error // if it is only possible
}

// benchmark reads a sheet by the layout of benchmark files that fits best, or returns nothing if it is a table.
// If that layout cannot read it, its complaint stands: a damaged file must not pass for a sound one of another.
func (f finder) benchmark() ([]Group, error) {
	if f.sheet.Delimiter != ',' && isFlexibleShop(f.sheet.Rows) {
		return nil, f.Errorf(f.sheet.Rows[1].Line,
			"each operation has a choice of machines: this is a flexible shop, not a flow shop")
	}
	var best claim
	var flags []string
	for _, layout := range []struct {
		name  string
		flags []string // that bear on it
		claim func() claim
	}{
		{"size, due dates and times", []string{"--decimal"}, f.claimDueFirst},
		{"size, times and setups", []string{"--decimal"}, f.claimSetupsAfter},
		{"size, machines at each station and times", []string{"--rows", "--decimal"}, f.claimStations},
		{"size and one list of times", []string{"--rows", "--size-line"}, f.claimStream},
		{"size and times", []string{"--size-line", "--rows", "--decimal"}, f.claimSized},
		{"machine/time pairs", []string{"--columns"}, f.claimPairs},
	} {
		if best.fit == unmistakable {
			break
		}
		if c := layout.claim(); c.fit > best.fit {
			best, f.Layout, flags = c, layout.name, layout.flags
		}
	}
	if best.fit <= possible {
		return nil, best.doubt
	}
	f.Flags = append(f.Flags, flags...)
	f.Because(best.evidence)
	if len(f.Columns)+len(f.Drop)+len(f.As) > 0 {
		f.Assume("--columns, --drop and --as do not apply to this layout, %s", f.Layout)
	}
	groups, err := best.read()
	if err != nil {
		return nil, err
	}
	// Whatever precedes the first numbers is prose.
	for _, r := range f.sheet.Rows[:max(grid.FirstData(f.sheet.Rows), 0)] {
		f.passProse(r)
	}
	return groups, nil
}

// passProse settles a caption, such as "Week 12" or "A 4x3 instance, from 1978".
func (f finder) passProse(r grid.Row) {
	if r.HasValue() {
		f.PassOver([][]grid.Cell{r.Cells}, "line %d, taken for a caption: %.40q", r.Line, r.Text())
	}
}

// one adapts the reader of a layout that has one instance to a file.
func one(read func() (Table, error), parts ...Part) func() ([]Group, error) {
	return func() ([]Group, error) {
		t, err := read()
		return []Group{{Tables: []Table{t}, Parts: parts}}, err
	}
}

// sizedTable is times whose size is certain.
func (f finder) sizedTable(rows [][]grid.Cell, lie Lie) Table {
	return Table{Sheet: f.sheet, Rows: rows, Labels: "no", Lie: lie, Sized: true}
}

// isFlexibleShop recognises Brandimarte's layout: the size, and for each job its number
// of operations, each of which is a count and so many pairs of machine and time.
func isFlexibleShop(rows []grid.Row) bool {
	if len(rows) < 3 || len(rows[0].Cells) < 2 || len(rows[0].Cells) > 3 {
		return false
	}
	size, ok := integers(grid.Row{Cells: rows[0].Cells[:2]})
	if !ok || len(size) < 2 || size[0] != int64(len(rows)-1) {
		return false
	}
	isMatrix := true
	for _, r := range rows[1:] {
		numbers, ok := integers(r)
		if !ok || !listsOperations(numbers, size[1]) {
			return false
		}
		isMatrix = isMatrix && sizeLine{jobs: int(size[0]), machines: int(size[1])}.fits(len(numbers))
	}
	return !isMatrix
}

func listsOperations(numbers []int64, machines int64) bool {
	operations := int64(0)
	rest := numbers[1:]
	for ; len(rest) > 0; operations++ {
		if rest[0] < 1 || rest[0] > machines || rest[0] > int64(len(rest)-1)/2 {
			return false
		}
		rest = rest[1+2*rest[0]:]
	}
	return operations > 0 && operations == numbers[0]
}
