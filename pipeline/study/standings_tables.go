package study

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/store"
)

func coresCell(cores int) table.Cell {
	if cores == 0 {
		return table.Cell{}
	}
	return table.Int(cores)
}

// Table has a row for each package and method.
func (s Standings) Table() *table.Table {
	t := table.New("package", "method", "arpd", "margin", "seconds", "instances", "skipped", "pooled_excess", "rdi",
		"best", "spread", "runs", "failed", "reported", "cores", "cpu_seconds")
	tally := s.tally()
	for _, pack := range s.packages() {
		for m, method := range s.Methods {
			of := tally.of(m, pack)
			t.Add(table.Text(pack), table.Text(method), table.Float(of.ARPD.Mean, 2), table.Float(of.ARPD.Margin, 2),
				table.Float(of.Seconds, 3), table.Int(of.Instances), table.Int(of.Skipped),
				table.Float(of.PooledExcess, 2), table.Float(of.RDI, 2),
				table.Float(of.Best, 2), table.Float(of.Spread, 2), table.Int(of.Runs), table.Int(of.Failed),
				table.Int(of.Reported), coresCell(of.Cores), table.Float(of.CPUSeconds, 3))
		}
	}
	return t
}

// SummaryTable has a row for each method, over all instances, with what each was given to work with.
func (s Standings) SummaryTable() *table.Table {
	t := table.New("method", "mean", "best", "spread", "runs", "failed", "cores", "seconds", "cpu_seconds", "skipped")
	tally := s.tally()
	for m := range s.Methods {
		of := tally.of(m, allPackages)
		t.Add(table.Text(tally.label(m)), s.headlineCell(of), table.Float(of.Best, 2), table.Float(of.Spread, 2),
			table.Int(of.Runs), table.Int(of.Failed), coresCell(of.Cores), table.Float(of.Seconds, 3),
			table.Float(of.CPUSeconds, 3), table.Int(of.Skipped))
	}
	t.Note = s.Conditions()
	return t
}

func (s Standings) headlineCell(of Standing) table.Cell {
	cell := table.Float(s.headline(of), 2)
	if of.Skipped > 0 && of.Instances > 0 {
		return cell.Noted(fmt.Sprint("on ", of.Instances))
	}
	return cell
}

// ARPDTable has a row for each package and a column for each method. A mean over
// only some of the instances says how many. If the standings pool, it has the pooled excess.
// In LaTeX and on a web page it marks the best in each row, and those that are not significantly worse.
func (s Standings) ARPDTable() *table.Table {
	t, standings := s.wideTable(s.headlineCell)
	tally := s.tally()
	scores, measure := tally.exactScores()
	for r, pack := range s.packages() {
		for m, mark := range tally.emphases(scores, pack, standings[r]) {
			t.Rows[r][1+m] = t.Rows[r][1+m].With(mark)
		}
	}
	t.Note = fmt.Sprintf("%s (%%). Bold is the best in its row. Underlined is not significantly worse than that on the "+
		"row's instances (Wilcoxon's signed-rank test on the %s, with Holm's correction, at 5%%). Nothing is underlined in "+
		"a row with too few instances to show a difference. %s", s.Measure(), measure, s.coresAndConditions(standings))
	return t
}

// BestTable is laid out like [Standings.ARPDTable], and takes each instance's best run.
func (s Standings) BestTable() *table.Table {
	t, _ := s.wideTable(func(of Standing) table.Cell { return table.Float(of.Best, 2) })
	return t
}

// SpreadTable is laid out like [Standings.ARPDTable], and has the standard deviation over the seeds.
func (s Standings) SpreadTable() *table.Table {
	t, _ := s.wideTable(func(of Standing) table.Cell { return table.Float(of.Spread, 2) })
	return t
}

// RDITable is laid out like [Standings.ARPDTable].
func (s Standings) RDITable() *table.Table {
	t, _ := s.wideTable(func(of Standing) table.Cell { return table.Float(of.RDI, 2) })
	return t
}

// SecondsTable is laid out like [Standings.ARPDTable].
func (s Standings) SecondsTable() *table.Table {
	t, standings := s.wideTable(func(of Standing) table.Cell { return table.Float(of.Seconds, 3) })
	t.Note = "Wall time. " + s.coresAndConditions(standings)
	return t
}

