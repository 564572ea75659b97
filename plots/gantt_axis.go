package plots

import (
	"cmp"
	"math"
	"slices"
	"time"

	"gonum.org/v1/plot"

	"github.com/seqmine/seqmine/plots/internal/canvas"
	"github.com/seqmine/seqmine/solver/calendar"
)

// The axis runs in working time, so that nights and weekends do not take most of the page.

func (p Plan) axisName() string {
	switch {
	case p.Calendar != nil:
		return "working time, by the clock"
	case p.Shop.Unit != 0:
		return "time in " + p.Shop.Unit.String()
	}
	return "time, in the file's own unit"
}

// shift is a stretch of work, in ticks and on the clock.
type shift struct {
	From   float64
	period calendar.Period
}

func (p Plan) ticksAt(at time.Time) float64 {
	worked, _ := p.Calendar.Working(at) // the plan has been checked
	return float64(worked) / float64(p.Shop.Unit) * float64(p.Shop.TicksPerUnit())
}

func (p Plan) lengthOf(ticks float64) time.Duration {
	return time.Duration(ticks / float64(p.Shop.TicksPerUnit()) * float64(p.Shop.Unit)).Round(time.Millisecond)
}

// shifts returns those between two working times, or nil if there is no calendar.
func (p Plan) shifts(from, to float64) (all []shift) {
	if p.Calendar == nil {
		return nil
	}
	within := calendar.Period{From: p.Calendar.Begins(p.lengthOf(from)), To: p.Calendar.Ends(p.lengthOf(to))}
	for _, period := range p.Calendar.Shifts(within) {
		all = append(all, shift{p.ticksAt(period.From), period})
	}
	return all
}

// mostTicks leaves each label about an inch.
const mostTicks = 14

func (p Plan) ticks(from, to float64) []plot.Tick {
	if p.Calendar != nil {
		return p.clockTicks(from, to)
	}
	unit := float64(p.Shop.TicksPerUnit())
	ticks := canvas.RoundTicks{About: 10, Whole: p.Shop.Decimals == 0}.Ticks(from/unit, to/unit)
	for k := range ticks {
		ticks[k].Value *= unit
	}
	return ticks
}

// clockTicks marks the starts of shifts, and then round hours, wherever there is room. A day is named at its first mark.
func (p Plan) clockTicks(from, to float64) (ticks []plot.Tick) {
	gap := (to - from) / mostTicks
	step, layout := roundStep(p.lengthOf(gap)), "15:04"
	if step < time.Minute {
		layout = time.TimeOnly
	}
	var marks []time.Time
	mark := func(at time.Time) {
		isNear := func(other time.Time) bool { return math.Abs(p.ticksAt(other)-p.ticksAt(at)) < 0.99*gap }
		if !slices.ContainsFunc(marks, isNear) {
			marks = append(marks, at)
		}
	}
	shifts := p.shifts(from, to)
	for _, s := range shifts[min(1, len(shifts)):] {
		mark(s.period.From)
	}
	if len(shifts) > 0 && shifts[0].period.From.Truncate(time.Minute).Equal(shifts[0].period.From) {
		mark(shifts[0].period.From)
	}
	for _, s := range shifts {
		for at := s.period.From.Truncate(step).Add(step); at.Before(s.period.To); at = at.Add(step) {
			mark(at)
		}
	}
	slices.SortFunc(marks, time.Time.Compare)
	for k, at := range marks {
		label := at.Format(layout)
		if k == 0 || at.Format(time.DateOnly) != marks[k-1].Format(time.DateOnly) {
			label += "\n" + at.Format("Mon 2 Jan")
		}
		ticks = append(ticks, plot.Tick{Value: p.ticksAt(at), Label: label})
	}
	return ticks
}

func roundStep(least time.Duration) time.Duration {
	const day = 24 * time.Hour
	for _, step := range []time.Duration{
		time.Second, 5 * time.Second, 15 * time.Second, time.Minute, 5 * time.Minute, 10 * time.Minute,
		15 * time.Minute, 30 * time.Minute, time.Hour, 2 * time.Hour, 4 * time.Hour, 6 * time.Hour, 12 * time.Hour,
	} {
		if step >= least {
			return step
		}
	}
	return cmp.Or(least.Truncate(day), day)
}
