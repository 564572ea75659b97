package plots

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"

	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/calendar"
)

// Plan is a schedule, as it is handed to those who carry it out.
type Plan struct {
	Shop      *solver.Instance
	Schedule  *solver.Schedule
	Title     string
	Objective solver.Objective
	Calendar  *calendar.Calendar // nil if times count from 0; otherwise the shop needs a unit

	machines []solver.Machine
}

// NewPlan takes the shop's calendar, if it has one.
func NewPlan(shop *solver.Instance, schedule *solver.Schedule, o solver.Objective) Plan {
	return Plan{Shop: shop, Schedule: schedule, Objective: o, Calendar: shop.Calendar, machines: shop.AllMachines()}
}

func (p Plan) makespan() int64 { return p.Schedule.Cost(solver.Makespan) }

// Check refuses a plan that ends beyond its calendar.
func (p Plan) Check() error {
	if p.Calendar != nil && !p.Calendar.Covers(p.Shop.Duration(p.makespan())) {
		return fmt.Errorf("%s takes more than %d years on this calendar; see whether --unit is right",
			p.Shop.Name, calendar.Reach/(366*24*time.Hour))
	}
	return nil
}

// passage is one job's way through the shop.
type passage struct {
	job         int
	first, last solver.Operation
	late        int64 // or 0
}

func (p Plan) passages() (all []passage) {
	for _, job := range p.Schedule.Order() {
		own := p.Schedule.OfJob(job)
		all = append(all, passage{job, own[0], own[len(own)-1], p.Schedule.Lateness(job)})
	}
	return all
}

// Summary is what a planner asks first. Times are in ticks, and the late jobs go from the latest.
type Summary struct {
	Makespan            int64
	Finish              time.Time
	LateJobs            []int
	Lateness            []int64
	Setups              int64
	Busiest             int
	Busy                int64
	Cost, FileOrderCost int64
}

func (p Plan) Summary() Summary {
	in := p.Shop
	s := Summary{Makespan: p.makespan(), Lateness: make([]int64, in.Jobs())}
	s.Cost, s.FileOrderCost = p.Schedule.Cost(p.Objective), in.Cost(p.Objective, in.FileOrder())
	for _, job := range p.Schedule.Order() {
		if s.Lateness[job] = p.Schedule.Lateness(job); s.Lateness[job] > 0 {
			s.LateJobs = append(s.LateJobs, job)
		}
	}
	slices.SortStableFunc(s.LateJobs, func(a, b int) int { return cmp.Compare(s.Lateness[b], s.Lateness[a]) })
	for i := range p.machines {
		work, setups := p.Schedule.Load(i)
		s.Setups += setups
		if work+setups > s.Busy {
			s.Busiest, s.Busy = i, work+setups
		}
	}
	if p.Calendar != nil {
		s.Finish = p.finish(s.Makespan)
	}
	return s
}

const clockLayout = "Mon 2 Jan 2006 15:04"

// Facts returns the summary in words, as names and values. A value is empty where it does not apply.
func (p Plan) Facts() [][2]string {
	s := p.Summary()
	finished := "after " + p.length(s.Makespan)
	if p.Calendar != nil {
		finished = s.Finish.Format(clockLayout) + ", " + finished + " of working time"
	}
	var setups string
	if p.Shop.Has(solver.SetupTimes) {
		setups = p.length(s.Setups) + " on all machines together"
	}
	busiest := fmt.Sprintf("%s, which works %.0f%% of the time", p.machineLabel(s.Busiest),
		100*float64(s.Busy)/float64(max(s.Makespan, 1)))
	return [][2]string{
		{"finished", finished}, {"late", p.describeLate(s)}, {"setups", setups}, {"busiest", busiest}, {"idle", p.describeIdle(s)}, p.gain(s),
	}
}

