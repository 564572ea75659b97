package source

import (
	"bytes"
	"cmp"
	"context"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/seqmine/seqmine/data/internal/grid"
)

// extent is how large a workbook would be in the library, which holds every sheet as a full rectangle.
type extent struct {
	bytes         uint64
	rows, columns int
}

// notePadding takes the number of letters in an empty cell's column.
func (e *extent) notePadding(letters int) {
	e.columns = max(e.columns, []int{0, 26, 26 * 27, excelize.MaxColumns}[min(max(letters, 0), 3)])
}

var (
	// wideFormula has a range of whole columns, whole rows or many thousands of cells, or can make a vast value.
	wideFormula = regexp.MustCompile(`(?i)[a-z]:\$?[a-z]+(?:$|[^a-z\d$])|\d:\$?\d|:\$?[a-z]{3}|:\$?[a-z]+\$?\d{5}|` +
		`\b(?:rept|munit|sequence|offset|indirect|fact\w*|combin\w*|permut\w*)\(`)
	calculationTime = 3 * time.Second
)

// calculate gives formulas with no stored value theirs, as far as the library can in a few seconds.
// The others stay formulas, which a later stage names if it needs them.
func (w *workbook) calculate(raw []byte, sheets []grid.Sheet) {
	const mostBytes, mostCells, mostFormulas = 16 << 20, 1_000_000, 10_000
	var formulas []*grid.Cell
	var names []string
	for _, sheet := range sheets {
		for _, r := range sheet.Rows {
			for c, cell := range r.Cells {
				if cell.Kind == grid.Formula && wideFormula.MatchString(cell.Text) {
					return // any other may depend on it
				} else if cell.Kind == grid.Formula {
					formulas, names = append(formulas, &r.Cells[c]), append(names, sheet.Name)
				}
			}
		}
	}
	if formulas == nil || w.extent.bytes > mostBytes || w.extent.rows*w.extent.columns > mostCells ||
		len(formulas) > mostFormulas || isCircular(formulas, names) {
		return
	}
	addresses := make([]string, len(formulas))
	for k, cell := range formulas {
		addresses[k] = cell.Address()
	}
	ctx, cancel := context.WithTimeout(context.Background(), calculationTime)
	defer cancel()
	results := make(chan []grid.Cell, 1)
	go func() { results <- w.evaluate(ctx, raw, names, addresses) }()
	select {
	case <-ctx.Done():
	case values := <-results:
		w.fillIn(formulas, values)
	}
}

// evaluate returns a blank for each formula that fails.
func (w *workbook) evaluate(ctx context.Context, raw []byte, sheets, addresses []string) (values []grid.Cell) {
	// The library indexes by numbers that it takes from the file.
	defer func() { _ = recover() }()
	book, err := excelize.OpenReader(bytes.NewReader(raw))
	if err != nil {
		return nil
	}
	defer book.Close()
	for k := 0; k < len(addresses) && ctx.Err() == nil; k++ {
		value, err := book.CalcCellValue(sheets[k], addresses[k], excelize.Options{RawCellValue: true})
		style, _ := book.GetCellStyle(sheets[k], addresses[k])
		var cell grid.Cell
		if err == nil {
			cell, _ = w.cell("n", strconv.Itoa(style), strings.TrimSpace(value))
		}
		values = append(values, cell)
	}
	return values
}

func (w *workbook) fillIn(formulas []*grid.Cell, values []grid.Cell) {
	var done []string
	for k, value := range values {
		if cell := formulas[k]; !value.IsBlank() {
			cell.Text, cell.Kind, cell.Marks = value.Text, value.Kind, cell.Marks|value.Marks
			done = append(done, cell.Address())
		}
	}
	if done != nil {
		w.Assume("calculated the formulas that have no stored value, %d from %s on", len(done), done[0])
	}
}

var reference = regexp.MustCompile(`(?:('[^']+'|[\pL\d_.]+)!)?([A-Z]{1,3}\d+)(?::([A-Z]{1,3}\d+))?`)

// isCircular reports whether a formula depends on itself, which the library would take for a 0.
func isCircular(formulas []*grid.Cell, sheets []string) bool {
	const unseen, open, done = 0, 1, 2
	states := make([]int, len(formulas))
	var loops func(k int) bool
	loops = func(k int) bool {
		if states[k] != unseen {
			return states[k] == open
		}
		states[k] = open
		for _, match := range reference.FindAllStringSubmatch(strings.ReplaceAll(formulas[k].Text, "$", ""), 20) {
			sheet := cmp.Or(strings.Trim(match[1], "'"), sheets[k])
			left, top, _ := excelize.CellNameToCoordinates(match[2])
			right, bottom, _ := excelize.CellNameToCoordinates(cmp.Or(match[3], match[2]))
			for other, c := range formulas {
				isWithin := left <= int(c.Column) && int(c.Column) <= right && top <= int(c.Line) && int(c.Line) <= bottom
				if isWithin && sheets[other] == sheet && loops(other) {
					return true
				}
			}
		}
		states[k] = done
		return false
	}
	for k := range formulas {
		if loops(k) {
			return true
		}
	}
	return false
}
