package role

import (
	"regexp"
	"strings"

	"github.com/seqmine/seqmine/data/internal/block"
	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/words"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/calendar"
)

// Setting is what a workbook says of the plan, in the words of the flag of that name.
type Setting struct {
	Name, Text string
	At         grid.Cell
}

// takeSettings reads the sheets "Plan" and "Down times". Flags overrule the first, and add to the second.
func (a *assigner) takeSettings(parts []block.Part) (err error) {
	for _, part := range parts {
		if part.Name != "settings" && part.Name != "down_times" {
			continue
		}
		cells := part.Rows[0]
		name, value := words.Key(cells[0].Text), cells[1]
		a.Use(cells[:3])
		switch {
		case part.Name == "down_times":
			a.shop.Settings = append(a.shop.Settings, Setting{"down", cells[0].Text + ": " + value.Text + ".." + cells[2].Text, cells[0]})
		case value.IsBlank():
		case name == "start" && a.Hours.Start.IsZero() && a.Calendar == nil:
			a.Hours.Start, err = calendar.ParseTime(value.Text)
		case name == "unit":
			a.shop.Unit, err = solver.ParseUnit(words.Key(value.Text))
		case name == "flow":
			a.shop.Flow, err = solver.ParseFlow(words.Key(value.Text))
		case name == "overtake" && (words.Same(value.Text, "yes") || words.Same(value.Text, "no")):
			a.shop.Overtake = words.Same(value.Text, "yes")
		case name == "objective":
			var aim solver.Objective
			aim, err = solver.ParseObjective(strings.ReplaceAll(words.Key(value.Text), " ", "-"))
			a.shop.Aim = &aim
		case name == "shifts" || name == "days off":
			a.shop.Settings = append(a.shop.Settings, Setting{name, value.Text, value})
		case name != "start":
			return a.Faultf(cells[0], "", "holds %.40q, which is none of the settings "+
				"Start, Shifts, Days off, Objective, Unit, Flow and Overtake (yes or no)", cells[0].Text)
		}
		if err != nil {
			return a.Faultf(value, cells[0].Text, "holds %.40q: %v", value.Text, err)
		}
	}
	return nil
}

var downText = regexp.MustCompile(`^(.*): +(\S.*?) *\.\. *(\S.*)$`)

// takeDownTimes takes a day with no hour from its start to its end.
func (a *assigner) takeDownTimes() error {
	s := &a.shop
	for _, text := range a.Hours.Down {
		s.Settings = append(s.Settings, Setting{"down", text, grid.Cell{Line: int32(s.Line)}})
	}
	for _, setting := range s.Settings {
		if setting.Name != "down" {
			continue
		}
		match := append(downText.FindStringSubmatch(setting.Text), "", "")
		station, machines := s.Named(strings.TrimSpace(match[1]))
		if station < 0 {
			return a.ErrorAt(setting.At, "the down time %.80q needs one of the stations %.200q or a machine of one, a start and an end, "+
				`as in "Press 2: 2027-01-13 06:00..2027-01-13 14:00"`, setting.Text, s.StationNames())
		}
		ends := []grid.Cell{grid.Typed(match[2], int(setting.At.Line), 2), grid.Typed(match[3], int(setting.At.Line), 3)}
		ends[0].Sheet, ends[1].Sheet = setting.At.Sheet, setting.At.Sheet
		if date, isDate := ends[1].Date(); isDate && !date.HasHour {
			ends[1].Text += " 24:00"
		}
		for i := len(s.Down); i < len(s.Times); i++ {
			s.Down = append(s.Down, make([]List, s.CountAt(i)))
		}
		for _, machine := range machines {
			s.Down[station][machine] = List{Heading: "down", Cells: append(s.Down[station][machine].Cells, ends...)}
		}
	}
	return nil
}
