package data

import (
	"fmt"
	"io"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/solver"
)

// The columns of a bounds file.
const (
	nameColumn = iota
	upperColumn
	lowerColumn
	jobsColumn
	machinesColumn
	boundColumns
)

// boundHeadings has each column's headings, the surest first.
var boundHeadings = [boundColumns][]*regexp.Regexp{
	nameColumn: {words(`(?:instance|inst|file|problem|benchmark)?[ _-]?(?:name|id)|instances?|inst\.?|file|problem`)},
	upperColumn: {
		words(`(?:best[ _-]?(?:known)?[ _-]?)?(?:ub|upper(?:[ _-]?bound)?)|bk[sv]`),
		words(`best(?:[ _-]?known)?(?:[ _-]?(?:solution|value|makespan|c_?max))?`),
		words(`opt\.?|c\*|optimum|optimal(?:[ _-]?(?:value|makespan))?`),
		words(`makespan|c_?max`),
	},
	lowerColumn:    {words(`(?:best[ _-]?(?:known)?[ _-]?)?(?:lb|lower(?:[ _-]?bound)?)`)},
	jobsColumn:     {jobsKey},
	machinesColumn: {machinesKey},
}

var noBound = words(`|-+|–|\?|n/?a|nan|none|null`)

// ApplyBounds gives instances the bounds in a table with a column of names and one of upper bounds,
// and perhaps lower bounds, jobs and machines. Instances that it lacks keep their own.
func (f Format) ApplyBounds(r io.Reader, file string, instances []*solver.Instance) error {
	if err := f.check(); err != nil {
		return err
	}
	f.Sheet = "" // that of the instances
	p := f.newParser(file)
	entries, err := p.boundEntries(r, instances)
	if err != nil {
		return err
	}
	numbers := make([]row, len(entries))
	byName := map[string]row{}
	for k, entry := range entries {
		numbers[k] = row{line: entry.line, cells: entry.cells[upperColumn:]}
		name := boundKey(entry.cells[nameColumn])
		if earlier, ok := byName[name]; ok && !slices.Equal(earlier.cells[1:], entry.cells[1:]) {
			return p.errorf(entry.line, "%q has other bounds on line %d", entry.cells[nameColumn], earlier.line)
		}
		byName[name] = entry
	}
	mark, err := p.decimalMark(numbers)
	if err != nil {
		return err
	}
	missing := 0
	for _, in := range instances {
		entry, ok := byName[boundKey(in.Name)]
		if !ok {
			missing++
		} else if err := applyEntry(in, entry.cells, mark); err != nil {
			return p.errorf(entry.line, "%v", err)
		} else {
			in.BoundSource = file
		}
	}
	if missing == len(instances) && missing > 0 {
		return fmt.Errorf("%s names none of the instances, such as %q", file, instances[0].Name)
	} else if missing > 0 {
		p.assume("lacks %d of the %d instances", missing, len(instances))
	}
	return nil
}

var fileEnding = regexp.MustCompile(`(?:_gap)?(?:\.(?:txt|csv|tsv|fsp|dat|dzn|json|xlsx|in))?$`)

func boundKey(name string) string { return fileEnding.ReplaceAllString(strings.ToLower(name), "") }

// boundEntries returns the rows under the header, with their cells in the order of the columns above.
func (p *parser) boundEntries(r io.Reader, instances []*solver.Instance) ([]row, error) {
	quiet := Format{Encoding: p.Encoding}.newParser(p.file)
	s, err := quiet.load(r)
	if err != nil {
		return nil, err
	}
	text := withoutMarkdown(s.text)
	for _, p.delimiter = range delimiters {
		rows := s.rows
		if text == "" {
			p.delimiter = quiet.delimiter
		} else if rows, err = p.split(text); err != nil {
			continue
		}
		for k, header := range rows {
			if places, found := p.findBoundColumns(header, rows[k+1:], instances); found {
				return p.arrangeBounds(header, rows[k+1:], places)
			}
		}
	}
	return nil, p.errorf(1,
		"a bounds file needs a header with the columns name and ub, and may have lb, jobs and machines")
}

func (p *parser) findBoundColumns(
	header row, rows []row, instances []*solver.Instance,
) (places [boundColumns]int, found bool) {
	for c, headings := range boundHeadings {
		places[c] = -1
		for k := 0; k < len(headings) && places[c] < 0; k++ {
			places[c] = slices.IndexFunc(header.cells, headings[k].MatchString)
		}
	}
	if places[upperColumn] < 0 || len(header.cells) < 2 {
		return places, false
	}
	if named := columnOfNames(rows, instances); named >= 0 && named != places[upperColumn] {
		places[nameColumn] = named
	}
	return places, places[nameColumn] >= 0
}

// columnOfNames finds the column that names the most instances, whatever its heading, or else −1.
func columnOfNames(rows []row, instances []*solver.Instance) int {
	wanted := map[string]bool{}
	for _, in := range instances {
		wanted[boundKey(in.Name)] = true
	}
	matches := map[int]int{}
	best := -1
	for _, r := range rows {
		for c, cell := range r.cells {
			if looksNumeric(cell) || !wanted[boundKey(path.Base(cell))] {
				continue
			}
			matches[c]++
			if matches[c] > matches[best] {
				best = c
			}
		}
	}
	return best
}

func (p *parser) arrangeBounds(header row, rows []row, places [boundColumns]int) ([]row, error) {
	var entries []row
	for _, r := range rows {
		if len(r.cells) > len(header.cells) || r.written < len(header.cells) && r.isData() {
			return nil, p.errorf(r.line, "ragged row: it has %d cells, but the header has %d",
				len(r.cells), len(header.cells))
		}
		entry := row{line: r.line, cells: make([]string, len(places))}
		for c, place := range places {
			if place >= 0 && place < len(r.cells) && !noBound.MatchString(r.cells[place]) {
				entry.cells[c] = r.cells[place]
			}
		}
		if name := entry.cells[nameColumn]; name != "" {
			entry.cells[nameColumn] = path.Base(name)
			entries = append(entries, entry)
		}
	}
	return entries, nil
}

func applyEntry(in *solver.Instance, cells []string, mark string) error {
	var values [boundColumns]decimal
	for c := upperColumn; c < len(cells); c++ {
		if cells[c] == "" {
			continue
		}
		var err error
		if values[c], err = parseDecimal(cells[c], mark); err != nil {
			return fmt.Errorf("%.40q %w", cells[c], err)
		}
	}
	for c, actual := range map[int]int{jobsColumn: in.Jobs(), machinesColumn: in.Machines()} {
		if cells[c] != "" && values[c] != (decimal{digits: int64(actual)}) {
			return fmt.Errorf("%s is %sx%s here, but was read as %s",
				in.Name, cells[jobsColumn], cells[machinesColumn], in.Package())
		}
	}
	return setBounds(in, values[lowerColumn], values[upperColumn])
}
