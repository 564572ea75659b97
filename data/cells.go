package data

import (
	"cmp"
	"fmt"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/seqmine/seqmine/data/internal/sheet"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/calendar"
)

// measure is what the cells so far have shown of units.
type measure struct {
	unit       solver.Unit // of the amounts: that of the flag or of the settings, and otherwise seconds
	isDeclared bool
	finest     solver.Unit // among those that cells and headings name
	plain      *sheet.Cell // a number with no unit
	hasDivided bool        // some amount is a quotient of our own
	start      time.Time
}

// amount reads a time. It is none for a blank or a dash.
func (r *reader) amount(c sheet.Cell, h sheet.Heading) float64 {
	if c.IsNone() {
		return none
	}
	value, unit := 0.0, cmp.Or(c.Unit, h.Unit)
	if c.Kind == sheet.Duration {
		value, unit = sheet.Seconds(c.Text, h.MinutesFirst)/60, solver.Minutes
	} else if value = r.Number(c); value < 0 && !h.Is(sheet.Due) {
		r.Fault(c, "is negative")
	} else if h.IsRate && value == 0 {
		r.Fault(c, "is no rate; leave it blank for a skip")
	} else if h.IsRate {
		value, r.hasDivided = 1/value, true
	}
	if unit == 0 {
		if value != 0 && r.plain == nil {
			r.plain = new(c)
		}
		return value
	}
	r.hasDivided = r.hasDivided || c.Kind == sheet.Duration || r.isDeclared && unit != r.unit
	r.finest = min(cmp.Or(r.finest, unit), unit)
	return value * float64(unit) / float64(r.unit)
}

// settleUnit gives the draft the declared unit, or else the finest that is named.
func (r *reader) settleUnit(d *draft) {
	switch {
	case r.isDeclared:
		d.Unit = r.unit.String()
	case r.plain != nil && (r.finest != 0 || !r.start.IsZero()):
		r.askUnit(*r.plain, fmt.Sprintf("the %s in cell %s", r.plain.Text, r.plain.Name()))
		r.Stop()
	case r.finest != 0:
		d.Unit = r.finest.String()
		for _, list := range d.timed() {
			for k := range list {
				list[k] /= time.Duration(r.finest).Seconds()
			}
		}
	}
}

// moments reads due or release dates. Those that are dates get their working time once the calendar is known.
func (r *reader) moments(c *column, detail string) (times amounts, given []calendar.Period) {
	times = make(amounts, len(c.cells))
	for j, cell := range c.cells {
		if cell.Kind == sheet.Number && c.Unit == 0 && !r.start.IsZero() {
			cell = r.numberAsDate(cell)
		}
		date, isDate := r.dateOf(cell, r.start)
		switch {
		case !isDate || cell.Kind == sheet.Duration && c.Unit != 0:
			times[j] = r.amount(cell, c.Heading)
		case r.start.IsZero():
			r.askStart(cell, date.From, sheet.Choose("plan without them", "--ignore", detail))
			return times, nil
		default:
			given = append(given, make([]calendar.Period, len(c.cells)-len(given))...)
			given[j] = date
		}
	}
	return times, given
}

// numberAsDate asks what a plain number among the dates of a plan with a calendar is. It offers only what the number can be.
func (r *reader) numberAsDate(c sheet.Cell) sheet.Cell {
	value, forms := r.Number(c), map[string]time.Time{}
	serial, _ := excelize.ExcelDateToTime(min(value, 1e6), false)
	digits, _ := time.Parse("20060102", c.Text)
	var choices []sheet.Choice
	for k, date := range []time.Time{serial.Round(time.Second), digits} {
		if name := []string{"serial", "ymd"}[k]; date.Sub(r.start).Abs() < calendar.Reach {
			forms[name], choices = date, append(choices, sheet.Choose("a date", "--dates", name))
		}
	}
	if date, isDate := forms[r.Format.Dates]; isDate {
		return r.typed(c, clockText(date))
	} else if r.Format.Dates == "serial" || r.Format.Dates == "ymd" {
		r.Fault(c, "is no such date")
	} else if r.Format.Dates != "numbers" {
		r.Ask(c, fmt.Sprintf("what is the %s in cell %s?", c.Text, c.Name()), append(choices, sheet.Choose("working time from the start", "--dates", "numbers"))...)
	}
	return c
}

// plainNumbers reads weights and quantities.
func (r *reader) plainNumbers(c *column, mayBeBlank bool) amounts {
	return mapped(c.cells, func(cell sheet.Cell) float64 {
		if cell.IsNone() && mayBeBlank {
			return none
		} else if r.Number(cell) < 0 {
			r.Fault(cell, "is negative")
		}
		return r.Number(cell)
	})
}

func (r *reader) machineCount(c sheet.Cell) int {
	if value := r.Number(c); !isCount(value) || value > solver.MaxMachines {
		r.Fault(c, fmt.Sprintf("is no number of machines from 1 to the limit of %d", solver.MaxMachines))
	}
	return int(r.Number(c))
}
