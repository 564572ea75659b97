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
)

// writeSheet sets a shop out as a planner would: a row for each job, and below it a matrix of setups for each machine.
func writeSheet(w io.Writer, in *solver.Instance, format string) error {
	rows := sheetRows(in)
	if format == "xlsx" {
		return writeWorkbook(w, rows)
	}
	for _, row := range rows {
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

func sheetRows(in *solver.Instance) [][]table.Cell {
	machines := listOf(in.Machines(), func(i int) string { return fmt.Sprint("M", i+1) })
	copy(machines, in.MachineNames)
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
		add(name, true, numbers(listOf(in.Jobs(), func(j int) string { return in.FormatTime(in.Job(j)[i]) })))
	}
	for _, d := range detailsOf(in) {
		if in.Has(d.feature) {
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
	if in.Unit == 0 {
		rows = slices.Delete(rows, 1, 2)
	}
	return append(rows, matrices...)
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

func writeWorkbook(w io.Writer, rows [][]table.Cell) error {
	const excelDigits = 15
	book := excelize.NewFile()
	defer book.Close()
	// Readers that stream a sheet trust its declared size.
	widest := slices.MaxFunc(rows, func(a, b []table.Cell) int { return len(a) - len(b) })
	corner, err := excelize.CoordinatesToCellName(len(widest), len(rows))
	if err = cmp.Or(err, book.SetSheetDimension("Sheet1", "A1:"+corner)); err != nil {
		return err
	}
	stream, err := book.NewStreamWriter("Sheet1")
	for r := 0; err == nil && r < len(rows); r++ {
		values := make([]any, len(rows[r]))
		for c, cell := range rows[r] {
			if number, err := strconv.ParseFloat(cell.Number(), 64); err == nil && len(cell.Number()) <= excelDigits {
				values[c] = number
			} else if cell.String() != "" {
				values[c] = table.Printable(cell.String(), "\t\r\n")
			}
		}
		err = stream.SetRow(fmt.Sprint("A", r+1), values)
	}
	if err == nil {
		err = stream.Flush()
	}
	if err != nil {
		return err
	}
	return book.Write(w)
}
