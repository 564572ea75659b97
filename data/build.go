package data

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/seqmine/seqmine/data/internal/sheet"
	"github.com/seqmine/seqmine/solver"
)

const (
	mostDecimals = 9
	// roundedDecimals is what is kept of a number that has more. That is 4 ms of an hour, and leaves room for a million units.
	roundedDecimals = 6
	// noise is the share of a number that may be an error of floating point, as in 2.9999999999999996.
	noise = 1e-14
)

// scale turns amounts into ticks.
type scale struct {
	factor   float64 // from the file's unit to the instance's
	decimals int
	round    func(float64) float64
}

// exactScale finds the fewest decimals that keep every amount. If there are none, it has those to round to.
func exactScale(lists []amounts, factor float64) (s scale, isExact bool) {
	s = scale{factor, 0, math.Round}
	largest, perUnit := 0.0, factor
	for _, list := range lists {
		for _, amount := range list {
			if amount > largest {
				largest = amount
			}
			for ticks := amount * perUnit; math.Abs(ticks-math.RoundToEven(ticks)) > noise*math.Abs(ticks); ticks = amount * perUnit {
				if s.decimals, perUnit = s.decimals+1, perUnit*10; s.decimals > mostDecimals {
					return scale{factor, roundedDecimals, math.Round}, false
				}
			}
		}
	}
	if s.decimals > roundedDecimals && largest*perUnit > solver.MaxTime {
		return scale{factor, roundedDecimals, math.Round}, false
	}
	return s, true
}

// scaleOf moves to a finer unit where a rounded amount could make a job late, or where our own division made the fraction.
func (r *reader) scaleOf(d *draft, lists []amounts, unit solver.Unit) (scale, solver.Unit) {
	s, isExact := exactScale(lists, 1)
	if isExact || d.Due == nil && d.Start == "" && !r.hasDivided {
		return s, unit
	}
	for _, finer := range []solver.Unit{solver.Hours, solver.Minutes, solver.Seconds} {
		if own, isExact := exactScale(lists, float64(unit)/float64(finer)); finer < unit && isExact {
			return own, finer
		}
	}
	// Rounding down never makes late a job that ends just in time.
	s.round = func(ticks float64) float64 { return math.Floor(ticks + 0.001) }
	return s, unit
}

// ticks gives blank for a blank amount, and refuses one if blank is required.
func (r *reader) ticks(s scale, at sheet.Cell, what string, blank int64) func(amounts) []int64 {
	perUnit := s.factor * math.Pow10(s.decimals)
	return func(list amounts) []int64 {
		if list == nil {
			return nil
		}
		converted := make([]int64, len(list))
		for k, amount := range list {
			ticks := amount * perUnit
			switch converted[k] = int64(ticks); {
			case math.IsNaN(amount) && blank != required:
				converted[k] = blank
			case math.IsNaN(amount):
				r.Refuse(at, "a %s is missing", what)
			case math.Abs(ticks) > solver.MaxDate:
				r.Refuse(at, "the %s %v exceeds the limit, with the %d decimals that the file needs", what, amount, s.decimals)
			case amount < 0 && blank != solver.NoDueDate:
				r.Refuse(at, "the %s %v is negative", what, amount)
			case float64(converted[k]) != ticks:
				converted[k] = int64(s.round(ticks))
			}
		}
		return converted
	}
}

const required = math.MinInt64

// build makes the instance, under the flags.
func (r *reader) build(d *draft) *solver.Instance {
	r.checkShape(d)
	unit := r.unitOf(d)
	hours := r.hoursOf(d, unit)
	s, unit := r.scaleOf(d, append(d.timed(), hours.grain), unit)
	times := r.ticks(s, d.at, "time", solver.Cannot)
	rows := mapped(d.Times, func(job jobTimes) []int64 { return times(job.byStation) })
	details := r.detailsOf(d, s)
	isUneven := func(job jobTimes) bool {
		return len(job.byMachine) > 0 || slices.ContainsFunc(job.byStation, math.IsNaN)
	}
	if slices.ContainsFunc(d.Times, isUneven) {
		machines := d.allMachines()
		for j, job := range d.Times {
			details.Stations.Times = append(details.Stations.Times, times(mapped(machines, job.timeOn)))
			clear(rows[j]) // they follow from the machines' times
		}
	}
	in, err := solver.NewInstance(d.Name, rows)
	r.Check(d.at, err)
	in.Decimals, in.Unit, in.Labels = s.decimals, unit, d.labels
	in.JobNames, in.MachineNames, in.OwnMachineNames, in.FamilyNames = d.Jobs, d.Machines, d.MachineNames, d.Families
	in.GivenRelease, in.GivenDue = d.givenRelease, d.givenDue
	if d.Objective != "" {
		aim, err := solver.ParseObjective(d.Objective)
		r.Check(d.at, err)
		in.Aim = &aim
	}
	if d.lower+d.upper != 0 {
		r.Check(d.at, setBounds(in, d.lower*s.factor, d.upper*s.factor))
		in.BoundSource = "the header of " + r.made.File
	}
	in, err = in.With(details)
	r.Check(d.at, err)
	in, err = hours.apply(in.Without(r.Ignore))
	r.Check(d.at, err)
	return in
}

