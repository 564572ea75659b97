package role

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/words"
	"github.com/seqmine/seqmine/solver"
)

// pivot makes a field of each machine, if the table has a row per operation.
func (a *assigner) pivot(columns []*field) (isPivoted bool, err error) {
	o, found := a.findOperations(columns)
	if !found || o.second() == nil {
		return false, nil
	}
	durations := a.durationColumns(o, columns)
	if len(durations) != 1 && !o.isHeaded {
		return false, nil
	} else if len(durations) == 0 {
		return false, a.ErrorAt(o.job.place(), "this table has a row per operation, but no column of times")
	} else if len(durations) > 1 {
		return false, a.ErrorAt(durations[1].place(), "this table has a row per operation, and %s or %s may be its times; "+
			"pass --drop with the other", durations[0].name(), durations[1].name())
	}
	if len(o.job.cells) < beyondChance && !o.isHeaded && !o.second().holdsWords() && durations[0].meaning() != words.Time {
		a.Assume("each row is read as a job; if it is an operation, head the columns Job, Machine and Time")
		return false, nil
	}
	jobs, machines, err := a.routes(o)
	if err != nil {
		return false, err
	}
	a.Because("it has a row per operation")
	a.isSettled = true
	if !o.isHeaded {
		a.Assume("read as a row per operation, with the jobs in %s; pass --rows machines if that names the machines, "+
			"or --columns all if each row is a job", o.job.name())
	}
	if a.names, err = a.byJob(o.job, jobs); err != nil {
		return false, err
	}
	a.names.take(names, byContent, "each recurs, once for each operation")
	for _, f := range columns {
		if err := a.pivotColumn(o, f, f == durations[0], jobs, machines); err != nil {
			return false, err
		}
	}
	return true, nil
}

// durationColumns prefers those whose headings say that they are times, and then those that vary within a job.
func (a *assigner) durationColumns(o operations, columns []*field) []*field {
	tiers := make([][]*field, 4)
	for _, f := range columns {
		isPicked := a.Columns == nil || slices.ContainsFunc(a.Columns, f.isNamed)
		isOpen := f.role == undecided && isPicked && !o.has(f) && f.count(grid.Cell.IsAmount) > 0 &&
			!words.SaysSetup(f.heading.Text)
		tier := -1
		switch {
		case f.role == times:
			tier = 0
		case !isOpen:
		case f.meaning() == words.Time && o.isHeaded:
			tier = 1
		case f.meaning() != words.Unknown && f.meaning() != words.Time, grid.CountUp(f.cells) && len(f.cells) > 4:
		case variesWithin(o.job, f):
			tier = 2
		case o.isHeaded:
			tier = 3
		}
		if tier >= 0 {
			tiers[tier] = append(tiers[tier], f)
		}
	}
	return tiers[max(slices.IndexFunc(tiers, func(fields []*field) bool { return fields != nil }), 0)]
}

func variesWithin(job, f *field) bool {
	first := map[string]string{}
	for k, c := range f.cells {
		name := job.cells[k].Text
		if first[name] = cmp.Or(first[name], c.Text); c.Text != "" && c.Text != first[name] {
			return true
		}
	}
	return false
}

// routes returns each job's rows in the order of its operations, and the one order of machines that all follow.
func (a *assigner) routes(o operations) (jobs [][]int, machines []string, err error) {
	places := map[string]int{}
	for row, c := range o.job.cells {
		name := words.Key(c.Text)
		if _, isSeen := places[name]; !isSeen {
			places[name], jobs = len(jobs), append(jobs, nil)
		}
		jobs[places[name]] = append(jobs[places[name]], row)
	}
	at := o.second().cells
	if k := slices.IndexFunc(at, grid.Cell.IsBlank); k >= 0 {
		return nil, nil, a.Faultf(at[k], o.second().title(), "is empty, so this operation has no machine")
	}
	if count := distinct(at); count > solver.MaxMachines || count*len(jobs) > solver.MaxTimes {
		return nil, nil, a.ErrorAt(at[0], "%v", solver.CheckSize(len(jobs), count))
	}
	next := map[string]map[string]grid.Cell{} // the machines that follow each, with where one does
	for _, rows := range jobs {
		if o.step != nil {
			slices.SortStableFunc(
				rows,
				func(x, y int) int { return cmp.Compare(o.step.cells[x].Rough("."), o.step.cells[y].Rough(".")) },
			)
		}
		for k, row := range rows {
			machine := words.Key(at[row].Text)
			if next[machine] == nil {
				next[machine], machines = map[string]grid.Cell{}, append(machines, machine)
			}
			// Rows at one station are a choice of its machines.
			if k > 0 && (o.unit == nil || !words.Same(at[rows[k-1]].Text, machine) ||
				words.Same(o.unit.cells[rows[k-1]].Text, o.unit.cells[row].Text)) {
				if o.step != nil && o.machine != nil && o.step.cells[row].Text == o.step.cells[rows[k-1]].Text {
					return nil, nil, a.Faultf(at[row], "",
						"is a second row for one step; if it is a choice of machines, add a column Stage that names their station")
				}
				next[words.Key(at[rows[k-1]].Text)][machine] = at[row]
			}
		}
	}
	machines, err = a.commonOrder(machines, next)
	return jobs, machines, err
}

