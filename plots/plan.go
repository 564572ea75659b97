package plots

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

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
	Again     *solver.Replanning // nil unless it was made again
	Changes   Changes

	machines []solver.Machine
	unshown  []solver.Standing
	ownParts func() []string // by job
}

// NewPlan takes the shop's calendar, if it has one. again is nil unless the plan was made from an earlier one.
func NewPlan(shop *solver.Instance, schedule *solver.Schedule, o solver.Objective, again *solver.Replanning) Plan {
	p := Plan{Shop: shop, Schedule: schedule, Objective: o, Calendar: shop.Calendar, Again: again, machines: shop.AllMachines()}
	p.ownParts = sync.OnceValue(func() []string { return withoutShared(shop.JobNames) })
	if again != nil {
		p.Changes, p.unshown = p.changes(), again.Unshown(schedule)
	}
	return p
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
	facts := [][2]string{
		{"finished", finished}, {"late", p.describeLate(s)}, {"setups", setups}, {"busiest", busiest}, {"idle", p.describeIdle(s)},
	}
	if down := p.describeDown(0, float64(s.Makespan)); down != nil {
		facts = append(facts, [2]string{"down", listed(down)})
	}
	if p.Again != nil {
		return append(facts, p.changeFacts()...) // the file's own order knows nothing of the past
	}
	return append(facts, p.gain(s))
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
		idle := p.Shop.Worked(machine, 0, s.Makespan) - work - setups
		listed = append(listed, table.Abridged(p.machineLabel(machine), 32).String()+" for "+p.length(idle))
	}
	if more := len(p.machines) - mostListed; more > 0 {
		listed = append(listed, fmt.Sprintf("and %d more", more))
	}
	return strings.Join(listed, ", ")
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
	if !p.Shop.Has(solver.DueDates) {
		return ""
	} else if s.LateJobs == nil {
		return "none"
	}
	var late []string
	for _, job := range s.LateJobs {
		late = append(late, p.shortName(job)+" by "+p.length(s.Lateness[job]))
	}
	return fmt.Sprintf("%d of %d: %s", len(late), p.Shop.Jobs(), listed(late))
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
