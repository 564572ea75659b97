package data

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/ledger"
	"github.com/seqmine/seqmine/data/internal/role"
	"github.com/seqmine/seqmine/data/internal/words"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/calendar"
)

// shopHours is a shop's calendars, once its stations are known.
type shopHours struct {
	given calendar.Hours
	all   *calendar.Calendar   // when any machine is on shift
	own   []*calendar.Calendar // by machine; nil if all share the shifts
}

// hoursOf joins a workbook's settings with the flags, which overrule them. It also makes the shifts whole ticks.
func hoursOf(l *ledger.Ledger, s *role.Shop) (h shopHours, err error) {
	h = shopHours{given: calendar.Hours{Start: l.Hours.Start}, all: l.Calendar}
	if h.given.Start.IsZero() && l.Calendar != nil {
		return h, nil
	}
	var flags []role.Setting
	for name, texts := range map[string][]string{"shifts": l.Hours.Shifts, "days off": l.Hours.DaysOff} {
		for _, text := range texts {
			flags = append(flags, role.Setting{Name: name, Text: text, At: grid.Cell{Line: int32(s.Line)}})
		}
	}
	byOwner := map[string][]calendar.Shift{}
	var daysOff []calendar.Period
	inFile := slices.DeleteFunc(slices.Clone(s.Settings), func(own role.Setting) bool { return isOverruled(own, flags) })
	for _, setting := range slices.Concat(inFile, flags) {
		switch owner, text := splitShifts(setting.Text); setting.Name {
		case "down":
			h.given.Down = append(h.given.Down, setting.Text)
			continue
		case "days off":
			var days []calendar.Period
			days, err = calendar.ParseDaysOff(setting.Text)
			daysOff, h.given.DaysOff = append(daysOff, days...), append(h.given.DaysOff, setting.Text)
		default:
			var shifts []calendar.Shift
			shifts, err = calendar.ParseShifts(text)
			if station, _ := s.Named(owner); owner != "" && station < 0 {
				err = fmt.Errorf("there is no such station or machine; the stations are %.200q", s.StationNames())
			}
			byOwner[owner], h.given.Shifts = append(byOwner[owner], shifts...), append(h.given.Shifts, setting.Text)
		}
		if err == nil && h.given.Start.IsZero() {
			err = errors.New(`the plan needs a start, from --start or the sheet "Plan"`)
		}
		if err != nil {
			return h, l.ErrorAt(setting.At, "the %s %.80q: %v", setting.Name, setting.Text, err)
		}
	}
	if h.given.Start.IsZero() {
		return h, nil
	}
	if err := h.makeCalendars(s, byOwner, daysOff); err != nil {
		return h, l.Errorf(s.Line, "%v", err)
	}
	return h, nil
}

func isOverruled(own role.Setting, flags []role.Setting) bool {
	owner, _ := splitShifts(own.Text)
	return slices.ContainsFunc(flags, func(flag role.Setting) bool {
		theirs, _ := splitShifts(flag.Text)
		return flag.Name == own.Name && words.Same(owner, theirs)
	})
}

// splitShifts parts "Grind: Mon-Fri 06:00-14:00". A colon within an hour has no space after it.
func splitShifts(text string) (owner, shifts string) {
	cut := strings.LastIndex(text, ": ")
	return strings.TrimSpace(text[:max(cut, 0)]), text[cut+1:]
}

// makeCalendars gives a machine its own shifts, or else its station's, or else the shop's.
func (h *shopHours) makeCalendars(s *role.Shop, byOwner map[string][]calendar.Shift, daysOff []calendar.Period) (err error) {
	if byOwner[""] == nil {
		byOwner[""], _ = calendar.ParseShifts("00:00-24:00")
	}
	owners := make([]string, s.FirstAt(len(s.Times)))
	reach := func(owner string) int { _, machines := s.Named(owner); return len(machines) }
	widestFirst := func(a, b string) int { return cmp.Or(reach(b)-reach(a), cmp.Compare(a, b)) }
	for _, owner := range slices.SortedFunc(maps.Keys(byOwner), widestFirst) {
		station, machines := s.Named(owner)
		for _, machine := range machines {
			owners[s.FirstAt(station)+machine] = owner
		}
	}
	var all []calendar.Shift
	calendars := map[string]*calendar.Calendar{}
	for _, owner := range owners {
		if calendars[owner] == nil {
			if calendars[owner], err = calendar.New(h.given.Start, byOwner[owner], daysOff); err != nil {
				return err
			}
			all = append(all, byOwner[owner]...)
		}
		h.own = append(h.own, calendars[owner])
	}
	if len(byOwner) == 1 {
		h.all, h.own = h.own[0], nil
	} else if h.all, err = calendar.New(h.given.Start, all, daysOff); err != nil {
		return err
	}
	for _, shift := range all {
		for _, length := range []time.Duration{shift.Begin, shift.Length, h.given.Start.Sub(h.given.Start.Truncate(24 * time.Hour))} {
			if h.own != nil || s.Waits != nil {
				s.Grain.Cells = append(s.Grain.Cells, grid.Typed(fmt.Sprint(int64(length.Seconds()), " sec"), s.Line, 1))
			}
		}
	}
	return nil
}

// apply makes a machine down outside its own shifts, and lets the waits run through the breaks of all.
func (h shopHours) apply(in *solver.Instance) (*solver.Instance, error) {
	in.Hours = h.given
	if h.all == nil || h.own == nil && (in.Stations() == nil || in.Stations().Waits == nil) {
		return in, nil
	}
	ticks := func(d time.Duration) int64 {
		return int64(math.Round(float64(d) / float64(in.Unit) * float64(in.TicksPerUnit())))
	}
	working := func(at time.Time) int64 { worked, _ := h.all.Working(at); return ticks(worked) }
	plan := calendar.Period{From: h.all.Start(), To: h.latestEnd(in)}
	d := in.Details()
	s := &d.Stations
	s.Overtake, s.Breaks = true, nil
	shifts := h.all.Shifts(plan)
	for k := 1; k < len(shifts); k++ {
		s.Breaks = append(s.Breaks, [2]int64{working(shifts[k].From), ticks(shifts[k].From.Sub(shifts[k-1].To))})
	}
	s.Down = append(s.Down, make([][][2]int64, len(in.AllMachines())-len(s.Down))...)
	for machine, own := range h.own {
		from := plan.From
		for _, shift := range append(own.Shifts(plan), calendar.Period{From: plan.To}) {
			if working(from) < working(shift.From) {
				s.Down[machine] = append(s.Down[machine], [2]int64{working(from), working(shift.From)})
			}
			from = shift.To
		}
	}
	return in.With(d)
}

// latestEnd is beyond any plan: each machine has had time for all the work, and each operation a week to wait for a shift.
func (h shopHours) latestEnd(in *solver.Instance) time.Time {
	const week = 7 * 24 * time.Hour
	work := min(in.Duration(in.MakespanCeiling()), calendar.Reach)
	end := h.all.Ends(work)
	for _, own := range h.own {
		end = slices.MaxFunc([]time.Time{end, own.Ends(work)}, time.Time.Compare)
	}
	if h.own != nil {
		end = end.Add(week * time.Duration(min(in.Jobs()*in.Machines(), int(calendar.Reach/week))))
	}
	return slices.MinFunc([]time.Time{end, h.all.Start().Add(calendar.Reach)}, time.Time.Compare)
}