// commonOrder sorts the machines so that each job's route runs forward.
func (a *assigner) commonOrder(machines []string, next map[string]map[string]grid.Cell) (order []string, err error) {
	before := map[string]int{}
	for _, followers := range next {
		for machine := range followers {
			before[machine]++
		}
	}
	for len(machines) > 0 {
		free := slices.DeleteFunc(slices.Clone(machines), func(machine string) bool { return before[machine] > 0 })
		if len(free) == 0 {
			var at grid.Cell
			for _, machine := range machines {
				if c, isBack := next[machine][machines[0]]; isBack {
					at = c
				}
			}
			return nil, a.jobShop(
				at,
				fmt.Sprintf("this job comes to %.40q in another order than others do, or twice", at.Text),
			)
		}
		// If several are free, no job visits two of them, so their order makes no difference.
		for machine := range next[free[0]] {
			before[machine]--
		}
		order = append(order, free[0])
		machines = slices.DeleteFunc(machines, func(machine string) bool { return machine == free[0] })
	}
	return order, nil
}

func (a *assigner) pivotColumn(o operations, f *field, isDurations bool, jobs [][]int, machines []string) error {
	switch {
	case f == o.job:
	case o.has(f):
		a.Use(f.cells)
		f.take(key, byContent, "it tells a job's operations apart")
		a.record(f)
	case isDurations:
		a.fields = append(a.fields, a.byMachine(o, f, jobs, machines, times)...)
	case f.role == setups || f.role == undecided && words.SaysSetup(f.heading.Text) && f.count(grid.Cell.IsAmount) > 0:
		a.fields = append(a.fields, a.byMachine(o, f, jobs, machines, setups)...)
	case f.role == unused:
		a.record(f)
	case f.role == undecided && detailRoles[f.meaning()] == undecided && (variesWithin(o.job, f) || f.mayBeMachine()):
		a.leaveOut(f, "as another holds the operations' times; --as gives it a role")
		a.record(f)
	default:
		detail, err := a.byJob(f, jobs)
		a.fields = append(a.fields, detail)
		return err
	}
	return nil
}

// byJob keeps one cell of each job's, which must agree.
func (a *assigner) byJob(f *field, jobs [][]int) (*field, error) {
	kept := *f
	kept.cells = nil
	for _, rows := range jobs {
		one := f.cells[slices.Min(rows)]
		for _, row := range rows {
			if c := f.cells[row]; one.IsBlank() && !c.IsBlank() {
				one = c
			} else if !c.IsBlank() && !words.Same(c.Text, one.Text) {
				return nil, a.Faultf(c, f.title(), "holds %.40q, but the same job has %.40q on line %d", c.Text, one.Text, one.Line)
			}
		}
		kept.cells = append(kept.cells, one)
	}
	a.Use(f.cells)
	return &kept, nil
}

// byMachine spreads a column over the machines. A job skips those for which it has no row.
func (a *assigner) byMachine(o operations, f *field, jobs [][]int, machines []string, r role) []*field {
	blanks := func() []grid.Cell {
		return slices.Repeat([]grid.Cell{{Line: f.cells[0].Line, Sheet: f.cells[0].Sheet}}, len(jobs))
	}
	fields := make([]*field, len(machines))
	places := map[string]int{}
	for i, machine := range machines {
		places[machine] = i
		fields[i] = &field{cells: blanks(), number: f.number, isVouched: true}
		fields[i].take(r, byContent, "its rows have them under "+f.handle())
		fields[i].unit = words.Unit(f.title()).String()
		if _, basis := words.Per(f.title()); basis != words.Unsaid {
			fields[i].unit = strings.Trim(unitInHeading.FindString(f.title()), " ()[]")
		}
	}
	for j, rows := range jobs {
		for _, row := range rows {
			machine := o.second().cells[row]
			own := fields[places[words.Key(machine.Text)]]
			own.cells[j] = f.cells[row]
			if own.heading.IsBlank() {
				own.heading = machine
				own.heading.Column = f.cells[row].Column
			}
			if o.unit != nil && r == times {
				name := o.unit.cells[row].Text
				if !slices.Contains(own.machineNames, name) {
					own.machineNames = append(own.machineNames, name)
					own.own = append(own.own, &field{heading: own.heading, unit: own.unit, cells: blanks()})
				}
				own.own[slices.Index(own.machineNames, name)].cells[j] = f.cells[row]
			}
		}
	}
	return fields
}
