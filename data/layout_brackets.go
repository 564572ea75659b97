package data

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/seqmine/seqmine/solver"
)

// matrix is a list of rows in brackets.
type matrix struct {
	grid
	name  string
	line  int
	pairs bool // of machine and time
	loose bool // its rows only stand side by side, as in J1 = […], J2 = […]
	flat  bool // it is one list, whose lines may be rows
}

func claimBrackets(p *parser, s sheet) claim {
	if !strings.ContainsAny(s.text, "[({") || !opensList.MatchString(sampleOf(s.text)) {
		return claim{}
	}
	lists := parseLists(s.text)
	found := matricesIn(lists.top, "")
	isJSON := jsonStart.MatchString(sampleOf(s.text))
	// In names such as "Oven (2)" a number stands alone.
	isSeveral := func(m matrix) bool { return len(m.rows[0].cells) > 1 || len(m.rows) > 1 && !m.loose }
	if !isJSON && (lists.inside <= lists.outside || !slices.ContainsFunc(found, isSeveral)) {
		return claim{}
	}
	if lists.problem != "" {
		return refusal(p.errorf(lists.problemLine, "%s", lists.problem))
	}
	read := func() (*solver.Instance, error) {
		m, err := p.chooseMatrix(found)
		if err != nil {
			return nil, err
		}
		if lists.outside > 0 {
			p.leaveOut("%d numbers outside the brackets", lists.outside)
		}
		return p.bracketInstance(m, declaredSize(lists.scalars))
	}
	return claim{fit: unmistakable, evidence: "most numbers are in brackets", read: one(read)}
}

var (
	// A list starts a line or a value, perhaps in a call. The brackets in a table's names do neither.
	opensList = regexp.MustCompile(`(?m)(?:^|[=:]|<-)[ \t]*(?:[\w.]+\(|[\[({])`)
	jsonStart = regexp.MustCompile(`\A\s*(?:\{\s*"|\[\s*[\[{])`)
)

// vector returns a list's values as one row, if it is a list of numbers, or only wraps one.
func (l *list) vector() (r row, label string, ok bool) {
	if len(l.words) > 0 {
		label = l.words[0]
	}
	if len(l.inner) == 1 && l.opener != '[' {
		r, _, ok = l.inner[0].vector()
		return r, label, ok
	}
	r.line = l.line
	for _, part := range l.rows {
		r.cells = append(r.cells, part.cells...)
	}
	numbers, words := r.count()
	return r, label, l.inner == nil && numbers > 0 && numbers >= words && !l.hasOwnRows()
}

func (l *list) hasOwnRows() bool {
	// NumPy folds a long row, and leaves its last line shorter.
	isFolded := len(l.rows) > 1 && len(l.rows[len(l.rows)-1].cells) < len(l.rows[0].cells)
	return len(l.rows) > 1 && (l.parted || !l.wrapped && !isFolded)
}

// pairs returns a list such as [(0, 4), (1, 2)] as one row.
func (l *list) pairs() (r row, ok bool) {
	r.line = l.line
	for _, pair := range l.inner {
		two, _, ok := pair.vector()
		if !ok || len(two.cells) != 2 {
			return r, false
		}
		r.cells = append(r.cells, two.cells...)
	}
	return r, isRoute(r.cells) && len(l.inner) > 1
}

// matricesIn finds the outermost lists that have rows.
func matricesIn(l *list, name string) (found []matrix) {
	name = cmp.Or(l.name, name)
	m := matrix{name: name, line: l.line}
	if l.inner == nil {
		m.rows = l.rows
		m.flat = !l.parted && (l.wrapped || len(l.rows) == 1)
		if slices.ContainsFunc(l.rows, row.isData) {
			found = append(found, m)
		}
		return found
	}
	if m.takeRows(l) {
		return []matrix{m}
	}
	for _, inner := range l.inner {
		found = append(found, matricesIn(inner, name)...)
	}
	return found
}

