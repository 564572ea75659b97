// Package role is the reader's third stage. It gives each table, row and column a role, or a reason for
// leaving it out. A table with a row per operation is pivoted here.
package role

import (
	"fmt"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/data/internal/block"
	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/ledger"
	"github.com/seqmine/seqmine/data/internal/words"
	"github.com/seqmine/seqmine/solver"
)

// List is cells that have one role, such as one machine's times.
type List struct {
	Heading string
	Unit    solver.Unit // if the heading names one
	Basis   words.Basis // likewise
	Cells   []grid.Cell
}

// Shop is a file's cells by their roles. Lists go by job, and any but the times may be missing.
type Shop struct {
	Name                           string
	Line                           int
	JobNames, MachineNames         []string
	FamilyNames                    []string
	Times                          []List // by machine
	Release, Due, Weight, Quantity List
	Family                         []int
	Between                        [][]List // by machine and previous family; each list goes by family
	First, Own                     []List   // by machine
	Unit                           solver.Unit
	Flow                           solver.Flow
	Bounds                         block.Bounds
	Stations
	Labels   [][]string
	Settings []Setting
	Aim      *solver.Objective
	Grain    List // lengths of time that must be whole ticks
}

// assigner is the state of finding one instance's roles.
type assigner struct {
	*ledger.Ledger
	shop           Shop
	times          block.Table
	tables, others []block.Table // all that may hold times, and those that have no role yet
	wordy          []block.Table
	stations       []station // if a table lists them
	isSettled      bool      // so that no other table holds times
	notes          []grid.Row

	names  *field   // of the jobs; nil if they have none
	fields []*field // each with a cell for each job
	asked  []request
	drops  []string // those of --drop that have named nothing yet
}

// Assign returns the shop in a group of blocks. The file that --setups names, if any, is given as another.
func Assign(l *ledger.Ledger, g, setups block.Group) (Shop, error) {
	a := &assigner{Ledger: l, wordy: g.Wordy, notes: slices.Concat(g.Notes, setups.Notes)}
	a.shop = Shop{Name: g.Name, Bounds: g.Bounds}
	for _, step := range []func() error{
		a.parseRequests,
		func() error { return a.takeSettings(g.Parts) },
		func() error { return a.chooseTimes(a.takeStationTable(g.Tables)) },
		a.findFields,
		a.applyStationTable,
		a.pickJobs,
		a.joinOrders,
		a.takeLabels,
		a.giveRoles,
		a.gatherTimes,
		func() error { return a.takeParts(g.Parts) },
		func() error { return a.takeSetups(setups.Tables) },
		a.joinDetails,
		a.refuseOtherShops,
		a.gatherStations,
		a.checkRequests,
	} {
		if err := step(); err != nil {
			return Shop{}, err
		}
	}
	a.gatherDetails()
	a.leaveOutTheRest()
	return a.shop, nil
}

// findFields turns the table so that each field has a cell for each job.
func (a *assigner) findFields() error {
	a.shop.Line = int(a.times.Rows[0][0].Line)
	a.Use(a.times.Header, a.times.Units)
	if a.times.Fault != nil && a.Drop == nil && a.Columns == nil {
		return a.times.Fault
	}
	if err := a.dropRows(); err != nil {
		return err
	}
	columns := a.columnsOf(a.times)
	if err := a.applyFlags(columns); err != nil {
		return err
	}
	if isPivoted, err := a.pivot(columns); isPivoted || err != nil {
		return err
	}
	labels, err := a.findLabels(columns)
	if err != nil {
		return err
	}
	return a.orient(labels, slices.DeleteFunc(columns, func(f *field) bool { return f.role == names }))
}

func (a *assigner) jobs() int { return len(a.fields[0].cells) }

func (a *assigner) withRole(r role) []*field {
	return slices.DeleteFunc(slices.Clone(a.fields), func(f *field) bool { return f.role != r })
}

// gatherTimes makes the shop's machines of the fields that hold times.
func (a *assigner) gatherTimes() error {
	machines := a.withRole(times)
	if len(machines) == 0 {
		return a.Errorf(a.shop.Line, "found no processing times; --as machine=HEADING names a column of them")
	}
	if err := solver.CheckSize(a.jobs(), len(machines)); err != nil {
		return a.Errorf(a.shop.Line, "%v", err)
	}
	if err := a.checkMachines(machines); err != nil {
		return err
	}
	if a.names != nil {
		a.Use(a.names.cells)
		a.shop.JobNames = grid.Texts(a.names.cells)
	}
	a.shop.MaySkip = a.times.Sheet.Form == grid.Declared || !a.times.Sized && (a.times.Header != nil || a.isSettled)
	if err := a.checkSkips(machines); err != nil {
		return err
	}
	for _, f := range machines {
		a.shop.Times = append(a.shop.Times, f.list())
		a.shop.MachineNames = append(a.shop.MachineNames, f.heading.Text)
	}
	if strings.Join(a.shop.MachineNames, "") == "" {
		a.shop.MachineNames = nil
	}
	byNumber := func(x, y string) int { return words.FirstNumber(x) - words.FirstNumber(y) }
	if listed := a.shop.MachineNames; words.AllMatch(words.MachineLabel, listed) && !slices.IsSortedFunc(listed, byNumber) {
		a.Assume("jobs visit the machines in the order listed, not in the order of their numbers")
	}
	return a.takeSetupColumns(machines)
}

// gatherDetails also says in a line what it took.
func (a *assigner) gatherDetails() {
	lists := map[role]*List{due: &a.shop.Due, release: &a.shop.Release, weight: &a.shop.Weight, quantity: &a.shop.Quantity}
	var taken []string
	if a.names != nil {
		a.record(a.names)
	}
	for _, f := range a.fields {
		if list := lists[f.role]; list != nil {
			*list = f.list()
			taken = append(taken, fmt.Sprintf("%s from %.40q", f.role, f.heading.Text))
		}
		if f.role == family && a.shop.Family == nil {
			a.leaveOut(f, "as there are no setups by family; --setups names a file or a sheet of them")
		}
		a.record(f)
	}
	if taken != nil {
		a.Tell("took %s", strings.Join(taken, ", "))
	}
}

// leaveOutTheRest tells of the tables and notes that have no role.
func (a *assigner) leaveOutTheRest() {
	for _, t := range a.others {
		if t.Sheet.Form == grid.Lines && a.meritOf(t) >= looksLikeOther {
			a.LeaveOut(t.Cells(), "%s; --sheet chooses another table as the times", a.describe(t))
		} else {
			a.LeaveOut(t.Cells(), "%s", a.describe(t))
		}
	}
	for _, r := range a.notes {
		cells := [][]grid.Cell{r.Cells}
		switch sheet := a.SheetOf(r.Cells[0]); {
		case sheet.Form == grid.Scalars && len(r.Cells) > 2 || a.times.Sheet.Form == grid.Declared:
			a.LeaveOut(cells, "the key %.40q on line %d", r.Cells[0].Text, r.Line)
		case !r.HasValue() && (r.Line < a.shop.Line || sheet.Name != a.times.Sheet.Name || sheet.File != a.File):
		case r.Line < a.shop.Line && sheet.Form == grid.Lines && grid.Count(r.Cells, grid.Cell.IsAmount) <= 1 && sheet.Delimiter == grid.Spaces:
			a.PassOver(cells, "line %d, taken for a title: %.40q", r.Line, r.Text())
		default:
			a.LeaveOut(cells, "line %d%s, taken for a note: %.40q", r.Line, a.Where(r.Cells[0]), r.Text())
		}
	}
}
