package data

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/data/internal/sheet"
	"github.com/seqmine/seqmine/solver"
)

// station is what the tables say of one.
type station struct {
	name        string
	at          sheet.Cell
	isListed    bool // by a table of stations
	count       int  // 0 if nothing says
	machines    []string
	wait, setup float64
	times       []*column
}

// stationList has the stations in the order in which they were met.
type stationList struct {
	all    []*station
	byName map[string]*station
	shifts []string   // as --shifts takes them
	route  []*station // those that have times, in the order of their columns
}

func (l *stationList) add(name string, at sheet.Cell) *station {
	if l.byName == nil {
		l.byName = map[string]*station{}
	}
	if l.byName[sheet.Key(name)] == nil {
		s := &station{name: name, at: at}
		l.all, l.byName[sheet.Key(name)] = append(l.all, s), s
		if base := sheet.ParseHeading(name).Base; base != "" {
			l.byName["="+base] = cmp.Or(l.byName["="+base], s)
		}
	}
	return l.byName[sheet.Key(name)]
}

// named finds the station in the likes of "Saw (min)", "Saw setup" and "Stage 2".
func (l *stationList) named(h sheet.Heading) *station {
	if s := cmp.Or(l.byName[sheet.Key(h.Name)], l.byName["="+h.Base]); s != nil || !h.IsOfMachines() {
		return s
	}
	_, place := h.Series()
	return l.byName[fmt.Sprint(place)]
}

// find returns the station whose times a column has, by its name or by that of one of its machines.
func (l *stationList) find(c *column) *station {
	if s := cmp.Or(l.byName[sheet.Key(c.head.Text)], l.byName[sheet.Key(c.Name)]); s != nil && !c.isPivoted {
		return s
	} else if c.Is(sheet.Setup | sheet.Wait) {
		return nil
	} else if s := l.named(c.Heading); s != nil {
		return s
	}
	for _, s := range l.all {
		if slices.ContainsFunc(s.machineNames(), func(name string) bool { return sheet.Key(name) == sheet.Key(c.Name) }) {
			c.machine = c.Name
			return s
		}
	}
	return nil
}

func (s *station) machineNames() []string {
	if s.count < 2 && s.machines == nil {
		return nil
	}
	names := listOf(max(s.count, len(s.machines)), func(k int) string { return fmt.Sprint(s.name, " ", k+1) })
	copy(names, s.machines)
	return names
}

// readStations reads a table with a row for each station, or for each machine. All its columns must be known.
func (r *reader) readStations(shop *stationList, t *table) {
	names := r.use(first(t.columns, sheet.Station, sheet.Step, sheet.Machine), "the stations")
	var counts *column
	if c := first(t.columns, sheet.Count); c != nil && (c.hasNumbers() && c.head.Text != "" || c.isEmpty()) {
		counts = r.use(c, "their numbers of machines")
	}
	machines, lists := r.take(t.columns, sheet.Machine, "machines"), r.take(t.columns, sheet.Names, "machines' names")
	waits, setups := r.take(t.columns, sheet.Wait, "waits after the stations"), r.take(t.columns, sheet.Setup, "setups of every job")
	shifts := r.take(t.columns, sheet.Shifts, "stations' own shifts")
	rows := r.byStep(r.take(t.columns, sheet.Step, "order of the stations"), listOf(len(t.Rows), func(k int) int { return k }))
	r.settle(t.columns, true, func(c *column) []sheet.Choice {
		if !sheet.HasValue(c.cells) {
			return choicesFor(c.ref)
		}
		return choicesFor(c.ref, "wait", "setup", "count")
	})
	for _, k := range rows {
		cell := func(c *column) sheet.Cell {
			if c == nil {
				return sheet.Cell{}
			}
			return c.cells[k]
		}
		name := names.cells[k]
		if r.isDropped(name, "row", name.Text) {
			continue
		} else if name.IsNone() || machines == nil && slices.IndexFunc(names.cells, func(c sheet.Cell) bool { return sheet.Key(c.Text) == sheet.Key(name.Text) }) < k {
			r.Fault(name, "is no name of a station, or is there twice")
		}
		s := shop.add(name.Text, name)
		for _, own := range append(strings.Split(cell(lists).Text, ";"), cell(machines).Text) {
			if own = strings.TrimSpace(own); own != "" {
				s.machines = append(s.machines, own)
			}
		}
		if s.isListed = true; !cell(counts).IsNone() {
			s.count = r.machineCount(cell(counts))
		}
		if !cell(waits).IsNone() {
			s.wait = r.amount(cell(waits), waits.Heading)
		}
		if !cell(setups).IsNone() {
			s.setup = r.amount(cell(setups), setups.Heading)
		}
		if text := cell(shifts).Text; !cell(shifts).IsNone() {
			shop.shifts = append(shop.shifts, cmp.Or(cell(machines).Text, s.name)+": "+text)
		}
		if len(shop.all) > solver.MaxMachines {
			r.Refuse(name, "the stations exceed the limit of %d", solver.MaxMachines)
		}
	}
}

