package solver

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/seqmine/seqmine/solver/internal/pause"
)

// newStationTable returns nil if the parts say nothing that an ordinary shop does not, as with a count of one
// everywhere. It also returns the least time at each station.
func (in *Instance) newStationTable(s Stations) (t *stationTable, least []int64, err error) {
	if !s.Overtake && s.Counts == nil && s.Times == nil && s.Waits == nil && s.Down == nil && s.Ready == nil {
		return nil, in.times, nil
	}
	t = &stationTable{Stations: Stations{Overtake: true}}
	if err := t.count(in, s.Counts); err != nil {
		return nil, nil, err
	}
	machines := len(t.stationOf)
	err = errors.Join(
		in.checkRows("time", s.Times, machines, Cannot, MaxTime),
		in.checkRows("wait", s.Waits, in.machines, 0, MaxTime),
		in.checkRows("ready time", s.Ready, machines, 0, MaxDate),
		t.setPauses(s),
	)
	if err != nil {
		return nil, nil, err
	}
	if least, err = t.setTimes(in, s); err != nil {
		return nil, nil, err
	}
	skips := func(row []int64) bool { return slices.Contains(row, Cannot) }
	isOrdinary := !s.Overtake && machines == in.machines && !slices.ContainsFunc(t.Times, skips) &&
		t.Waits == nil && t.Ready == nil && slices.Concat(t.Down...) == nil
	if isOrdinary {
		return nil, least, nil
	}
	return t, least, nil
}

func (t *stationTable) count(in *Instance, counts []int) error {
	if t.Counts = slices.Clone(counts); counts == nil {
		t.Counts = slices.Repeat([]int{1}, in.machines)
	} else if len(counts) != in.machines {
		return fmt.Errorf("there are %d counts of machines for %d stations", len(counts), in.machines)
	}
	t.first = []int{0}
	for station, count := range t.Counts {
		if count < 1 || count > MaxMachines {
			return fmt.Errorf("station %s: %d machines are outside the limits of 1..%d", in.MachineName(station), count, MaxMachines)
		}
		t.stationOf = append(t.stationOf, slices.Repeat([]int{station}, count)...)
		t.first = append(t.first, len(t.stationOf))
	}
	return CheckSize(in.jobs, len(t.stationOf))
}

func (in *Instance) checkRows(name string, rows [][]int64, width int, least, most int64) error {
	if rows != nil && len(rows) != in.jobs {
		return fmt.Errorf("there are %ss for %d jobs, but the shop has %d", name, len(rows), in.jobs)
	}
	for job, row := range rows {
		if len(row) != width {
			return fmt.Errorf("%s has %d %ss, where %d are needed", in.describeJob(job), len(row), name, width)
		} else if slices.Min(row) < least || slices.Max(row) > most {
			return fmt.Errorf("%s: a %s is outside 0..%d", in.describeJob(job), name, most)
		}
	}
	return nil
}

func (t *stationTable) setPauses(s Stations) error {
	if s.Down != nil && len(s.Down) != len(t.stationOf) {
		return fmt.Errorf("the down times are for %d machines, but there are %d", len(s.Down), len(t.stationOf))
	}
	count := len(s.Breaks)
	t.Down = make([][][2]int64, len(t.stationOf))
	for machine, spans := range s.Down {
		if count += len(spans); count > mostPauses {
			return fmt.Errorf("the down times exceed the limit of %d", mostPauses)
		}
		for _, span := range spans {
			if span[0] < 0 || span[1] < span[0] || span[1] > MaxDate {
				return fmt.Errorf("the down time from %d to %d runs backwards, or is outside 0..%d", span[0], span[1], int64(MaxDate))
			}
		}
		t.Down[machine] = pause.Merged(spans)
	}
	for k, night := range s.Breaks {
		if min(night[0], night[1]) < 0 || max(night[0], night[1]) > MaxDate || k > 0 && night[0] < s.Breaks[k-1][0] {
			return fmt.Errorf("the break at %d is out of order, or outside 0..%d", night[0], int64(MaxDate))
		}
	}
	return nil
}

// setTimes drops the waits at skipped stations, and the breaks if nothing waits, so that equal shops are stored alike.
func (t *stationTable) setTimes(in *Instance, s Stations) (least []int64, err error) {
	t.Times, t.Waits, t.Ready = cloneRows(s.Times), cloneRows(s.Waits), cloneRows(s.Ready)
	least = make([]int64, len(in.times))
	hasWaits := false
	for job := range in.jobs {
		if s.Times == nil {
			t.Times = append(t.Times, make([]int64, len(t.stationOf)))
			for machine, station := range t.stationOf {
				t.Times[job][machine] = in.Job(job)[station]
			}
		}
		if slices.Max(t.Times[job]) == Cannot {
			return nil, fmt.Errorf("%s skips every station", in.describeJob(job))
		}
		for station := range in.machines {
			// Without its sign, Cannot is above every time.
			time := slices.MinFunc(t.Times[job][t.first[station]:t.first[station+1]], func(a, b int64) int {
				return cmp.Compare(uint64(a), uint64(b))
			})
			least[job*in.machines+station] = max(time, 0)
			if time == Cannot && t.Waits != nil {
				t.Waits[job][station] = 0
			}
		}
		hasWaits = hasWaits || t.Waits != nil && slices.Max(t.Waits[job]) > 0
	}
	if !hasWaits {
		t.Waits = nil
	} else if len(s.Breaks) > 0 {
		t.Breaks = slices.Clone(s.Breaks)
	}
	return least, nil
}

func cloneRows[Row ~[]T, T int64 | [2]int64](rows []Row) (copies []Row) {
	for _, row := range rows {
		copies = append(copies, slices.Clone(row))
	}
	return copies
}

func (t *stationTable) unpack() Stations {
	if t == nil {
		return Stations{}
	}
	return Stations{
		Overtake: true, Counts: slices.Clone(t.Counts), Times: cloneRows(t.Times), Waits: cloneRows(t.Waits),
		Down: cloneRows(t.Down), Breaks: slices.Clone(t.Breaks), Ready: cloneRows(t.Ready),
	}
}

// delay is the most that slower machines, waits and down times can add to the length of a plan.
func (t *stationTable) delay() (total float64) {
	if t == nil {
		return 0
	}
	var calm int64 // from when on nothing pauses
	for _, down := range t.Down {
		if len(down) > 0 {
			calm = max(calm, down[len(down)-1][1])
		}
	}
	for job, times := range t.Times {
		for station := range t.Counts {
			total += float64(max(slices.Max(times[t.first[station]:t.first[station+1]]), 0))
			if t.Waits != nil {
				total += float64(t.Waits[job][station])
			}
		}
		if t.Ready != nil {
			calm = max(calm, slices.Max(t.Ready[job]))
		}
	}
	return total + float64(calm)
}

func (in *Instance) checkFlow() error {
	if in.stations != nil && in.flow != Buffered {
		return fmt.Errorf("the flow %s does not go with stations (several machines, skips, waits, down times "+
			"or overtaking), whose flow is buffered", in.flow)
	}
	return nil
}
