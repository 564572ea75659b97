package block

import (
	"slices"
	"strconv"
	"strings"

	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/ledger"
)

// claimPairs recognises rows of machine/time pairs with no size line.
func (f finder) claimPairs() claim {
	all := f.sheet.Rows
	first := grid.FirstData(all)
	if first < 0 || len(f.Columns)+len(f.Drop) > 0 || f.Header == "yes" {
		return claim{}
	}
	if cells := f.splitCommaPairs(all[first].Cells); !grid.IsRoute(cells[len(cells)%2:]) {
		return claim{}
	}
	var rows []grid.Row
	for _, r := range all[first:] {
		if r.HasValue() || !r.AfterGap && !isLoneText(r) {
			rows = append(rows, grid.Row{Line: r.Line, Cells: f.splitCommaPairs(r.Cells)})
		}
	}
	if first > 0 && len(all[first-1].Cells) == len(all[first].Cells) || f.checkWidths(rows, len(rows[0].Cells)) != nil {
		return claim{} // a table, with its header or its fault
	}
	isLabelled := countRows(rows, grid.Row.HasLabel) == len(rows)
	pairs := grid.CellsOf(rows)
	for k := 0; isLabelled && k < len(pairs); k++ {
		pairs[k] = pairs[k][1:]
	}
	if !arePairs(pairs) {
		return claim{}
	}
	// Small times can look like two machines' numbers by chance.
	isPlain := f.sheet.Delimiter == grid.Spaces && !isLabelled && len(pairs[0]) == len(all[first].Cells)
	differs := func(cells []grid.Cell) bool { return cells[0].Text != pairs[0][0].Text }
	if !isPlain && len(pairs[0]) == 4 && slices.ContainsFunc(pairs, differs) {
		return claim{}
	}
	read := func() (Table, error) {
		if !isPlain {
			f.Assume("read as machine/time pairs; pass --columns all if every column holds times")
		}
		return f.pairsTable(grid.CellsOf(rows), isLabelled)
	}
	return claim{fit: likely, evidence: "every other column names each machine once", read: one(read)}
}

// splitCommaPairs parts the likes of "0,4 1,2", which could also be decimals.
func (f finder) splitCommaPairs(cells []grid.Cell) (parted []grid.Cell) {
	for _, cell := range cells {
		machine, time := cell, cell
		machine.Text, time.Text, _ = strings.Cut(cell.Text, ",")
		if f.sheet.Delimiter != grid.Spaces || f.Decimal == "comma" || !grid.IsDigits(machine.Text) ||
			!grid.IsDigits(time.Text) {
			return cells
		}
		parted = append(parted, machine, time)
	}
	return parted
}

func looksLikePairs(rows []grid.Row) bool { return arePairs(grid.CellsOf(rows)) }

func arePairs(rows [][]grid.Cell) bool {
	isOther := func(cells []grid.Cell) bool { return !grid.IsRoute(cells) }
	return len(rows) > 1 && len(rows[0]) >= 4 && !slices.ContainsFunc(rows, isOther)
}

// pairsTable keeps the times of machine/time pairs.
func (f finder) pairsTable(rows [][]grid.Cell, isLabelled bool) (Table, error) {
	t := f.sizedTable(nil, Lie{ledger.RowPerJob, Settled, "its machine/time pairs say"})
	labels := 0
	if isLabelled {
		t.Labels, labels = "yes", 1
	}
	var first []int
	for k, cells := range rows {
		pairs := cells[labels:]
		machines, ok := grid.Route(pairs)
		switch {
		case !ok:
			return t, f.ErrorAt(cells[0],
				"expected machine/time pairs that name each of %d machines once, counting from 0 or 1", len(pairs)/2)
		case k == 0:
			first = machines
		case !slices.Equal(machines, first):
			return t, f.ErrorAt(cells[0],
				"this job visits the machines in another order than the first: this is a job shop, not a flow shop")
		}
		times := append(make([]grid.Cell, 0, labels+len(machines)), cells[:labels]...)
		for i := range machines {
			f.Use(pairs[2*i : 2*i+1])
			times = append(times, pairs[2*i+1])
		}
		t.Rows = append(t.Rows, times)
	}
	if !slices.IsSorted(first) {
		t.Header = make([]grid.Cell, labels)
		for _, machine := range first {
			t.Header = append(t.Header, grid.Typed(strconv.Itoa(machine+1-slices.Min(first)), int(rows[0][0].Line), 1))
		}
	}
	return t, nil
}