func (r *reader) detailsOf(d *draft, s scale) (details solver.Details) {
	setups, moments := r.ticks(s, d.at, "setup", required), r.ticks(s, d.at, "time", required)
	span := func(pair amounts) [2]int64 {
		if len(pair) != 2 {
			r.Refuse(d.at, "a down time or a break has %d numbers, and not two", len(pair))
		}
		return [2]int64(moments(pair))
	}
	weights, _ := exactScale([]amounts{d.Weights}, 1)
	details = solver.Details{
		Release:        r.ticks(s, d.at, "release date", 0)(d.Release),
		Due:            r.ticks(s, d.at, "due date", solver.NoDueDate)(d.Due),
		Weights:        r.ticks(weights, d.at, "weight", int64(math.Pow10(weights.decimals)))(d.Weights),
		WeightDecimals: weights.decimals,
		Setups: solver.Setups{
			Between: mapped(d.Setups, func(square []amounts) [][]int64 { return mapped(square, setups) }),
			First:   mapped(d.First, setups),
			Own:     mapped(d.Own, setups),
		},
		Stations: solver.Stations{
			Overtake: d.Overtake,
			Waits:    mapped(d.Waits, r.ticks(s, d.at, "wait", 0)),
			Down:     mapped(slices.Concat(d.Down...), func(spans []amounts) [][2]int64 { return mapped(spans, span) }),
			Breaks:   mapped(d.Breaks, span),
			Ready:    mapped(d.Ready, moments),
		},
	}
	if slices.ContainsFunc(d.Counts, func(count int) bool { return count != 1 }) {
		details.Stations.Counts = d.Counts
	}
	families := placesOf(d.Families)
	details.Setups.Family = mapped(d.Family, func(name string) int {
		family, isKnown := families[sheet.Key(name)]
		if !isKnown {
			r.Refuse(d.at, "the family %.40q is not among the families", name)
		}
		return family
	})
	if d.Flow != "" {
		var err error
		details.Flow, err = solver.ParseFlow(d.Flow)
		r.Check(d.at, err)
	}
	return details
}

// placesOf finds names by their keys. Of two alike, it has the last.
func placesOf(names []string) map[string]int {
	places := make(map[string]int, len(names))
	for k, name := range names {
		places[sheet.Key(name)] = k
	}
	return places
}

// checkShape applies --machines, and refuses lists whose lengths disagree. Package solver checks those of the details.
func (r *reader) checkShape(d *draft) {
	if len(d.Times) == 0 {
		r.Refuse(d.at, "there are no times")
	}
	r.Check(d.at, solver.CheckSize(len(d.Times), d.stations()))
	want := func(what string, got, wanted int) {
		if got != 0 && got != wanted {
			r.Refuse(d.at, "there are %d %s, where the times call for %d", got, what, wanted)
		}
	}
	want("jobs", r.size[0], len(d.Times))
	want("machines", r.size[1], d.stations())
	want("names of jobs", len(d.Jobs), len(d.Times))
	want("names of machines", len(d.Machines), d.stations())
	want("counts of machines", len(d.Counts), d.stations())
	want("stations with down times", len(d.Down), d.stations())
	r.applyCounts(d)
	want("machines' own names", len(d.MachineNames), len(d.allMachines()))
	for station, machines := range d.Down {
		want("machines with down times at "+d.stationName(station), len(machines), d.countAt(station))
	}
	for j, job := range d.Times {
		if len(job.byStation) != d.stations() {
			r.Refuse(d.at, "job %d has %d times, but the first has %d", j+1, len(job.byStation), d.stations())
		}
		for station, own := range job.byMachine {
			want(fmt.Sprintf("times of job %d at %s", j+1, d.stationName(station)), len(own), d.countAt(station))
		}
	}
	for _, list := range [][]string{d.Jobs, d.Machines, d.Families, d.MachineNames} {
		places := placesOf(list)
		for k, name := range list {
			if name != "" && places[sheet.Key(name)] != k {
				r.Refuse(d.at, "the name %.40q is there twice", name)
			}
		}
	}
}

