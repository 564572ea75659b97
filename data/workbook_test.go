package data_test

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"strings"
	"testing"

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
	percent, _ := book.NewStyle(&excelize.Style{NumFmt: 9})
	book.SetCellStyle("Week 12", "C4", "C7", percent)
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
		{book, "", fourByThree + `f: read the sheet "Week 12"`},
		{book, "week 12", fourByThree},
		{book, "3", "1.125 2 / 3 4"},
		{book, "Week 13", `f:1: there is no sheet "Week 13"`},
		{repacked(t, book, next, "<v>3</v>", "<f>B2+5</f><v>7</v>"), "Next", "1.125 2 / 7 4"},
		{repacked(t, book, next, "<v>4</v>", "<f>B2+5</f>"), "Next", "f:3: cell 2 is empty"},
		{repacked(t, book, next, "<v>4</v></c></row></sheetData>", "<v>4</v></c></row><row r="),
			"Next", "f:1: the workbook is damaged"},
		{book[:len(book)/2], "", "f:1: this is a damaged workbook"},
	} {
		if got, notes := readNoting(data.Format{Sheet: c.sheet}, c.book); !strings.HasPrefix(got+notes, c.want) {
			t.Errorf("sheet %q: got %s%s, want %s", c.sheet, got, notes, c.want)
		}
	}
}

func TestAWorkbookIsRefusedByTheSizeThatItDeclares(t *testing.T) {
	var out bytes.Buffer
	packer := zip.NewWriter(&out)
	packer.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml", UncompressedSize64: data.MaxFileBytes + 1})
	packer.Close()
	if got := read(data.Format{}, out.String()); !strings.Contains(got, "unpacked, the workbook exceeds the limit") {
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
