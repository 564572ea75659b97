package solver

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
)

// Limits on an instance's details.
const (
	MaxDate   = 1_000_000_000_000_000 // in ticks; a due date may also lie so far in the past
	MaxWeight = 1_000_000_000_000
	MaxSetups = 30_000_000 // (families + 1) × families × machines; with own setups, × jobs for the second factor
)

// NoDueDate marks a job that can never be late, in [Details].
const NoDueDate = math.MaxInt64

// Details is what a real shop has beside its processing times. Every part may be left out.
// Lists go by job, and dates and setups are in ticks.
type Details struct {
	Flow           Flow
	Release        []int64
	Due            []int64
	Weights        []int64
	WeightDecimals int // a weight of 25 with one decimal means 2.5
	Setups         Setups
	Stations       Stations
}

// details is the checked form of [Details], which instances share and never change.
type details struct {
	flow           Flow
	release        []int64
	due            []int64
	never          int64 // the entry of due for a job that has none
	weights        []int64
	weightDecimals int
	setups         *setupTable
	stations       *stationTable
}

// With returns the instance with these details in place of its own, in time linear in their size.
// It keeps only the known values that must still hold. It refuses details under which a cost could overflow.
func (in *Instance) With(d Details) (*Instance, error) {
	if err := in.checkDetails(d); err != nil {
		return nil, err
	}
	setups, err := newSetupTable(d.Setups, in.jobs, in.machines)
	if err != nil {
		return nil, err
	}
	stations, times, err := in.newStationTable(d.Stations)
	if err != nil {
		return nil, err
	}
	changed := in.with(details{
		stations: stations,
		flow:     d.Flow,
		release:  unlessAll(d.Release, 0),
		due:      unlessAll(d.Due, NoDueDate),
		weights:  unlessAll(d.Weights, int64(math.Pow10(d.WeightDecimals))),
		setups:   setups,
	})
	changed.times = times
	if changed.weights != nil {
		changed.weightDecimals = d.WeightDecimals
	}
	changed.forgetKnown(in.Features() | changed.Features())
	if !changed.SameTimes(in) {
		changed.forgetKnown(WithStations)
	}
	if err := cmp.Or(changed.checkFlow(), changed.settleDates()); err != nil {
		return nil, err
	}
	return changed, nil
}

// WithFlow returns the instance under another flow, in O(1). Known values do not carry over to another flow.
// [Instance.Check] refuses blocking and no-wait in a shop with stations.
func (in *Instance) WithFlow(flow Flow) *Instance {
	changed := in.with(in.details)
	changed.flow = flow
	changed.forgetKnown(in.Features() ^ changed.Features())
	return changed
}

// Without returns the instance with some features left out, in O(1), and without the known values that depend on them.
func (in *Instance) Without(features Features) *Instance {
	features &= in.Features()
	changed := in.with(in.details)
	if features&ReleaseDates != 0 {
		changed.release = nil
	}
	if features&DueDates != 0 {
		changed.due = nil
	}
	if features&JobWeights != 0 {
		changed.weights = nil
		changed.weightDecimals = 0
	}
	if features&SetupTimes != 0 {
		changed.setups = nil
	}
	if features&WithStations != 0 {
		changed.stations = nil
	}
	if features&(BlockingFlow|NoWaitFlow) != 0 {
		changed.flow = Buffered
	}
	changed.forgetKnown(features)
	return changed
}

// TimesOnly returns the textbook shop with the same processing times, in O(1).
func (in *Instance) TimesOnly() *Instance { return in.Without(in.Features()) }

func (in *Instance) with(d details) *Instance {
	changed := *in
	changed.details = d
	return &changed
}

// Details returns a copy of the instance's, from which [Instance.With] makes the same shop.
func (in *Instance) Details() Details {
	d := Details{
		Flow:           in.flow,
		Release:        slices.Clone(in.release),
		Due:            slices.Clone(in.due),
		Weights:        slices.Clone(in.weights),
		WeightDecimals: in.weightDecimals,
		Setups:         in.setups.unpack(),
		Stations:       in.stations.unpack(),
	}
	for job := range d.Due {
		if !in.HasDue(job) {
			d.Due[job] = NoDueDate
		}
	}
	return d
}

