package methods

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/calendar"
)

// earlierColumns has each moment twice, as a text table has both the working time and the clock.
var earlierColumns = []data.Column{
	{Name: "job", Heading: heading("job"), Required: true},
	{Name: "machine", Heading: heading("machine"), Required: true},
	{Name: "number", Heading: heading("job[ _]number")},
	{Name: "station", Heading: heading("station")},
	{Name: "turn", Heading: heading("turn"), IsNumber: true},
	{Name: "start", Heading: heading(`start(?: \(.*\))?`), Required: true}, {Name: "start_at", Heading: heading("start_at")},
	{Name: "end", Heading: heading(`end(?: \(.*\))?`), Required: true}, {Name: "end_at", Heading: heading("end_at")},
	{Name: "setup", Heading: heading(`setup_start|set up from(?: \(.*\))?`)}, {Name: "setup_at", Heading: heading("setup_start_at")},
	{Name: "leave", Heading: heading(`blocked[ _]until(?: \(.*\))?`)}, {Name: "leave_at", Heading: heading("blocked_until_at")},
	writtenColumns,
}

// Earlier reads a timetable that seqmine wrote, and a moment, for [heuristic.From].
// Jobs are matched by name. It also names those that the shop no longer has.
func (p *Parser) Earlier(path, moment string, in *solver.Instance) (operations []solver.Operation, now int64, missing []string, err error) {
	if now, err = ticksOf(moment, in); err != nil {
		return nil, 0, nil, fmt.Errorf("--now: %w", err)
	}
	file, name, err := p.open(path)
	if err != nil {
		return nil, 0, nil, err
	}
	defer file.Close()
	rows, err := p.Format.ReadRecords(file, name, earlierColumns)
	if errors.Is(err, data.ErrNoTable) {
		err = fmt.Errorf("%w with the columns job, machine, start and end, as --timetable writes it", err)
	}
	if err != nil {
		return nil, 0, nil, err
	}
	slices.SortStableFunc(rows, func(a, b data.Record) int { return cmp.Compare(a.Numbers["turn"], b.Numbers["turn"]) })
	jobOf, machineFor := jobFinder(in), machineFinder(in)
	operations, last := []solver.Operation{}, map[int]int{}
	for _, r := range rows {
		op, err := operationOf(r, in, machineFor)
		var unknown error
		if op.Job, unknown = jobOf(r); errors.Is(unknown, errNoJob) && r.Texts["number"] == "" {
			if err == nil && op.Start < now && op.End > now {
				err = fmt.Errorf("%.40q is being worked on, but is not in the shop", r.Texts["job"])
			}
			if unknown = nil; !slices.Contains(missing, r.Texts["job"]) {
				missing = append(missing, r.Texts["job"])
			}
			op.Job = solver.NoJob
		}
		if err = cmp.Or(err, unknown); err != nil {
			return nil, 0, nil, fmt.Errorf("%s:%d: %w", name, r.Line, err)
		}
		if op.Job != solver.NoJob {
			operations = append(operations, op)
		}
	}
	// Only the setups' starts are read. Their lengths are the shop's, from whichever job is now the one before.
	slices.SortStableFunc(operations, func(a, b solver.Operation) int {
		return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End))
	})
	machines := in.AllMachines()
	for k := range operations {
		op := &operations[k]
		op.SetupEnd = setupEnd(in, op.Machine, op.SetupStart, in.Setup(machines[op.Machine].Station, last[op.Machine]-1, op.Job))
		last[op.Machine] = op.Job + 1
	}
	return operations, now, missing, nil
}

func setupEnd(in *solver.Instance, machine int, start, length int64) int64 {
	for k := 0; in.Stations() != nil && length > 0 && k < len(in.Stations().Down[machine]); k++ {
		if down := in.Stations().Down[machine][k]; down[1] > start && down[0] < start+length {
			length, start = length-max(down[0]-start, 0), down[1]
		}
	}
	return start + length
}

func operationOf(r data.Record, in *solver.Instance, machineFor func(data.Record) (int, error)) (op solver.Operation, err error) {
	op.Machine, err = machineFor(r)
	moment := func(name string, otherwise int64) int64 {
		text := r.Texts[name]
		if in.Calendar != nil {
			text = cmp.Or(r.Texts[name+"_at"], text)
		}
		if text == "" && name != "start" && name != "end" {
			return otherwise
		}
		ticks, badText := ticksOf(text, in)
		err = cmp.Or(err, badText)
		return ticks
	}
	op.Start, op.End = moment("start", 0), moment("end", 0)
	op.SetupStart, op.Leave = moment("setup", op.Start), moment("leave", op.End)
	return op, err
}

// ticksOf reads a working time or, if there is a calendar, a time on the clock.
func ticksOf(text string, in *solver.Instance) (int64, error) {
	units, err := strconv.ParseFloat(text, 64)
	if err != nil && in.Calendar == nil {
		return 0, fmt.Errorf("%.40q is not a number, and a time on the clock needs --start", text)
	} else if err != nil {
		at, err := calendar.ParseTime(text)
		if err != nil {
			return 0, fmt.Errorf("%.40q: %w", text, err)
		}
		worked, err := in.Calendar.Working(at)
		if err != nil {
			return 0, fmt.Errorf("%.40q: %w", text, err)
		}
		units = float64(worked) / float64(in.Unit)
	}
	ticks := units * float64(in.TicksPerUnit())
	if !(ticks >= 0 && ticks <= solver.MaxTime) {
		return 0, fmt.Errorf("%.40q is before the plan's start, or too far after it; keep the --start of the earlier plan", text)
	}
	// A clock's time is written to the second. One that falls within a tick belongs to the tick's end.
	return int64(math.Ceil(ticks - min(0.49, 1e-6+float64(time.Second)/float64(cmp.Or(in.Unit, solver.Days))*float64(in.TicksPerUnit())))), nil
}

// IsTimetable reports whether a file has the columns of a timetable.
func IsTimetable(content []byte) bool {
	_, err := data.Format{Hidden: "keep"}.ReadRecords(bytes.NewReader(content), "", append(slices.Clip(earlierColumns), anyColumn))
	return err == nil
}
