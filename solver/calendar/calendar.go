// Package calendar turns working time into clock time, and back.
//
// An operation pauses between shifts. There are no time zones:
// every [time.Time] here is a reading of the clock on the wall, in UTC.
package calendar

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"sort"
	"time"
)

const day = 24 * time.Hour

// Reach is how far a calendar extends on either side of its start.
const Reach = 50 * 366 * day

// Period is a stretch of clock time.
type Period struct{ From, To time.Time }

// Calendar is a start, and the times at which work goes on.
type Calendar struct {
	start time.Time
	spans []span
}

// span is a stretch of work. All three count from the calendar's start.
type span struct {
	from, to time.Duration
	worked   time.Duration // by from
}

func (s span) workedByEnd() time.Duration { return s.worked + s.to - s.from }

// New returns the calendar in which working time 0 is start, or the first shift after it.
// With no shifts, work stops only for days off. A shift is cancelled if it begins within one of those.
func New(start time.Time, shifts []Shift, daysOff []Period) (*Calendar, error) {
	if len(shifts) == 0 {
		shifts = []Shift{{Days: everyDay, Length: day}}
	}
	shifts = slices.SortedFunc(slices.Values(shifts), func(a, b Shift) int { return cmp.Compare(a.Begin, b.Begin) })
	c := &Calendar{start: start}
	midnight := start.Truncate(day)
	for date := midnight.Add(-Reach); date.Before(midnight.Add(Reach)); date = date.Add(day) {
		isOff := func(off Period) bool { return !date.Before(off.From) && date.Before(off.To) }
		if slices.ContainsFunc(daysOff, isOff) {
			continue
		}
		for _, shift := range shifts {
			if shift.Days[date.Weekday()] {
				from := date.Sub(start) + shift.Begin
				c.add(from, from+shift.Length)
			}
		}
	}
	if len(c.spans) == 0 || c.spans[len(c.spans)-1].to <= 0 {
		return nil, errors.New("no shift is left after the start")
	}
	before, _ := c.Working(start)
	for k := range c.spans {
		c.spans[k].worked -= before
	}
	return c, nil
}

// add joins shifts that touch or overlap.
func (c *Calendar) add(from, to time.Duration) {
	var worked time.Duration
	if len(c.spans) > 0 {
		last := &c.spans[len(c.spans)-1]
		if from <= last.to {
			last.to = max(last.to, to)
			return
		}
		worked = last.workedByEnd()
	}
	c.spans = append(c.spans, span{from, to, worked})
}

// Start returns the time given to [New].
func (c *Calendar) Start() time.Time { return c.start }

var errBeyondReach = fmt.Errorf("it is more than %d years from the start", Reach/(366*day))

// Working returns the working time from the start to t, which is negative if t is earlier.
func (c *Calendar) Working(t time.Time) (time.Duration, error) {
	at := t.Sub(c.start)
	if at.Abs() > Reach {
		return 0, errBeyondReach
	}
	s := c.spans[max(sort.Search(len(c.spans), func(k int) bool { return c.spans[k].from > at })-1, 0)]
	return s.worked + min(max(at, s.from), s.to) - s.from, nil
}

// Covers reports whether so much working time falls within the calendar's reach.
func (c *Calendar) Covers(worked time.Duration) bool {
	return worked >= c.spans[0].worked && worked < c.spans[len(c.spans)-1].workedByEnd()
}

// Begins returns when something starts after so much working time: at the end of a shift, that is the next one.
func (c *Calendar) Begins(worked time.Duration) time.Time {
	return c.clock(worked, func(s span) bool { return s.workedByEnd() > worked })
}

// Ends returns when so much work is done: at the end of a shift, that is not put off to the next.
func (c *Calendar) Ends(worked time.Duration) time.Time {
	if worked == 0 {
		return c.Begins(0)
	}
	return c.clock(worked, func(s span) bool { return s.workedByEnd() >= worked })
}

func (c *Calendar) clock(worked time.Duration, reaches func(span) bool) time.Time {
	s := c.spans[min(sort.Search(len(c.spans), func(k int) bool { return reaches(c.spans[k]) }), len(c.spans)-1)]
	return c.start.Add(s.from + worked - s.worked)
}

// Shifts returns the parts of a period in which work goes on.
func (c *Calendar) Shifts(within Period) []Period {
	from, to := within.From.Sub(c.start), within.To.Sub(c.start)
	var parts []Period
	for _, s := range c.spans[sort.Search(len(c.spans), func(k int) bool { return c.spans[k].to > from }):] {
		if s.from >= to {
			break
		}
		parts = append(parts, Period{c.start.Add(max(s.from, from)), c.start.Add(min(s.to, to))})
	}
	return parts
}