// byStep sorts rows by a column of numbers, if there is one.
func (r *reader) byStep(steps *column, rows []int) []int {
	if steps != nil && sheet.HasValue(steps.cells) {
		slices.SortStableFunc(rows, func(a, b int) int { return cmp.Compare(r.Number(steps.cells[a]), r.Number(steps.cells[b])) })
	}
	return rows
}

// findStations gives the shop its route. A table of stations settles it.
func (r *reader) findStations(columns []*column, shop *stationList) {
	isSettled := shop.all != nil
	for _, text := range r.Machines {
		if name, count := r.parseCount(text); slices.ContainsFunc(columns, func(c *column) bool { return sheet.Key(c.Name) == sheet.Key(name+" 1") }) {
			shop.add(name, r.top).count = count
		}
	}
	for _, c := range filter(columns, func(c *column) bool { return !c.isTaken && (c.why != byFlag || c.Is(sheet.Process)) }) {
		s := shop.find(c)
		if s != nil && s.isListed && (c.hasNumbers() || c.isEmpty() || c.Is(sheet.Process) && s.times == nil) && !(c.Is(sheet.Due|sheet.Release) && s.times != nil) {
			c.why = "the table of stations names it"
		} else if !c.isStationByItself() {
			continue
		} else if isSettled && c.why != byFlag {
			c.Meaning, c.why = 0, "unlisted"
			continue
		} else if s == nil || sheet.Key(s.name) != sheet.Key(c.Name) && c.machine == "" {
			s = shop.add(cmp.Or(c.Name, "M"+c.ref), c.head)
		}
		if s.times == nil {
			shop.route = append(shop.route, s)
		} else if slices.ContainsFunc(s.times, func(other *column) bool { return other.machine == c.machine }) {
			r.Refuse(c.head, "the station %.40q has two columns of times", s.name)
		}
		s.times, s.count = append(s.times, r.use(c, "times at "+s.name)), cmp.Or(s.count, c.Machines)
		if len(shop.route) > solver.MaxMachines {
			r.Refuse(c.head, "the stations exceed the limit of %d", solver.MaxMachines)
		}
	}
	listed := filter(shop.all, func(s *station) bool { return s.isListed })
	for _, s := range listed {
		if s.times == nil {
			r.Refuse(s.at, "the station %.40q has no times; the columns are %.200q", s.name, mapped(columns, func(c *column) string { return c.ref }))
		}
	}
	for k, s := range filter(shop.route, func(s *station) bool { return s.isListed }) {
		if s != listed[k] && !s.times[0].isPivoted {
			r.Refuse(listed[k].at, "%.40q comes before %.40q here, but after it among the times", listed[k].name, s.name)
		}
	}
	r.doubtStations(shop.route)
}

// doubtStations asks about the likes of "Paint 1" and "Paint 2" beside other names, and about a column that adds the others up.
func (r *reader) doubtStations(route []*station) {
	byStem := map[string][]*column{}
	for _, s := range route {
		if stem, place := s.times[0].Series(); place >= 0 && !s.isListed && s.times[0].machine == "" && !s.times[0].isPivoted {
			byStem[stem] = append(byStem[stem], s.times[0])
		}
	}
	for _, s := range route {
		c := s.times[0]
		stem, _ := c.Series()
		isFlagged := func(c *column) bool { return c.why == byFlag }
		if alike := byStem[stem]; len(alike) > 1 && len(alike) < len(route) && c == alike[0] && !slices.ContainsFunc(alike, isFlagged) {
			choices := []sheet.Choice{sheet.Choose("stations that a job passes in turn", "--as", "machine="+c.ref)}
			if name, isFirst := strings.CutSuffix(c.Name, " 1"); isFirst {
				choices = append(choices, sheet.Choose("the machines of one station", "--machines", fmt.Sprint(name, "=", len(alike))))
			}
			r.Ask(c.head, fmt.Sprintf("what are %.40q and %.40q?", c.ref, alike[1].ref), choices...)
		}
		isSum := func(job int) bool {
			total := 0.0
			for _, other := range route {
				total += other.times[0].cells[job].Rough()
			}
			return areClose(total, 2*c.cells[job].Rough())
		}
		if len(route) > 2 && len(c.cells) > 1 && !isFlagged(c) && !s.isListed && !c.isPivoted && !c.IsOfMachines() && c.head.Text != "" &&
			isSum(0) && all(listOf(len(c.cells), func(job int) int { return job }), isSum) {
			r.Ask(c.head, fmt.Sprintf("the column %.40q is the sum of the others; what does it hold?", c.ref), choicesFor(c.ref, "machine")...)
		}
	}
}