// parseCount reads the likes of "Press=2".
func (r *reader) parseCount(text string) (name string, count int) {
	cut := strings.LastIndex(text, "=")
	count, err := strconv.Atoi(strings.TrimSpace(text[cut+1:]))
	if cut < 0 || err != nil || count < 1 || count > solver.MaxMachines {
		r.Refuse(r.top, "--machines takes the likes of Press=2, with up to %d machines, and not %.40q", solver.MaxMachines, text)
	}
	return strings.TrimSpace(text[:cut]), count
}

func (r *reader) applyCounts(d *draft) {
	total := 0
	for _, count := range d.Counts {
		if total += min(count, solver.MaxMachines+1); count < 1 || total > solver.MaxMachines {
			r.Refuse(d.at, "each station needs a machine, within the limit of %d in all", solver.MaxMachines)
		}
	}
	for _, text := range r.Machines {
		name, count := r.parseCount(text)
		before := d.allMachines()
		station := before[r.machinesCalled(d, before, name)[0]].station
		d.Counts = listOf(d.stations(), d.countAt)
		if first := slices.IndexFunc(before, func(m machine) bool { return m.station == station }); len(d.MachineNames) == len(before) {
			own := d.MachineNames[first : first+min(count, d.Counts[station])]
			d.MachineNames = slices.Concat(d.MachineNames[:first], own, make(names, count-len(own)), d.MachineNames[first+d.Counts[station]:])
		}
		d.Counts[station] = count
	}
}

// unitOf returns the unit of the draft's amounts, or 0.
func (r *reader) unitOf(d *draft) solver.Unit {
	if d.Unit == "" {
		return r.Unit
	}
	unit := sheet.UnitOf(d.Unit)
	if unit == 0 {
		r.Refuse(d.at, "unknown unit %.40q: use seconds, minutes, hours or days", d.Unit)
	} else if r.Unit != 0 && r.Unit != unit {
		r.Refuse(d.at, "its times are in %s, so --unit %s does not apply", unit, r.Unit)
	}
	return unit
}

func (r *reader) askUnit(at sheet.Cell, what string) {
	r.Ask(at, "in what unit is "+what+"?", mapped([]string{"minutes", "hours", "seconds", "days"}, func(unit string) sheet.Choice {
		return sheet.Choose("every number that has no unit of its own", "--unit", unit)
	})...)
}

// setBounds refuses bounds that cannot be this instance's. Zero means unknown.
func setBounds(in *solver.Instance, lower, upper float64) error {
	perUnit := float64(in.TicksPerUnit())
	s, _ := exactScale([]amounts{{lower, upper}}, perUnit)
	low, high := int64(math.Round(lower*perUnit)), int64(math.Round(upper*perUnit))
	switch floor, listed := in.Floor(solver.Makespan), in.Makespan(in.FileOrder()); {
	case min(lower, upper) < 0 || max(lower, upper)*perUnit > 1<<53:
		return fmt.Errorf("a bound of %s is negative or too large", in.Name)
	case s.decimals > 0:
		return fmt.Errorf("a bound has more decimals than the times of %s", in.Name)
	case high > 0 && high < floor:
		return fmt.Errorf("the upper bound %s cannot be right: no order takes less than %s", in.FormatTime(high), in.FormatTime(floor))
	case low > listed:
		return fmt.Errorf("the lower bound %s cannot be right: the jobs take %s as they are listed", in.FormatTime(low), in.FormatTime(listed))
	case high > 0 && low > high:
		return fmt.Errorf("the lower bound %s is above the upper bound %s", in.FormatTime(low), in.FormatTime(high))
	}
	in.LowerBound, in.UpperBound = low, high
	return nil
}
