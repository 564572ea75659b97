package data

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/seqmine/seqmine/data/internal/sheet"
	"github.com/seqmine/seqmine/solver"
)

// tablesOf names the sheets' tables, and leaves out those that --drop names.
func (r *reader) tablesOf(sheets []*sheet.Sheet) (tables []*table) {
	for k, s := range sheets {
		name := s.Name
		if s.File != r.made.File {
			name = cmp.Or(name, filepath.Base(s.File))
		}
		if r.isDropped(s.At(1), "sheet", name) {
			continue
		} else if s.Fault != nil {
			r.Ask(*s.Fault, fmt.Sprintf("cell %s %s", s.Fault.Name(), s.Fault.Text), choicesFor(name)[:min(len(sheets)-1, 1)]...)
			r.Stop()
		}
		s.DropComments()
		own := filter(s.Tables(), func(t *sheet.Table) bool { return len(t.Rows) > 0 })
		for _, note := range s.Notes {
			r.leaveOut(note, fmt.Sprintf("the text %.60q", note.Text), "it is a title, a caption or a note")
		}
		for _, t := range own {
			names := []string{t.Corner().Where(), name, t.Corner().Name(), s.File, stem(s.File)}
			if caption := captionOf(t).Text; len(own) == 1 && name != "" {
				names = append([]string{name, caption}, names...)
			} else if len(caption) < 40 && caption != "" {
				names = append([]string{caption}, names...)
			}
			if s.File == r.made.File {
				names = names[:len(names)-2]
			}
			if r.Sheet == fmt.Sprint(k+1) && s.Name != "" {
				names = append(names, r.Sheet)
			}
			if !r.isDropped(t.Corner(), "table", names...) {
				tables = append(tables, r.newTable(t, names))
			}
		}
	}
	return tables
}

func captionOf(t *sheet.Table) sheet.Cell {
	if len(t.Captions) == 0 {
		return t.Sheet.At(0)
	}
	return t.Captions[len(t.Captions)-1]
}

// says reports whether a flag, the caption or the sheet's name gives a table a meaning.
func (r *reader) says(t *table, meaning sheet.Meaning) bool {
	isCalled := func(name string) bool { return sheet.ParseHeading(name).Is(meaning) }
	return r.flaggedAs(t.names...) == meaning || isCalled(captionOf(t.Table).Text) || isCalled(cmp.Or(t.Sheet.Name, stem(t.Sheet.File))) && t.Sheet.Name+t.Sheet.File != r.made.File
}

func (t *table) has(meanings sheet.Meaning) bool { return first(t.columns, meanings) != nil }

// isAboutStations holds for a table whose rows are stations or machines. It may still be their times.
func (t *table) isAboutStations() bool {
	return t.has(sheet.Station|sheet.Machine|sheet.Step) && !t.has(sheet.Job|sheet.Product) &&
		t.Headings[0].Is(sheet.Station|sheet.Machine|sheet.Step|sheet.Identifier)
}

func isOfStations(c *column) bool {
	return c.Is(sheet.Station|sheet.Machine|sheet.Step|sheet.Wait|sheet.Shifts|sheet.Count) && len(c.Name) > 1
}

// isOperations holds for a table with a row for each operation.
func (t *table) isOperations() bool {
	job := first(t.columns, sheet.Job, sheet.Product)
	return job != nil && (t.has(sheet.Station|sheet.Machine) && t.has(sheet.Time) || t.has(sheet.Station|sheet.Machine|sheet.Step) && job.repeats())
}

