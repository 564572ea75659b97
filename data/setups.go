package data

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/data/internal/sheet"
	"github.com/seqmine/seqmine/solver"
)

// changeover is one cell of a matrix of setups, or one row of a list.
type changeover struct {
	station  *station // nil for all that have no setups of their own
	from, to string   // the keys of the families
	time     sheet.Cell
	heading  *sheet.Heading
}

// isSetups asks about a matrix whose rows and columns have the same names, if nothing says what it holds.
func (r *reader) isSetups(t *table) bool {
	if t.Header == nil {
		return false
	}
	isSaid := r.isNamed([]string{r.Setups}, t.names...) || r.says(t, sheet.Setup) && (t.isSquare() || t.captionSaysOnly(sheet.Setup))
	if !isSaid && !t.Headings[0].Is(sheet.Corner|sheet.From|sheet.To) && t.isSquare() && !r.isNamed([]string{r.Sheet}, t.names...) {
		r.Ask(t.Corner(), fmt.Sprintf("the table %.40q has the same names down and across; what does it hold?", t.names[0]),
			sheet.Choose("setups", "--setups", t.names[0]), choicesFor(t.names[0])[0])
		return true
	}
	return isSaid || t.Headings[0].Is(sheet.Corner) || t.Headings[0].Is(sheet.From|sheet.To) && t.isSquare()
}

func (t *table) captionSaysOnly(meaning sheet.Meaning) bool {
	h := sheet.ParseHeading(cmp.Or(captionOf(t.Table).Text, t.Sheet.Name))
	return h.Is(meaning) && h.Base == ""
}

// isSquare holds if most of the headings are also names of rows.
func (t *table) isSquare() bool {
	down := placesOf(mapped(t.Column(0), func(c sheet.Cell) string { return c.Text }))
	shared := filter(t.Header[1:], func(c sheet.Cell) bool { _, isThere := down[sheet.Key(c.Text)]; return isThere })
	isNumbered := !t.Headings[0].Is(sheet.Corner|sheet.From|sheet.To) && len(down) != len(shared) && sheet.HasValue(shared)
	return len(shared) > 1 && 2*len(shared) >= len(t.Header) && !isNumbered
}

// readSetups matches the setups to the jobs by name.
func (r *reader) readSetups(d *draft, jobs *jobList, shop *stationList, tables []*table) {
	if r.Ignore&solver.SetupTimes != 0 {
		return
	}
	var changes []changeover
	var families []string
	places := map[string]int{}
	key := func(c sheet.Cell) string {
		if _, isMet := places[sheet.Key(c.Text)]; !isMet {
			places[sheet.Key(c.Text)], families = len(families), append(families, c.Text)
		}
		return sheet.Key(c.Text)
	}
	for _, t := range tables {
		from, to := first(t.columns, sheet.From), first(filter(t.columns, func(c *column) bool { return !c.Is(sheet.Corner) }), sheet.To)
		switch {
		case from != nil && to != nil && from != to && !t.isSquare():
			changes = append(changes, r.listedSetups(t, shop, from, to, key)...)
		case t.isSquare() || t.Headings[0].Is(sheet.Corner):
			changes = append(changes, r.matrixSetups(t, shop, key)...)
		default:
			for _, c := range t.columns {
				if shop.named(c.Heading) != nil {
					c.Meaning, c.Unit = sheet.Setup, cmp.Or(c.Unit, sheet.ParseHeading(captionOf(t.Table).Text).Unit)
				}
			}
			r.joinAll(jobs, []*table{t})
		}
	}
	if changes == nil || shop.route == nil {
		return
	}
	byJob := r.familyColumn(jobs, places, changes[0].time)
	if size := (len(families) + 1) * len(families) * len(shop.route); size > solver.MaxSetups {
		r.Refuse(changes[0].time, "the setups exceed the limit of %d", solver.MaxSetups)
	}
	d.Families, d.Family = families, byJob.texts()
	for _, s := range shop.route {
		own := filter(changes, func(c changeover) bool { return c.station == s })
		if len(own) == 0 {
			own = filter(changes, func(c changeover) bool { return c.station == nil })
		}
		square := r.squareOf(own, families, places, byJob)
		d.Setups, d.First = append(d.Setups, square[:len(families)]), append(d.First, square[len(families)])
	}
	if byJob == jobs.names {
		r.checkDiagonal(d, changes[0].time)
	}
}

