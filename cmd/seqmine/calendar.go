package main

import (
	"errors"
	"time"

	"github.com/spf13/cobra"

	"github.com/seqmine/seqmine/solver/calendar"
)

// calendarChoice is the flags that put a plan on the clock.
type calendarChoice struct {
	start   time.Time
	shifts  []calendar.Shift
	daysOff []calendar.Period
}

func (i *instanceChoice) calendarFlags(c *cobra.Command) {
	parsedFlag(
		c,
		&i.clock.start,
		"start",
		"",
		"the `time` at which the plan begins, such as \"2027-01-07 06:00\"",
		calendar.ParseTime,
	)
	gatheredFlag(
		c,
		&i.clock.shifts,
		"shifts",
		"working `hours`, such as \"Mon-Fri 06:00-14:00\" (default: all)",
		calendar.ParseShifts,
	)
	gatheredFlag(
		c,
		&i.clock.daysOff,
		"days-off",
		"`dates` on which no shift begins, such as 2027-01-01,2027-03-26..2027-03-29",
		calendar.ParseDaysOff,
	)
	choiceFlag(c, &i.Dates, "dates", "", "whether 3/4/2027 has the day or the month first", "dmy", "mdy")
}

// useCalendar makes the calendar of the flags, once.
func (i *instanceChoice) useCalendar() (err error) {
	switch {
	case i.Calendar != nil:
	case !i.clock.start.IsZero():
		i.Calendar, err = calendar.New(i.clock.start, i.clock.shifts, i.clock.daysOff)
	case i.clock.shifts != nil || i.clock.daysOff != nil:
		err = errors.New("--shifts and --days-off need --start")
	}
	if err != nil {
		return usageError{err}
	}
	return nil
}
