package block

import (
	"cmp"
	"slices"

	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/words"
)

// findHeader picks the header among the rows above the first whole row of times.
// One that is neither header nor title goes back to the body, to be read or refused there.
func (f finder) findHeader(
	t *Table, above, body []grid.Row, width int, labelled bool,
) (titles []grid.Row, header grid.Row, rest []grid.Row) {
	namesThings := func(r grid.Row) bool {
		return r.Cells != nil && (words.NameAxis(grid.Texts(r.Cells)) || words.JobHeading.MatchString(r.Cells[0].Text) ||
			headsNames(r.Cells[0].Text))
	}
	at := -1
	for k, r := range above {
		isBelowHeader := at >= 0 && (isUnits(r) || !r.AfterGap && !namesThings(r) && isSparser(r, header))
		if f.couldHead(r, body, width, labelled) && !isBelowHeader && (namesThings(r) || !namesThings(header)) {
			at, header = k, r
		}
	}
	if len(body) > 1 && f.startsWithHeader(body, header) {
		return above, body[0], body[1:]
	}
	if at >= 0 {
		header, titles, above = joinTiers(above, at)
	}
	for k, r := range above {
		switch {
		case header.Cells != nil && isUnits(r):
			t.Units = r.Cells
		case header.Cells != nil, len(r.Cells) == width && width > 1:
			return titles, header, slices.Concat(above[k:], body)
		case labelled && !r.IsData(), !labelled && r.IsCaption():
			titles = append(titles, r)
		default:
			return titles, header, slices.Concat(above[k:], body)
		}
	}
	return titles, header, body
}

// isSparser holds for a row of notes or families, which has gaps and repeats where the header above it has names.
func isSparser(r, header grid.Row) bool {
	count := func(r grid.Row) int { return len(slices.Compact(slices.Sorted(slices.Values(grid.Texts(r.Filled()))))) }
	return count(r) < count(header) || words.Of(r.Cells[0].Text, false) == words.Family
}

func (f finder) couldHead(r grid.Row, body []grid.Row, width int, labelled bool) bool {
	texts := grid.Texts(r.Cells)
	if r.HasValue() || repeats(r) {
		return false
	}
	if len(r.Filled()) > 1 && (words.NameAxis(texts) || f.sheet.Delimiter != grid.Spaces && headsNames(texts[0])) {
		return true
	}
	if f.sheet.Delimiter == grid.Spaces || len(texts) < width {
		return len(texts) == width || labelled && len(texts) == width-1 && width > 2
	}
	isAsWide := func(below grid.Row) bool { return max(below.Written, len(below.Cells)) >= len(texts) }
	return (len(r.Filled()) > 1 || width <= 2) && slices.ContainsFunc(body, isAsWide)
}

// joinTiers makes one header of two rows, where one has the likes of "Saw" over the other's "Setup" and "Run".
func joinTiers(rows []grid.Row, at int) (header grid.Row, above, below []grid.Row) {
	isTier := func(k int) bool { return k >= 0 && k < len(rows) && isHeadings(rows[k]) && !isUnits(rows[k]) }
	isPartial := func(r grid.Row) bool {
		texts := slices.Sorted(slices.Values(grid.Texts(r.Cells)))
		return texts[0] == "" || len(slices.Compact(texts)) < len(r.Cells)
	}
	upper := at
	if !isTier(at+1) || !rows[at+1].Cells[0].IsBlank() {
		upper = at - 1
	}
	if !isTier(upper) || !isPartial(rows[upper+1]) || rows[upper+1].Line != rows[upper].Line+1 || !isPartial(rows[upper]) {
		return rows[at], rows[:at], rows[at+1:]
	}
	header = rows[upper+1]
	header.Cells = slices.Clone(header.Padded(max(len(header.Cells), len(rows[upper].Cells))))
	uses := map[string]int{}
	for _, c := range header.Cells {
		uses[c.Text]++
	}
	group := "" // a merged cell has its text in the first of its columns
	for c := range header.Cells {
		own, over := &header.Cells[c], rows[upper].At(c)
		group = cmp.Or(over.Text, group)
		if own.IsBlank() {
			*own = over
		} else if words.SaysSetup(group) || uses[own.Text] > 1 && !words.SaysTimes(group) {
			own.Text = group + " " + own.Text
		}
	}
	return header, rows[:upper], rows[upper+2:]
}

// startsWithHeader recognises "Job,1,2,3" and ",1,2,3" as the first of the rows of numbers.
func (f finder) startsWithHeader(body []grid.Row, headerAbove grid.Row) bool {
	isNamedAbove := words.NameAxis(grid.Texts(headerAbove.Cells))
	if f.Header != "" {
		return f.Header == "yes" && !isNamedAbove
	}
	r, next := body[0], body[1]
	corner := r.Cells[0].Text
	isCorner, _ := words.Corner(corner)
	switch {
	case isNamedAbove:
		return false
	case headsNames(corner) && !headsNames(firstText(headerAbove)), isCorner:
		return true
	case corner == "" && len(r.Cells) > 2 && r.Cells[1].Text == next.Cells[0].Text && headerAbove.Cells == nil:
		return true
	case !grid.CountUp(r.Cells[1:]):
		return false
	case corner == "" || !r.HasLabel() || !next.HasLabel():
		return corner == "" && !next.Cells[0].IsBlank() || r.HasLabel() && !next.HasLabel()
	case headerAbove.Cells != nil:
		return false
	}
	// The first word may be "Job" in another language, unless it belongs to a series with the next.
	own, isCounted := words.Series(corner)
	theirs, nextIsCounted := words.Series(next.Cells[0].Text)
	isHeader := len(r.Cells) > 3 || nextIsCounted && len(r.Cells) > 2
	if !isHeader || isCounted && nextIsCounted && own == theirs {
		return false
	}
	f.Assume("line %d is read as a header that numbers the columns; pass --header no if it holds times", r.Line)
	return true
}

func firstText(r grid.Row) string {
	if len(r.Cells) < 2 || r.Cells[1].IsBlank() {
		return ""
	}
	return r.Cells[0].Text
}

// headsNames holds for a corner such as "Job" or "Work centre". A lone letter may be a name itself.
func headsNames(corner string) bool {
	return len(corner) > 1 && (words.HeadsNames(corner) || words.Of(corner, false) == words.Machine)
}
