package data

import (
	"slices"
	"strings"
)

// findTable separates the rows of times from titles, the header and footnotes.
func (p *parser) findTable(rows []row) (g *grid, header row, err error) {
	width := commonestWidth(slices.DeleteFunc(slices.Clone(rows), isAnswerRow))
	first := slices.IndexFunc(rows, func(r row) bool { return r.isData() && len(r.cells) == width })
	if first < 0 {
		return nil, header, p.noTimes(rows)
	}
	above, body := rows[:first], rows[first:]
	labelled := body[len(body)/2].hasLabel() && !isAnswerRow(body[len(body)/2])
	for last := len(body) - 1; last > 0; last-- {
		isAnswer := isAnswerRow(body[last]) && len(body[last].cells) != width
		if !isAnswer && !isFootnote(body[last], labelled) {
			break
		}
		p.leaveOut("line %d, taken for a footnote: %.40q", body[last].line, body[last].text())
		body = body[:last]
	}
	header, body = p.findHeader(above, body, labelled)
	lacksCorner := len(header.cells) == width-1 && (labelled || countsUp(firstColumn(body)))
	if header.cells != nil && len(header.cells) != width && !lacksCorner {
		return nil, header, p.errorf(body[0].line, "ragged row: it has %d cells, but the header on line %d has %d",
			width, header.line, len(header.cells))
	}
	return &grid{rows: body}, header, p.checkWidthsAre(width, body)
}

// isAnswerRow holds for the likes of "Best makespan: 34".
func isAnswerRow(r row) bool { return r.hasLabel() && answerLabel.MatchString(r.cells[0]) }

// noTimes points at the likes of "1:30" or "5 min", if there are any.
func (p *parser) noTimes(rows []row) error {
	for _, r := range rows {
		if cell := r.cells[len(r.cells)-1]; len(r.cells) > 1 && isDigits(cell[:1]) {
			return p.errorf(r.line, "found no processing times: %.40q is not a number", cell)
		}
	}
	return p.errorf(1, "found no processing times")
}

// isFootnote is wary in a labelled table, where a lone name may be a job whose times are missing.
func isFootnote(r row, labelled bool) bool {
	numbers, words := r.count()
	if numbers > 0 {
		return false
	}
	isPhrase := strings.Contains(r.text(), " ")
	if labelled {
		return r.afterGap && (words > 1 || isPhrase && !jobLabel.MatchString(r.text()))
	}
	return r.afterGap || len(r.cells) == 1 && isPhrase
}

// findHeader picks the header among the rows above the first whole row of times.
// One that is neither header nor title goes back to the body, to be refused there.
func (p *parser) findHeader(above, body []row, labelled bool) (header row, rest []row) {
	width := len(body[0].cells)
	namesThings := func(r row) bool {
		return r.cells != nil && (namesAxis(r.cells) || jobHeading.MatchString(r.cells[0]))
	}
	for _, r := range above {
		if couldHead(r, width, labelled) && (namesThings(r) || !namesThings(header)) {
			header = r
		}
	}
	if len(body) > 1 && p.startsWithHeader(body, header) {
		header = body[0]
		body = body[1:]
	}
	for _, r := range above {
		if r.line != header.line && !p.isTitle(r, header, width, labelled) {
			return header, append([]row{r}, body...)
		}
	}
	return header, body
}

func (p *parser) isTitle(r, header row, width int, labelled bool) bool {
	numbers, _ := r.count()
	switch {
	case r.line < header.line:
		return numbers == 0 || len(r.cells) < width || !r.isData()
	case header.cells != nil:
		return allMatch(unit, r.cells)
	case len(r.cells) == width:
		return false
	case labelled && !r.isData():
		p.leaveOut("line %d, taken for a title: %.40q", r.line, r.text())
		return true
	}
	return !labelled && r.isCaption()
}

func couldHead(r row, width int, labelled bool) bool {
	// Names differ, while placeholders such as "n/a", and units, repeat.
	last := len(r.cells) - 1
	differs := func(cell string) bool { return cell != r.cells[last] }
	repeats := last > 0 && !differs(r.cells[last-1]) && !slices.ContainsFunc(r.cells[1:], differs)
	if numbers, _ := r.count(); numbers > 0 || repeats {
		return false
	}
	lacksCorner := labelled && len(r.cells) == width-1 && width > 2
	return len(r.cells) == width || lacksCorner || len(r.filled()) > 1 && namesAxis(r.cells)
}

// namesAxis reports whether a header's cells are the likes of M1, M2 or J1, J2.
func namesAxis(cells []string) bool {
	last := cells[max(0, len(cells)-1):]
	return allMatch(machineLabel, last) || allMatch(jobLabel, last) ||
		len(cells) > 2 && (machineLabel.MatchString(cells[1]) || jobLabel.MatchString(cells[1]))
}

// startsWithHeader recognises "Job,1,2,3" and ",1,2,3" as the first of the rows of numbers.
func (p *parser) startsWithHeader(body []row, headerAbove row) bool {
	if p.Header != "" {
		return p.Header == "yes" && !namesAxis(headerAbove.cells)
	}
	r, next := body[0], body[1]
	corner := r.cells[0]
	switch {
	case namesAxis(headerAbove.cells):
		return false
	case len(corner) > 1 && headsNames(corner):
		return true
	case !countsUp(r.cells[1:]):
		return false
	case corner == "" || !r.hasLabel() || !next.hasLabel():
		return corner == "" && next.cells[0] != "" || r.hasLabel() && !next.hasLabel()
	case headerAbove.cells != nil:
		return false
	}
	// The first word may be "Job" in another language, unless it belongs to a series with the next.
	own, isCounted := seriesOf(corner)
	theirs, nextIsCounted := seriesOf(next.cells[0])
	isHeader := len(r.cells) > 3 || nextIsCounted && len(r.cells) > 2
	if !isHeader || isCounted && nextIsCounted && own == theirs {
		return false
	}
	p.assume("line %d is read as a header that numbers the columns; pass --header no if it holds times", r.line)
	return true
}
