package data

import (
	"slices"
	"strconv"

	"github.com/seqmine/seqmine/solver"
)

// grid is a rectangle of times as the file has it, with any names. Every layout ends in one.
type grid struct {
	rows                  []row
	rowNames, columnNames []string
	headerLine            int
	sized                 bool // the file says how many machines there are
}

// takeLabels moves the first column into rowNames.
func (g *grid) takeLabels() {
	for k, r := range g.rows {
		g.rowNames = append(g.rowNames, r.cells[0])
		g.rows[k].cells = r.cells[1:]
	}
}

// checkWidths blames the first row that is not as wide as most.
func (p *parser) checkWidths(rows []row) error { return p.checkWidthsAre(commonestWidth(rows), rows) }

func (p *parser) checkWidthsAre(width int, rows []row) error {
	for _, r := range rows {
		if len(r.cells) < width && r.written >= width {
			return p.errorf(r.line, "cell %d is empty; write 0 for no time", len(r.cells)+1)
		}
		if len(r.cells) != width {
			return p.errorf(r.line, "ragged row: the other rows have %d cells, and this has %d", width, len(r.cells))
		}
	}
	return nil
}

// commonestWidth prefers the wider of equally common widths, since titles are narrow.
func commonestWidth(rows []row) (width int) {
	counts := map[int]int{}
	for _, r := range rows {
		if !r.isData() {
			continue
		}
		own := len(r.cells)
		counts[own]++
		if counts[own] > counts[width] || counts[own] == counts[width] && own > width {
			width = own
		}
	}
	return width
}

func (p *parser) instance(g *grid, o orientation) (*solver.Instance, error) {
	height, width := len(g.rows), len(g.rows[0].cells)
	if err := solver.CheckSize(max(height, width), min(height, width)); err != nil {
		return nil, p.errorf(g.rows[0].line, "%v", err)
	}
	times, places, err := p.times(g.rows)
	if err != nil {
		return nil, err
	}
	if times, err = p.dropTotals(g, times); err != nil {
		return nil, err
	}
	rows, err := p.orient(g, times, o)
	if err != nil {
		return nil, err
	}
	jobNames, machineNames := g.rowNames, g.columnNames
	if rows == rowPerMachine {
		times = transpose(times)
		jobNames, machineNames = machineNames, jobNames
	}
	in, err := solver.NewInstance(stem(p.file), times)
	if err != nil {
		return nil, p.errorf(g.rows[0].line, "%v", err)
	}
	in.Decimals = places
	in.JobNames = jobNames
	in.MachineNames = machineNames
	p.noteMachineOrder(machineNames)
	return in, p.checkMachines(in, g, rows)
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

// noteMachineOrder speaks up if machines named M1, M2 … are not listed in that order.
func (p *parser) noteMachineOrder(names []string) {
	byNumber := func(a, b string) int { return firstNumber(a) - firstNumber(b) }
	if allMatch(machineLabel, names) && !slices.IsSortedFunc(names, byNumber) {
		p.assume("jobs visit the machines in the order listed, not in the order of their numbers")
	}
}

func firstNumber(label string) int {
	n, _ := strconv.Atoi(digitRun.FindString(label))
	return n
}
