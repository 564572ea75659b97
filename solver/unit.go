package solver

import (
	"fmt"
	"math"
	"time"
)

// Unit is the length of the unit in which a shop's times are given. Zero means that it is not known.
type Unit time.Duration

// The units that a planner can name.
const (
	Seconds = Unit(time.Second)
	Minutes = Unit(time.Minute)
	Hours   = Unit(time.Hour)
	Days    = Unit(24 * time.Hour)
)

var unitNames = map[Unit]string{Seconds: "seconds", Minutes: "minutes", Hours: "hours", Days: "days"}

// String returns the unit's name in the plural, or "" if it is not known.
func (u Unit) String() string { return unitNames[u] }

// ParseUnit is the inverse of [Unit.String].
func ParseUnit(name string) (Unit, error) {
	for unit, own := range unitNames {
		if name == own {
			return unit, nil
		}
	}
	return 0, fmt.Errorf("unknown unit %.40q: use seconds, minutes, hours or days", name)
}

// Duration returns so many ticks as a length of time, up to some 146 years. It is rounded to the
// second, or to the millisecond in a shop that counts seconds, which absorbs the rounding of thirds of an hour.
func (in *Instance) Duration(ticks int64) time.Duration {
	const longest = 1 << 62
	step := time.Second
	if in.Unit == Seconds {
		step = time.Millisecond
	}
	exact := float64(ticks) / float64(in.TicksPerUnit()) * float64(in.Unit)
	return time.Duration(math.Max(-longest, math.Min(exact, longest))).Round(step)
}