// Flow returns how jobs pass from machine to machine.
func (in *Instance) Flow() Flow { return in.flow }

// Release returns the time before which a job cannot start.
func (in *Instance) Release(job int) int64 { return entryOr(in.release, job, 0) }

// Due returns a job's due date. For a job with none, it is so late that it never decides a cost.
func (in *Instance) Due(job int) int64 { return entryOr(in.due, job, NoDueDate) }

// HasDue reports whether a job has a due date.
func (in *Instance) HasDue(job int) bool { return in.due != nil && in.due[job] != in.never }

// Weight returns a job's weight, as a whole number: see [Details].
func (in *Instance) Weight(job int) int64 { return entryOr(in.weights, job, 1) }

// FormatWeight writes a job's weight exactly, as it was given.
func (in *Instance) FormatWeight(job int) string {
	return formatDecimal(in.Weight(job), in.weightDecimals)
}

func entryOr(list []int64, job int, otherwise int64) int64 {
	if list == nil {
		return otherwise
	}
	return list[job]
}

// unlessAll copies a list, unless every entry has the usual value.
func unlessAll(list []int64, usual int64) []int64 {
	if !slices.ContainsFunc(list, func(x int64) bool { return x != usual }) {
		return nil
	}
	return slices.Clone(list)
}

func (in *Instance) checkDetails(d Details) error {
	const mostDecimals = 9
	if _, err := ParseFlow(d.Flow.String()); err != nil {
		return err
	}
	if d.WeightDecimals < 0 || d.WeightDecimals > mostDecimals {
		return fmt.Errorf("the weights' %d decimals are outside 0..%d", d.WeightDecimals, mostDecimals)
	}
	dated := slices.Clone(d.Due)
	for job, due := range dated {
		if due == NoDueDate {
			dated[job] = 0
		}
	}
	return errors.Join(
		in.checkList("release date", d.Release, 0, MaxDate),
		in.checkList("due date", dated, -MaxDate, MaxDate),
		in.checkList("weight", d.Weights, 0, MaxWeight),
	)
}

func (in *Instance) checkList(name string, list []int64, least, most int64) error {
	if list != nil && len(list) != in.jobs {
		return fmt.Errorf("there are %d %ss for %d jobs", len(list), name, in.jobs)
	}
	for job, x := range list {
		if x < least || x > most {
			return fmt.Errorf("%s: %s %d is outside %d..%d", in.describeJob(job), name, x, least, most)
		}
	}
	return nil
}

// settleDates checks that no cost can overflow, and gives the jobs without a due date one beyond all others.
func (in *Instance) settleDates() error {
	const roomForCosts = 1 << 61 // so that sums and differences of two fit as well
	var weight, farthest float64
	var latestDue int64
	for job := range in.jobs {
		weight += float64(max(in.Weight(job), 1))
		if due := in.Due(job); due != NoDueDate {
			farthest = max(farthest, math.Abs(float64(due)))
			latestDue = max(latestDue, due)
		}
	}
	if in.Features() != 0 && weight*(in.horizon()+farthest) >= roomForCosts {
		return errors.New("the times, dates and weights are too large together: a cost could exceed the limit of 2^61")
	}
	// The horizon holds for every flow, so WithFlow need not move this date.
	in.never = latestDue + int64(in.horizon()) + 1
	for job, due := range in.due {
		in.due[job] = min(due, in.never)
	}
	return nil
}

// horizon is a time by which every order has ended in any flow: that of one operation or setup at a time.
func (in *Instance) horizon() float64 {
	var work, lastRelease float64
	for job := range in.jobs {
		work += float64(in.TotalTime(job) + in.setups.longestBefore(job))
		lastRelease = max(lastRelease, float64(in.Release(job)))
	}
	const roundingRoom = 1 + 1e-9
	return (lastRelease + work + in.stations.delay()) * roundingRoom
}
