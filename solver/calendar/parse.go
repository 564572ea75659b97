package calendar

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// Shift is a stretch of work that recurs each week.
type Shift struct {
	Days   [7]bool       // on which it begins, by [time.Weekday]
	Begin  time.Duration // after midnight
	Length time.Duration
}

var everyDay = [7]bool{true, true, true, true, true, true, true}

var (
	shiftText = regexp.MustCompile(`^([^\d]*)(\d.*)$`)
	hoursText = regexp.MustCompile(`^(\d\d?)(?:[:.](\d\d))?-(\d\d?)(?:[:.](\d\d))?$`)
	dashes    = regexp.MustCompile(`\s*[-–—]\s*`)
)

func listed(text string) []string {
	return strings.Fields(strings.ReplaceAll(dashes.ReplaceAllString(text, "-"), ",", " "))
}

// ParseShifts reads the likes of "Mon-Fri 06:00-14:00", "Mon,Wed 08:00-12:00,13:00-17:00" and "22:00-06:00",
// with semicolons between several. Hours that end no later than they begin run over midnight.
func ParseShifts(text string) ([]Shift, error) {
	var shifts []Shift
	for part := range strings.SplitSeq(text, ";") {
		match := shiftText.FindStringSubmatch(part)
		if match == nil {
			return nil, errors.New(`give days and hours, such as "Mon-Fri 06:00-14:00"`)
		}
		days, err := parseDays(match[1])
		if err != nil {
			return nil, err
		}
		for _, hours := range listed(match[2]) {
			shift, err := parseHours(hours)
			if err != nil {
				return nil, err
			}
			shift.Days = days
			shifts = append(shifts, shift)
		}
	}
	return shifts, nil
}

func parseDays(text string) (days [7]bool, err error) {
	if text = strings.TrimSpace(text); text == "" || strings.EqualFold(text, "daily") {
		return everyDay, nil
	}
	for _, part := range listed(text) {
		from, to, isRange := strings.Cut(part, "-")
		if !isRange {
			to = from
		}
		first, last := weekday(from), weekday(to)
		if first < 0 || last < 0 {
			return days, fmt.Errorf("%q is no day of the week, nor a range such as Mon-Fri", part)
		}
		for ; first != last; first = (first + 1) % 7 {
			days[first] = true
		}
		days[last] = true
	}
	return days, nil
}

// weekday takes two or more letters of an English name, and returns −1 for anything else.
func weekday(name string) time.Weekday {
	for d := time.Sunday; d <= time.Saturday && len(name) >= 2; d++ {
		if strings.HasPrefix(strings.ToLower(d.String()), strings.ToLower(name)) {
			return d
		}
	}
	return -1
}

func parseHours(text string) (Shift, error) {
	bad := fmt.Errorf("%q is not a range of hours such as 06:00-14:00", text)
	match := hoursText.FindStringSubmatch(text)
	if match == nil {
		return Shift{}, bad
	}
	var ends [2]time.Duration
	for k := range ends {
		hours, _ := strconv.Atoi(match[1+2*k])
		minutes, _ := strconv.Atoi(match[2+2*k]) // 0 if left out
		ends[k] = time.Duration(hours)*time.Hour + time.Duration(minutes)*time.Minute
		if minutes > 59 || ends[k] > day || ends[0] == day {
			return Shift{}, bad
		}
	}
	if ends[1] <= ends[0] {
		ends[1] += day
	}
	return Shift{Begin: ends[0], Length: ends[1] - ends[0]}, nil
}

// ParseTime reads "2027-01-07 06:00", perhaps with seconds or a T, or a date alone, which is its midnight.
func ParseTime(text string) (time.Time, error) {
	spaced := strings.Replace(strings.TrimSpace(text), "T", " ", 1)
	for _, layout := range []string{"2006-1-2 15:04", "2006-1-2 15:04:05", "2006-1-2"} {
		// Spreadsheets have no dates before 1900.
		if t, err := time.Parse(layout, spaced); err == nil && t.Year() >= 1950 && t.Year() < 9900 {
			return t, nil
		}
	}
	return time.Time{}, errors.New(`give the year, month, day and hour, such as "2027-01-07 06:00"`)
}

// ParseDaysOff reads dates and ranges, such as "2027-01-01,2027-03-26..2027-03-29". A range includes its last day.
func ParseDaysOff(text string) ([]Period, error) {
	var periods []Period
	for part := range strings.SplitSeq(text, ",") {
		from, to, isRange := strings.Cut(part, "..")
		if !isRange {
			to = from
		}
		first, firstErr := time.Parse(time.DateOnly, strings.TrimSpace(from))
		last, lastErr := time.Parse(time.DateOnly, strings.TrimSpace(to))
		if firstErr != nil || lastErr != nil || last.Before(first) {
			return nil, fmt.Errorf(
				"%q is neither a date such as 2027-01-01 nor a range such as 2027-03-26..2027-03-29",
				part,
			)
		}
		periods = append(periods, Period{first, last.Add(day)})
	}
	return periods, nil
}

// Hours is when a shop works, in the words of the flags of the same names.
type Hours struct {
	Start   time.Time // zero if the plan is not on the clock
	Shifts  []string  // as for [ParseShifts]; one that begins with a name, as in "Grind: Mon-Fri 06:00-14:00", is a station's or a machine's
	DaysOff []string  // as for [ParseDaysOff]
	Down    []string  // the likes of "Press 2: 2027-01-13 06:00..2027-01-13 14:00", or "Press: 100..160" in working time
}
