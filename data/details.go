package data

import (
	"math"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/solver"
)

// detailRows is a shop's details as a file has them. A list by job may be spread over any
// number of rows, and an empty cell in one means that the job has none.
type detailRows struct {
	line                  int // where they start
	release, due, weights []row
	family                []int
	between               [][]row // by machine and previous family
	first, own            []row   // by machine
}

// quantity is how one kind of detail is read.
type quantity struct {
	name        string
	most        int64
	none        int64 // stands for an empty cell; −1 if there must be none
	mayBeBehind bool  // negative
}

// detailReader turns cells into exact ticks, and keeps the first error.
type detailReader struct {
	*parser
	mark string
	err  error
}

// withDetails returns the instance with a file's details, in ticks that are fine enough for both.
func (p *parser) withDetails(in *solver.Instance, d detailRows) (*solver.Instance, error) {
	timed := slices.Concat(d.release, d.due, d.first, d.own, slices.Concat(d.between...))
	mark, err := p.decimalMark(slices.Concat(timed, d.weights))
	if err != nil {
		return nil, err
	}
	r := &detailReader{parser: p, mark: mark}
	places := max(in.Decimals, r.places(timed))
	details := solver.Details{WeightDecimals: r.places(d.weights)}
	one := int64(math.Pow10(details.WeightDecimals))
	setup := quantity{name: "setup", most: solver.MaxTime, none: -1}
	details.Release = slices.Concat(r.table(d.release, places, quantity{name: "release date", most: solver.MaxDate})...)
	details.Due = slices.Concat(r.table(d.due, places, quantity{"due date", solver.MaxDate, solver.NoDueDate, true})...)
	details.Weights = slices.Concat(
		r.table(d.weights, details.WeightDecimals, quantity{name: "weight", most: solver.MaxWeight, none: one})...)
	details.Setups = solver.Setups{
		Family: d.family, First: r.table(d.first, places, setup), Own: r.table(d.own, places, setup),
	}
	for _, square := range d.between {
		details.Setups.Between = append(details.Setups.Between, r.table(square, places, setup))
	}
	if r.err != nil {
		return nil, r.err
	}
	if in, err = inFinerTicks(in, places); err == nil {
		in, err = in.With(details)
	}
	if err != nil {
		return nil, p.errorf(d.line, "%v", err)
	}
	return in, nil
}

func unsigned(cell string) (magnitude string, isNegative bool) {
	magnitude = strings.TrimPrefix(strings.TrimPrefix(cell, "-"), "−")
	return magnitude, magnitude != cell
}

// places leaves the errors to table.
func (r *detailReader) places(rows []row) (most int) {
	for _, row := range rows {
		for _, cell := range row.cells {
			if !isDigits(cell) {
				magnitude, _ := unsigned(cell)
				d, _ := parseDecimal(magnitude, r.mark)
				most = max(most, d.places)
			}
		}
	}
	return most
}

func (r *detailReader) table(rows []row, places int, q quantity) (table [][]int64) {
	for _, row := range rows {
		values := make([]int64, len(row.cells))
		for c, cell := range row.cells {
			values[c] = r.value(row.line, cell, places, q)
		}
		table = append(table, values)
	}
	return table
}

func (r *detailReader) value(line int, cell string, places int, q quantity) int64 {
	if cell == "" && q.none >= 0 || r.err != nil {
		return q.none
	}
	magnitude, sign := cell, int64(1)
	if rest, isNegative := unsigned(cell); isNegative && q.mayBeBehind {
		magnitude, sign = rest, -1
	}
	d, err := parseDecimal(magnitude, r.mark)
	if err != nil {
		r.err = r.errorf(line, "the %s %.40q %v", q.name, cell, err)
		return 0
	}
	ticks, fits := d.ticks(places, q.most)
	if !fits {
		r.err = r.errorf(line, "the %s %.40q exceeds the limit of %d units of the last decimal place", q.name, cell, q.most)
	}
	return sign * ticks
}

// inFinerTicks returns a textbook instance with so many decimals.
func inFinerTicks(in *solver.Instance, places int) (*solver.Instance, error) {
	if places == in.Decimals {
		return in, nil
	}
	factor := int64(math.Pow10(places - in.Decimals))
	times := make([][]int64, in.Jobs())
	for j := range times {
		for _, t := range in.Job(j) {
			times[j] = append(times[j], min(t, solver.MaxTime/factor+1)*factor) // which is refused, and does not overflow
		}
	}
	finer, err := solver.NewInstance(in.Name, times)
	if err != nil {
		return nil, err
	}
	finer.Decimals, finer.JobNames, finer.MachineNames = places, in.JobNames, in.MachineNames
	finer.LowerBound, finer.UpperBound = in.LowerBound*factor, in.UpperBound*factor
	return finer, nil
}
