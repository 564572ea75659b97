package data

import (
	"slices"
	"strconv"
	"strings"
)

// allColumns is the value of [Format.Columns] that vouches for every column.
const allColumns = "all"

// pickColumns applies the flags to a table's rows. It returns what --drop names that is no column.
func (p *parser) pickColumns(rows []row) (rowNames []string, err error) {
	picks := p.Columns
	if len(picks) == 1 && picks[0] == allColumns {
		picks = nil
	}
	if len(picks)+len(p.Drop) == 0 || len(rows) == 0 {
		return nil, nil
	}
	rows = rows[headingsRow(rows, slices.Concat(picks, p.Drop)):]
	width := 0
	for _, r := range rows {
		width = max(width, len(r.cells))
	}
	var kept []int
	for _, pick := range picks {
		c := columnNamed(rows[0], pick, width)
		if c < 0 {
			return nil, p.errorf(rows[0].line, "--columns: there is no column %q in %.100q", pick, rows[0].text())
		}
		kept = append(kept, c)
	}
	namesComeFirst := rows[len(rows)/2].hasLabel() || len(rows[0].cells[0]) > 1 && headsNames(rows[0].cells[0])
	if namesComeFirst && !slices.Contains(kept, 0) {
		kept = slices.Insert(kept, 0, 0)
	}
	if picks == nil {
		kept = kept[:0]
		for c := range width {
			kept = append(kept, c)
		}
	}
	for _, drop := range p.Drop {
		c := columnNamed(rows[0], drop, width)
		if c < 0 {
			rowNames = append(rowNames, drop)
		}
		kept = slices.DeleteFunc(kept, func(k int) bool { return k == c })
	}
	for c := range width {
		if !slices.Contains(kept, c) {
			p.reading.LeftOut = append(p.reading.LeftOut, "column "+strconv.Itoa(c+1)+", as asked")
		}
	}
	keepColumns(rows, kept)
	return rowNames, nil
}

// headingsRow finds the first row that has one of the names as a heading, or else 0.
func headingsRow(rows []row, names []string) int {
	isNamed := func(cell string) bool {
		isCell := func(name string) bool { return sameName(name, cell) }
		return !isDigits(cell) && slices.ContainsFunc(names, isCell)
	}
	return max(slices.IndexFunc(rows, func(r row) bool {
		return slices.ContainsFunc(r.cells[1:], isNamed) || isNamed(r.cells[0]) && !r.isData()
	}), 0)
}

// columnNamed takes a number from 1, or a heading. It returns −1 if there is no such column.
func columnNamed(header row, name string, width int) int {
	if number, err := strconv.Atoi(name); err == nil && number <= width {
		return max(number, 0) - 1
	}
	c := slices.IndexFunc(header.cells, func(heading string) bool { return sameName(heading, name) })
	if c == 0 && header.isData() {
		return -1 // a row's name
	}
	return c
}

// keepColumns leaves titles and footnotes as they are.
func keepColumns(rows []row, kept []int) {
	for k, r := range rows {
		if len(r.filled()) < 2 {
			continue
		}
		cells := make([]string, len(kept))
		for to, from := range kept {
			if from < len(r.cells) {
				cells[to] = r.cells[from]
			}
		}
		rows[k].written = len(cells)
		rows[k].cells = withoutTrailingEmpties(cells)
		if len(rows[k].cells) == 0 {
			rows[k].cells = []string{""}
		}
	}
}

func (p *parser) dropNamedRows(g *grid, names []string) error {
	for _, name := range names {
		k := slices.IndexFunc(g.rowNames, func(own string) bool { return sameName(own, name) })
		if k < 0 || len(g.rows) == 1 {
			return p.errorf(g.rows[0].line, "--drop: there is no column or row %q to leave out", name)
		}
		p.reading.LeftOut = append(p.reading.LeftOut, "the row "+strconv.Quote(name)+", as asked")
		g.rows = slices.Delete(g.rows, k, k+1)
		g.rowNames = slices.Delete(g.rowNames, k, k+1)
	}
	return nil
}

// tidyColumns goes by a delimited table's header: it drops columns of notes, joins
// a column of numbers to one of names, and moves job names to the front.
func (p *parser) tidyColumns(rows []row) {
	first := slices.IndexFunc(rows, func(r row) bool { return !r.isCaption() })
	if first < 1 || p.delimiter == spaces {
		return
	}
	rows = rows[first-1:]
	for c, heading := range slices.Backward(slices.Clone(rows[0].cells)) {
		if c > 0 && notesHeading.MatchString(heading) {
			p.leaveOut("the column %q", heading)
			editColumn(rows, c, func(cells []string) []string { return slices.Delete(cells, c, c+1) })
		}
	}
	isNames := func(heading string) bool { return len(heading) > 1 && jobHeading.MatchString(heading) }
	isLabel := func(heading string) bool {
		return isNames(heading) || len(heading) > 1 && idHeading.MatchString(heading)
	}
	if header := rows[0].cells; len(header) > 2 && isLabel(header[0]) && isLabel(header[1]) {
		heading := header[0]
		editColumn(rows, 1, func(cells []string) []string {
			return append([]string{strings.TrimSpace(cells[0] + " " + cells[1])}, cells[2:]...)
		})
		rows[0].cells[0] = heading
	}
	c := slices.IndexFunc(rows[0].cells, isNames)
	if c > 0 && !rows[1].hasLabel() && !idHeading.MatchString(rows[0].cells[0]) {
		editColumn(rows, c, func(cells []string) []string {
			return slices.Concat(cells[c:c+1], cells[:c], cells[c+1:])
		})
	}
}

func editColumn(rows []row, column int, edit func(cells []string) []string) {
	for i, r := range rows {
		if column < len(r.cells) && len(r.filled()) > 1 {
			rows[i].cells = withoutTrailingEmpties(edit(r.cells))
		}
	}
}
