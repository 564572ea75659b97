package data

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strings"
	"time"

	"github.com/seqmine/seqmine/data/internal/words"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/calendar"
)

const clockLayout = "2006-01-02 15:04"

// declaredSheets is the workbook that is read with no guess.
func declaredSheets(in *solver.Instance, orders, changeovers [][]table.Cell) []sheet {
	return []sheet{
		{"Orders", "A row for each order, with its time at each station, from the first to the last. A blank skips the station.", orders},
		{"Stations", "Only the columns listed here hold times. A wait takes no machine. Blank shifts are those of the whole plan.", stationRows(in)},
		{"Changeovers", "For each station that has them: a row for the family before, and a column for the next.", changeovers[min(len(changeovers), 1):]},
		{"Down times", "When a machine, or a whole station, does no work. Work that has begun pauses.", downRows(in)},
		{"Plan", "Flags overrule these. An objective is one of: " + strings.Trim(fmt.Sprint(solver.Objectives()), "[]") + ".", settingRows(in)},
	}
}

// sharedWait returns the wait after a station, and whether it is the same for all who visit it.
func sharedWait(in *solver.Instance, station int) (wait int64, isShared bool) {
	var waits []int64
	if s := in.Stations(); s != nil {
		first := slices.IndexFunc(in.AllMachines(), func(m solver.Machine) bool { return m.Station == station })
		for job, own := range s.Waits {
			if slices.Max(s.Times[job][first:first+s.Counts[station]]) != solver.Cannot {
				waits = append(waits, own[station])
			}
		}
	}
	waits = append(slices.Compact(waits), 0)
	return waits[0], len(waits) <= 2
}

// stationColumns yields one column of times, or one for each machine if they differ, and the waits if those do.
func stationColumns(in *solver.Instance, station int, name string) iter.Seq2[string, []string] {
	return func(yield func(string, []string) bool) {
		s := in.Stations()
		if s == nil {
			yield(name, listOf(in.Jobs(), func(job int) string { return in.FormatTime(in.Job(job)[station]) }))
			return
		}
		var headings []string
		var columns [][]string
		for machine, own := range in.AllMachines() {
			if own.Station == station {
				headings = append(headings, cmp.Or(own.Name, fmt.Sprint(name, " ", own.Number+1)))
				columns = append(columns, listOf(in.Jobs(), func(job int) string {
					if s.Times[job][machine] == solver.Cannot {
						return ""
					}
					return in.FormatTime(s.Times[job][machine])
				}))
			}
		}
		if len(slices.CompactFunc(slices.Clone(columns), slices.Equal)) == 1 {
			headings, columns = []string{name}, columns[:1]
		}
		if _, isShared := sharedWait(in, station); !isShared {
			headings = append(headings, "Wait after "+name)
			columns = append(columns, listOf(in.Jobs(), func(job int) string { return in.FormatTime(s.Waits[job][station]) }))
		}
		for k := 0; k < len(columns) && yield(headings[k], columns[k]); k++ {
		}
	}
}

func dateCells(given []calendar.Period, cells []table.Cell) []table.Cell {
	for job, date := range given {
		if date.To.After(date.From) {
			cells[job] = table.Text(date.From.Format(time.DateOnly))
		} else if !date.From.IsZero() {
			cells[job] = table.Text(strings.TrimSuffix(date.From.Format(time.DateTime), ":00"))
		}
	}
	return cells
}

func stationRows(in *solver.Instance) [][]table.Cell {
	rows, machines := [][]table.Cell{textCells([]string{"Station", "Machines", "Wait after", "Shifts", "Machine names"})}, in.AllMachines()
	for station, name := range stationNames(in) {
		var names, shifts []string
		for _, own := range machines {
			if own.Station == station {
				names = append(names, own.Name)
			}
		}
		for _, text := range in.Hours.Shifts {
			if owner, own := splitShifts(text); words.Same(owner, name) {
				shifts = append(shifts, strings.TrimSpace(own))
			}
		}
		row := []table.Cell{table.Text(name), table.Int(len(names)), {}, table.Text(strings.Join(shifts, "; ")), {}}
		if wait, isShared := sharedWait(in, station); isShared && wait > 0 {
			row[2] = table.Decimal(in.FormatTime(wait))
		}
		if in.OwnMachineNames != nil {
			row[4] = table.Text(strings.Join(names, "; "))
		}
		rows = append(rows, row)
	}
	return rows
}

// downRows has the down times as they were given, if there are shifts, as the instance's may take in those too.
func downRows(in *solver.Instance) [][]table.Cell {
	rows := [][]table.Cell{textCells([]string{"Machine", "From", "To"})}
	for _, text := range in.Hours.Down {
		owner, span := splitShifts(text)
		from, to, _ := strings.Cut(span, "..")
		rows = append(rows, textCells([]string{owner, strings.TrimSpace(from), strings.TrimSpace(to)}))
	}
	hasOwner := func(text string) bool { owner, _ := splitShifts(text); return owner != "" }
	if in.Stations() == nil || in.Hours.Down != nil || slices.ContainsFunc(in.Hours.Shifts, hasOwner) {
		return rows
	}
	for machine, own := range in.AllMachines() {
		name := cmp.Or(own.Name, fmt.Sprint("M", own.Station+1, " ", own.Number+1))
		for _, span := range in.Stations().Down[machine] {
			rows = append(rows, append(textCells([]string{name}), numbers(timesOf(in, span[:]))...))
		}
	}
	return rows
}

func settingRows(in *solver.Instance) (rows [][]table.Cell) {
	add := func(name, value string) { rows = append(rows, textCells([]string{name, value})) }
	add("Setting", "Value")
	add("Unit", in.Unit.String())
	add("Start", map[bool]string{false: in.Hours.Start.Format(clockLayout)}[in.Hours.Start.IsZero()])
	var shifts []string
	for _, text := range in.Hours.Shifts {
		if owner, _ := splitShifts(text); !slices.ContainsFunc(stationNames(in), func(name string) bool { return words.Same(owner, name) }) {
			shifts = append(shifts, text)
		}
	}
	for _, text := range append(shifts, "")[:max(len(shifts), 1)] {
		add("Shifts", text)
	}
	add("Days off", strings.Join(in.Hours.DaysOff, ","))
	add("Objective", cmp.Or(in.Aim, new(solver.Makespan)).String())
	add("Flow", in.Flow().String())
	add("Overtake", map[bool]string{true: "yes"}[in.Stations() != nil])
	return rows
}
