package data

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"github.com/seqmine/seqmine/solver"
)

// This file reads the layouts of benchmarks, where each instance opens with its size.

var (
	announcesSize = regexp.MustCompile(`(?i)(?:number|nb|no\.?) of jobs|^n?_?jobs[ ,;]+n?_?machines$|^n m$`)
	instanceName  = regexp.MustCompile(`(?i)^instance:? +(\S+)$`)
)

// sizeLine is "n m", "n m seed upper" or Taillard's "n m seed upper lower".
type sizeLine struct {
	line           int
	jobs, machines int
	numbers        []int64
	split          bool // one number on each of two lines
}

func integers(r row) ([]int64, bool) {
	var numbers []int64
	for _, cell := range r.filled() {
		if !isDigits(cell) {
			return nil, false
		}
		n, _ := strconv.ParseInt(cell, 10, 64) // an overflow gives the largest value, which is refused later
		numbers = append(numbers, n)
	}
	return numbers, true
}

// readSize reads a size line at the head of rows, and returns the rows after it.
func (p *parser) readSize(rows []row) (size sizeLine, rest []row, ok bool) {
	size.line, rest = rows[0].line, rows[1:]
	if size.numbers, ok = integers(rows[0]); ok && len(size.numbers) == 1 && len(rest) > 0 {
		second, isNumber := integers(rest[0])
		size.numbers, size.split, rest, ok = append(size.numbers, second...), true, rest[1:], isNumber && len(second) == 1
	}
	if !ok || len(size.numbers) < 2 || len(size.numbers) > 6 {
		return size, rest, false
	}
	if size.jobs, size.machines = int(size.numbers[0]), int(size.numbers[1]); p.SizeLine == "mn" {
		size.jobs, size.machines = size.machines, size.jobs
	}
	return size, rest, true
}

// timeCount is a row's width, less any label.
func timeCount(r row) int {
	if r.hasLabel() {
		return len(r.filled()) - 1
	}
	return len(r.filled())
}

// hasSizeLine tells a size line from a first row of times.
func (p *parser) hasSizeLine(rows []row) (bool, error) {
	first := slices.IndexFunc(rows, func(r row) bool { return !r.isCaption() })
	if p.SizeLine == "none" || first < 0 {
		return false, nil
	}
	size, rest, ok := p.readSize(rows[first:])
	if p.SizeLine != "" || !ok {
		return p.SizeLine != "", nil
	}
	if slices.ContainsFunc(rows[:first], func(r row) bool { return announcesSize.MatchString(r.text()) || instanceName.MatchString(r.text()) }) {
		return true, nil
	}
	body := slices.DeleteFunc(slices.Clone(rest), func(r row) bool { return !r.isData() })
	if len(body) == 0 {
		return p.delimiter == spaces && len(size.numbers) == 2 && !size.split, nil
	}
	width, sizeWidth := len(body[0].filled()), len(rows[first].filled())
	if first > 0 && len(rows[first-1].cells) == len(body[0].cells) && !rows[first-1].isData() && (p.delimiter != spaces || namesAxis(rows[first-1].cells)) {
		return false, nil // the row above heads a table
	}
	fits := size.fits(timeCount(body[0]))
	if width != sizeWidth || body[0].hasLabel() {
		return fits || sizeWidth == 2 && (p.delimiter == spaces || size.jobs > solver.MaxJobs), nil
	}
	// The line is as wide as the rows below, so it may be one of them.
	exact := fits && size.rowCount(body) == len(body)
	switch {
	case size.split || !fits:
		return false, nil
	case exact && sizeWidth == 2 && p.delimiter == spaces:
		return true, nil
	case exact && sizeWidth != 3 && sizeWidth != 6, sizeWidth == 2 && p.delimiter == spaces:
		return false, p.errorf(size.line, "%q may be the size or a row of times (%d rows follow); pass --size-line nm or --size-line none",
			rows[first].text(), len(body))
	}
	return false, nil
}

func (s sizeLine) fits(width int) bool {
	return width == s.jobs || width == s.machines || width == 2*s.machines
}

// isPairs tells pairs from one row per machine, where n = 2m makes their widths agree.
func (s sizeLine) isPairs(body []row) bool {
	if timeCount(body[0]) != 2*s.machines {
		return false
	}
	if s.jobs != 2*s.machines {
		return true
	}
	return len(body) > s.machines && !slices.ContainsFunc(body[:s.machines+1], func(r row) bool {
		_, ok := route(row{cells: r.filled()})
		return !ok || timeCount(r) != 2*s.machines
	})
}

// rowCount returns how many rows the size calls for, given a first row that fits.
func (s sizeLine) rowCount(body []row) int {
	if s.isPairs(body) || timeCount(body[0]) == s.machines {
		return s.jobs
	}
	return s.machines
}

