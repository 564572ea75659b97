package data

import (
	"fmt"
	"math"

	"github.com/seqmine/seqmine/solver"
)

// setBounds refuses bounds that cannot be this instance's. Zero means unknown.
func setBounds(in *solver.Instance, lower, upper decimal) error {
	var ticks [2]int64
	for i, bound := range []decimal{lower, upper} {
		if bound.places > in.Decimals {
			return fmt.Errorf("a bound has more decimals than the times of %s", in.Name)
		}
		var fits bool
		if ticks[i], fits = bound.ticks(in.Decimals, math.MaxInt64); !fits {
			return fmt.Errorf("a bound of %s is too large", in.Name)
		}
	}
	low, high := ticks[0], ticks[1]
	switch floor, listed := in.Floor(solver.Makespan), in.Makespan(in.FileOrder()); {
	case high > 0 && high < floor:
		return fmt.Errorf("the upper bound %s cannot be that of %s: no order takes less than %s",
			in.FormatTime(high), in.Name, in.FormatTime(floor))
	case low > listed:
		return fmt.Errorf("the lower bound %s cannot be that of %s: its jobs take %s as they are listed",
			in.FormatTime(low), in.Name, in.FormatTime(listed))
	case high > 0 && low > high:
		return fmt.Errorf("the lower bound %s of %s is above its upper bound %s",
			in.FormatTime(low), in.Name, in.FormatTime(high))
	}
	in.LowerBound, in.UpperBound = low, high
	return nil
}
