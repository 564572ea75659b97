package source

import (
	"cmp"
	"slices"
	"sort"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/seqmine/seqmine/data/internal/grid"
)

// within returns the rows of a range such as D2:D4, and its first and last column.
func (s *sheetScanner) within(ref string) (rows []grid.Row, left, right int32) {
	from, to, _ := strings.Cut(ref, ":")
	first, top, _ := excelize.CellNameToCoordinates(from)
	last, bottom, _ := excelize.CellNameToCoordinates(cmp.Or(to, from))
	rows = s.collected.rows
	rows = rows[:sort.Search(len(rows), func(k int) bool { return rows[k].Line > bottom })]
	return rows[sort.Search(len(rows), func(k int) bool { return rows[k].Line >= top }):], int32(first), int32(last)
}

func placeOf(r grid.Row, column int32) (place int, isFilled bool) {
	return slices.BinarySearchFunc(r.Cells, column, func(c grid.Cell, column int32) int { return int(c.Column - column) })
}

// settleRanges gives each row of a merged cell its value, and refuses an array formula that was never calculated.
func (s *sheetScanner) settleRanges(name string) error {
	steps := 0
	for k, ref := range slices.Concat(s.arrays, s.merged) {
		rows, left, right := s.within(ref)
		if steps += len(rows); steps > maxCells {
			return s.Errorf(1, "the sheet %.40q exceeds the limit on merged cells and array formulas", name)
		} else if len(rows) == 0 {
			continue
		}
		if k >= len(s.arrays) {
			s.fillMerged(rows, left, right)
			continue
		}
		hasResult := func(r grid.Row) bool {
			from, _ := placeOf(r, left)
			to, _ := placeOf(r, right+1)
			return slices.ContainsFunc(r.Cells[from:max(from, to)], func(c grid.Cell) bool { return c.Text != "0" && c.Kind != grid.Formula })
		}
		if (len(rows) > 1 || right > left) && !slices.ContainsFunc(rows, hasResult) {
			return s.Errorf(rows[0].Line, "the array formula in %.20s of the sheet %.40q has no stored values, or only zeros; "+
				"open the workbook in a spreadsheet program and save it", ref, name)
		}
	}
	return nil
}

// fillMerged leaves a header's cells alone, as its tiers are joined later.
func (s *sheetScanner) fillMerged(rows []grid.Row, left, right int32) {
	at, isFilled := placeOf(rows[0], left)
	if !isFilled {
		return
	}
	cell := rows[0].Cells[at]
	if cell.IsAmount() && right > left && len(rows[0].Cells) > 1 {
		s.Assume("cell %s is merged over several columns, and counts for the first alone", cell.Address())
	}
	for k := 1; k < len(rows) && rows[0].HasValue(); k++ {
		if at, isFilled := placeOf(rows[k], left); !isFilled {
			cell.Line = int32(rows[k].Line)
			rows[k].Cells = slices.Insert(rows[k].Cells, at, cell)
		}
	}
}
