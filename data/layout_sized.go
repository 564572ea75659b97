package data

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"

	"github.com/seqmine/seqmine/solver"
)

// This file reads the layouts of benchmarks, where each instance opens with its size.

var (
	announcesSize = regexp.MustCompile(`(?i)(?:number|nb|no\.?) of jobs|^n?_?jobs[ ,;]+n?_?machines$|^n m$`)
	instanceName  = regexp.MustCompile(`(?i)^instance:? +(\S+)$`)
)

func announcesInstance(r row) bool {
	return announcesSize.MatchString(r.text()) || instanceName.MatchString(r.text())
}

// claimSized tells a size line from a first row of times.
func claimSized(p *parser, s sheet) claim {
	c := claim{
		read: func() ([]*solver.Instance, error) { return p.sizedInstances(s.rows) },
		flag: "--size-line nm",
	}
	first := slices.IndexFunc(s.rows, func(r row) bool { return !r.isCaption() })
	if p.SizeLine == "none" || first < 0 {
		return claim{}
	}
	size, rest, ok := p.readSize(s.rows[first:])
	body := slices.DeleteFunc(slices.Clone(rest), func(r row) bool { return !r.isData() })
	c.line = size.line
	c.what = fmt.Sprintf("the size (%d rows follow)", len(body))
	switch {
	case p.SizeLine != "":
		c.fit, c.evidence = unmistakable, "--size-line says that there is a size"
	case !ok:
	case slices.ContainsFunc(s.rows[:first], announcesInstance):
		c.fit, c.evidence = unmistakable, "a caption announces the size"
	case first > 0 && len(body) > 0 && p.headsTable(s.rows[first-1], body[0]):
	default:
		c.fit = p.fitByShape(size, len(s.rows[first].filled()), body)
		c.evidence = fmt.Sprintf("line %d has the size of the rows below", size.line)
	}
	return c
}

func (p *parser) headsTable(above, times row) bool {
	return len(above.cells) == len(times.cells) && !above.isData() && (p.delimiter != spaces || namesAxis(above.cells))
}

func (p *parser) fitByShape(size sizeLine, sizeWidth int, body []row) fit {
	likelyIf := func(holds bool) fit {
		if holds {
			return likely
		}
		return noFit
	}
	isSpacedPair := sizeWidth == 2 && p.delimiter == spaces
	if len(body) == 0 {
		return likelyIf(isSpacedPair)
	}
	fits := size.fits(timeCount(body[0])) || size.hasMachinesFirst(body)
	if len(body[0].filled()) != sizeWidth || body[0].hasLabel() || size.extra != nil {
		return likelyIf(fits || isSpacedPair || sizeWidth == 2 && size.jobs > solver.MaxJobs)
	}
	// The line is as wide as the rows below, so it may be one of them.
	if size.split || !fits {
		return noFit
	}
	isExact := size.rowCount(body) == rowsLike(body)
	switch {
	case isExact && isSpacedPair:
		return likely
	case isExact && sizeWidth != 3 && sizeWidth != 6, isSpacedPair:
		return possible
	}
	return noFit
}

// rowsLike counts the rows up to any that is of another width than the first.
func rowsLike(body []row) int {
	if other := slices.IndexFunc(body, func(r row) bool { return timeCount(r) != timeCount(body[0]) }); other >= 0 {
		return other
	}
	return len(body)
}

func (p *parser) sizedInstances(rows []row) ([]*solver.Instance, error) {
	var instances []*solver.Instance
	var names []string // "" where the file gives none
	for len(rows) > 0 {
		name := ""
		for ; len(rows) > 0 && rows[0].isCaption(); rows = rows[1:] {
			if match := instanceName.FindStringSubmatch(rows[0].text()); match != nil {
				name = match[1]
			}
		}
		if len(rows) == 0 {
			break
		}
		size, rest, ok := p.readSize(rows)
		if !ok {
			return nil, p.errorf(rows[0].line, "expected the numbers of jobs and machines, not %.40q", rows[0].text())
		}
		body := rest[leadingProse(rest):]
		in, used, err := p.sizedInstance(size, body)
		if err != nil {
			return nil, err
		}
		in, rest, err = p.readSections(in, body[used:])
		if err != nil {
			return nil, err
		}
		instances = append(instances, in)
		names = append(names, name)
		t := trailer{parser: p, instance: in, size: size, width: timeCount(body[0])}
		if rows, err = t.skip(rest); err != nil {
			return nil, err
		}
	}
	if len(instances) == 0 {
		return nil, p.errorf(1, "found no processing times")
	}
	for k, in := range instances {
		if len(instances) > 1 && names[k] == "" {
			known, _ := Recognise(in, Bounds1993)
			in.Name = cmp.Or(known.Name, fmt.Sprintf("%s_%d", in.Name, k+1))
		}
		in.Name = cmp.Or(names[k], in.Name)
	}
	return instances, nil
}