// describeIdle gives the time in which each machine could work but does not, until the plan's end.
func (p Plan) describeIdle(s Summary) string {
	const mostListed = 40
	if p.Shop.MachineNames == nil && p.Calendar == nil && p.Shop.Stations() == nil {
		return "" // a benchmark has no floor to tell
	}
	var listed []string
	for machine := range min(len(p.machines), mostListed) {
		work, setups := p.Schedule.Load(machine)
		idle := s.Makespan - work - setups
		for _, down := range p.downTimes(machine) {
			idle -= min(down[1], s.Makespan) - down[0]
		}
		listed = append(listed, table.Abridged(p.machineLabel(machine), 32).String()+" for "+p.length(idle))
	}
	if more := len(p.machines) - mostListed; more > 0 {
		listed = append(listed, fmt.Sprintf("and %d more", more))
	}
	return strings.Join(listed, ", ")
}

// labelled is a job's name, with whatever else is to be shown of it.
func (p Plan) labelled(job int) string {
	var texts []string
	for _, label := range p.Shop.Labels {
		if job+1 < len(label) && label[job+1] != "" {
			texts = append(texts, label[job+1])
		}
	}
	if texts == nil {
		return p.Shop.JobName(job)
	}
	return fmt.Sprintf("%s (%s)", p.Shop.JobName(job), strings.Join(texts, ", "))
}

func (p Plan) machineLabel(i int) string {
	return cmp.Or(p.machines[i].Name, "machine "+p.machineName(i))
}

// machineName is the station's number, and the machine's if it has several, where there is no name.
func (p Plan) machineName(i int) string {
	own := p.machines[i]
	if s := p.Shop.Stations(); own.Name == "" && s != nil && s.Counts[own.Station] > 1 {
		return fmt.Sprint(own.Station+1, " ", own.Number+1)
	}
	return cmp.Or(own.Name, strconv.Itoa(own.Station+1))
}

// length writes a time with its unit, if it has one: "3 h 20 min" and not "200".
func (p Plan) length(ticks int64) string {
	d := p.Shop.Duration(ticks)
	switch {
	case p.Shop.Unit == 0:
		return p.Shop.FormatTime(ticks)
	case p.Shop.Unit == solver.Days || d%time.Second != 0 || d > calendar.Reach:
		return p.Shop.FormatTime(ticks) + " " + p.Shop.Unit.String()
	}
	var parts []string
	for k, unit := range []time.Duration{time.Hour, time.Minute, time.Second} {
		if d >= unit {
			parts = append(parts, fmt.Sprint(int64(d/unit), " ", []string{"h", "min", "s"}[k]))
		}
		d %= unit
	}
	return cmp.Or(strings.Join(parts, " "), "0 min")
}

func (p Plan) describeLate(s Summary) string {
	const mostListed = 10
	if !p.Shop.Has(solver.DueDates) {
		return ""
	} else if s.LateJobs == nil {
		return "none"
	}
	var listed []string
	for _, job := range s.LateJobs[:min(len(s.LateJobs), mostListed)] {
		name := table.Abridged(p.Shop.JobName(job), 32).String()
		if p.Shop.JobNames == nil {
			name = "job " + name
		}
		listed = append(listed, name+" by "+p.length(s.Lateness[job]))
	}
	if more := len(s.LateJobs) - mostListed; more > 0 {
		listed = append(listed, fmt.Sprintf("and %d more by less", more))
	}
	return fmt.Sprintf("%d of %d: %s", len(s.LateJobs), p.Shop.Jobs(), strings.Join(listed, ", "))
}

