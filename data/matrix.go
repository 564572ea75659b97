package data

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/data/internal/sheet"
)

// readMatrix reads a table with a row for each job, or for each machine.
func (r *reader) readMatrix(t *table, shop *stationList) *jobList {
	if r.Header == "yes" && t.Header == nil || r.Header == "no" && t.Header != nil {
		header, rows := t.Rows[0], t.Rows[1:]
		if r.Header == "no" {
			header, rows = nil, append([][]sheet.Cell{t.Header}, t.Rows...)
		}
		t.Rows = rows
		t.SetHeader(header)
	}
	if len(t.Rows) == 0 {
		r.Refuse(t.Corner(), "found no times below the header")
	}
	if caption := captionOf(t.Table); t.Header == nil && len(t.Headings) == 2 && t.Sheet.Separator == ',' && caption.Line > 0 && r.Format.Decimal == "" {
		r.Ask(t.Corner(), fmt.Sprintf("is there one column under %.40q, or are there two?", caption.Text),
			sheet.Choose("one, with decimal commas", "--decimal", "comma"), sheet.Choose("two", "--decimal", "point"))
	}
	hasNames := r.hasRowNames(t)
	for _, row := range t.Rows {
		if k := slices.IndexFunc(row[1:], func(c sheet.Cell) bool { return !c.IsValue() }); k >= 0 && t.Header == nil && !hasNames && r.Drop == nil {
			r.Fault(row[k+1], "is not a number; in the layout of a bare matrix, all rows are as long")
		}
	}
	if t.Header == nil && !hasNames && r.Columns == nil {
		r.removePairs(t)
	}
	isTurned, isSure := r.areRowsMachines(t, hasNames, shop)
	r.made.Layout = "table with a row for each " + map[bool]string{false: "job", true: "machine"}[isTurned]
	hadHeader := t.Header != nil
	if isTurned {
		t.Table = t.Turned(hasNames)
		if hasNames = hadHeader; hasNames && t.Header != nil {
			t.Headings[0] = sheet.Heading{Meaning: sheet.Job}
		}
	}
	if len(t.Rows) == 0 || len(t.Headings) == 0 {
		r.Refuse(r.top, "found no times beside the names")
	}
	t = r.newTable(t.Table, t.names)
	r.applyColumns(t)
	markSeries(t.columns)
	jobs := &jobList{isBare: t.Header == nil, canTurn: !isSure && r.Rows == "" && hasNames}
	if t.Header == nil && hasNames && len(t.columns) > 0 {
		t.columns[0].Meaning, t.columns[0].why = sheet.Job, "it comes first"
	}
	jobs.names = r.nameColumn(t)
	for _, c := range t.columns {
		if !c.isTaken && (t.Header == nil || r.size[1] == len(t.columns)) && c.Meaning == 0 && c.hasNumbers() {
			c.Meaning, c.why = sheet.Process, "the table is a bare matrix"
		}
	}
	if lone := having(t.columns, sheet.Time); len(lone) == 1 && !slices.ContainsFunc(t.columns, (*column).isStationByItself) {
		lone[0].Meaning, lone[0].why = sheet.Process, cmp.Or(lone[0].why, "it is the only column of times")
		for _, c := range filter(having(t.columns, sheet.Station|sheet.Machine), func(c *column) bool { return len(placesOf(c.texts())) > 1 }) {
			r.Ask(c.head, "is each row an operation? Then which column has its job?", choicesFor(cmp.Or(jobs.names, c).ref, "name")[0], choicesFor(c.ref)[0])
		}
	}
	r.findStations(t.columns, shop)
	kept := r.jobRows(t, jobs.names, shop)
	for _, c := range t.columns {
		c.cells = mapped(kept, func(row int) sheet.Cell { return c.cells[row] })
	}
	jobs.count, jobs.columns = len(kept), t.columns
	return jobs
}

// hasRowNames asks where the first column of a table with no header looks as if it numbered the rows.
func (r *reader) hasRowNames(t *table) bool {
	cells := t.Column(0)
	numbers := mapped(cells, sheet.Cell.Rough)
	switch {
	case r.Labels == "yes" || 2*len(filter(cells, func(c sheet.Cell) bool { return c.Kind == sheet.Text })) > len(cells):
		return true
	case t.Header != nil:
		return t.Headings[0].Is(sheet.Job|sheet.Machine|sheet.Station|sheet.Identifier) || t.Header[0].Text == ""
	}
	const serial = 1000
	isNumbering := numbers[0] < numbers[len(numbers)-1] && countsUp(slices.Compact(slices.Clone(numbers)))
	isRising := slices.IsSorted(numbers) && numbers[0] > serial && numbers[0] > slices.Max(append(mapped(t.Rows[0][1:], sheet.Cell.Rough), 0))*10
	if r.Labels == "" && r.size == [2]int{} && len(cells) > 2 && len(t.Headings) > 1 && (isNumbering || isRising) {
		r.Ask(cells[0], "does the first column hold names or times?", sheet.Choose("names", "--labels", "yes"), sheet.Choose("times", "--labels", "no"))
	}
	if top := mapped(t.Rows[0], sheet.Cell.Rough); r.Header == "" && r.size == [2]int{} && len(top) > 2 && countsUp(top) {
		r.Ask(cells[0], "does the first row number the columns?", sheet.Choose("it does", "--header", "yes"), sheet.Choose("it holds times", "--header", "no"))
	}
	return false
}

