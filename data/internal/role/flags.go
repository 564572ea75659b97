package role

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/words"
	"github.com/seqmine/seqmine/solver"
)

// request is one --as.
type request struct {
	role    role
	heading string
	isMet   bool
}

var requestRoles = map[string]role{
	"due": due, "release": release, "weight": weight, "family": family, "quantity": quantity,
	"machine": times, "name": names, "setup": setups, "wait": waits,
}

// CheckRequest refuses a value of --as that is not ROLE=HEADING.
func CheckRequest(text string) error {
	name, heading, _ := strings.Cut(text, "=")
	if requestRoles[name] == undecided || heading == "" {
		return fmt.Errorf("unknown role in %.40q: give due, release, weight, family, quantity, setup, wait, machine or name, "+
			"then = and a heading", text)
	}
	return nil
}

func (a *assigner) parseRequests() error {
	for _, text := range a.As {
		name, heading, _ := strings.Cut(text, "=")
		a.asked = append(a.asked, request{role: requestRoles[name], heading: strings.Trim(heading, `"`)})
	}
	a.drops = slices.Clone(a.Drop)
	return nil
}

// isFlagged holds where --columns, --drop and --as bear on the times.
func (a *assigner) isFlagged() bool { return !a.times.Sized || a.times.Sheet.Form != grid.Lines }

// isNamed takes a heading, or a column's number from 1.
func (f *field) isNamed(name string) bool {
	if number, err := strconv.Atoi(name); err == nil && !f.isRow && number <= solver.MaxMachines {
		return number == f.number
	}
	return !f.heading.IsBlank() && words.Same(f.heading.Text, name)
}

// vouchesForAll holds under --columns all.
func (a *assigner) vouchesForAll() bool { return slices.Equal(a.Columns, []string{"all"}) }

// dropRows applies --drop to the rows that it names.
func (a *assigner) dropRows() error {
	t := &a.times
	for _, name := range a.Drop {
		isNamed := func(c grid.Cell) bool { return words.Same(c.Text, name) }
		number, err := strconv.Atoi(name)
		if !a.isFlagged() || slices.ContainsFunc(t.Header, isNamed) || err == nil && number <= len(t.Rows[0]) {
			continue
		}
		k := slices.IndexFunc(t.Rows, func(cells []grid.Cell) bool {
			return slices.ContainsFunc(cells[:min(len(cells), 2)], func(c grid.Cell) bool {
				return isNamed(c) && (c.IsWord() || c == cells[0])
			})
		})
		if k >= 0 && len(t.Rows) > 1 {
			a.PassOver(t.Rows[k:k+1], "the row %.40q, as asked", name)
			t.Rows = slices.Delete(slices.Clone(t.Rows), k, k+1)
			a.meetDrop(name)
		}
	}
	isRagged := func(cells []grid.Cell) bool { return len(cells) != len(t.Rows[0]) }
	// Padded rows are refused cell by cell, if their columns are still wanted.
	if t.Fault != nil &&
		(t.Sheet.Form == grid.Flat || t.Sheet.Form == grid.Pairs || slices.ContainsFunc(t.Rows, isRagged)) {
		return t.Fault
	}
	if t.Header != nil && len(t.Header) != len(t.Rows[0]) {
		return cmp.Or(t.Fault, a.ErrorAt(t.Rows[0][0], "ragged row: it is not as wide as the header"))
	}
	return nil
}

func (a *assigner) meetDrop(name string) {
	a.drops = slices.DeleteFunc(a.drops, func(drop string) bool { return words.Same(drop, name) })
}

