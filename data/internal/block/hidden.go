package block

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/ledger"
	"github.com/seqmine/seqmine/data/internal/words"
)

// visible returns the sheets as their owner sees them, and says what that leaves out.
// A hidden sheet counts if a flag names it, as the one at lead is, or if it holds setups.
func visible(l *ledger.Ledger, sheets []grid.Sheet, lead int) []grid.Sheet {
	sheets = slices.Clone(sheets)
	for k := range sheets {
		s := &sheets[k]
		isWanted := k == lead || words.Same(s.Name, l.Setups) || words.SaysSetup(s.Name) || l.Hidden == "keep"
		if s.Hidden && !isWanted {
			if slices.ContainsFunc(s.Rows, grid.Row.HasValue) {
				l.LeaveOut(grid.CellsOf(s.Rows), "the hidden sheet %.40q", s.Name)
			}
			s.Rows = nil
		} else if s.InWorkbook {
			s.Rows = visibleRows(l, s.Rows)
		}
	}
	return sheets
}

func visibleRows(l *ledger.Ledger, rows []grid.Row) (kept []grid.Row) {
	var hidden [][]grid.Cell
	var lines, letters []string
	isInHiddenColumn := func(c grid.Cell) bool { return c.Marks&grid.HiddenColumn != 0 }
	seen := map[int32]bool{}
	for _, r := range rows {
		if r.Cells[len(r.Cells)-1].Marks&grid.HiddenRow != 0 {
			hidden, lines = append(hidden, r.Cells), append(lines, strconv.Itoa(r.Line))
			continue
		}
		for k, c := range r.Cells {
			if isInHiddenColumn(c) && !c.IsBlank() {
				hidden = append(hidden, r.Cells[k:k+1])
				if !seen[c.Column] {
					seen[c.Column], letters = true, append(letters, grid.Letters(int(c.Column)))
				}
			}
		}
		if slices.ContainsFunc(r.Cells, isInHiddenColumn) {
			r.Cells = grid.Trimmed(slices.DeleteFunc(slices.Clone(r.Cells), isInHiddenColumn))
		}
		if len(r.Cells) > 0 {
			kept = append(kept, r)
		}
	}
	if hidden == nil {
		return rows
	}
	what := strings.TrimSuffix(listed("row", lines)+listed("column", letters), " and ") + l.Where(hidden[0][0])
	if l.Hidden == "keep" {
		l.Tell("kept the %s, as asked", what)
		return rows
	}
	l.LeaveOut(hidden, "the %s; --hidden keep reads what is hidden or filtered out", what)
	return kept
}

func listed(noun string, names []string) string {
	const most = 8
	switch {
	case names == nil:
		return ""
	case len(names) > most:
		return fmt.Sprintf("%d hidden %ss from %s on and ", len(names), noun, names[0])
	case len(names) > 1:
		noun += "s"
	}
	return fmt.Sprintf("hidden %s %s and ", noun, strings.Join(names, ", "))
}
