package data

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/seqmine/seqmine/solver"
)

var keyedLine = regexp.MustCompile(`^\s*(\pL[^=:,;|\t"]*?)\s*([=:])\s*([-+]?\d.*)$`)

// claimKeyed recognises lines such as "row1=4,7,1" or "M1: 4, 7, 1", perhaps after "jobs=5".
// Cut at its delimiter, such a line would lose its first time in its name.
func claimKeyed(p *parser, s sheet) claim {
	if !strings.ContainsAny(sampleOf(s.text), "=:") {
		return claim{}
	}
	lines := strings.Split(s.text, "\n")
	g := &grid{}
	var scalars, others []row
	needed := p.delimiter != spaces // a spaced "M1: 4 7 1" is a table's row
	for _, r := range s.rows {
		match := keyedLine.FindStringSubmatch(lines[r.line-1])
		values := row{line: r.line}
		if match != nil {
			values.cells = p.keyedValues(match[3])
		}
		if numbers, words := values.count(); numbers <= words {
			others = append(others, r)
			if !r.isCaption() {
				return claim{}
			}
			continue
		}
		needed = needed || match[2] == "=" || !strings.Contains(match[0], ": ")
		if len(values.cells) == 1 {
			scalars = append(scalars, row{line: r.line, cells: []string{match[1], values.cells[0]}})
		} else {
			g.rows = append(g.rows, values)
			g.rowNames = append(g.rowNames, match[1])
		}
	}
	// Keys differ, but in "Lot:1" and "Lot:2" the number is part of a name.
	keysRepeat := len(g.rows) > 1 && g.rowNames[0] == g.rowNames[1]
	if !needed || len(g.rows) == 0 || keysRepeat || slices.ContainsFunc(others, g.headsKeysAsNames) {
		return claim{}
	}
	read := func() (*solver.Instance, error) {
		for _, r := range slices.Concat(others, scalars) {
			if !jobsKey.MatchString(r.cells[0]) && !machinesKey.MatchString(r.cells[0]) {
				p.leaveOut("line %d: %.40q", r.line, r.text())
			}
		}
		if err := p.dropNamedRows(g, p.Drop); err != nil {
			return nil, err
		}
		if err := p.checkWidths(g.rows); err != nil {
			return nil, err
		}
		return p.declaredInstance(g, declaredSize(scalars))
	}
	return claim{fit: unmistakable, evidence: "each row starts with a key", read: one(read)}
}

func (p *parser) keyedValues(text string) []string {
	text, _, _ = strings.Cut(text, "#")
	text = strings.TrimRight(text, " \t;,")
	if p.delimiter == spaces || !strings.ContainsRune(text, p.delimiter) {
		return strings.Fields(strings.ReplaceAll(text, ", ", " "))
	}
	values := strings.Split(text, string(p.delimiter))
	for i := range values {
		values[i] = strings.TrimSpace(values[i])
	}
	return values
}

// headsKeysAsNames holds for "Job,M1,M2" over "Lot:7,5,6", where the key and its number are a name.
func (g *grid) headsKeysAsNames(r row) bool {
	headsTimes := machineLabel.MatchString(r.cells[0]) || jobLabel.MatchString(r.cells[0])
	return len(r.cells) == len(g.rows[0].cells) && !headsTimes
}

// declaredSize looks for the likes of n = 5 and machines = 3. What it does not find is zero.
func declaredSize(scalars []row) (size sizeLine) {
	for _, scalar := range scalars {
		value, err := strconv.ParseUint(scalar.cells[1], 10, 30)
		switch {
		case err != nil:
			continue
		case jobsKey.MatchString(scalar.cells[0]):
			size.jobs = int(value)
		case machinesKey.MatchString(scalar.cells[0]):
			size.machines = int(value)
		default:
			continue
		}
		size.line = scalar.line
	}
	return size
}

// declaredInstance reads a grid that may come with its size, or half of it.
func (p *parser) declaredInstance(g *grid, size sizeLine) (*solver.Instance, error) {
	rows, columns := len(g.rows), len(g.rows[0].cells)
	byJob := size.allows(rows, columns)
	byMachine := size.allows(columns, rows)
	named := g.namedOrientation()
	switch {
	case !byJob && !byMachine:
		return nil, p.errorf(g.rows[0].line, "there are %d rows of %d times, which is not the size declared on line %d",
			rows, columns, size.line)
	case named != "":
		return p.instance(g, orientation{named, settled, "its names say"})
	case byJob && !byMachine:
		return p.instance(g, orientation{rowPerJob, customary, "its declared size says"})
	case byMachine && !byJob:
		return p.instance(g, orientation{rowPerMachine, customary, "its declared size says"})
	case g.mostRowsAreMachines():
		return p.instance(g, byMostNames)
	case rows > columns || rows*columns == 1:
		return p.instance(g, orientation{rowPerJob, assumed, "there are more rows than columns"})
	}
	return p.instance(g, orientation{basis: unknown, reason: "neither a size nor the names tell"})
}
