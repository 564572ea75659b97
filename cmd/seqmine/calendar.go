package main

import (
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/seqmine/seqmine/solver/calendar"
)

// calendarFlags say when there is work, and on how many machines.
func (i *instanceChoice) calendarFlags(c *cobra.Command) {
	hours := &i.Hours
	parsedFlag(c, &hours.Start, "start", "", "the `time` at which the plan begins, such as \"2027-01-07 06:00\"", calendar.ParseTime)
	gatheredFlag(c, &hours.Shifts, "shifts",
		"working `hours`, such as \"Mon-Fri 06:00-14:00\", or one station's or machine's, after the likes of \"Grind: \" (default: all)",
		func(text string) ([]string, error) {
			_, err := calendar.ParseShifts(text[strings.LastIndex(text, ": ")+1:])
			return []string{text}, err
		})
	gatheredFlag(c, &hours.DaysOff, "days-off", "`dates` on which no shift begins, such as 2027-01-01,2027-03-26..2027-03-29",
		func(text string) ([]string, error) {
			_, err := calendar.ParseDaysOff(text)
			return []string{text}, err
		})
	c.Flags().StringArrayVar(&hours.Down, "down", nil,
		"a machine's or a station's down `time`, such as \"Press 2: 2027-01-13 06:00..2027-01-13 14:00\"; may be repeated")
	c.Flags().StringArrayVar(&i.Machines, "machines", nil, "a station's number of machines, as in `Press=2`; may be repeated")
}

// checkCalendar leaves shifts with no start to the reader if there is a file, which may have one.
func (i *instanceChoice) checkCalendar() error {
	if i.Hours.Start.IsZero() && len(i.Hours.Shifts)+len(i.Hours.DaysOff) > 0 && !slices.ContainsFunc(i.sources, isFile) {
		return usageError{errors.New("--shifts and --days-off need --start")}
	}
	return nil
}
