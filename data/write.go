package data

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/seqmine/seqmine/data/internal/sheet"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/calendar"
)

// Write saves an instance as "txt", "csv", "json" or "xlsx", so that [Format.Read] gives the same shop.
// It returns what else the instance has that the file lacks, such as names in a text file.
func Write(w io.Writer, in *solver.Instance, format string) (lost []string, err error) {
	var file bytes.Buffer
	switch format {
	case "json":
		err = writeJSON(&file, draftOf(in, in.FamilyNames != nil))
	case "txt":
		for what, isLost := range map[string]bool{
			"the names":     in.JobNames != nil || in.MachineNames != nil || in.FamilyNames != nil,
			"the unit":      in.Unit != 0,
			"the flow":      in.Flow() != solver.Buffered,
			"the calendar":  in.Calendar != nil,
			"the objective": in.Aim != nil,
		} {
			if isLost {
				lost = append(lost, what)
			}
		}
		slices.Sort(lost)
		err = writeText(&file, in)
	case "csv", "xlsx":
		lost, err = writeReadableTables(&file, in, format)
	default:
		err = fmt.Errorf("unknown format %q: use txt, csv, json or xlsx", format)
	}
	if err == nil {
		_, err = file.WriteTo(w)
	}
	return lost, err
}

// writeReadableTables takes the plainest form that reads back as the same shop. A station called "Due", for one, may need to lose its name.
func writeReadableTables(file *bytes.Buffer, in *solver.Instance, format string) (lost []string, err error) {
	numbered := *in
	numbered.JobNames, numbered.MachineNames, numbered.OwnMachineNames, numbered.FamilyNames = nil, nil, nil, nil
	for attempt, shop := range []*solver.Instance{in, in, &numbered} {
		file.Reset()
		sheets := declaredSheets(draftOf(shop, true), attempt > 0 || format == "xlsx")
		if format == "xlsx" {
			err = writeWorkbook(file, sheets)
		} else {
			err = writeCSV(file, sheets)
		}
		if err != nil {
			return nil, err
		}
		back, err := Format{}.Read(bytes.NewReader(file.Bytes()), "")
		if err == nil && problemOf(back[0]) == problemOf(in) {
			if shop != in {
				lost = append(lost, "the names, which would be misread")
			}
			return lost, nil
		}
	}
	return nil, fmt.Errorf("%s has more than %s keeps; JSON keeps everything", in.Name, format)
}

// problemOf is a text of all that bears on a plan.
func problemOf(in *solver.Instance) string {
	bare := *in
	bare.Hours, bare.FamilyNames, bare.Aim = calendar.Hours{}, nil, cmp.Or(in.Aim, new(solver.Makespan))
	d := draftOf(&bare, false)
	d.Name, d.Jobs, d.Machines, d.MachineNames, d.Start = "", nil, nil, nil, clockText(in.Hours.Start)
	text, _ := json.Marshal(d) // it has nothing that could fail
	return string(text)
}

// Table is a part of a shop, as a workbook would have it.
type Table struct {
	Name string
	Rows [][]string // the header comes first
}

// Tables returns all of a shop, for people to check.
func Tables(in *solver.Instance) []Table {
	return mapped(declaredSheets(draftOf(in, true), true), func(s declaredSheet) Table {
		return Table{s.name, mapped(s.rows, func(row []field) []string { return mapped(row, field.String) })}
	})
}

// declaredSheet is one table of the layout that is read with no question.
type declaredSheet struct {
	name, help string
	rows       [][]field
}

// field is a text, or else a number.
type field struct {
	text   string
	number float64
}

func (f field) String() string { return f.text + textOf(f.number) }

func texts(list ...string) []field {
	return mapped(list, func(text string) field { return field{text, none} })
}

func numbers(list ...float64) []field {
	return mapped(list, func(number float64) field { return field{"", number} })
}

