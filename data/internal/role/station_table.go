package role

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/data/internal/block"
	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/words"
	"github.com/seqmine/seqmine/solver"
)

// station is a row of a table of stations. A blank cell says nothing.
type station struct {
	name, count, wait, shifts, machineNames grid.Cell
	waitUnit                                solver.Unit
}

// takeStationTable returns the other tables. One lists stations if it counts their
// machines or has no other numbers, and another has its names.
func (a *assigner) takeStationTable(tables []block.Table) []block.Table {
	for k, t := range slices.Concat(tables, a.wordy) {
		others := slices.Clone(tables)
		if k < len(tables) {
			others = slices.Delete(others, k, k+1)
		}
		stations := a.stationsIn(t)
		if stations == nil || !slices.ContainsFunc(others, func(other block.Table) bool { return 2*namedIn(other, stations) > len(stations) }) {
			continue
		}
		a.stations = stations
		a.Use(t.Cells()...)
		a.Because(a.describe(t) + " lists the stations")
		return others
	}
	return tables
}

func (a *assigner) stationsIn(t block.Table) []station {
	if t.Header == nil || t.Fault != nil || len(t.Header) > 20 || len(t.Rows) > solver.MaxMachines || len(t.Header) != len(t.Rows[0]) {
		return nil
	}
	columns := a.columnsOf(t)
	if len(columns) == 0 || distinct(columns[0].cells) < len(t.Rows) {
		return nil
	}
	stations := make([]station, len(t.Rows))
	isSaid, hasOtherNumbers := false, false
	for c, f := range columns {
		meaning := f.meaning()
		isCounts := (meaning == words.MachineCount || meaning == words.Machine || meaning == words.Quantity) && f.count(grid.Cell.IsAmount) > 0 &&
			areSmallCounts(slices.DeleteFunc(slices.Clone(f.cells), grid.Cell.IsBlank)) || words.Same(f.heading.Text, "Machines")
		for k, cell := range f.cells {
			switch own := &stations[k]; {
			case c == 0:
				own.name = cell
			case isCounts:
				own.count, isSaid = cell, isSaid || meaning != words.Quantity
			case meaning == words.Wait:
				own.wait, own.waitUnit = cell, words.Unit(f.title())
			case meaning == words.Shifts && !cell.IsAmount():
				own.shifts = cell
			case words.Same(f.heading.Text, "Machine names"):
				own.machineNames = cell
			default:
				hasOtherNumbers = hasOtherNumbers || cell.IsAmount() && withheld[meaning] == ""
			}
		}
	}
	if !isSaid && (hasOtherNumbers || columns[0].meaning() != words.Machine) {
		return nil
	}
	return stations
}

var unitInHeading = regexp.MustCompile(`\s*[(\[][^()\[\]]*[)\]]$`)

func (s station) isNamedBy(text string) bool {
	bare := words.WithoutRun(unitInHeading.ReplaceAllString(text, ""))
	return words.Same(text, s.name.Text) || words.Same(bare, s.name.Text) && !words.SaysSetup(text)
}

// machineNamedBy returns the number, from 1, of the machine that the likes of "Press 2" names, or 0.
func (s station) machineNamedBy(text string) int {
	count, _ := s.count.Whole()
	names := strings.Split(s.machineNames.Text, ";")
	for k := 0; k < min(count, solver.MaxMachines) && count > 1; k++ {
		own := station{name: grid.Cell{Text: fmt.Sprint(s.name.Text, " ", k+1)}}
		if len(names) == count {
			own.name.Text = names[k]
		}
		if own.isNamedBy(text) {
			return k + 1
		}
	}
	return 0
}

// namedIn counts the stations that a table has among its headings or its first cells.
func namedIn(t block.Table, stations []station) (count int) {
	const sample = 2000
	seen := map[string]bool{}
	for _, cells := range t.Cells()[:min(len(t.Rows)+2, sample)] {
		for _, c := range cells {
			if c.IsWord() && len(seen) < sample {
				seen[words.Key(c.Text)], seen[words.Key(words.WithoutRun(unitInHeading.ReplaceAllString(c.Text, "")))] = true, true
			}
		}
	}
	for _, s := range stations {
		first, _, _ := strings.Cut(s.machineNames.Text, ";")
		if seen[words.Key(s.name.Text)] || seen[words.Key(s.name.Text+" 1")] || first != "" && seen[words.Key(first)] {
			count++
		}
	}
	return count
}

// applyStationTable makes times of the fields that the table names, and data about the order of all others.
// A table that lists only stations with several machines is not taken to be whole.
func (a *assigner) applyStationTable() error {
	isWhole := slices.ContainsFunc(a.stations, func(s station) bool { return s.count.Rough(".") <= 1 || s.count.IsBlank() })
	for _, s := range a.stations {
		isOpen := func(f *field) bool { return f.role == undecided || f.role == times }
		isOwn := func(f *field) bool { return isOpen(f) && s.machineNamedBy(f.heading.Text) > 0 }
		k := slices.IndexFunc(a.fields, func(f *field) bool { return isOpen(f) && words.Same(f.heading.Text, s.name.Text) })
		if k < 0 {
			k = slices.IndexFunc(a.fields, func(f *field) bool { return isOpen(f) && s.isNamedBy(f.heading.Text) || isOwn(f) })
		}
		if k < 0 {
			a.Assume("the station %.40q has no times, so no job visits it", s.name.Text)
			continue
		}
		f := a.fields[k]
		if count, isCount := s.count.Whole(); isCount && count >= 1 && count <= solver.MaxMachines {
			f.machines = count
		} else if !s.count.IsBlank() {
			return a.Faultf(s.count, "", "holds %.40q, which is no number of machines from 1 to the limit of %d", s.count.Text, solver.MaxMachines)
		}
		if isOwn(f) {
			shared := *f
			shared.heading.Text, shared.unit, shared.own = s.name.Text, words.Unit(f.title()).String(), make([]*field, f.machines)
			for _, own := range a.fields {
				if isOwn(own) {
					shared.own[s.machineNamedBy(own.heading.Text)-1] = own
				}
			}
			if missing := slices.Index(shared.own, nil); missing >= 0 {
				return a.ErrorAt(f.place(), "%s has one machine's times, but machine %d of that station has no column", f.name(), missing+1)
			}
			f, a.fields[k] = &shared, &shared
			a.fields = slices.DeleteFunc(a.fields, func(other *field) bool { return slices.Contains(shared.own, other) })
		}
		f.take(times, byLayout, "the table of stations lists it")
		f.isVouched = true
	}
	for _, f := range a.fields {
		f.isAside = isWhole && f.role == undecided
	}
	a.isSettled = a.isSettled || isWhole
	return nil
}
