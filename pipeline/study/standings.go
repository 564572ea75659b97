package study

import (
	"context"

	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/pipeline/study/internal/standings"
	"github.com/seqmine/seqmine/plots"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/store"
)

// AllPackages stands for every instance where a package is asked for.
const AllPackages = standings.AllPackages

// Standings is a comparison's trials, with what they are measured against.
type Standings struct {
	Objective solver.Objective
	Methods   []string
	Instances []store.Instance   // each Reference is a cost under the objective
	Trials    [][]pipeline.Trial // by method and instance
	Protocol  store.Protocol     // for the budgets
}

// StoredStandings reads a stored comparison. A shard has only its own instances.
func StoredStandings(ctx context.Context, db *store.DB, run store.Run) (Standings, error) {
	s, err := standings.StoredStandings(ctx, db, run)
	return Standings(s), err
}

// Standing is one method's results on one package: the fields are the columns of [Standings.Table].
type Standing standings.Standing

// Of sums up a method, given by its place in Methods, on a package.
func (s Standings) Of(method int, pack string) Standing {
	return Standing(standings.Standings(s).Of(method, pack))
}

// Pools reports whether the pooled excess stands in for the ARPD, since a best cost can be zero or negative.
func (s Standings) Pools() bool { return standings.Standings(s).Pools() }

// Measure names what the methods are ranked by.
func (s Standings) Measure() string { return standings.Standings(s).Measure() }

// Conditions names the processors and the versions of seqmine that the runs had, as a sentence.
func (s Standings) Conditions() string { return standings.Standings(s).Conditions() }

// Table has a row for each package and method.
func (s Standings) Table() *table.Table { return standings.Standings(s).Table() }

// SummaryTable has a row for each method, over all instances.
func (s Standings) SummaryTable() *table.Table { return standings.Standings(s).SummaryTable() }

// InstanceTable has a row for each instance, method and seed.
func (s Standings) InstanceTable() *table.Table { return standings.Standings(s).InstanceTable() }

// ARPDTable has a row for each package and a column for each method.
func (s Standings) ARPDTable() *table.Table { return standings.Standings(s).ARPDTable() }

// BestTable is like [Standings.ARPDTable], and takes each instance's best run.
func (s Standings) BestTable() *table.Table { return standings.Standings(s).BestTable() }

// SpreadTable is like [Standings.ARPDTable], and has the standard deviation over the seeds.
func (s Standings) SpreadTable() *table.Table { return standings.Standings(s).SpreadTable() }

// RDITable is like [Standings.ARPDTable], and has the relative deviation index.
func (s Standings) RDITable() *table.Table { return standings.Standings(s).RDITable() }

// SecondsTable is like [Standings.ARPDTable], and has the time.
func (s Standings) SecondsTable() *table.Table { return standings.Standings(s).SecondsTable() }

// RanksTable has each method's mean rank, and Friedman's test of them all.
func (s Standings) RanksTable() *table.Table { return standings.Standings(s).RanksTable() }

// TestsTable has Wilcoxon's test of each pair of methods, with Holm's correction.
func (s Standings) TestsTable() *table.Table { return standings.Standings(s).TestsTable() }

// Figure draws each method's ARPD against its time.
func (s Standings) Figure(title, yLabel string) plots.Figure {
	return standings.Standings(s).Figure(title, yLabel)
}

// Figures returns those of a paper. The texts go into their titles and axes.
func (s Standings) Figures(instances, reference string) []plots.Figure {
	return standings.Standings(s).Figures(instances, reference)
}

// Verdict lists the methods from the best, and says in words which wins and whether its lead is significant.
func (s Standings) Verdict() (ranked []int, text string) { return standings.Standings(s).Verdict() }