// declaredSheets has only the orders and any changeovers, unless it is to be whole.
func declaredSheets(d *draft, isWhole bool) []declaredSheet {
	suffix := ""
	if d.Unit != "" && !isWhole {
		suffix = " (" + d.Unit + ")"
	}
	orders, waits := orderRows(d, suffix)
	sheets := []declaredSheet{
		{"Orders", "A row for each order, with its time at each station, from the first to the last. A blank skips the station.", orders},
		{"Stations", "The same stations as among the orders. A wait takes no machine. Blank shifts are those of the whole plan.", stationRows(d, waits)},
		{"Changeovers", "For each station that has them: a row for the family before, and a column for the next.", changeoverRows(d, suffix)},
		{"Down times", "When a machine, or a whole station, does no work. Work that has begun pauses.", downRows(d)},
		{"Plan", "Flags overrule these. An objective is one of: " + strings.Trim(fmt.Sprint(solver.Objectives()), "[]") + ".", settingRows(d)},
	}
	if !isWhole {
		return []declaredSheet{sheets[0], sheets[2]}
	}
	return sheets
}

// orderRows also returns each station's wait, where it is the same for all who visit it.
func orderRows(d *draft, suffix string) (rows [][]field, waits amounts) {
	rows = make([][]field, 1+len(d.Times))
	add := func(heading string, cells []field) {
		for k, cell := range append(texts(heading), cells...) {
			rows[k] = append(rows[k], cell)
		}
	}
	jobs := listOf(len(d.Times), func(j int) string { return fmt.Sprint(j + 1) })
	copy(jobs, d.Jobs)
	add("Job", texts(jobs...))
	waits = make(amounts, d.stations())
	for i := range d.stations() {
		machines := filter(d.allMachines(), func(m machine) bool { return m.station == i })
		visitors := filter(listOf(len(jobs), func(j int) int { return j }), func(j int) bool { return !all(mapped(machines, d.Times[j].timeOn), math.IsNaN) })
		if all(d.Times, func(job jobTimes) bool { return job.byMachine[i] == nil }) {
			machines = []machine{{i, 0, d.stationName(i)}}
		}
		for _, m := range machines {
			add(m.name+suffix, numbers(mapped(d.Times, func(job jobTimes) float64 { return job.timeOn(m) })...))
		}
		if d.Waits != nil && len(visitors) > 0 {
			if waits[i] = d.Waits[visitors[0]][i]; !all(visitors, func(j int) bool { return d.Waits[j][i] == waits[i] }) {
				waits[i] = 0
				add("Wait after "+d.stationName(i)+suffix, numbers(transposed(d.Waits)[i]...))
			}
		}
	}
	dates := func(heading string, times amounts, given []calendar.Period) {
		cells := numbers(times...)
		for j, date := range given {
			if !date.From.IsZero() && times != nil {
				cells[j] = texts(strings.TrimSuffix(clockText(date.From), " 00:00"))[0]
			}
		}
		if d.Unit != "" && slices.ContainsFunc(cells, func(f field) bool { return !math.IsNaN(f.number) }) {
			heading += " (" + d.Unit + ")"
		}
		if times != nil {
			add(heading, cells)
		}
	}
	dates("Release", d.Release, d.givenRelease)
	dates("Due", d.Due, d.givenDue)
	if d.Weights != nil {
		add("Weight", numbers(d.Weights...))
	}
	for i, own := range d.Own {
		add(d.stationName(i)+" setup"+suffix, numbers(own...))
	}
	if changeoverRows(d, suffix) != nil {
		add("Family", texts(d.Family...))
	}
	return rows, waits
}

func stationRows(d *draft, waits amounts) [][]field {
	rows := [][]field{texts("Station", "Machines", "Wait after", "Shifts", "Machine names")}
	for i, wait := range waits {
		var shifts, names []string
		for _, text := range d.Shifts {
			if owner, own := splitOwner(text); sheet.Key(owner) == sheet.Key(d.stationName(i)) {
				shifts = append(shifts, own)
			}
		}
		for _, m := range d.allMachines() {
			if m.station == i && d.MachineNames != nil {
				names = append(names, m.name)
			}
		}
		rows = append(rows, slices.Concat(texts(d.stationName(i)), numbers(float64(d.countAt(i)), cmp.Or(wait, none)),
			texts(strings.Join(shifts, "; "), strings.Join(names, "; "))))
	}
	return rows
}

