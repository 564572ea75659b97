package shop

import (
	"cmp"
	"math/big"
	"slices"
	"strings"
	"time"

	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/role"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/calendar"
)

// findUnit decides what the shop counts in: that of --unit, minutes if any time is written as a duration,
// or else the finest unit that a heading names.
func (b *builder) findUnit(s role.Shop, timed []role.List) {
	var duration, bare grid.Cell
	finest, isMixed := s.Unit, false
	for k, list := range timed {
		for _, c := range list.Cells {
			if c.Kind == grid.Duration && duration.IsBlank() {
				duration = c
			} else if c.Kind == grid.Number && list.Unit == 0 && bare.IsBlank() && c.Text != "0" {
				bare = c
			}
		}
		// A due date in days says nothing of the times.
		isMixed = isMixed || list.Unit != 0 && finest != 0 && list.Unit != finest
		if list.Unit != 0 && (finest == 0 || list.Unit < finest) && (k < len(s.Times) || finest != 0) {
			finest = list.Unit
		}
	}
	b.unit = cmp.Or(b.Unit, finest)
	switch {
	case s.Unit != 0 && b.Unit != 0 && s.Unit != b.Unit:
		b.err = cmp.Or(b.err, b.Errorf(s.Line, "its times are in %s, so --unit %s does not apply", s.Unit, b.Unit))
	case !duration.IsBlank():
		b.unit = cmp.Or(b.Unit, s.Unit, solver.Minutes)
		var colon string
		if duration.IsClock() && duration.Marks&grid.Stored == 0 {
			colon = ", and a colon parts hours from minutes unless the heading says mm:ss"
		}
		b.Tell("durations such as %.40q are counted in %s%s; --unit changes that", duration.Text, b.unit, colon)
		if !bare.IsBlank() && b.Unit == 0 {
			b.Assume("a number with no unit, such as %s in %s, is taken for %s", bare.Text, b.Name(bare), b.unit)
		}
	case isMixed || finest != 0 && b.unit != finest:
		b.Tell("the headings name their units, and everything is counted in %s", b.unit)
		if !bare.IsBlank() {
			b.Assume("a number with no unit, such as %s in %s, is taken for %s", bare.Text, b.Name(bare), b.unit)
		}
	case s.Unit == 0 && b.Unit == 0 && finest != 0 && slices.ContainsFunc(s.Times, func(list role.List) bool { return list.Unit == 0 }):
		b.Assume("a heading is in %s, so the times whose headings have no unit are taken for %[1]s too; pass --unit if they are not", finest)
	case b.unit == 0 && b.Calendar != nil:
		b.unit = solver.Minutes
		b.Assume("the times are taken for minutes; pass --unit if they are not")
	case b.unit == 0:
		if k := slices.IndexFunc(timed, func(list role.List) bool { return list.Unit != 0 }); k >= 0 {
			b.Assume(
				"%.40q is in %s, and the times are taken for the same; pass --unit if they are not",
				timed[k].Heading,
				timed[k].Unit,
			)
		}
	}
}

// inUnit converts to the shop's unit. If that is unknown, no other list names one.
func (b *builder) inUnit(value *big.Rat, own solver.Unit) *big.Rat {
	return value.Mul(value, big.NewRat(int64(own), int64(cmp.Or(b.unit, own))))
}

// withSerials makes dates of plain numbers that are all a spreadsheet's for days near the start.
func (b *builder) withSerials(list role.List) role.List {
	if b.Calendar == nil || list.Unit != 0 {
		return list
	}
	const day = 24 * time.Hour
	epoch, dated := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC), slices.Clone(list.Cells)
	for j, c := range list.Cells {
		at := epoch.Add(time.Duration(min(c.Rough(b.marks[c.Sheet]), 99_999) * float64(day))).Round(time.Second)
		if c.IsBlank() {
			continue
		} else if c.Kind != grid.Number || at.Sub(b.Calendar.Start()).Abs() > 366*day {
			return list
		}
		dated[j].Text, dated[j].Kind = strings.TrimSuffix(at.Format(time.DateTime), " 00:00:00"), grid.Date
	}
	if k := slices.IndexFunc(dated, grid.Cell.IsValue); k >= 0 {
		b.Assume("%s under %.40q is read as a spreadsheet's serial number for %s; put a unit in the heading if it is a time",
			list.Cells[k].Text, list.Heading, dated[k].Text)
	}
	list.Cells = dated
	return list
}

