package methods

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
)

var (
	answerColumns = []data.Column{
		{Name: "instance", Heading: heading("instance"), Required: true},
		{Name: "order", Heading: heading("order|job_order"), Required: true},
		{Name: "queues", Heading: heading("queues")},
		anyColumn,
	}
	anyColumn = data.Column{Heading: heading(".*")}
)

// orderSource gives an instance's schedule.
type orderSource func(in *solver.Instance) (*solver.Schedule, error)

// orderInTable reads a timetable that solve wrote, or what it prints. It returns nil for any other file.
func (p *Parser) orderInTable(content []byte, file string) (orderSource, error) {
	t, err := readTimetable(p.Format, content, file)
	if err == nil {
		return func(in *solver.Instance) (*solver.Schedule, error) { return p.planOf(t, in) }, nil
	}
	if answers, err := p.Format.ReadRecords(bytes.NewReader(content), file, answerColumns); err == nil {
		return func(in *solver.Instance) (*solver.Schedule, error) { return answerFor(answers, in) }, nil
	}
	// A list in brackets need not be JSON.
	if errors.Is(err, data.ErrNoTable) || !bytes.Contains(bytes.ToLower(content), []byte("job")) {
		return nil, nil
	}
	return nil, err
}

func answerFor(answers []data.Record, in *solver.Instance) (*solver.Schedule, error) {
	own := slices.DeleteFunc(slices.Clone(answers), func(r data.Record) bool {
		return len(answers) > 1 && r.Texts["instance"] != in.Name
	})
	if len(own) != 1 {
		return nil, fmt.Errorf("it has %d orders for this instance, and one is needed", len(own))
	}
	return ParseSchedule(cmp.Or(own[0].Texts["queues"], own[0].Texts["order"]), in)
}

// planOf takes a timetable as it is. It works the times out anew only if that is asked for: by a row
// that has no start, or by moving the rows of a plan whose times follow from its order.
func (p *Parser) planOf(t timetable, in *solver.Instance) (*solver.Schedule, error) {
	entries, wanted, err := t.entriesAsWanted(in)
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(entries, func(e entry) bool { return e.Start == solver.Untimed }) {
		slices.SortStableFunc(entries, byTime)
		given, err := scheduleOfEntries(entries, in)
		if err != nil {
			return nil, err
		}
		k := slices.IndexFunc(entries, func(e entry) bool { return !e.isIn(given, in) })
		isMoved := !slices.EqualFunc(queuesOf(wanted, in), given.Queues(), slices.Equal)
		if k < 0 && !isMoved {
			return given, nil
		} else if k >= 0 {
			kept, err := keepTimes(entries, in)
			if isMoved {
				err = errors.New("rows have been moved as well")
			}
			if err != nil {
				return nil, t.errorAt(entries[k].row, fmt.Errorf("these are not the times that the order gives, and they cannot be kept: %w; "+
					"clear a start to have all times worked out anew, or use --from to keep the past", err))
			}
			return kept, nil
		}
	}
	if p.Warn != nil && (t.has["start"] || !slices.IsSortedFunc(wanted, byTurn)) {
		p.Warn(t.file + ": the jobs are taken in the order of the rows, and all times are worked out anew")
	}
	return scheduleOfEntries(wanted, in)
}

func byTime(a, b entry) int {
	return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End), byTurn(a, b))
}

// entriesAsWanted also returns the entries in the order that the file asks for.
func (t timetable) entriesAsWanted(in *solver.Instance) (entries, wanted []entry, err error) {
	if entries, err = t.entries(t.rows, in, jobFinder(in)); err != nil {
		return nil, nil, err
	}
	list, err := timetable{file: t.file, has: t.has}.entries(t.list, in, jobFinder(in))
	for k := range list {
		list[k].End = solver.Untimed // it stands for the first operation
	}
	wanted = slices.Clone(entries)
	switch isListMoved := !slices.IsSortedFunc(list, byTurn); {
	case err != nil:
	case entries == nil && (list == nil || in.Stations() != nil):
		err = errors.New("it has no rows that name a machine")
	case entries == nil:
		entries, wanted = slices.Clone(list), list
	case isListMoved && (in.Stations() != nil || !areInTurn(entries)):
		err = errors.New(`rows of the sheet "Jobs" have been moved, but the machines' sheets decide; undo that, and move their rows`)
	case isListMoved:
		wanted = list
	case in.Stations() == nil || entries[0].row.Sheet != "":
	case slices.ContainsFunc(entries, func(e entry) bool { return e.Start == solver.Untimed }):
		slices.SortStableFunc(wanted, byTurn) // these rows go job by job
	default:
		slices.SortStableFunc(wanted, byTime)
	}
	return entries, wanted, err
}

func areInTurn(entries []entry) bool {
	for k := 1; k < len(entries); k++ {
		if entries[k].row.Sheet == entries[k-1].row.Sheet && byTurn(entries[k], entries[k-1]) < 0 {
			return false
		}
	}
	return true
}

// queuesOf gives a machine that has no rows the order of the others, in a shop without stations.
func queuesOf(entries []entry, in *solver.Instance) [][]int {
	queues := make([][]int, len(in.AllMachines()))
	for _, e := range entries {
		queues[e.Machine] = append(queues[e.Machine], e.Job)
	}
	for machine := range queues {
		if queues[machine] == nil && in.Stations() == nil {
			queues[machine] = queues[entries[0].Machine]
		}
	}
	return queues
}

func scheduleOfEntries(entries []entry, in *solver.Instance) (*solver.Schedule, error) {
	return scheduleOfQueues(queuesOf(entries, in), in)
}

func (e entry) isIn(s *solver.Schedule, in *solver.Instance) bool {
	return e.differs == "" && slices.ContainsFunc(s.OfJob(e.Job), func(op solver.Operation) bool {
		return op.Machine == e.Machine && isSameTime(in, op.Start, e.Start) && (e.End == solver.Untimed || isSameTime(in, op.End, e.End))
	})
}

// keepTimes needs the entries in the order of time. It adds what a timetable need not say, and checks the whole.
func keepTimes(entries []entry, in *solver.Instance) (*solver.Schedule, error) {
	starts, machines := map[[2]int]int64{}, in.AllMachines()
	for _, e := range entries {
		starts[[2]int{e.Job, e.Machine}] = e.Start
	}
	var operations []solver.Operation
	last := slices.Repeat([]solver.Operation{{Job: solver.NoJob}}, len(machines))
	for _, e := range entries {
		if e.differs != "" {
			return nil, fmt.Errorf("%s and %[1]s_at are not the same moment", e.differs)
		}
		op := e.Operation
		if _, end := in.Work(op.Machine, op.Start, in.TimeOn(op.Machine, op.Job)); op.End == solver.Untimed {
			op.End = end
		}
		op.Leave = op.End
		if next, goesOn := starts[[2]int{op.Job, op.Machine + 1}]; goesOn && in.Flow() == solver.Blocking {
			op.Leave = next
		}
		before := last[op.Machine]
		op.SetupStart, op.SetupEnd = in.Work(op.Machine, max(op.SetupStart, before.Leave), in.Setup(machines[op.Machine].Station, before.Job, op.Job))
		operations, last[op.Machine] = append(operations, op), op
	}
	kept, err := in.ScheduleOf(operations)
	if err != nil {
		return nil, err
	}
	return kept, kept.Check()
}
