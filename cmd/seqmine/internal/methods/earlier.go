package methods

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/calendar"
)

// Earlier reads a timetable that seqmine wrote, and a moment, for planning again.
// It also returns the shop, with more decimals if those times need them.
func (p *Parser) Earlier(path, moment string, in *solver.Instance) (*solver.Earlier, *solver.Instance, error) {
	content, name, err := p.readAll(path)
	if err != nil {
		return nil, nil, err
	}
	t, err := readTimetable(p.Format, content, name)
	if errors.Is(err, data.ErrNoTable) || err == nil && (t.rows == nil || t.has["start"] && !t.has["end"]) {
		err = fmt.Errorf("%s: found no table with the columns job, machine, start and end, as --timetable writes it", name)
	}
	for err == nil {
		var earlier *solver.Earlier
		if earlier, err = t.earlier(moment, in); !errors.Is(err, errBetweenTicks) {
			return earlier, in, err
		}
		in, err = in.Finer()
	}
	return nil, nil, err
}

func ticksOfNow(text string, in *solver.Instance) (int64, error) {
	r := data.Record{Texts: map[string]string{"": text}}
	if units, err := strconv.ParseFloat(text, 64); err == nil {
		r.Numbers = map[string]float64{"": units}
	} else if at, err := calendar.ParseTime(text); err == nil {
		r.Dates = map[string]time.Time{"": at}
	} else {
		return 0, fmt.Errorf("%.40q is no number; for a time on the clock, %w", text, err)
	}
	return ticksOf(r, "", in)
}

func (t timetable) earlier(moment string, in *solver.Instance) (*solver.Earlier, error) {
	now, err := ticksOfNow(moment, in)
	if err != nil {
		return nil, fmt.Errorf("--now: %w", err)
	}
	earlier := &solver.Earlier{Now: now, Clocks: map[[2]int]calendar.Period{}}
	named, gone := nameFinder(in.Jobs(), in.JobName), map[string]int{}
	jobNamed := func(name string) int {
		if jobs := named(name); jobs != nil {
			return jobs[0]
		} else if _, isMet := gone[name]; !isMet {
			gone[name], earlier.Gone = in.Jobs()+len(gone), append(earlier.Gone, name)
		}
		return gone[name]
	}
	entries, err := t.entries(t.rows, in, func(r data.Record) (int, error) {
		if name := r.Texts["job"]; name == "" || len(named(name)) > 1 {
			return 0, fmt.Errorf("jobs are matched by name, and %.40q is not the name of one alone", name)
		}
		return jobNamed(r.Texts["job"]), nil
	})
	if err != nil {
		return nil, err
	}
	slices.SortStableFunc(entries, byTurn)
	for _, e := range entries {
		earlier.Operations = append(earlier.Operations, e.Operation)
		if name := e.row.Texts["set_up_for"]; name != "" {
			earlier.Standing = append(earlier.Standing, solver.Standing{Machine: e.Machine, Job: jobNamed(name), Until: max(e.standsTill, 0)})
		}
		earlier.Clocks[[2]int{e.Job, e.Machine}] = calendar.Period{From: e.clock("start"), To: e.clock("end")}
	}
	return earlier, cmp.Or(t.checkClocks(entries, in, now), t.checkNumberedJobs(entries, in, now), t.checkList(entries, in, named))
}

func (e entry) clock(name string) time.Time {
	return cmp.Or(e.row.Dates[name+"_at"], e.row.Dates[name])
}

// takesItsTime reports whether a row's start and end are as far apart as the shop says, with or without today's pauses.
func takesItsTime(in *solver.Instance, e entry, times solver.Operation) bool {
	if e.Job >= in.Jobs() {
		return false
	}
	time := in.TimeOn(e.Machine, e.Job)
	_, end := in.Work(e.Machine, times.Start, max(time, 0))
	return isSameTime(in, times.End, times.Start+time) || isSameTime(in, times.End, end)
}

// checkClocks refuses a row of the past whose working time, and not its clock, may be what was corrected.
// From some moment on the two may differ in every row, which comes of other shifts.
func (t timetable) checkClocks(entries []entry, in *solver.Instance, now int64) error {
	lastAgreed := int64(solver.Untimed)
	for _, e := range entries {
		if e.differs == "" {
			lastAgreed = max(lastAgreed, e.End)
		}
	}
	for _, e := range entries {
		isAsWritten := e.Job >= in.Jobs() || takesItsTime(in, e, e.asWorked) && (e.End > lastAgreed || !takesItsTime(in, e, e.Operation))
		if e.differs != "" && !isAsWritten && min(e.Start, e.asWorked.Start) < now {
			return t.errorAt(e.row, fmt.Errorf("%s and %[1]s_at are not the same moment; correct both", e.differs))
		}
	}
	return nil
}

// checkNumberedJobs refuses to take one job for another, as their numbers shift when a job is added or removed.
func (t timetable) checkNumberedJobs(entries []entry, in *solver.Instance, now int64) error {
	if in.JobNames != nil {
		return nil
	}
	isConfirmed := map[int]bool{}
	for _, e := range entries {
		isConfirmed[e.Job] = isConfirmed[e.Job] || takesItsTime(in, e, e.Operation)
	}
	for _, e := range entries {
		if e.Job < in.Jobs() && e.Start >= now && !isConfirmed[e.Job] {
			return t.errorAt(e.row, fmt.Errorf("the jobs have no names, and job %d now has other times, so it may be another job; name the jobs", e.Job+1))
		}
	}
	return nil
}

// checkList refuses a delay that has been reported on a workbook's list of jobs, which names no machine.
func (t timetable) checkList(entries []entry, in *solver.Instance, named func(string) []int) error {
	first, last, machines := map[int]entry{}, map[int]entry{}, in.AllMachines()
	for _, e := range entries {
		e.Station = machines[e.Machine].Station
		if was, isMet := first[e.Job]; !isMet || e.Machine < was.Machine {
			first[e.Job] = e
		}
		if e.Machine >= last[e.Job].Machine {
			last[e.Job] = e
		}
	}
	for _, r := range t.list {
		for _, job := range named(r.Texts["job"]) {
			start, badStart := ticksOf(r, "start", in)
			end, badEnd := ticksOf(r, "end", in)
			if err := cmp.Or(badStart, badEnd); err != nil {
				return t.errorAt(r, err)
			}
			isDelayed := func(e entry, listed, own int64) bool {
				return e.row.Line > 0 && listed > own && !isSameTime(in, listed, own) && takesItsTime(in, e, e.Operation)
			}
			if isDelayed(first[job], start, first[job].Start) || isDelayed(last[job], end, in.MovesOn(last[job].Operation)) {
				return t.errorAt(r, fmt.Errorf("%.40q is later here than on the machines' sheets, which decide; correct it there", r.Texts["job"]))
			}
		}
	}
	return nil
}