// dateStyle is what holds for all the dates in a list.
type dateStyle struct {
	isMonthFirst bool
	ignoresHour  bool // each has the hour 00:00, which a program has added
}

func (b *builder) dateStyle(list role.List, k kind) (style dateStyle) {
	if !k.isDate {
		return style
	}
	var dayFirst, monthFirst, eitherWay grid.Cell
	style.ignoresHour = true
	for _, c := range list.Cells {
		if c.Kind != grid.Date {
			continue
		}
		date, _ := c.Date()
		style.ignoresHour = style.ignoresHour && date.Hour == 0
		switch {
		case !date.EitherWay || date.Day == date.Month:
		case date.Day > 12:
			dayFirst = c
		case date.Month > 12:
			monthFirst = c
		default:
			eitherWay = cmp.Or(eitherWay, c)
		}
	}
	style.isMonthFirst = b.Dates == "mdy" || b.Dates == "" && !monthFirst.IsBlank()
	switch {
	case b.Dates != "" || b.Calendar == nil:
	case !dayFirst.IsBlank() && !monthFirst.IsBlank():
		b.fail(
			monthFirst,
			list.Heading,
			"holds %s, with the month first, but %s has the day first",
			monthFirst.Text,
			dayFirst.Text,
		)
	case !eitherWay.IsBlank() && dayFirst.IsBlank() && monthFirst.IsBlank():
		b.fail(eitherWay, list.Heading, "holds %s, where the day and the month cannot be told apart; "+
			"pass --dates dmy or --dates mdy", eitherWay.Text)
	}
	return style
}

func isTimeOfDay(c grid.Cell) bool { return c.Rough(".") < 24*60 }

// moment returns the working time from the start to a date, or to an hour of the first day.
func (b *builder) moment(c grid.Cell, heading string, k kind, style dateStyle) *big.Rat {
	if b.Calendar == nil {
		b.fail(
			c,
			heading,
			`holds the date %s, which needs the time at which the plan begins; pass --start "YYYY-MM-DD HH:MM"`,
			c.Text,
		)
		return nil
	}
	at := b.Calendar.Start().Truncate(24 * time.Hour)
	var length time.Duration // of what the cell names
	if c.Kind == grid.Date {
		date, _ := c.Date()
		if date.EitherWay && style.isMonthFirst {
			date.Day, date.Month = date.Month, date.Day
		}
		var exists bool
		if at, exists = date.Time(); !exists {
			b.fail(c, heading, "holds %s, but there is no such day", c.Text)
		}
		if !date.HasHour || style.ignoresHour {
			length = 24 * time.Hour
		}
		if k.endsDay && date.HasHour && style.ignoresHour {
			b.Assume("the due dates all have the hour 00:00, so each is taken for the end of its day")
		}
	} else {
		at = at.Add(time.Duration(c.Rough(".") * float64(time.Minute)).Round(time.Second))
		b.Assume("an hour with no date, under %.40q, is on the day of --start", heading)
	}
	b.dates[c] = calendar.Period{From: at, To: at.Add(length)}
	if k.endsDay {
		at = at.Add(length)
	}
	worked, err := b.Calendar.Working(at)
	if err != nil {
		b.fail(c, heading, "holds %s, but %v", c.Text, err)
	}
	if !k.mayBeBelow {
		worked = max(worked, 0)
	}
	return big.NewRat(int64(worked), int64(b.unit))
}

// given returns a list's dates as they were written, or nil if it has none.
func (b *builder) given(list role.List) (dates []calendar.Period) {
	for j, c := range list.Cells {
		if date, isDate := b.dates[c]; isDate {
			if dates == nil {
				dates = make([]calendar.Period, len(list.Cells))
			}
			dates[j] = date
		}
	}
	return dates
}
