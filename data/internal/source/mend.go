package source

import (
	"regexp"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/words"
)

// mend undoes what cutting one line at a time gets wrong.
func (p *reader) mend(rows []grid.Row) {
	splitSpacedSizes(rows)
	dropEmptyMargin(rows)
	if p.delimiter == grid.Spaces {
		joinLabelWords(rows)
		joinNumberedLabels(rows)
		splitNumberedHeader(rows)
	}
}

func typed(texts []string, line int) []grid.Cell {
	cells := make([]grid.Cell, len(texts))
	for k, text := range texts {
		cells[k] = grid.Typed(text, line, k+1)
	}
	return cells
}

var spacedSize = regexp.MustCompile(`^\d+( +\d+)+$`)

// splitSpacedSizes allows for a size line that is spaced where the times are delimited.
func splitSpacedSizes(rows []grid.Row) {
	for i, r := range rows {
		if len(r.Cells) == 1 && r.HasLabel() && spacedSize.MatchString(r.Cells[0].Text) {
			rows[i].Cells = typed(strings.Fields(r.Cells[0].Text), r.Line)
		}
	}
}

// dropEmptyMargin removes the empty columns to the left of a table.
func dropEmptyMargin(rows []grid.Row) {
	indent := func(r grid.Row) int { return slices.IndexFunc(r.Cells, func(c grid.Cell) bool { return !c.IsBlank() }) }
	margin := maxCells
	for _, r := range rows {
		if margin > 0 && r.HasValue() {
			margin = min(margin, indent(r))
		}
	}
	if margin == maxCells {
		return
	}
	for i, r := range rows {
		cut := min(margin, indent(r))
		rows[i].Cells = r.Cells[cut:]
		rows[i].Written -= cut
	}
}

// joinLabelWords makes one label of "Machine A" or "Band saw", in rows that end in
// as many numbers as one next to them, and likewise in a header of such labels.
func joinLabelWords(rows []grid.Row) {
	numbers := make([]int, len(rows)) // after the words, if nothing else follows
	for k, r := range rows {
		if !r.HasLabel() {
			continue
		}
		count, texts := r.Count()
		mayBeMistyped := func(c grid.Cell) bool { return grid.IsDigits(c.Text[:min(len(c.Text), 1)]) || c.IsValue() }
		if count >= 2 && !slices.ContainsFunc(r.Cells[1:max(texts, 1)], mayBeMistyped) {
			numbers[k] = count
		}
	}
	for k, r := range rows {
		hasTwin := k > 0 && numbers[k-1] == numbers[k] || k+1 < len(rows) && numbers[k+1] == numbers[k]
		if numbers[k] > 0 && hasTwin {
			joinFirst(&rows[k], len(r.Cells)-numbers[k])
		} else if numbers[k] == 0 && len(r.Cells) >= 4 && !r.IsData() {
			rows[k].Cells = typed(joinSeries(grid.Texts(r.Cells)), r.Line)
		}
	}
}

func joinFirst(r *grid.Row, count int) {
	label := word(strings.Join(grid.Texts(r.Cells[:count]), " "), r.Line)
	r.Cells = append([]grid.Cell{label}, r.Cells[count:]...)
	r.Written = len(r.Cells)
}

// joinSeries turns "Job Machine A Machine B" into three headings.
func joinSeries(cells []string) []string {
	corner := len(cells) % 2
	joined := slices.Clone(cells[:corner])
	for k := corner; k < len(cells); k += 2 {
		if cells[k] != cells[corner] || len(cells[k+1]) != 1 {
			return cells
		}
		joined = append(joined, cells[k]+" "+cells[k+1])
	}
	return joined
}

// joinNumberedLabels makes "Stanok 1" a label in any language: rows that start with the same word, and then count.
func joinNumberedLabels(rows []grid.Row) {
	for first := 0; first < len(rows); {
		var counters []grid.Cell
		for _, r := range rows[first:] {
			if len(r.Cells) < 3 || !r.HasLabel() || r.Cells[0].Text != rows[first].Cells[0].Text {
				break
			}
			counters = append(counters, r.Cells[1])
		}
		// Where the word recurs with another count, it is a job's name, in a table with a row per operation.
		after := first + len(counters)
		isRestarted := after < len(rows) && len(rows[after].Cells) == 3 && len(rows[first].Cells) == 3 ||
			first > 0 && len(rows[first-1].Cells) == 3 && len(rows[first].Cells) == 3 && rows[first-1].HasValue()
		if len(counters) > 1 && grid.CountUp(counters) && !isRestarted {
			for k := range counters {
				joinFirst(&rows[first+k], 2)
			}
		}
		first += max(len(counters), 1)
	}
}

// splitNumberedHeader parts "Job" from "1" in "Job 1 2 3", where the next row is a cell wider.
func splitNumberedHeader(rows []grid.Row) {
	first := slices.IndexFunc(rows, func(r grid.Row) bool { return !r.IsCaption() || countsAfterLabel(r) })
	if first < 0 || first+1 == len(rows) || len(rows[first].Cells)+1 != len(rows[first+1].Cells) {
		return
	}
	if r := rows[first]; countsAfterLabel(r) {
		rows[first].Cells = append(typed(strings.Fields(r.Cells[0].Text), r.Line), r.Cells[1:]...)
	}
}

func countsAfterLabel(r grid.Row) bool {
	label, number, _ := strings.Cut(r.Cells[0].Text, " ")
	return len(r.Cells) > 1 && words.NumberedWord.MatchString(label) &&
		grid.CountUp(append(typed([]string{number}, r.Line), r.Cells[1:]...))
}
