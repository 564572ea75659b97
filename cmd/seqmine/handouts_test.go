package main

import (
	"fmt"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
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
		{nil, []string{"Paint"}, true, `different orders`},
		{[]string{"--overtake"}, []string{"Paint"}, false, `on Saw +A, B, C\n +on Paint +C, A, B`},
		{[]string{"--overtake"}, []string{"Jobs"}, true, `the machines' sheets decide`},
	} {
		if got, err := solveEdited(c.flags, c.sheets...); (err != nil) != c.isRefused || !regexp.MustCompile(c.want).MatchString(got) {
			t.Errorf("%+v: %v\n%s", c, err, got)
		}
	}
}

func TestTimesCorrectedInAWorkbookCountAsInACSVFile(t *testing.T) {
	f := newFolder(t)
	f.write("jobs.csv", "Order,Saw,Paint\nBench,12.34,20\nCrate,30,10\n")
	solve := []string{"solve", "jobs.csv", "--unit", "minutes", "--start", "2027-01-11 06:00"}
	for _, c := range []struct{ sheet, cell, flag, want string }{
		{"", "", "--from", `makespan +52.34\n`},
		{"", "", "--order", `makespan +52.34\n`},
		{"Saw", "D2", "--from", `(?s)held up +Bench on Paint, Crate on Saw.*makespan +65\n`},
		{"Saw", "D2", "--order", `sheet "Saw", row 2: these are not the times`},
		{"Jobs", "C3", "--from", `"Crate" is later here than on the machines' sheets`},
	} {
		f.seqmine(append(solve, "--order", "1,2", "--timetable", "plan.xlsx")...)
		book, err := excelize.OpenFile(f.path("plan.xlsx"))
		check(t, err)
		if c.cell != "" {
			check(t, book.SetCellValue(c.sheet, c.cell, time.Date(2027, 1, 11, 6, 25, 0, 0, time.UTC)))
		}
		check(t, book.Save())
		flags := []string{c.flag, "plan.xlsx"}
		if c.flag == "--from" {
			flags = append(flags, "--now", "2027-01-11 06:20")
		}
		if got, _ := f.command("seqmine", append(solve, flags...)...).CombinedOutput(); !regexp.MustCompile(c.want).Match(got) {
			t.Errorf("%+v:\n%s", c, got)
		}
	}
}

func TestAPageMadeAgainPrintsEveryNameAndItsKey(t *testing.T) {
	needTool(t, "chromium")
	needTool(t, "pdftotext")
	f := newFolder(t)
	sheet := "Order,Family,Saw,Paint\n"
	for k := range 40 {
		sheet += fmt.Sprintf("The order with the number %d for the spring catalogue,%s,%d,50\n", 1000+k, []string{"oak", "ash"}[k%2], 30+k)
	}
	f.write("jobs.csv", sheet+"\nStation,Wait after,Shifts\nSaw,30,Mon-Fri 06:00-12:00\nPaint,,\n\nSetups on Paint\nFrom / to,oak,ash\noak,0,5\nash,9,0\n")
	solve := []string{"solve", "jobs.csv", "--method", "file-order", "--unit", "minutes", "--start", "2027-01-11 06:00", "--shifts", "Mon-Fri 06:00-14:00"}
	f.seqmine(append(solve, "--timetable", "monday.csv")...)
	f.seqmine(append(solve, "--from", "monday.csv", "--now", "2027-01-11 07:30", "--down", "Paint: 2027-01-11 07:30..2027-01-11 09:30", "--gantt", "plan.html")...)
	f.output("chromium", "--headless", "--no-sandbox", "--print-to-pdf=plan.pdf", "plan.html")
	pages := strings.Split(strings.TrimSuffix(f.output("pdftotext", "plan.pdf", "-"), "\f"), "\f")[1:]
	for k, page := range pages {
		for _, word := range []string{"oak", "ash", "setup", "wait", "machine down", " shift", "break", "now", "as planned before"} {
			if !strings.Contains(page, word) {
				t.Errorf("page %d lacks %q", k+1, word)
			}
		}
	}
	all := strings.Join(pages, "")
	for k := range 40 {
		if count := strings.Count(all, fmt.Sprint(1000+k)); count < 3 {
			t.Errorf("%d is printed %d times, and it has two bars and a row", 1000+k, count)
		}
	}
	if !strings.Contains(all, "Down: Paint from Mon 11 Jan 07:30 to Mon 11 Jan 09:30.") || !strings.Contains(all, "ends 2 h later") {
		t.Errorf("the breakdown or its moves are missing:\n%s", all)
	}
	b := openReport(f, "plan.html", chromedp.EmulateViewport(390, 800))
	tipAt := func(row, minute int) string {
		return b.text(fmt.Sprintf("(show(0, 600), point({offsetX: toX(%d), offsetY: top_ + %d.5 * rowHeight, clientY: 0}), tip.innerText)", minute, row))
	}
	for want, got := range map[string]string{"Paint is down from": tipAt(1, 150), "Saw is off shift from": tipAt(0, 400), "(50 minutes)": tipAt(1, 70)} {
		if !strings.Contains(got, want) {
			t.Errorf("the tip is %q, and lacks %q", got, want)
		}
	}
}
