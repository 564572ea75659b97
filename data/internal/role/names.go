package role

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/words"
)

// findLabels gives the role of names to the columns that have it, and returns them as one field, or nil.
func (a *assigner) findLabels(columns []*field) (*field, error) {
	open := slices.DeleteFunc(slices.Clone(columns), func(f *field) bool { return f.role != undecided })
	if k := slices.IndexFunc(columns, func(f *field) bool { return f.role == names }); k >= 0 {
		return columns[k], nil
	}
	if len(open) < 2 && len(columns) < 2 || len(open) == 0 {
		return nil, nil
	}
	first := open[0]
	said := cmp.Or(a.times.Labels, a.Labels)
	if said == "yes" {
		first.take(names, byLayout, "--labels or the layout says so")
		return first, nil
	}
	if said != "no" {
		if labels := a.headedLabels(open); labels != nil {
			return labels, nil
		}
		evidence, err := a.evidenceOfLabels(first, open)
		if err != nil || evidence != "" {
			first.take(names, byContent, evidence)
			return first, err
		}
	}
	for _, f := range open[1:] {
		isFull := f.count(grid.Cell.IsWord) == len(f.cells) && !words.Placeholder.MatchString(f.cells[0].Text)
		mayName := f.meaning() == words.Unknown || f.meaning() == words.Machine
		if isFull && !a.times.Sized && mayName && distinct(f.cells) == len(f.cells) &&
			!looksMistyped(f) {
			f.take(names, byContent, "it has a different text for each row")
			return f, nil
		}
	}
	return nil, nil
}

func distinct(cells []grid.Cell) int {
	seen := map[string]bool{}
	for _, c := range cells {
		seen[c.Text] = true
	}
	return len(seen)
}

// headedLabels finds the names by a heading such as "Job" that is not the first, and joins a column of numbers to them.
func (a *assigner) headedLabels(open []*field) *field {
	isJobs := func(f *field) bool { return len(f.heading.Text) > 1 && words.JobHeading.MatchString(f.heading.Text) }
	isLabels := func(f *field) bool {
		return isJobs(f) || len(f.heading.Text) > 1 && words.IDHeading.MatchString(f.heading.Text)
	}
	if a.times.Sheet.Delimiter == grid.Spaces || len(open) < 3 {
		return nil
	}
	first, second := open[0], open[1]
	// "Label" and "Batch" may be machines.
	isPair := isLabels(first) && isLabels(second) && (second.holdsWords() || !first.holdsWords())
	if isPair && !words.Same(first.heading.Text, "unnamed: 0") && (second.holdsWords() || isJobs(second)) {
		joined := *first
		joined.cells = slices.Clone(first.cells)
		for k, c := range second.cells {
			joined.cells[k].Text = strings.TrimSpace(first.cells[k].Text + " " + c.Text)
		}
		a.Use(second.cells)
		first.take(names, byHeading, "its heading says so")
		second.take(names, byHeading, "its heading says so")
		a.record(second)
		joined.take(names, byHeading, "its heading says so")
		return &joined
	}
	k := slices.IndexFunc(open, isJobs)
	if k < 0 && second.holdsWords() && grid.CountUp(first.cells) && second.meaning() == words.Unknown {
		k = 1
	}
	if k <= 0 || first.holdsWords() && first.meaning() == words.Unknown {
		return nil
	}
	open[k].take(names, byHeading, "its heading or its texts say so")
	return open[k]
}

// evidenceOfLabels returns why the first column holds names, which may be numbers, or "" if it holds none.
func (a *assigner) evidenceOfLabels(first *field, open []*field) (string, error) {
	var header []string
	for k := 0; a.times.Header != nil && k < len(open); k++ {
		header = append(header, open[k].heading.Text)
	}
	corner, meaning := first.heading.Text, first.meaning()
	isHeaded := header != nil && words.HeadsNames(corner) && (corner != "" || a.times.Sheet.Form != grid.Records)
	// A lone "J" may be a machine's letter, and a spaced "Job times table" a title.
	isWeak := len(corner) == 1 && corner != "#" || a.times.Sheet.Delimiter == grid.Spaces && !words.NameAxis(header)
	isCounter := grid.CountUp(first.cells)
	isLeftOutOfHeader := words.NameAxis(header) || header != nil && isCounter && grid.CountUp(a.times.Header[1:])
	isPicked := slices.ContainsFunc(a.Columns, first.isNamed)
	switch {
	case words.MachineLabel.MatchString(corner) || words.JobLabel.MatchString(corner):
		return "", nil
	case detailRoles[meaning] != undecided && (meaning != words.Family || slices.ContainsFunc(open[1:], (*field).holdsWords)):
		return "", nil
	case meaning == words.Family && distinct(first.cells) < len(first.cells), first.holdsDates() && !isHeaded:
		return "", nil
	case first.holdsWords():
		return "it holds texts", nil
	case isHeaded && (!isWeak || isCounter), meaning == words.Identifier:
		return "its heading says so", nil
	case isCounter && isLeftOutOfHeader && len(first.cells) > 2:
		return "it counts the rows, under a heading unlike the others", nil
	case meaning != words.Unknown && meaning != words.Time, a.Columns != nil && !isPicked && !a.vouchesForAll():
		return "", nil
	case isHeaded, isLeftOutOfHeader, areSerialNumbers(first, open), isCounter && len(first.cells) >= 4:
		return "", a.ErrorAt(first.cells[0], "cannot tell whether the first column (%s …) holds names or times; "+
			"pass --labels yes or --labels no", strings.Join(grid.Texts(first.cells[:min(len(first.cells), 4)]), ", "))
	case isCounter && len(first.cells) > 1:
		a.Assume("the first column is read as times; pass --labels yes if it numbers the rows")
	}
	return "", nil
}

// areSerialNumbers holds for distinct integers that are longer than any time beside them.
func areSerialNumbers(f *field, all []*field) bool {
	shortest := math.MaxInt
	for _, c := range f.cells {
		if !grid.IsDigits(c.Text) {
			return false
		}
		shortest = min(shortest, len(c.Text))
	}
	if shortest < 3 || len(f.cells) < 2 || len(all) < 2 {
		return false
	}
	longestTime := 0
	for _, other := range all {
		if other == f || other.role != undecided && other.role != times || other.meaning() != words.Unknown {
			continue
		}
		for _, c := range other.cells {
			if c.Kind == grid.Number {
				longestTime = max(longestTime, strings.IndexAny(c.Text+".", ".,"))
			}
		}
		if longestTime >= shortest {
			return false
		}
	}
	return shortest >= min(longestTime+2, 4) && distinct(f.cells) == len(f.cells)
}
