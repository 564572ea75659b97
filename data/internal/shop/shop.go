// Package shop is the reader's last stage. It turns cells that have roles into an instance, in exact ticks of one unit.
package shop

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/ledger"
	"github.com/seqmine/seqmine/data/internal/role"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/calendar"
)

// kind is how one role's cells are read.
type kind struct {
	name       string
	most       int64
	none       int64 // stands for a blank cell, unless it is required
	mayBeBelow bool  // zero
	isTime     bool  // so that it has a unit
	isDate     bool
	endsDay    bool // a date with no hour is the end of its day
}

// required is no cell's value.
const required = math.MinInt64

var (
	aTime     = kind{name: "time", most: solver.MaxTime, none: required, isTime: true}
	aSetup    = kind{name: "setup", most: solver.MaxTime, none: required, isTime: true}
	aRelease  = kind{name: "release date", most: solver.MaxDate, isTime: true, isDate: true}
	aDueDate  = kind{"due date", solver.MaxDate, solver.NoDueDate, true, true, true, true}
	aWeight   = kind{name: "weight", most: solver.MaxWeight, none: 1}
	aQuantity = kind{name: "quantity", most: solver.MaxTime, none: required}
)

// builder keeps the first error, so that lists can be read one after another.
type builder struct {
	*ledger.Ledger
	unit      solver.Unit
	marks     map[uint16]string             // the decimal mark, by sheet
	dates     map[grid.Cell]calendar.Period // as they were given
	places    int                           // the most that any time, date or setup has
	isRounded bool                          // some number has been, so that none needs more decimals than it
	err       error
}

// Build returns the instance, and settles the cells that it is made of.
func Build(l *ledger.Ledger, s role.Shop) (*solver.Instance, error) {
	b := &builder{Ledger: l, marks: map[uint16]string{}, dates: map[grid.Cell]calendar.Period{}}
	timed := slices.Concat(s.Times, s.First, s.Own, slices.Concat(s.Between...), []role.List{s.Release, s.Due}, stationLists(s))
	b.findMarks(append(slices.Clip(timed), s.Weight, s.Quantity))
	b.findUnit(s, timed)
	quantities := b.read(s.Quantity, aQuantity, nil)
	stations := b.readStations(s, quantities)
	s.Release, s.Due = b.withSerials(s.Release), b.withSerials(s.Due)
	release, due := b.read(s.Release, aRelease, nil), b.read(s.Due, aDueDate, nil)
	first, own := b.readAll(s.First, aSetup, nil), b.readAll(s.Own, aSetup, nil)
	between := make([][]*column, len(s.Between))
	for i, square := range s.Between {
		between[i] = b.readAll(square, aSetup, nil)
	}
	weights := b.read(s.Weight, aWeight, nil)

	if b.read(s.Grain, aWait, nil); b.isRounded {
		b.places = min(b.places, roundedDecimals)
	}
	jobs := len(s.Times[0].Cells)
	d := solver.Details{
		Flow: s.Flow, Release: b.ticks(release, b.places), Due: b.ticks(due, b.places),
		Weights: b.ticks(weights, weights.mostPlaces()), WeightDecimals: weights.mostPlaces(),
	}
	families := jobs
	if s.Family != nil {
		families = slices.Max(s.Family) + 1
	}
	d.Setups = solver.Setups{Family: s.Family, First: b.table(first, families), Own: b.table(own, jobs)}
	for _, square := range between {
		d.Setups.Between = append(d.Setups.Between, b.table(square, families))
	}
	byMachine := b.finishStations(s, stations, &d.Stations)
	if b.err != nil {
		return nil, b.err
	}
	return b.instance(s, byMachine, d)
}

func (b *builder) instance(s role.Shop, byMachine [][]int64, d solver.Details) (*solver.Instance, error) {
	times := grid.Transposed(byMachine)
	for _, own := range times {
		for station, time := range own {
			own[station] = max(time, 0) // for a skip, which the details have
		}
	}
	in, err := solver.NewInstance(s.Name, times)
	if err != nil {
		return nil, b.Errorf(s.Line, "%v", err)
	}
	in.Decimals, in.Unit, in.JobNames, in.MachineNames = b.places, b.unit, s.JobNames, s.MachineNames
	in.FamilyNames, in.GivenRelease, in.GivenDue = s.FamilyNames, b.given(s.Release), b.given(s.Due)
	in.OwnMachineNames, in.Labels, in.Aim, in.Calendar = s.OwnNames, s.Labels, s.Aim, b.Calendar
	bounds := s.Bounds
	if bounds.Doubt != nil && bounds.Upper < in.Floor(solver.Makespan)/in.TicksPerUnit() {
		return nil, bounds.Doubt
	} else if bounds.Doubt != nil {
		b.Assume("line %d is read as bounds on the makespan; --bounds overrides them", bounds.Line)
	}
	if bounds.Lower+bounds.Upper != 0 {
		if err := SetBounds(in, big.NewRat(bounds.Lower, 1), big.NewRat(bounds.Upper, 1)); err != nil {
			return nil, b.Errorf(bounds.Line, "%v", err)
		}
	}
	if in, err = in.With(d); err != nil {
		return nil, b.Errorf(detailsLine(s), "%v", err)
	}
	return in, nil
}

func detailsLine(s role.Shop) int {
	for _, list := range slices.Concat(slices.Concat(s.Between...), s.First, s.Own) {
		if len(list.Cells) > 0 && list.Cells[0].Line > 0 {
			return int(list.Cells[0].Line)
		}
	}
	return s.Line
}

// SetBounds refuses bounds that cannot be this instance's. Zero means unknown.
func SetBounds(in *solver.Instance, lower, upper *big.Rat) error {
	var ticks [2]int64
	for i, bound := range []*big.Rat{lower, upper} {
		scaled := new(big.Rat).Mul(bound, big.NewRat(in.TicksPerUnit(), 1))
		switch {
		case !scaled.IsInt():
			return fmt.Errorf("a bound has more decimals than the times of %s", in.Name)
		case scaled.Sign() < 0:
			return fmt.Errorf("a bound of %s is negative", in.Name)
		case !scaled.Num().IsInt64():
			return fmt.Errorf("a bound of %s is too large", in.Name)
		}
		ticks[i] = scaled.Num().Int64()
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
