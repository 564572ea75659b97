package study

import (
	"fmt"

	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/plots"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/store"
)

// Standings is a comparison's trials, with what they are measured against.
type Standings struct {
	Methods   []string
	Instances []store.Instance   // each Reference is a cost under the trials' objective
	Trials    [][]pipeline.Trial // by method and instance
}

// AllPackages stands for every instance where a package is asked for.
const AllPackages = "all"

// Standing is one method's results on one package.
type Standing struct {
	ARPD      store.Estimate
	Seconds   float64 // summed over the instances
	Instances int
	Skipped   int
}

// Of sums up a method, given by its place in Methods, on a package.
func (s Standings) Of(method int, pack string) Standing {
	var standing Standing
	var rpds []float64
	for i, in := range s.Instances {
		trial := s.Trials[method][i]
		switch {
		case pack != AllPackages && in.Package() != pack:
		case trial.Order == nil:
			standing.Skipped++
		default:
			rpds = append(rpds, solver.RPD(trial.Cost, in.Reference))
			standing.Seconds += trial.Elapsed.Seconds()
		}
	}
	standing.ARPD = Estimate(rpds)
	standing.Instances = len(rpds)
	return standing
}

func (s Standings) packages() []string { return append(store.Packages(s.Instances), AllPackages) }

// Table has a row for each package and method.
func (s Standings) Table() *table.Table {
	t := table.New("package", "method", "arpd", "margin", "seconds", "instances", "skipped")
	for _, pack := range s.packages() {
		for m, method := range s.Methods {
			of := s.Of(m, pack)
			t.Add(table.Text(pack), table.Text(method), table.Float(of.ARPD.Mean, 2), table.Float(of.ARPD.Margin, 2),
				table.Float(of.Seconds, 3), table.Int(of.Instances), table.Int(of.Skipped))
		}
	}
	return t
}

// ARPDTable has a row for each package and a column for each method. A mean over
// only some of the instances says how many.
func (s Standings) ARPDTable() *table.Table {
	return s.wideTable(func(of Standing) table.Cell {
		arpd := table.Float(of.ARPD.Mean, 2)
		if of.Skipped > 0 && of.Instances > 0 {
			return table.Text(fmt.Sprintf("%s on %d", arpd, of.Instances))
		}
		return arpd
	})
}

// SecondsTable is laid out like [Standings.ARPDTable].
func (s Standings) SecondsTable() *table.Table {
	return s.wideTable(func(of Standing) table.Cell { return table.Float(of.Seconds, 3) })
}

func (s Standings) wideTable(cell func(Standing) table.Cell) *table.Table {
	t := table.New(append([]string{"package"}, s.Methods...)...)
	for _, pack := range s.packages() {
		row := []table.Cell{table.Text(pack)}
		for m := range s.Methods {
			row = append(row, cell(s.Of(m, pack)))
		}
		t.Add(row...)
	}
	return t
}

// InstanceTable has a row for each instance and method.
func (s Standings) InstanceTable() *table.Table {
	t := table.New("instance", "package", "method", "makespan", "flowtime", "reference", "rpd", "seconds", "optimal")
	for i, in := range s.Instances {
		time := func(ticks int64) table.Cell { return table.Decimal(in.FormatTime(ticks)) }
		for m, method := range s.Methods {
			row := make([]table.Cell, len(t.Columns))
			copy(row, []table.Cell{table.Text(in.Name), table.Text(in.Package()), table.Text(method)})
			if trial := s.Trials[m][i]; trial.Order != nil {
				copy(row[3:], []table.Cell{
					time(in.Makespan(trial.Order)),
					time(in.Flowtime(trial.Order)),
					time(in.Reference),
					table.Float(solver.RPD(trial.Cost, in.Reference), 2),
					table.Float(trial.Elapsed.Seconds(), 4),
					table.Bool(trial.Optimal),
				})
			}
			t.Add(row...)
		}
	}
	return t
}

// Figure draws each method's ARPD over all instances against its time. A method that skipped some says so.
func (s Standings) Figure(title, yLabel string) plots.Figure {
	var contenders []plots.Contender
	for m, name := range s.Methods {
		of := s.Of(m, AllPackages)
		if of.Skipped > 0 {
			name += fmt.Sprintf(" (on %d)", of.Instances)
		}
		seconds := of.Seconds / float64(of.Instances)
		contenders = append(contenders, plots.Contender{Name: name, Seconds: seconds, ARPD: of.ARPD.Mean})
	}
	return plots.Tradeoff(title, yLabel, contenders)
}
