package block

import (
	"slices"
	"strings"

	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/words"
	"github.com/seqmine/seqmine/solver"
)

// underHelp returns a sheet's rows from the first that is more than a line of help.
func underHelp(rows []grid.Row) []grid.Row {
	for len(rows) > 0 && isLoneText(rows[0]) && strings.Count(rows[0].Text(), " ") > 1 {
		rows = rows[1:]
	}
	return rows
}

// planParts takes out the sheets "Plan" and "Down times" of the declared workbook, whose headings say what they hold.
func planParts(sheets []grid.Sheet) (others []grid.Sheet, parts []Part) {
	others = slices.Clone(sheets)
	for k, sheet := range sheets {
		rows := underHelp(sheet.Rows)
		if len(rows) == 0 || sheet.Hidden {
			continue
		}
		name := map[[2]string]string{
			{"plan", "setting value"}: "settings", {"down times", "machine from to"}: "down_times",
		}[[2]string{words.Key(sheet.Name), words.Key(strings.Join(grid.Texts(rows[0].Cells[:min(len(rows[0].Cells), 3)]), " "))}]
		if name == "" {
			continue
		}
		others[k].Rows = nil
		for _, r := range rows[1:] {
			parts = append(parts, Part{name, [][]grid.Cell{r.Padded(max(len(r.Cells), 3))}})
		}
	}
	return others, parts
}

// addWordy keeps rows with no numbers as a table too, under their first.
func (f finder) addWordy(g *Group, rows []grid.Row) {
	if rows = underHelp(rows); len(rows) > 1 && len(rows) <= solver.MaxJobs+1 && len(rows[0].Cells) < 100 {
		t := Table{Sheet: f.sheet, Header: rows[0].Cells}
		for _, r := range rows[1:] {
			t.Rows = append(t.Rows, r.Padded(len(t.Header)))
		}
		g.Wordy = append(g.Wordy, t)
	}
}
