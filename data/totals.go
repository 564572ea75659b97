package data

import "slices"

// dropTotals removes a row and a column of totals.
func (p *parser) dropTotals(g *grid, times [][]int64) (kept [][]int64, err error) {
	times, g.rowNames, err = p.dropTotal(times, g.rowNames, "row", func(k int) int { return g.rows[k].line })
	if err != nil {
		return nil, err
	}
	columns, names, err := p.dropTotal(transpose(times), g.columnNames, "column", func(int) int { return g.headerLine })
	if err != nil {
		return nil, err
	}
	g.columnNames = names
	return transpose(columns), nil
}

// dropTotal removes a row that is the sum of the others, and is named so or left unnamed.
func (p *parser) dropTotal(
	times [][]int64, names []string, what string, line func(int) int,
) ([][]int64, []string, error) {
	if k := slices.IndexFunc(names, summaryLabel.MatchString); k >= 2 {
		return nil, nil, p.errorf(line(k),
			"the %s %q looks like a summary, not like times; rename it, or pass --drop %[2]q", what, names[k])
	}
	k := slices.IndexFunc(names, totalLabel.MatchString)
	last := len(times) - 1
	switch {
	case k >= 0 && !isSumOfOthers(times, k):
		return nil, nil, p.errorf(line(k),
			"the %s %q is not the sum of the others; rename it, or pass --drop %[2]q", what, names[k])
	case k >= 0:
	case last < 2 || !isSumOfOthers(times, last):
		return times, names, nil
	case slices.Index(names, "") == last:
		k = last
	default:
		p.assume("the last %s is the sum of the others, but is read as times; if it is a total, see --drop", what)
		return times, names, nil
	}
	p.leaveOut("the %s %q, which is the sum of the others", what, names[k])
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
