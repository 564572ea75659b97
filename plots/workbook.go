package plots

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf16"

	"github.com/mattn/go-runewidth"
	"github.com/xuri/excelize/v2"

	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/calendar"
)

// entry is a cell of the workbook: a text, a number, a date, or nothing.
type entry struct {
	text   string
	number string
	date   calendar.Period
}

func instant(at time.Time) calendar.Period { return calendar.Period{From: at, To: at} }

// sheetColumn is a heading, and the entry under it for each job in the order.
type sheetColumn struct {
	applies bool
	heading string
	entry   func(position int) entry
}

// workbook keeps the first error.
type workbook struct {
	Plan
	file     *excelize.File
	styles   map[look]int
	taken    []string                      // the sheets' names
	timingOf func(solver.Operation) timing // nil without a calendar
	err      error
}

// look is a cell's style.
type look struct{ isHeading, isDate, isDay, isNumber, isLate, wraps bool }

// Workbook returns an .xlsx file, set up for printing: a summary, a sheet of the jobs, and a list for each machine.
func (p Plan) Workbook() ([]byte, error) {
	err := p.checkToDraw()
	if err != nil {
		return nil, err
	}
	w := &workbook{Plan: p, file: excelize.NewFile(), styles: map[look]int{}, taken: []string{"History"}} // Excel's own
	defer w.file.Close()
	w.timingOf = p.timings()
	w.addSummary()
	w.addList("Jobs", p.Schedule.Order(), true, w.jobColumns(p.passages()))
	for i, jobs := range p.Schedule.Queues() {
		w.addList(p.machineLabel(i), jobs, false, w.machineColumns(i))
	}
	content, err := w.file.WriteToBuffer()
	if err = cmp.Or(w.err, err); err != nil {
		return nil, err
	}
	return content.Bytes(), nil
}

func (w *workbook) check(err error) { w.err = cmp.Or(w.err, err) }

func (w *workbook) withUnit(heading string) string {
	if w.Shop.Unit == 0 {
		return heading
	}
	return fmt.Sprintf("%s (%s)", heading, w.Shop.Unit)
}

func (w *workbook) amount(ticks int64) entry { return entry{number: w.Shop.FormatTime(ticks)} }

// momentColumn is a column of dates, or of times from 0 if there is no calendar. A job may have none.
func (w *workbook) momentColumn(
	applies bool, heading string, ticks func(position int) (int64, bool), clock func(position int) calendar.Period,
) sheetColumn {
	if w.Calendar == nil {
		heading = w.withUnit(heading)
	}
	return sheetColumn{applies, heading, func(position int) entry {
		t, exists := ticks(position)
		if !exists {
			return entry{}
		} else if w.Calendar == nil {
			return w.amount(t)
		}
		return entry{date: clock(position)}
	}}
}

func (w *workbook) begins(heading string, op func(int) solver.Operation) sheetColumn {
	onClock := func(k int) calendar.Period { return instant(w.timingOf(op(k)).work.From) }
	return w.momentColumn(true, heading, func(k int) (int64, bool) { return op(k).Start, true }, onClock)
}

func (w *workbook) ends(heading string, op func(int) solver.Operation) sheetColumn {
	onClock := func(k int) calendar.Period { return instant(w.timingOf(op(k)).work.To) }
	return w.momentColumn(true, heading, func(k int) (int64, bool) { return op(k).End, true }, onClock)
}

func (w *workbook) jobColumns(all []passage) []sheetColumn {
	in := w.Shop
	hasDue := in.Has(solver.DueDates)
	return []sheetColumn{
		w.momentColumn(in.Has(solver.ReleaseDates), "Release",
			func(k int) (int64, bool) { return in.Release(all[k].job), true },
			func(k int) calendar.Period { return w.releaseOf(all[k].job) }),
		w.begins("Start", func(k int) solver.Operation { return all[k].first }),
		w.momentColumn(true, "End",
			func(k int) (int64, bool) { return w.Schedule.End(all[k].job), true },
			func(k int) calendar.Period { return instant(w.doneAt(all[k].last, w.timingOf)) }),
		w.momentColumn(hasDue, "Due",
			func(k int) (int64, bool) { return in.Due(all[k].job), in.HasDue(all[k].job) },
			func(k int) calendar.Period { return w.dueOf(all[k].job) }),
		{hasDue, w.withUnit("Late by"), func(k int) entry { return w.amount(all[k].late) }},
		{w.Again != nil, w.withUnit("Moved by"), func(k int) entry { return w.amount(w.movedBy(all[k].job)) }},
		{in.Has(solver.JobWeights), "Weight", func(k int) entry { return entry{number: in.FormatWeight(all[k].job)} }},
	}
}