func changeoverRows(d *draft, suffix string) (rows [][]field) {
	for i, square := range d.Setups {
		if slices.Max(slices.Concat(append(square, d.First[i])...)) == 0 {
			continue
		}
		rows = append(rows, nil, texts("Setups on "+d.stationName(i)+suffix), texts(append([]string{"From / to"}, d.Families...)...),
			append(texts("Start"), numbers(d.First[i]...)...))
		for f, name := range d.Families {
			rows = append(rows, append(texts(name), numbers(square[f]...)...))
		}
	}
	return rows[min(len(rows), 1):]
}

func downRows(d *draft) [][]field {
	rows := [][]field{texts("Machine", "From", "To")}
	for _, text := range append(d.downInWords(), d.DownTimes...) {
		owner, span := splitOwner(text)
		rows = append(rows, texts(append([]string{owner}, strings.Split(span, "..")...)...))
	}
	return rows
}

func settingRows(d *draft) [][]field {
	stations := placesOf(listOf(d.stations(), d.stationName))
	shifts := filter(d.Shifts, func(text string) bool {
		owner, _ := splitOwner(text)
		_, isOwn := stations[sheet.Key(owner)]
		return !isOwn
	})
	return [][]field{
		texts("Setting", "Value"), texts("Unit", d.Unit), texts("Start", d.Start),
		texts(append([]string{"Shifts"}, shifts...)...), texts(append([]string{"Days off"}, d.DaysOff...)...),
		texts("Objective", cmp.Or(d.Objective, solver.Makespan.String())), texts("Flow", cmp.Or(d.Flow, solver.Buffered.String())),
		texts("Overtake", map[bool]string{true: "yes", false: "no"}[d.Overtake]), texts("Leave out"), texts("Read as"),
	}
}

// writeCSV puts the tables one below another. An apostrophe keeps a spreadsheet from taking a text for a formula.
func writeCSV(w io.Writer, sheets []declaredSheet) error {
	var records [][]string
	for k, s := range filter(sheets, func(s declaredSheet) bool { return len(s.rows) > 1 }) {
		if k > 0 {
			records = append(records, nil, []string{s.name})
		}
		for _, row := range s.rows {
			records = append(records, mapped(row, func(f field) string {
				if strings.IndexAny(f.text, "=+-@'") == 0 {
					return "'" + f.text
				}
				return f.String()
			}))
		}
	}
	return csv.NewWriter(w).WriteAll(records)
}

func writeWorkbook(w io.Writer, sheets []declaredSheet) error {
	book := excelize.NewFile()
	defer book.Close()
	bold, err := book.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	err = cmp.Or(err, book.SetSheetName("Sheet1", sheets[0].name))
	for _, s := range sheets {
		err = cmp.Or(err, s.write(book, bold))
	}
	if err != nil {
		return err
	}
	return book.Write(w)
}

func (s declaredSheet) write(book *excelize.File, bold int) error {
	const columnWidth, headerRow = 20, 2
	rows := append([][]field{texts(s.help), nil}, s.rows...)
	// Readers that stream a sheet trust its declared size.
	widest := slices.MaxFunc(rows, func(a, b []field) int { return len(a) - len(b) })
	corner, cornerErr := excelize.CoordinatesToCellName(len(widest), len(rows))
	_, err := book.NewSheet(s.name)
	if err = cmp.Or(err, cornerErr, book.SetSheetDimension(s.name, "A1:"+corner)); err != nil {
		return err
	}
	stream, err := book.NewStreamWriter(s.name)
	if err != nil {
		return err
	}
	err = stream.SetColWidth(1, len(widest), columnWidth)
	for k, row := range rows {
		err = cmp.Or(err, stream.SetRow(fmt.Sprint("A", k+1), mapped(row, func(f field) any { // as the library takes them
			switch {
			case !math.IsNaN(f.number):
				return f.number
			case f.text == "":
				return nil
			case k == headerRow:
				return excelize.Cell{StyleID: bold, Value: f.text}
			}
			return f.text
		})))
	}
	return cmp.Or(err, stream.Flush())
}
