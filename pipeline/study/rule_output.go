package study

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/seqmine/seqmine/oeis"
	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/plots"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/store"
)

// RuleOf gathers a tuner's vectors into a rule.
func RuleOf(scheme solver.Scheme, vectors []store.RuleVector) (Rule, error) {
	rule := Rule{Scheme: scheme, Vectors: map[int][]solver.Weights{}}
	for _, v := range vectors {
		w, err := solver.ParseWeights(oeis.SplitTerms(v.Weights))
		if err != nil {
			return rule, err
		}
		rule.Vectors[v.Machines] = append(rule.Vectors[v.Machines], w)
	}
	return rule, nil
}

// StoreRule evaluates a rule's vectors as the run config.Run, replacing an
// earlier rule of that name. The k-th vectors for all widths make the synthetic
// sequence "run/k". config needs no Source.
func StoreRule(ctx context.Context, db *store.DB, config pipeline.Config, vectors []store.RuleVector) error {
	rule, err := RuleOf(config.Scheme, vectors)
	if err != nil {
		return err
	}
	var candidates []pipeline.Candidate
	for _, m := range slices.Sorted(maps.Keys(rule.Vectors)) {
		for k, w := range rule.Vectors[m] {
			if k == len(candidates) {
				candidates = append(candidates, pipeline.Candidate{ByMachines: map[int]solver.Weights{}, Sequence: store.Sequence{
					Label: fmt.Sprintf("%s/%d", config.Run, k+1), Number: k + 1, Name: fmt.Sprintf("Vector %d of the rule %s", k+1, config.Run),
				}})
			}
			candidates[k].ByMachines[m], candidates[k].Terms = w, w.String()
		}
	}
	config.Source = pipeline.ListSource(store.FromRule, candidates)
	run, err := replaceRun(ctx, db, store.FromRule, config)
	if err != nil {
		return err
	}
	return db.SaveRule(run, vectors)
}

// RuleTable lists a rule's vectors. Each ARPD is that of the first k together.
func RuleTable(vectors []store.RuleVector) *table.Table {
	t := table.New("machines", "k", "train_arpd", "train_cds", "check_arpd", "check_cds", "instances", "origin", "weights")
	for _, v := range vectors {
		t.Add(table.Int(v.Machines), table.Int(v.Position), table.Float(v.TrainARPD, 2), table.Float(v.TrainCDS, 2),
			table.Float(v.CheckARPD, 2), table.Float(v.CheckCDS, 2), table.Int(v.Instances), table.Text(v.Origin), table.Abridged(v.Weights, 48))
	}
	return t
}

// RuleFigure shows how the ARPD falls as the portfolio grows, beside CDS's.
func RuleFigure(name string, vectors []store.RuleVector) plots.Figure {
	chart := plots.Chart{Name: "portfolio", Title: fmt.Sprintf("Portfolios of %.40s", name), XLabel: "vectors in the portfolio", YLabel: "ARPD (%) on held-out instances"}
	largest := 1.0
	for _, v := range vectors {
		largest = max(largest, float64(v.Position))
	}
	for _, v := range vectors {
		arpd, cds := v.CheckARPD, v.CheckCDS
		if math.IsNaN(arpd) {
			arpd, cds, chart.YLabel = v.TrainARPD, v.TrainCDS, "ARPD (%) on the training instances"
		}
		if v.Position == 1 {
			chart.Series = append(chart.Series,
				plots.Series{Name: fmt.Sprintf("%d machines", v.Machines), Joined: true},
				plots.Series{Name: "cds", Dashed: true, X: []float64{0, largest + 1}, Y: []float64{cds, cds}})
		}
		line := &chart.Series[len(chart.Series)-2]
		line.X, line.Y = append(line.X, float64(v.Position)), append(line.Y, arpd)
	}
	return chart.Figure()
}
