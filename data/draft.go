package data

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/seqmine/seqmine/data/internal/sheet"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/calendar"
)

// none stands for a blank cell, and for null.
var none = math.NaN()

// amounts are numbers in the shop's unit, before they become whole ticks.
type amounts []float64

// jobTimes are one job's. A station whose machines differ has its times in byMachine.
type jobTimes struct {
	byStation amounts
	byMachine map[int]amounts
}

// draft is a shop as a file gives it. Every reader makes one, and every writer starts from one. It is also the JSON format.
type draft struct {
	Name      string `json:"name"`
	Unit      string `json:"unit,omitempty"`
	Flow      string `json:"flow,omitempty"`
	Objective string `json:"objective,omitempty"`

	Start     string   `json:"start,omitempty"`
	Shifts    []string `json:"shifts,omitempty"`
	DaysOff   []string `json:"days_off,omitempty"`
	DownTimes []string `json:"down_times,omitempty"`

	Jobs     names      `json:"jobs,omitempty"`
	Machines names      `json:"machines,omitempty"`
	Times    []jobTimes `json:"times"`

	Counts       []int         `json:"machine_counts,omitempty"`
	Overtake     bool          `json:"overtake,omitempty"`
	Waits        []amounts     `json:"waits,omitempty"`
	Down         [][][]amounts `json:"down,omitempty"`
	Breaks       []amounts     `json:"breaks,omitempty"`
	Ready        []amounts     `json:"first_ready,omitempty"`
	MachineNames names         `json:"machine_names,omitempty"`

	Release amounts `json:"release,omitempty"`
	Due     amounts `json:"due,omitempty"`
	Weights amounts `json:"weights,omitempty"`

	Families names       `json:"families,omitempty"`
	Family   names       `json:"family,omitempty"`
	Setups   [][]amounts `json:"setups,omitempty"`
	First    []amounts   `json:"first_setups,omitempty"`
	Own      []amounts   `json:"own_setups,omitempty"`

	at                     sheet.Cell
	lower, upper           float64
	labels                 [][]string
	givenRelease, givenDue []calendar.Period
}

func mapped[From, To any](list []From, convert func(From) To) []To {
	if list == nil {
		return nil
	}
	converted := make([]To, len(list))
	for k, item := range list {
		converted[k] = convert(item)
	}
	return converted
}

func listOf[T any](count int, item func(k int) T) []T {
	list := make([]T, count)
	for k := range list {
		list[k] = item(k)
	}
	return list
}

func transposed(rows []amounts) []amounts {
	return listOf(len(rows[0]), func(c int) amounts { return mapped(rows, func(row amounts) float64 { return row[c] }) })
}

func byJob(rows []amounts) []jobTimes {
	return mapped(rows, func(row amounts) jobTimes { return jobTimes{byStation: row} })
}

func (d *draft) stations() int { return len(d.Times[0].byStation) }

func (d *draft) countAt(station int) int {
	if station < len(d.Counts) {
		return d.Counts[station]
	}
	return 1
}

func (d *draft) stationName(station int) string {
	if station < len(d.Machines) {
		return d.Machines[station]
	}
	return fmt.Sprint("M", station+1)
}

// machine is one of a draft's, under the name by which shifts and down times know it.
type machine struct {
	station, number int
	name            string
}

func (d *draft) allMachines() (all []machine) {
	for station := range d.stations() {
		for number := range d.countAt(station) {
			name := d.stationName(station)
			if len(all) < len(d.MachineNames) && d.MachineNames[len(all)] != "" {
				name = d.MachineNames[len(all)]
			} else if d.countAt(station) > 1 {
				name = fmt.Sprint(name, " ", number+1)
			}
			all = append(all, machine{station, number, name})
		}
	}
	return all
}

// timeOn returns a job's time on a machine, or none.
func (t jobTimes) timeOn(m machine) float64 {
	if own := t.byMachine[m.station]; own != nil {
		return own[m.number]
	}
	return t.byStation[m.station]
}

// timed returns every list that is in the shop's unit.
func (d *draft) timed() []amounts {
	lists := slices.Concat(slices.Concat(d.Setups...), d.First, d.Own, d.Waits, d.Breaks, d.Ready, []amounts{d.Release, d.Due})
	for _, job := range d.Times {
		lists = slices.AppendSeq(append(lists, job.byStation), maps.Values(job.byMachine))
	}
	return append(lists, slices.Concat(slices.Concat(d.Down...)...)...)
}

