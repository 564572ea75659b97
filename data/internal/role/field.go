package role

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/seqmine/seqmine/data/internal/block"
	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/ledger"
	"github.com/seqmine/seqmine/data/internal/words"
)

// role is what a field holds, in the words that `inspect` prints.
type role string

const (
	undecided role = ""
	names     role = "names"
	times     role = "times"
	due       role = "due dates"
	release   role = "release dates"
	weight    role = "weights"
	family    role = "families"
	quantity  role = "quantities"
	setups    role = "setups"
	waits     role = "waits"
	key       role = "operations"
	unused    role = "left out"
)

// evidence is why a field has its role, from the weakest to the strongest. Decisions go by this, and never by its wording.
type evidence int

const (
	byDefault   evidence = iota // nothing says otherwise
	byEmptiness                 // it holds no numbers, though it may yet hold families
	byContent
	byHeading
	byLayout
	byFlag
)

// field is a column, or a row where the jobs go across.
type field struct {
	heading      grid.Cell
	unit         string // from a row of units
	cells        []grid.Cell
	number       int // of a column, from 1 at the table's left
	isRow        bool
	role         role
	evidence     evidence
	wording      string // of the evidence, for people
	isVouched    bool   // as a machine, by a flag or by the layout
	isAside      bool   // it comes from a table of orders, and so holds no times
	isShown      bool
	machines     int // at its station, if that is said
	machineNames []string
	own          []*field // each machine's times, where they differ
}

func (f *field) take(r role, e evidence, wording string) {
	f.role, f.evidence, f.wording = r, e, wording
}

// isAsked holds if --as has given the field its role.
func (f *field) isAsked() bool { return f.evidence == byFlag && f.role != unused }

// isDropped holds if a flag has left the field out.
func (f *field) isDropped() bool { return f.evidence == byFlag && f.role == unused }

// title is the heading with its unit.
func (f *field) title() string {
	if f.unit == "" || f.unit == "-" {
		return f.heading.Text
	}
	return f.heading.Text + " (" + strings.Trim(f.unit, "()[]") + ")"
}

func (f *field) list() List {
	_, basis := words.Per(f.title())
	return List{Heading: f.title(), Unit: words.Unit(f.title()), Basis: basis, Cells: f.cells}
}

func (f *field) count(passes func(grid.Cell) bool) int { return grid.Count(f.cells, passes) }

func isDate(c grid.Cell) bool { return c.Kind == grid.Date }

func (f *field) holdsDates() bool { return 2*f.count(isDate) > f.count(grid.Cell.IsValue) }

func (f *field) holdsWords() bool { return 2*f.count(grid.Cell.IsWord) > len(f.cells) }

func (f *field) meaning() words.Meaning {
	if f.heading.Kind != grid.Text {
		return words.Unknown
	}
	return words.Of(f.title(), f.holdsDates())
}

// name is the likes of `the column "Saw"`.
func (f *field) name() string {
	noun := "column"
	if f.isRow {
		noun = "row"
	}
	if f.heading.IsBlank() {
		return fmt.Sprintf("%s %d", noun, f.number)
	}
	return fmt.Sprintf("the %s %.40q", noun, f.heading.Text)
}

// handle is how a flag names the field.
func (f *field) handle() string {
	if f.heading.IsBlank() {
		return strconv.Itoa(f.number)
	}
	return strconv.Quote(f.heading.Text)
}

// place is the heading, or else the first cell.
func (f *field) place() grid.Cell {
	if f.heading.Line > 0 {
		return f.heading
	}
	return f.cells[0]
}

func (a *assigner) columnsOf(t block.Table) (columns []*field) {
	for c, cells := range grid.Transposed(t.Rows) {
		f := &field{cells: cells, number: c + 1, isVouched: t.Sized}
		if t.Sheet.HasAddresses() && !t.Sized {
			f.number = int(cells[0].Column-t.Rows[0][0].Column) + 1
		}
		if t.Header != nil {
			f.heading = t.Header[c]
		}
		if t.Units != nil {
			f.unit = t.Units[c].Text
		}
		isGap := f.heading.IsBlank() && f.count(grid.Cell.IsBlank) == len(cells)
		if !isGap || t.Sized {
			columns = append(columns, f)
		}
	}
	return columns
}

// leaveOut's reason continues a sentence.
func (a *assigner) leaveOut(f *field, reason string) {
	if f.take(unused, byContent, reason); f.isShown {
		a.Use(f.cells)
		return
	}
	a.LeaveOut([][]grid.Cell{f.cells}, "%s, %s", f.name(), reason)
}

// record notes a field's role for `inspect`.
func (a *assigner) record(f *field) {
	if a.times.Sized && f.heading.IsBlank() {
		return
	}
	at := f.place()
	place := "column " + strconv.Itoa(f.number)
	if f.isRow {
		place = "line " + strconv.Itoa(int(at.Line))
	} else if a.SheetOf(at).HasAddresses() {
		place = "column " + grid.Letters(int(at.Column))
	}
	a.Roles = append(a.Roles, ledger.Role{
		Place: place + a.Where(at), Heading: f.heading.Text, Role: string(f.role), Evidence: f.wording,
	})
}

// describe names a table in a message.
func (a *assigner) describe(t block.Table) string {
	first := t.First()
	switch {
	case t.Sheet.Form != grid.Lines:
		return fmt.Sprintf("the list %.40q on line %d", t.Sheet.Name, first.Line)
	case t.Sheet.File != a.File:
		return fmt.Sprintf("the table on line %d of %s", first.Line, t.Sheet.File)
	case t.Sheet.HasAddresses():
		return "the table at " + first.Address() + a.Where(first)
	}
	return fmt.Sprintf("the table on line %d", first.Line)
}
