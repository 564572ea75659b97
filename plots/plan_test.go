package plots_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/plots"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/calendar"
)

// rota is a calendar's plain twin: whether each minute after a midnight is worked.
type rota struct {
	midnight, start time.Time
	worked          []bool
	hours           calendar.Hours
}

const minutesInDay = 24 * 60

func randomRota(t *testing.T, r *rand.Rand) (rota, *calendar.Calendar) {
	const days = 700
	w := rota{midnight: time.Date(2027, 1, 4, 0, 0, 0, 0, time.UTC), worked: make([]bool, days*minutesInDay)} // a Monday
	w.start = w.midnight.Add(time.Duration(minutesInDay+r.IntN(7*minutesInDay)) * time.Minute)
	off := 2 + r.IntN(10)
	offText := w.midnight.AddDate(0, 0, off).Format(time.DateOnly) + ".." + w.midnight.AddDate(0, 0, off+1).Format(time.DateOnly)
	daysOff, err := calendar.ParseDaysOff(offText)
	var texts []string
	names := strings.Fields("Mon Tue Wed Thu Fri Sat Sun")
	for range 1 + r.IntN(3) {
		first, count, begin, length := r.IntN(7), 2+r.IntN(6), 30*r.IntN(48), 30*(4+r.IntN(45))
		end := (begin + length) % minutesInDay
		texts = append(texts, fmt.Sprintf("%s-%s %02d:%02d-%d:%02d", names[first], names[(first+count-1)%7],
			begin/60, begin%60, end/60, end%60))
		for day := range days - 2 {
			for m := 0; (day+7-first)%7 < count && day != off && day != off+1 && m < length; m++ {
				w.worked[day*minutesInDay+begin+m] = true
			}
		}
	}
	shifts, shiftsErr := calendar.ParseShifts(strings.Join(texts, ";"))
	c, calendarErr := calendar.New(w.start, shifts, daysOff)
	if err != nil || shiftsErr != nil || calendarErr != nil {
		t.Fatal(texts, err, shiftsErr, calendarErr)
	}
	w.hours = calendar.Hours{Start: w.start, Shifts: texts, DaysOff: []string{offText}}
	return w, c
}

func (w rota) minute(at time.Time) int { return int(at.Sub(w.midnight) / time.Minute) }

// between counts the minutes that are worked, or is 0 if to is the earlier.
func (w rota) between(from, to time.Time) (minutes int64) {
	for m := w.minute(from); m < w.minute(to); m++ {
		if w.worked[m] {
			minutes++
		}
	}
	return minutes
}

// datedShop is a shop in minutes whose dates are on the clock, as a planner's file has them.
type datedShop struct {
	*solver.Instance
	release, due []time.Time
}

func randomDatedShop(t *testing.T, r *rand.Rand, w rota, flow solver.Flow) (s datedShop) {
	text := "Job,Release,Due,Weight,Saw,Sand,Paint,Saw setup,Paint setup\n"
	for j := range 2 + r.IntN(6) {
		s.release = append(s.release, w.start.Add(time.Duration(r.IntN(4000)-500)*time.Minute))
		s.due = append(s.due, w.start.Add(time.Duration(r.IntN(9000))*time.Minute))
		text += fmt.Sprintf(
			"%d,%s,%s,%d",
			100+j,
			s.release[j].Format(time.DateTime),
			s.due[j].Format(time.DateTime),
			1+r.IntN(5),
		)
		for range 5 {
			text += fmt.Sprint(",", 30*r.IntN(6)) // so that many end with a shift, and some take no time
		}
		text += "\n"
	}
	instances, err := data.Format{Columns: []string{"all"}, Hours: w.hours, Unit: solver.Minutes}.Read(strings.NewReader(text), "f")
	if err != nil {
		t.Fatal(err)
	}
	s.Instance = instances[0].WithFlow(flow)
	return s
}

