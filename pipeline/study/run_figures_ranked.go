package study

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/pipeline/internal/formula"

	"github.com/seqmine/seqmine/plots"
	"github.com/seqmine/seqmine/solver/heuristic"
	"github.com/seqmine/seqmine/store"
)

// This file has the figures that show each candidate once, by its result over all the chosen instances.

func (f *searchFigures) runRules(ctx context.Context) (err error) {
	if f.rules = f.Beside; f.rules == nil {
		names := append(heuristic.Baselines(), pipeline.Baselines(f.objective, f.run.Then)...)
		if f.rules, err = heuristic.AllNamed(slices.Compact(slices.Sorted(slices.Values(names)))...); err != nil {
			return err
		}
	}
	f.trials, err = pipeline.Comparison{Options: heuristic.Options{Objective: f.objective, Seed: 1}}.Run(ctx, f.rules, pipeline.Plain(f.instances))
	for m := 0; err == nil && m < len(f.Beside); m++ {
		for _, trial := range f.trials[m] {
			err = cmp.Or(err, trial.Refusal)
		}
	}
	return err
}

// rank goes through the clouds side by side, as each lists its candidates in the same order.
func (f *searchFigures) rank() {
	fewest := slices.MinFunc(f.clouds, func(a, b store.Cloud) int { return len(a.Means) - len(b.Means) })
	scale := pipeline.ScaleOf(f.instances, f.objective)
	references := make([]float64, len(f.clouds))
	for k, c := range f.clouds {
		for _, in := range c.Instances {
			references[k] += inUnits(in, f.objective, in.Reference)
		}
	}
	points, pools := make([]int, len(f.clouds)), pipeline.Pools(f.objective)
	for point, number := range fewest.Numbers {
		var sum float64
		for k := range f.clouds {
			c := &f.clouds[k]
			found := slices.Index(c.Numbers[points[k]:], number)
			if found < 0 {
				sum = math.NaN() // a formula may fail on few machines, and not on many
				continue
			}
			points[k] += found
			if count := float64(len(c.Instances)); pools {
				sum += scale.Pooled(c.Means[points[k]]*count-references[k]) / float64(len(f.instances))
			} else {
				sum += c.ARPDs[points[k]] * count / float64(len(f.instances))
			}
		}
		if !math.IsNaN(sum) {
			f.labels, f.arpds = append(f.labels, fewest.Label(point)), append(f.arpds, sum)
		}
	}
}

func (f *searchFigures) subject() string {
	subject := fmt.Sprintf("%s of the %s", pipeline.MeasureName(f.objective), f.objective)
	if f.Packages != nil {
		subject += " on " + strings.Join(f.Packages, ", ")
	}
	return subject + ": " + f.caption(len(f.arpds))
}

func (f *searchFigures) spread() plots.Figure {
	var strips []plots.Strip
	if len(f.arpds) > 0 {
		strips = []plots.Strip{
			{Name: "best sequence", Values: []float64{slices.Min(f.arpds)}, Highlight: true},
			{Name: "median sequence", Values: []float64{store.Median(f.arpds)}, Highlight: true},
		}
	}
	for _, label := range f.Marks {
		if k := slices.Index(f.labels, label); k >= 0 {
			strips = append(strips, plots.Strip{Name: label, Values: f.arpds[k : k+1]})
		}
	}
	for m, rule := range f.rules {
		var costs []int64
		for _, trial := range f.trials[m] {
			costs = append(costs, trial.Cost)
		}
		if !slices.ContainsFunc(f.trials[m], func(t pipeline.Trial) bool { return t.Refusal != nil }) {
			arpd := stat.Mean(pipeline.Deviations(f.instances, f.objective, costs), nil)
			strips = append(strips, plots.Strip{Name: rule.Name(), Values: []float64{arpd}})
		}
	}
	slices.SortStableFunc(strips, func(x, y plots.Strip) int { return cmp.Compare(x.Values[0], y.Values[0]) })
	return plots.Spread(f.subject(), f.arpds, strips)
}

// sweeps has one figure for up to two parameters, and else one for each, with the best over the others.
func (f *searchFigures) sweeps() []plots.Figure {
	var parameters []plots.Strip
	for vary := range strings.FieldsSeq(f.run.Vary) {
		name, _, _ := strings.Cut(vary, "=")
		parameters = append(parameters, plots.Strip{Name: name})
	}
	if f.hasWindows {
		parameters = []plots.Strip{{Name: "skip"}}
	}
	for k := range parameters {
		for _, label := range f.labels {
			value, _ := formula.ValueIn(label, parameters[k].Name)
			parameters[k].Values = append(parameters[k].Values, value)
		}
	}
	if len(parameters) == 0 || len(f.labels) == 0 {
		return nil
	}
	parameters = slices.Concat(parameters[:1], slices.DeleteFunc(parameters[1:], func(p plots.Strip) bool {
		return slices.Min(p.Values) == slices.Max(p.Values)
	}))
	results := plots.Strip{Name: pipeline.MeasureName(f.objective) + " (%)", Values: f.arpds}
	if f.run.Formula == "" || len(parameters) > 2 {
		results.Name = "least " + results.Name
	}
	if len(parameters) <= 2 {
		return []plots.Figure{plots.Sweep("sweep", f.subject(), results, parameters...)}
	}
	var figures []plots.Figure
	for _, parameter := range parameters {
		figures = append(figures, plots.Sweep("sweep-"+parameter.Name, f.subject(), results, parameter))
	}
	return figures
}
