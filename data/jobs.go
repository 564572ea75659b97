package data

import (
	"fmt"
	"slices"

	"github.com/seqmine/seqmine/data/internal/sheet"
	"github.com/seqmine/seqmine/solver"
)

// jobList is all the columns that go by job, from whichever table.
type jobList struct {
	count   int
	names   *column // or nil
	columns []*column
	isBare  bool // it has no header, so a blank is no skip, and a text no remark
	canTurn bool // nothing says that its rows are jobs
}

// readJobs gives every column that goes by job its role.
func (r *reader) readJobs(d *draft, jobs *jobList, shop *stationList) {
	columns := jobs.columns
	if jobs.names != nil {
		d.Jobs = r.jobNames(jobs)
	}
	for _, c := range columns {
		if r.isNamed(r.Show, c.ref, c.Name) {
			d.labels = append(d.labels, append([]string{c.ref}, r.use(c, "a label").texts()...))
		}
	}
	for feature, meaning := range map[solver.Features]sheet.Meaning{
		solver.DueDates: sheet.Due, solver.ReleaseDates: sheet.Release, solver.JobWeights: sheet.Weight | sheet.Priority, solver.SetupTimes: sheet.Setup,
	} {
		for _, c := range having(columns, meaning) {
			c.isTaken = r.Ignore&feature != 0
		}
	}
	if c := r.take(columns, sheet.Release, "release dates"); c != nil {
		d.Release, d.givenRelease = r.moments(c, "release")
	}
	if c := r.take(columns, sheet.Due, "due dates"); c != nil {
		d.Due, d.givenDue = r.moments(c, "due")
	}
	if c := r.take(columns, sheet.Weight, "weights"); c != nil {
		d.Weights = r.plainNumbers(c, true)
	}
	var quantities amounts
	if c := first(columns, sheet.Quantity); c != nil && (c.why == byFlag || shop.saysPieces() || all(c.texts(), func(text string) bool { return text == "1" })) {
		if c = r.take(columns, sheet.Quantity, "quantities"); c != nil {
			quantities = r.plainNumbers(c, false)
		}
	}
	own, waits := r.byStation(jobs, shop, sheet.Setup, "setups"), r.byStation(jobs, shop, sheet.Wait, "waits")
	unknown := filter(columns, func(c *column) bool { return !c.isTaken && c.Meaning == 0 && c.hasNumbers() })
	r.settle(columns, jobs.isBare, func(c *column) []sheet.Choice {
		choices := choicesFor(c.ref, c.mayBe(jobs.names == nil)...)
		if len(unknown) > 1 && c == unknown[0] && c.why == "" {
			choices = append(choices, sheet.Choose("it and every other unknown column are stations", "--columns", "all"))
		}
		if jobs.canTurn && len(unknown) > 0 && c == unknown[0] {
			choices = append(choices, sheet.Choose("each column is a job, and each row a machine", "--rows", "machines"))
		}
		if c.head.Text == "" && c.head.Sheet.Separator == ',' && c.head.IsMissing {
			choices = append(choices, sheet.Choose("the decimals of the column before it", "--decimal", "comma"))
		}
		return choices
	})
	if shop.route == nil {
		r.Refuse(d.at, "found no times: no column of numbers is a station's. docs/sheets.md has the layouts")
	}
	r.readTimes(d, jobs, shop, quantities)
	if d.Own = own; waits != nil {
		d.Waits = transposed(waits)
	}
}

// mayBe returns the roles that a question offers for a column.
func (c *column) mayBe(needsNames bool) (offered []string) {
	if needsNames && !c.repeats() {
		offered = append(offered, "name")
	}
	switch {
	case c.holds(sheet.Date):
		return append(offered, "due", "release")
	case !sheet.HasValue(c.cells) || c.Is(sheet.Route|sheet.Buffer):
		return offered
	case c.Is(sheet.Quantity):
		return []string{"quantity"}
	case c.Is(sheet.Priority):
		return []string{"weight"}
	case c.Is(sheet.Doubtful) || c.holds(sheet.Duration) || c.Unit != 0:
		return []string{"machine", "wait", "due", "release"}
	}
	return append([]string{"machine", "quantity", "due", "release", "weight"}, offered...)
}

func (r *reader) jobNames(jobs *jobList) []string {
	texts := jobs.names.texts()
	places := placesOf(texts)
	for j, c := range jobs.names.cells {
		if places[sheet.Key(c.Text)] == j && c.Text != "" {
			continue
		}
		choices := []sheet.Choice{sheet.Choose("every row is a job, and is known by its number", "--labels", "no")}
		for _, other := range filter(jobs.columns, func(c *column) bool { return !c.isTaken && !c.isEmpty() && !c.hasNumbers() }) {
			choices = append(choices, choicesFor(other.ref, map[bool]string{true: "station", false: "name"}[other.repeats()])[0])
		}
		r.Ask(jobs.names.cells[places[sheet.Key(c.Text)]], map[bool]string{true: "a job has no name", false: fmt.Sprintf("two jobs are called %.40q", c.Text)}[c.Text == ""], choices...)
		break
	}
	return texts
}

