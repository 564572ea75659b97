package methods

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
)

func heading(pattern string) *regexp.Regexp { return regexp.MustCompile(`(?i)^(?:` + pattern + `)$`) }

var (
	answerColumns = []data.Column{
		{Name: "instance", Heading: heading("instance"), Required: true},
		{Name: "order", Heading: heading("order|job_order"), Required: true},
		{Name: "queues", Heading: heading("queues")},
		anyColumn,
	}
	anyColumn = data.Column{Heading: heading(".*")}
	// writtenColumns are all that a timetable has. Each reader of one needs only some.
	writtenColumns = data.Column{Heading: heading(`(?:position|job[ _]number|machine|station|turn|release|due|late by|weight|time|` +
		`(?:setup_)?(?:start|end)(?:_at)?|set up from|setup|blocked[ _]until(?:_at)?)(?: \(.*\))?`)}
	timetableColumns = []data.Column{
		{Name: "job", Heading: heading("job"), Required: true},
		{Name: "place", Heading: heading(`position|start(?: \(.*\))?`), Required: true, IsNumber: true},
		{Name: "number", Heading: heading("job[ _]number")},
		{Name: "machine", Heading: heading("machine")},
		{Name: "station", Heading: heading("station")},
		writtenColumns,
	}
	// With stations, these settle the order of operations that start together.
	queueColumns = []data.Column{
		{Name: "end", Heading: heading("end"), IsNumber: true},
		{Name: "turn", Heading: heading("turn"), IsNumber: true},
	}
)

// orderSource gives an instance's schedule.
type orderSource func(in *solver.Instance) (*solver.Schedule, error)

// orderInTable reads what solve prints, or a timetable that it wrote. It returns nil for any other file.
func (p *Parser) orderInTable(content []byte, file string) (orderSource, error) {
	answers, err := p.Format.ReadRecords(bytes.NewReader(content), file, answerColumns)
	if err == nil {
		return func(in *solver.Instance) (*solver.Schedule, error) { return answerFor(answers, in) }, nil
	}
	rows, err := p.Format.ReadRecords(bytes.NewReader(content), file, timetableColumns)
	if err == nil {
		rows = slices.DeleteFunc(slices.Clone(rows), func(r data.Record) bool { return r.Sheet != rows[0].Sheet })
		return func(in *solver.Instance) (*solver.Schedule, error) {
			if bytes.HasPrefix(content, []byte("PK")) && len(rows) > 0 && machineOf(rows[0]) == "" {
				if schedule, err := p.planOfWorkbook(content, file, rows, in); schedule != nil || err != nil {
					return schedule, err
				}
			} else if in.Stations() != nil {
				return p.queuesInTable(content, file, in)
			}
			order, err := p.orderOfRows(rows, file, in)
			if err != nil {
				return nil, err
			}
			return in.Schedule(order), nil
		}, nil
	}
	// A list in brackets need not be JSON.
	if errors.Is(err, data.ErrNoTable) || !bytes.Contains(bytes.ToLower(content), []byte("job")) {
		return nil, nil
	}
	return nil, err
}

// queuesInTable reads a timetable.
func (p *Parser) queuesInTable(content []byte, file string, in *solver.Instance) (*solver.Schedule, error) {
	rows, err := p.Format.ReadRecords(bytes.NewReader(content), file, slices.Concat(timetableColumns, queueColumns))
	if err != nil {
		return nil, err
	}
	return queuesOfRows(rows, in)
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

// jobFinder returns what finds the job of a timetable's row.
func jobFinder(in *solver.Instance) func(r data.Record) (int, error) {
	numbers := map[string]int{}
	for job := range in.Jobs() {
		numbers[asWritten(in.JobName(job))] = job + 1
	}
	return func(r data.Record) (int, error) {
		number := numbers[asWritten(r.Texts["job"])]
		if own := r.Texts["number"]; own != "" {
			fmt.Sscan(own, &number)
		} else if len(numbers) < in.Jobs() {
			return 0, errors.New("several jobs have one name, and it has no column job_number to tell them apart")
		}
		if number == 0 {
			return 0, fmt.Errorf("line %d: %w %.40q", r.Line, errNoJob, r.Texts["job"])
		}
		return number - 1, nil
	}
}

// orderOfRows takes the jobs as the first machine's rows list them, so that a plan is changed by moving rows.
func (p *Parser) orderOfRows(rows []data.Record, file string, in *solver.Instance) ([]int, error) {
	jobOf, orders := jobFinder(in), map[string][]int{}
	var places []float64
	for _, r := range rows {
		job, err := jobOf(r)
		if err != nil {
			return nil, err
		}
		machine := machineOf(r)
		// Machines may share a name, too.
		if own := orders[machine]; len(own) > 0 && own[len(own)-1] == job && machine != "" {
			continue
		}
		orders[machine] = append(orders[machine], job)
		if machine == machineOf(rows[0]) {
			places = append(places, r.Numbers["place"])
		}
	}
	if len(rows) == 0 {
		return nil, errors.New("it has no rows")
	}
	order := orders[machineOf(rows[0])]
	for _, other := range orders {
		if !slices.Equal(other, order) && in.CheckOrder(order) == nil {
			return nil, errors.New(
				"the machines' rows list the jobs in different orders; move all of a job's rows together, or pass --overtake",
			)
		}
	}
	if !slices.IsSorted(places) && p.Warn != nil {
		p.Warn(file + ": the jobs are taken in the order of the rows, not of the positions or times in them")
	}
	err := in.CheckOrder(order)
	if err != nil && len(orders) > 1 {
		err = fmt.Errorf("in the rows of the machine %.40q, %w", machineOf(rows[0]), err)
	}
	return order, err
}

func machineOf(row data.Record) string { return asWritten(row.Texts["machine"]) }

// asWritten is the same for a name and for what a table makes of it, which guards formulas with an apostrophe.
// Readers do not keep line ends apart.
func asWritten(name string) string {
	name = strings.TrimPrefix(table.Printable(name, "\t\r\n"), "'")
	return norm.NFC.String(strings.Join(strings.Fields(name), " "))
}

var errNoJob = errors.New("there is no job")