func (p *parser) sizedInstances(rows []row) ([]*solver.Instance, error) {
	var instances []*solver.Instance
	var names []string // "" where the file gives none
	name, separated, lastWidth := "", true, 0
	for len(rows) > 0 {
		r := rows[0]
		if r.isCaption() && (len(instances) == 0 || separated || r.afterGap || timeCount(r) != lastWidth || !r.isData()) {
			if match := instanceName.FindStringSubmatch(r.text()); match != nil {
				name = match[1]
			}
			rows, separated = rows[1:], true
			continue
		}
		size, rest, ok := p.readSize(rows)
		body := rest[leadingProse(rest):]
		if len(instances) > 0 && (!ok || len(body) == 0 || !size.fits(timeCount(body[0])) || !separated && !r.afterGap && timeCount(r) == lastWidth) {
			return nil, p.errorf(r.line, "unexplained extra numbers after the %s instance", instances[len(instances)-1].Package())
		} else if !ok {
			return nil, p.errorf(r.line, "expected the numbers of jobs and machines, not %.40q", r.text())
		}
		in, used, err := p.sizedInstance(size, body)
		if err != nil {
			return nil, err
		}
		instances, names = append(instances, in), append(names, name)
		rows, name, separated, lastWidth = body[used:], "", false, timeCount(body[0])
	}
	if len(instances) == 0 {
		return nil, p.errorf(1, "found no processing times")
	}
	for k, in := range instances {
		if len(instances) > 1 {
			if in.Name = fmt.Sprintf("%s_%d", in.Name, k+1); names[k] == "" {
				in.Name = cmp.Or(matchTaillard(in, BestBounds), in).Name
			}
		}
		in.Name = cmp.Or(names[k], in.Name)
	}
	return instances, nil
}

func leadingProse(rows []row) int {
	if first := slices.IndexFunc(rows, row.isData); first >= 0 {
		return first
	}
	return len(rows)
}

// sizedInstance reads the times that size announces, and returns how many rows they took.
func (p *parser) sizedInstance(size sizeLine, body []row) (in *solver.Instance, used int, err error) {
	if size.split && p.SizeLine == "" && p.Rows != "" && len(body) > 0 && (timeCount(body[0]) == size.machines) == (p.Rows == rowPerMachine) {
		size.jobs, size.machines = size.machines, size.jobs
	}
	if err := solver.CheckSize(size.jobs, size.machines); err != nil {
		return nil, 0, p.errorf(size.line, "%v", err)
	}
	g, err := p.sizedGrid(size, body)
	if err != nil {
		return nil, 0, err
	}
	used = len(g.rows)
	if len(body) > used && machineHeading.MatchString(body[used].text()) {
		return nil, 0, p.errorf(body[used].line, "a table of machine orders follows the times: this is a job shop or an open shop, not a flow shop")
	}
	if count := len(size.numbers); count == 3 || count == 6 {
		return nil, 0, p.errorf(size.line, "unexplained extra numbers: a size line is \"jobs machines\", then perhaps \"seed upper-bound lower-bound\"")
	}
	orientation, err := p.sizedOrientation(size, g, size.isPairs(body))
	if err != nil {
		return nil, 0, err
	}
	if in, err = p.instance(g, orientation); err != nil {
		return nil, 0, err
	}
	bounds := append(slices.Clone(size.numbers), 0, 0, 0)
	if err := setBounds(in, decimal{digits: bounds[4]}, decimal{digits: bounds[3]}); err != nil {
		return nil, 0, p.errorf(size.line, "%v", err)
	}
	return in, used, nil
}

func (p *parser) sizedGrid(size sizeLine, body []row) (*grid, error) {
	if len(body) == 0 {
		return nil, p.errorf(size.line, "no times follow the size %dx%d", size.jobs, size.machines)
	}
	width := timeCount(body[0])
	if !size.fits(width) {
		return nil, p.errorf(body[0].line, "%s, but the size %dx%d on line %d calls for %d per job, %d per machine or %d in pairs",
			describeWidth(body[0]), size.jobs, size.machines, size.line, size.machines, size.jobs, 2*size.machines)
	}
	g, count := &grid{}, size.rowCount(body)
	for _, r := range body[:min(count, len(body))] {
		if !r.isData() && timeCount(r)+1 < width {
			break
		}
		if r.hasLabel() && !body[0].hasLabel() {
			return nil, p.errorf(r.line, "%.40q is not a number", r.cells[0])
		}
		if timeCount(r) != width || r.hasLabel() != body[0].hasLabel() {
			return nil, p.errorf(r.line, "%s, but line %d has %d", describeWidth(r), body[0].line, width)
		}
		g.rows = append(g.rows, row{line: r.line, cells: slices.Clone(r.filled())})
	}
	if len(g.rows) < count {
		return nil, p.errorf(g.rows[len(g.rows)-1].line, "the times end after %d rows, but the size %dx%d on line %d calls for %d",
			len(g.rows), size.jobs, size.machines, size.line, count)
	}
	if body[0].hasLabel() {
		g.takeLabels()
	}
	return g, nil
}

func describeWidth(r row) string {
	if r.written > len(r.filled()) {
		return fmt.Sprintf("ragged row: it has an empty cell and %d numbers", timeCount(r))
	}
	return fmt.Sprintf("ragged row: it has %d numbers", timeCount(r))
}

func (p *parser) sizedOrientation(size sizeLine, g *grid, pairs bool) (string, error) {
	if pairs {
		return rowPerJob, p.takePairs(g)
	}
	if named := g.namedOrientation(); named != "" {
		return p.settled(named, "its labels say"), nil
	}
	byShape := rowPerMachine
	if len(g.rows) == size.jobs {
		byShape = rowPerJob
	}
	switch {
	case size.split && p.SizeLine == "" && size.jobs < size.machines:
		return p.askOrientation(g, "sizes on separate lines come in either order")
	case size.jobs != size.machines || size.jobs == 1:
		return p.settled(byShape, "its size line, read as jobs then machines (see --size-line), says"), nil
	case len(size.numbers) == 5:
		return p.settled(rowPerMachine, "Taillard's header says"), nil
	}
	return p.askOrientation(g, "the matrix is square")
}
