package role

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/words"
	"github.com/seqmine/seqmine/solver"
)

// This file puts together what headings, tables and flags say of the stations.

var countInHeading = regexp.MustCompile(`(?i) *(?:[(\[] *(?:[x×] ?(\d\d?)|(\d\d?) ?[x×]|` +
	`(\d\d?) (?:machines?|maschinen|máquinas|macchine|maszyny|станка|станков|parallel))[ ,]*([^)\]]*)[)\]]| [x×] ?(\d\d?)$)`)

func (a *assigner) gatherStations() error {
	machines, s := a.withRole(times), &a.shop.Stations
	for i, f := range machines {
		heading := strings.NewReplacer("（", "(", "）", ")").Replace(f.heading.Text)
		if match := countInHeading.FindStringSubmatch(heading); match != nil && !f.isAsked() {
			f.machines, _ = strconv.Atoi(match[1] + match[2] + match[3] + match[5])
			a.shop.MachineNames[i] = strings.Replace(heading, match[0], "", 1)
			a.shop.Times[i].Unit = cmp.Or(a.shop.Times[i].Unit, words.Unit("("+match[4]+")"))
		}
	}
	for _, row := range a.stations {
		if i := slices.IndexFunc(a.shop.MachineNames, row.isNamedBy); i >= 0 {
			a.takeStationRow(i, row, machines[i])
		}
	}
	for _, text := range a.Machines {
		cut := max(strings.LastIndex(text, "="), 0)
		i, _ := a.shop.Named(text[:cut])
		count, err := strconv.Atoi(text[min(cut+1, len(text)):])
		if err != nil || i < 0 || count < 1 || count > solver.MaxMachines {
			return a.Errorf(a.shop.Line, "--machines %.40q: give one of the stations %.200q, = and a number from 1 to the limit of %d",
				text, a.shop.StationNames(), solver.MaxMachines)
		}
		machines[i].machines = count
	}
	for i, f := range machines {
		if count := cmp.Or(f.machines, len(f.own), s.CountAt(i)); count != s.CountAt(i) {
			if s.Counts == nil {
				s.Counts = slices.Repeat([]int{1}, len(machines))
			}
			s.Counts[i] = count
		}
		if err := a.takeOwnFields(i, f); err != nil {
			return err
		}
	}
	if err := solver.CheckSize(a.jobs(), s.FirstAt(len(machines))); err != nil {
		return a.Errorf(a.shop.Line, "%v", err)
	}
	a.nameMachines(machines)
	return cmp.Or(a.takeWaits(machines), a.checkStations(), a.takeDownTimes())
}

func (a *assigner) takeStationRow(i int, row station, f *field) {
	if a.shop.MachineNames[i] = row.name.Text; !row.wait.IsBlank() {
		a.setWaits(i, List{Heading: "Wait after", Unit: row.waitUnit, Cells: slices.Repeat([]grid.Cell{row.wait}, a.jobs())})
	}
	if !row.shifts.IsBlank() {
		a.shop.Settings = append(a.shop.Settings, Setting{"shifts", row.name.Text + ": " + row.shifts.Text, row.shifts})
	}
	if names := strings.Split(row.machineNames.Text, ";"); len(names) == f.machines && names[0] != "" {
		f.machineNames = names
	}
}

func (a *assigner) takeOwnFields(i int, f *field) error {
	s := &a.shop.Stations
	if f.own != nil && s.OwnTimes == nil {
		s.OwnTimes = make([][]List, len(a.shop.Times))
	}
	for _, own := range f.own {
		s.OwnTimes[i] = append(s.OwnTimes[i], own.list())
	}
	if s.OwnTimes != nil && s.OwnTimes[i] != nil && len(s.OwnTimes[i]) != s.CountAt(i) {
		return a.ErrorAt(f.place(), "%s has times for %d machines, but is said to have %d", f.name(), len(s.OwnTimes[i]), s.CountAt(i))
	}
	return nil
}

func (a *assigner) nameMachines(machines []*field) {
	s := &a.shop.Stations
	for i, f := range machines {
		if f.machineNames != nil && s.OwnNames == nil {
			s.OwnNames = make([]string, s.FirstAt(len(machines)))
		}
		for k, name := range f.machineNames[:min(len(f.machineNames), s.CountAt(i))] {
			s.OwnNames[s.FirstAt(i)+k] = strings.TrimSpace(name)
		}
	}
}

func (a *assigner) setWaits(station int, list List) {
	if a.shop.Waits == nil {
		a.shop.Waits = make([]List, len(a.shop.Times))
	}
	a.shop.Waits[station] = list
}

// takeWaits puts each column of waits after the station that it names, or else the one before it.
func (a *assigner) takeWaits(machines []*field) error {
	station, taken := -1, map[int]bool{}
	for _, f := range a.fields {
		if station = max(station, slices.Index(machines, f)); f.role != waits {
			continue
		}
		after := station
		if named := a.machineNamed(f.heading.Text); named >= 0 {
			after = named
		}
		if after < 0 || taken[after] {
			return a.ErrorAt(f.place(), "%s holds waits, but follows no station, or one that has its waits already; "+
				"head it with the likes of \"Wait after Print\"", f.name())
		}
		taken[after] = true
		a.setWaits(after, f.list())
		a.Tell("took the waits after %.40q from %.40q", a.shop.StationNames()[after], f.heading.Text)
	}
	return nil
}

// StationNames has numbers where the stations have no names.
func (s Shop) StationNames() (names []string) {
	for i := range s.Times {
		names = append(names, strconv.Itoa(i+1))
	}
	copy(names, s.MachineNames)
	return names
}

// FirstAt returns the number of a station's first machine, among all.
func (s Stations) FirstAt(station int) (first int) {
	for earlier := range station {
		first += s.CountAt(earlier)
	}
	return first
}

// Named returns the station that a text names, and those of its machines that it does. The first is −1 if there is none.
func (s Shop) Named(text string) (station int, machines []int) {
	first := 0
	for station, name := range s.StationNames() {
		bare := unitInHeading.ReplaceAllString(name, "")
		for k := range s.CountAt(station) {
			isOwn := first+k < len(s.OwnNames) && words.Same(text, s.OwnNames[first+k]) && text != ""
			if isOwn || words.Same(text, name) || words.Same(text, bare) || words.Same(text, fmt.Sprint(bare, " ", k+1)) {
				machines = append(machines, k)
			}
		}
		if first += s.CountAt(station); machines != nil {
			return station, machines
		}
	}
	return -1, nil
}
