package methods

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
)

func heading(pattern string) *regexp.Regexp {
	return regexp.MustCompile(`(?i)^(?:` + strings.ReplaceAll(pattern, "_", "[ _]") + `)(?: \(.*\))?$`)
}

// timetableColumns has each moment twice, as a text table has both the working time and the clock.
var timetableColumns = []data.Column{
	{Name: "job", Heading: heading("job"), Required: true},
	{Heading: heading("position|start"), Required: true},
	{Name: "machine", Heading: heading("machine")},
	{Name: "station", Heading: heading("station")},
	{Name: "number", Heading: heading("job_number"), IsNumber: true},
	{Name: "turn", Heading: heading("turn|position"), IsNumber: true},
	{Name: "setup", Heading: heading("setup"), IsNumber: true},
	{Name: "set_up_for", Heading: heading("left_set_up_for")},
	moment("start"), moment("start_at"),
	moment("end"), moment("end_at"),
	moment("setup_start", "set up from"), moment("setup_start_at"),
	moment("setup_end"), moment("setup_end_at"),
	moment("set_up_until"), moment("set_up_until_at"),
	{Heading: heading(`release|due|late by|moved by|weight|time|blocked_until(?:_at)?`)},
}

func moment(headings ...string) data.Column {
	return data.Column{Name: headings[0], Heading: heading(strings.Join(headings, "|")), IsMoment: true}
}

// timetable is one that seqmine wrote, and that a planner may have changed.
type timetable struct {
	file       string
	rows, list []data.Record // of operations; and of jobs, as on a workbook's sheet "Jobs"
	has        map[string]bool
}

func readTimetable(format data.Format, content []byte, file string, others ...data.Column) (t timetable, err error) {
	records, err := format.ReadRecords(bytes.NewReader(content), file, slices.Concat(timetableColumns, others))
	t.file, t.has = file, map[string]bool{}
	hasMachines, hasDates := map[string]bool{}, map[string]bool{} // by sheet, and by column
	for _, r := range records {
		hasMachines[r.Sheet] = hasMachines[r.Sheet] || r.Texts["machine"] != ""
		for name := range r.Texts {
			t.has[name], hasDates[name] = true, hasDates[name] || !r.Dates[name].IsZero()
		}
	}
	for _, r := range records {
		for _, c := range timetableColumns {
			if _, isNumber := r.Numbers[c.Name]; isNumber && others == nil && (hasDates[c.Name] || strings.HasSuffix(c.Name, "_at")) {
				return t, t.errorAt(r, fmt.Errorf("%s is the number %.40q, where a date and an hour belong", c.Name, r.Texts[c.Name]))
			}
		}
		if hasMachines[r.Sheet] {
			t.rows = append(t.rows, r)
		} else {
			t.list = append(t.list, r)
		}
	}
	return t, err
}

// IsTimetable reports whether a file has the columns of a timetable.
func IsTimetable(content []byte) bool {
	t, err := readTimetable(data.Format{Hidden: "keep"}, content, "", anyColumn)
	return err == nil && t.rows != nil && t.has["end"]
}

func (t timetable) errorAt(r data.Record, err error) error {
	if r.Sheet != "" {
		return fmt.Errorf("%s, sheet %q, row %d: %w", t.file, r.Sheet, r.Line, err)
	}
	return fmt.Errorf("%s:%d: %w", t.file, r.Line, err)
}

var errBetweenTicks = errors.New("it has more decimals than the shop's times")

// clockError is how far a clock that is written to the second may be off, in ticks.
func clockError(in *solver.Instance) float64 {
	if in.Calendar == nil {
		return 0
	}
	return 0.501 * float64(time.Second) / float64(in.Unit) * float64(in.TicksPerUnit())
}

// ticksOf reads a row's working time or, if there is a calendar, its time on the clock.
func ticksOf(r data.Record, name string, in *solver.Instance) (int64, error) {
	const mostDecimals = 6 // beyond, a third is rounded
	text, units, tolerance := r.Texts[name], r.Numbers[name], 1e-3
	if at, isDate := r.Dates[name]; isDate && in.Calendar == nil {
		return 0, fmt.Errorf("%.40q is a time on the clock, which needs --start", text)
	} else if isDate {
		worked, err := in.Calendar.Working(at)
		if err != nil {
			return 0, fmt.Errorf("%.40q: %w", text, err)
		}
		units, tolerance = float64(worked)/float64(in.Unit), clockError(in)
	} else if text == "" {
		return solver.Untimed, nil
	}
	ticks := units * float64(in.TicksPerUnit())
	if !(ticks >= 0 && ticks <= solver.MaxTime) {
		return 0, fmt.Errorf("%.40q is before the plan's start, or too far after it; keep the --start of the earlier plan", text)
	} else if math.Abs(ticks-math.Round(ticks)) > tolerance && in.Decimals < mostDecimals {
		return 0, fmt.Errorf("%.40q: %w", text, errBetweenTicks)
	}
	return int64(math.Round(ticks)), nil
}

