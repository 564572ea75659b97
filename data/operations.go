package data

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/seqmine/seqmine/data/internal/sheet"
	"github.com/seqmine/seqmine/solver"
)

// pivot turns a table with a row for each operation into columns that go by job.
func (r *reader) pivot(t *table, shop *stationList) *jobList {
	key := r.use(first(t.columns, sheet.Job, sheet.Product), "each operation's job")
	numeric := filter(t.columns, func(c *column) bool { return sheet.HasValue(c.cells) })
	steps := cmp.Or(first(filter(numeric, (*column).repeats), sheet.Step), first(numeric, sheet.Step))
	stations, machines := first(t.columns, sheet.Station), first(t.columns, sheet.Machine)
	if stations == nil {
		// Steps are stations, unless a machine is in several, and then they only order a job's machines.
		if stations = cmp.Or(steps, first(t.columns, sheet.Step)); stations == nil || machines != nil && !determines(machines, stations) {
			stations, machines = machines, nil
		}
	}
	r.use(stations, "its station")
	r.use(machines, "its machine")
	r.use(steps, "its place in the route")
	times := r.take(t.columns, sheet.Time, "times")
	if units := r.take(t.columns, sheet.Unit, "times' units"); units != nil {
		r.applyUnits(units, append(having(t.columns, sheet.Setup|sheet.Wait), times))
	}
	extras := []*column{r.take(t.columns, sheet.Setup, "setups"), r.take(t.columns, sheet.Wait, "waits")}
	// What stays the same through a job's rows is about the job.
	byJob := filter(t.columns, func(c *column) bool { return !c.isTaken && times != nil && !c.Is(sheet.Doubtful) && determines(key, c) })
	r.settle(filter(t.columns, func(c *column) bool { return !slices.Contains(byJob, c) }), false, func(c *column) []sheet.Choice {
		return choicesFor(c.ref, "machine", "setup", "wait", "step")
	})
	if times == nil {
		r.Refuse(t.Corner(), "the operations have no column of times")
	}

	rowsOfJobs := r.groups(key)
	jobs := &jobList{count: len(rowsOfJobs), names: key}
	byName, nameOf := map[string][]*column{}, r.stationNames(stations, machines)
	route := r.routeOf(mapped(rowsOfJobs, func(rows []int) []int { return r.byStep(steps, rows) }), stations, shop)
	cellOf := func(source *column, station, machine string, job int) *sheet.Cell {
		k := slices.IndexFunc(byName[station], func(c *column) bool { return c.head == source.head && c.machine == machine })
		if k < 0 {
			made := &column{Heading: source.Heading, head: source.head, ref: nameOf[station], machine: machine, isPivoted: true, why: "the operations name it"}
			made.cells = mapped(rowsOfJobs, func(rows []int) sheet.Cell { return r.typed(source.cells[rows[0]], "") })
			named := sheet.ParseHeading(nameOf[station])
			if made.Name, made.Base, made.Words = nameOf[station], named.Base, named.Words; source == times {
				made.Meaning = sheet.Process
			}
			k, byName[station] = len(byName[station]), append(byName[station], made)
		}
		return &byName[station][k].cells[job]
	}
	for job, rows := range rowsOfJobs {
		for _, row := range rows {
			station, machine := sheet.Key(stations.cells[row].Text), ""
			if machines != nil && machines.cells[row].Text != nameOf[station] {
				machine = machines.cells[row].Text
			}
			cell := cellOf(times, station, machine, job)
			if times.cells[row].IsNone() || cell.Text != "" {
				r.Refuse(times.cells[row], "%.40q has no time at %.40q, or two; a job passes each station once", key.cells[row].Text, nameOf[station])
			}
			*cell = times.cells[row]
			for _, extra := range filter(extras, func(c *column) bool { return c != nil && !c.cells[row].IsNone() }) {
				if cell = cellOf(extra, station, "", job); cell.Text != "" && cell.Text != extra.cells[row].Text {
					r.Fault(extra.cells[row], "differs from that on the station's other machines")
				}
				*cell = extra.cells[row]
			}
		}
	}
	for _, station := range route {
		jobs.columns = append(jobs.columns, byName[station]...)
	}
	r.findStations(jobs.columns, shop)
	r.doubtSpelling(shop.route)
	for _, c := range append(byJob, key) {
		c.cells = mapped(rowsOfJobs, func(rows []int) sheet.Cell { return c.cells[rows[0]] })
		jobs.columns = append(jobs.columns, c)
	}
	return jobs
}

