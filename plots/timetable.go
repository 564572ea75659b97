package plots

import (
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
)

// Timetable has a row for each operation, job by job. docs/output.md explains the columns.
func (p Plan) Timetable() *table.Table {
	in := p.Shop
	t := &table.Table{}
	repeatsNames := p.repeatsNames()
	timingOf, hasStations := p.timings(), in.Stations() != nil
	turns := map[[2]int]int{}
	for machine := 0; hasStations && machine < len(p.machines); machine++ {
		for k, op := range p.Schedule.OnMachine(machine) {
			turns[[2]int{op.Job, machine}] = k + 1
		}
	}
	var operations []solver.Operation
	for _, job := range p.Schedule.Order() {
		operations = append(operations, p.Schedule.OfJob(job)...)
	}
	for k, op := range operations {
		var row []table.Cell
		add := func(applies bool, column string, cell table.Cell) {
			if applies {
				row = append(row, cell)
			}
			if applies && k == 0 {
				t.Columns = append(t.Columns, column)
			}
		}
		ticks := func(ticks int64) table.Cell { return table.Decimal(in.FormatTime(ticks)) }

		hasSetups, blocks := in.Has(solver.SetupTimes), in.Flow() == solver.Blocking
		add(true, "job", nameCell(in.JobNames, in.JobName(op.Job)))
		add(!hasStations, "machine", nameCell(in.MachineNames, in.MachineName(op.Station)))
		add(hasStations, "machine", table.Text(p.machineName(op.Machine)))
		add(true, "start", ticks(op.Start))
		add(true, "end", ticks(op.End))
		add(hasSetups, "setup_start", ticks(op.SetupStart))
		add(hasSetups, "setup_end", ticks(op.SetupEnd))
		add(blocks, "blocked_until", ticks(op.Leave))
		if p.Calendar != nil {
			at := timingOf(op)
			add(true, "start_at", table.Time(at.work.From))
			add(true, "end_at", table.Time(at.work.To))
			add(hasSetups, "setup_start_at", table.Time(at.setup.From))
			add(hasSetups, "setup_end_at", table.Time(at.setup.To))
			add(blocks, "blocked_until_at", table.Time(at.leaves))
		}
		add(repeatsNames, "job_number", table.Int(op.Job+1))
		add(hasStations, "station", nameCell(in.MachineNames, in.MachineName(op.Station)))
		add(hasStations, "turn", table.Int(turns[[2]int{op.Job, op.Machine}]))
		if p.unshown != nil {
			job, until := p.standing(op)
			ifSo := func(cell table.Cell) table.Cell {
				if job == "" {
					return table.Cell{}
				}
				return cell
			}
			add(true, "left_set_up_for", ifSo(table.Text(job)))
			add(true, "set_up_until", ifSo(ticks(until)))
			if p.Calendar != nil {
				add(true, "set_up_until_at", ifSo(table.Time(p.Calendar.Ends(in.Duration(until)))))
			}
		}
		for _, label := range in.Labels {
			add(true, label[0], table.Text(label[op.Job+1]))
		}
		t.Add(row...)
	}
	return t
}

// nameCell leaves unnamed jobs and machines as numbers.
func nameCell(names []string, name string) table.Cell {
	if names == nil {
		return table.Decimal(name)
	}
	return table.Text(name)
}
