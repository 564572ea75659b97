package beam

import (
	"embed"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/seqmine/seqmine/solver"
)

//go:embed guides/*.guide
var guideFiles embed.FS

// builtIn holds, by objective, the guide for most shops and that for correlated jobs.
var builtIn = sync.OnceValue(func() (guides [2][2]Guide) {
	for _, objective := range []solver.Objective{solver.Makespan, solver.Flowtime} {
		for kind, suffix := range []string{"", "-correlated"} {
			name := "guides/" + objective.String() + suffix + ".guide"
			text, err := guideFiles.ReadFile(name)
			if err == nil {
				guides[objective][kind], err = ParseGuide(string(text), name)
			}
			if err != nil {
				panic(err)
			}
		}
	}
	return guides
})

// The makespan's guide learns to follow the width mostly from shops with few machines.
// On the others, what it learns makes wide passes worse.
const mostMachinesToFollowWidth = 25

// Tuned returns the built-in guide for an objective and such a shop.
func (s *Shop) Tuned(objective solver.Objective) Guide {
	if s.Correlated() {
		return builtIn()[objective][1]
	}
	guide := builtIn()[objective][0]
	if objective == solver.Makespan && s.machines > mostMachinesToFollowWidth {
		guide, _ = guide.Without("width")
	}
	return guide
}

// Text returns a tuned guide's file, headed by comment. Coefficients keep three decimals.
func (g Guide) Text(comment string) string {
	var text strings.Builder
	for line := range strings.Lines(strings.ReplaceAll(comment, "\r", "\n")) {
		fmt.Fprintln(&text, "#", strings.TrimSpace(line))
	}
	fmt.Fprintln(&text, "guide", g.objective)
	if g.table == nil {
		return text.String()
	}
	fmt.Fprintf(&text, "\n%-10s", "term")
	for _, name := range conditionNames {
		fmt.Fprintf(&text, " %11s", name)
	}
	for term, row := range g.table {
		fmt.Fprintf(&text, "\n%-10s", termNames[term])
		for _, coefficient := range row {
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

func (p *guideParser) read(words []string) (err error) {
	switch {
	case len(words) == 0:
		return nil
	case p.table == nil && (len(words) != 2 || words[0] != "guide"):
		return errors.New(`a guide starts with the line "guide makespan" or "guide flowtime"`)
	case p.table == nil:
		p.table = new([termCount]conditions)
		p.objective, err = solver.ParseObjective(words[1])
		return err
	case p.columns == nil:
		return p.readHeader(words)
	}
	return p.readTerm(words[0], words[1:])
}

func (p *guideParser) readHeader(words []string) (err error) {
	if words[0] != "term" || len(words) < 2 {
		return errors.New(`expected a header such as "term constant progress"`)
	}
	for _, name := range words[1:] {
		if p.columns, err = appendNamed(p.columns, name, conditionNames[:]); err != nil {
			return err
		}
	}
	return nil
}

func (p *guideParser) readTerm(name string, numbers []string) (err error) {
	if p.terms, err = appendNamed(p.terms, name, termNames[:]); err != nil {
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
		p.table[p.terms[len(p.terms)-1]][p.columns[k]] = x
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