// applyFlags also puts the columns in the order of --columns.
func (a *assigner) applyFlags(columns []*field) error {
	if !a.isFlagged() {
		return nil
	}
	for _, f := range columns {
		if k := slices.IndexFunc(a.Drop, f.isNamed); k >= 0 {
			a.meetDrop(a.Drop[k])
			a.passOver(f)
		}
	}
	if len(a.drops) > 0 {
		return a.Errorf(a.shop.Line, "--drop: there is no column or row %q to leave out", a.drops[0])
	}
	a.applyRequests(columns)
	for _, pick := range a.Columns {
		if !a.vouchesForAll() && !slices.ContainsFunc(columns, func(f *field) bool { return f.isNamed(pick) }) {
			return a.ErrorAt(a.times.First(), "--columns: there is no column %q in %.100q", pick,
				strings.Join(grid.Texts(a.times.Header), " "))
		}
	}
	return nil
}

func (a *assigner) passOver(f *field) {
	f.take(unused, byFlag, "as asked")
	a.PassOver([][]grid.Cell{f.cells}, "%s, as asked", f.name())
}

func (a *assigner) applyRequests(fields []*field) {
	for k, r := range a.asked {
		for _, f := range fields {
			if f.isNamed(r.heading) && !r.isMet && f.role == undecided {
				f.take(r.role, byFlag, "--as says so")
				f.isVouched, a.asked[k].isMet = true, true
			}
		}
	}
}

func (a *assigner) isAsked(heading string) bool {
	return slices.ContainsFunc(a.asked, func(r request) bool {
		return r.role != times && r.role != names && words.Same(r.heading, heading)
	})
}

// pick keeps the columns of --columns, in its order, and those that have a role already.
func (a *assigner) pick(columns []*field) []*field {
	if a.Columns == nil || !a.isFlagged() {
		return columns
	}
	place := func(f *field) int { return slices.IndexFunc(a.Columns, f.isNamed) }
	for _, f := range columns {
		f.isVouched = true
		if f.role != undecided || place(f) >= 0 || a.vouchesForAll() {
			continue
		}
		if r := detailRoles[f.meaning()]; r != undecided || words.SaysSetup(f.heading.Text) {
			a.leaveOut(f, "as --columns does not list it")
		} else {
			a.passOver(f)
		}
	}
	slices.SortStableFunc(columns, func(x, y *field) int { return place(x) - place(y) })
	return columns
}

// checkRequests refuses an --as that names nothing, and weights that are wanted but in doubt.
func (a *assigner) checkRequests() error {
	if !a.isFlagged() {
		return nil
	}
	if k := slices.IndexFunc(a.asked, func(r request) bool { return !r.isMet }); k >= 0 {
		return a.Errorf(a.shop.Line, "--as: there is no column or row %q", a.asked[k].heading)
	}
	if a.Needs&^a.Ignore&solver.JobWeights == 0 || len(a.withRole(weight)) > 0 || a.shop.Weight.Cells != nil {
		return nil
	}
	for _, f := range a.withRole(unused) {
		if meaning := f.meaning(); (meaning == words.Priority || meaning == words.Mass) && !f.isDropped() {
			return a.ErrorAt(f.place(), "the objective needs weights, and %s may or may not hold them; "+
				"pass --as weight=%s if a larger number matters more, or --drop %[2]s", f.name(), f.handle())
		}
	}
	return nil
}

// takeLabels keeps the columns of --show, from the times or from any table of the same jobs. They are no machines.
func (a *assigner) takeLabels() error {
	fields := slices.Clone(a.fields)
	for _, t := range slices.Concat(a.others, a.wordy) {
		if a.Show != nil && a.names != nil && t.Fault == nil && len(t.Header) == len(t.Rows[0]) {
			fields = append(fields, a.matchedByName(a.columnsOf(t))...)
		}
	}
	for _, name := range a.Show {
		k := slices.IndexFunc(fields, func(f *field) bool { return f.isNamed(name) })
		if k < 0 {
			return a.Errorf(a.shop.Line, "--show: there is no column or row %q", name)
		}
		fields[k].isAside, fields[k].isShown = true, true
		a.shop.Labels = append(a.shop.Labels, append([]string{fields[k].heading.Text}, grid.Texts(fields[k].cells)...))
	}
	return nil
}