// clockOf returns the zero time for a column that the timetable lacks.
func clockOf(timetable *table.Table, row int, column string) (at time.Time) {
	if c := slices.Index(timetable.Columns, column); c >= 0 {
		at, _ = time.Parse("2006-01-02T15:04:05", timetable.Rows[row][c].String())
	}
	return at
}

func TestEveryTimetableIsFeasibleOnTheClockAndHasItsValue(t *testing.T) {
	rounds := uint64(300)
	if testing.Short() {
		rounds = 80
	}
	for seed := range rounds {
		r := rand.New(rand.NewPCG(seed, 23))
		w, _ := randomRota(t, r)
		s := randomDatedShop(t, r, w, solver.Flow(seed%3))
		order := r.Perm(s.Jobs())
		timetable := planFor(s.Instance, order, solver.Makespan).Timetable()
		for row := range timetable.Rows {
			if fault := faultIn(timetable, row, s, w, order); fault != "" {
				t.Fatalf("seed %d, row %d, %v: %s", seed, row, timetable.Rows[row], fault)
			}
		}
		costs := map[solver.Objective]int64{solver.MaxLateness: -1 << 40}
		for position, job := range order {
			end := clockOf(timetable, (position+1)*s.Machines()-1, "end_at")
			late, inShop := w.between(s.due[job], end), w.between(later(s.release[job], w.start), end)
			costs[solver.Makespan] = w.between(w.start, end)
			costs[solver.Flowtime] += inShop
			costs[solver.WeightedFlowtime] += s.Weight(job) * inShop
			costs[solver.Tardiness] += late
			costs[solver.WeightedTardiness] += s.Weight(job) * late
			costs[solver.LateJobs] += min(late, 1)
			costs[solver.MaxLateness] = max(costs[solver.MaxLateness], late-w.between(end, s.due[job]))
		}
		for objective, cost := range costs {
			if printed := s.FormatCost(objective, s.Cost(objective, order)); printed != strconv.FormatInt(cost, 10) {
				t.Fatalf("seed %d: the %s is %s, but %d by the clock", seed, objective, printed, cost)
			}
		}
	}
}

func later(a, b time.Time) time.Time { return slices.MaxFunc([]time.Time{a, b}, time.Time.Compare) }

func faultIn(timetable *table.Table, row int, s datedShop, w rota, order []int) string {
	at := func(row int, column string) time.Time { return clockOf(timetable, row, column) }
	position, machine := row/s.Machines(), row%s.Machines()
	job, previous, free := order[position], solver.NoJob, w.start
	if above := row - s.Machines(); position > 0 {
		previous, free = order[position-1], later(at(above, "end_at"), at(above, "blocked_until_at"))
	}
	start, end := at(row, "start_at"), at(row, "end_at")
	setup, length := s.Setup(machine, previous, job), s.Job(job)[machine]
	switch {
	case start.Before(s.release[job]):
		return "it starts before its release"
	case start.Before(free) || machine > 0 && start.Before(at(row-1, "end_at")):
		return "it overlaps another"
	case length == 0 && !w.worked[w.minute(start)] && !w.worked[w.minute(start)-1],
		length > 0 && (!w.worked[w.minute(start)] || !w.worked[w.minute(end)-1]), end.Before(start):
		return "it starts or ends outside a shift"
	case w.between(start, end) != length:
		return "it has the wrong length"
	case setup > 0 && (at(row, "setup_start_at").Before(free) || start.Before(at(row, "setup_end_at")) ||
		w.between(at(row, "setup_start_at"), at(row, "setup_end_at")) != setup):
		return "its setup does not fit"
	case machine > 0 && s.Flow() == solver.NoWait && w.between(at(row-1, "end_at"), start) > 0:
		return "it waits"
	case machine > 0 && s.Flow() == solver.Blocking && w.between(at(row-1, "blocked_until_at"), start) > 0:
		return "it leaves a machine before the next takes it"
	}
	return ""
}

