package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/seqmine/seqmine/plots"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/store"
)

// Figures returns a run's scatter plots, one per package, and their overview sheet.
func Figures(
	ctx context.Context, db *store.DB, run store.Run,
) (scatters []plots.Figure, overview plots.Figure, err error) {
	stored, err := db.Clouds(ctx, run)
	if err != nil {
		return nil, overview, err
	}
	caption := func(sequences int) string {
		text := fmt.Sprintf("%s, run %.40s", table.Count(sequences, "sequence"), run.Name)
		if caveat := run.Caveat(); caveat != "" {
			text += fmt.Sprintf(" (%.40s)", caveat)
		}
		return text
	}
	var points []plots.Cloud
	for _, c := range stored {
		scatter := plots.Cloud{
			Package: c.Package, Numbers: c.Numbers, Means: c.Means, Best: c.Best, BestLabel: c.BestLabel,
		}
		scatter.Lower, scatter.Upper = levels(c.Instances)
		points = append(points, scatter)
		scatters = append(scatters, plots.Scatter(scatter, caption(len(c.Means))))
	}
	totals, err := db.Totals(ctx, run)
	return scatters, plots.Overview(points, caption(totals.Sequences)), err
}

// levels averages a package's bounds. Where none is published, the computed floor and NEH stand in.
func levels(instances []store.Instance) (lower, upper plots.Level) {
	lower.Name = "mean lower bound l"
	upper.Name = "mean upper bound u"
	for _, in := range instances {
		share := float64(in.TicksPerUnit()) * float64(len(instances))
		lower.Value += float64(cmp.Or(in.LowerBound, in.Floor(solver.Makespan))) / share
		upper.Value += float64(in.Reference) / share
	}
	switch Unbounded(instances) {
	case 0:
	case len(instances):
		upper.Name = "mean NEH makespan"
	default:
		upper.Name = "mean upper bound or NEH"
	}
	return lower, upper
}

// Unbounded counts the instances that are measured against NEH.
func Unbounded(instances []store.Instance) int {
	return len(slices.DeleteFunc(slices.Clone(instances), func(in store.Instance) bool { return in.UpperBound > 0 }))
}

// HitsTable lists hits; sequenceCell makes the first cell of each row.
func HitsTable(hits []store.Hit, sequenceCell func(string) table.Cell) *table.Table {
	t := table.New("sequence", "instance", "makespan")
	for _, hit := range hits {
		t.Add(sequenceCell(hit.Sequence), table.Text(hit.Instance), table.Float(hit.Makespan, -1))
	}
	return t
}
