package role

import (
	"slices"

	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/words"
)

// joinOrders makes the jobs of a table of orders, if a column of it names the products that the times are for.
func (a *assigner) joinOrders() error {
	if a.names == nil || a.Sheet != "" && len(a.wordy) == 0 && a.times.Sheet.Form != grid.Lines {
		return nil
	}
	rows := map[string]int{} // from 1
	for row, c := range a.names.cells {
		rows[words.Key(c.Text)] = row + 1
	}
	isProduct := func(c grid.Cell) bool { return rows[words.Key(c.Text)] > 0 }
	for k, t := range slices.Concat(a.others, a.wordy) {
		if t.Header == nil || t.Fault != nil || len(t.Header) != len(t.Rows[0]) || len(rows) < a.jobs() || isChangeovers(t) {
			continue
		}
		columns := a.columnsOf(t)
		// Numbers may agree by chance, so those need the same heading too.
		link := slices.IndexFunc(columns, func(f *field) bool {
			return 2*f.count(isProduct) > len(f.cells) && (f.holdsWords() || words.Same(f.heading.Text, a.names.heading.Text))
		})
		if link < 1 || distinct(columns[0].cells) < len(t.Rows) || columns[link].meaning() == words.To {
			continue
		}
		if missing := slices.IndexFunc(columns[link].cells, func(c grid.Cell) bool { return !isProduct(c) }); missing >= 0 {
			cell := columns[link].cells[missing]
			return a.Faultf(cell, columns[link].title(), "holds %.40q, which has no times in %s", cell.Text, a.describe(a.times))
		}
		if k < len(a.others) {
			a.others = slices.Delete(a.others, k, k+1)
		}
		a.Tell("took the jobs from %s, and their times by %.40q from %s", a.describe(t), columns[link].heading.Text, a.describe(a.times))
		a.Use(t.Header, a.names.cells, columns[link].cells)
		a.repeatByOrder(columns, link, rows)
		return nil
	}
	return nil
}

func (a *assigner) repeatByOrder(columns []*field, link int, rows map[string]int) {
	for _, f := range a.fields {
		for _, each := range append(slices.Clip(f.own), f) {
			a.Use(each.cells) // those of products that no order has, too
			byProduct := each.cells
			each.cells = nil
			for _, product := range columns[link].cells {
				each.cells = append(each.cells, byProduct[rows[words.Key(product.Text)]-1])
			}
		}
	}
	a.names = columns[0]
	a.names.take(names, byContent, "each of its rows names a product")
	a.applyRequests(columns[1:])
	for _, f := range columns[1:] {
		f.isAside, a.fields = true, append(a.fields, f)
	}
	a.isSettled = true
}
