package data

import (
	"slices"
	"strings"
)

// This file decides what a table's first column and its rows stand for.

func looksLikePairs(rows []row) bool {
	return len(rows) > 1 && len(rows[0].cells) >= 4 && !slices.ContainsFunc(rows, func(r row) bool {
		_, ok := route(r)
		return !ok
	})
}

// looksLikeSerialNumbers holds for a first column of distinct integers that are longer than any time beside them.
func looksLikeSerialNumbers(rows []row) bool {
	seen, shortest, longestTime := map[string]bool{}, len(rows[0].cells[0]), 0
	for _, r := range rows {
		if !isDigits(r.cells[0]) || seen[r.cells[0]] {
			return false
		}
		seen[r.cells[0]], shortest = true, min(shortest, len(r.cells[0]))
		for _, cell := range r.cells[1:] {
			longestTime = max(longestTime, strings.IndexAny(cell+".", ".,"))
		}
	}
	return len(rows) > 1 && shortest > longestTime && shortest >= min(longestTime+2, 4)
}

// hasLabels decides whether the first column holds names, which may be numbers.
func (p *parser) hasLabels(g *grid) (bool, error) {
	if p.Labels != "" {
		return p.Labels == "yes", nil
	}
	column, header := firstColumn(g.rows), g.columnNames
	texts := 0
	for _, r := range g.rows {
		if r.hasLabel() {
			texts++
		}
	}
	headed := header != nil && headsNames(header[0])
	// A lone "J" may be a machine's letter, and a spaced "Job times table" a title.
	weakly := headed && (len(header[0]) == 1 && header[0] != "#" || p.delimiter == spaces && !namesAxis(header))
	switch {
	case len(g.rows[0].cells) == 1:
		return false, nil
	case header != nil && (machineLabel.MatchString(header[0]) || jobLabel.MatchString(header[0])):
		return false, nil
	case 2*texts > len(g.rows):
		return true, nil
	case headed && (!weakly || countsUp(column)):
		return true, nil
	case headed, looksLikeSerialNumbers(g.rows), header != nil && (namesAxis(header) || countsUp(column) && countsUp(header[1:])), countsUp(column) && len(column) >= 4:
		return false, p.errorf(g.rows[0].line, "cannot tell whether the first column (%s …) holds names or times; pass --labels yes or --labels no",
			strings.Join(column[:min(len(column), 4)], ", "))
	case countsUp(column) && len(column) > 1:
		p.notef("the first column is read as times; pass --labels yes if it numbers the rows")
	}
	return false, nil
}

func (p *parser) tableOrientation(g *grid, corner string) (string, error) {
	rows, columns := len(g.rows), len(g.rows[0].cells)
	if g.columnNames == nil && columns > 2 && countsUp(g.rows[0].cells) {
		p.notef("line %d is read as times; remove it if it only numbers the columns", g.rows[0].line)
	}
	named := g.namedOrientation()
	if named == rowPerMachine && jobHeading.MatchString(corner) && !namesAxis(g.columnNames) && !countsUp(g.columnNames) {
		return p.askOrientation(g, "the first heading says one thing and the names another")
	} else if named != "" {
		return p.settled(named, "its names say"), nil
	}
	switch {
	case p.Rows != "":
		return p.Rows, nil
	case machineHeading.MatchString(corner):
		return rowPerMachine, nil
	case jobHeading.MatchString(corner) || rows*columns == 1:
		return rowPerJob, nil
	case g.columnNames == nil && g.rowNames == nil && rows == columns:
		return p.askOrientation(g, "the matrix is square and has no names")
	case g.columnNames == nil && rows < columns && p.delimiter == spaces:
		return p.askOrientation(g, "neither a size line nor the names tell")
	}
	if g.columnNames == nil || rows < columns {
		p.notef("read as one row per job, %d jobs on %d machines; pass --rows machines if the rows are machines", rows, columns)
	}
	return rowPerJob, nil
}
