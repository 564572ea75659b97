package block

import (
	"slices"

	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/ledger"
	"github.com/seqmine/seqmine/data/internal/words"
)

// lists makes blocks of JSON, of brackets, or of rows with keys.
func lists(l *ledger.Ledger, sheets []grid.Sheet) (g Group, err error) {
	var size Size
	for _, sheet := range sheets {
		for _, r := range sheet.Rows {
			if sheet.Form == grid.Scalars && (sheet.Name != "" || !takeSize(l, &size, r)) {
				g.Notes = append(g.Notes, r)
			}
		}
	}
	for k := range sheets {
		f := finder{l, &sheets[k]}
		switch rows := grid.CellsOf(f.sheet.Rows); {
		case f.sheet.Form == grid.Scalars || len(rows) == 0:
		case f.sheet.Form == grid.Declared && f.sheet.Name == "times":
			t := f.sizedTable(rows, Lie{ledger.RowPerJob, Settled, "its definition says"})
			if l.Rows == ledger.RowPerMachine {
				return g, l.Errorf(
					f.sheet.Rows[0].Line,
					`"times" has a row for each job, so --rows machines does not apply`,
				)
			}
			if slices.ContainsFunc(rows, func(cells []grid.Cell) bool { return len(cells) == 0 }) {
				return g, l.Errorf(f.sheet.Rows[0].Line, `"times" has a job with no times`)
			}
			t.Fault = f.checkWidths(f.sheet.Rows, len(rows[0]))
			g.Tables = append(g.Tables, t)
		case f.sheet.Form == grid.Declared:
			g.Parts = append(g.Parts, Part{f.sheet.Name, rows})
		default:
			g.Tables = append(g.Tables, f.listTable(size))
		}
	}
	if sheets[0].Form != grid.Declared {
		l.Flags = append(l.Flags, "--rows", "--sheet", "--drop", "--as")
	}
	return g, nil
}

// takeSize looks for the likes of n = 5 and machines = 3.
func takeSize(l *ledger.Ledger, size *Size, scalar grid.Row) bool {
	value, isWhole := scalar.At(1).Whole()
	switch {
	case len(scalar.Cells) != 2 || !isWhole:
		return false
	case words.JobsKey.MatchString(scalar.Cells[0].Text):
		size.Jobs = value
	case words.MachinesKey.MatchString(scalar.Cells[0].Text):
		size.Machines = value
	default:
		return false
	}
	size.Line = scalar.Line
	l.Use(scalar.Cells)
	return true
}

func (f finder) listTable(size Size) Table {
	rows := f.sheet.Rows
	t := Table{Sheet: f.sheet, Rows: grid.CellsOf(rows), Size: size}
	width := commonestWidth(rows)
	if f.sheet.Form == grid.Records {
		t.Rows = nil
		f.square(&t, rows[0], rows[1:], false)
		return t
	}
	if f.sheet.Labelled {
		t.Labels = "yes"
	} else if !slices.ContainsFunc(rows, func(r grid.Row) bool { return r.HasValue() && r.HasLabel() }) {
		t.Labels = "no"
	}
	// In {"jobs": ["a", "b"], "Saw": [4, 7]} one list heads the others.
	at := slices.IndexFunc(rows, func(r grid.Row) bool {
		return f.sheet.Labelled && len(r.Cells) == width && len(r.Cells[0].Text) > 1 && words.HeadsNames(r.Cells[0].Text)
	})
	if f.sheet.Headed {
		at = 0
	}
	if at >= 0 {
		t.Header = f.listHeader(rows[at].Cells, width)
		rows = slices.Delete(slices.Clone(rows), at, at+1)
	}
	if len(rows) == 0 {
		t.Header, t.Fault = nil, f.Errorf(f.sheet.Rows[0].Line, "found no processing times")
		return t
	}
	t.Rows, t.Fault = grid.CellsOf(rows), f.checkWidths(rows, width)
	if at >= 0 && !f.sheet.Headed && !words.MachineHeading.MatchString(t.Header[0].Text) {
		t.Lie = Lie{ledger.RowPerMachine, Customary, "its list of jobs says"}
	}
	return f.reshaped(t)
}

func (f finder) listHeader(cells []grid.Cell, width int) []grid.Cell {
	switch len(cells) - width {
	case -1:
		return append([]grid.Cell{{Line: cells[0].Line, Sheet: cells[0].Sheet}}, cells...)
	case 0:
		return cells
	case 1:
		return cells[1:]
	}
	return nil
}

// reshaped reads pairs, and one long list that has the declared size.
func (f finder) reshaped(t Table) Table {
	height, width := len(t.Rows), len(t.Rows[0])
	isDeclared := t.Size != (Size{}) && (t.Size.Allows(height, width) || t.Size.Allows(width, height))
	var other Table
	var err error
	switch cells := slices.Concat(t.Rows...); {
	case f.sheet.Form == grid.Pairs && t.Fault == nil:
		other, err = f.pairsTable(t.Rows, f.sheet.Labelled)
	case f.sheet.Form != grid.Flat || t.Fault == nil && height > 1 && isDeclared:
		return t
	case t.Size.Jobs*t.Size.Machines == len(cells):
		other, err = f.streamTable(t.Size, cells, "they are one long list")
	default:
		err = f.ErrorAt(cells[0], "this is one list of %d numbers, not a matrix; give a list of rows", len(cells))
	}
	if err != nil {
		t.Fault = err
		return t
	}
	return other
}
