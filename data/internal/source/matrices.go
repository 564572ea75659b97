package source

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/data/internal/grid"
)

var (
	// A list starts a line or a value, perhaps in a call. The brackets in a table's names do neither.
	opensList = regexp.MustCompile(`(?m)(?:^|[=:]|<-)[ \t]*(?:[\w.]+\(|[\[({])`)
	jsonStart = regexp.MustCompile(`\A\s*(?:\{\s*"|\[\s*[\[{])`)
)

// brackets makes a sheet of each matrix in a text whose numbers are mostly in brackets.
func (p *reader) brackets(text string) ([]grid.Sheet, error) {
	if !strings.ContainsAny(text, "[({") || !opensList.MatchString(sampleOf(text)) {
		return nil, nil
	}
	lists := parseLists(text)
	found := matricesIn(lists.top, "")
	// In names such as "Oven (2)" a number stands alone.
	isSeveral := func(m grid.Sheet) bool {
		values, _ := m.Rows[len(m.Rows)-1].Count()
		return values > 1 || len(m.Rows) > 1 && !m.Loose
	}
	isJSON := jsonStart.MatchString(sampleOf(text))
	if !isJSON && (lists.inside <= lists.outside || !slices.ContainsFunc(found, isSeveral)) {
		return nil, nil
	}
	if lists.problem != "" {
		return nil, p.Errorf(lists.problemLine, "%s", lists.problem)
	}
	if len(found) == 0 {
		return nil, p.Errorf(1, "found no matrix in the brackets; give a list of rows, each a list of times")
	}
	p.Layout = "matrix in brackets"
	p.Because("most numbers are in brackets")
	if lost := lists.outside + lists.inside - valuesIn(found); lost > 0 {
		p.LeaveOut(nil, "%d numbers outside the matrices", lost)
	}
	return append(found, grid.Sheet{Form: grid.Scalars, Rows: lists.scalars},
		grid.Sheet{Form: grid.Scalars, Rows: lists.deeper, Name: "within lists"}), nil
}

func valuesIn(sheets []grid.Sheet) (count int) {
	for _, sheet := range sheets {
		for _, r := range sheet.Rows {
			count += grid.Count(r.Cells, grid.Cell.IsValue)
		}
	}
	return count
}

// vector returns a list's values as one row, if it has no lists within it, or only wraps one.
func (l *list) vector() (r grid.Row, ok bool) {
	if len(l.inner) == 1 && l.opener != '[' {
		r, ok = l.inner[0].vector()
		r.Cells = slices.Concat(l.cells(), r.Cells)
		return r, ok && !slices.ContainsFunc(l.rows, grid.Row.HasValue)
	}
	r = grid.Row{Line: l.line, Cells: l.cells()}
	return r, l.inner == nil && r.Cells != nil && !l.hasOwnRows()
}

func (l *list) cells() []grid.Cell { return slices.Concat(grid.CellsOf(l.rows)...) }

func (l *list) hasOwnRows() bool {
	// NumPy folds a long row, and leaves its last line shorter.
	isFolded := len(l.rows) > 1 && len(l.rows[len(l.rows)-1].Cells) < len(l.rows[0].Cells)
	return len(l.rows) > 1 && (l.parted || !l.wrapped && !isFolded)
}

// pairs returns a list such as [(0, 4), (1, 2)] as one row.
func (l *list) pairs() (r grid.Row, ok bool) {
	r.Line = l.line
	for _, pair := range l.inner {
		two, ok := pair.vector()
		if !ok || len(two.Cells) != 2 {
			return r, false
		}
		r.Cells = append(r.Cells, two.Cells...)
	}
	return r, grid.IsRoute(r.Cells) && len(l.inner) > 1
}

// matricesIn finds the outermost lists that have rows.
func matricesIn(l *list, name string) (found []grid.Sheet) {
	m := grid.Sheet{Name: cmp.Or(l.name, name), Form: grid.Lists, Delimiter: ','}
	if l.inner == nil {
		m.Rows = l.rows
		if !l.parted && (l.wrapped || len(l.rows) == 1) {
			m.Form = grid.Flat
		}
		if slices.ContainsFunc(l.rows, grid.Row.IsData) {
			found = append(found, m)
		}
		return found
	}
	if takeRows(&m, l) {
		return []grid.Sheet{m}
	}
	for _, inner := range l.inner {
		found = append(found, matricesIn(inner, m.Name)...)
	}
	return found
}

// takeRows reports whether every list within l is a row.
func takeRows(m *grid.Sheet, l *list) bool {
	m.Loose = l.opener == 0 || l.inner[0].name != ""
	var names []grid.Cell
	for k, inner := range l.inner {
		r, ok := inner.vector()
		if isFolded := inner.hasOwnRows() && !inner.parted && !m.Loose && len(l.inner) > 1; isFolded {
			r, ok = grid.Row{Line: inner.line, Cells: inner.cells()}, true
		}
		if !ok && !m.Loose {
			if r, ok = inner.pairs(); ok {
				m.Form = grid.Pairs
			}
		}
		sharesLine := l.opener == 0 && k > 0 && inner.name == "" && inner.line == l.inner[k-1].line
		isUnnamedWords := !r.HasValue() && m.Loose && inner.name == ""
		if !ok || sharesLine || isUnnamedWords {
			return false
		}
		m.Rows = append(m.Rows, r)
		names = append(names, word(cmp.Or(inner.name, inner.label.Text), r.Line))
	}
	if !slices.ContainsFunc(m.Rows, grid.Row.HasValue) {
		return false
	}
	m.Headed = !m.Loose && !m.Rows[0].HasValue()
	m.Labelled = !slices.ContainsFunc(names, grid.Cell.IsBlank)
	for k := 0; m.Labelled && k < len(names); k++ {
		m.Rows[k].Cells = slices.Insert(m.Rows[k].Cells, 0, names[k])
	}
	return len(m.Rows) > 1 || l.opener == '['
}