// sizedInstance reads the times that size announces, and returns how many rows they took.
func (p *parser) sizedInstance(size sizeLine, body []row) (in *solver.Instance, used int, err error) {
	if size.split && p.SizeLine == "" && p.Rows != "" && len(body) > 0 {
		if rowsAreJobs := timeCount(body[0]) == size.machines; rowsAreJobs == (p.Rows == rowPerMachine) {
			size = size.swapped()
		}
	}
	if p.SizeLine == "" && size.hasMachinesFirst(body) {
		size = size.swapped()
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
		return nil, 0, p.errorf(body[used].line,
			"a table of machine orders follows the times: this is a job shop or an open shop, not a flow shop")
	}
	if count := len(size.numbers); count == 3 || count == 6 {
		return nil, 0, p.errorf(size.line, "unexplained extra numbers: a size line is \"jobs machines\", then perhaps "+
			"\"seed upper-bound lower-bound\"; with a number of factories it is a distributed shop, not a flow shop")
	}
	if size.isPairs(body) {
		in, err = p.pairsInstance(g)
	} else {
		in, err = p.instance(g, p.sizedOrientation(size, g))
	}
	if err != nil {
		return nil, 0, err
	}
	return in, used, p.takeBounds(in, size)
}

func (p *parser) takeBounds(in *solver.Instance, size sizeLine) error {
	numbers := append(slices.Clone(size.numbers), 0, 0, 0)
	upper, lower := numbers[3], numbers[4]
	line := size.line
	if size.extra != nil {
		numbers, _ = integers(*size.extra)
		line = size.extra.line
		bounds := numbers[max(len(numbers)-2, 0):] // a seed may come first
		upper = slices.Max(bounds)
		if len(bounds) == 2 {
			lower = slices.Min(bounds)
		}
		if len(numbers) > 3 || upper < in.Floor(solver.Makespan)/in.TicksPerUnit() {
			return p.errorf(line, "%.40q is neither a row of times nor bounds on the makespan; if it counts factories "+
				"or parallel machines, this is a distributed or flexible shop, not a flow shop", size.extra.text())
		}
		p.assume("line %d is read as bounds on the makespan; --bounds overrides them", line)
	}
	if err := setBounds(in, decimal{digits: lower}, decimal{digits: upper}); err != nil {
		return p.errorf(line, "%v", err)
	}
	return nil
}

func (p *parser) sizedGrid(size sizeLine, body []row) (*grid, error) {
	if len(body) == 0 {
		return nil, p.errorf(size.line, "no times follow the size %dx%d", size.jobs, size.machines)
	}
	width := timeCount(body[0])
	if !size.fits(width) {
		return nil, p.errorf(body[0].line,
			"%s, but the size %dx%d on line %d calls for %d per job, %d per machine or %d in pairs",
			describeWidth(body[0]), size.jobs, size.machines, size.line, size.machines, size.jobs, 2*size.machines)
	}
	g := &grid{sized: true}
	count := size.rowCount(body)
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
		return nil, p.errorf(g.rows[len(g.rows)-1].line,
			"the times end after %d rows, but the size %dx%d on line %d calls for %d",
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

func (p *parser) sizedOrientation(size sizeLine, g *grid) orientation {
	if named := g.namedOrientation(); named != "" {
		return orientation{named, settled, "its labels say"}
	}
	byShape := rowPerMachine
	if len(g.rows) == size.jobs {
		byShape = rowPerJob
	}
	switch {
	case size.split && p.SizeLine == "" && size.jobs < size.machines:
		return orientation{basis: unknown, reason: "sizes on separate lines come in either order"}
	case size.jobs != size.machines || size.jobs == 1:
		return orientation{byShape, bySize, "its size line, read as jobs then machines (see --size-line), says"}
	case len(size.numbers) == 5:
		return orientation{rowPerMachine, settled, "Taillard's header says"}
	}
	return orientation{basis: unknown, reason: "the matrix is square"}
}
