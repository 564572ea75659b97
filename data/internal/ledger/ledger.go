// Package ledger keeps the account of one reading: the user's choices, what the reader has to say, and the
// rule that holds the stages together: every number in the file ends with a role, or in a message.
package ledger

import (
	"fmt"
	"slices"

	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/calendar"
)

// Options is the user's choices. data.Format describes them.
type Options struct {
	Rows, SizeLine, Labels, Header, Decimal, Encoding, Sheet string
	Columns, Drop, As, Machines, Show                        []string
	Hours                                                    calendar.Hours
	Setups, Hidden, Dates                                    string
	Unit                                                     solver.Unit
	Calendar                                                 *calendar.Calendar
	Needs, Ignore                                            solver.Features
	IgnoreHint                                               string
	Note                                                     func(message string)

	// Benchmark names the published instance that has these times, job by job, or returns "".
	Benchmark func(times [][]int64) string
}

// The values of Options.Rows.
const RowPerJob, RowPerMachine = "jobs", "machines"

// Role is what was made of a column, a row or a table, and why.
type Role struct{ Place, Heading, Role, Evidence string }

// Ledger is the account of reading one file.
type Ledger struct {
	Options
	File                              string
	Layout                            string
	Evidence, LeftOut, Assumed, Flags []string
	Roles                             []Role

	sheets  []grid.Sheet
	settled []bool // by a cell's ID
}

// New opens an account with no cells.
func New(file string, options Options) *Ledger {
	return &Ledger{Options: options, File: file, settled: []bool{true}}
}

// Enter numbers the cells of sheets, each of which must then be settled.
func (l *Ledger) Enter(sheets []grid.Sheet) {
	id := len(l.settled)
	for _, sheet := range sheets {
		for _, r := range sheet.Rows {
			for c := range r.Cells {
				r.Cells[c].ID = int32(id)
				r.Cells[c].Sheet = uint16(len(l.sheets))
				id++
			}
		}
		l.sheets = append(l.sheets, sheet)
	}
	l.settled = append(l.settled, make([]bool, id-len(l.settled))...)
}

// SheetOf returns the sheet that a cell is on.
func (l *Ledger) SheetOf(c grid.Cell) *grid.Sheet { return &l.sheets[c.Sheet] }

// Use settles cells that have a role.
func (l *Ledger) Use(cells ...[]grid.Cell) {
	for _, list := range cells {
		for _, c := range list {
			l.settled[c.ID] = true
		}
	}
}

// LeaveOut settles cells by telling the user of them.
func (l *Ledger) LeaveOut(cells [][]grid.Cell, format string, args ...any) {
	l.Use(cells...)
	l.note(&l.LeftOut, "left out ", fmt.Sprintf(format, args...))
}

// PassOver is [Ledger.LeaveOut] for what the user asked to be left out, and for prose. Only `inspect` lists it.
func (l *Ledger) PassOver(cells [][]grid.Cell, format string, args ...any) {
	l.Use(cells...)
	if len(l.LeftOut) < mostMessages/2 {
		l.LeftOut = append(l.LeftOut, fmt.Sprintf(format, args...))
	}
}

// Balance refuses a reading that has passed a number by in silence.
func (l *Ledger) Balance() error {
	for _, sheet := range l.sheets {
		for _, r := range sheet.Rows {
			for _, c := range r.Cells {
				if !l.settled[c.ID] && c.IsValue() {
					return l.Faultf(c, "", "holds %.40q, which is no part of the shop as it was read; "+
						"remove it, or move it away from the table", c.Text)
				}
			}
		}
	}
	return nil
}

// Assume tells of a choice that the content did not settle.
func (l *Ledger) Assume(format string, args ...any) {
	l.note(&l.Assumed, "", fmt.Sprintf(format, args...))
}

// Tell says something that is neither assumed nor left out.
func (l *Ledger) Tell(format string, args ...any) {
	l.note(new([]string), "", fmt.Sprintf(format, args...))
}

// mostMessages keeps a file of many instances from filling the terminal.
const mostMessages = 40

// note does not repeat itself for each instance of a file.
func (l *Ledger) note(list *[]string, prefix, message string) {
	if len(*list) == mostMessages {
		message = "more, which is not listed"
	}
	if len(*list) > mostMessages || slices.Contains(*list, message) {
		return
	}
	*list = append(*list, message)
	if l.Note != nil {
		l.Note(l.File + ": " + prefix + message)
	}
}

// Because records evidence for the layout.
func (l *Ledger) Because(evidence string) {
	if evidence != "" && !slices.Contains(l.Evidence, evidence) {
		l.Evidence = append(l.Evidence, evidence)
	}
}

// Errorf blames a line of the file.
func (l *Ledger) Errorf(line int, format string, args ...any) error {
	return fmt.Errorf("%s:%d: %w", l.File, line, fmt.Errorf(format, args...))
}

// ErrorAt blames the line of a cell, which may be in another file.
func (l *Ledger) ErrorAt(c grid.Cell, format string, args ...any) error {
	return fmt.Errorf("%s:%d: %w", l.SheetOf(c).File, max(c.Line, 1), fmt.Errorf(format, args...))
}

// Faultf blames a cell. The message continues a sentence that names it and its heading.
func (l *Ledger) Faultf(c grid.Cell, heading, format string, args ...any) error {
	if heading != "" {
		heading = fmt.Sprintf(" (%.40q)", heading)
	}
	return l.ErrorAt(c, "%s%s %s", l.Name(c), heading, fmt.Sprintf(format, args...))
}

// Name returns the likes of "cell C7".
func (l *Ledger) Name(c grid.Cell) string {
	if !l.SheetOf(c).HasAddresses() {
		return fmt.Sprintf("item %d", c.Column)
	}
	return "cell " + c.Address() + l.Where(c)
}

// Where names a cell's sheet, if a workbook has several.
func (l *Ledger) Where(c grid.Cell) string {
	if sheet := l.SheetOf(c); sheet.InWorkbook && len(l.sheets) > 1 {
		return fmt.Sprintf(" of the sheet %.40q", sheet.Name)
	}
	return ""
}

// BenchmarkIn names the published instance that has these times, job by job, or returns "".
func (l *Ledger) BenchmarkIn(byJob [][]grid.Cell) string {
	const fewestTimes, mostTimes = 10 * 5, 800 * 60
	if size := len(byJob) * len(byJob[0]); size < fewestTimes || size > mostTimes || l.Benchmark == nil {
		return ""
	}
	times := make([][]int64, len(byJob))
	for j, cells := range byJob {
		times[j] = make([]int64, len(cells))
		for i, c := range cells {
			whole, _ := c.Whole() // no benchmark has a 0
			times[j][i] = int64(whole)
		}
	}
	return l.Benchmark(times)
}
