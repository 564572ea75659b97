package pipeline

import (
	"cmp"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/oeis"
	"github.com/seqmine/seqmine/store"
)

const mostRowBytes = 4096

var (
	formulaHeading = regexp.MustCompile(`(?i)^(?:formula|priority|expression)$`)
	nameHeading    = regexp.MustCompile(`(?i)^(?:name|label|id|candidate|sequence|rule)$`)
	decimalComma   = regexp.MustCompile(`^[^,;\t]*\d,\d`)
)

// priorityTable is a list of priorities as far as it has been read.
type priorityTable struct {
	separator  rune     // the header's
	header     []string // nil if there is none
	formulas   map[string]string
	candidates []Candidate
	lines      []int
}

// findHeader returns how many lines come before the first formula's. Only a title may stand above a header.
func (t *priorityTable) findHeader(lines []string) int {
	const mostAbove = 10
	for k, line := range lines[:min(len(lines), mostAbove)] {
		cells, _ := cellsOf(line, separatorOf(line))
		if slices.ContainsFunc(cells, formulaHeading.MatchString) && !slices.ContainsFunc(cells, IsPriority) {
			t.header, t.separator = cells, separatorOf(line)
			return k + 1
		} else if strings.Contains(line, "(") && line[0] != '#' || slices.ContainsFunc(cells, IsPriority) {
			break
		}
	}
	return 0
}

func (t *priorityTable) add(line string, number int) error {
	cells, err := cellsOf(line, cmp.Or(t.separator, separatorOf(line)))
	if err != nil || len(cells) == 0 {
		return err
	}
	name, text := cells[0], cells[len(cells)-1]
	switch {
	case t.header != nil && len(cells) > len(t.header):
		return errors.New("the row has more cells than the header; write points as decimal marks")
	case t.header != nil:
		cells = append(cells, make([]string, len(t.header))...)
		name, text = "", cells[slices.IndexFunc(t.header, formulaHeading.MatchString)]
		if column := slices.IndexFunc(t.header, nameHeading.MatchString); column >= 0 {
			name = cells[column]
		}
	case len(cells) > 2:
		return errors.New("a row is a name and a formula, or a formula alone; for more columns, head these two name and formula")
	case len(cells) == 2 && decimalComma.MatchString(line):
		if _, notFormula := parsePriority(name, ""); notFormula == nil {
			return errors.New("the comma may be a decimal mark; write a point, or head the columns name and formula")
		}
	}
	name = strings.Join(strings.Fields(cmp.Or(name, text)), " ")
	switch earlier := t.formulas[name]; {
	case text == "":
		return errors.New("the row has no formula")
	case earlier == text:
		return nil
	case earlier != "":
		return fmt.Errorf("an earlier formula is named %.40q too", name)
	case len(t.candidates) == int(oeis.MaxID):
		return fmt.Errorf("the file exceeds the limit of %d candidates", oeis.MaxID)
	}
	t.formulas[name], t.lines = text, append(t.lines, number)
	t.candidates = append(t.candidates, Candidate{Sequence: store.Sequence{Label: name, Number: len(t.lines), Name: text, Terms: text}})
	return nil
}

// PrioritySource serves a text that has a name and a formula in each row, or the formula alone, which is then its name.
// Under a header, the columns may come in any order and beside others. A formula's commas need no quotes. Errors call the text file.
func (e Engine) PrioritySource(ctx context.Context, text, file string) (*Source, error) {
	table, rows := priorityTable{formulas: map[string]string{}}, strings.Split(text, "\n")
	for k := table.findHeader(rows); k < len(rows); k++ {
		if err := table.add(rows[k], k+1); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", file, k+1, err)
		}
	}
	candidates, lines := table.candidates, table.lines
	if candidates == nil {
		return nil, fmt.Errorf("%s has no formula", file)
	}
	const atOnce = 1024
	faults := make([]error, (len(candidates)+atOnce-1)/atOnce)
	err := e.Each(ctx, len(faults), func(_ context.Context, part int) error {
		for k := part * atOnce; k < min((part+1)*atOnce, len(candidates)) && faults[part] == nil; k++ {
			if _, err := parsePriority(candidates[k].Terms, ""); err != nil {
				faults[part] = fmt.Errorf("%s:%d: %w", file, lines[k], err)
			}
		}
		return faults[part]
	})
	return ListSource(store.FromCandidates, candidates), cmp.Or(append(faults, err)...)
}

// separatorOf returns the first that stands outside brackets and quotes.
func separatorOf(line string) rune {
	depth, isQuoted := 0, false
	for _, r := range line {
		switch {
		case r == '"':
			isQuoted = !isQuoted
		case isQuoted:
		case r == '(':
			depth++
		case r == ')':
			depth--
		case depth == 0 && strings.ContainsRune("\t,;", r):
			return r
		}
	}
	return '\t'
}

// cellsOf leaves out empty cells at the end. A comment has none.
func cellsOf(line string, separator rune) (cells []string, err error) {
	if line = strings.TrimRight(line, " \t\r,;"); line == "" || line[0] == '#' {
		return nil, nil
	} else if len(line) > mostRowBytes {
		return nil, fmt.Errorf("the row exceeds the limit of %d bytes", mostRowBytes)
	}
	cells = strings.Split(line, string(separator))
	if strings.Contains(line, `"`) {
		reader := csv.NewReader(strings.NewReader(line))
		reader.Comma, reader.TrimLeadingSpace = separator, separator != '\t'
		if cells, err = reader.Read(); err != nil {
			return nil, errors.Unwrap(err)
		}
	}
	for k := 0; k < len(cells); k++ {
		for k+1 < len(cells) && strings.Count(cells[k], "(") > strings.Count(cells[k], ")") {
			cells = slices.Replace(cells, k, k+2, cells[k]+string(separator)+cells[k+1])
		}
		cells[k] = strings.TrimPrefix(strings.TrimSpace(cells[k]), "'") // with which CSV keeps a leading sign from a spreadsheet
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells, nil
}
