package data_test

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/calendar"
)

// declaredShop has stations, waits, skips, families, dates, shifts and a down time.
func declaredShop(t *testing.T, r *rand.Rand) *solver.Instance {
	stations := []string{"Prepress", "Zorb", "Paint", "Werk 7", "Pack"}[:2+r.IntN(4)]
	text := "Job," + strings.Join(stations, ",") + ",Due,Weight,Family\n"
	for j := range 3 + r.IntN(4) {
		text += fmt.Sprint("Order ", string(rune('A'+j)))
		for i := range stations {
			text += "," + map[bool]string{false: fmt.Sprint(10 + r.IntN(200))}[i > 0 && r.IntN(6) == 0]
		}
		text += fmt.Sprintf(",2027-01-%d,%d,%s\n", 11+r.IntN(5), 2+r.IntN(3), []string{"matt", "gloss"}[j%2])
	}
	text += "\nStation,Machines,Wait after,Shifts\n"
	for _, name := range stations {
		text += fmt.Sprintf("%s,%d,%d,%s\n", name, 1+r.IntN(3), 30*r.IntN(3), []string{"", "", "Mon-Fri 06:00-14:00"}[r.IntN(3)])
	}
	text += fmt.Sprintf("\nSetups on %s\nFrom / to,matt,gloss\nmatt,0,%d\ngloss,%d,0\n", stations[1], 5+r.IntN(30), 5+r.IntN(30))
	shops, err := data.Format{Unit: solver.Minutes, Hours: calendar.Hours{
		Start: time.Date(2027, 1, 11, 6, 0, 0, 0, time.UTC), Shifts: []string{"Mon-Fri 06:00-22:00"}, DaysOff: []string{"2027-01-13"},
		Down: []string{stations[0] + ": 2027-01-11 10:00..2027-01-11 12:00"},
	}}.Read(strings.NewReader(text), "f")
	if err != nil {
		t.Fatalf("%s\n%v", text, err)
	}
	return shops[0]
}

// slip changes a workbook in one place, and says how. It never turns one sound shop into another, as a changed number would.
func slip(book *excelize.File, r *rand.Rand) (what string, err error) {
	name := book.GetSheetList()[r.IntN(book.SheetCount)]
	rows, _ := book.GetRows(name)
	row, column := 0, 0
	for row < 2 || column >= len(rows[row]) || rows[row][column] == "" {
		row, column = r.IntN(len(rows)), r.IntN(10)
	}
	text, width := rows[row][column], len(slices.MaxFunc(rows, func(a, b []string) int { return len(a) - len(b) }))
	cell := func(column, row int) string { name, _ := excelize.CoordinatesToCellName(column+1, row+1); return name }
	letter, _ := excelize.ColumnNumberToName(column + 1)
	kind := []string{"misspelt", "renamed", "sheet renamed", "column added", "row added", "moved", "row hidden", "column hidden", "sheet hidden"}[r.IntN(9)]
	switch kind {
	case "misspelt":
		err = book.SetCellStr(name, cell(column, row), text[:len(text)/2]+"q"+text[len(text)/2:])
	case "renamed":
		if column < len(rows[2]) {
			err = book.SetCellStr(name, cell(column, 2), []string{"Huomio", "Drying", "Shirts"}[r.IntN(3)])
		}
	case "sheet renamed":
		err = book.SetSheetName(name, []string{"Tabelle1", "Kevät", "Week 2"}[r.IntN(3)])
	case "column added":
		err = errors.Join(book.InsertCols(name, letter, 1), book.SetCellStr(name, cell(column, 2), []string{"Shirts", "Sand", ""}[r.IntN(3)]))
		for k := 3; k < len(rows); k++ {
			err = errors.Join(err, book.SetCellInt(name, cell(column, k), int64(2+r.IntN(50))))
		}
	case "row added":
		err = book.SetSheetRow(name, cell(0, len(rows)+r.IntN(3)), &[]any{[]string{"Available", "Capacity"}[r.IntN(2)], 480, 480})
	case "moved":
		err = errors.Join(book.SetCellStr(name, cell(width+r.IntN(3), row), text), book.SetCellValue(name, cell(column, row), nil))
	case "row hidden":
		err = book.SetRowVisible(name, row+1, false)
	case "column hidden":
		err = book.SetColVisible(name, letter, false)
	default:
		book.SetActiveSheet((slices.Index(book.GetSheetList(), name) + 1) % book.SheetCount)
		err = book.SetSheetVisible(name, false)
	}
	return fmt.Sprintf("%s at %s!%s (%q)", kind, name, cell(column, row), text), err
}

func TestOneSlipGivesTheVeryShopOrARefusal(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 0))
	outcomes := map[bool]int{}
	for range rounds(32) {
		in := declaredShop(t, r)
		var clean bytes.Buffer
		if lost, err := data.Write(&clean, in, "xlsx"); err != nil || len(lost) > 0 {
			t.Fatal(lost, err)
		}
		for range 20 {
			book, err := excelize.OpenReader(bytes.NewReader(clean.Bytes()))
			if err != nil {
				t.Fatal(err)
			}
			what, err := slip(book, r)
			var file bytes.Buffer
			if err := errors.Join(err, book.Write(&file)); err != nil {
				t.Fatal(what, err)
			}
			got, err := data.Format{}.Read(&file, "f")
			if outcomes[err == nil]++; err == nil && data.ProblemOf(got[0]) != data.ProblemOf(in) {
				t.Errorf("%s gives another shop", what)
			}
		}
	}
	if outcomes[true] < rounds(20) || outcomes[false] < rounds(200) {
		t.Errorf("%d were read, and %d refused", outcomes[true], outcomes[false])
	}
}
