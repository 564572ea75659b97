package data

import (
	"regexp"
	"slices"
	"strings"
)

// mendRows undoes what cutting one line at a time gets wrong.
func (p *parser) mendRows(rows []row) {
	splitSpacedSizes(rows)
	dropEmptyMargin(rows)
	if p.delimiter == spaces {
		joinLabelWords(rows)
		joinNumberedLabels(rows)
		splitNumberedHeader(rows)
	}
}

var spacedSize = regexp.MustCompile(`^\d+( +\d+)+$`)

// splitSpacedSizes allows for a size line that is spaced where the times are delimited.
func splitSpacedSizes(rows []row) {
	for i, r := range rows {
		if len(r.cells) == 1 && !isDigits(r.cells[0]) && spacedSize.MatchString(r.cells[0]) {
			rows[i].cells = strings.Fields(r.cells[0])
		}
	}
}

// dropEmptyMargin removes the empty columns to the left of a table.
func dropEmptyMargin(rows []row) {
	indent := func(r row) int { return slices.IndexFunc(r.cells, func(cell string) bool { return cell != "" }) }
	margin := maxCells
	for _, r := range rows {
		if r.isData() {
			margin = min(margin, indent(r))
		}
	}
	for i, r := range rows {
		rows[i].cells = r.cells[min(margin, indent(r)):]
	}
}

// joinLabelWords makes one label of "Machine A" or "Band saw", in rows that end in
// as many numbers as one next to them, and likewise in a header of such labels.
func joinLabelWords(rows []row) {
	numbers := make([]int, len(rows)) // after the words, if nothing else follows
	for k, r := range rows {
		if !r.hasLabel() {
			continue
		}
		count, words := r.count()
		mayBeMistyped := func(word string) bool { return isDigits(word[:min(len(word), 1)]) || looksNumeric(word) }
		if count >= 2 && !slices.ContainsFunc(r.cells[1:max(words, 1)], mayBeMistyped) {
			numbers[k] = count
		}
	}
	for k, r := range rows {
		hasTwin := k > 0 && numbers[k-1] == numbers[k] || k+1 < len(rows) && numbers[k+1] == numbers[k]
		if numbers[k] > 0 && hasTwin {
			rows[k].joinFirst(len(r.cells) - numbers[k])
		} else if numbers[k] == 0 && len(r.cells) >= 4 && !r.isData() {
			rows[k].cells = joinSeries(r.cells)
		}
	}
}

func (r *row) joinFirst(count int) {
	r.cells = append([]string{strings.Join(r.cells[:count], " ")}, r.cells[count:]...)
	r.written = len(r.cells)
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
func joinNumberedLabels(rows []row) {
	for first := 0; first < len(rows); {
		var counters []string
		for _, r := range rows[first:] {
			if len(r.cells) < 3 || !r.hasLabel() || r.cells[0] != rows[first].cells[0] {
				break
			}
			counters = append(counters, r.cells[1])
		}
		if len(counters) > 1 && countsUp(counters) {
			for k := range counters {
				rows[first+k].joinFirst(2)
			}
		}
		first += max(len(counters), 1)
	}
}

// splitNumberedHeader parts "Job" from "1" in "Job 1 2 3", where the next row is a cell wider.
func splitNumberedHeader(rows []row) {
	first := slices.IndexFunc(rows, func(r row) bool { return !r.isCaption() || countsAfterLabel(r) })
	if first < 0 || first+1 == len(rows) || len(rows[first].cells)+1 != len(rows[first+1].cells) {
		return
	}
	if r := rows[first]; countsAfterLabel(r) {
		rows[first].cells = append(strings.Fields(r.cells[0]), r.cells[1:]...)
	}
}

func countsAfterLabel(r row) bool {
	word, number, _ := strings.Cut(r.cells[0], " ")
	return len(r.cells) > 1 && numberedWord.MatchString(word) && countsUp(append([]string{number}, r.cells[1:]...))
}