func TestTheSummarySaysWhatAPlannerAsks(t *testing.T) {
	const sheet = "Job,Saw,Sand,Sand setup,Due\nBench,1:30,0:30,0:10,1:30\nCrate,0:20,2:00,0:15,2:00\n"
	instances, _ := data.Format{}.Read(strings.NewReader(sheet), "f")
	got := fmt.Sprint(planFor(instances[0], []int{1, 0}, solver.Makespan).Facts())
	const want = "[[finished after 3 h] [late 2 of 2: Bench by 1 h 30 min, Crate by 20 min] " +
		"[setups 25 min on all machines together] [busiest Sand, which works 97% of the time] " +
		"[idle Saw for 1 h 10 min, Sand for 5 min] " +
		"[gain 1 h 15 min (29.4%) against the file's own order, which has a makespan of 4 h 15 min]]"
	if got != want {
		t.Errorf("got %s", got)
	}
}

func planOf(t *testing.T, sheet, start string, objective solver.Objective, order ...int) plots.Plan {
	at, _ := calendar.ParseTime(start)
	instances, err := data.Format{Dates: "numbers", Unit: solver.Minutes, Hours: calendar.Hours{Start: at, Shifts: []string{"Mon-Fri 06:00-14:00"}}}.Read(strings.NewReader(sheet), "f")
	if err != nil {
		t.Fatal(err)
	}
	return planFor(instances[0], order, objective)
}

func TestAJobThatEndsWithItsShiftAndOnItsDueDateIsDoneThatDayAndOnTime(t *testing.T) {
	const sheet = "Job,Saw,Paint,Due date\nCrate,120,60,2027-01-08\nBench,360,0,2027-01-08\n"
	plan := planOf(t, sheet, "2027-01-08 06:00", solver.Tardiness, 0, 1)
	if s := plan.Summary(); s.Finish.Format(time.DateTime) != "2027-01-08 14:00:00" || s.LateJobs != nil {
		t.Errorf("got %+v", s)
	}
	if end := clockOf(plan.Timetable(), 3, "end_at"); end.Day() != 8 {
		t.Errorf("the last operation ends at %s", end)
	}
	plan = planOf(t, "Job,Saw,Paint,Release\nCrate,480,0,2027-01-08\nNote,0,0,2027-01-09\n", "2027-01-08 06:00", 0, 0, 1)
	if finish := plan.Summary().Finish; finish.Day() != 11 {
		t.Errorf("a job that is released on Saturday ends at %s", finish)
	}
}

func TestHandoutsShowDatesAsTheyWereGiven(t *testing.T) {
	const sheet = "Order,Saw,Mill,Release,Due date\nA,60,60,2027-01-02,2027-01-08\nB,60,60,2027-01-16 07:30,2027-01-16 18:00\n"
	plan := planOf(t, sheet, "2027-01-11 06:00", solver.Tardiness, 0, 1)
	page, _ := plan.HTML()
	for _, want := range []string{`"Fri 8 Jan 2027"`, `"Sat 16 Jan 2027 18:00"`} {
		if !strings.Contains(string(page), want) {
			t.Errorf("the page lacks %s", want)
		}
	}
	content, _ := plan.Workbook()
	book, err := excelize.OpenReader(bytes.NewReader(content))
	if err != nil {
		t.Fatal(err)
	}
	rows, _ := book.GetRows("Jobs")
	got := strings.Join([]string{rows[1][2], rows[1][5], rows[2][2], rows[2][5]}, ", ")
	if got != "Sat 2027-01-02, Fri 2027-01-08, Sat 2027-01-16 07:30, Sat 2027-01-16 18:00" {
		t.Errorf("the workbook has %s", got)
	}
}