func isSameTime(in *solver.Instance, a, b int64) bool {
	return a == b || min(a, b) != solver.Untimed && math.Abs(float64(a-b)) <= clockError(in)+0.5
}

// entry is a row that has been read.
type entry struct {
	solver.Operation
	row        data.Record
	asWorked   solver.Operation // by the columns of working time, where the clock's say otherwise
	differs    string           // the first such column
	standsTill int64
}

// entries reads the rows. Where one gives both the working time and the clock, the clock counts, and the other may be more exact.
func (t timetable) entries(rows []data.Record, in *solver.Instance, jobOf func(data.Record) (int, error)) (all []entry, err error) {
	machineOf, lastEnds := machineFinder(in), map[int]int64{}
	for _, r := range rows {
		e := entry{row: r}
		read := func(name string) (ticks, asWorked int64) {
			asWorked, badNumber := ticksOf(r, name, in)
			if err = cmp.Or(err, badNumber); in.Calendar == nil || !t.has[name+"_at"] {
				return asWorked, asWorked
			}
			ticks, badClock := ticksOf(r, name+"_at", in)
			if err = cmp.Or(err, badClock); min(ticks, asWorked) == solver.Untimed {
				return solver.Untimed, solver.Untimed // to clear either is to clear both
			} else if isSameTime(in, ticks, asWorked) {
				return asWorked, asWorked
			}
			e.differs = cmp.Or(e.differs, name)
			return ticks, asWorked
		}
		e.Start, e.asWorked.Start = read("start")
		e.End, e.asWorked.End = read("end")
		e.SetupStart, e.asWorked.SetupStart = read("setup_start")
		e.SetupEnd, _ = read("setup_end")
		e.standsTill, _ = read("set_up_until")
		var badJob, badMachine error
		e.Job, badJob = jobOf(r)
		if t.rows != nil {
			e.Machine, badMachine = machineOf(r)
		}
		if err = cmp.Or(badJob, badMachine, err); err != nil {
			return nil, t.errorAt(r, err)
		}
		// A workbook gives a setup's length, and no start for one that takes no time.
		if length, badLength := ticksOf(r, "setup", in); badLength != nil {
			return nil, t.errorAt(r, badLength)
		} else if length == 0 {
			e.SetupStart, e.SetupEnd = lastEnds[e.Machine], lastEnds[e.Machine]
		} else if e.SetupEnd == solver.Untimed && min(e.SetupStart, length) != solver.Untimed {
			_, e.SetupEnd = in.Work(e.Machine, e.SetupStart, length)
		}
		all, lastEnds[e.Machine] = append(all, e), max(e.End, 0)
	}
	if !t.has["start_at"] {
		sharpen(all, in)
	}
	return all, nil
}

// sharpen undoes a clock's rounding to the second, wherever an operation ends as its time says, and for what begins then.
func sharpen(entries []entry, in *solver.Instance) {
	var sorted []*entry
	for k := 0; k < len(entries) && clockError(in) > 0.5; k++ {
		sorted = append(sorted, &entries[k])
	}
	slices.SortFunc(sorted, func(a, b *entry) int { return byTime(*a, *b) })
	exact := map[int64]int64{}
	for _, e := range sorted {
		if e.Job < in.Jobs() && e.Start != solver.Untimed {
			if _, end := in.Work(e.Machine, cmp.Or(exact[e.Start], e.Start), max(in.TimeOn(e.Machine, e.Job), 0)); isSameTime(in, e.End, end) {
				exact[e.End] = cmp.Or(exact[e.End], end)
			}
		}
	}
	for _, e := range sorted {
		e.Start, e.End = cmp.Or(exact[e.Start], e.Start), cmp.Or(exact[e.End], e.End)
	}
}

func byTurn(a, b entry) int { return cmp.Compare(a.row.Numbers["turn"], b.row.Numbers["turn"]) }