// fitsByJob reports whether a setup for each pair of jobs is few enough to be written out.
func fitsByJob(in *solver.Instance) bool {
	return (in.Jobs()+1)*in.Jobs()*in.Machines() <= solver.MaxTimes
}

// draftOf is the inverse of [reader.build]. Setups go by job if they can, as any program can read those, unless families are wanted.
func draftOf(in *solver.Instance, wantsFamilies bool) *draft {
	list := func(ticks []int64) amounts {
		return mapped(ticks, func(t int64) float64 { return float64(t) / float64(in.TicksPerUnit()) })
	}
	table := func(rows [][]int64) []amounts { return mapped(rows, list) }
	details := in.Details()
	d := &draft{
		Name: in.Name, Unit: in.Unit.String(), Jobs: in.JobNames, Machines: in.MachineNames,
		Shifts: in.Hours.Shifts, DaysOff: in.Hours.DaysOff, DownTimes: in.Hours.Down,
		Times:   byJob(table(listOf(in.Jobs(), in.Job))),
		Release: list(details.Release), Due: list(details.Due),
		Weights: mapped(details.Weights, func(w int64) float64 { return float64(w) / math.Pow10(details.WeightDecimals) }),

		labels: in.Labels, givenRelease: in.GivenRelease, givenDue: in.GivenDue,
	}
	for j := range d.Due {
		if !in.HasDue(j) {
			d.Due[j] = none
		}
	}
	if in.Flow() != solver.Buffered {
		d.Flow = in.Flow().String()
	}
	if in.Aim != nil {
		d.Objective = in.Aim.String()
	}
	if !in.Hours.Start.IsZero() {
		d.Start = clockText(in.Hours.Start)
	}
	switch s := details.Setups; {
	case !in.Has(solver.SetupTimes):
	case wantsFamilies || !fitsByJob(in):
		d.Families = listOf(len(s.First[0]), func(family int) string { return fmt.Sprint("F", family+1) })
		if copy(d.Families, in.FamilyNames) == 0 && slices.Equal(s.Family, in.FileOrder()) {
			copy(d.Families, in.JobNames)
		}
		d.Family = mapped(s.Family, func(family int) string { return d.Families[family] })
		d.Setups, d.First, d.Own = mapped(s.Between, table), table(s.First), table(s.Own)
	default:
		for i := range in.Machines() {
			after := func(previous int) amounts {
				setups := list(listOf(in.Jobs(), func(job int) int64 { return in.Setup(i, previous, job) }))
				clear(setups[max(previous, 0) : previous+1])
				return setups
			}
			d.Setups, d.First = append(d.Setups, listOf(in.Jobs(), after)), append(d.First, after(solver.NoJob))
		}
	}
	if s := in.Stations(); s != nil {
		d.Counts, d.Overtake, d.Waits, d.Ready, d.MachineNames = s.Counts, true, table(s.Waits), table(s.Ready), in.OwnMachineNames
		d.setTimes(table(s.Times))
		d.setPauses(s, list)
	}
	return d
}

// setTimes takes them by job and machine, with a negative one where a machine cannot take a job.
func (d *draft) setTimes(rows []amounts) {
	for j, row := range rows {
		job := &d.Times[j]
		job.byMachine = map[int]amounts{}
		for station := range job.byStation {
			own := row[:d.countAt(station)]
			if slices.Min(own) != slices.Max(own) {
				job.byMachine[station] = own
			}
			for k, time := range own {
				if time < 0 {
					own[k] = none
				}
			}
			job.byStation[station], row = own[0], row[len(own):]
		}
	}
}

// setPauses leaves out what follows from the shifts and from the down times in words.
func (d *draft) setPauses(s *solver.Stations, list func([]int64) amounts) {
	span := func(pair [2]int64) amounts { return list(pair[:]) }
	if d.Start == "" {
		d.Breaks = mapped(s.Breaks, span)
	}
	if d.Start == "" && d.DownTimes == nil && slices.Concat(s.Down...) != nil {
		d.Down = make([][][]amounts, d.stations())
		for k, m := range d.allMachines() {
			d.Down[m.station] = append(d.Down[m.station], append([]amounts{}, mapped(s.Down[k], span)...))
		}
	}
}

func sumOf(list amounts) (total float64) {
	for _, amount := range list {
		total += amount
	}
	return total
}
