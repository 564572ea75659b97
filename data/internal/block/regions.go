package block

import (
	"slices"

	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/words"
)

// addTables cuts rows at empty columns and at new headers, until each piece is a table or notes.
func (f finder) addTables(g *Group, rows []grid.Row) { f.cut(g, rows, 0) }

func (f finder) cut(g *Group, rows []grid.Row, depth int) {
	const deepest = 4 // tables stacked beside notes take three
	if !slices.ContainsFunc(rows, grid.Row.HasValue) {
		g.Notes = append(g.Notes, rows...)
		f.addWordy(g, rows)
		return
	}
	pieces := [][]grid.Row{rows}
	if depth < deepest && f.sheet.Delimiter != grid.Spaces {
		pieces = sideBySide(rows)
	}
	if depth < deepest && len(pieces) == 1 {
		pieces = f.stacked(rows)
	}
	if len(pieces) == 1 {
		f.addTable(g, rows)
		return
	}
	for _, piece := range pieces {
		f.cut(g, piece, depth+1)
	}
}

// sideBySide cuts at empty columns, unless what follows one continues the table before it.
func sideBySide(rows []grid.Row) (pieces [][]grid.Row) {
	const mostPieces = 50
	var isUsed []bool
	for _, r := range rows {
		isUsed = append(isUsed, make([]bool, max(len(r.Cells)-len(isUsed), 0))...)
		if grid.Count(r.Cells, grid.Cell.IsBlank) == len(r.Cells)-1 && !r.HasValue() {
			continue // a title may stand over a gap
		}
		for c, cell := range r.Cells {
			isUsed[c] = isUsed[c] || !cell.IsBlank()
		}
	}
	from := 0
	for c, tried := 1, 0; c < len(isUsed) && tried < mostPieces; c++ {
		if !isUsed[c] || isUsed[c-1] || !slices.Contains(isUsed[:c], true) {
			continue
		}
		tried++
		end := c + slices.Index(append(isUsed[c:len(isUsed):len(isUsed)], false), false)
		if left := columnsOf(rows, from, c); !continues(left, columnsOf(rows, c, end)) {
			pieces, from = append(pieces, left), c
		}
	}
	if pieces == nil {
		return [][]grid.Row{rows}
	}
	return append(pieces, columnsOf(rows, from, len(isUsed)))
}

func columnsOf(rows []grid.Row, from, to int) (piece []grid.Row) {
	isAfterGap := false
	for _, r := range rows {
		cells := grid.Trimmed(r.Cells[min(from, len(r.Cells)):min(to, len(r.Cells))])
		if len(cells) > 0 {
			piece = append(piece, grid.Row{
				Line: r.Line, Cells: cells, Written: min(r.Written, to) - from, AfterGap: r.AfterGap || isAfterGap,
			})
		}
		isAfterGap = len(cells) == 0
	}
	return piece
}

// continues reports whether columns after a gap have the rows of those before, and no names of their own.
func continues(left, right []grid.Row) bool {
	byLine := map[int]grid.Row{}
	for _, r := range left {
		byLine[r.Line] = r
	}
	if slices.ContainsFunc(right, func(r grid.Row) bool { return byLine[r.Line].Cells == nil }) {
		return false
	}
	top, beside := right[0], byLine[right[0].Line]
	if top.HasValue() {
		return len(right) > 1 && len(right) >= countRows(left, grid.Row.HasValue) && !right[1].HasLabel() && !top.HasLabel()
	}
	meaning := words.Of(top.Cells[0].Text, false)
	hasNames := 2*countRows(right[1:], grid.Row.HasLabel) > len(right[1:]) && meaning != words.Family
	return !beside.HasValue() && !hasNames && !words.HeadsNames(top.Cells[0].Text)
}

func countRows(rows []grid.Row, passes func(grid.Row) bool) (count int) {
	for _, r := range rows {
		if passes(r) {
			count++
		}
	}
	return count
}

