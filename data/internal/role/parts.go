package role

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/seqmine/seqmine/data/internal/block"
	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/words"
	"github.com/seqmine/seqmine/solver"
)

// takeParts takes the blocks whose place says what they hold.
func (a *assigner) takeParts(parts []block.Part) error {
	jobs, machines := a.jobs(), len(a.shop.Times)
	var families, members []grid.Cell
	for _, part := range parts {
		if isTaken, err := a.takeStationPart(part); err != nil {
			return err
		} else if isTaken {
			continue
		}
		if len(part.Rows) == 0 || len(part.Rows[0]) == 0 {
			return a.Errorf(a.shop.Line, "%q has an empty list", part.Name)
		}
		first := part.Rows[0]
		count, want, of := len(first), jobs, "jobs"
		var err error
		switch part.Name {
		case "name":
			a.shop.Name, want = first[0].Text, 1
		case "unit":
			a.shop.Unit, err = solver.ParseUnit(first[0].Text)
			want = 1
		case "flow":
			a.shop.Flow, err = solver.ParseFlow(first[0].Text)
			want = 1
		case "jobs":
			a.shop.JobNames = grid.Texts(first)
		case "machines":
			a.shop.MachineNames, want, of = grid.Texts(first), machines, "machines"
		case "families":
			families, want = first, count
		case "family":
			members = first
		case "release":
			a.shop.Release = List{Heading: part.Name, Cells: first}
		case "due":
			a.shop.Due = List{Heading: part.Name, Cells: first}
		case "weights":
			a.shop.Weight = List{Heading: part.Name, Cells: first}
		case "first_setups":
			a.shop.First, count, want, of = listsOf(part), len(part.Rows), machines, "machines"
		case "own_setups":
			a.shop.Own, count, want, of = listsOf(part), len(part.Rows), machines, "machines"
		case "setups":
			a.shop.Between, want = append(a.shop.Between, listsOf(part)), count
		}
		if count != want {
			err = fmt.Errorf("%q has %d entries, but there are %d %s", part.Name, count, want, of)
		}
		if err != nil {
			return a.ErrorAt(first[0], "%v", err)
		}
		if slices.Contains([]string{"name", "jobs", "machines", "families", "family"}, part.Name) {
			a.Use(first)
		}
	}
	if between := a.shop.Between; between != nil && len(between) != machines {
		return a.ErrorAt(
			between[0][0].Cells[0],
			`"setups" has %d entries, but there are %d machines`,
			len(between),
			machines,
		)
	}
	return cmp.Or(a.takeFamilies(families, members), a.checkStations())
}

func listsOf(part block.Part) []List {
	lists := make([]List, len(part.Rows))
	for k, cells := range part.Rows {
		lists[k] = List{Heading: part.Name, Cells: cells}
	}
	return lists
}

func (a *assigner) takeFamilies(families, members []grid.Cell) error {
	numbers := map[string]int{}
	for number, name := range families {
		if _, isTaken := numbers[name.Text]; isTaken {
			return a.ErrorAt(name, `"families" names %.40q twice`, name.Text)
		}
		numbers[name.Text] = number
		a.shop.FamilyNames = append(a.shop.FamilyNames, name.Text)
	}
	for _, name := range members {
		number, isListed := numbers[name.Text]
		if !isListed {
			return a.ErrorAt(name, `"family" has %.40q, which is not among the "families"`, name.Text)
		}
		a.shop.Family = append(a.shop.Family, number)
	}
	if families == nil {
		return nil
	}
	for _, square := range a.shop.Between {
		if len(square) != len(families) {
			return a.ErrorAt(square[0].Cells[0], `"setups" has %d rows for a machine, but there are %d families`,
				len(square), len(families))
		}
	}
	if members == nil {
		return a.ErrorAt(families[0], `"families" needs "family", which gives each job's`)
	}
	if a.shop.Between == nil && a.shop.First == nil {
		a.LeaveOut(nil, "the families, which have no setups")
	}
	return nil
}

// joinDetails takes due dates and the like from other tables of the same jobs, and from lists named for them.
func (a *assigner) joinDetails() error {
	for _, f := range a.fields {
		if f.evidence == byEmptiness {
			a.leaveOut(f, f.wording)
		}
	}
	var rest []block.Table
	for _, t := range a.others {
		fields, err := a.detailsIn(t)
		if err != nil {
			return err
		}
		if fields == nil {
			rest = append(rest, t)
		}
		a.fields = append(a.fields, fields...)
	}
	a.others = rest
	return cmp.Or(a.keepOne(due), a.keepOne(release), a.keepOne(weight), a.keepOne(quantity))
}

// detailsIn returns a table's fields by job, if any is a detail that the times lack.
func (a *assigner) detailsIn(t block.Table) ([]*field, error) {
	var fields []*field
	switch {
	case t.Sheet.Form == grid.Flat:
		name := grid.Cell{Text: t.Sheet.Name, Kind: grid.Text, Line: t.First().Line, Sheet: t.First().Sheet}
		fields = []*field{{heading: name, cells: slices.Concat(t.Rows...), isRow: true}}
		if len(fields[0].cells) != a.jobs() {
			return nil, nil
		}
	case t.Header == nil || t.Fault != nil || a.names == nil || a.meritOf(t) >= mayHoldTimes && a.asked == nil && !a.isSettled:
		return nil, nil
	default:
		if fields = a.matchedByName(a.columnsOf(t)); fields == nil {
			return nil, nil
		}
	}
	a.applyRequests(fields)
	isNew := func(f *field) bool {
		lacksQuantity := len(a.withRole(quantity)) == 0 && slices.ContainsFunc(a.fields, (*field).goesByPiece)
		if lacksQuantity && f.role == undecided && f.meaning() == words.Quantity {
			f.take(quantity, byHeading, "some times are for a piece")
		}
		r := detailRoles[f.meaning()]
		return f.role != undecided || r != undecided && r != family && len(a.withRole(r)) == 0
	}
	if !slices.ContainsFunc(fields, isNew) {
		return nil, nil
	}
	for _, f := range fields {
		if !isNew(f) {
			a.leaveOut(f, "as it is not in the table of times")
		} else if f.role == undecided {
			f.take(detailRoles[f.meaning()], byHeading, "its heading says so")
		}
	}
	a.Use(t.Cells()...) // the names, and any rows of other jobs, of which matchedByName has told
	return fields, nil
}

// matchedByName reorders the columns after the first by the jobs' names in that one, or returns nil if most are missing.
func (a *assigner) matchedByName(columns []*field) []*field {
	rows := map[string]int{}
	for row, c := range columns[0].cells {
		rows[words.Key(c.Text)] = row + 1
	}
	isListed := func(c grid.Cell) bool { return rows[words.Key(c.Text)] > 0 }
	listed := a.names.count(isListed)
	if len(rows) < len(columns[0].cells) || listed < len(rows) && 2*listed <= a.jobs() {
		return nil
	}
	if listed != a.jobs() || listed != len(rows) {
		a.Assume("the table on line %d%s has %d rows, and names %d of the %d jobs", columns[0].place().Line,
			a.Where(columns[0].place()), len(rows), listed, a.jobs())
	}
	for _, f := range columns[1:] {
		cells := make([]grid.Cell, a.jobs())
		for j, name := range a.names.cells {
			cells[j] = grid.Cell{Line: f.heading.Line, Column: f.heading.Column, Sheet: f.heading.Sheet}
			if row := rows[words.Key(name.Text)]; row > 0 {
				cells[j] = f.cells[row-1]
			}
		}
		f.cells = cells
	}
	return columns[1:]
}
