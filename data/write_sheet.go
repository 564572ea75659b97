package data

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/calendar"
)

// sheet is one table of the declared layout.
type sheet struct {
	name, help string
	rows       [][]table.Cell
}

// writeSheet sets a shop out as a planner would. A CSV file has the orders, any stations and the changeovers, one below another.
func writeSheet(w io.Writer, in *solver.Instance, format string) error {
	orders, changeovers := sheetRows(in, format == "xlsx")
	if format == "xlsx" {
		return writeWorkbook(w, declaredSheets(in, orders, changeovers))
	}
	if in.Stations() != nil {
		orders = slices.Concat(orders, [][]table.Cell{nil}, stationRows(in))
	}
	for _, row := range append(orders, changeovers...) {
		fields := listOf(len(row), func(c int) string { return row[c].CSV() })
		if _, err := io.WriteString(w, strings.Join(fields, ",")+"\n"); err != nil {
			return err
		}
	}
	return nil
}

func numbers(texts []string) []table.Cell {
	cells := make([]table.Cell, len(texts))
	for k, text := range texts {
		if text != "" {
			cells[k] = table.Decimal(text)
		}
	}
	return cells
}

func stationNames(in *solver.Instance) []string {
	names := listOf(in.Machines(), func(i int) string { return fmt.Sprint("M", i+1) })
	copy(names, in.MachineNames)
	return names
}

func sheetRows(in *solver.Instance, withDates bool) (orders, changeovers [][]table.Cell) {
	machines := stationNames(in)
	rows := make([][]table.Cell, 2+in.Jobs()) // the headings, the units and the jobs
	add := func(heading string, isTime bool, cells []table.Cell) {
		unit := table.Cell{}
		if isTime {
			unit = table.Text(in.Unit.String())
		}
		for k, cell := range slices.Concat([]table.Cell{table.Text(heading), unit}, cells) {
			rows[k] = append(rows[k], cell)
		}
	}
	jobs := listOf(in.Jobs(), in.JobName)
	add("Job", false, textCells(jobs))
	for i, name := range machines {
		for heading, texts := range stationColumns(in, i, name) {
			add(heading, true, numbers(texts))
		}
	}
	for _, d := range detailsOf(in) {
		given := map[string][]calendar.Period{"release": in.GivenRelease, "due": in.GivenDue}[d.key]
		if withDates && given != nil && !in.Hours.Start.IsZero() && in.Has(d.feature) {
			add(d.heading, false, dateCells(given, numbers(listOf(in.Jobs(), d.text))))
		} else if in.Has(d.feature) {
			add(d.heading, d.feature != solver.JobWeights, numbers(listOf(in.Jobs(), d.text)))
		}
	}
	s := in.Details().Setups
	for i, own := range s.Own {
		add(machines[i]+" setup", true, numbers(timesOf(in, own)))
	}
	var matrices [][]table.Cell
	if in.Has(solver.SetupTimes) && hasChangeovers(s) {
		families := familyNames(in, s)
		add("Family", false, textCells(listOf(in.Jobs(), func(j int) string { return families[s.Family[j]] })))
		matrices = matrixRows(in, s, machines)
	}
	if in.Unit == 0 || withDates { // a workbook has its unit among the plan's settings
		rows = slices.Delete(rows, 1, 2)
	}
	return rows, matrices
}

func textCells(texts []string) []table.Cell {
	cells := make([]table.Cell, len(texts))
	for k, text := range texts {
		cells[k] = table.Text(text)
	}
	return cells
}

func hasChangeovers(s solver.Setups) bool {
	return slices.ContainsFunc(
		append(slices.Concat(s.Between...), s.First...),
		func(row []int64) bool { return slices.Max(row) > 0 },
	)
}

func matrixRows(in *solver.Instance, s solver.Setups, machines []string) (rows [][]table.Cell) {
	families := familyNames(in, s)
	row := func(name string, ticks []int64) []table.Cell {
		return append(textCells([]string{name}), numbers(timesOf(in, ticks))...)
	}
	for i, machine := range machines {
		if !hasChangeovers(solver.Setups{Between: s.Between[i : i+1], First: s.First[i : i+1]}) {
			continue
		}
		caption := "Setups on " + machine
		if in.Unit != 0 {
			caption += " (" + in.Unit.String() + ")"
		}
		rows = append(rows, nil, textCells([]string{caption}), textCells(append([]string{"From / to"}, families...)),
			row("Start", s.First[i]))
		for f, name := range families {
			rows = append(rows, row(name, s.Between[i][f]))
		}
	}
	return rows
}

func writeWorkbook(w io.Writer, sheets []sheet) error {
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

func (s sheet) write(book *excelize.File, bold int) error {
	const excelDigits, columnWidth = 15, 20
	rows := append([][]table.Cell{textCells([]string{s.help}), nil}, s.rows...)
	// Readers that stream a sheet trust its declared size.
	widest := slices.MaxFunc(rows, func(a, b []table.Cell) int { return len(a) - len(b) })
	corner, cornerErr := excelize.CoordinatesToCellName(len(widest), len(rows))
	_, err := book.NewSheet(s.name)
	if err = cmp.Or(err, cornerErr, book.SetSheetDimension(s.name, "A1:"+corner)); err != nil {
		return err
	}
	stream, err := book.NewStreamWriter(s.name)
	if err == nil {
		err = stream.SetColWidth(1, len(widest), columnWidth)
	}
	for r := 0; err == nil && r < len(rows); r++ {
		values := make([]any, len(rows[r]))
		for c, cell := range rows[r] {
			if number, err := strconv.ParseFloat(cell.Number(), 64); err == nil && len(cell.Number()) <= excelDigits {
				values[c] = number
			} else if cell.String() != "" {
				values[c] = table.Printable(cell.String(), "\t\r\n")
			}
			if r == 2 && values[c] != nil {
				values[c] = excelize.Cell{StyleID: bold, Value: values[c]}
			}
		}
		err = stream.SetRow(fmt.Sprint("A", r+1), values)
	}
	if err != nil {
		return err
	}
	return stream.Flush()
}
