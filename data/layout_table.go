package data

import (
	"cmp"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/solver"
)

// claimTable takes any rows for a table with no size line, as a spreadsheet saves it.
func claimTable(p *parser, s sheet) claim {
	return claim{
		fit:      possible,
		evidence: "no line gives a size",
		what:     "a row of times",
		flag:     "--size-line none",
		read:     one(func() (*solver.Instance, error) { return p.table(s.rows) }),
	}
}

func (p *parser) table(rows []row) (*solver.Instance, error) {
	unwantedRows, err := p.pickColumns(rows)
	if err != nil {
		return nil, err
	}
	p.tidyColumns(rows)
	g, header, err := p.findTable(rows)
	if err != nil {
		return nil, err
	}
	if header.cells != nil && len(header.cells) == len(g.rows[0].cells)-1 {
		header.cells = append([]string{""}, header.cells...) // R and pandas leave the corner out
	}
	g.columnNames = header.cells
	g.headerLine = header.line
	labelled, err := p.hasLabels(g)
	if err != nil {
		return nil, err
	}
	corner := ""
	if labelled {
		g.takeLabels()
	}
	if labelled && header.cells != nil {
		corner = header.cells[0]
		g.columnNames = header.cells[1:]
	}
	if err := cmp.Or(p.dropNamedRows(g, unwantedRows), p.checkHeadings(g)); err != nil {
		return nil, err
	}
	return p.instance(g, p.tableOrientation(g, corner))
}

func (p *parser) checkHeadings(g *grid) error {
	for c, heading := range g.columnNames {
		if len(heading) > len("mc") && machineHeading.MatchString(heading) {
			return p.errorf(g.headerLine, "a column named %q suggests one row per operation; "+
				"give one row per job and one column per machine", heading)
		}
		hasNumber := func(r row) bool { return looksNumeric(r.cells[c]) }
		if len(g.rows) > 1 && !slices.ContainsFunc(g.rows, hasNumber) {
			return p.errorf(g.rows[0].line, "%.40q is not a number, nor is anything else under %q; pass --drop %[2]q "+
				"if that is no machine", g.rows[0].cells[c], heading)
		}
	}
	return nil
}

func (p *parser) tableOrientation(g *grid, corner string) orientation {
	rows, columns := len(g.rows), len(g.rows[0].cells)
	if g.columnNames == nil && p.Header == "" && columns > 2 && countsUp(g.rows[0].cells) {
		p.assume("line %d is read as times; pass --header yes if it only numbers the columns", g.rows[0].line)
	}
	if g.columnNames == nil && columns == 1 && rows > 1 && p.Rows == "" {
		p.assume("one number per line is read as %d jobs on one machine; "+
			"a size line, jobs then machines, changes that", rows)
		return orientation{rowPerJob, customary, "one column says"}
	}
	named := g.namedOrientation()
	isNumbered := countsUp(g.columnNames) || countsInLetters(g.columnNames)
	isBare := g.columnNames == nil
	cornerHeadsColumn := strings.ContainsAny(corner, `\/`) || corner != "" && idHeading.MatchString(corner)
	switch {
	case named == rowPerMachine && jobHeading.MatchString(corner) && !namesAxis(g.columnNames) && !isNumbered:
		return orientation{basis: unknown, reason: "the first heading says one thing and the names another"}
	case named != "":
		return orientation{named, settled, "its names say"}
	case machineHeading.MatchString(corner):
		return orientation{rowPerMachine, customary, "its first heading says"}
	case (isBare || isNumbered) && !cornerHeadsColumn && g.mostRowsAreMachines():
		return byMostNames
	case isNumbered && min(rows, columns) > 1 && g.hasWordsForRows() && !cornerHeadsColumn:
		return g.textbookOrientation()
	case jobHeading.MatchString(corner) || rows*columns == 1:
		return orientation{rowPerJob, customary, "its first heading says"}
	case isBare && g.rowNames == nil && rows == columns:
		return orientation{basis: unknown, reason: "the matrix is square and has no names"}
	case isBare && rows < columns && p.delimiter == spaces:
		return orientation{basis: unknown, reason: "neither a size line nor the names tell"}
	case isBare:
		return orientation{rowPerJob, assumed, "there is no header"}
	}
	return orientation{rowPerJob, customary, "custom says"}
}

func (g *grid) hasWordsForRows() bool {
	return g.rowNames != nil && !slices.ContainsFunc(g.rowNames, looksNumeric)
}

// textbookOrientation is for a header such as "Job,1,2,3" above named rows. Its first word may
// belong to the header or to the column below, in any language, so the longer side is the jobs.
func (g *grid) textbookOrientation() orientation {
	rows := slices.DeleteFunc(slices.Clone(g.rowNames), totalLabel.MatchString)
	surplus := len(g.columnNames) - len(rows)
	// Machines are lettered more often than they are numbered with no word.
	if surplus > 1 || surplus > 0 && countsUp(g.columnNames) {
		return orientation{rowPerMachine, assumed, "the header seems to list the jobs"}
	}
	return orientation{rowPerJob, assumed, "the header seems to list the machines"}
}

func firstColumn(rows []row) []string {
	cells := make([]string, len(rows))
	for k, r := range rows {
		cells[k] = r.cells[0]
	}
	return cells
}