// byStation reads the jobs' own setups or waits. A blank is the station's. It returns nil if all are 0.
func (r *reader) byStation(jobs *jobList, shop *stationList, meaning sheet.Meaning, role string) []amounts {
	lists := mapped(shop.route, func(s *station) amounts {
		return slices.Repeat(amounts{map[sheet.Meaning]float64{sheet.Wait: s.wait, sheet.Setup: s.setup}[meaning]}, jobs.count)
	})
	var before *station
	seen := map[*station]bool{}
	for _, c := range jobs.columns {
		if k := slices.IndexFunc(shop.route, func(s *station) bool { return slices.Contains(s.times, c) }); k >= 0 {
			before = shop.route[k]
		}
		if c.isTaken || !c.Is(meaning) || !c.hasNumbers() {
			continue
		}
		stations := []*station{shop.named(c.Heading)}
		switch isForAny := c.Base == "" || c.why == byFlag; {
		case stations[0] != nil:
		case isForAny && meaning == sheet.Setup:
			stations = shop.route
		case isForAny && before != nil:
			stations[0] = before
		default:
			continue
		}
		r.use(c, role)
		for _, s := range stations {
			if seen[s] {
				r.Refuse(c.head, "%.40q has two columns of %s; name the station in each heading", s.name, role)
			}
			seen[s] = true
			for j, cell := range c.cells {
				if k := slices.Index(shop.route, s); k >= 0 && !cell.IsNone() {
					lists[k][j] = r.amount(cell, c.Heading)
				}
			}
		}
	}
	if all(lists, func(list amounts) bool { return slices.Max(list) == 0 }) {
		return nil
	}
	return lists
}

// joinAll adds the columns of the tables that name the jobs or their products. Those of orders come first, as they may replace the jobs.
func (r *reader) joinAll(jobs *jobList, tables []*table) {
	for _, t := range append(filter(tables, func(t *table) bool { return t.has(sheet.Job) }), filter(tables, func(t *table) bool { return !t.has(sheet.Job) })...) {
		own, theirs := r.keysOf(jobs, t)
		switch name := t.names[0]; {
		case !t.HasValues() && own == nil:
			r.leaveOut(t.Corner(), fmt.Sprintf("the table %.40q", name), "it holds only text")
		case own == nil || r.says(t, sheet.Route):
			r.askAbout(t.Corner(), "table", name, choicesFor(name))
		case own == jobs.names && (theirs.repeats() && own.Is(sheet.Product) || own.Is(sheet.Product) && t.has(sheet.Job) && !theirs.Is(sheet.Job)):
			r.use(theirs, "each order's product")
			jobs.columns = r.lookUp(jobs.columns, own, theirs)
			jobs.count, jobs.names = len(t.Rows), r.nameColumn(t)
			jobs.columns = append(jobs.columns, t.columns...)
		default:
			if r.use(theirs, "the key to "+own.ref); own == jobs.names {
				r.lookUp(nil, own, theirs)
			}
			jobs.columns = append(jobs.columns, r.lookUp(t.columns, theirs, own)...)
		}
	}
}

// keysOf returns the column of the jobs and that of the table which share the most names.
func (r *reader) keysOf(jobs *jobList, t *table) (own, theirs *column) {
	const keys = sheet.Job | sheet.Product | sheet.Identifier
	most := 0
	for _, a := range filter(append([]*column{jobs.names}, jobs.columns...), func(c *column) bool { return c != nil && (c == jobs.names || c.Is(sheet.Job|sheet.Product)) }) {
		places := placesOf(a.texts())
		for _, b := range filter(t.columns, func(c *column) bool { return c.Is(keys) || c.Meaning == 0 && !c.hasNumbers() }) {
			if shared := len(filter(b.texts(), func(text string) bool { _, is := places[sheet.Key(text)]; return is && text != "" })); shared > most {
				own, theirs, most = a, b, shared
			}
		}
	}
	return own, theirs
}

// lookUp rearranges columns that go by key, so that they go by wanted. It refuses a name that the key lacks, or has twice.
func (r *reader) lookUp(columns []*column, key, wanted *column) []*column {
	places := placesOf(key.texts())
	for k, c := range key.cells {
		if places[sheet.Key(c.Text)] != k {
			r.Fault(c, "is there twice")
		}
	}
	rows := mapped(wanted.cells, func(c sheet.Cell) int {
		row, isThere := places[sheet.Key(c.Text)]
		if !isThere {
			r.Fault(c, fmt.Sprintf("is not under %.40q in %s", key.ref, key.head.Where()))
		}
		return row
	})
	for _, c := range columns {
		c.cells = mapped(rows, func(row int) sheet.Cell { return c.cells[row] })
	}
	return columns
}