// squareOf has a last row for the job that goes first. Every pair of the families in use needs a setup, if any has one.
func (r *reader) squareOf(own []changeover, families []string, places map[string]int, byJob *column) []amounts {
	square := listOf(len(families)+1, func(int) amounts { return slices.Repeat(amounts{none}, len(families)) })
	for _, c := range own {
		from, isFamily := places[c.from]
		if !isFamily {
			from = len(families)
		}
		if !math.IsNaN(square[from][places[c.to]]) {
			r.Fault(c.time, "is a second setup for the same change")
		}
		square[from][places[c.to]] = r.amount(c.time, *c.heading)
	}
	inUse := placesOf(byJob.texts())
	isUsed := mapped(families, func(name string) bool { _, isUsed := inUse[sheet.Key(name)]; return isUsed })
	for from, row := range square {
		for to, time := range row {
			if math.IsNaN(time) && len(own) > 0 && from < len(families) && from != to && isUsed[from] && isUsed[to] {
				r.Refuse(own[0].time, "there is no setup from %.40q to %.40q; write 0 for none", families[from], families[to])
			} else if math.IsNaN(time) {
				row[to] = 0
			}
		}
	}
	return square
}

// familyColumn returns the column whose texts the setups name: that of the families, of the jobs' names, or another.
func (r *reader) familyColumn(jobs *jobList, places map[string]int, at sheet.Cell) *column {
	isNamed := func(c sheet.Cell) bool { _, isThere := places[sheet.Key(c.Text)]; return isThere }
	candidates := filter(slices.Concat(having(jobs.columns, sheet.Family), []*column{jobs.names}, jobs.columns), func(c *column) bool {
		return c != nil && (c == jobs.names || c.Is(sheet.Family|sheet.Product|sheet.Remark) || !c.hasNumbers()) && slices.ContainsFunc(c.cells, isNamed)
	})
	if len(candidates) == 0 {
		r.Refuse(at, "the setups name none of the jobs, and no column has their families")
	}
	whole := filter(candidates, func(c *column) bool { return all(c.cells, isNamed) })
	chosen := append(whole, candidates...)[0]
	if candidates[0].Is(sheet.Family) {
		chosen = candidates[0]
	} else if chosen != jobs.names && !all(whole, func(c *column) bool { return slices.Equal(c.texts(), chosen.texts()) }) {
		r.Ask(chosen.head, "which column do the setups go by?", mapped(whole, func(c *column) sheet.Choice { return choicesFor(c.ref, "family")[0] })...)
	}
	for _, c := range chosen.cells {
		if !isNamed(c) {
			r.Fault(c, "the setups at "+at.Where()+" do not name")
		}
	}
	if !chosen.isTaken {
		chosen.why = "the setups name its texts"
	}
	return r.use(chosen, "families")
}