// readTables gives every table its role. Those that need the jobs or the stations wait until the times have been read.
func (r *reader) readTables(sheets []*sheet.Sheet) []*draft {
	for _, file := range filter(append(slices.Clone(r.With), r.Setups), func(file string) bool { return file != r.Setups || isFile(file) }) {
		opened, err := os.Open(file)
		r.Check(r.top, err)
		defer opened.Close()
		r.made.heeded[sheet.Key(file)] = true
		sheets = append(sheets, r.sheetsOf(opened, file)...)
	}
	d := &draft{at: r.top}
	r.readSettings(d, sheets)
	r.start, r.isDeclared, r.unit = r.startOf(d), r.unitOf(d) != 0, cmp.Or(r.unitOf(d), solver.Seconds)

	var setups, down, others []*table
	shop := &stationList{}
	tables := r.tablesOf(sheets)
	for _, t := range tables {
		switch isPairs := len(having(t.columns, sheet.From|sheet.To)) > 1 && t.has(sheet.From) && t.has(sheet.To); {
		case isSettings(t.Table):
		case isPairs && t.has(sheet.Machine|sheet.Station) && !t.has(sheet.Job|sheet.Time|sheet.Setup) && first(t.columns, sheet.From).hasNumbers():
			down = append(down, t)
		case t.Headings[0].Is(sheet.Corner) || len(tables) > 1 && (isPairs && !t.has(sheet.Job) || r.isSetups(t)):
			setups = append(setups, t)
		case t.isAboutStations() && len(tables) > 1 && (slices.ContainsFunc(t.columns[1:], isOfStations) || !t.HasValues()):
			r.readStations(shop, t)
		default:
			others = append(others, t)
		}
	}
	times, others := r.chooseTimes(others, shop)
	linked := filter(others, func(t *table) bool { return !t.isAboutStations() })
	for _, t := range filter(others, (*table).isAboutStations) {
		r.readStations(shop, t)
	}
	d.at = times.Corner()
	var jobs *jobList
	if times.isOperations() {
		r.made.Layout, jobs = "table with a row for each operation", r.pivot(times, shop)
	} else {
		jobs = r.readMatrix(times, shop)
	}
	r.joinAll(jobs, linked)
	r.readSetups(d, jobs, shop, setups)
	r.readJobs(d, jobs, shop)
	for _, t := range down {
		r.readDownTimes(d, t)
	}
	r.settleUnit(d)
	if r.Questions != nil {
		r.Stop()
	}
	return []*draft{d}
}

// chooseTimes takes the one table that has stations or operations, or else the one that has other numbers.
func (r *reader) chooseTimes(tables []*table, shop *stationList) (times *table, others []*table) {
	hasStations := func(t *table) bool {
		isListed := func(c *column) bool { return shop.find(c) != nil }
		return t.isOperations() || !t.isAboutStations() && !r.says(t, sheet.Route) && slices.ContainsFunc(t.columns, func(c *column) bool {
			own := *c
			return own.isStationByItself() || c.Is(sheet.Time) && c.hasNumbers() || isListed(c) || t.Header == nil && r.says(t, sheet.Time)
		})
	}
	hasNumbers := func(t *table) bool {
		return slices.ContainsFunc(t.columns, func(c *column) bool { return (c.Meaning == 0 || c.Is(sheet.Doubtful)) && c.hasNumbers() })
	}
	found := filter(tables, hasStations)
	if len(found) == 0 {
		found = filter(tables, hasNumbers)
	}
	if len(tables) == 1 && tables[0].HasValues() {
		found = tables
	}
	chosen := found
	if r.Sheet != "" {
		chosen = filter(tables, func(t *table) bool {
			return r.isNamed([]string{r.Sheet}, t.names...) && (len(found) == 0 || hasStations(t) || hasNumbers(t))
		})
		if among := filter(chosen, func(t *table) bool { return slices.Contains(found, t) }); len(among) > 0 {
			chosen = among
		}
	}
	switch {
	case len(chosen) == 0 && r.Sheet != "":
		r.Refuse(r.top, "there is no sheet or table %.40q with times; the tables are %.200q", r.Sheet, mapped(tables, func(t *table) string { return t.names[0] }))
	case len(chosen) == 0:
		r.Refuse(r.top, "found no times: no table has a column of numbers for a station. docs/instances.md has the layouts")
	case len(chosen) > 1:
		note := " docs/sheets.md has the layouts"
		if slices.ContainsFunc(chosen, func(t *table) bool { return sheet.ParseHeading(t.names[0]).Is(sheet.Route) }) {
			note = jobShopNote
		}
		r.Ask(chosen[1].Corner(), "several tables may hold the times; which does?"+note, mapped(chosen, func(t *table) sheet.Choice {
			return sheet.Choose(fmt.Sprintf("%d rows from %s, and not the others", len(t.Rows), t.Corner().Where()), "--sheet", t.names[0])
		})...)
		r.Stop()
	}
	for _, t := range tables {
		if t != chosen[0] && slices.Contains(found, t) && !t.isAboutStations() {
			r.leaveOut(t.Corner(), fmt.Sprintf("the table %.40q", t.names[0]), "--sheet chose another")
		} else if t != chosen[0] {
			others = append(others, t)
		}
	}
	return chosen[0], others
}

// isSettings holds for a table with a setting in each row.
func isSettings(t *sheet.Table) bool {
	return len(t.Headings) > 1 && (t.Headings[0].Is(sheet.Setting) ||
		t.Header == nil && all(t.Column(0), func(c sheet.Cell) bool { return sheet.ParseHeading(c.Text).IsSetting() }))
}