func areClose(a, b float64) bool { return math.Abs(a-b) <= 1e-9*a }

// readTimes gives the draft its stations and their times. A quantity multiplies those that are for a piece
// or, if no heading says that, all that are not for the whole order.
func (r *reader) readTimes(d *draft, jobs *jobList, shop *stationList, quantities amounts) {
	d.Times = listOf(jobs.count, func(int) jobTimes { return jobTimes{byStation: make(amounts, len(shop.route))} })
	saysPieces := shop.saysPieces()
	hasOwnNames := false
	for i, s := range shop.route {
		for _, c := range s.times {
			if c.machine != "" && !slices.ContainsFunc(s.machineNames(), func(name string) bool { return sheet.Key(name) == sheet.Key(c.machine) }) {
				s.machines = append(s.machines, c.machine)
			}
		}
		machines := s.machineNames()
		if s.count > 0 && len(s.machines) > s.count {
			r.Refuse(s.at, "%.40q has %d machines, but %d are named: %.200q", s.name, s.count, len(s.machines), s.machines)
		}
		d.Machines, d.Counts = append(d.Machines, s.name), append(d.Counts, max(len(machines), 1))
		d.MachineNames, hasOwnNames = append(d.MachineNames, append(machines, s.name)[:d.Counts[i]]...), hasOwnNames || s.machines != nil
		if s.times[0].machine != "" && len(s.times) < len(machines) && !s.times[0].isPivoted {
			r.Refuse(s.at, "%.40q has %d machines, but only %d of them have times", s.name, len(machines), len(s.times))
		}
		for _, c := range s.times {
			if c.IsRate && quantities == nil {
				r.Refuse(c.head, "%.40q is a rate, which needs a column with each job's quantity", c.ref)
			}
			number := slices.Index(mapped(machines, sheet.Key), sheet.Key(c.machine))
			for j, cell := range c.cells {
				time, job := r.amount(cell, c.Heading), &d.Times[j]
				if cell.IsMissing || cell.IsNone() && jobs.isBare {
					r.Refuse(cell, "the row has no time in cell %s, for %.40q; the layout of a table needs one in every column", cell.Name(), s.name)
				} else if quantities != nil && (c.Pieces > 0 || !saysPieces && !c.IsPerOrder) {
					time *= quantities[j] / max(c.Pieces, 1)
				} else if c.Pieces > 1 {
					r.Refuse(c.head, "%.40q needs a column with each job's quantity", c.ref)
				}
				job.set(i, number, len(machines), time, c == s.times[0])
			}
		}
	}
	for j, job := range d.Times {
		if all(job.byStation, math.IsNaN) && all(slices.Concat(slices.Collect(maps.Values(job.byMachine))...), math.IsNaN) {
			r.Refuse(shop.route[0].times[0].cells[j], "a job has no time at any station")
		}
	}
	if !hasOwnNames || len(d.MachineNames) == len(d.Machines) {
		d.MachineNames = nil
	}
	if shop.route[0].times[0].Name == "" {
		d.Machines = nil
	}
	d.Shifts = append(d.Shifts, shop.shifts...)
}

// set takes the time of one of a station's machines or, if the number is negative, of all.
func (t *jobTimes) set(station, number, machines int, time float64, isFirst bool) {
	if isFirst {
		t.byStation[station] = none
	}
	switch {
	case math.IsNaN(time):
	case number < 0 || machines < 2:
		t.byStation[station] = time
	default:
		if t.byMachine == nil {
			t.byMachine = map[int]amounts{}
		}
		if t.byMachine[station] == nil {
			t.byMachine[station] = slices.Repeat(amounts{t.byStation[station]}, machines)
		}
		t.byMachine[station][number] = time
	}
}

func (l *stationList) saysPieces() bool {
	return slices.ContainsFunc(l.route, func(s *station) bool { return s.times[0].Pieces > 0 })
}
