package data_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io/fs"
	"regexp"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/seqmine/seqmine/data"
)

// workbook has a cover, the times under a title and away from the corner, and a second table.
func workbook(t testing.TB) string {
	book := excelize.NewFile()
	book.SetSheetRow("Sheet1", "A1", &[]string{"Read me"})
	book.NewSheet("Week 12")
	book.SetSheetRow("Week 12", "B1", &[]string{"Plan"})
	book.SetSheetRow("Week 12", "B3", &[]string{"Job", "Cut", "Sew", "Pack"})
	tenth := 0.1
	for k, times := range [][]float64{{5, 7, 9}, {6, 2, 8}, {4, 4, 1}, {9, (tenth + 0.2) * 10, 0}} {
		line := string(rune('4' + k))
		book.SetCellStr("Week 12", "B"+line, "job "+line)
		book.SetSheetRow("Week 12", "C"+line, &times)
	}
	fixed, _ := book.NewStyle(&excelize.Style{NumFmt: 2})
	book.SetCellStyle("Week 12", "C4", "C7", fixed)
	book.NewSheet("Next")
	book.SetSheetRow("Next", "A1", &[]string{"M1", "M2"})
	book.SetSheetRow("Next", "A2", &[]float64{1.125, 2})
	book.SetSheetRow("Next", "A3", &[]int{3, 4})
	saved, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return saved.String()
}

// repacked changes one part of a workbook.
func repacked(t testing.TB, book, part, old, replacement string) string {
	archive, _ := zip.NewReader(strings.NewReader(book), int64(len(book)))
	var out bytes.Buffer
	packer := zip.NewWriter(&out)
	for _, file := range archive.File {
		content, _ := fs.ReadFile(archive, file.Name)
		if file.Name == part {
			if !bytes.Contains(content, []byte(old)) {
				t.Fatalf("%s lacks %s", content, old)
			}
			content = bytes.Replace(content, []byte(old), []byte(replacement), 1)
		}
		w, _ := packer.Create(file.Name)
		w.Write(content)
	}
	packer.Close()
	return out.String()
}

func TestWorkbooks(t *testing.T) {
	book := workbook(t)
	const next = "xl/worksheets/sheet3.xml"
	for _, c := range []struct{ book, sheet, want string }{
		{book, "", `f:1: sheet "Next": several tables may hold the times`},
		{book, "week 12", fourByThree},
		{book, "3", "1.125 2 / 3 4"},
		{book, "Week 13", `f:1: there is no sheet or table "Week 13"`},
		{repacked(t, book, next, "<v>3</v>", "<f>B2+5</f><v>7</v>"), "Next", "1.125 2 / 7 4"},
		{repacked(t, book, next, "<v>4</v>", "<f>B2+5</f>"), "Next", `f:3: sheet "Next": cell B3 holds a formula`},
		{repacked(t, book, next, "<v>4</v></c></row></sheetData>", "<v>4</v></c></row><row r="),
			"Next", `f:1: sheet "Next": XML syntax error`},
		{book[:len(book)/2], "", "f:1: this is no .xlsx workbook"},
	} {
		if got := read(data.Format{Sheet: c.sheet}, c.book); !strings.HasPrefix(got, c.want) {
			t.Errorf("sheet %q: got %s, want %s", c.sheet, got, c.want)
		}
	}
}

func TestAWorkbookIsRefusedByTheSizeThatItDeclares(t *testing.T) {
	var out bytes.Buffer
	packer := zip.NewWriter(&out)
	packer.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml", UncompressedSize64: data.MaxFileBytes + 1})
	packer.Close()
	if got := read(data.Format{}, out.String()); !strings.Contains(got, "exceeds the limit of 64 MiB unpacked") {
		t.Error(got)
	}
}

func FuzzWorkbook(f *testing.F) {
	book := workbook(f)
	f.Add(`<row r="9"><c r="A9"><v>1</v></c><c r="B9" t="s"><v>99</v></c></row>`)
	f.Fuzz(func(t *testing.T, rows string) {
		changed := repacked(t, book, "xl/worksheets/sheet3.xml", "</sheetData>", rows+"</sheetData>")
		instances, err := data.Format{Sheet: "Next"}.Read(strings.NewReader(changed), "f")
		if (err == nil) == (len(instances) == 0) || err != nil && !strings.HasPrefix(err.Error(), "f:") {
			t.Fatalf("%d instances, error %v", len(instances), err)
		}
	})
}