func isLoneText(r grid.Row) bool { return !r.HasValue() && len(r.Filled()) == 1 }

func isHeadings(r grid.Row) bool { return !r.HasValue() && len(r.Filled()) > 1 && !repeats(r) }

// repeats holds for placeholders such as "n/a", and for units, where names would differ.
func repeats(r grid.Row) bool {
	last := r.Cells[len(r.Cells)-1].Text
	differs := func(c grid.Cell) bool { return c.Text != last }
	return len(r.Cells) > 1 && !differs(r.Cells[len(r.Cells)-2]) && !slices.ContainsFunc(r.Cells[1:], differs)
}

// stacked cuts before each new header, with any captions above it.
func (f finder) stacked(rows []grid.Row) (pieces [][]grid.Row) {
	from, lastValues := 0, -1 // the open piece's first row, and its last with a value
	mostValues := 0
	var header grid.Row
	for k, r := range rows {
		values, _ := r.Count()
		if lastValues >= from && f.startsTable(rows[lastValues+1:], k-lastValues-1, header, mostValues) {
			start := k
			for start > lastValues+1 && !rows[start].AfterGap || start > lastValues+1 && isLoneText(rows[start-1]) {
				start--
			}
			pieces, from = append(pieces, rows[from:start]), start
			header, mostValues = grid.Row{}, 0
		}
		if lastValues < from && isHeadings(r) || header.Cells == nil && values > 1 && headsNames(r.Cells[0].Text) {
			header = r
		}
		if values > 0 {
			lastValues, mostValues = k, max(mostValues, values)
		}
	}
	return append(pieces, rows[from:])
}

// startsTable is given the rows since the last with a value, of which the one at k is in question.
func (f finder) startsTable(rows []grid.Row, k int, header grid.Row, mostValues int) bool {
	r := rows[k]
	isAfterCaption := k > 0 && isLoneText(rows[k-1])
	if isAfterCaption && words.SaysSetup(rows[k-1].Text()) && r.HasValue() {
		return true
	}
	if k+1 == len(rows) || !r.Cells[0].IsWord() && !r.Cells[0].IsBlank() {
		return false
	}
	corner := r.Cells[0].Text
	isCorner, _ := words.Corner(corner)
	isApart := r.AfterGap || k > 0 && (rows[k-1].AfterGap || isAfterCaption)
	if r.HasValue() {
		isNumbered := len(r.Cells) > 2 && (grid.CountUp(r.Cells[1:]) || r.Cells[1].Text == rows[k+1].Cells[0].Text)
		mayBeJob := len(r.Cells) == len(header.Cells) && headsNames(header.Cells[0].Text) && corner != header.Cells[0].Text
		isHeader := headsNames(corner) && !words.IDHeading.MatchString(corner) && !mayBeJob ||
			isNumbered && (words.HeadsNames(corner) || words.SaysSetup(corner))
		return len(r.Cells) > 2 && (isCorner || isApart && isHeader)
	}
	// Units, or rows of words where the jobs go across, may come before the first values.
	const mostWordy = 4
	next := k + 1
	for next+1 < len(rows) && next <= k+mostWordy && !rows[next].HasValue() && !rows[next].AfterGap &&
		(isUnits(rows[next]) || headsNames(corner)) {
		next++
	}
	values, _ := rows[next].Count()
	// Where the jobs go across, a row of their families is all words, too.
	if !isHeadings(r) || values == 0 ||
		words.Of(corner, false) == words.Family && len(r.Cells) == len(header.Cells) && !isApart {
		return false
	}
	isAfterTitle := header.Cells == nil && mostValues < values || len(r.Cells) > len(header.Cells) && mostValues == 1
	return isApart || isCorner || isAfterTitle || r.Text() == header.Text()
}

func isUnits(r grid.Row) bool {
	isOther := func(c grid.Cell) bool { return !words.IsUnit(c.Text) && c.Text != "-" }
	return !r.HasValue() && !slices.ContainsFunc(r.Cells, isOther)
}