func (w *workbook) machineColumns(machine int) []sheetColumn {
	on := func(position int) solver.Operation { return w.Schedule.OnMachine(machine)[position] }
	isLeft := slices.ContainsFunc(w.unshown, func(s solver.Standing) bool { return s.Machine == machine })
	hasSetups, stations := w.Shop.Has(solver.SetupTimes), w.Shop.Stations()
	// Either may be less than the time from its start to its end, which takes in any pause.
	worked := func(k int, from, to int64) entry { return w.amount(w.Shop.Worked(on(k).Machine, from, to)) }
	standing := func(k int) (int64, bool) { job, until := w.standing(on(k)); return until, job != "" }
	return []sheetColumn{
		w.momentColumn(hasSetups, "Set up from",
			func(k int) (int64, bool) { return on(k).SetupStart, on(k).SetupEnd > on(k).SetupStart },
			func(k int) calendar.Period { return instant(w.timingOf(on(k)).setup.From) }),
		{hasSetups, w.withUnit("Setup"), func(k int) entry { return worked(k, on(k).SetupStart, on(k).SetupEnd) }},
		w.begins("Start", on),
		w.ends("End", on),
		{true, w.withUnit("Time"), func(k int) entry { return worked(k, on(k).Start, on(k).End) }},
		{stations != nil, "Station", func(k int) entry { return entry{text: w.Shop.MachineName(on(k).Station)} }},
		{true, "Machine", func(k int) entry { return entry{text: w.machineName(on(k).Machine)} }},
		w.momentColumn(w.Shop.Flow() == solver.Blocking, "Blocked until",
			func(k int) (int64, bool) { return on(k).Leave, on(k).Leave > on(k).End },
			func(k int) calendar.Period { return instant(w.timingOf(on(k)).leaves) }),
		{isLeft, "Left set up for", func(k int) entry { job, _ := w.standing(on(k)); return entry{text: job} }},
		w.momentColumn(isLeft, "Set up until", standing,
			func(k int) calendar.Period {
				until, _ := standing(k)
				return instant(w.Calendar.Ends(w.Shop.Duration(until)))
			}),
	}
}

func (w *workbook) addSummary() {
	const sheet = "Summary"
	w.taken = append(w.taken, sheet)
	w.check(w.file.SetSheetName("Sheet1", sheet))
	rows := [][2]entry{{{text: "Plan"}, {text: w.Title}}}
	if w.Calendar != nil {
		rows = append(rows, [2]entry{{text: "Start"}, {date: instant(w.Calendar.Begins(0))}},
			[2]entry{{text: "End"}, {date: instant(w.Summary().Finish)}})
	}
	for _, fact := range w.Facts() {
		if fact[1] != "" {
			rows = append(rows, [2]entry{{text: strings.ToUpper(fact[0][:1]) + fact[0][1:]}, {text: fact[1]}})
		}
	}
	const textWidth, lineHeight = 80, 15
	for k, row := range rows {
		w.set(sheet, 1, k+1, row[0], look{isHeading: true})
		w.set(sheet, 2, k+1, row[1], look{wraps: true})
		lines := min(1+runewidth.StringWidth(row[1].text)/textWidth, 20)
		w.check(w.file.SetRowHeight(sheet, k+1, float64(4+lineHeight*lines)))
	}
	w.check(w.file.SetColWidth(sheet, "A", "A", 12))
	w.check(w.file.SetColWidth(sheet, "B", "B", textWidth))
	w.declareSize(sheet, 2, len(rows))
	w.setUpPage(sheet, "portrait")
}

var notInSheetName = regexp.MustCompile(`[\[\]:*?/\\]`)

// newSheet keeps to Excel's rules for names.
func (w *workbook) newSheet(name string) string {
	const longest = 25 // of 31, which leaves room for a number
	for len(utf16.Encode([]rune(name))) > longest || name != table.Printable(name, "") {
		runes := []rune(table.Printable(name, ""))
		name = string(runes[:min(len(runes)-1, longest)])
	}
	isNoEnd := func(r rune) bool { return r == '\'' || unicode.IsSpace(r) }
	name = cmp.Or(strings.TrimFunc(notInSheetName.ReplaceAllString(name, "_"), isNoEnd), "machine")
	sheet := name
	isSame := func(other string) bool {
		return strings.EqualFold(strings.ToUpper(other), strings.ToUpper(sheet)) // folding alone keeps ı apart from I
	}
	for repeat := 2; slices.ContainsFunc(w.taken, isSame); repeat++ {
		sheet = fmt.Sprintf("%s %d", name, repeat)
	}
	w.taken = append(w.taken, sheet)
	_, err := w.file.NewSheet(sheet)
	w.check(err)
	return sheet
}

