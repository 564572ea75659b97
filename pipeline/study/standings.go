package study

import (
	"fmt"
	"math"

	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/plots"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/store"
)

// Standings is a comparison's trials, with what they are measured against.
type Standings struct {
	Objective solver.Objective
	Methods   []string
	Instances []store.Instance   // each Reference is a cost under the objective
	Trials    [][]pipeline.Trial // by method and instance
}

// AllPackages stands for every instance where a package is asked for.
const AllPackages = "all"

// Standing is one method's results on one package.
type Standing struct {
	ARPD      store.Estimate // NaN if some reference is not positive, and differs from the cost
	Seconds   float64        // summed over the instances
	Instances int
	Skipped   int

	// PooledExcess is 100·Σ(cost − reference)/Σ|reference|. It is NaN if only its divisor is zero.
	PooledExcess float64
	// RDI is the mean relative deviation index: 100·(cost − best)/(worst − best), where best and
	// worst are taken over the methods and the reference, and 0 where all of them agree.
	RDI float64
}

// Pools reports whether a best cost can be zero or negative, so that
// the pooled excess stands in for the ARPD in tables and figures.
func (s Standings) Pools() bool { return s.Objective.Reads(solver.DueDates) }

// Of sums up a method, given by its place in Methods, on a package.
func (s Standings) Of(method int, pack string) Standing {
	var standing Standing
	var rpds, indices []float64
	var excess, references float64
	for i, in := range s.Instances {
		trial := s.Trials[method][i]
		switch {
		case pack != AllPackages && in.Package() != pack:
		case trial.Order == nil:
			standing.Skipped++
		default:
			rpds = append(rpds, deviation(trial.Cost, in.Reference))
			indices = append(indices, s.deviationIndex(trial.Cost, i))
			unit := math.Pow10(in.CostDecimals(s.Objective))
			excess += float64(trial.Cost-in.Reference) / unit
			references += math.Abs(float64(in.Reference)) / unit
			standing.Seconds += trial.Elapsed.Seconds()
		}
	}
	standing.ARPD = Estimate(rpds)
	standing.RDI = Estimate(indices).Mean
	standing.Instances = len(rpds)
	if references > 0 {
		standing.PooledExcess = 100 * excess / references
	} else if excess != 0 || len(rpds) == 0 {
		standing.PooledExcess = math.NaN()
	}
	return standing
}

// deviation is the RPD, or NaN where there is none.
func deviation(cost, reference int64) float64 {
	if reference <= 0 && cost != reference {
		return math.NaN()
	}
	return solver.RPD(cost, reference)
}

func (s Standings) deviationIndex(cost int64, instance int) float64 {
	best := s.Instances[instance].Reference
	worst := best
	for _, trials := range s.Trials {
		if trial := trials[instance]; trial.Order != nil {
			best, worst = min(best, trial.Cost), max(worst, trial.Cost)
		}
	}
	return 100 * float64(cost-best) / float64(max(worst-best, 1))
}

// headline is the figure by which methods are ranked.
func (s Standings) headline(of Standing) float64 {
	if s.Pools() {
		return of.PooledExcess
	}
	return of.ARPD.Mean
}

func (s Standings) packages() []string { return append(store.Packages(s.Instances), AllPackages) }

// Table has a row for each package and method.
func (s Standings) Table() *table.Table {
	t := table.New("package", "method", "arpd", "margin", "seconds", "instances", "skipped", "pooled_excess", "rdi")
	for _, pack := range s.packages() {
		for m, method := range s.Methods {
			of := s.Of(m, pack)
			t.Add(table.Text(pack), table.Text(method), table.Float(of.ARPD.Mean, 2), table.Float(of.ARPD.Margin, 2),
				table.Float(of.Seconds, 3), table.Int(of.Instances), table.Int(of.Skipped),
				table.Float(of.PooledExcess, 2), table.Float(of.RDI, 2))
		}
	}
	return t
}

// ARPDTable has a row for each package and a column for each method. A mean over
// only some of the instances says how many. If the standings pool, it has the pooled excess.
func (s Standings) ARPDTable() *table.Table {
	return s.wideTable(func(of Standing) table.Cell {
		arpd := table.Float(s.headline(of), 2)
		if of.Skipped > 0 && of.Instances > 0 {
			return table.Text(fmt.Sprintf("%s on %d", arpd, of.Instances))
		}
		return arpd
	})
}

// RDITable is laid out like [Standings.ARPDTable].
func (s Standings) RDITable() *table.Table {
	return s.wideTable(func(of Standing) table.Cell { return table.Float(of.RDI, 2) })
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
	t := table.New("instance", "package", "method", "makespan", "flowtime", "reference", "rpd", "seconds", "optimal",
		"flow", "value")
	for i, in := range s.Instances {
		time := func(ticks int64) table.Cell { return table.Decimal(in.FormatTime(ticks)) }
		cost := func(cost int64) table.Cell { return table.Decimal(in.FormatCost(s.Objective, cost)) }
		for m, method := range s.Methods {
			row := make([]table.Cell, len(t.Columns))
			copy(row, []table.Cell{table.Text(in.Name), table.Text(in.Package()), table.Text(method)})
			if trial := s.Trials[m][i]; trial.Order != nil {
				copy(row[3:], []table.Cell{
					time(in.Makespan(trial.Order)),
					time(in.Flowtime(trial.Order)),
					cost(in.Reference),
					table.Float(deviation(trial.Cost, in.Reference), 2),
					table.Float(trial.Elapsed.Seconds(), 4),
					table.Bool(trial.Optimal),
					table.Text(in.Flow().String()),
					cost(trial.Cost),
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
		contenders = append(contenders, plots.Contender{Name: name, Seconds: seconds, ARPD: s.headline(of)})
	}
	return plots.Tradeoff(title, yLabel, contenders)
}