// readSettings comes first, as the settings may hold the answers to questions about the other tables.
func (r *reader) readSettings(d *draft, sheets []*sheet.Sheet) {
	for _, s := range sheets {
		isSetting := func(row sheet.Row) bool {
			name := cmp.Or(row.Texts...)
			return !strings.ContainsAny(name, "0123456789") && sheet.ParseHeading(name).Is(sheet.Setting|sheet.Unit|sheet.Start|sheet.Shifts|sheet.Objective)
		}
		if r.isNamed(r.Drop, s.Name) || !slices.ContainsFunc(s.Rows, isSetting) {
			continue
		}
		for _, t := range s.Tables() {
			if isSettings(t) && !r.isNamed(r.Drop, t.Corner().Where(), captionOf(t).Text) {
				for _, row := range t.Rows {
					r.readSetting(d, t, row)
				}
			}
		}
	}
}

func (r *reader) readSetting(d *draft, t *sheet.Table, row []sheet.Cell) {
	var values []sheet.Cell
	for k, c := range row[1:] {
		if !c.IsNone() && (k == 0 || !t.Headings[k+1].Is(sheet.Remark)) {
			values = append(values, c)
		}
	}
	h := sheet.ParseHeading(row[0].Text)
	if values == nil && h.IsSetting() || r.isDropped(row[0], "setting", row[0].Text) {
		return
	}
	texts := mapped(values, func(c sheet.Cell) string { return c.Text })
	single := func(into *string, text string) {
		if len(values) > 1 || *into != "" {
			r.Fault(values[len(values)-1], "is a second value for "+row[0].Text)
		}
		*into = text
	}
	switch name := strings.ReplaceAll(sheet.Key(strings.Join(texts, "")), " ", "-"); {
	case h.Is(sheet.Unit):
		single(&d.Unit, texts[0])
	case h.Is(sheet.Start):
		single(&d.Start, clockText(r.Date(values[0])))
	case h.Is(sheet.Objective):
		single(&d.Objective, name)
	case h.Is(sheet.Flow):
		single(&d.Flow, name)
	case h.Is(sheet.Overtake):
		if d.Overtake = slices.Contains(strings.Fields("yes true 1 ja oui sí si sim tak да"), name); !d.Overtake &&
			!slices.Contains(strings.Fields("no false 0 nein non não nee nie нет"), name) {
			r.Fault(values[len(values)-1], "is neither yes nor no")
		}
	case h.Is(sheet.Shifts):
		d.Shifts = append(d.Shifts, texts...)
	case h.Is(sheet.DaysOff):
		for k, c := range values {
			if c.Kind == sheet.Date {
				texts[k] = r.Date(c).Format(time.DateOnly)
			}
		}
		d.DaysOff = append(d.DaysOff, texts...)
	case h.Is(sheet.LeaveOut):
		r.Drop = slices.Concat(r.Drop, texts)
	case h.Is(sheet.ReadAs):
		for _, c := range values {
			r.Check(c, CheckAs(c.Text))
		}
		r.As = slices.Concat(texts, r.As)
	default:
		r.Ask(row[0], fmt.Sprintf("there is no setting %.40q", row[0].Text), choicesFor(cmp.Or(row[0].Text, t.Corner().Where()))[0],
			sheet.Choose("the whole table is nothing that the plan needs", "--drop", t.Corner().Where()))
	}
}

// readDownTimes gives the draft a text for each row.
func (r *reader) readDownTimes(d *draft, t *table) {
	if !r.says(t, sheet.Down) {
		r.askAbout(t.Corner(), "table", t.names[0], choicesFor(t.names[0], "down"))
	}
	owner := r.use(first(t.columns, sheet.Machine, sheet.Station), "who is down")
	from := r.use(first(t.columns, sheet.From), "down from")
	to := r.use(first(t.columns, sheet.To), "down until")
	r.use(first(t.columns, sheet.Station), "the machines' stations")
	r.settle(t.columns, true, offering())
	for k, name := range owner.cells {
		end := func(c *column) string {
			cell := c.cells[k]
			if date, isDate := r.dateOf(cell, r.start); isDate && cell.Kind == sheet.Date && !strings.Contains(cell.Text, ":") {
				return date.From.Format(time.DateOnly)
			} else if isDate {
				return clockText(date.From)
			} else if cell.IsNone() || name.IsNone() {
				r.Refuse(cell, "a down time needs a machine, a beginning and an end")
			}
			if amount := r.amount(cell, c.Heading); cell.Kind == sheet.Duration || c.Unit != 0 {
				return textOf(amount) + " " + r.unit.String()
			}
			return r.Exact(cell)
		}
		d.DownTimes = append(d.DownTimes, name.Text+": "+end(from)+".."+end(to))
	}
}