// sheetOf makes a workbook of rows, in which a time.Duration is shown as [h]:mm.
func sheetOf(t testing.TB, change func(*excelize.File), rows ...[]any) string {
	book := excelize.NewFile()
	for k := range rows {
		book.SetSheetRow("Sheet1", fmt.Sprint("A", k+1), &rows[k])
	}
	change(book)
	saved, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return saved.String()
}

func TestAWorkbooksCellsKeepTheirTypes(t *testing.T) {
	asItIs := func(*excelize.File) {}
	hide := func(book *excelize.File) {
		book.SetRowVisible("Sheet1", 3, false)
		book.SetColVisible("Sheet1", "C", false)
	}
	head, last := []any{"Job", "Saw", "Sand"}, []any{"b", 3, 4}
	for _, c := range []struct {
		book   string
		format data.Format
		want   string
	}{
		{sheetOf(t, asItIs, head, []any{"a", 1.125, "2,5"}, last), data.Format{}, "^1.125 2.5 / 3 4$"},
		{sheetOf(t, asItIs, head, []any{"a", 1.125, "2,500"}, last), data.Format{Decimal: "comma"}, "^1.125 2.5 / 3 4$"},
		{sheetOf(t, asItIs, head, []any{"a", 1, true}, last), data.Format{}, `^f:2: .*cell C2 holds "TRUE"`},
		{sheetOf(t, asItIs, head, []any{"a", 1, monday}, last), data.Format{}, `^f:2: .*cell C2 .*is a date`},
		{sheetOf(t, asItIs, head, []any{"a", 40 * time.Minute, 26 * time.Hour}), data.Format{}, "^40 1560$"},
		{sheetOf(t, asItIs, head, []any{"a", 1.0 / 3, 2}), data.Format{}, "^0.333333 2$"},
		{sheetOf(t, hide, head, []any{"a", 1, 2}, []any{"c", 8, 9}, last), data.Format{}, "^f:3: .*hidden"},
		{sheetOf(t, hide, head, []any{"a", 1, 2}, []any{"c", 8, 9}, last), data.Format{Hidden: "skip"}, "^1 / 3$"},
		{sheetOf(t, hide, head, []any{"a", 1, 2}, []any{"c", 8, 9}, last), data.Format{Hidden: "keep"}, "^1 2 / 8 9 / 3 4$"},
	} {
		got := read(c.format, c.book)
		if !regexp.MustCompile("(?s)" + c.want).MatchString(got) {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}

// sprawling returns workbooks that are small on disk, and vast if their rows are padded out.
func sprawling(t testing.TB, rows, cells int) (farBlanks, longRow string) {
	book := sheetOf(t, func(*excelize.File) {}, []any{"M1", "M2"})
	var far strings.Builder
	for line := 2; line < rows+2; line++ {
		fmt.Fprintf(
			&far,
			`<row r="%d"><c r="A%[1]d"><v>3</v></c><c r="B%[1]d"><v>4</v></c><c r="XFD%[1]d" s="0"/></row>`,
			line,
		)
	}
	const part, end = "xl/worksheets/sheet1.xml", "</sheetData>"
	return repacked(t, book, part, end, far.String()+end),
		repacked(t, book, part, end, "<row>"+strings.Repeat("<c><v>1</v></c>", cells)+"</row>"+end)
}

func TestASprawlingWorkbookIsRefusedBeforeItFillsTheMemory(t *testing.T) {
	farBlanks, longRow := sprawling(t, 2000, 100_000)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	got, refusal := read(data.Format{}, farBlanks), read(data.Format{}, longRow)
	runtime.ReadMemStats(&after)
	if !strings.Contains(got, "blank cells far to the right") || !strings.Contains(refusal, "limit of 16384") {
		t.Errorf("got %.60s and %.200s", got, refusal)
	}
	// Padded out, the first would take 1,000 MB.
	if allocated := (after.TotalAlloc - before.TotalAlloc) >> 20; allocated > 100 {
		t.Errorf("%d MB were allocated", allocated)
	}
}

func BenchmarkSprawlingWorkbooks(b *testing.B) {
	farBlanks, longRow := sprawling(b, 50_000, 15_000_000)
	for name, book := range map[string]string{"far blanks": farBlanks, "long row": longRow} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				read(data.Format{}, book)
			}
		})
	}
}

func TestATableOfRoutesBesideTheTimesIsCalledAJobShop(t *testing.T) {
	const text = "Durations\nJob,Saw,Sand\na,12,7\nb,4,15\n\nRouting\nJob,Saw,Sand\na,1,2\nb,2,1\n"
	if _, err := (data.Format{}).Read(strings.NewReader(text), "f"); err == nil || !strings.Contains(err.Error(), "job shop") {
		t.Errorf("got %v", err)
	}
}