// removePairs takes the machines' numbers out of rows of "machine time" pairs.
func (r *reader) removePairs(t *table) {
	if len(t.Headings) < 4 || len(t.Rows) < 2 || r.withoutMachines(t.numbers(), t.Corner()) == nil {
		return
	}
	for k, row := range t.Rows {
		t.Rows[k] = listOf(len(row)/2, func(i int) sheet.Cell { return row[2*i+1] })
	}
	t.SetHeader(nil)
	r.size = [2]int{cmp.Or(r.size[0], len(t.Rows)), cmp.Or(r.size[1], len(t.Headings))}
	r.Rows = "jobs"
}

func (t *table) numbers() []amounts {
	return mapped(t.Rows, func(row []sheet.Cell) amounts { return mapped(row, sheet.Cell.Rough) })
}

// areRowsMachines goes by the names, the size, known times, the flag and the shape, in that order.
func (r *reader) areRowsMachines(t *table, hasNames bool, shop *stationList) (are, isSure bool) {
	const sample = 100
	var down, across []sheet.Heading
	for _, row := range t.Rows[:min(len(t.Rows), sample)] {
		if hasNames {
			down = append(down, sheet.ParseHeading(row[0].Text))
		}
	}
	corner, rows, columns := sheet.Heading{}, len(t.Rows), len(t.Headings)
	if hasNames {
		corner, columns = t.Headings[0], columns-1
	}
	if t.Header != nil {
		across = t.Headings[len(t.Headings)-columns:]
	}
	isMachine := func(h sheet.Heading) bool {
		return h.IsOfMachines() || h.Is(sheet.Process) || h.Name != "" && shop.byName[sheet.Key(h.Name)] != nil
	}
	most := func(headings []sheet.Heading, holds func(sheet.Heading) bool) bool {
		return 2*len(filter(headings, holds)) > len(headings)
	}
	sayMachines := corner.Is(sheet.Machine|sheet.Station|sheet.Step) || most(down, isMachine) || most(across, sheet.Heading.IsOfJobs)
	sayJobs := slices.ContainsFunc(across, func(h sheet.Heading) bool { return isMachine(h) || h.Unit != 0 }) || most(down, sheet.Heading.IsOfJobs)
	isNumbered := all(across, func(h sheet.Heading) bool { stem, place := h.Series(); return stem == "" && place >= 0 })
	fits := func(n, m int) bool { return cmp.Or(r.size[0], n) == n && cmp.Or(r.size[1], m) == m }
	isKnownAs := func(times []amounts) bool { return isKnown(&draft{Times: byJob(times)}) }
	switch times := mapped(t.Rows[:min(rows, 800)], func(row []sheet.Cell) amounts { return mapped(row[len(row)-columns:], sheet.Cell.Rough) }); {
	case sayJobs != sayMachines:
		return sayMachines, true
	case fits(rows, columns) != fits(columns, rows):
		return fits(columns, rows), true
	case columns > 0 && len(times) == rows && isKnownAs(times) != isKnownAs(transposed(times)):
		return !isKnownAs(times), true
	case r.Rows != "":
		return r.Rows == "machines", true
	case sayJobs || isNumbered && rows <= columns && rows*columns > 1:
		r.Ask(t.Corner(), fmt.Sprintf("which way round is this layout of %d by %d times?", rows, columns),
			sheet.Choose("a row for each job", "--rows", "jobs"), sheet.Choose("a row for each machine", "--rows", "machines"))
	}
	return false, false
}

// applyColumns makes stations of the columns that --columns names, and drops any other that could be one.
// In the table of times, flags may also name a column by its number.
func (r *reader) applyColumns(t *table) {
	t.columns = filter(t.columns, func(c *column) bool {
		number := fmt.Sprint(slices.IndexFunc(t.Rows[0], func(cell sheet.Cell) bool { return cell == c.cells[0] }) + 1)
		mayBeStation := (c.Meaning == 0 || c.Is(sheet.Process|sheet.Doubtful|sheet.Time)) && c.why != byFlag && c.hasNumbers()
		switch {
		case r.isNamed(r.Columns, c.ref, c.Name, number) && !c.Is(sheet.Job|sheet.Due|sheet.Release|sheet.Weight) && c.hasNumbers(),
			mayBeStation && slices.Equal(r.Columns, []string{"all"}):
			c.Meaning, c.why = sheet.Process, byFlag
		case mayBeStation && r.Columns != nil && (c != t.columns[0] || r.Labels != "yes"):
			r.leaveOut(c.head, fmt.Sprintf("the column %.40q", c.ref), "--columns does not name it")
			return false
		}
		return c.head.Kind == sheet.Number || !r.isDropped(c.head, "column", number)
	})
}