// stationOf returns the station that a table's caption, corner or sheet names, or nil for all. It asks about a name that is none.
func (r *reader) stationOf(t *table, shop *stationList) (*station, sheet.Heading) {
	var unit sheet.Heading
	var unknown string
	for _, text := range []string{t.Header[0].Text, captionOf(t.Table).Text, t.Sheet.Name} {
		h := sheet.ParseHeading(text)
		unit.Unit, unit.MinutesFirst = cmp.Or(unit.Unit, h.Unit), unit.MinutesFirst || h.MinutesFirst
		within := filter(shop.route, func(s *station) bool {
			return len(s.name) > 1 && strings.Contains(" "+strings.Join(h.Words, " ")+" ", " "+strings.Join(sheet.Words(s.name), " ")+" ")
		})
		if s := shop.named(h); s != nil || len(within) == 1 {
			return cmp.Or(s, append(within, nil)[0]), unit
		}
		const longestName = 5 // in words; more make a sentence
		isSheetOfAll := text == t.Sheet.Name && (t.Sheet == shop.route[0].times[0].head.Sheet || t.captionSaysOnly(sheet.Setup))
		if h.Base != "" && !isSheetOfAll && (len(h.Words) <= longestName || len(within) > 1) && !h.Is(sheet.Corner|sheet.From|sheet.To|sheet.Job|sheet.Product|sheet.Station|sheet.Machine) && !h.IsGeneric() {
			unknown = cmp.Or(unknown, text)
		}
	}
	if unknown != "" && r.flaggedAs(append(t.names, unknown)...) != sheet.Setup && !r.isNamed([]string{r.Setups}, unknown) {
		r.Ask(t.Corner(), fmt.Sprintf("%.60q names none of the stations; whose setups are these?", unknown),
			sheet.Choose("those of every station that has none of its own", "--as", "setup="+unknown), choicesFor(t.names[0])[0])
	}
	return nil, unit
}

func (r *reader) matrixSetups(t *table, shop *stationList, key func(sheet.Cell) string) (all []changeover) {
	if shop.route == nil {
		return nil
	}
	s, heading := r.stationOf(t, shop)
	r.made.Roles = append(r.made.Roles, Role{t.Corner().Where(), t.Corner().Text, "setups at " + cmp.Or(s, &station{name: "every other station"}).name, "its form"})
	isTurned := t.Headings[0].Is(sheet.To) && !t.Headings[0].Is(sheet.From)
	rows, header := t.Rows, t.Header
	if isTurned {
		turned := t.Turned(true)
		rows, header = turned.Rows, turned.Header
	}
	across := mapped(header[1:], key)
	for _, row := range rows {
		from := sheet.Key(row[0].Text)
		if !slices.Contains(across, from) && !sheet.ParseHeading(from).Is(sheet.First) {
			r.Fault(row[0], "is not among the headings of its matrix of setups")
		} else if !slices.Contains(across, from) {
			from = "\n" // no family
		}
		for k, to := range across {
			if to == "" {
				r.Refuse(header[k+1], "a column of the setups has no heading, in cell %s", header[k+1].Name())
			}
			all = append(all, changeover{s, from, to, row[k+1], &heading})
		}
	}
	return all
}

func (r *reader) listedSetups(t *table, shop *stationList, from, to *column, key func(sheet.Cell) string) (all []changeover) {
	r.use(from, "the family before")
	r.use(to, "the next family")
	stations := r.use(first(t.columns, sheet.Station, sheet.Machine), "the setups' stations")
	times := r.take(t.columns, sheet.Time|sheet.Setup, "setups")
	r.settle(t.columns, false, offering("setup"))
	if times == nil || shop.route == nil {
		r.Refuse(t.Corner(), "the list of setups has no column of times")
	}
	s, heading := r.stationOf(t, shop)
	times.Unit = cmp.Or(times.Unit, heading.Unit)
	targets := placesOf(mapped(to.cells, key))
	for k, before := range from.cells {
		own := s
		if stations != nil && !stations.cells[k].IsNone() {
			if own = shop.named(sheet.ParseHeading(stations.cells[k].Text)); own == nil {
				r.Fault(stations.cells[k], "is none of the stations")
			}
		}
		previous := "\n"
		if _, isFamily := targets[sheet.Key(before.Text)]; isFamily || !before.IsNone() && !sheet.ParseHeading(before.Text).Is(sheet.First) {
			previous = key(before)
		}
		all = append(all, changeover{own, previous, key(to.cells[k]), times.cells[k], &times.Heading})
	}
	return all
}
