package data

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/solver"
)

// This file reads the benchmarks' layouts that have due dates or setups.

// bareSize reads "n m", on one line or two, after any captions. It returns the rows of numbers that follow.
func (p *parser) bareSize(s sheet) (size sizeLine, body []row, ok bool) {
	first := slices.IndexFunc(s.rows, func(r row) bool { return !r.isCaption() })
	if first < 0 || p.SizeLine == "none" || p.SizeLine == "mn" || p.Rows == rowPerMachine {
		return size, nil, false
	}
	var numbers []int64
	for body = s.rows[first:]; len(numbers) < 2 && len(body) > 0; body = body[1:] {
		more, ok := integers(body[0])
		if !ok || len(more) == 0 {
			return size, nil, false
		}
		numbers = append(numbers, more...)
	}
	if len(numbers) != 2 || slices.Min(numbers) < 1 || slices.Max(numbers) > solver.MaxJobs {
		return size, nil, false
	}
	for len(body) > 0 && !body[len(body)-1].isData() {
		body = body[:len(body)-1]
	}
	return sizeLine{jobs: int(numbers[0]), machines: int(numbers[1]), line: s.rows[first].line}, body, true
}

func allAreWide(rows []row, width int) bool {
	return !slices.ContainsFunc(rows, func(r row) bool { return len(r.cells) != width || r.hasLabel() })
}

func (p *parser) rowPerJobInstance(rows []row, d detailRows) (*solver.Instance, error) {
	in, err := p.instance(&grid{rows: rows, sized: true}, orientation{rowPerJob, settled, "its layout says"})
	if err != nil {
		return nil, err
	}
	return p.withDetails(in, d)
}

// claimDueFirst recognises the size, a line of due dates, and a row for each job.
func claimDueFirst(p *parser, s sheet) claim {
	size, body, ok := p.bareSize(s)
	if !ok || size.jobs < 3 || len(body) != size.jobs+1 {
		return claim{}
	}
	due, times := body[:1], body[1:]
	if !allAreWide(due, size.jobs) || !allAreWide(times, size.machines) {
		return claim{}
	}
	// In a square shop, only its size tells the line from one row of times too many.
	isRival := func(r row) bool { return 2*roughSum(r) >= roughSum(due[0]) }
	if size.jobs == size.machines && slices.ContainsFunc(times, isRival) {
		return claim{}
	}
	read := func() (*solver.Instance, error) {
		return p.rowPerJobInstance(times, detailRows{line: due[0].line, due: due})
	}
	return claim{fit: unmistakable, evidence: "a line with a due date for each job precedes the times", read: one(read)}
}

func roughSum(r row) (sum float64) {
	for _, cell := range r.cells {
		d, _ := parseDecimal(cell, ".")
		sum += float64(d.digits) / math.Pow10(d.places)
	}
	return sum
}

// claimSetupsAfter recognises the size, a row for each job, and a square of setups for each machine.
func claimSetupsAfter(p *parser, s sheet) claim {
	size, body, ok := p.bareSize(s)
	n := size.jobs
	if !ok || n < 2 || int64(len(body)) != int64(n)*int64(1+size.machines) {
		return claim{}
	}
	if !allAreWide(body[:n], size.machines) || !allAreWide(body[n:], n) {
		return claim{}
	}
	for k, r := range body[n:] {
		if diagonal, isWhole := wholeNumber(r.cells[k%n]); !isWhole || diagonal != 0 {
			return claim{}
		}
	}
	read := func() (*solver.Instance, error) {
		between := slices.Collect(slices.Chunk(body[n:], n))
		return p.rowPerJobInstance(body[:n], detailRows{line: body[n].line, between: between})
	}
	evidence := "a square with a diagonal of zeros follows the times for each machine"
	return claim{fit: unmistakable, evidence: evidence, read: one(read)}
}

var squareHeading = regexp.MustCompile(`^[Mm] ?\d+$`)

// readSections takes the sections "Reldue" and "SSD" that follow an instance's times, and returns the rows after them.
func (p *parser) readSections(in *solver.Instance, rows []row) (_ *solver.Instance, rest []row, err error) {
	var d detailRows
	for len(rows) > 0 && err == nil {
		heading := rows[0]
		if strings.EqualFold(heading.text(), "Reldue") && d.due == nil {
			rows, err = p.readDates(in, heading, rows[1:], &d)
		} else if strings.EqualFold(heading.text(), "SSD") && d.between == nil {
			rows, err = p.readSquares(in, heading, rows[1:], &d)
		} else {
			break
		}
		d.line = heading.line
	}
	if err == nil && d.line > 0 {
		in, err = p.withDetails(in, d)
	}
	return in, rows, err
}

// section returns so many rows of a width.
func (p *parser) section(heading row, rows []row, count, width int) ([]row, error) {
	for k := range count {
		if k == len(rows) || !rows[k].isData() {
			return nil, p.errorf(heading.line, "%.20q has %d rows, but there are %d jobs", heading.text(), k, count)
		}
		if len(rows[k].cells) != width {
			return nil, p.errorf(rows[k].line, "a row of %.20q needs %d numbers, and this has %d",
				heading.text(), width, len(rows[k].cells))
		}
	}
	return rows[:count], nil
}

// readDates reads, for each job, its release date, due date, a number that is not used, and weight. −1 is none.
func (p *parser) readDates(in *solver.Instance, heading row, rows []row, d *detailRows) ([]row, error) {
	dates, err := p.section(heading, rows, in.Jobs(), 4)
	for _, r := range dates {
		cell := func(c int) row {
			if r.cells[c] == "-1" {
				return row{line: r.line, cells: []string{""}}
			}
			return row{line: r.line, cells: r.cells[c : c+1]}
		}
		d.release = append(d.release, cell(0))
		d.due = append(d.due, cell(1))
		d.weights = append(d.weights, cell(3))
		if r.cells[2] != "-1" {
			p.leaveOut("the third column of Reldue")
		}
	}
	return rows[len(dates):], err
}

// readSquares reads, for each machine in turn, a heading such as M0 and a row for each previous job.
func (p *parser) readSquares(in *solver.Instance, heading row, rows []row, d *detailRows) ([]row, error) {
	var firstHeading int
	for i := range in.Machines() {
		if len(rows) == 0 || !squareHeading.MatchString(rows[0].text()) {
			return nil, p.errorf(heading.line, "SSD has setups for %d machines, but there are %d", i, in.Machines())
		}
		if i == 0 {
			firstHeading = min(firstNumber(rows[0].text()), 1)
		}
		if firstNumber(rows[0].text()) != firstHeading+i {
			return nil, p.errorf(rows[0].line, "expected the setups of M%d, not %s", firstHeading+i, rows[0].text())
		}
		square, err := p.section(rows[0], rows[1:], in.Jobs(), in.Jobs())
		if err != nil {
			return nil, err
		}
		d.between = append(d.between, square)
		rows = rows[1+in.Jobs():]
	}
	if len(rows) > 0 && squareHeading.MatchString(rows[0].text()) {
		return nil, p.errorf(rows[0].line, "SSD has setups for more than the %d machines", in.Machines())
	}
	return rows, nil
}
