package pipeline

import (
	"cmp"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/oeis"
	"github.com/seqmine/seqmine/store"
)

const mostRowBytes = 4096

var (
	priorityHeading = regexp.MustCompile(`(?i)^(?:formula|priority|expression|rule)s?$`)
	decimalComma    = regexp.MustCompile(`^[^,;\t]*\d,\d`)
)

// PrioritySource serves a text that has a name and a formula in each row, or the formula alone, which is then its name.
// A formula's commas need no quotes. Errors call the text file.
func (e Engine) PrioritySource(ctx context.Context, text, file string) (*Source, error) {
	var candidates []Candidate
	var lines []int
	formulas, hasHeading, number := map[string]string{}, false, 0
	for line := range strings.Lines(text) {
		number++
		cells, err := cellsOf(line)
		if err == nil && len(cells) == 0 {
			continue
		} else if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", file, number, err)
		}
		name, text := strings.Join(strings.Fields(cells[0]), " "), cells[len(cells)-1]
		switch {
		case candidates == nil && priorityHeading.MatchString(text):
			hasHeading = true
			continue
		case formulas[name] == text:
			continue
		case len(cells) > 2 || name == "":
			err = errors.New("a row is a name and a formula, or a formula alone")
		case formulas[name] != "":
			err = fmt.Errorf("an earlier formula is named %.40q too", name)
		case len(candidates) == int(oeis.MaxID):
			err = fmt.Errorf("the file exceeds the limit of %d candidates", oeis.MaxID)
		case len(cells) == 2 && !hasHeading && decimalComma.MatchString(line):
			if _, notFormula := parsePriority(name, ""); notFormula == nil {
				err = errors.New("the comma may be a decimal mark; write a point, or head the columns name and formula")
			}
		}
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", file, number, err)
		}
		formulas[name], lines = text, append(lines, number)
		candidates = append(candidates, Candidate{Sequence: store.Sequence{Label: name, Number: len(candidates) + 1, Name: text, Terms: text}})
	}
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

// cellsOf splits a row at the first kind of separator outside brackets and quotes. It leaves out empty cells at the end.
func cellsOf(line string) (cells []string, err error) {
	if line = strings.TrimRight(line, " \t\r\n,;"); line == "" || line[0] == '#' {
		return nil, nil
	}
	if len(line) > mostRowBytes {
		return nil, fmt.Errorf("the row exceeds the limit of %d bytes", mostRowBytes)
	}
	separator, depth, isQuoted := '\t', 0, false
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
			separator, depth = r, math.MaxInt32
		}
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
