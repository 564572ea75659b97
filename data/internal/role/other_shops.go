package role

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/words"
)

// This file refuses the shops that seqmine does not model, wherever a file gives them away.

func (a *assigner) jobShop(at grid.Cell, evidence string) error {
	return a.ErrorAt(at, "%s (%s): this is a job shop, not a flow shop", evidence, a.Name(at))
}

func (a *assigner) limitedBuffer(at grid.Cell) error {
	return a.ErrorAt(at, "%.40q limits the buffers, which seqmine does not model; it has buffers with no limit and, "+
		"with --flow blocking, no buffers. Remove the limit from the file to plan with one of those", at.Text)
}

// mostParallel tells a count of machines from a capacity in minutes.
const mostParallel = 20

func areSmallCounts(cells []grid.Cell) bool {
	return !slices.ContainsFunc(cells, func(c grid.Cell) bool {
		count, isWhole := c.Whole()
		return !isWhole || count < 1 || count > mostParallel
	})
}

// countMachinesBy takes a small count for each station.
func (a *assigner) countMachinesBy(label string, machines []*field, cells []grid.Cell) {
	a.Use(cells)
	for i, f := range machines {
		f.machines, _ = cells[i].Whole()
	}
	a.Tell("took each station's number of machines from %.40q", label)
}

// checkRouteColumn accepts one route for all, if the machines are listed in its order.
func (a *assigner) checkRouteColumn(f *field) error {
	if err := a.checkSameRoutes(f.cells); err != nil {
		return err
	}
	a.leaveOut(f, "as it is the same for every job; they visit the machines in the order listed")
	return nil
}

func (a *assigner) checkSameRoutes(cells []grid.Cell) error {
	cells = slices.DeleteFunc(slices.Clone(cells), grid.Cell.IsBlank)
	for _, c := range cells {
		if !slices.Equal(words.Tokens(c.Text), words.Tokens(cells[0].Text)) {
			return a.jobShop(c, fmt.Sprintf("the route %.40q differs from %.40q", c.Text, cells[0].Text))
		}
	}
	return nil
}

// refuseOtherShops looks through the tables and notes that have no role.
func (a *assigner) refuseOtherShops() error {
	notes := grid.CellsOf(a.notes)
	errs := []error{a.checkRoutes(notes, false), a.checkSettings(notes, nil)}
	for _, t := range a.others {
		name := grid.Cell{Text: t.Sheet.Name, Kind: grid.Text, Line: t.First().Line, Sheet: t.First().Sheet}
		if t.Sheet.Form != grid.Lines {
			errs = append(errs, a.checkSettings([][]grid.Cell{append([]grid.Cell{name}, t.Rows[0]...)}, nil))
		}
		isNamedRoutes := t.Sheet.Form != grid.Lines && words.RoutingKey.MatchString(name.Text) &&
			!words.SaysTimes(name.Text)
		errs = append(
			errs,
			a.checkRoutes(t.Cells(), isNamedRoutes),
			a.checkSettings(t.Rows, t.Header),
			a.checkOperations(t),
		)
	}
	return cmp.Or(errs...)
}

// checkRoutes refuses rows that each list the machines, in different orders, and a column of routes that differ.
func (a *assigner) checkRoutes(rows [][]grid.Cell, isNamed bool) error {
	machines := len(a.shop.Times)
	orders := map[string][][]grid.Cell{} // by the machines that they list
	for k, cells := range rows {
		isRoutes := func(c grid.Cell) bool {
			return c.Kind == grid.Text && len(cells) > 1 && words.Of(c.Text, false) == words.Route
		}
		if c := slices.IndexFunc(cells, isRoutes); c > 0 && k < 100 {
			if err := a.checkSameRoutes(cellsUnder(cells[c], rows[k+1:])); err != nil {
				return err
			}
		}
		if machines < 2 || len(cells) != machines && len(cells) != machines+1 {
			continue
		}
		order := cells[len(cells)-machines:]
		sorted := slices.SortedFunc(slices.Values(order), func(x, y grid.Cell) int {
			return cmp.Or(len(x.Text)-len(y.Text), strings.Compare(x.Text, y.Text))
		})
		isWords := grid.Count(order, grid.Cell.IsWord) == machines
		if grid.CountUp(sorted) || isWords && distinct(order) == machines {
			listed := strings.Join(grid.Texts(sorted), "\x00")
			orders[listed] = append(orders[listed], order)
		}
	}
	for _, listed := range slices.Sorted(maps.Keys(orders)) {
		same := orders[listed]
		differs := func(order []grid.Cell) bool { return !slices.Equal(grid.Texts(order), grid.Texts(same[0])) }
		if k := slices.IndexFunc(same, differs); k >= 0 && (isNamed || len(same) >= a.jobs()) {
			return a.jobShop(same[k][0], "this job visits the machines in another order than the first")
		}
	}
	return nil
}

func cellsUnder(heading grid.Cell, rows [][]grid.Cell) (column []grid.Cell) {
	for _, cells := range rows {
		for _, c := range cells {
			if c.Column == heading.Column && c.Sheet == heading.Sheet {
				column = append(column, c)
			}
		}
	}
	return column
}

// checkSettings takes counts of machines and refuses the size of a buffer, each beside its label or under its heading.
func (a *assigner) checkSettings(rows [][]grid.Cell, header []grid.Cell) error {
	for _, heading := range header {
		if heading.Kind == grid.Text && (words.IsBuffer(heading.Text) || words.Of(heading.Text, false) == words.MachineCount) {
			rows = append(slices.Clip(rows), append([]grid.Cell{heading}, cellsUnder(heading, rows)...))
		}
	}
	for _, cells := range rows {
		first := slices.IndexFunc(cells, grid.Cell.IsAmount)
		if first < 1 || !cells[first-1].IsWord() {
			continue
		}
		label := cells[first-1]
		values := slices.DeleteFunc(slices.Clone(cells[first:]), func(c grid.Cell) bool { return !c.IsAmount() })
		meaning := words.Of(label.Text, false)
		isCounts := meaning == words.MachineCount || meaning == words.Machine
		switch {
		case words.IsBuffer(label.Text) && values[0].Kind == grid.Number && words.Unit(label.Text) == 0 &&
			values[0].Rough(".") >= 0 && values[0].Rough(".") < float64(a.jobs()):
			return a.limitedBuffer(label)
		case !isCounts || grid.CountUp(values) && meaning != words.MachineCount || !areSmallCounts(values):
		case len(values) == len(a.shop.Times) && len(values) > 1 && !slices.Contains(header, label):
			a.countMachinesBy(label.Text, a.withRole(times), values)
		case slices.ContainsFunc(values, func(c grid.Cell) bool { return c.Rough(".") > 1 }) &&
			(len(values) > 1 || words.Mentions(label.Text, "parallel") || words.Mentions(label.Text, "per stage")):
			return a.ErrorAt(label, "%.40q counts parallel machines, but not by the stations' names; list those "+
				"in a table headed Station and Machines, or remove it and pass --machines", label.Text)
		}
	}
	return nil
}
