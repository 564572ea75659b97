package data

import (
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/solver"
)

// setBounds refuses bounds that cannot be this instance's. Zero means unknown.
func setBounds(in *solver.Instance, lower, upper decimal) error {
	var ticks [2]int64
	for i, bound := range []decimal{lower, upper} {
		if bound.places > in.Decimals {
			return fmt.Errorf("a bound has more decimals than the times of %s", in.Name)
		}
		var fits bool
		if ticks[i], fits = bound.ticks(in.Decimals, math.MaxInt64); !fits {
			return fmt.Errorf("a bound of %s is too large", in.Name)
		}
	}
	low, high := ticks[0], ticks[1]
	switch floor := in.MakespanFloor(); {
	case high > 0 && high < floor:
		return fmt.Errorf("the upper bound %s cannot be that of %s: no order takes less than %s", in.FormatTime(high), in.Name, in.FormatTime(floor))
	case low > in.Makespan(in.FileOrder()):
		return fmt.Errorf("the lower bound %s cannot be that of %s: its jobs take %s as they are listed",
			in.FormatTime(low), in.Name, in.FormatTime(in.Makespan(in.FileOrder())))
	case high > 0 && low > high:
		return fmt.Errorf("the lower bound %s of %s is above its upper bound %s", in.FormatTime(low), in.Name, in.FormatTime(high))
	}
	in.LowerBound, in.UpperBound = low, high
	return nil
}

// boundColumns are a bounds file's columns, by their headings.
var boundColumns = [...]*regexp.Regexp{
	nameColumn:     regexp.MustCompile(`(?i)^(?:name|instance|file|problem)$`),
	upperColumn:    regexp.MustCompile(`(?i)^(?:ub|upper(?:[ _-]?bound)?|best(?:[ _-]?known)?|bks)$`),
	lowerColumn:    regexp.MustCompile(`(?i)^(?:lb|lower(?:[ _-]?bound)?)$`),
	jobsColumn:     regexp.MustCompile(`(?i)^(?:jobs|n)$`),
	machinesColumn: regexp.MustCompile(`(?i)^(?:machines|m)$`),
}

const (
	nameColumn = iota
	upperColumn
	lowerColumn
	jobsColumn
	machinesColumn
)

// ApplyBounds gives instances the bounds in a table with the columns name and
// ub, and perhaps lb, jobs and machines. Instances that it lacks keep their own.
func (f Format) ApplyBounds(r io.Reader, file string, instances []*solver.Instance) error {
	if err := f.check(); err != nil {
		return err
	}
	p := &parser{Format: f, file: file}
	text, err := p.decode(r)
	if err != nil {
		return err
	}
	entries, err := p.boundEntries(text)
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
		}
	}
	if missing == len(instances) && missing > 0 {
		return fmt.Errorf("%s names none of the instances, such as %q", file, instances[0].Name)
	} else if missing > 0 {
		p.notef("lacks %d of the %d instances", missing, len(instances))
	}
	return nil
}

func boundKey(name string) string {
	name = strings.ToLower(name)
	for _, ending := range []string{".txt", ".csv", ".tsv", ".fsp", "_gap"} {
		name = strings.TrimSuffix(name, ending)
	}
	return name
}

// boundEntries returns the rows under the header, with their cells in the order of boundColumns.
func (p *parser) boundEntries(text string) ([]row, error) {
	for _, p.delimiter = range delimiters {
		rows, err := p.split(text)
		if err != nil {
			continue
		}
		for k, header := range rows {
			var places [len(boundColumns)]int
			for c, heading := range boundColumns {
				places[c] = slices.IndexFunc(header.cells, heading.MatchString)
			}
			if places[nameColumn] >= 0 && places[upperColumn] >= 0 {
				return p.pickColumns(header, rows[k+1:], places[:])
			}
		}
	}
	return nil, p.errorf(1, "a bounds file needs a header with the columns name and ub, and may have lb, jobs and machines")
}

func (p *parser) pickColumns(header row, rows []row, places []int) ([]row, error) {
	for k, r := range rows {
		if len(r.cells) > len(header.cells) || r.written < len(header.cells) && r.isData() {
			return nil, p.errorf(r.line, "ragged row: it has %d cells, but the header has %d", len(r.cells), len(header.cells))
		}
		rows[k].cells = make([]string, len(places))
		for c, place := range places {
			if place >= 0 && place < len(r.cells) {
				rows[k].cells[c] = r.cells[place]
			}
		}
	}
	return rows, nil
}

func applyEntry(in *solver.Instance, cells []string, mark string) error {
	var values [len(boundColumns)]decimal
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
			return fmt.Errorf("%s is %sx%s here, but was read as %s", in.Name, cells[jobsColumn], cells[machinesColumn], in.Package())
		}
	}
	return setBounds(in, values[lowerColumn], values[upperColumn])
}