// nameColumn returns the column with the jobs' names, or nil. It leaves out an index with no heading.
func (r *reader) nameColumn(t *table) *column {
	if len(t.columns) == 0 {
		r.Refuse(t.Corner(), "no column is left")
	}
	front := t.columns[0]
	isText := func(c *column) bool { return !c.hasNumbers() && !c.isEmpty() && !c.isTaken }
	candidates := slices.Concat(
		filter(t.columns[:1], func(*column) bool { return r.Labels == "yes" }),
		filter(having(t.columns, sheet.Job), isText), having(t.columns, sheet.Job), having(t.columns, sheet.Product),
		filter(t.columns, func(c *column) bool {
			return isText(c) && (c.Meaning == 0 || c.Is(sheet.Identifier) || c == front && c.Is(sheet.Process))
		}),
		having(t.columns, sheet.Identifier),
	)
	isIndex := t.Header != nil && front.Meaning == 0 && !front.isTaken && len(t.columns) > 1 && !front.IsOfMachines() &&
		(front.head.Text == "" || len(front.cells) > 2 && countsUp(mapped(front.cells, sheet.Cell.Rough)))
	if isIndex && !front.repeats() {
		front.Meaning, front.why = sheet.Identifier, "it numbers the rows"
		candidates = append(candidates, front)
	}
	if len(candidates) == 0 || r.Labels == "no" {
		return nil
	}
	return r.use(candidates[0], "the jobs' names")
}

// jobRows returns the rows that are jobs. Others hold totals, or something of each station.
func (r *reader) jobRows(t *table, names *column, shop *stationList) (kept []int) {
	rowOf := func(k int) amounts {
		return mapped(shop.route, func(s *station) float64 { return s.times[0].cells[k].Rough() })
	}
	sinceTotal, ofAll, since, isAfterTotal := make(amounts, len(shop.route)), make(amounts, len(shop.route)), 0, false
	for k := range t.Rows {
		at, name, h := t.Rows[k][0], "", sheet.Heading{}
		if names != nil {
			at, name = names.cells[k], names.cells[k].Text
		}
		if len(name) > 2 && !strings.ContainsAny(name, "0123456789") {
			h = sheet.ParseHeading(name)
		}
		name = cmp.Or(name, fmt.Sprint("line ", at.Line))
		row := rowOf(k)
		isSum := len(row) > 1 && slices.Max(row) > 0 && since > 1 && slices.EqualFunc(row, sinceTotal, areClose)
		isGrandSum := len(row) > 1 && slices.Max(row) > 0 && len(kept) > 1 && slices.EqualFunc(row, ofAll, areClose)
		switch {
		case r.isDropped(at, "row", name):
			if isSum {
				clear(sinceTotal)
			}
			continue
		case r.flaggedAs(name) != 0:
		case h.Is(sheet.Total) || h.SaysTotal() && (isSum || isGrandSum):
			r.leaveOut(at, fmt.Sprintf("the row %.40q", name), "it is a total")
			clear(sinceTotal)
			since, isAfterTotal = 0, isGrandSum && !slices.ContainsFunc(names.cells[k+1:], func(c sheet.Cell) bool { return sheet.ParseHeading(c.Text).SaysTotal() })
			continue
		case h.Is(sheet.Count|sheet.Setup|sheet.Wait) && (h.Base == "" || h.Is(sheet.Count)):
			r.readStationRow(shop, k, h)
			continue
		case (isSum || isGrandSum) && t.Header != nil && (names == nil || at.Kind != sheet.Number):
			r.Ask(at, fmt.Sprintf("the row %.40q is the sum of those above it; what is it?", name), choicesFor(name, "job")...)
			clear(sinceTotal)
			since = 0
			continue
		case isAfterTotal || h.SaysTotal() || h.Is(sheet.Doubtful|sheet.Buffer|sheet.Due|sheet.Release|sheet.Weight|sheet.Answer|sheet.Setup|sheet.Wait|sheet.Down):
			r.askAbout(at, "row", name, choicesFor(name, "job"))
			continue
		}
		kept, since = append(kept, k), since+1
		for i, time := range row {
			sinceTotal[i], ofAll[i] = sinceTotal[i]+time, ofAll[i]+time
		}
	}
	if kept == nil {
		r.Refuse(t.Corner(), "no row is a job")
	}
	return kept
}

func (r *reader) readStationRow(shop *stationList, row int, h sheet.Heading) {
	for _, s := range shop.route {
		c := s.times[0]
		h := sheet.Heading{Meaning: h.Meaning, Unit: cmp.Or(h.Unit, c.Unit)}
		switch cell := c.cells[row]; {
		case cell.IsNone():
		case h.Is(sheet.Count):
			s.count = r.machineCount(cell)
		case h.Is(sheet.Setup):
			s.setup = r.amount(cell, h)
		default:
			s.wait = r.amount(cell, h)
		}
	}
}
