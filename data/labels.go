package data

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// hasLabels decides whether a table's first column holds names, which may be numbers.
func (p *parser) hasLabels(g *grid) (bool, error) {
	if p.Labels != "" {
		return p.Labels == "yes", nil
	}
	column, header := firstColumn(g.rows), g.columnNames
	texts := len(slices.DeleteFunc(slices.Clone(g.rows), func(r row) bool { return !r.hasLabel() }))
	isHeaded := header != nil && headsNames(header[0])
	// A lone "J" may be a machine's letter, and a spaced "Job times table" a title.
	isWeak := isHeaded && (len(header[0]) == 1 && header[0] != "#" || p.delimiter == spaces && !namesAxis(header))
	isLeftOutOfHeader := header != nil && (namesAxis(header) || countsUp(column) && countsUp(header[1:]))
	switch {
	case len(g.rows[0].cells) == 1:
		return false, nil
	case header != nil && (machineLabel.MatchString(header[0]) || jobLabel.MatchString(header[0])):
		return false, nil
	case 2*texts > len(g.rows), isHeaded && (!isWeak || countsUp(column)):
		return true, nil
	case isHeaded, isLeftOutOfHeader, looksLikeSerialNumbers(g.rows), countsUp(column) && len(column) >= 4:
		return false, p.errorf(g.rows[0].line, "cannot tell whether the first column (%s …) holds names or times; "+
			"pass --labels yes or --labels no", strings.Join(column[:min(len(column), 4)], ", "))
	case countsUp(column) && len(column) > 1:
		p.assume("the first column is read as times; pass --labels yes if it numbers the rows")
	}
	return false, nil
}

// looksLikeSerialNumbers holds for a first column of distinct integers that are longer than any time beside them.
func looksLikeSerialNumbers(rows []row) bool {
	seen := map[string]bool{}
	shortest := len(rows[0].cells[0])
	longestTime := 0
	for _, r := range rows {
		if !isDigits(r.cells[0]) || seen[r.cells[0]] {
			return false
		}
		seen[r.cells[0]] = true
		shortest = min(shortest, len(r.cells[0]))
		for _, cell := range r.cells[1:] {
			longestTime = max(longestTime, strings.IndexAny(cell+".", ".,"))
		}
	}
	return len(rows) > 1 && shortest > longestTime && shortest >= min(longestTime+2, 4)
}

// sameName ignores case, and whether an accent is part of its letter or follows it.
func sameName(a, b string) bool { return strings.EqualFold(norm.NFC.String(a), norm.NFC.String(b)) }
