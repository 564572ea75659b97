package data

import (
	"slices"
	"strconv"
)

// sizeLine is "n m", "n m seed upper" or Taillard's "n m seed upper lower".
type sizeLine struct {
	line           int
	jobs, machines int
	numbers        []int64
	split          bool // one number on each of two lines
	extra          *row // a few more numbers on a line of their own, such as bounds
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
	size.line = rows[0].line
	rest = rows[1:]
	size.numbers, ok = integers(rows[0])
	if ok && len(size.numbers) == 1 && len(rest) > 0 {
		second, isNumber := integers(rest[0])
		ok = isNumber && len(second) == 1
		size.numbers = append(size.numbers, second...)
		size.split = true
		rest = rest[1:]
	}
	if !ok || len(size.numbers) < 2 || len(size.numbers) > 6 {
		return size, rest, false
	}
	const beyondLimits = 1<<31 - 1
	size.jobs = int(min(size.numbers[0], beyondLimits))
	size.machines = int(min(size.numbers[1], beyondLimits))
	if p.SizeLine == "mn" {
		size = size.swapped()
	}
	if size.precedesTimes(rest) {
		size.extra = &rest[0]
		rest = rest[1:]
	}
	return size, rest, true
}

func (s sizeLine) swapped() sizeLine {
	s.jobs, s.machines = s.machines, s.jobs
	return s
}

// precedesTimes reports whether the first of rows is no row of times, since all of those follow it.
func (s sizeLine) precedesTimes(rows []row) bool {
	if len(rows) < 2 || len(s.numbers) > 2 {
		return false
	}
	numbers, ok := integers(rows[0])
	body := rows[1+leadingProse(rows[1:]):]
	if !ok || len(body) == 0 || len(numbers) > max(3, s.machines) {
		return false
	}
	width := timeCount(body[0])
	if width == len(numbers) || !s.fits(width) || s.rowCount(body) > len(body) {
		return false
	}
	return !slices.ContainsFunc(body[:s.rowCount(body)], func(r row) bool { return timeCount(r) != width })
}

func leadingProse(rows []row) int {
	if first := slices.IndexFunc(rows, row.isData); first >= 0 {
		return first
	}
	return len(rows)
}

// timeCount is a row's width, less any label.
func timeCount(r row) int {
	if r.hasLabel() {
		return len(r.filled()) - 1
	}
	return len(r.filled())
}

func (s sizeLine) fits(width int) bool {
	return width == s.jobs || width == s.machines || width == 2*s.machines
}

// allows reports whether a size, of which either part may be unknown, agrees with this one.
func (s sizeLine) allows(jobs, machines int) bool {
	return (s.jobs == 0 || s.jobs == jobs) && (s.machines == 0 || s.machines == machines)
}

// hasShape reports whether the size is known, and is that of such a matrix or of its transpose.
func (s sizeLine) hasShape(rows, columns int) bool {
	return s.jobs+s.machines > 0 && (s.allows(rows, columns) || s.allows(columns, rows))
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
		return !isRoute(r.filled()) || timeCount(r) != 2*s.machines
	})
}

// rowCount returns how many rows the size calls for, given a first row that fits.
func (s sizeLine) rowCount(body []row) int {
	if s.isPairs(body) || timeCount(body[0]) == s.machines {
		return s.jobs
	}
	return s.machines
}

// hasMachinesFirst holds where pairs fit only the size reversed.
func (s sizeLine) hasMachinesFirst(body []row) bool {
	if len(body) < s.machines || len(body) == 0 || timeCount(body[0]) != 2*s.jobs || s.jobs == s.machines {
		return false
	}
	return (len(body) > s.jobs || s.jobs > s.machines) && looksLikePairs(body[:s.machines])
}
