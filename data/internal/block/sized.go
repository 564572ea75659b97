package block

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/ledger"
	"github.com/seqmine/seqmine/data/internal/words"
	"github.com/seqmine/seqmine/solver"
)

// This file reads the layouts of benchmarks, where each instance opens with its size.

var (
	announcesSize = regexp.MustCompile(`(?i)(?:number|nb|no\.?) of jobs|^n?_?jobs[ ,;]+n?_?machines$|^n m$`)
	instanceName  = regexp.MustCompile(`(?i)^instance:? +(\S+)$`)
)

func announcesInstance(r grid.Row) bool {
	return announcesSize.MatchString(r.Text()) || instanceName.MatchString(r.Text())
}

// claimSized tells a size line from a first row of times.
func (f finder) claimSized() claim {
	all := f.sheet.Rows
	c := claim{read: func() ([]Group, error) { return f.sizedGroups(all) }}
	first := grid.FirstData(all)
	if f.SizeLine == "none" || first < 0 {
		return claim{}
	}
	size, rest, ok := f.readSize(all[first:])
	body := slices.DeleteFunc(slices.Clone(rest), func(r grid.Row) bool { return !r.IsData() })
	switch {
	case f.SizeLine != "":
		c.fit, c.evidence = unmistakable, "--size-line says that there is a size"
	case !ok:
	case slices.ContainsFunc(all[:first], announcesInstance):
		c.fit, c.evidence = unmistakable, "a caption announces the size"
	case len(size.numbers) == 2 && slices.ContainsFunc(rest, isSection):
		c.fit, c.evidence = unmistakable, "it has a benchmark's sections"
	case first > 0 && len(body) > 0 && f.headsTable(all[first-1], body[0]):
	default:
		c.fit = f.fitByShape(size, len(all[first].Filled()), body)
		c.evidence = fmt.Sprintf("line %d has the size of the rows below", size.line)
	}
	if c.fit == possible {
		c.doubt = f.Errorf(size.line, "this line may be the size (%d rows follow) or a row of times; "+
			"pass --size-line nm or --size-line none", len(body))
	}
	return c
}

func (f finder) headsTable(above, times grid.Row) bool {
	return len(above.Cells) == len(times.Cells) && !above.IsData() &&
		(f.sheet.Delimiter != grid.Spaces || words.NameAxis(grid.Texts(above.Cells)))
}