// takeRows reports whether every list within l is a row, but for a first one of headings.
func (m *matrix) takeRows(l *list) bool {
	m.loose = l.opener == 0 || l.inner[0].name != ""
	for k, inner := range l.inner {
		r, label, ok := inner.vector()
		if folded := inner.hasOwnRows() && !inner.parted && !m.loose && len(l.inner) > 1; folded {
			r, label, ok = (&list{line: inner.line, rows: inner.rows, wrapped: true}).vector()
		}
		if !ok && !m.loose {
			r, ok = inner.pairs()
			m.pairs = m.pairs || ok
		}
		isHeader := k == 0 && inner.rows == nil && inner.inner == nil && inner.words != nil && !m.loose
		sharesLine := l.opener == 0 && k > 0 && inner.name == "" && inner.line == l.inner[k-1].line
		switch {
		case isHeader:
			m.columnNames = inner.words
		case !ok || sharesLine:
			return false
		default:
			m.rows = append(m.rows, r)
			m.rowNames = append(m.rowNames, cmp.Or(inner.name, label))
		}
	}
	if slices.Contains(m.rowNames, "") {
		m.rowNames = nil
	}
	return len(m.rows) > 1 || len(m.rows) == 1 && l.opener == '['
}

// chooseMatrix goes by the flag, then by the names, and leaves out mere lists.
func (p *parser) chooseMatrix(found []matrix) (matrix, error) {
	candidates := found
	narrow := func(keep func(matrix) bool) bool {
		kept := slices.DeleteFunc(slices.Clone(candidates), func(m matrix) bool { return !keep(m) })
		if len(kept) > 0 {
			candidates = kept
		}
		return len(kept) > 0
	}
	if len(found) == 0 {
		return matrix{}, p.errorf(1, "found no matrix in the brackets; give a list of rows, each a list of times")
	}
	var names []string
	for k := range found[:min(len(found), 20)] {
		found[k].name = cmp.Or(found[k].name, strconv.Itoa(k+1))
		names = append(names, found[k].name)
	}
	isChosen := p.Sheet != "" && narrow(func(m matrix) bool { return sameName(m.name, p.Sheet) })
	narrow(func(m matrix) bool { return !m.flat && !m.loose })
	if k := slices.IndexFunc(candidates, isRouting); k >= 0 && len(candidates) > 1 && !isChosen {
		return matrix{}, p.errorf(candidates[k].line,
			"%q gives each job its own machines: this is a job shop, not a flow shop", candidates[k].name)
	}
	narrow(func(m matrix) bool { return timesKey.MatchString(m.name) })
	if len(candidates) > 1 || p.Sheet != "" && !isChosen && len(found) > 1 {
		return matrix{}, p.errorf(candidates[0].line,
			"several lists may be the times; pass --sheet with one of %q", names)
	}
	for _, m := range found {
		if m.line != candidates[0].line || m.name != candidates[0].name {
			p.leaveOut("the list %.40q on line %d", m.name, m.line)
		}
	}
	return candidates[0], nil
}

// isRouting holds for a matrix of machine numbers whose rows differ.
func isRouting(m matrix) bool {
	differs := func(r row) bool { return !slices.Equal(r.cells, m.rows[0].cells) }
	return routingKey.MatchString(m.name) && slices.ContainsFunc(m.rows, differs)
}

func (p *parser) bracketInstance(m matrix, size sizeLine) (*solver.Instance, error) {
	g := &m.grid
	isRectangle := p.checkWidths(g.rows) == nil
	if m.flat && !(isRectangle && len(g.rows) > 1 && size.hasShape(len(g.rows), len(g.rows[0].cells))) {
		var cells []row
		for _, r := range g.rows {
			for _, cell := range r.cells {
				cells = append(cells, row{line: r.line, cells: []string{cell}})
			}
		}
		if size.jobs*size.machines != len(cells) {
			return nil, p.errorf(m.line,
				"this is one list of %d numbers, not a matrix; give a list of rows", len(cells))
		}
		return p.streamInstance(size, cells, "they are one long list")
	}
	if err := p.dropNamedRows(g, p.Drop); err != nil {
		return nil, err
	}
	if err := p.checkWidths(g.rows); err != nil {
		return nil, err
	}
	if m.pairs {
		return p.pairsInstance(g)
	}
	if extra := len(g.columnNames) - len(g.rows[0].cells); extra == 1 {
		g.columnNames = g.columnNames[1:]
	} else if extra != 0 {
		g.columnNames = nil
	}
	return p.declaredInstance(g, size)
}
