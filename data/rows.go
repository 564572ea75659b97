package data

import (
	"encoding/csv"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/solver"
)

// row is a line that is neither blank nor a comment, without its trailing empty cells.
type row struct {
	line     int
	cells    []string
	written  int  // cells, with the trailing empty ones
	afterGap bool // blank lines or comments precede it
}

// count returns how many cells are numbers, and how many are other text.
func (r row) count() (numbers, words int) {
	for _, cell := range r.cells {
		if looksNumeric(cell) {
			numbers++
		} else if cell != "" {
			words++
		}
	}
	return numbers, words
}

func (r row) hasLabel() bool { return r.cells[0] != "" && !looksNumeric(r.cells[0]) }

// isData is generous, so that a row with a typing error is refused and not skipped as prose.
func (r row) isData() bool {
	numbers, words := r.count()
	if r.hasLabel() {
		words--
	}
	return numbers > 0 && numbers >= words
}

// isCaption holds for prose, and for the likes of "Week 12".
func (r row) isCaption() bool {
	numbers, _ := r.count()
	return !r.isData() || r.hasLabel() && numbers == 1
}

func (r row) filled() []string {
	if !slices.Contains(r.cells, "") {
		return r.cells
	}
	return slices.DeleteFunc(slices.Clone(r.cells), func(cell string) bool { return cell == "" })
}

func (r row) text() string { return strings.Join(r.filled(), " ") }

func withoutTrailingEmpties(cells []string) []string {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// rowCollector gathers rows, and stops as soon as they are beyond the limits.
type rowCollector struct {
	*parser
	rows            []row
	cells, lastLine int
}

func (c *rowCollector) add(line int, written []string) error {
	cells := withoutTrailingEmpties(written)
	if len(cells) == 0 {
		return nil
	}
	c.cells += len(cells)
	if c.cells > maxCells || len(c.rows) >= maxRows {
		return c.errorf(line, "the file exceeds the limit of %d processing times or %d rows", solver.MaxTimes, maxRows)
	}
	c.rows = append(c.rows, row{line: line, cells: cells, written: len(written), afterGap: line > c.lastLine+1})
	c.lastLine = line
	return nil
}

// split cuts text into rows.
func (p *parser) split(text string) ([]row, error) {
	const longestLine = 32 * solver.MaxJobs
	collected := rowCollector{parser: p}
	number := 0
	for line := range strings.Lines(text) {
		number++
		if len(line) > longestLine {
			return nil, p.errorf(number, "the line exceeds the limit of %d bytes", longestLine)
		}
		if p.delimiter == spaces {
			if err := collected.add(number, spacedCells(line)); err != nil {
				return nil, err
			}
		}
	}
	if p.delimiter == spaces {
		return collected.rows, nil
	}
	err := p.eachRecord(text, collected.add)
	return collected.rows, err
}

func (p *parser) eachRecord(text string, add func(line int, cells []string) error) error {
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
			return fmt.Errorf("%s: %w", p.file, err)
		}
		line, _ := reader.FieldPos(0)
		for i, cell := range cells {
			spansCells := strings.Contains(cell, "\n") && strings.ContainsRune(cell, p.delimiter)
			if spansCells && swallowedRow.MatchString(cell) {
				return p.errorf(line, "a quotation mark is not closed")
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
func (p *parser) blankComments(text string) string {
	var kept strings.Builder
	number := 0
	for line := range strings.Lines(text) {
		first, rest, delimited := strings.Cut(strings.TrimSpace(line), string(p.delimiter))
		isName := delimited && strings.HasPrefix(first, "#") && !strings.HasPrefix(first, "# ")
		number++
		if isComment(first) && !isName {
			if second, _, _ := strings.Cut(rest, string(p.delimiter)); looksNumeric(strings.TrimSpace(second)) {
				p.leaveOut("line %d, taken for a comment; put its first cell in quotes if it is a name", number)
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

// spacedCells keeps a label whole: "Job 1", or all before a colon.
func spacedCells(line string) []string {
	fields := strings.Fields(line)
	if comment := slices.IndexFunc(fields, isComment); comment >= 0 {
		fields = fields[:comment]
	}
	colon := slices.IndexFunc(fields, func(f string) bool { return strings.HasSuffix(f, ":") })
	if colon >= 0 && !looksNumeric(fields[0]) {
		label := strings.TrimSuffix(strings.Join(fields[:colon+1], " "), ":")
		return append([]string{strings.TrimSpace(label)}, fields[colon+1:]...)
	}
	cells := fields[:0]
	for i := 0; i < len(fields); i++ {
		cell := fields[i]
		if i+1 < len(fields) && !looksNumeric(cell) && isDigits(fields[i+1]) && numberedWord.MatchString(cell) {
			cell += " " + fields[i+1]
			i++
		}
		cells = append(cells, cell)
	}
	return cells
}