func (f finder) fitByShape(size sizeLine, sizeWidth int, body []grid.Row) fit {
	likelyIf := func(holds bool) fit {
		if holds {
			return likely
		}
		return noFit
	}
	isSpacedPair := sizeWidth == 2 && f.sheet.Delimiter == grid.Spaces
	if len(body) == 0 {
		return likelyIf(isSpacedPair)
	}
	fits := size.fits(timeCount(body[0])) || size.hasMachinesFirst(body)
	if len(body[0].Filled()) != sizeWidth || body[0].HasLabel() || size.extra != nil {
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
func rowsLike(body []grid.Row) int {
	if other := slices.IndexFunc(body, func(r grid.Row) bool { return timeCount(r) != timeCount(body[0]) }); other >= 0 {
		return other
	}
	return len(body)
}

func (f finder) sizedGroups(rows []grid.Row) (groups []Group, err error) {
	for len(rows) > 0 {
		var g Group
		for ; len(rows) > 0 && rows[0].IsCaption(); rows = rows[1:] {
			if match := instanceName.FindStringSubmatch(rows[0].Text()); match != nil {
				g.Name = match[1]
			}
			f.passProse(rows[0])
		}
		if len(rows) == 0 {
			break
		}
		if rows, err = f.sizedGroup(&g, rows); err != nil {
			return nil, err
		}
		groups = append(groups, g)
	}
	if len(groups) == 0 {
		return nil, f.Errorf(1, "found no processing times")
	}
	return groups, nil
}

// sizedGroup reads from a size line to the next instance, whose rows it returns.
func (f finder) sizedGroup(g *Group, rows []grid.Row) (next []grid.Row, err error) {
	size, rest, ok := f.readSize(rows)
	if !ok {
		return nil, f.Errorf(rows[0].Line, "expected the numbers of jobs and machines, not %.40q", rows[0].Text())
	}
	f.Use(size.cells)
	for _, r := range rest[:leadingProse(rest)] {
		f.passProse(r)
	}
	body := rest[leadingProse(rest):]
	size = f.rightWayRound(size, body)
	t, err := f.sizedTimes(size, body)
	if err != nil {
		return nil, err
	}
	g.Tables = []Table{t}
	g.Bounds = f.bounds(size)
	if rest, err = f.readSections(g, size, body[len(t.Rows):]); err != nil {
		return nil, err
	}
	return trailer{finder: f, size: size, width: timeCount(body[0])}.skip(rest)
}

func (f finder) rightWayRound(size sizeLine, body []grid.Row) sizeLine {
	if size.split && f.SizeLine == "" && f.Rows != "" && len(body) > 0 {
		if rowsAreJobs := timeCount(body[0]) == size.machines; rowsAreJobs == (f.Rows == ledger.RowPerMachine) {
			size = size.swapped()
		}
	}
	if f.SizeLine == "" && size.hasMachinesFirst(body) {
		size = size.swapped()
	}
	return size
}

// sizedTimes reads the times that size announces.
func (f finder) sizedTimes(size sizeLine, body []grid.Row) (Table, error) {
	if err := solver.CheckSize(size.jobs, size.machines); err != nil {
		return Table{}, f.Errorf(size.line, "%v", err)
	}
	rows, err := f.sizedRows(size, body)
	switch count := len(size.numbers); {
	case err != nil:
		return Table{}, err
	case len(body) > len(rows) && words.MachineHeading.MatchString(body[len(rows)].Text()):
		return Table{}, f.Errorf(body[len(rows)].Line,
			"a table of machine orders follows the times: this is a job shop or an open shop, not a flow shop")
	case count == 3 || count == 6:
		return Table{}, f.Errorf(size.line, "unexplained extra numbers: a size line is \"jobs machines\", then perhaps "+
			"\"seed upper-bound lower-bound\"; with a number of factories it is a distributed shop, not a flow shop")
	case size.isPairs(body):
		return f.pairsTable(rows, body[0].HasLabel())
	}
	t := f.sizedTable(rows, f.sizedLie(size, len(rows)))
	if body[0].HasLabel() {
		t.Labels = "yes"
	}
	return t, nil
}

func (f finder) bounds(size sizeLine) Bounds {
	numbers := append(slices.Clone(size.numbers), 0, 0, 0)
	if size.extra == nil {
		return Bounds{Upper: numbers[3], Lower: numbers[4], Line: size.line}
	}
	f.Use(size.extra.Cells)
	b := Bounds{Line: size.extra.Line}
	b.Doubt = f.Errorf(b.Line, "%.40q is neither a row of times nor bounds on the makespan; if it counts factories "+
		"or parallel machines, this is a distributed or flexible shop, not a flow shop", size.extra.Text())
	if numbers, _ = integers(*size.extra); len(numbers) <= 3 {
		bounds := numbers[max(len(numbers)-2, 0):] // a seed may come first
		b.Upper = slices.Max(bounds)
		if len(bounds) == 2 {
			b.Lower = slices.Min(bounds)
		}
	}
	return b
}

func (f finder) sizedRows(size sizeLine, body []grid.Row) (rows [][]grid.Cell, err error) {
	if len(body) == 0 {
		return nil, f.Errorf(size.line, "no times follow the size %dx%d", size.jobs, size.machines)
	}
	width := timeCount(body[0])
	if !size.fits(width) {
		seen := describeWidth(body[0])
		if rowsLike(body) > 1 {
			seen = fmt.Sprintf("the rows have %d numbers each", width)
		}
		return nil, f.Errorf(body[0].Line,
			"%s, but the size %dx%d on line %d calls for %d per job, %d per machine or %d in pairs",
			seen, size.jobs, size.machines, size.line, size.machines, size.jobs, 2*size.machines)
	}
	count := size.rowCount(body)
	for _, r := range body[:min(count, len(body))] {
		if !r.IsData() && timeCount(r)+1 < width {
			break
		}
		if r.HasLabel() && !body[0].HasLabel() {
			return nil, f.Errorf(r.Line, "%.40q is not a number", r.Cells[0].Text)
		}
		if timeCount(r) != width || r.HasLabel() != body[0].HasLabel() {
			return nil, f.Errorf(r.Line, "%s, but line %d has %d", describeWidth(r), body[0].Line, width)
		}
		rows = append(rows, r.Filled())
	}
	if len(rows) < count {
		return nil, f.Errorf(
			body[len(rows)-1].Line,
			"the times end after %d rows, but the size %dx%d on line %d calls for %d",
			len(rows),
			size.jobs,
			size.machines,
			size.line,
			count,
		)
	}
	return rows, nil
}

func describeWidth(r grid.Row) string {
	if r.Written > len(r.Filled()) {
		return fmt.Sprintf("ragged row: it has an empty cell and %d numbers", timeCount(r))
	}
	return fmt.Sprintf("ragged row: it has %d numbers", timeCount(r))
}

func (f finder) sizedLie(size sizeLine, rows int) Lie {
	byShape := ledger.RowPerMachine
	if rows == size.jobs {
		byShape = ledger.RowPerJob
	}
	switch {
	case size.split && f.SizeLine == "" && size.jobs < size.machines:
		return Lie{Reason: "sizes on separate lines come in either order"}
	case size.jobs != size.machines || size.jobs == 1:
		return Lie{byShape, BySize, "its size line, read as jobs then machines (see --size-line), says"}
	case len(size.numbers) == 5:
		return Lie{ledger.RowPerMachine, Settled, "Taillard's header says"}
	}
	return Lie{Reason: "the matrix is square"}
}