// coresAndConditions takes the standings of a wide table.
func (s Standings) coresAndConditions(standings [][]Standing) string {
	var cores []string
	for m, of := range standings[len(standings)-1] {
		if of.Cores > 0 {
			cores = append(cores, fmt.Sprintf("%s %d", s.Methods[m], of.Cores))
		}
	}
	return fmt.Sprintf("Cores: %s. %s", cmp.Or(strings.Join(cores, ", "), "not known"), s.Conditions())
}

// wideTable also returns each cell's standing.
func (s Standings) wideTable(cell func(Standing) table.Cell) (t *table.Table, standings [][]Standing) {
	t = table.New("package")
	tally := s.tally()
	for m := range s.Methods {
		t.Columns = append(t.Columns, tally.label(m))
	}
	for r, pack := range s.packages() {
		row := []table.Cell{table.Text(pack)}
		standings = append(standings, nil)
		for m := range s.Methods {
			standings[r] = append(standings[r], tally.of(m, pack))
			row = append(row, cell(standings[r][m]))
		}
		t.Add(row...)
	}
	if s.leftOut(standings[len(standings)-1]) != "" {
		t.Columns = append(t.Columns, "left_out")
		for r := range t.Rows {
			t.Rows[r] = append(t.Rows[r], table.Text(s.leftOut(standings[r])))
		}
	}
	return t, standings
}

// leftOut says what the figures of a row do not count.
func (s Standings) leftOut(row []Standing) string {
	var parts []string
	for m, of := range row {
		if of.Failed > 0 {
			parts = append(parts, fmt.Sprintf("%.40s: %s", s.Methods[m], table.Count(of.Failed, "failed run")))
		}
		if of.Skipped > 0 {
			parts = append(parts, fmt.Sprintf("%.40s: %s", s.Methods[m], table.Count(of.Skipped, "instance")))
		}
	}
	return strings.Join(parts, "; ")
}

// InstanceTable has a row for each instance, method and seed.
func (s Standings) InstanceTable() *table.Table {
	t := table.New("instance", "package", "method", "makespan", "flowtime", "reference", "rpd", "seconds", "optimal",
		"flow", "value", "seed", "reported", "failure", "cores", "cpu_seconds", "processor", "version")
	for i, in := range s.Instances {
		for m, method := range s.Methods {
			runs := s.Trials[m][i].Runs()
			if runs == nil {
				runs = []pipeline.Trial{{}} // an empty row
			}
			names := []table.Cell{table.Text(in.Name), table.Text(in.Package()), table.Text(method)}
			for _, run := range runs {
				row := make([]table.Cell, len(t.Columns))
				copy(row, names)
				copy(row[len(names):], s.runCells(in, run))
				t.Add(row...)
			}
		}
	}
	return t
}

func (s Standings) runCells(in store.Instance, run pipeline.Trial) []table.Cell {
	if !run.HasValue() && run.Failure == "" {
		return nil
	}
	var makespan, flowtime, value table.Cell
	if run.Order != nil {
		run.Shop = in.Instance
		schedule := run.Schedule()
		makespan = table.Decimal(in.FormatTime(schedule.Cost(solver.Makespan)))
		flowtime = table.Decimal(in.FormatTime(schedule.Cost(solver.Flowtime)))
		value = table.Decimal(in.FormatCost(s.Objective, run.Cost))
	} else if run.IsReported {
		value = table.Float(run.Reported/math.Pow10(in.CostDecimals(s.Objective)), -1)
	}
	return []table.Cell{
		makespan, flowtime, table.Decimal(in.FormatCost(s.Objective, in.Reference)),
		table.Float(known(run.HasValue(), deviation(run.Value(), in.Reference)), 2),
		table.Float(known(!run.IsUntimed, run.Elapsed.Seconds()), 4), table.Bool(run.Optimal),
		table.Text(in.Flow().String()), value, table.Decimal(fmt.Sprint(run.Seed)), table.Bool(run.IsReported),
		table.Text(run.Failure), coresCell(run.Cores), table.Float(known(run.Processor != "", run.CPU.Seconds()), 4),
		table.Text(run.Processor), table.Text(run.Version),
	}
}
