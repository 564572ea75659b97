package plots

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
)

// Changes is how a plan differs from the earlier one. The lists have jobs, by rising number.
type Changes struct {
	Added, Moved, NewlyLate []int

	was map[int][2]int64 // by job that has moved: when it was to start and to end
}

func (p Plan) changes() (c Changes) {
	old := map[int][]solver.Operation{}
	for _, op := range p.Again.Operations {
		op.Station = p.machines[op.Machine].Station
		old[op.Job] = append(old[op.Job], op)
	}
	// A workbook's clock is rounded to the second.
	isNear := func(a, b int64) bool { return a == b || p.Calendar != nil && p.Shop.Duration(a-b).Abs() <= time.Second }
	isSame := func(a, b solver.Operation) bool {
		return a.Machine == b.Machine && isNear(a.Start, b.Start) && isNear(a.End, b.End)
	}
	c.was = map[int][2]int64{}
	for job := range p.Shop.Jobs() {
		was := old[job]
		slices.SortFunc(was, func(a, b solver.Operation) int { return a.Machine - b.Machine })
		if was == nil {
			c.Added = append(c.Added, job)
			continue
		} else if slices.EqualFunc(was, p.Schedule.OfJob(job), isSame) {
			continue
		}
		c.Moved = append(c.Moved, job)
		if last := was[len(was)-1]; last.End != solver.Untimed {
			c.was[job] = [2]int64{was[0].Start, p.Shop.MovesOn(last)}
			if p.Schedule.Lateness(job) > 0 && c.was[job][1] <= p.Shop.Due(job) {
				c.NewlyLate = append(c.NewlyLate, job)
			}
		}
	}
	return c
}

// movedBy is how much later a job ends than it was to.
func (p Plan) movedBy(job int) int64 {
	if was, hasMoved := p.Changes.was[job]; hasMoved {
		return p.Schedule.End(job) - was[1]
	}
	return 0
}

// move says how a job's end has moved, or is empty.
func (p Plan) move(job int) string {
	switch by := p.movedBy(job); {
	case by > 0:
		return "ends " + p.length(by) + " later"
	case by < 0:
		return "ends " + p.length(-by) + " sooner"
	}
	return ""
}

// moves lists the jobs that have moved, from the one that has moved most.
func (p Plan) moves() (all []string) {
	distance := func(job int) int64 { return max(p.movedBy(job), -p.movedBy(job)) }
	for _, job := range slices.SortedStableFunc(slices.Values(p.Changes.Moved), func(a, b int) int { return cmp.Compare(distance(b), distance(a)) }) {
		all = append(all, fmt.Sprintf("%s (%s)", p.shortName(job), cmp.Or(p.move(job), "with the same end")))
	}
	return all
}

func (p Plan) changeFacts() [][2]string {
	names := func(jobs []int) (all []string) {
		for _, job := range jobs {
			all = append(all, p.shortName(job))
		}
		return all
	}
	var held []string
	for _, op := range p.Again.Held {
		held = append(held, p.Again.JobName(op.Job)+" on "+p.machineLabel(op.Machine))
	}
	newlyLate := listed(names(p.Changes.NewlyLate))
	if p.Shop.Has(solver.DueDates) {
		newlyLate = cmp.Or(newlyLate, "none")
	}
	return [][2]string{
		{"now", p.moment(p.Again.Now, false)}, {"kept", table.Count(p.Again.Kept, "operation") + " that had started"},
		{"held up", listed(held)}, {"new", listed(names(p.Changes.Added))}, {"missing", listed(p.Again.Gone)},
		{"moved", cmp.Or(listed(p.moves()), "none")}, {"newly late", newlyLate},
	}
}

// standing returns what a machine was left set up for where no operation shows it, if op is the machine's last.
// That is the row which carries it to the next plan.
func (p Plan) standing(op solver.Operation) (job string, until int64) {
	for _, s := range p.unshown {
		if queue := p.Schedule.OnMachine(s.Machine); s.Machine == op.Machine && queue[len(queue)-1] == op {
			return p.Again.JobName(s.Job), s.Until
		}
	}
	return "", 0
}
