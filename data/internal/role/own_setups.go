package role

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/seqmine/seqmine/data/internal/block"
	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/words"
)

// This file reads the setups that do not depend on the job before.

// machineNamed returns the machine that a text names, as "Saw setup" or "Changeovers on M2" does, or −1.
func (a *assigner) machineNamed(text string) int {
	best, bestName := -1, ""
	number, isNumbered := 0, false
	if bare := words.MachineOf(text); grid.IsDigits(bare) || words.MachineLabel.MatchString(bare) {
		number, isNumbered = words.FirstNumber(bare), true
	}
	for i := range a.shop.Times {
		name := strconv.Itoa(i + 1)
		if a.shop.MachineNames != nil {
			name = words.MachineOf(a.shop.MachineNames[i])
		}
		isNumber := grid.IsDigits(name) || words.MachineLabel.MatchString(name)
		isMentioned := !grid.IsDigits(name) && words.Mentions(text, name)
		if (isMentioned || isNumbered && isNumber && words.FirstNumber(name) == number && number > 0) &&
			len(name) > len(bestName) {
			best, bestName = i, name
		}
	}
	return best
}

// own sets a machine's setups, of which a blank is none.
func (a *assigner) own(machine int, f *field) error {
	if a.shop.Own == nil {
		a.shop.Own = make([]List, len(a.shop.Times))
	}
	if a.shop.Own[machine].Cells != nil {
		return a.ErrorAt(f.place(), "%s gives a machine its setups a second time; pass --drop %s", f.name(), f.handle())
	}
	a.shop.Own[machine] = f.list()
	a.shop.Own[machine].Cells = zeroIfBlank(f.cells)
	return nil
}

func zeroIfBlank(cells []grid.Cell) []grid.Cell {
	cells = slices.Clone(cells)
	for k, c := range cells {
		if c.IsBlank() || strings.Trim(c.Text, "-–—xX") == "" {
			cells[k].Text, cells[k].Kind = "0", grid.Number
		}
	}
	return cells
}

// takeSetupRow reads a row with each machine's setup for any job.
func (a *assigner) takeSetupRow(j job, machines []*field) {
	for i, f := range machines {
		row := &field{
			heading: f.heading,
			unit:    f.unit,
			cells:   slices.Repeat(j.cells[i:i+1], a.jobs()),
			number:  f.number,
			isRow:   f.isRow,
		}
		row.take(setups, byContent, fmt.Sprintf("%.40q has one for each machine", j.name.Text))
		a.fields = append(a.fields, row)
	}
}

// takeSetupColumns gives each column of setups to the machine that it names.
func (a *assigner) takeSetupColumns(machines []*field) error {
	columns := a.withRole(setups)
	var taken []string
	for k, f := range columns {
		targets := []int{a.machineNamed(f.heading.Text)}
		isPlain := words.MachineOf(f.heading.Text) == ""
		if same := slices.IndexFunc(machines, func(m *field) bool { return m.heading.Text == f.heading.Text }); same >= 0 {
			targets[0] = same
		}
		switch {
		case targets[0] >= 0:
		case isPlain && len(columns) == len(machines):
			targets[0] = k // they alternate with the machines
		case f.isAsked():
			targets = allMachines(len(machines))
		default:
			return a.ErrorAt(f.place(), "%s names none of the machines; pass --as setup=%s if it holds for each, "+
				"--as machine=%[2]s if it is one, or --drop %[2]s", f.name(), f.handle())
		}
		for _, i := range targets {
			if err := a.own(i, f); err != nil {
				return err
			}
		}
		taken = append(taken, f.handle())
	}
	if taken == nil {
		return nil
	}
	for i, name := range a.shop.MachineNames {
		a.shop.MachineNames[i] = words.WithoutRun(name)
	}
	a.Tell("took each job's own setups from %.100s", strings.Join(taken, ", "))
	return nil
}

func allMachines(count int) []int {
	all := make([]int, count)
	for i := range all {
		all[i] = i
	}
	return all
}

// takeOwnSetups reads a table of the jobs with a column for each machine, and reports whether it is one.
func (a *assigner) takeOwnSetups(t block.Table) (bool, error) {
	if t.Header == nil || a.names == nil {
		return false, nil
	}
	columns := a.columnsOf(t)
	namesNoMachine := func(f *field) bool { return a.machineNamed(f.heading.Text) < 0 }
	if len(columns) < 2 || slices.ContainsFunc(columns[1:], namesNoMachine) {
		return false, nil
	}
	matched := a.matchedByName(columns)
	for _, f := range matched {
		if err := a.own(a.machineNamed(f.heading.Text), f); err != nil {
			return false, err
		}
	}
	if matched != nil {
		a.Use(t.Cells()...)
		a.Tell("took each job's own setups from %s", a.describe(t))
	}
	return matched != nil, nil
}
