package main

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

func TestAPDFBreaksItsPagesBetweenDays(t *testing.T) {
	needTool(t, "pdftotext")
	f := newFolder(t)
	sheet := "Order,Saw,Paint\n"
	for k := range 60 {
		sheet += fmt.Sprintf("O%d,%d,50\n", k, 30+k)
	}
	f.write("jobs.csv", sheet)
	f.seqmine("solve", "jobs.csv", "--unit", "minutes", "--start", "2027-01-11 06:00", "--shifts", "Mon-Fri 06:00-14:00", "--gantt", "plan.pdf")
	pages, pageOf := strings.Split(f.output("pdftotext", "plan.pdf", "-"), "\f"), map[string]int{}
	for page, text := range pages {
		for _, day := range regexp.MustCompile(`(?m)^\w{3} \d+ Jan$`).FindAllString(text, -1) {
			if first, isSeen := pageOf[day]; isSeen && first != page {
				t.Errorf("%s is on the pages %d and %d", day, first+1, page+1)
			}
			pageOf[day] = page
		}
	}
	if len(pages) < 4 || len(pageOf) != 8 {
		t.Errorf("%d pages have the days %v", len(pages)-1, pageOf)
	}
}

func TestAnEditOnAMachinesSheetIsHonouredOrRefused(t *testing.T) {
	f := newFolder(t)
	f.write("jobs.csv", "Order,Saw,Paint\nA,1,4\nB,2,5\nC,3,6\n")
	solveEdited := func(flags []string, sheets ...string) (string, error) {
		f.seqmine(append([]string{"solve", "jobs.csv", "--order", "A,B,C", "--timetable", "plan.xlsx"}, flags...)...)
		book, err := excelize.OpenFile(f.path("plan.xlsx"))
		check(t, err)
		for _, sheet := range sheets {
			check(t, book.DuplicateRowTo(sheet, 4, 2))
			check(t, book.RemoveRow(sheet, 5))
		}
		check(t, book.Save())
		printed, err := f.command("seqmine", append([]string{"solve", "jobs.csv", "--order", "plan.xlsx"}, flags...)...).CombinedOutput()
		return string(printed), err
	}
	for _, c := range []struct {
		flags, sheets []string
		isRefused     bool
		want          string
	}{
		{nil, []string{"Saw", "Paint"}, false, `by name +C, A, B`},
		{nil, []string{"Paint"}, true, `on the machines' sheets`},
		{[]string{"--overtake"}, []string{"Paint"}, false, `on Saw +A, B, C\n +on Paint +C, A, B`},
		{[]string{"--overtake"}, []string{"Jobs"}, true, `the machines' sheets decide`},
	} {
		if got, err := solveEdited(c.flags, c.sheets...); (err != nil) != c.isRefused || !regexp.MustCompile(c.want).MatchString(got) {
			t.Errorf("%+v: %v\n%s", c, err, got)
		}
	}
}
