package sheet

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/seqmine/seqmine/solver"
)

var (
	clockText    = regexp.MustCompile(`^(?:(\d{1,6}) days?,? )?(\d{1,9}):([0-5]\d)(?::([0-5]\d(?:[.,]\d{1,9})?))?(?: ?(?i:h|hrs?|std)\.?)?$`)
	durationPart = regexp.MustCompile(`^(\d{1,12}(?:[.,]\d{1,18})?)[ \x{a0}]*(\pL*)\.?[ \x{a0}]*`)
)

func amountOf(text string) float64 {
	amount, _ := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64) // 0 if it is left out
	return amount
}

// Seconds returns the length of the likes of "1:30", "45 min" and "1h30", or NaN.
// A colon parts hours from minutes, unless it is said to part minutes from seconds.
func Seconds(text string, minutesFirst bool) (total float64) {
	if text == "" || text[0]-'0' > 9 {
		return math.NaN()
	}
	if parts := clockText.FindStringSubmatch(text); parts != nil {
		total = ((amountOf(parts[1])*24+amountOf(parts[2]))*60+amountOf(parts[3]))*60 + amountOf(parts[4])
		if minutesFirst && parts[4] == "" {
			total /= 60
		}
		return total
	}
	var previous solver.Unit
	for text != "" {
		parts := durationPart.FindStringSubmatch(text)
		if parts == nil || eitherMark.MatchString(parts[1]) && strings.Contains(parts[1], ",") {
			return math.NaN()
		}
		text = text[len(parts[0]):]
		unit := UnitOf(parts[2])
		followsHours := previous == solver.Hours && (parts[2] == "m" || parts[2]+text == "")
		if followsHours || previous == solver.Minutes && parts[2]+text == "" {
			unit = previous / 60
		}
		// A capital alone is rather part of a name, as in 3D.
		if unit == 0 || previous != 0 && unit >= previous || parts[2] == "D" || parts[2] == "S" {
			return math.NaN()
		}
		total, previous = total+amountOf(parts[1])*time.Duration(unit).Seconds(), unit
	}
	return total
}

// IsTimeOfDay holds for a duration that could as well be an hour of a working day.
func (c Cell) IsTimeOfDay() bool {
	const earliest, latest = 5 * 3600, 24 * 3600
	seconds := Seconds(c.Text, false)
	return strings.Contains(c.Text, ":") && seconds >= earliest && seconds <= latest
}

const (
	weekdayPrefix = `^(?:\pL{2,10}\.?,? )??`
	hourSuffix    = `(?:,?[ T] ?(\d\d?):([0-5]\d)(?::([0-5]\d)(?:\.\d+)?)? ?(?i:([ap])\.?m\.?|uhr|h|z)?)?$`
)

// datePatterns each have three groups for the date, and then those of the hour.
var datePatterns = []struct {
	*regexp.Regexp
	year, month, day int
}{
	{regexp.MustCompile(weekdayPrefix + `(\d\d?)[-/.] ?(\d\d?)[-/.] ?(\d{4}|\d\d)` + hourSuffix), 3, 2, 1},
	{regexp.MustCompile(weekdayPrefix + `(\d{4})[-/.年] ?(\d\d?)[-/.月] ?(\d\d?)[日.]?` + hourSuffix), 1, 2, 3},
	{regexp.MustCompile(weekdayPrefix + `(\d\d?)(?:st|nd|rd|th|\.| de)?[- ]?(\pL{3,12})\.?(?: de)?[- ](\d{4}|\d\d)` + hourSuffix), 3, 2, 1},
	{regexp.MustCompile(weekdayPrefix + `(\pL{3,12})\.? (\d\d?)(?:st|nd|rd|th)?,? (\d{4})` + hourSuffix), 3, 1, 2},
}

// typedDate is a date as it is written, which need not exist.
type typedDate struct {
	year, month, day int
	hour             time.Duration
	isEitherWay      bool // the day and the month may be the other way round
}

func parseDate(text string) *typedDate {
	for k, pattern := range datePatterns {
		parts := pattern.FindStringSubmatch(text)
		if parts == nil {
			continue
		}
		number := func(part int) int { return int(amountOf(parts[part])) }
		d := &typedDate{year: number(pattern.year), month: max(number(pattern.month), monthOf(parts[pattern.month])), day: number(pattern.day)}
		d.isEitherWay = k == 0 && !strings.Contains(text, parts[1]+".") // with points, the day comes first in every country
		if d.year < 100 {
			d.year += 2000
		}
		hour := number(4)
		if half := strings.ToLower(parts[7]); half != "" && hour <= 12 {
			hour = hour%12 + map[string]int{"p": 12}[half]
		}
		if d.hour = time.Duration(hour*3600+number(5)*60+number(6)) * time.Second; d.month > 0 {
			return d
		}
	}
	return nil
}

// Date returns a cell's moment, which is midnight if it has no hour.
func (r *Reader) Date(c Cell) time.Time {
	d := parseDate(c.Text)
	if d == nil {
		r.Fault(c, "is not a date")
	}
	if d.isEitherWay && d.day != d.month && r.dateOrderOf(c) == "mdy" {
		d.day, d.month = d.month, d.day
	}
	midnight := time.Date(d.year, time.Month(d.month), d.day, 0, 0, 0, 0, time.UTC)
	if midnight.Day() != d.day || int(midnight.Month()) != d.month || d.hour > 24*time.Hour {
		r.Fault(c, "is no day of the calendar")
	}
	return midnight.Add(d.hour)
}

func (r *Reader) dateOrderOf(c Cell) string {
	s := c.Sheet
	if r.Dates == "dmy" || r.Dates == "mdy" {
		return r.Dates
	} else if s.dateOrders == nil {
		s.dateOrders = s.gather(func(text string) string {
			switch d := parseDate(text); {
			case d == nil || !d.isEitherWay || max(d.day, d.month) <= 12:
				return ""
			case d.day > 12:
				return "dmy"
			}
			return "mdy"
		})
	}
	if len(s.dateOrders) == 1 {
		return s.dateOrders[0]
	}
	r.Ask(c, fmt.Sprintf("does %q have the day or the month first?", c.Text),
		Choose("the day", "--dates", "dmy"), Choose("the month", "--dates", "mdy"))
	return "dmy"
}
