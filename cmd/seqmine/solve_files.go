package main

import (
	"errors"
	"fmt"

	"github.com/seqmine/seqmine/plots"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
)

// checkFiles refuses at once what could otherwise fail only when the time is spent.
func (s *solveCommand) checkFiles(in *solver.Instance) error {
	var tooLarge error
	if s.gantt != "" {
		_, tooLarge = plots.Gantt(in, in.FileOrder(), "")
	}
	return errors.Join(s.checkOutputs(s.timetable, s.gantt), tooLarge)
}

func (s *solveCommand) writeTimetable(plan schedule) error {
	if s.timetable == "" {
		return nil
	}
	in := plan.Instance
	// Unnamed jobs and machines stay numbers.
	cell := func(named bool, name string) table.Cell {
		if named {
			return table.Text(name)
		}
		return table.Decimal(name)
	}
	t := table.New("job", "machine", "start", "end")
	hasSetups, blocks := in.Has(solver.SetupTimes), in.Flow() == solver.Blocking
	if hasSetups {
		t.Columns = append(t.Columns, "setup_start", "setup_end")
	}
	if blocks {
		t.Columns = append(t.Columns, "leave")
	}
	for _, op := range in.Timetable(plan.Order) {
		row := []table.Cell{
			cell(in.JobNames != nil, in.JobName(op.Job)),
			cell(in.MachineNames != nil, in.MachineName(op.Machine)),
			plan.time(op.Start), plan.time(op.End),
		}
		if hasSetups {
			row = append(row, plan.time(op.SetupStart), plan.time(op.SetupEnd))
		}
		if blocks {
			row = append(row, plan.time(op.Leave))
		}
		t.Add(row...)
	}
	return s.writeTable(s.timetable, t, table.Format(extension(s.timetable)))
}

func (s *solveCommand) drawGantt(plan schedule) error {
	if s.gantt == "" {
		return nil
	}
	title := fmt.Sprintf("%.50s, %.50s: makespan %s", plan.Name, plan.method, plan.FormatTime(plan.makespan))
	if !plan.isClassic() {
		title += fmt.Sprintf(", %s %s", plan.objective, plan.cost(plan.Result.Cost))
	}
	figure, err := plots.Gantt(plan.Instance, plan.Order, title)
	if err != nil {
		return outputError{err}
	}
	return s.writeFigure(s.gantt, figure, plots.Format(extension(s.gantt)))
}
