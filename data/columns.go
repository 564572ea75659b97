package data

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/data/internal/sheet"
	"github.com/seqmine/seqmine/solver"
)

// column is one of a table's, with the meaning that its heading or a flag gives it.
type column struct {
	sheet.Heading
	head      sheet.Cell
	cells     []sheet.Cell
	ref       string // what a flag calls it
	why       string // the reason for its meaning, if that is not its heading
	isTaken   bool
	machine   string // of the station that it is named after, if it is for only one
	isPivoted bool
}

const byFlag = "you said so"

// table has only the columns that the flags leave.
type table struct {
	*sheet.Table
	columns []*column
	names   []string // what a flag may call it; questions offer the first
}

func (r *reader) newTable(t *sheet.Table, names []string) *table {
	made := &table{Table: t, names: names}
	for k, h := range t.Headings {
		c := &column{Heading: h, cells: t.Column(k), ref: fmt.Sprint(k + 1)}
		if t.Header == nil {
			c.head = r.typed(c.cells[0], "")
		} else if c.head, c.ref = t.Header[k], t.Header[k].Text; c.ref == "" {
			c.ref = c.head.Name()
		}
		if r.isDropped(c.head, "column", c.ref, c.Name) {
			continue
		}
		if meaning := r.flaggedAs(c.ref, c.Name); meaning != 0 {
			c.Meaning, c.why = meaning, byFlag
		} else if c.IsDueIfDated() && c.holds(sheet.Date) {
			c.Meaning = sheet.Due
		}
		made.columns = append(made.columns, c)
	}
	return made
}

func (c *column) holds(kind sheet.Kind) bool {
	return slices.ContainsFunc(c.cells, func(cell sheet.Cell) bool { return cell.Kind == kind })
}

func (c *column) isEmpty() bool { return all(c.cells, sheet.Cell.IsNone) }

func all[T any](items []T, holds func(T) bool) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return !holds(item) })
}

func filter[T any](items []T, holds func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !holds(item) })
}

var numberWithWord = regexp.MustCompile(`^\d[\d.,]* [\pL%]+\.?$`)

// hasNumbers also holds for the likes of "2 weeks" and, under a station's name, for anything that begins with a digit.
func (c *column) hasNumbers() bool {
	isStation := c.Is(sheet.Process) || c.IsOfMachines()
	return slices.ContainsFunc(c.cells, func(cell sheet.Cell) bool {
		return cell.IsValue() || isStation && strings.IndexAny(cell.Text, "0123456789") == 0
	}) ||
		!c.isEmpty() && all(c.cells, func(cell sheet.Cell) bool { return cell.IsNone() || numberWithWord.MatchString(cell.Text) })
}

func (c *column) texts() []string {
	return mapped(c.cells, func(cell sheet.Cell) string { return cell.Text })
}

func (c *column) repeats() bool { return len(placesOf(c.texts())) < len(c.cells) }

// having returns the columns that are still free and have one of the meanings. Flagged ones overrule the others.
func having(columns []*column, meanings sheet.Meaning) []*column {
	found := filter(columns, func(c *column) bool { return !c.isTaken && c.Is(meanings) })
	if flagged := filter(found, func(c *column) bool { return c.why == byFlag }); len(flagged) > 0 {
		return flagged
	}
	return found
}

// first returns the first free column with the earliest of the meanings, or nil.
func first(columns []*column, meanings ...sheet.Meaning) *column {
	for _, meaning := range meanings {
		if found := having(columns, meaning); len(found) > 0 {
			return found[0]
		}
	}
	return nil
}

// use gives a column, which may be nil, its role.
func (r *reader) use(c *column, role string) *column {
	if c != nil && !c.isTaken {
		c.isTaken = true
		r.made.Roles = append(r.made.Roles, Role{c.head.Where(), c.head.Text, role, cmp.Or(c.why, "its heading")})
	}
	return c
}

// take returns the one filled column with a meaning, or nil. It asks if there are several that differ.
func (r *reader) take(columns []*column, meaning sheet.Meaning, role string) *column {
	found := filter(having(columns, meaning), func(c *column) bool { return !c.isEmpty() })
	if len(found) == 0 {
		return nil
	}
	if !all(found, func(c *column) bool { return slices.Equal(c.texts(), found[0].texts()) }) {
		if found[0].ref == found[1].ref {
			r.Refuse(found[1].head, "two columns are headed %.40q; rename one", found[0].ref)
		}
		r.Ask(found[1].head, fmt.Sprintf("several columns may hold the %s; which is not to count?", role),
			mapped(found, func(c *column) sheet.Choice { return choicesFor(c.ref)[0] })...)
	}
	for _, c := range found {
		r.use(c, role)
	}
	return found[0]
}

// settle leaves out the free columns that no plan needs, and asks about the others. In a strict table, texts count too.
func (r *reader) settle(columns []*column, isStrict bool, choices func(*column) []sheet.Choice) {
	for _, c := range columns {
		switch {
		case c.isTaken || c.isEmpty():
		case c.Is(sheet.Remark|sheet.Identifier|sheet.Total|sheet.Job|sheet.Product|sheet.Family) && c.why != byFlag:
			r.leaveOut(c.head, fmt.Sprintf("the column %.40q", c.ref), "no plan needs it")
		case c.hasNumbers() || isStrict || c.Is(sheet.Route) && len(placesOf(c.texts())) > 1:
			r.askAbout(c.head, "column", c.ref, choices(c))
		default:
			r.leaveOut(c.head, fmt.Sprintf("the column %.40q", c.ref), "it holds only text")
		}
		c.isTaken = true
	}
}

func offering(offered ...string) func(*column) []sheet.Choice {
	return func(c *column) []sheet.Choice { return choicesFor(c.ref, offered...) }
}

// isStationByItself gives the reasons for a station that need no other column.
func (c *column) isStationByItself() bool {
	isClock := func(cell sheet.Cell) bool { return cell.IsNone() || cell.IsTimeOfDay() }
	switch {
	case c.cells[0].IsMissing && c.IsOfMachines():
	case c.Is(sheet.Process) && (c.why != "" || c.hasNumbers() || c.cells[0].IsMissing):
		c.why = cmp.Or(c.why, "it names a process")
	case c.Meaning != 0 || !c.hasNumbers():
		return false
	case c.IsOfMachines():
		c.why = "it names a machine"
	case c.Unit != 0 && c.Unit != solver.Days || c.Pieces > 0:
		c.why = "its heading has a unit of time"
	case c.holds(sheet.Duration) && !all(c.cells, isClock) && c.head.Text != "":
		c.why = "it holds durations"
	default:
		return false
	}
	c.Meaning = sheet.Process
	return true
}

// markSeries marks as stations the likes of A, B, C or p1, p2, p3, unless other columns are stations too.
func markSeries(columns []*column) {
	var run []*column
	for _, c := range columns {
		stem, place := c.Series()
		firstStem, firstPlace := stem, place
		if run != nil {
			firstStem, firstPlace = run[0].Series()
		}
		if c.why != byFlag && (len(stem) < 2 || c.IsGeneric()) && stem == firstStem && firstPlace>>1 == 0 && place == firstPlace+len(run) && c.hasNumbers() {
			run = append(run, c)
		} else if c.Is(sheet.Process) && c.why != byFlag && c.hasNumbers() {
			return
		}
	}
	for _, c := range run {
		if len(run) > 1 && !c.IsOfJobs() {
			c.Meaning, c.why = sheet.Process, "it is one of a series"
		}
	}
}
