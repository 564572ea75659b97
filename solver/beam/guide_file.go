package beam

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/seqmine/seqmine/solver"
)

// forwardWord marks the file of a guide for the forward search.
const forwardWord = "forward"

// Text returns a tuned guide's file, headed by comment. Coefficients keep three decimals.
func (g Guide) Text(comment string) string {
	var text strings.Builder
	for line := range strings.Lines(strings.ReplaceAll(comment, "\r", "\n")) {
		fmt.Fprintln(&text, "#", strings.TrimSpace(line))
	}
	if g.IsForward() {
		fmt.Fprintln(&text, "guide", g.objective, forwardWord)
	} else {
		fmt.Fprintln(&text, "guide", g.objective)
	}
	if g.table == nil {
		return text.String()
	}
	fmt.Fprintf(&text, "\n%-10s", "term")
	for _, name := range g.table.conditions {
		fmt.Fprintf(&text, " %11s", name)
	}
	for term, name := range g.table.terms {
		fmt.Fprintf(&text, "\n%-10s", name)
		for _, coefficient := range g.table.row(term) {
			fmt.Fprintf(&text, " %11.3f", coefficient)
		}
	}
	return text.String() + "\n"
}

// IsGuide reports whether text is meant as a guide's file.
func IsGuide(text string) bool {
	for line := range strings.Lines(text) {
		if words := wordsOf(line); len(words) > 0 {
			return words[0] == "guide"
		}
	}
	return false
}

func wordsOf(line string) []string {
	line, _, _ = strings.Cut(line, "#")
	return strings.Fields(strings.ToLower(line))
}

// ParseGuide reads a guide's file. Rows and columns may come in any order, and those left
// out are zero. Errors call it file.
//
//	# comments
//	guide makespan
//	term     constant  progress
//	balance       1.0       0.8
//	slack         0.5         0
func ParseGuide(text, file string) (Guide, error) {
	var p guideParser
	number := 0
	for line := range strings.Lines(text) {
		number++
		if err := p.read(wordsOf(line)); err != nil {
			return Guide{}, fmt.Errorf("%s:%d: %w", file, number, err)
		}
	}
	if len(p.terms) == 0 {
		return Guide{}, fmt.Errorf("%s: the guide has no terms", file)
	}
	return p.Guide, nil
}

type guideParser struct {
	Guide
	columns []int
	terms   []int
}

func (p *guideParser) read(words []string) error {
	switch {
	case len(words) == 0:
		return nil
	case p.table == nil:
		return p.readKind(words)
	case p.columns == nil:
		return p.readHeader(words)
	}
	return p.readTerm(words[0], words[1:])
}

func (p *guideParser) readKind(words []string) (err error) {
	switch {
	case len(words) == 2 && words[0] == "guide":
		p.table = twoSided.newTable()
	case len(words) == 3 && words[0] == "guide" && words[2] == forwardWord:
		p.table = forwardForm.newTable()
	default:
		return errors.New(`a guide starts with a line such as "guide makespan" or "guide tardiness forward"`)
	}
	p.objective, err = solver.ParseObjective(words[1])
	return err
}

func (p *guideParser) readHeader(words []string) (err error) {
	if words[0] != "term" || len(words) < 2 {
		return errors.New(`expected a header such as "term constant progress"`)
	}
	for _, name := range words[1:] {
		if p.columns, err = appendNamed(p.columns, name, p.table.conditions); err != nil {
			return err
		}
	}
	return nil
}

func (p *guideParser) readTerm(name string, numbers []string) (err error) {
	if p.terms, err = appendNamed(p.terms, name, p.table.terms); err != nil {
		return err
	}
	if len(numbers) != len(p.columns) {
		return fmt.Errorf("%s has %d numbers, but the header has %d columns", name, len(numbers), len(p.columns))
	}
	for k, text := range numbers {
		x, err := strconv.ParseFloat(text, 64)
		if inRange := math.Abs(x) <= mostCoefficient; err != nil || !inRange {
			return fmt.Errorf("%.40q is not a number from -%d to %[2]d, with a decimal point", text, mostCoefficient)
		}
		p.table.row(p.terms[len(p.terms)-1])[p.columns[k]] = x
	}
	return nil
}

// appendNamed adds a name's place among known to places, which must not have it yet.
func appendNamed(places []int, name string, known []string) ([]int, error) {
	place := slices.Index(known, name)
	if place < 0 {
		return nil, fmt.Errorf("%.40q is none of %s", name, strings.Join(known, ", "))
	}
	if slices.Contains(places, place) {
		return nil, fmt.Errorf("%s appears twice", name)
	}
	return append(places, place), nil
}
