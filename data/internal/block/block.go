// Package block is the reader's second stage. It parts sheets of cells into tables, captions and notes.
// In a benchmark's layout a block's place says what it holds, and that is handed on with it.
package block

import (
	"slices"
	"strconv"

	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/ledger"
	"github.com/seqmine/seqmine/data/internal/words"
)

// Table is a rectangle of cells, with what its surroundings say of it.
type Table struct {
	Sheet   *grid.Sheet
	Caption string
	Header  []grid.Cell // nil, or as wide as the rows
	Units   []grid.Cell // likewise, a row of units under the header
	Rows    [][]grid.Cell
	Fault   error // why it cannot be the times, such as a ragged row

	Labels string // "yes" or "no" if the layout says whether the first column holds names
	Lie    Lie
	Size   Size // that the file declares beside it
	Sized  bool // its size is certain, so no column is there by mistake
}

// Cells returns all of a table's.
func (t Table) Cells() [][]grid.Cell { return append([][]grid.Cell{t.Header, t.Units}, t.Rows...) }

// First returns the top left cell.
func (t Table) First() grid.Cell {
	if t.Header != nil {
		return t.Header[0]
	}
	return t.Rows[0][0]
}

// Lie is what a table's rows are taken for. The zero value leaves that to the next stage.
type Lie struct {
	Rows   string // ledger.RowPerJob or ledger.RowPerMachine
	Basis  Basis
	Reason string
}

// Basis is how sure a [Lie] is.
type Basis int

const (
	Unknown   Basis = iota // the flag must tell
	Assumed                // the flag overrules it, and the user is told
	Customary              // the flag overrules it, and the user is told if the size is odd
	// --rows applies to a whole folder, for the sake of the files that need it, so it does not overrule these.
	BySize  // which may have the machines first
	Settled // by the content
)

// Size is the numbers of jobs and machines. Either is 0 if it is not known.
type Size struct{ Jobs, Machines, Line int }

// Allows reports whether another size agrees with this one.
func (s Size) Allows(jobs, machines int) bool {
	return (s.Jobs == 0 || s.Jobs == jobs) && (s.Machines == 0 || s.Machines == machines)
}

// Part is a block whose place says what it holds. Its name is that of the key in a shop's JSON.
type Part struct {
	Name string
	Rows [][]grid.Cell
}

// Bounds is what a file's header claims of the makespan.
type Bounds struct {
	Lower, Upper int64
	Line         int
	Doubt        error // if set, the line is no bounds unless some order could meet them
}

// Group is the blocks of one instance.
type Group struct {
	Name   string
	Tables []Table // one of them holds the times
	Wordy  []Table // sheets with no numbers, which may list orders or stations
	Parts  []Part
	Notes  []grid.Row // outside any table, and not settled yet
	Bounds Bounds
}

// finder is the state of parting one sheet.
type finder struct {
	*ledger.Ledger
	sheet *grid.Sheet
}

// Find returns the blocks of each instance in a file.
func Find(l *ledger.Ledger, sheets []grid.Sheet) ([]Group, error) {
	if len(sheets) == 0 {
		return nil, l.Errorf(1, "found no processing times")
	}
	if sheets[0].Form != grid.Lines {
		isOfAnother := func(s grid.Sheet) bool { return s.Shop != sheets[0].Shop }
		end := 1 + slices.IndexFunc(append(slices.Clip(sheets[1:]), grid.Sheet{Shop: -1}), isOfAnother)
		group, err := lists(l, sheets[:end])
		if err != nil || end == len(sheets) {
			return []Group{group}, err
		}
		others, err := Find(l, sheets[end:])
		return append([]Group{group}, others...), err
	}
	sheets, parts := planParts(sheets)
	lead := leadSheet(l, sheets)
	sheets = visible(l, sheets, lead)
	groups, err := finder{l, &sheets[lead]}.benchmark()
	if err != nil {
		return nil, err
	}
	if groups == nil {
		l.Layout = "table"
		l.Because("no line gives a size")
		l.Flags = append(l.Flags, tableFlags...)
		groups = []Group{{}}
	} else {
		sheets[lead].Rows = nil
	}
	for k := range sheets {
		finder{l, &sheets[k]}.addTables(&groups[0], sheets[k].Rows)
	}
	groups[0].Parts = append(groups[0].Parts, parts...)
	return groups, nil
}

var tableFlags = []string{"--rows", "--header", "--labels", "--columns", "--drop", "--as", "--setups", "--with", "--machines", "--decimal"}

// Tables returns those of a file that goes with another, such as one of setups.
func Tables(l *ledger.Ledger, sheets []grid.Sheet) (group Group) {
	sheets = visible(l, sheets, -1)
	for k := range sheets {
		finder{l, &sheets[k]}.addTables(&group, sheets[k].Rows)
	}
	return group
}

// leadSheet is the one that --sheet names, or else the first with rows of numbers.
func leadSheet(l *ledger.Ledger, sheets []grid.Sheet) int {
	if k := slices.IndexFunc(sheets, func(s grid.Sheet) bool { return words.Same(s.Name, l.Sheet) }); k >= 0 {
		return k
	}
	if number, err := strconv.Atoi(l.Sheet); err == nil && number >= 1 && number <= len(sheets) && sheets[0].InWorkbook {
		l.Sheet = sheets[number-1].Name
		return number - 1
	}
	return max(slices.IndexFunc(sheets, func(s grid.Sheet) bool { return !s.Hidden && grid.FirstData(s.Rows) >= 0 }), 0)
}
