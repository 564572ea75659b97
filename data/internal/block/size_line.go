package block

import (
	"slices"
	"strconv"

	"github.com/seqmine/seqmine/data/internal/grid"
)

// sizeLine is "n m", "n m seed upper" or Taillard's "n m seed upper lower".
type sizeLine struct {
	line           int
	jobs, machines int
	numbers        []int64
	cells          []grid.Cell
	split          bool      // one number on each of two lines
	extra          *grid.Row // a few more numbers on a line of their own, such as bounds
}

func integers(r grid.Row) ([]int64, bool) {
	var numbers []int64
	for _, cell := range r.Filled() {
		if !grid.IsDigits(cell.Text) {
			return nil, false
		}
		n, _ := strconv.ParseInt(cell.Text, 10, 64) // an overflow gives the largest value, which is refused later
		numbers = append(numbers, n)
	}
	return numbers, true
}

// readSize reads a size line at the head of rows, and returns the rows after it.
func (f finder) readSize(rows []grid.Row) (size sizeLine, rest []grid.Row, ok bool) {
	size.line = rows[0].Line
	size.cells = rows[0].Cells
	rest = rows[1:]
	size.numbers, ok = integers(rows[0])
	if ok && len(size.numbers) == 1 && len(rest) > 0 {
		second, isNumber := integers(rest[0])
		ok = isNumber && len(second) == 1
		size.numbers = append(size.numbers, second...)
		size.cells = slices.Concat(size.cells, rest[0].Cells)
		size.split = true
		rest = rest[1:]
	}
	if !ok || len(size.numbers) < 2 || len(size.numbers) > 6 {
		return size, rest, false
	}
	const beyondLimits = 1<<31 - 1
	size.jobs = int(min(size.numbers[0], beyondLimits))
	size.machines = int(min(size.numbers[1], beyondLimits))
	if f.SizeLine == "mn" {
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
func (s sizeLine) precedesTimes(rows []grid.Row) bool {
	if len(rows) < 2 || len(s.numbers) > 2 || isSection(rows[1]) {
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
	return !slices.ContainsFunc(body[:s.rowCount(body)], func(r grid.Row) bool { return timeCount(r) != width })
}

func leadingProse(rows []grid.Row) int {
	if first := slices.IndexFunc(rows, grid.Row.IsData); first >= 0 {
		return first
	}
	return len(rows)
}

// timeCount is a row's width, less any label.
func timeCount(r grid.Row) int {
	if r.HasLabel() {
		return len(r.Filled()) - 1
	}
	return len(r.Filled())
}

func (s sizeLine) fits(width int) bool {
	return width == s.jobs || width == s.machines || width == 2*s.machines
}

// isPairs tells pairs from one row per machine, where n = 2m makes their widths agree.
func (s sizeLine) isPairs(body []grid.Row) bool {
	if timeCount(body[0]) != 2*s.machines {
		return false
	}
	if s.jobs != 2*s.machines {
		return true
	}
	return len(body) > s.machines && !slices.ContainsFunc(body[:s.machines+1], func(r grid.Row) bool {
		return !grid.IsRoute(r.Filled()) || timeCount(r) != 2*s.machines
	})
}

// rowCount returns how many rows the size calls for, given a first row that fits.
func (s sizeLine) rowCount(body []grid.Row) int {
	if s.isPairs(body) || timeCount(body[0]) == s.machines {
		return s.jobs
	}
	return s.machines
}

// hasMachinesFirst holds where pairs fit only the size reversed.
func (s sizeLine) hasMachinesFirst(body []grid.Row) bool {
	if len(body) < s.machines || len(body) == 0 || timeCount(body[0]) != 2*s.jobs || s.jobs == s.machines {
		return false
	}
	return (len(body) > s.jobs || s.jobs > s.machines) && looksLikePairs(body[:s.machines])
}
