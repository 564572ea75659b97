package data

import (
	"cmp"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/solver"
)

// This file reads a table with no size line, as a spreadsheet saves it.

func (p *parser) table(rows []row) (*solver.Instance, error) {
	p.tidyColumns(rows)
	g, header, err := p.findTable(rows)
	if err != nil {
		return nil, err
	}
	if header.cells == nil && p.delimiter == spaces && looksLikePairs(g.rows) {
		if err := p.takePairs(g); err != nil {
			return nil, err
		}
		return p.instance(g, rowPerJob)
	}
	if len(header.cells) == len(g.rows[0].cells)-1 {
		header.cells = append([]string{""}, header.cells...) // R and pandas leave the corner out
	}
	g.columnNames, g.headerLine = header.cells, header.line
	labelled, err := p.hasLabels(g)
	if err != nil {
		return nil, err
	}
	corner := ""
	if labelled {
		if g.takeLabels(); header.cells != nil {
			corner, g.columnNames = header.cells[0], header.cells[1:]
		}
	}
	if i := slices.IndexFunc(g.columnNames, machineHeading.MatchString); i >= 0 && len(g.columnNames[i]) > len("mc") {
		return nil, p.errorf(header.line, "a column named %q suggests one row per operation; give one row per job and one column per machine", g.columnNames[i])
	}
	orientation, err := p.tableOrientation(g, corner)
	if err != nil {
		return nil, err
	}
	return p.instance(g, orientation)
}

// findTable separates the rows of times from titles, the header and footnotes.
func (p *parser) findTable(rows []row) (g *grid, header row, err error) {
	width := commonestWidth(rows)
	first := slices.IndexFunc(rows, func(r row) bool { return r.isData() && len(r.cells) == width })
	if first < 0 {
		return nil, header, p.noTimes(rows)
	}
	above, body := rows[:first], rows[first:]
	labelled := body[len(body)/2].hasLabel()
	for last := len(body) - 1; isFootnote(body[last], labelled); last-- {
		p.notef("line %d is taken for a footnote: %.40q", body[last].line, body[last].text())
		body = body[:last]
	}
	header, body = p.findHeader(above, body, labelled)
	if extra := len(header.cells) - width; header.cells != nil && extra != 0 && (extra != -1 || !labelled && !countsUp(firstColumn(body))) {
		return nil, header, p.errorf(body[0].line, "ragged row: it has %d cells, but the header on line %d has %d", width, header.line, len(header.cells))
	}
	for _, r := range body {
		if len(r.cells) < width && r.written >= width {
			return nil, header, p.errorf(r.line, "cell %d is empty; write 0 for no time", len(r.cells)+1)
		} else if len(r.cells) != width {
			return nil, header, p.errorf(r.line, "ragged row: the other rows have %d cells, and this has %d", width, len(r.cells))
		}
	}
	return &grid{rows: body}, header, nil
}

// noTimes points at the likes of "1:30" or "5 min", if there are any.
func (p *parser) noTimes(rows []row) error {
	for _, r := range rows {
		if cell := r.cells[len(r.cells)-1]; len(r.cells) > 1 && isDigits(cell[:1]) {
			return p.errorf(r.line, "found no processing times: %.40q is not a number", cell)
		}
	}
	return p.errorf(1, "found no processing times")
}

// commonestWidth prefers the wider of equally common widths, since titles are narrow.
func commonestWidth(rows []row) (width int) {
	counts := map[int]int{}
	for _, r := range rows {
		if w := len(r.cells); r.isData() {
			if counts[w]++; cmp.Or(counts[w]-counts[width], w-width) > 0 {
				width = w
			}
		}
	}
	return width
}

// isFootnote is wary in a labelled table, where a lone name may be a job whose times are missing.
func isFootnote(r row, labelled bool) bool {
	numbers, words := r.count()
	return numbers == 0 && r.afterGap && (!labelled || words > 1 || strings.Contains(r.text(), " ") && !jobLabel.MatchString(r.text())) ||
		numbers == 0 && !labelled && len(r.cells) == 1 && len(strings.Fields(r.text())) > 1
}

// findHeader picks the header among the rows above the first whole row of times.
// One that is neither header nor title goes back to the body, to be refused there.
func (p *parser) findHeader(above, body []row, labelled bool) (header row, rest []row) {
	width := len(body[0].cells)
	namesThings := func(r row) bool { return r.cells != nil && (namesAxis(r.cells) || jobHeading.MatchString(r.cells[0])) }
	for _, r := range above {
		if couldHead(r, width, labelled) && (namesThings(r) || !namesThings(header)) {
			header = r
		}
	}
	if len(body) > 1 && !namesAxis(header.cells) && isNumberedHeader(body[0], body[1]) {
		header, body = body[0], body[1:]
	}
	for _, r := range above {
		numbers, _ := r.count()
		isTitle := false
		switch {
		case r.line < header.line:
			isTitle = numbers == 0 || len(r.cells) < width || !r.isData()
		case header.cells != nil:
			isTitle = r.line == header.line || allMatch(unit, r.cells)
		case len(r.cells) != width:
			if isTitle = !r.isData() || r.isCaption() && !labelled; isTitle && labelled {
				p.notef("line %d is taken for a title: %.40q", r.line, r.text())
			}
		}
		if !isTitle {
			return header, append([]row{r}, body...)
		}
	}
	return header, body
}

func couldHead(r row, width int, labelled bool) bool {
	// Names differ, while placeholders such as "n/a", and units, repeat.
	last := len(r.cells) - 1
	if numbers, _ := r.count(); numbers > 0 || last > 0 && r.cells[last] == r.cells[last-1] && !slices.ContainsFunc(r.cells[1:], func(c string) bool { return c != r.cells[last] }) {
		return false
	}
	return len(r.cells) == width || labelled && len(r.cells) == width-1 && width > 2 || len(r.filled()) > 1 && namesAxis(r.cells)
}

// namesAxis reports whether a header's cells are the likes of M1, M2 or J1, J2.
func namesAxis(cells []string) bool {
	last := cells[max(0, len(cells)-1):]
	return allMatch(machineLabel, last) || allMatch(jobLabel, last) ||
		len(cells) > 2 && (machineLabel.MatchString(cells[1]) || jobLabel.MatchString(cells[1]))
}

// isNumberedHeader recognises "Job,1,2,3" and ",1,2,3".
func isNumberedHeader(r, next row) bool {
	corner := r.cells[0]
	if len(corner) > 1 && headsNames(corner) {
		return true
	}
	return countsUp(r.cells[1:]) && (corner == "" && next.cells[0] != "" || r.hasLabel() && !next.hasLabel())
}

func firstColumn(rows []row) []string {
	cells := make([]string, len(rows))
	for k, r := range rows {
		cells[k] = r.cells[0]
	}
	return cells
}
