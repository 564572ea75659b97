package block

import (
	"cmp"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/words"
)

// addTable separates a piece's rows into titles, the header, the body and footnotes.
func (f finder) addTable(g *Group, rows []grid.Row) {
	width := f.valueWidth(rows)
	first := f.firstOfBody(rows, width)
	if first < 0 {
		g.Notes = append(g.Notes, rows...)
		return
	}
	body := rows[first:]
	middle := body[len(body)/2]
	if !middle.HasValue() || len(middle.Cells) < width {
		middle = body[0]
	}
	labelled := middle.HasLabel() && !isAnswerRow(middle)
	last := footnotesFrom(body, width, labelled)
	g.Notes = append(g.Notes, body[last:]...)
	t := Table{Sheet: f.sheet}
	titles, header, body := f.findHeader(&t, rows[:first], body[:last], width, labelled)
	for _, title := range titles {
		t.Caption = title.Text()
		if !title.HasValue() && len(title.Filled()) > 1 && header.Cells == nil &&
			(labelled || f.sheet.Delimiter != grid.Spaces) {
			f.LeaveOut(nil, "line %d, taken for a title: %.40q", title.Line, title.Text())
		}
	}
	isRow := func(r grid.Row) bool { return r.HasValue() && len(r.Filled()) > 2 }
	if countRows(titles, isRow) > 1 && f.sheet.Delimiter != grid.Spaces {
		f.addTable(g, titles) // a narrower one, with no gap to part them
	} else {
		g.Notes = append(g.Notes, slices.DeleteFunc(slices.Clone(titles), isLoneText)...)
	}
	f.square(&t, header, body, labelled)
	g.Tables = append(g.Tables, t)
}

// valueWidth is where the rows' values most often end. Among equals it prefers the wider, since titles are narrow.
func (f finder) valueWidth(rows []grid.Row) (width int) {
	counts := map[int]int{}
	for _, r := range rows {
		if !r.HasValue() || isAnswerRow(r) || f.sheet.Delimiter == grid.Spaces && !r.IsData() {
			continue
		}
		own := len(r.Cells)
		for f.sheet.Delimiter != grid.Spaces && !r.Cells[own-1].IsValue() {
			own--
		}
		counts[own]++
		if counts[own] > counts[width] || counts[own] == counts[width] && own > width {
			width = own
		}
	}
	return width
}

func (f finder) firstOfBody(rows []grid.Row, width int) int {
	return slices.IndexFunc(rows, func(r grid.Row) bool {
		if f.sheet.Delimiter == grid.Spaces {
			return r.IsData() && len(r.Cells) == width
		}
		return r.HasValue() && len(r.Cells) >= width
	})
}

// isAnswerRow holds for the likes of "Best makespan: 34".
func isAnswerRow(r grid.Row) bool {
	return r.HasLabel() && words.AnswerLabel.MatchString(r.Cells[0].Text)
}

// footnotesFrom returns where the notes under a table begin: after a gap or, if they can be nothing else, at once.
func footnotesFrom(body []grid.Row, width int, labelled bool) int {
	from := len(body)
	for k := len(body) - 1; k > 0; k-- {
		r := body[k]
		// Before other notes, a lone name is their caption.
		if !mayBeNote(r, width, labelled) && !(isLoneText(r) && k+1 < len(body)) {
			break
		}
		isPhrase := !labelled && isLoneText(r) && strings.Contains(r.Text(), " ")
		if r.AfterGap && (mayBeNote(r, width, labelled) || !body[k+1].AfterGap) || isPhrase || isAnswerRow(r) {
			from = k
		}
	}
	return from
}

// mayBeNote is wary in a labelled table, where a name with little beside it may be a job whose times are missing.
func mayBeNote(r grid.Row, width int, labelled bool) bool {
	values, texts := r.Count()
	label := r.Filled()[0].Text
	meaning := words.Of(label, false)
	if values == 0 {
		isRow := meaning == words.Family || words.Placeholder.MatchString(r.At(1).Text)
		return !labelled || !isRow && (texts > 1 || strings.Contains(label, " ") && !words.JobLabel.MatchString(label))
	}
	if strings.HasSuffix(label, ":") && values == 1 && meaning != words.Total {
		return true
	}
	isRemark := meaning != words.Unknown || !slices.ContainsFunc(r.Cells, grid.Cell.IsAmount) || !labelled && r.HasLabel()
	return len(r.Filled()) < width && (isAnswerRow(r) || values == 1 && texts > 0 && isRemark)
}

// square makes the rows as wide as the header, or else as each other.
func (f finder) square(t *Table, header grid.Row, body []grid.Row, labelled bool) {
	width := commonestWidth(body)
	if header.Cells != nil {
		// R and pandas leave the corner out.
		lacksCorner := len(header.Cells) == width-1 && !words.HeadsNames(header.Cells[0].Text) &&
			(labelled && body[0].At(width-1).IsValue() || grid.CountUp(grid.Column(body, 0)))
		if lacksCorner {
			corner := body[0].Cells[0]
			header.Cells = slices.Insert(slices.Clip(header.Cells), 0, grid.Cell{
				Line: int32(header.Line), Column: corner.Column, Sheet: corner.Sheet,
			})
		}
		width = len(header.Cells)
		header.Written = width
	}
	widest := width
	for _, r := range body {
		widest = max(widest, len(r.Cells))
	}
	if header.Cells == nil || f.sheet.Delimiter == grid.Spaces {
		t.Fault = f.checkWidths(body, width)
	}
	// One vast row must not make all the others so.
	if padding := widest * len(body); padding > 1<<20 && widest > 4*width {
		t.Fault = cmp.Or(t.Fault, f.checkWidths(body, width))
		widest = 0
	}
	for _, r := range body {
		t.Rows = append(t.Rows, r.Padded(cmp.Or(widest, len(r.Cells))))
	}
	if header.Cells != nil {
		t.Header = header.Padded(max(widest, width))
	}
	if t.Units != nil {
		t.Units = grid.Row{Cells: t.Units}.Padded(len(t.Header))
	}
}

func commonestWidth(rows []grid.Row) (width int) {
	counts := map[int]int{}
	for _, r := range rows {
		own := len(r.Cells)
		if r.HasValue() {
			counts[own]++
		}
		if counts[own] > counts[width] || counts[own] == counts[width] && own > width {
			width = own
		}
	}
	return width
}

// checkWidths blames the first row of another width, unless it only ends in empty cells.
func (f finder) checkWidths(rows []grid.Row, width int) error {
	for _, r := range rows {
		if len(r.Cells) > width || max(len(r.Cells), r.Written) < width {
			return f.ErrorAt(r.Cells[0], "ragged row: the other rows have %d cells, and this has %d", width, len(r.Cells))
		}
	}
	return nil
}
