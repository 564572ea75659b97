package grid

import (
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/seqmine/seqmine/data/internal/words"
)

const (
	weekdayPrefix = `^(?:\pL{2,10}\.?,? )??`
	hourSuffix    = `(?:,?[ T] ?(\d\d?):([0-5]\d)(?::([0-5]\d)(?:\.\d+)?)? ?(?i:([ap])\.?m\.?|uhr|h)?)?$`
)

// datePatterns each have three groups for the date, and then those of the hour.
var datePatterns = []struct {
	*regexp.Regexp
	year, month, day int
}{
	{regexp.MustCompile(weekdayPrefix + `(\d{4})[-/.年] ?(\d\d?)[-/.月] ?(\d\d?)[日.]?` + hourSuffix), 1, 2, 3},
	{regexp.MustCompile(weekdayPrefix + `(\d\d?)[-/.] ?(\d\d?)[-/.] ?(\d{4}|\d\d)` + hourSuffix), 3, 2, 1},
	{regexp.MustCompile(weekdayPrefix + `(\d\d?)(?:st|nd|rd|th|\.| de)?[- ]?(\pL{3,12})\.?(?: de)?[- ](\d{4}|\d\d)` +
		hourSuffix), 3, 2, 1},
	{regexp.MustCompile(weekdayPrefix + `(\pL{3,12})\.? (\d\d?)(?:st|nd|rd|th)?,? (\d{4})` + hourSuffix), 3, 1, 2},
}

const eitherWayPattern = 1

// TypedDate is a date as it is written.
type TypedDate struct {
	Year, Month, Day int
	Hour             time.Duration // after midnight
	HasHour          bool
	EitherWay        bool // the day and the month may be the other way round
}

func isDate(text string) bool {
	const shortest, longest = len("1/1/27"), 48
	if len(text) < shortest || len(text) > longest {
		return false
	}
	_, ok := Cell{Text: text}.Date()
	return ok
}

// Date reads a date, which need not exist.
func (c Cell) Date() (d TypedDate, ok bool) {
	number := func(text string) int {
		n, _ := strconv.Atoi(text) // 0 if it is left out
		return n
	}
	for k, pattern := range datePatterns {
		match := pattern.FindStringSubmatch(c.Text)
		if match == nil {
			continue
		}
		d = TypedDate{Year: number(match[pattern.year]), Day: number(match[pattern.day]), HasHour: match[4] != ""}
		d.Month = max(number(match[pattern.month]), words.Month(match[pattern.month]))
		// With points, the day comes first in every country.
		d.EitherWay = k == eitherWayPattern && !strings.Contains(c.Text, match[1]+".")
		if d.Year < 100 {
			d.Year += 2000
		}
		hour := number(match[4])
		if half := strings.ToLower(match[7]); half != "" && hour <= 12 {
			hour = hour%12 + map[string]int{"p": 12}[half]
		}
		d.Hour = time.Duration(hour*3600+number(match[5])*60+number(match[6])) * time.Second
		return d, d.Month > 0
	}
	return d, false
}

// Time returns the date's midnight plus its hour, if there is such a day.
func (d TypedDate) Time() (t time.Time, exists bool) {
	t = time.Date(d.Year, time.Month(d.Month), d.Day, 0, 0, 0, 0, time.UTC)
	return t.Add(d.Hour), t.Day() == d.Day && int(t.Month()) == d.Month && d.Hour <= 24*time.Hour
}
