package data

import (
	"slices"
	"strconv"

	"github.com/seqmine/seqmine/solver"
)

// The values of [Format.Rows].
const rowPerJob, rowPerMachine = "jobs", "machines"

// grid is a rectangle of times as the file has it, with any names.
type grid struct {
	rows                  []row
	rowNames, columnNames []string
	headerLine            int
}

// takeLabels moves the first column into rowNames.
func (g *grid) takeLabels() {
	for k := range g.rows {
		g.rowNames, g.rows[k].cells = append(g.rowNames, g.rows[k].cells[0]), g.rows[k].cells[1:]
	}
}

// namedOrientation returns what names such as M1 or J1 say the rows are, or "".
func (g *grid) namedOrientation() string {
	firstFew := func(names []string) []string { return names[:min(len(names), 2)] } // a total may come last
	rows, columns := firstFew(g.rowNames), firstFew(g.columnNames)
	switch {
	case allMatch(machineLabel, columns) || allMatch(jobLabel, rows):
		return rowPerJob
	case allMatch(machineLabel, rows) || allMatch(jobLabel, columns):
		return rowPerMachine
	}
	return ""
}

// settled returns the orientation that the content has decided. The flag must not
// overrule it: it applies to a whole folder, for the sake of the files that need it.
func (p *parser) settled(orientation, by string) string {
	if p.Rows != "" && p.Rows != orientation {
		p.notef("--rows %s does not apply: %s that its rows are %s", p.Rows, by, orientation)
	}
	return orientation
}

func (p *parser) askOrientation(g *grid, cause string) (string, error) {
	if p.Rows != "" {
		return p.Rows, nil
	}
	return "", p.errorf(g.rows[0].line, "cannot tell whether the %d rows of %d times are jobs or machines, as %s; pass --rows jobs or --rows machines",
		len(g.rows), len(g.rows[0].cells), cause)
}

func (p *parser) instance(g *grid, orientation string) (*solver.Instance, error) {
	jobs, machines := len(g.rows), len(g.rows[0].cells)
	if orientation == rowPerMachine {
		jobs, machines = machines, jobs
	}
	if err := solver.CheckSize(jobs, machines); err != nil {
		return nil, p.errorf(g.rows[0].line, "%v", err)
	}
	times, places, err := p.times(g.rows)
	if err != nil {
		return nil, err
	}
	if times, g.rowNames, err = p.dropTotal(times, g.rowNames, "row", func(k int) int { return g.rows[k].line }); err != nil {
		return nil, err
	}
	if times, g.columnNames, err = p.dropTotal(transpose(times), g.columnNames, "column", func(int) int { return g.headerLine }); err != nil {
		return nil, err
	}
	jobNames, machineNames := g.columnNames, g.rowNames
	if orientation == rowPerJob {
		times, jobNames, machineNames = transpose(times), g.rowNames, g.columnNames
	}
	if i := slices.IndexFunc(machineNames, otherColumn.MatchString); i >= 0 {
		return nil, p.errorf(max(g.headerLine, 1), "%q does not look like a machine; remove it, or rename it if it is one", machineNames[i])
	}
	p.noteMachineOrder(machineNames)
	in, err := solver.NewInstance(stem(p.file), times)
	if err != nil {
		return nil, p.errorf(g.rows[0].line, "%v", err)
	}
	in.Decimals, in.JobNames, in.MachineNames = places, jobNames, machineNames
	return in, nil
}

// dropTotal removes a row that is the sum of the others, and is named so or left unnamed.
func (p *parser) dropTotal(times [][]int64, names []string, what string, line func(int) int) ([][]int64, []string, error) {
	if k := slices.IndexFunc(names, summaryLabel.MatchString); k >= 2 {
		return nil, nil, p.errorf(line(k), "the %s %q looks like a summary, not like times; remove or rename it", what, names[k])
	}
	k, last := slices.IndexFunc(names, totalLabel.MatchString), len(times)-1
	switch {
	case k >= 0 && !isSumOfOthers(times, k):
		return nil, nil, p.errorf(line(k), "the %s %q is not the sum of the others; remove or rename it", what, names[k])
	case k >= 0:
	case last < 2 || !isSumOfOthers(times, last):
		return times, names, nil
	case slices.Index(names, "") == last:
		k = last
	default:
		p.notef("the last %s is the sum of the others, but is read as times; remove it if it is a total", what)
		return times, names, nil
	}
	p.notef("left out the %s %q, which is the sum of the others", what, names[k])
	return slices.Delete(times, k, k+1), slices.Delete(slices.Clone(names), k, k+1), nil
}

func isSumOfOthers(times [][]int64, k int) bool {
	for c, total := range times[k] {
		for other := range times {
			if other != k {
				total -= times[other][c]
			}
		}
		if total != 0 {
			return false
		}
	}
	return len(times) > 1
}

func transpose(times [][]int64) [][]int64 {
	flipped := make([][]int64, len(times[0]))
	for c := range flipped {
		flipped[c] = make([]int64, len(times))
		for r := range times {
			flipped[c][r] = times[r][c]
		}
	}
	return flipped
}

// route returns the machine numbers in a row of machine/time pairs, if they
// name every machine once, counting from 0 or 1.
func route(r row) ([]int, bool) {
	var machines []int
	for c := 0; c+1 < len(r.cells); c += 2 {
		machine, err := strconv.Atoi(r.cells[c])
		if err != nil {
			return nil, false
		}
		machines = append(machines, machine)
	}
	sorted := slices.Sorted(slices.Values(machines))
	for i, machine := range sorted {
		if machine != sorted[0]+i || sorted[0] < 0 || sorted[0] > 1 {
			return nil, false
		}
	}
	return machines, len(machines) > 0 && len(r.cells)%2 == 0
}

// takePairs keeps the times of machine/time pairs.
func (p *parser) takePairs(g *grid) error {
	var first []int
	for k, r := range g.rows {
		machines, ok := route(r)
		switch {
		case !ok:
			return p.errorf(r.line, "expected machine/time pairs that name each of %d machines once, counting from 0 or 1", len(r.cells)/2)
		case k == 0:
			first = machines
		case !slices.Equal(machines, first):
			return p.errorf(r.line, "this job visits the machines in another order than the first: this is a job shop, not a flow shop")
		}
		for i := range machines {
			r.cells[i] = r.cells[2*i+1]
		}
		g.rows[k].cells = r.cells[:len(machines)]
	}
	for _, machine := range first {
		if !slices.IsSorted(first) {
			g.columnNames = append(g.columnNames, strconv.Itoa(machine+1-slices.Min(first)))
		}
	}
	return nil
}
