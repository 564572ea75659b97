package main

import (
	"fmt"
	"strings"
	"testing"
)

const plannersSheet = "Job,Пила,Łuszczarka/2,Due date\n=1+1,300,200,2027-01-08\nΓραφείο,100,400,2027-01-12\n007,60,30,\n"

var onTheClock = []string{"solve", "jobs.csv", "--unit", "minutes", "--columns", "all", "--start", "2027-01-08 06:00", "--shifts", "Mon-Fri 06:00-14:00"}

func (f folder) output(program string, arguments ...string) string {
	f.Helper()
	printed, err := f.command(program, arguments...).CombinedOutput()
	if err != nil {
		f.Fatalf("%s: %v\n%s", program, err, printed)
	}
	return string(printed)
}

// debianPython is the one that has the libraries which .ci/run installs.
const debianPython = "/usr/bin/python3"

func needPython(f folder, module string) {
	needTool(f, debianPython)
	if f.command(debianPython, "-c", "import "+module).Run() != nil {
		needTool(f, "python3-"+module)
	}
}

func TestAnotherReaderFindsDatesTextsAndPrintSettingsInTheWorkbook(t *testing.T) {
	f := newFolder(t)
	needPython(f, "openpyxl")
	f.write("jobs.csv", plannersSheet)
	f.seqmine(append(onTheClock, "--order", "1,2,3", "--timetable", "plan.xlsx")...)
	got := f.output(debianPython, "-c", `
import openpyxl
book = openpyxl.load_workbook("plan.xlsx")
print(book.sheetnames)
for sheet in book.worksheets[1::2]:
    print(sheet.freeze_panes, sheet.print_title_rows, sheet.page_setup.paperSize, sheet.sheet_properties.pageSetUpPr.fitToPage)
    for row in sheet["2:4"][::2]:
        print(*(f"{cell.data_type}:{cell.value}" for cell in row))
`)
	const want = `['Summary', 'Jobs', 'Пила', 'Łuszczarka_2']
A2 1:1 9 True
n:1 s:=1+1 d:2027-01-08 06:00:00 d:2027-01-11 06:20:00 d:2027-01-08 00:00:00 n:20
n:3 s:007 d:2027-01-08 12:40:00 d:2027-01-11 13:30:00 n:None n:0
A2 1:1 9 True
n:1 s:=1+1 d:2027-01-08 11:00:00 d:2027-01-11 06:20:00 n:200 s:Łuszczarka/2
n:3 s:007 d:2027-01-11 13:00:00 d:2027-01-11 13:30:00 n:30 s:Łuszczarka/2
`
	if strings.ReplaceAll(got, "$", "") != want {
		t.Errorf("got\n%s", got)
	}
}

func TestAPlanComesBackAsAnOrder(t *testing.T) {
	f := newFolder(t)
	for _, sheet := range []string{
		plannersSheet, "Job,Saw,Sand\n3,1,2\n1,3,4\n2,5,6\n",
		`{"jobs": ["_x0041_", "a\rb", "_x005F_x000D_x0042_"], "times": [[1, 2], [3, 1], [2, 2]]}`,
		`{"jobs": ["a\nb", "c\r\nd", "e f"], "times": [[1, 2], [3, 1], [2, 2]]}`,
	} {
		f.write("jobs.csv", sheet)
		for _, file := range []string{"plan.csv", "plan.json", "plan.xlsx", "answer.json", "answer.csv"} {
			if format, isAnswer := strings.CutPrefix(file, "answer."); isAnswer {
				f.write(file, f.seqmine(append(onTheClock, "--order", "3,1,2", "--format", format)...))
			} else {
				f.seqmine(append(onTheClock, "--order", "3,1,2", "--timetable", file)...)
			}
			if got := f.rows(append(onTheClock, "--order", file)...)[0]["order"]; got != "3 1 2" {
				t.Errorf("%q through %s: %s", sheet, file, got)
			}
		}
	}
	f.write("jobs.csv", "Job,Saw,Sand\na,1,2\nb,3,4\n")
	for rows, want := range map[string]string{
		"b;Saw;1\nb;Sand;4\na;Saw;0\na;Sand;1\n": "order of the rows",
		"b;Saw;1\na;Saw;0\na;Sand;1\nb;Sand;4\n": "different orders",
		"b;Sew;1\nb;Sand;4\na;Saw;0\na;Sand;1\n": `"Sew" names 0 of the machines`,
		"b;Saw;1\nc;Saw;0\n":                     `moved.csv:3: there is no job "c"`,
	} {
		f.write("moved.csv", "job;machine;start\n"+rows)
		said, _ := f.command("seqmine", "solve", "jobs.csv", "--order", "moved.csv").CombinedOutput()
		if !strings.Contains(string(said), want) {
			t.Errorf("%q: %s", rows, said)
		}
	}
}

func TestALongPlanPrintsOnA4WithEveryName(t *testing.T) {
	needTool(t, "pdftotext")
	f := newFolder(t)
	sheet := "Job,Пила,Łuszczarka\n"
	for j := range 100 {
		sheet += fmt.Sprintf("Γραφείο-%03d,%d,%d\n", j, 10+j*7%40, 10+j*11%40)
	}
	f.write("jobs.csv", sheet)
	f.seqmine(append(onTheClock, "--gantt", "plan.pdf")...)
	text := f.output("pdftotext", "plan.pdf", "-")
	for _, name := range append(strings.FieldsFunc(sheet, func(r rune) bool { return r == ',' || r == '\n' })[1:], "page 7 of") {
		if len(name) > 2 && !strings.Contains(text, name) {
			t.Errorf("the PDF lacks %q", name)
		}
	}
	if info := f.output("pdfinfo", "plan.pdf"); !strings.Contains(info, "(A4)") {
		t.Error(info)
	}
	f.write("jobs.csv", "Job,Saw\n椅子,4\n")
	for file, warns := range map[string]bool{"plan.png": true, "plan.pdf": true, "plan.svg": false} {
		said := f.output("seqmine", "solve", "jobs.csv", "--gantt", file)
		if strings.Contains(said, ".svg or .html") != warns {
			t.Errorf("%s: %s", file, said)
		}
	}
}
