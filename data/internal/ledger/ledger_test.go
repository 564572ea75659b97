package ledger_test

import (
	"strings"
	"testing"

	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/ledger"
)

func TestANumberWithNoRoleAndNoMessageIsRefused(t *testing.T) {
	var told string
	l := ledger.New("f", ledger.Options{Note: func(message string) { told = message }})
	cells := []grid.Cell{grid.Typed("Saw", 7, 1), grid.Typed("4", 7, 2), grid.Typed("1:30", 7, 3)}
	l.Enter([]grid.Sheet{{File: "f", Delimiter: ',', Rows: []grid.Row{{Line: 7, Cells: cells}}}})
	l.Use(cells[1:2])
	if err := l.Balance(); err == nil || !strings.HasPrefix(err.Error(), `f:7: cell C7 holds "1:30"`) {
		t.Errorf("got %v", err)
	}
	l.LeaveOut([][]grid.Cell{cells[2:]}, "the rest")
	if err := l.Balance(); err != nil || told != "f: left out the rest" {
		t.Errorf("got %v, and the note %q", err, told)
	}
}
