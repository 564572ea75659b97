package study

import (
	"fmt"
	"math"

	"github.com/seqmine/seqmine/plots"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/store"
)

// RuleTable lists a rule's vectors. Each ARPD is that of the first k together.
func RuleTable(vectors []store.RuleVector) *table.Table {
	baseline := vectors[0].Baseline
	t := table.New("machines", "k", "train_arpd", "train_"+baseline, "check_arpd", "check_"+baseline, "instances", "origin",
		"weights")
	for _, v := range vectors {
		t.Add(table.Int(v.Machines), table.Int(v.Position), table.Float(v.TrainARPD, 2), table.Float(v.TrainBaseline, 2),
			table.Float(v.CheckARPD, 2), table.Float(v.CheckBaseline, 2), table.Int(v.Instances), table.Text(v.Origin),
			table.Abridged(v.Weights, 48))
	}
	return t
}

// RuleFigure shows how the ARPD falls as the portfolio grows, beside the baseline's.
func RuleFigure(name string, vectors []store.RuleVector) plots.Figure {
	chart := plots.Chart{
		Name: "portfolio", Title: fmt.Sprintf("Portfolios of %.40s", name), XLabel: "vectors in the portfolio",
		YLabel: "ARPD (%) on held-out instances",
	}
	largest := 1.0
	for _, v := range vectors {
		largest = max(largest, float64(v.Position))
	}
	for _, v := range vectors {
		arpd, cds := v.CheckARPD, v.CheckBaseline
		if math.IsNaN(arpd) {
			arpd = v.TrainARPD
			cds = v.TrainBaseline
			chart.YLabel = "ARPD (%) on the training instances"
		}
		if v.Position == 1 {
			chart.Series = append(chart.Series,
				plots.Series{Name: table.Count(v.Machines, "machine"), Joined: true},
				plots.Series{Name: v.Baseline, Dashed: true, X: []float64{0, largest + 1}, Y: []float64{cds, cds}})
		}
		line := &chart.Series[len(chart.Series)-2]
		line.X = append(line.X, float64(v.Position))
		line.Y = append(line.Y, arpd)
	}
	return chart.Figure()
}
