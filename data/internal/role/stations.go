package role

import (
	"slices"
	"strings"

	"github.com/seqmine/seqmine/data/internal/block"
	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/solver"
)

// Stations is what a shop has beyond one machine for each list of times. Any part may be missing.
type Stations struct {
	Overtake, MaySkip bool     // a blank time is a skip only where the layout says so
	Counts            []int    // by station
	OwnTimes          [][]List // by station and machine, where its machines differ
	OwnNames          []string // by machine
	Waits             []List   // by station
	Down              [][]List // by station and machine: a start and an end in turn
	Breaks            List     // a time and a length in turn
	Ready             []List   // by machine
}

// takeStationPart reports whether the part is about the stations.
func (a *assigner) takeStationPart(part block.Part) (isTaken bool, err error) {
	s, first := &a.shop.Stations, part.Rows[0]
	switch part.Name {
	case "settings", "down_times": // taken before
	case "overtake":
		if s.Overtake = strings.EqualFold(first[0].Text, "true"); first[0].Kind != grid.Truth {
			err = a.ErrorAt(first[0], `"overtake" must be true or false`)
		}
	case "machine_counts":
		err = a.takeCounts(part.Name, first)
	case "machine_names":
		s.OwnNames = grid.Texts(first)
		a.Use(first)
	case "machine_times":
		err = a.takeOwnTimes(part.Rows)
	case "waits":
		s.Waits, err = a.columnsByJob(part, len(a.shop.Times))
		for k := range s.Waits {
			s.Waits[k].Cells = zeroIfBlank(s.Waits[k].Cells)
		}
	case "first_ready":
		s.Ready, err = a.columnsByJob(part, len(first))
	case "breaks":
		s.Breaks = List{Heading: part.Name, Cells: slices.Concat(part.Rows...)}
		if slices.ContainsFunc(part.Rows, func(cells []grid.Cell) bool { return len(cells) != 2 }) {
			err = a.Errorf(a.shop.Line, `"breaks" must be a list of pairs of a time and a length`)
		}
	case "down":
		s.Down = append(s.Down, listsOf(part))
	default:
		return false, nil
	}
	return true, err
}

func (a *assigner) takeCounts(heading string, cells []grid.Cell) error {
	if len(cells) != len(a.shop.Times) {
		return a.ErrorAt(cells[0], "%q has %d entries, but there are %d stations", heading, len(cells), len(a.shop.Times))
	}
	a.Use(cells)
	a.shop.Counts = nil
	total := 0
	for _, c := range cells {
		count, isWhole := c.Whole()
		if total += count; !isWhole || count < 1 || count > solver.MaxMachines {
			return a.Faultf(c, heading, "holds %.40q, which is no number of machines from 1 to the limit of %d", c.Text, solver.MaxMachines)
		}
		a.shop.Counts = append(a.shop.Counts, count)
	}
	if err := solver.CheckSize(a.jobs(), total); err != nil {
		return a.ErrorAt(cells[0], "%v", err)
	}
	return nil
}

func (a *assigner) columnsByJob(part block.Part, width int) ([]List, error) {
	for _, cells := range part.Rows {
		if len(part.Rows) != a.jobs() || len(cells) != width {
			at := append(slices.Clip(cells), grid.Cell{Line: int32(a.shop.Line)})[0]
			return nil, a.ErrorAt(at, "%q needs a list of %d numbers for each of the %d jobs", part.Name, width, a.jobs())
		}
	}
	return listsOf(block.Part{Name: part.Name, Rows: grid.Transposed(part.Rows)}), nil
}

// takeOwnTimes reads rows with the numbers of a job and a station, and then a time for each machine there.
func (a *assigner) takeOwnTimes(rows [][]grid.Cell) error {
	s := &a.shop.Stations
	s.OwnTimes = make([][]List, len(a.shop.Times))
	lists := 0
	for _, cells := range rows {
		job, _ := cells[0].Whole()
		station, _ := cells[1].Whole()
		a.Use(cells[:2])
		for k := 0; s.OwnTimes[station] == nil && k == 0 || len(s.OwnTimes[station]) == k && k > 0 && k < len(cells)-2; k++ {
			if lists++; solver.CheckSize(a.jobs(), lists) != nil {
				return a.ErrorAt(cells[0], "%v", solver.CheckSize(a.jobs(), lists))
			}
			shared := a.shop.Times[station]
			shared.Cells = slices.Clone(shared.Cells)
			s.OwnTimes[station] = append(s.OwnTimes[station], shared)
		}
		count := len(s.OwnTimes[station])
		if s.Counts != nil {
			count = s.Counts[station]
		}
		if len(cells)-2 != count {
			return a.ErrorAt(cells[0], "job %d has %d times at station %d, whose machines number %d", job+1, len(cells)-2, station+1, count)
		}
		for machine, c := range cells[2:] {
			s.OwnTimes[station][machine].Cells[job] = c
		}
	}
	return nil
}

// checkStations counts the machines by their times, if nothing else has, and sees that the down times fit them.
func (a *assigner) checkStations() error {
	s := &a.shop.Stations
	if s.Counts == nil && s.OwnTimes != nil {
		for _, own := range s.OwnTimes {
			s.Counts = append(s.Counts, max(len(own), 1))
		}
	}
	if s.Down != nil && len(s.Down) != len(a.shop.Times) {
		return a.Errorf(a.shop.Line, `"down" has %d entries, but there are %d stations`, len(s.Down), len(a.shop.Times))
	}
	for station, machines := range s.Down {
		if count := s.CountAt(station); len(machines) != count {
			return a.Errorf(a.shop.Line, `"down" has %d lists for station %d, whose machines number %d`, len(machines), station+1, count)
		}
	}
	return nil
}

// CountAt returns how many machines a station has.
func (s Stations) CountAt(station int) int {
	if s.Counts == nil {
		return 1
	}
	return s.Counts[station]
}
