package plots

import (
	"time"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/calendar"
)

// timing is an operation on the clock.
type timing struct {
	setup, work calendar.Period
	leaves      time.Time
}

// timings returns where each operation lies on the clock, or nil if there is no calendar.
//
// At the end of a shift, one working time is many moments. Work begins at the last of them and ends at the
// first. What takes no time is put at the first too, unless it has to wait for something that lies later.
func (p Plan) timings() func(op solver.Operation) timing {
	if p.Calendar == nil {
		return nil
	}
	planned := p.timingAtStation
	if p.Shop.Stations() == nil {
		planned = p.timingsInLine()
	}
	return func(op solver.Operation) timing {
		t := planned(op)
		if p.Again == nil {
			return t
		}
		// What has happened keeps its clock, even outside the shifts.
		was := p.Again.Clocks[[2]int{op.Job, op.Machine}]
		isDone := op.End <= p.Again.Now
		if !was.From.IsZero() && (isDone || op.Start < p.Again.Now) {
			t.work.From = was.From
		}
		if !was.To.IsZero() && isDone {
			t.work.To = was.To
		}
		return t
	}
}

// timingsInLine is for a shop without stations.
func (p Plan) timingsInLine() func(op solver.Operation) timing {
	in := p.Shop
	all := make([]timing, in.Jobs()*in.Machines())
	of := func(op solver.Operation) *timing { return &all[op.Job*in.Machines()+op.Machine] }
	free := make([]time.Time, in.Machines())
	for _, job := range p.Schedule.Order() {
		arrival := p.Calendar.Begins(in.Duration(in.Release(job)))
		var before solver.Operation
		for _, op := range p.Schedule.OfJob(job) {
			t := of(op)
			t.setup = p.period(op.SetupStart, op.SetupEnd, free[op.Machine])
			t.work = p.period(op.Start, op.End, latest(t.setup.To, arrival))
			t.leaves, free[op.Machine], arrival = t.work.To, t.work.To, t.work.To
			if before.Leave > before.End {
				of(before).leaves, free[before.Machine] = t.work.From, t.work.From
			}
			before = op
		}
	}
	return func(op solver.Operation) timing { return *of(op) }
}

// timingAtStation puts an operation that takes no time at the last of its moments, from which its wait counts too.
func (p Plan) timingAtStation(op solver.Operation) timing {
	work := p.period(op.Start, op.End, p.Calendar.Begins(p.Shop.Duration(op.Start)))
	return timing{p.period(op.SetupStart, op.SetupEnd, p.Calendar.Begins(p.Shop.Duration(op.SetupStart))), work, work.To}
}

// doneAt is when a job's last wait is over, which may be in the night.
func (p Plan) doneAt(last solver.Operation, timingOf func(solver.Operation) timing) time.Time {
	end := timingOf(last).work.To
	if s := p.Shop.Stations(); s != nil && s.Waits != nil {
		return end.Add(p.Shop.Duration(s.Waits[last.Job][last.Station]))
	}
	return end
}

func (p Plan) period(from, to int64, notBefore time.Time) calendar.Period {
	ends := p.Calendar.Ends(p.Shop.Duration(to))
	if p.Shop.Duration(to) == p.Shop.Duration(from) {
		return calendar.Period{From: latest(ends, notBefore), To: latest(ends, notBefore)}
	}
	return calendar.Period{From: p.Calendar.Begins(p.Shop.Duration(from)), To: ends}
}

func latest(a, b time.Time) time.Time {
	if b.After(a) {
		return b
	}
	return a
}

// finish looks at the operations only if the plan ends with a shift.
func (p Plan) finish(makespan int64) time.Time {
	end := p.Calendar.Ends(p.Shop.Duration(makespan))
	if end.Equal(p.Calendar.Begins(p.Shop.Duration(makespan))) {
		return end
	}
	timingOf := p.timings()
	for _, one := range p.passages() {
		end = latest(end, p.doneAt(one.last, timingOf))
	}
	return end
}

// releaseOf returns a job's release date as it was given or, for one in working time, the first moment at which it can start.
func (p Plan) releaseOf(job int) calendar.Period {
	return givenOr(p.Shop.GivenRelease, job, p.Calendar.Begins(p.Shop.Duration(p.Shop.Release(job))))
}

// dueOf returns a job's due date as it was given or, for one in working time, the last working moment at which it is on time.
func (p Plan) dueOf(job int) calendar.Period {
	return givenOr(p.Shop.GivenDue, job, p.Calendar.Ends(p.Shop.Duration(p.Shop.Due(job))))
}

func givenOr(given []calendar.Period, job int, otherwise time.Time) calendar.Period {
	if job < len(given) && !given[job].From.IsZero() {
		return given[job]
	}
	return calendar.Period{From: otherwise, To: otherwise}
}

func isWholeDay(date calendar.Period) bool { return date.To.After(date.From) }

// moment writes a working time on the clock, if there is one. An end is not put off to the next shift.
func (p Plan) moment(ticks int64, isEnd bool) string {
	if p.Calendar == nil {
		return p.length(ticks)
	} else if isEnd {
		return p.Calendar.Ends(p.Shop.Duration(ticks)).Format(dayAndHour)
	}
	return p.Calendar.Begins(p.Shop.Duration(ticks)).Format(dayAndHour)
}

const dayAndHour = "Mon 2 Jan 15:04"
