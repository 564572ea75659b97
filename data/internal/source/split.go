package source

import (
	"encoding/csv"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/words"
	"github.com/seqmine/seqmine/solver"
)

// rowCollector gathers rows, and stops as soon as they are beyond the limits.
type rowCollector struct {
	*reader
	rows            []grid.Row
	cells, lastLine int
}

func (c *rowCollector) addTexts(line int, texts []string) error {
	used := len(texts)
	for used > 0 && texts[used-1] == "" {
		used--
	}
	if err := c.makeRoom(line, used); err != nil || used == 0 {
		return err
	}
	cells := make([]grid.Cell, used)
	for k := range cells {
		cells[k] = grid.Typed(texts[k], line, k+1)
	}
	c.add(line, cells, len(texts))
	return nil
}

func (c *rowCollector) makeRoom(line, cells int) error {
	c.cells += cells
	if c.cells > maxCells || len(c.rows) >= maxRows {
		return c.Errorf(line, "the file exceeds the limit of %d processing times or %d rows", solver.MaxTimes, maxRows)
	}
	return nil
}

func (c *rowCollector) add(line int, cells []grid.Cell, written int) {
	c.rows = append(c.rows, grid.Row{Line: line, Cells: cells, Written: written, AfterGap: line > c.lastLine+1})
	c.lastLine = line
}

// split cuts text into rows.
func (p *reader) split(text string) ([]grid.Row, error) {
	const longestLine = 32 * solver.MaxJobs
	collected := rowCollector{reader: p}
	number := 0
	for line := range strings.Lines(text) {
		number++
		if len(line) > longestLine {
			return nil, p.Errorf(number, "the line exceeds the limit of %d bytes", longestLine)
		}
		if p.delimiter == grid.Spaces {
			if err := collected.addTexts(number, spacedCells(line)); err != nil {
				return nil, err
			}
		}
	}
	if p.delimiter == grid.Spaces {
		return collected.rows, nil
	}
	err := p.eachRecord(text, collected.addTexts)
	return collected.rows, err
}

func (p *reader) eachRecord(text string, add func(line int, cells []string) error) error {
	reader := csv.NewReader(strings.NewReader(p.blankComments(text)))
	reader.Comma = p.delimiter
	reader.FieldsPerRecord = -1
	reader.TrimLeadingSpace = p.delimiter != '\t'
	reader.LazyQuotes = true // for names such as 3" pipe
	for {
		cells, err := reader.Read()
		if err == io.EOF {
			return nil
		} else if err != nil {
			return fmt.Errorf("%s: %w", p.File, err)
		}
		line, _ := reader.FieldPos(0)
		for i, cell := range cells {
			spansCells := strings.Contains(cell, "\n") && strings.ContainsRune(cell, p.delimiter)
			if spansCells && swallowedRow.MatchString(cell) {
				return p.Errorf(line, "a quotation mark is not closed")
			}
			cells[i] = strings.TrimSpace(cell)
		}
		if err := add(line, cells); err != nil {
			return err
		}
	}
}

var swallowedRow = regexp.MustCompile(`[;\t|,] *[\d.]+[;\t|, ]*\n`)

// blankComments keeps lines that start "#," or "#12,": a header, or a job's name.
func (p *reader) blankComments(text string) string {
	var kept strings.Builder
	number := 0
	for line := range strings.Lines(text) {
		first, rest, delimited := strings.Cut(strings.TrimSpace(line), string(p.delimiter))
		isName := delimited && strings.HasPrefix(first, "#") && !strings.HasPrefix(first, "# ")
		number++
		if isComment(first) && !isName {
			if second, _, _ := strings.Cut(rest, string(p.delimiter)); isValue(strings.TrimSpace(second)) {
				p.LeaveOut(nil, "line %d, taken for a comment; put its first cell in quotes if it is a name", number)
			}
			line = "\n"
		}
		kept.WriteString(line)
	}
	return kept.String()
}

func isComment(text string) bool {
	return strings.HasPrefix(text, "#") || strings.HasPrefix(text, "//") || strings.HasPrefix(text, "%")
}

func isValue(text string) bool { return grid.Typed(text, 0, 0).IsValue() }

// spacedCells keeps a label whole ("Job 1", or all before a colon), and likewise "45 min" and a date with its hour.
func spacedCells(line string) []string {
	fields := strings.Fields(line)
	if comment := slices.IndexFunc(fields, isComment); comment >= 0 {
		fields = fields[:comment]
	}
	var cells []string
	colon := slices.IndexFunc(fields, func(f string) bool { return strings.HasSuffix(f, ":") })
	isLabelled := colon >= 0 && !isValue(fields[0])
	if isLabelled {
		label := strings.TrimSuffix(strings.Join(fields[:colon+1], " "), ":")
		cells, fields = []string{strings.TrimSpace(label)}, fields[colon+1:]
	} else {
		cells = fields[:0]
	}
	for i := 0; i < len(fields); i++ {
		cell := fields[i]
		if i+1 < len(fields) && belongTogether(cell, fields[i+1], isLabelled) {
			cell += " " + fields[i+1]
			i++
		}
		cells = append(cells, cell)
	}
	return cells
}

func belongTogether(first, second string, afterLabel bool) bool {
	if grid.IsDigits(second) {
		return !afterLabel && !grid.IsDigits(first) && words.NumberedWord.MatchString(first)
	}
	// A single letter may be a name.
	mayComplete := len(second) > 1 || second == "h"
	return mayComplete && isValue(first) && isValue(first+" "+second)
}
