package grid

import (
	"math/big"
	"regexp"
	"strings"
	"time"

	"github.com/seqmine/seqmine/data/internal/words"
	"github.com/seqmine/seqmine/solver"
)

var (
	clockText = regexp.MustCompile(
		`^(?:(\d{1,6}) days?,? )?(\d{1,9}):([0-5]\d)(?::([0-5]\d(?:[.,]\d{1,9})?))?(?: ?(?i:h|hrs?|std)\.?)?$`)
	durationPart = regexp.MustCompile(`^(\d{1,12}(?:[.,]\d{1,18})?)[ \x{a0}]*(\pL*)\.?[ \x{a0}]*`)
)

func isDuration(text string) bool {
	const longest = 40
	return text[0]-'0' <= 9 && len(text) <= longest && Cell{Text: text}.Seconds(false) != nil
}

// IsClock holds for a duration that is written with colons, as a time of day is too.
func (c Cell) IsClock() bool { return c.Kind == Duration && strings.Contains(c.Text, ":") }

// Seconds returns a duration's length, or nil. "1:30" is hours and minutes, unless it is said to be minutes and seconds.
func (c Cell) Seconds(minutesFirst bool) *big.Rat {
	total := new(big.Rat)
	add := func(amount string, unit solver.Unit) {
		if value, ok := new(big.Rat).SetString(strings.Replace(amount, ",", ".", 1) + "e0"); ok {
			total.Add(total, value.Mul(value, big.NewRat(int64(unit), int64(time.Second))))
		}
	}
	if match := clockText.FindStringSubmatch(c.Text); match != nil {
		if minutesFirst && match[4] == "" && c.Marks&Stored == 0 {
			match = []string{"", "", "", match[2], match[3]}
		}
		for k, unit := range []solver.Unit{solver.Days, solver.Hours, solver.Minutes, solver.Seconds} {
			add(match[1+k], unit)
		}
		return total
	}
	var previous solver.Unit
	for rest := c.Text; rest != ""; {
		match := durationPart.FindStringSubmatch(rest)
		// "1,500 min" may be a thousand and a half.
		if match == nil || eitherMark.MatchString(match[1]) && strings.Contains(match[1], ",") {
			return nil
		}
		rest = rest[len(match[0]):]
		unit := words.UnitAfterNumber(match[2])
		if match[2] == "" && rest == "" && len(match[1]) == 2 && (previous == solver.Hours || previous == solver.Minutes) {
			unit = previous / 60 // as in 1h30
		}
		if unit == 0 || previous != 0 && unit >= previous {
			return nil
		}
		add(match[1], unit)
		previous = unit
	}
	return total
}
