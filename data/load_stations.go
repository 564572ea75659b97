package data

import (
	"math"
	"time"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/calendar"
)

// withStations adds what the loader's fields say of the stations, and what a calendar means for the waits.
func (l Loader) withStations(in *solver.Instance) (*solver.Instance, error) {
	hasNightlyWaits := l.Calendar != nil && in.Stations() != nil && in.Stations().Waits != nil
	if !hasNightlyWaits && (!l.Overtake || in.Stations() != nil) {
		return in, in.Check()
	}
	d := in.Details()
	d.Stations.Overtake = true
	if hasNightlyWaits {
		d.Stations.Breaks = l.breaksOf(in)
	}
	return in.With(d)
}

// breaksOf lists the calendar's breaks until any plan has ended. One that falls within a tick counts from the tick's end.
func (l Loader) breaksOf(in *solver.Instance) (breaks [][2]int64) {
	ticks := func(d time.Duration) float64 { return float64(d) / float64(in.Unit) * float64(in.TicksPerUnit()) }
	const noise = 1e-6
	shifts := l.Calendar.Shifts(calendar.Period{From: l.Calendar.Start(), To: l.Calendar.Ends(in.Duration(in.MakespanCeiling()))})
	for k := 1; k < len(shifts); k++ {
		worked, _ := l.Calendar.Working(shifts[k].From)
		breaks = append(breaks, [2]int64{int64(math.Ceil(ticks(worked) - noise)), int64(ticks(shifts[k].From.Sub(shifts[k-1].To)) + noise)})
	}
	return breaks
}
