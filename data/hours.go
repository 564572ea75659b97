package data

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/seqmine/seqmine/data/internal/sheet"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/calendar"
)

const day = 24 * time.Hour

// shopHours is a shop's calendars.
type shopHours struct {
	given calendar.Hours
	all   *calendar.Calendar   // when any machine is on shift
	own   []*calendar.Calendar // by machine; nil if all share the shifts
	grain amounts              // the shifts' ends, where they must be whole ticks
}

func clockText(at time.Time) string { return strings.TrimSuffix(at.Format(time.DateTime), ":00") }

// splitOwner parts "Grind: Mon-Fri 06:00-14:00". A colon within an hour has no space after it.
func splitOwner(text string) (owner, rest string) {
	cut := strings.LastIndex(text, ": ")
	return strings.TrimSpace(text[:max(cut, 0)]), strings.TrimSpace(text[cut+1:])
}

// machinesCalled returns the places of a station's machines, or of one machine.
func (r *reader) machinesCalled(d *draft, all []machine, name string) (places []int) {
	key := sheet.Key(name)
	for k, m := range all {
		station := strings.TrimSuffix(key, fmt.Sprint(" ", m.number+1))
		if own := sheet.Key(d.stationName(m.station)); key == own || station == own || key == sheet.Key(m.name) || d.Machines == nil && "m"+station == own {
			places = append(places, k)
		}
	}
	if places == nil {
		r.Refuse(d.at, "there is no station or machine %.40q; the machines are %.200s",
			name, strings.Join(mapped(all, func(m machine) string { return m.name }), ", "))
	}
	return places
}

// startOf returns the start of the flag or of the file, or else the zero time.
func (r *reader) startOf(d *draft) time.Time {
	if !r.Hours.Start.IsZero() || d.Start == "" {
		return r.Hours.Start
	}
	return r.Date(r.typed(d.at, d.Start))
}

func (r *reader) typed(at sheet.Cell, text string) sheet.Cell {
	at.Text = strings.TrimSpace(text)
	at.Kind = sheet.KindOf(at.Text)
	return at
}

// hoursOf joins the file's hours with the flags, which overrule them, and turns the draft's dates into working time.
func (r *reader) hoursOf(d *draft, unit solver.Unit) (h shopHours) {
	isOverruled := func(own string) bool {
		owner, _ := splitOwner(own)
		return slices.ContainsFunc(r.Hours.Shifts, func(flag string) bool { theirs, _ := splitOwner(flag); return sheet.Key(owner) == sheet.Key(theirs) })
	}
	h.given = calendar.Hours{
		Start:   r.startOf(d),
		Shifts:  append(slices.DeleteFunc(slices.Clone(d.Shifts), isOverruled), r.Hours.Shifts...),
		DaysOff: r.Hours.DaysOff,
		Down:    r.Hours.Down,
	}
	if h.given.DaysOff == nil {
		h.given.DaysOff = d.DaysOff
	}
	h.given.Down = slices.Concat(d.DownTimes, h.given.Down)
	switch {
	case !h.given.Start.IsZero() && unit == 0:
		r.askUnit(d.at, "each time")
		r.Stop()
	case !h.given.Start.IsZero():
		d.Start = clockText(h.given.Start)
		r.makeCalendars(d, &h, unit)
	case len(h.given.Shifts)+len(h.given.DaysOff) > 0:
		r.Refuse(d.at, `shifts and days off need a start, from --start or the sheet "Plan"`)
	}
	working := func(at time.Time) float64 {
		if h.all == nil {
			r.askStart(d.at, at)
			r.Stop()
		}
		worked, err := h.all.Working(at)
		r.Check(d.at, err)
		return float64(worked) / float64(unit)
	}
	for j, date := range d.givenRelease {
		if !date.From.IsZero() {
			d.Release[j] = max(working(date.From), 0)
		}
	}
	for j, date := range d.givenDue {
		if !date.From.IsZero() {
			d.Due[j] = working(date.To)
		}
	}
	if h.given.Down != nil || h.all != nil {
		h.given.Down = append(d.downInWords(), h.given.Down...)
		r.readDown(d, h.given, unit, working)
	}
	return h
}

func (r *reader) askStart(at sheet.Cell, date time.Time, others ...sheet.Choice) {
	start := sheet.Choose("or any other time", "--start", clockText(date.Truncate(day)))
	r.Ask(at, "when does the plan start? Its dates need that", append([]sheet.Choice{start}, others...)...)
}

// downInWords returns the down times that are numbers as --down takes them.
func (d *draft) downInWords() (texts []string) {
	for _, m := range d.allMachines() {
		if d.Down != nil && m.number < len(d.Down[m.station]) {
			for _, span := range d.Down[m.station][m.number] {
				texts = append(texts, m.name+": "+strings.Join(mapped(span, textOf), ".."))
			}
		}
	}
	return texts
}

