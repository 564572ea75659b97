package block

import (
	"slices"

	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/ledger"
	"github.com/seqmine/seqmine/data/internal/words"
	"github.com/seqmine/seqmine/solver"
)

// claimStream recognises a size followed by just its times, or its pairs, where the lines are not its rows.
func (f finder) claimStream() claim {
	rows := f.sheet.Rows
	first := grid.FirstData(rows)
	if f.SizeLine == "none" || first < 0 {
		return claim{}
	}
	const beyondChance = 12
	isWider := func(r grid.Row) bool { return len(r.Cells) > 1 }
	size, rest, ok := f.readSize(rows[first:])
	countsLines := size.jobs == len(rows)-first-1 && size.jobs >= beyondChance
	if countsLines && size.machines > 1 && !slices.ContainsFunc(rows[first:], isWider) {
		return claim{fit: possible, doubt: f.Errorf(rows[first].Line, "the first number counts the lines that follow, so a size, a seed or "+
			"bounds may be among them; keep only the size and the times, or pass --size-line none if all are times")}
	}
	if line := rows[first]; first == len(rows)-1 && len(line.Cells) > 5 && !line.HasLabel() && f.Columns == nil {
		size, _, ok = f.readSize([]grid.Row{{Line: line.Line, Cells: line.Cells[:2]}})
		rest = []grid.Row{{Line: line.Line, Cells: line.Cells[2:]}}
	}
	if !ok || len(rest) == 0 || len(size.numbers) > 2 || solver.CheckSize(size.jobs, size.machines) != nil {
		return claim{}
	}
	width := len(rest[0].Cells)
	isMatrix := size.fits(width) && (width > 1 || !size.split)
	isUneven := func(r grid.Row) bool { return len(r.Cells) != width }
	isHeaded := first > 0 && words.NameAxis(grid.Texts(rows[first-1].Cells))
	if isMatrix || isHeaded || size.extra != nil || slices.ContainsFunc(rest[:len(rest)-1], isUneven) {
		return claim{}
	}
	cells := slices.Concat(grid.CellsOf(rest)...)
	times := size.jobs * size.machines
	pairs := slices.Collect(slices.Chunk(cells, 2*size.machines))
	isPairs := len(cells) == 2*times && arePairs(pairs)
	if len(cells) != times && !isPairs {
		return claim{}
	}
	read := func() (Table, error) {
		f.Use(size.cells)
		if isPairs {
			return f.pairsTable(pairs, false)
		}
		if min(size.jobs, size.machines) == 1 {
			f.Assume("the first two numbers are read as the size; pass --size-line none if they are times")
		}
		cause := "they are one long list (--size-line none if the first two numbers are times)"
		if width == 1 {
			cause = "there is one number per line (--size-line none reads one machine)"
		}
		return f.streamTable(Size{Jobs: size.jobs, Machines: size.machines}, cells, cause)
	}
	return claim{fit: unmistakable, evidence: "the first two numbers count the others", read: one(read)}
}

// streamTable needs the flag to know which way the numbers run, unless they are a benchmark's.
func (f finder) streamTable(size Size, cells []grid.Cell, cause string) (Table, error) {
	if k := slices.IndexFunc(cells, func(c grid.Cell) bool { return !c.IsAmount() }); k >= 0 {
		return Table{}, f.ErrorAt(cells[k], "%.40q is not a number", cells[k].Text)
	}
	byJob := slices.Collect(slices.Chunk(cells, size.Machines))
	byMachine := slices.Collect(slices.Chunk(cells, size.Jobs))
	rows := f.Rows
	if rows == "" && (min(size.Jobs, size.Machines) == 1 || f.BenchmarkIn(byJob) != "") {
		rows = ledger.RowPerJob
	} else if rows == "" && f.BenchmarkIn(grid.Transposed(byMachine)) != "" {
		rows = ledger.RowPerMachine
	}
	switch rows {
	case ledger.RowPerJob:
		return f.sizedTable(byJob, Lie{rows, Settled, "its size says"}), nil
	case ledger.RowPerMachine:
		return f.sizedTable(byMachine, Lie{rows, Settled, "its size says"}), nil
	}
	return Table{}, f.ErrorAt(cells[0], "cannot tell whether the %dx%d times go job by job or machine by machine, "+
		"as %s; pass --rows jobs or --rows machines", size.Jobs, size.Machines, cause)
}