// addList makes a sheet with a row for each job in the order, under a heading that is frozen and prints on each page.
func (w *workbook) addList(name string, jobs []int, marksLate bool, columns []sheetColumn) {
	sheet := w.newSheet(name)
	for _, label := range w.Shop.Labels {
		columns = append(columns, sheetColumn{true, label[0], func(k int) entry { return entry{text: label[jobs[k]+1]} }})
	}
	columns = slices.DeleteFunc(append([]sheetColumn{
		{true, "Position", func(k int) entry { return entry{number: strconv.Itoa(k + 1)} }},
		{true, "Job", func(k int) entry { return entry{text: w.Shop.JobName(jobs[k])} }},
		{w.repeatsNames(), "Job number", func(k int) entry { return entry{number: strconv.Itoa(jobs[k] + 1)} }},
	}, columns...), func(c sheetColumn) bool { return !c.applies })
	total := 0
	for c, column := range columns {
		width, isNumber := len(column.heading), false
		for k, job := range jobs {
			e := column.entry(k)
			w.set(sheet, c+1, k+2, e, look{isLate: marksLate && w.Schedule.Lateness(job) > 0, isNumber: e.number != ""})
			width, isNumber = max(width, runewidth.StringWidth(e.text), len(e.number)), isNumber || e.number != ""
			if !e.date.From.IsZero() {
				width = len(w.dateFormat())
			}
		}
		w.set(sheet, c+1, 1, entry{text: column.heading}, look{isHeading: true, isNumber: isNumber})
		letters, _ := excelize.ColumnNumberToName(c + 1)
		width = min(width+3, 50)
		total += width
		w.check(w.file.SetColWidth(sheet, letters, letters, float64(width)))
	}
	w.check(w.file.SetPanes(sheet, &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}))
	w.check(w.file.SetDefinedName(&excelize.DefinedName{
		Name: "_xlnm.Print_Titles", Scope: sheet, RefersTo: "'" + strings.ReplaceAll(sheet, "'", "''") + "'!$1:$1",
	}))
	w.declareSize(sheet, len(columns), 1+len(jobs))
	const portraitWidth = 95 // characters
	orientation := "portrait"
	if total > portraitWidth {
		orientation = "landscape"
	}
	w.setUpPage(sheet, orientation)
}

// declareSize is for readers that stream a sheet, and so trust its declared size.
func (w *workbook) declareSize(sheet string, columns, rows int) {
	corner, _ := excelize.CoordinatesToCellName(columns, rows)
	w.check(w.file.SetSheetDimension(sheet, "A1:"+corner))
}

func (w *workbook) setUpPage(sheet, orientation string) {
	const a4 = 9
	w.check(w.file.SetSheetProps(sheet, &excelize.SheetPropsOptions{FitToPage: new(true)}))
	w.check(w.file.SetPageLayout(sheet, &excelize.PageLayoutOptions{
		Size: new(a4), Orientation: &orientation, FitToWidth: new(1), FitToHeight: new(0),
	}))
	w.check(w.file.SetPageMargins(sheet, &excelize.PageLayoutMarginsOptions{
		Left: new(0.5), Right: new(0.5), Top: new(0.9), Bottom: new(0.8), Header: new(0.4), Footer: new(0.4),
	}))
	// &A is the sheet's name, so that no user's text is taken for such a code.
	w.check(
		w.file.SetHeaderFooter(sheet, &excelize.HeaderFooterOptions{OddHeader: "&L&B&14&A", OddFooter: "&RPage &P of &N"}),
	)
}

func (w *workbook) dateFormat() string {
	if w.Shop.Unit == solver.Seconds {
		return "ddd yyyy-mm-dd hh:mm:ss"
	}
	return "ddd yyyy-mm-dd hh:mm"
}

// likeEscape is what a reader would take for one of the format's escaped characters.
var likeEscape = regexp.MustCompile(`_(x[[:xdigit:]]{4})`)

func (w *workbook) set(sheet string, column, row int, e entry, l look) {
	cell, _ := excelize.CoordinatesToCellName(column, row)
	l.isDate, l.isDay = !e.date.From.IsZero(), isWholeDay(e.date)
	switch {
	case l.isDate:
		w.check(w.file.SetCellValue(sheet, cell, e.date.From))
	case e.number != "":
		w.check(w.file.SetCellDefault(sheet, cell, e.number))
	case e.text != "":
		w.check(w.file.SetCellStr(sheet, cell, likeEscape.ReplaceAllString(table.Printable(e.text, "\t\r\n"), "_x005F_$1")))
	}
	w.check(w.file.SetCellStyle(sheet, cell, cell, w.style(l)))
}

func (w *workbook) style(l look) int {
	if id, isKnown := w.styles[l]; isKnown {
		return id
	}
	style := &excelize.Style{
		Font:      &excelize.Font{Family: "Arial", Size: 10, Bold: l.isHeading || l.isLate},
		Alignment: &excelize.Alignment{Horizontal: "left", Vertical: "center", WrapText: l.wraps, Indent: 1},
		Border:    []excelize.Border{{Type: "bottom", Color: "BBBBBB", Style: 1}},
	}
	if l.isNumber {
		style.Alignment.Horizontal = "right"
	}
	if l.isDay {
		style.CustomNumFmt = new("ddd yyyy-mm-dd")
	} else if l.isDate {
		style.CustomNumFmt = new(w.dateFormat())
	}
	if l.isLate {
		style.Font.Color = "C81E1E"
	}
	if l.isHeading {
		style.Fill = excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"E6EAEE"}}
	}
	id, err := w.file.NewStyle(style)
	w.check(err)
	w.styles[l] = id
	return id
}