// readDown gives the draft the down times of the texts. It adds the unit to their plain numbers, as the instance's may be finer.
func (r *reader) readDown(d *draft, given calendar.Hours, unit solver.Unit, working func(time.Time) float64) {
	machines := d.allMachines()
	down, called := make([][]amounts, len(machines)), map[string][]int{}
	for k, text := range given.Down {
		owner, rest := splitOwner(text)
		ends := strings.Split(rest, "..")
		if owner == "" || len(ends) != 2 {
			r.Refuse(d.at, `a down time is the likes of "Press 2: FROM..TO", and not %.80q`, text)
		}
		span := make(amounts, 2)
		for e, end := range ends {
			c := r.typed(d.at, end)
			if date, isDate := r.dateOf(c, given.Start); isDate {
				at := date.From
				if e == 1 && !strings.Contains(end, ":") {
					at = date.To // a last day is included
				}
				span[e], ends[e] = working(at), clockText(at)
			} else if c.Kind == sheet.Duration && unit != 0 {
				span[e] = sheet.Seconds(c.Text, false) / time.Duration(unit).Seconds()
			} else if span[e] = r.Number(c); unit != 0 {
				ends[e] = textOf(span[e]) + " " + unit.String()
			}
		}
		if span[1] < span[0] || ends[1] < ends[0] && sheet.KindOf(ends[0]) == sheet.Date && sheet.KindOf(ends[1]) == sheet.Date {
			r.Refuse(d.at, "the down time %.80q ends before it begins", text)
		}
		given.Down[k] = owner + ": " + strings.Join(ends, "..")
		if called[owner] == nil {
			called[owner] = r.machinesCalled(d, machines, owner)
		}
		for _, m := range called[owner] {
			if span[0] = max(span[0], 0); span[0] < span[1] {
				down[m], d.Overtake = append(down[m], span), true
			}
		}
	}
	if d.Down = nil; slices.Concat(down...) != nil {
		d.Down = [][][]amounts{down} // from here on they go only by machine
	}
}

// dateOf returns a whole day, or a moment. With a calendar, an hour with no date is on the day of the start.
func (r *reader) dateOf(c sheet.Cell, start time.Time) (date calendar.Period, isDate bool) {
	if c.Kind == sheet.Date {
		at := r.Date(c)
		if at.Equal(at.Truncate(day)) && !strings.Contains(c.Text, "24:00") {
			return calendar.Period{From: at, To: at.Add(day)}, true
		}
		return calendar.Period{From: at, To: at}, true
	}
	hour := time.Duration(sheet.Seconds(c.Text, false) * float64(time.Second))
	at := start.Truncate(day).Add(hour)
	return calendar.Period{From: at, To: at}, c.Kind == sheet.Duration && strings.Contains(c.Text, ":") && hour < day && !start.IsZero()
}

// makeCalendars gives a machine its own shifts, or else its station's, or else the shop's.
func (r *reader) makeCalendars(d *draft, h *shopHours, unit solver.Unit) {
	var daysOff []calendar.Period
	for _, text := range h.given.DaysOff {
		days, err := calendar.ParseDaysOff(text)
		r.Check(d.at, err)
		daysOff = append(daysOff, days...)
	}
	byOwner := map[string][]calendar.Shift{}
	for _, text := range h.given.Shifts {
		owner, rest := splitOwner(text)
		shifts, err := calendar.ParseShifts(rest)
		r.Check(d.at, err)
		byOwner[sheet.Key(owner)] = append(byOwner[sheet.Key(owner)], shifts...)
	}
	if byOwner[""] == nil {
		byOwner[""], _ = calendar.ParseShifts("00:00-24:00")
	}
	machines := d.allMachines()
	owners, reach := make([]string, len(machines)), make([]int, len(machines))
	for _, owner := range slices.Sorted(maps.Keys(byOwner))[1:] {
		places := r.machinesCalled(d, machines, owner)
		for _, k := range places {
			if reach[k] == 0 || len(places) < reach[k] {
				owners[k], reach[k] = owner, len(places)
			}
		}
	}
	calendarOf := func(shifts []calendar.Shift) *calendar.Calendar {
		made, err := calendar.New(h.given.Start, shifts, daysOff)
		r.Check(d.at, err)
		return made
	}
	var all []calendar.Shift
	for _, owner := range slices.Compact(slices.Sorted(slices.Values(owners))) {
		all = append(all, byOwner[owner]...)
	}
	if h.all = calendarOf(all); len(byOwner) > 1 {
		h.own = mapped(owners, func(owner string) *calendar.Calendar { return calendarOf(byOwner[owner]) })
	}
	for _, shift := range all {
		for _, length := range []time.Duration{shift.Begin, shift.Length, h.given.Start.Sub(h.given.Start.Truncate(day))} {
			if h.own != nil || d.Waits != nil {
				h.grain = append(h.grain, float64(length)/float64(unit))
			}
		}
	}
}

// apply makes a machine down outside its own shifts, and lets the waits run through the breaks of all.
func (h shopHours) apply(in *solver.Instance) (*solver.Instance, error) {
	in.Hours, in.Calendar, in.OwnCalendars = h.given, h.all, h.own
	if h.all != nil && !h.all.Covers(in.Duration(in.Floor(solver.Makespan))) {
		return nil, errors.New("the plan would end beyond the calendar's limit of 50 years; check the unit and the shifts")
	}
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
	const week = 7 * day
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