func (r *reader) applyUnits(units *column, timed []*column) {
	for row, cell := range units.cells {
		unit := sheet.UnitOf(cell.Text)
		if unit == 0 {
			r.Ask(cell, fmt.Sprintf("%.40q, under %.40q, is no unit of time", cell.Text, units.ref), choicesFor(units.ref)...)
		}
		for _, c := range filter(timed, func(c *column) bool { return c != nil && c.Unit == 0 }) {
			c.cells[row].Unit = unit
		}
	}
}

// determines reports whether rows that agree in one column also agree in the other.
func determines(one, other *column) bool {
	places := placesOf(one.texts())
	for k, c := range one.cells {
		if sheet.Key(other.cells[places[sheet.Key(c.Text)]].Text) != sheet.Key(other.cells[k].Text) {
			return false
		}
	}
	return true
}

// groups returns the rows of each name, in the order of their first rows.
func (r *reader) groups(names *column) (groups [][]int) {
	places := map[string]int{}
	for row, c := range names.cells {
		key := sheet.Key(c.Text)
		if c.Text == "" {
			r.Refuse(c, "cell %s, under %.40q, is empty", c.Name(), names.ref)
		} else if r.isDropped(c, "row", c.Text) {
			continue
		} else if _, isMet := places[key]; !isMet {
			places[key], groups = len(groups), append(groups, nil)
		}
		groups[places[key]] = append(groups[places[key]], row)
	}
	return groups
}

// stationNames calls a numbered step after its machine, if it has only one.
func (r *reader) stationNames(stations, machines *column) map[string]string {
	names := map[string]string{}
	for _, rows := range r.groups(stations) {
		c := stations.cells[rows[0]]
		name := c.Text
		if c.IsValue() && machines != nil && all(rows, func(row int) bool { return machines.cells[row].Text == machines.cells[rows[0]].Text }) {
			name = machines.cells[rows[0]].Text
		}
		if names[sheet.Key(c.Text)] = name; len(names) > solver.MaxMachines {
			r.Refuse(c, "the stations exceed the limit of %d", solver.MaxMachines)
		}
	}
	return names
}

// routeOf returns the stations' keys in an order that agrees with every job's, and otherwise with the table of stations.
func (r *reader) routeOf(rowsOfJobs [][]int, stations *column, shop *stationList) (route []string) {
	before := map[string]map[string]sheet.Cell{}
	var met []string
	for _, rows := range rowsOfJobs {
		previous := ""
		for _, row := range rows {
			key := sheet.Key(stations.cells[row].Text)
			if before[key] == nil {
				before[key], met = map[string]sheet.Cell{}, append(met, key)
			}
			if previous != "" && previous != key {
				before[key][previous] = stations.cells[row]
			}
			previous = key
		}
	}
	slices.SortStableFunc(met, func(a, b string) int {
		return slices.Index(shop.all, shop.byName[a]) - slices.Index(shop.all, shop.byName[b])
	})
	for len(met) > 0 {
		next := slices.IndexFunc(met, func(key string) bool { return len(before[key]) == 0 })
		if next < 0 {
			at := before[met[0]][slices.Min(slices.Collect(maps.Keys(before[met[0]])))]
			r.Refuse(at, "the jobs reach %.40q in different orders: this is a job shop, which seqmine does not model", at.Text)
		}
		for _, others := range before {
			delete(others, met[next])
		}
		route = append(route, met[next])
		met = slices.Delete(met, next, next+1)
	}
	return route
}

// doubtSpelling asks about a station that one job visits in place of that which all the others do.
func (r *reader) doubtSpelling(route []*station) {
	visits := mapped(route, func(s *station) []sheet.Cell {
		return filter(s.times[0].cells, func(c sheet.Cell) bool { return !c.IsNone() })
	})
	for k, s := range route {
		cells := s.times[0].cells
		if len(visits[k]) > 1 || len(cells) < 3 || s.isListed || r.flaggedAs(s.name) != 0 {
			continue
		}
		for i, other := range route {
			if len(visits[i]) == len(cells)-1 && other.times[0].cells[slices.Index(cells, visits[k][0])].IsNone() {
				r.Ask(visits[k][0], fmt.Sprintf("only this job visits %.40q, and it skips %.40q; mend the name if it is misspelt", s.name, other.name),
					sheet.Choose("it is a station of its own", "--as", "machine="+s.name))
			}
		}
	}
}
