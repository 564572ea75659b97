package data

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"github.com/seqmine/seqmine/solver"
)

// This file looks for due dates, quantities and the like among the machines.

// checkMachines refuses a machine that its name, or two signs, show to be none. It speaks up on one sign.
func (p *parser) checkMachines(in *solver.Instance, g *grid, rows string) error {
	if len(p.Columns) > 0 {
		return nil
	}
	breaksPattern := oddNames(in.MachineNames)
	for i, size := range oddSizes(in) {
		line := cmp.Or(g.headerLine, g.rows[0].line)
		if rows == rowPerMachine {
			line = g.rows[i].line
		}
		name := in.MachineName(i)
		advice := "--drop " + strconv.Quote(name)
		if in.MachineNames == nil {
			name = "number " + name
			advice = "--drop with its column's number"
		}
		isNamedOther := otherColumn.MatchString(name)
		var signs []string
		if breaksPattern[i] {
			signs = append(signs, "its heading is unlike the others")
		}
		if size != "" {
			signs = append(signs, "its values are far "+size+" the others")
		}
		switch {
		case isNamedOther:
			return p.errorf(line, "%q does not look like a machine; pass %s, or --columns all if it is one",
				name, advice)
		case g.sized || signs == nil:
		case len(signs) == 2 && size == "above":
			return p.errorf(line, "%q does not look like a machine, as %s and %s; "+
				"pass %s, or --columns all if it is one",
				name, signs[0], signs[1], advice)
		default:
			p.assume("%q is read as a machine, though %s; pass %s if it is none", name, signs[0], advice)
		}
	}
	return nil
}

// oddNames marks the names outside a series, such as M1, M2, that at least half of them belong to.
func oddNames(names []string) map[int]bool {
	members := map[string]int{}
	for _, name := range names {
		if stem, ok := seriesOf(name); ok {
			members[stem]++
		}
	}
	odd := map[int]bool{}
	for i, name := range names {
		stem, ok := seriesOf(name)
		odd[i] = !ok || members[stem] < 2
	}
	inSeries := len(slices.DeleteFunc(slices.Collect(maps.Values(odd)), func(isOdd bool) bool { return isOdd }))
	if 2*inSeries < len(names) {
		return nil
	}
	return odd
}

// oddSizes says of each machine whether its times are far "above" or "below" all the others', or else "".
func oddSizes(in *solver.Instance) []string {
	const fewestJobs, farAbove, farBelow = 3, 3, 5
	sizes := make([]string, in.Machines())
	if in.Jobs() < fewestJobs || in.Machines() < 3 {
		return sizes
	}
	loads := make([]float64, in.Machines())
	coversJob := slices.Repeat([]bool{true}, in.Machines()) // as a due date does
	for j := range in.Jobs() {
		total := in.TotalTime(j)
		for i, t := range in.Job(j) {
			loads[i] += float64(t)
			coversJob[i] = coversJob[i] && t > total-t
		}
	}
	// Two such columns must not hide each other.
	sorted := slices.Sorted(slices.Values(loads))
	typical := sorted[(len(sorted)-1)/2]
	for i, load := range loads {
		if coversJob[i] || load > farAbove*typical {
			sizes[i] = "above"
		} else if load*farBelow < typical {
			sizes[i] = "below"
		}
	}
	return sizes
}
