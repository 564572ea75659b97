package role

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/ledger"
	"github.com/seqmine/seqmine/data/internal/words"
	"github.com/seqmine/seqmine/solver"
)

// jobKeys returns the jobs' names, or their numbers.
func (a *assigner) jobKeys() []grid.Cell {
	keys := make([]grid.Cell, a.jobs())
	for j := range keys {
		keys[j] = grid.Typed(strconv.Itoa(j+1), a.shop.Line, 1)
		if a.shop.JobNames != nil {
			keys[j].Text = a.shop.JobNames[j]
		}
	}
	return keys
}

// findFamilies returns what a matrix calls each job: its family, its name, or any other text in its row.
func (a *assigner) findFamilies(m *changeovers) ([]grid.Cell, error) {
	isMissing := func(c grid.Cell) bool { return !m.names[words.Key(c.Text)] }
	byName := &field{cells: a.jobKeys()}
	candidates := slices.Concat(a.withRole(family), []*field{byName})
	for _, f := range a.withRole(unused) {
		if f.holdsWords() && !f.isDropped() {
			candidates = append(candidates, f)
		}
	}
	best := slices.MinFunc(candidates, func(x, y *field) int { return x.count(isMissing) - y.count(isMissing) })
	if k := slices.IndexFunc(best.cells, isMissing); k >= 0 {
		return nil, a.ErrorAt(m.table.First(), "%s has setups, but none for %.40q; its rows and columns must have "+
			"the names of the jobs or their families (see --as family=HEADING)"+setupsAdvice,
			a.describe(m.table), best.cells[k].Text)
	}
	if best != byName {
		a.Use(best.cells)
		if best.role != family {
			best.take(family, byContent, "the setups have its names")
		}
	}
	for _, f := range a.withRole(family) {
		if f != best {
			a.leaveOut(f, "as the setups do not go by it")
		}
	}
	return best.cells, nil
}

// applyMatrices gives each machine its own matrix, or else the one that names no machine.
func (a *assigner) applyMatrices(matrices []*changeovers) error {
	byMachine := map[int]*changeovers{}
	for _, m := range matrices {
		if other := byMachine[m.machine]; other != nil {
			return a.ErrorAt(m.table.First(), "%s and %s both have setups for the same machines; put a machine's name in "+
				"each one's caption or sheet name, or choose one with --setups", a.describe(other.table), a.describe(m.table))
		}
		byMachine[m.machine] = m
	}
	keys, err := a.findFamilies(matrices[0])
	if err != nil {
		return err
	}
	var families []string
	numbers := map[string]int{}
	for _, c := range keys {
		name := words.Key(c.Text)
		if _, isSeen := numbers[name]; !isSeen {
			numbers[name], families = len(families), append(families, name)
			a.shop.FamilyNames = append(a.shop.FamilyNames, c.Text)
		}
		a.shop.Family = append(a.shop.Family, numbers[name])
	}
	if len(a.withRole(family)) == 0 {
		a.shop.FamilyNames = nil // the setups go by the jobs' own names
	}
	if size := len(families) * len(families) * len(a.shop.Times); size > solver.MaxSetups {
		return a.ErrorAt(matrices[0].table.First(), "a table of %d setups exceeds the limit of %d; give them by family",
			size, solver.MaxSetups)
	}
	squares := map[*changeovers][]List{nil: make([]List, len(families)+1)}
	for _, m := range matrices {
		if squares[m], err = a.square(m, families); err != nil {
			return err
		}
	}
	for i := range a.shop.Times {
		square := squares[cmp.Or(byMachine[i], byMachine[-1])]
		a.shop.First, a.shop.Between = append(a.shop.First, square[0]), append(a.shop.Between, square[1:])
	}
	a.reportMatrices(matrices, families)
	return nil
}

// square returns a row for the first job, and one for each family. An empty list is all zeros.
func (a *assigner) square(m *changeovers, families []string) (rows []List, err error) {
	first := firstJob
	for pair := range m.cells {
		if !m.names[pair[0]] && words.SaysFirst(pair[0]) {
			first = pair[0]
		}
	}
	for k, from := range append([]string{first}, families...) {
		row := List{Heading: m.spelling(from), Unit: m.unit}
		for _, to := range families {
			c, isGiven := m.cells[[2]string{from, to}]
			if k == 0 || from == to {
				c = zeroIfBlank([]grid.Cell{c})[0]
			} else if !isGiven {
				return nil, a.ErrorAt(m.table.First(), "%s has no setup from %.40q to %.40q"+setupsAdvice,
					a.describe(m.table), m.spelling(from), m.spelling(to))
			}
			row.Cells = append(row.Cells, c)
		}
		rows = append(rows, row)
	}
	return rows, nil
}

// reportMatrices also settles the names, and the setups of families that no job is in.
func (a *assigner) reportMatrices(matrices []*changeovers, families []string) {
	for _, m := range matrices {
		scope := "for every machine"
		if m.machine >= 0 {
			scope = fmt.Sprintf("for machine %d", m.machine+1)
			if a.shop.MachineNames != nil {
				scope = fmt.Sprintf("for %.40q", a.shop.MachineNames[m.machine])
			}
		} else if len(matrices) > 1 {
			scope = "for the other machines"
		}
		var spare []string
		for pair := range m.cells {
			isRead := slices.Contains(families, pair[0]) || !m.names[pair[0]] && words.SaysFirst(pair[0])
			if pair[1] == families[0] && !isRead {
				spare = append(spare, m.spelling(pair[0]))
			}
		}
		a.Use(m.table.Cells()...)
		if slices.Sort(spare); spare != nil {
			a.LeaveOut(nil, "the setups of %.100s, which no job is", strings.Join(spare, ", "))
		}
		a.Roles = append(a.Roles, ledger.Role{
			Place: a.describe(m.table), Heading: m.table.Caption, Role: string(setups), Evidence: "its names match; " + scope,
		})
		a.Tell("took setups %s from %s, with a row for each previous job or family", scope, a.describe(m.table))
	}
}