// gain is the fact that sets the plan against the file's own order.
func (p Plan) gain(s Summary) [2]string {
	amount := func(cost int64) string {
		if p.Objective == solver.LateJobs {
			return table.Count(int(cost), "late job")
		} else if p.Objective.Reads(solver.JobWeights) || cost < 0 {
			return p.Shop.FormatCost(p.Objective, cost)
		}
		return p.length(cost)
	}
	theirs := fmt.Sprintf("a %s of %s", strings.ReplaceAll(p.Objective.String(), "-", " "), amount(s.FileOrderCost))
	if p.Objective == solver.LateJobs {
		theirs = amount(s.FileOrderCost)
	}
	name, difference := "gain", s.FileOrderCost-s.Cost
	if difference == 0 {
		return [2]string{name, "none: the file's own order has " + theirs + " too"}
	} else if difference < 0 {
		name, difference = "loss", -difference
	}
	share := ""
	if s.FileOrderCost > 0 && s.Cost >= 0 && p.Objective != solver.LateJobs {
		share = fmt.Sprintf(" (%.1f%%)", 100*float64(difference)/float64(s.FileOrderCost))
	}
	return [2]string{name, fmt.Sprintf("%s%s against the file's own order, which has %s", amount(difference), share, theirs)}
}

// repeatsNames holds where a name alone does not say which job is meant, once it has been written and read.
func (p Plan) repeatsNames() bool {
	seen := map[string]bool{}
	for job := range p.Shop.Jobs() {
		name := strings.TrimPrefix(table.Printable(p.Shop.JobName(job), "\t\r\n"), "'")
		seen[norm.NFC.String(strings.Join(strings.Fields(name), " "))] = true
	}
	return len(seen) < p.Shop.Jobs()
}

// Timetable has a row for each operation, job by job. docs/output.md explains the columns.
func (p Plan) Timetable() *table.Table {
	in := p.Shop
	t := &table.Table{}
	repeatsNames := p.repeatsNames()
	timingOf, hasStations := p.timings(), in.Stations() != nil
	turns := map[[2]int]int{}
	for machine := 0; hasStations && machine < len(p.machines); machine++ {
		for k, op := range p.Schedule.OnMachine(machine) {
			turns[[2]int{op.Job, machine}] = k + 1
		}
	}
	var operations []solver.Operation
	for _, job := range p.Schedule.Order() {
		operations = append(operations, p.Schedule.OfJob(job)...)
	}
	for k, op := range operations {
		var row []table.Cell
		add := func(applies bool, column string, cell table.Cell) {
			if applies {
				row = append(row, cell)
			}
			if applies && k == 0 {
				t.Columns = append(t.Columns, column)
			}
		}
		ticks := func(ticks int64) table.Cell { return table.Decimal(in.FormatTime(ticks)) }

		hasSetups, blocks := in.Has(solver.SetupTimes), in.Flow() == solver.Blocking
		add(true, "job", nameCell(in.JobNames, in.JobName(op.Job)))
		add(!hasStations, "machine", nameCell(in.MachineNames, in.MachineName(op.Station)))
		add(hasStations, "machine", table.Text(p.machineName(op.Machine)))
		add(true, "start", ticks(op.Start))
		add(true, "end", ticks(op.End))
		add(hasSetups, "setup_start", ticks(op.SetupStart))
		add(hasSetups, "setup_end", ticks(op.SetupEnd))
		add(blocks, "blocked_until", ticks(op.Leave))
		if p.Calendar != nil {
			at := timingOf(op)
			add(true, "start_at", table.Time(at.work.From))
			add(true, "end_at", table.Time(at.work.To))
			add(hasSetups, "setup_start_at", table.Time(at.setup.From))
			add(hasSetups, "setup_end_at", table.Time(at.setup.To))
			add(blocks, "blocked_until_at", table.Time(at.leaves))
		}
		add(repeatsNames, "job_number", table.Int(op.Job+1))
		add(hasStations, "station", nameCell(in.MachineNames, in.MachineName(op.Station)))
		add(hasStations, "turn", table.Int(turns[[2]int{op.Job, op.Machine}]))
		for _, label := range in.Labels {
			add(true, label[0], table.Text(label[op.Job+1]))
		}
		t.Add(row...)
	}
	return t
}

// nameCell leaves unnamed jobs and machines as numbers.
func nameCell(names []string, name string) table.Cell {
	if names == nil {
		return table.Decimal(name)
	}
	return table.Text(name)
}