func TestEveryMachineGetsASheetOfItsOwnWithItsSizeDeclared(t *testing.T) {
	in, _ := solver.NewInstance("", [][]int64{{1, 2, 3, 4, 5, 6, 7, 8}, {1, 1, 1, 1, 1, 1, 1, 1}})
	in.MachineNames = []string{"History", "SUMMARY", "jobs", "ΟΔΟΣ", "οδος", "Drying tunnel, north 12' long", " 'a' ", "''"}
	content, err := planFor(in, in.FileOrder(), solver.Makespan).Workbook()
	if err != nil {
		t.Fatal(err)
	}
	book, _ := excelize.OpenReader(bytes.NewReader(content))
	var got []string
	for _, sheet := range book.GetSheetList()[2:] {
		size, _ := book.GetSheetDimension(sheet)
		length, _ := book.GetCellValue(sheet, "E2")
		got = append(got, size+"="+length)
	}
	if fmt.Sprint(got) != "[A1:F3=1 A1:F3=2 A1:F3=3 A1:F3=4 A1:F3=5 A1:F3=6 A1:F3=7 A1:F3=8]" {
		t.Errorf("got %v", got)
	}
}

func TestALossIsCalledALoss(t *testing.T) {
	const sheet = "Job,Saw,Sand,Due\nBench,10,50,60\nCrate,40,10,90\n"
	for objective, want := range map[solver.Objective]string{
		solver.Makespan: "[loss 30 min (42.9%) against the file's own order, which has a makespan of 1 h 10 min]",
		solver.LateJobs: "[loss 1 late job against the file's own order, which has 0 late jobs]",
	} {
		if got := fmt.Sprint(planOf(t, sheet, "2027-01-11 06:00", objective, 1, 0).Facts()[5]); got != want {
			t.Errorf("got %s", got)
		}
	}
}

func TestOnlyAJobThatEndsAfterItsDateIsMarkedLate(t *testing.T) {
	marks := func(due string) (outlines int, isRed bool) {
		plan := planOf(t, "Job,Saw,Sand,Due\nBench,10,50,"+due+"\nCrate,40,10,9\n", "2027-01-11 06:00", solver.Tardiness, 0, 1)
		figure, _ := plan.Gantt()
		picture, _ := figure.Render(plots.SVG)
		content, _ := plan.Workbook()
		book, err := excelize.OpenReader(bytes.NewReader(content))
		if err != nil {
			t.Fatal(err)
		}
		number, _ := book.GetCellStyle("Jobs", "B2")
		style, _ := book.GetStyle(number)
		return bytes.Count(picture, []byte("stroke:#C81E1E;stroke-width:1.3")), style.Font.Color == "C81E1E"
	}
	onTime, isRedOnTime := marks("60")
	late, isRedLate := marks("59")
	if late != onTime+2 || isRedOnTime || !isRedLate {
		t.Errorf("on time: %d red outlines, red row %t; a minute late: %d, %t", onTime, isRedOnTime, late, isRedLate)
	}
}

func planFor(in *solver.Instance, order []int, o solver.Objective) plots.Plan {
	return plots.NewPlan(in, in.Schedule(order), o, nil)
}

func ganttOf(in *solver.Instance, order []int, title string) (plots.Figure, error) {
	plan := planFor(in, order, solver.Makespan)
	plan.Title = title
	return plan.Gantt()
}

func TestADownTimeIsToldApartFromHoursOffShift(t *testing.T) {
	const sheet = "Job,Saw (min),Sand (min)\nBench,60,400\nCrate,60,300\n"
	format := data.Format{}
	format.Hours.Start = time.Date(2027, 1, 11, 6, 0, 0, 0, time.UTC)
	format.Hours.Shifts = []string{"06:00-22:00", "Sand: 06:00-14:00"}
	format.Hours.Down = []string{"Sand: 2027-01-11 13:00..2027-01-12 07:00"}
	instances, err := format.Read(strings.NewReader(sheet), "f")
	if err != nil {
		t.Fatal(err)
	}
	const want = "[down Sand from Mon 11 Jan 13:00 to Mon 11 Jan 14:00, Sand from Tue 12 Jan 06:00 to Tue 12 Jan 07:00]"
	if got := fmt.Sprint(planFor(instances[0], []int{0, 1}, solver.Makespan).Facts()); !strings.Contains(got, want) {
		t.Errorf("got %s", got)
	}
}
