package study

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/plots"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/heuristic"
	"github.com/seqmine/seqmine/store"
)

// FigureChoice says what a search's figures show. The zero value is all packages, and the classical rules in the histogram.
type FigureChoice struct {
	Packages []string
	Marks    []string           // candidates' labels
	Beside   []heuristic.Method // a line for each in the scatter plots; they stand for the classical rules
}

// Of returns the figures "overview" and "distribution", any whose names begin with "sweep", and then the scatter plots.
func (c FigureChoice) Of(ctx context.Context, db *store.DB, run store.Run) ([]plots.Figure, error) {
	f := searchFigures{FigureChoice: c, run: run, objective: run.Protocol.Objective}
	config, configErr := pipeline.ConfigOf(run)
	f.hasWindows = config.Transform.HasWindows()
	all, err := db.Instances(ctx, run)
	if err := cmp.Or(err, configErr); err != nil {
		return nil, err
	}
	if f.instances, err = c.chosen(all); err != nil {
		return nil, fmt.Errorf("run %q %w", run.Name, err)
	}
	// Reading the database keeps only one core busy.
	var group errgroup.Group
	group.Go(func() error { return f.runRules(ctx) })
	f.clouds, err = db.Clouds(ctx, run)
	if err := cmp.Or(err, group.Wait()); err != nil {
		return nil, err
	}
	f.clouds = slices.DeleteFunc(f.clouds, func(cloud store.Cloud) bool { return !c.has(cloud.Package) })
	for _, label := range c.Marks {
		if _, err := db.Profile(ctx, run, label); err != nil {
			return nil, err
		}
	}
	f.rank()
	var points []plots.Cloud
	var scatters []plots.Figure
	most := 0
	for _, cloud := range f.clouds {
		points = append(points, f.pointsOf(cloud))
		scatters = append(scatters, plots.Scatter(points[len(points)-1], f.caption(len(cloud.Means))))
		most = max(most, len(cloud.Means))
	}
	figures := slices.Concat([]plots.Figure{plots.Overview(points, f.caption(most)), f.spread()}, f.sweeps(), scatters)
	for k, figure := range figures {
		figures[k] = figure.WithNote(fmt.Sprintf("The reference is %s.", pipeline.ReferenceName(f.instances, f.objective, run.Bounds)))
	}
	return figures, nil
}

func (c FigureChoice) has(pack string) bool {
	return c.Packages == nil || slices.Contains(c.Packages, pack)
}

func (c FigureChoice) chosen(all []store.Instance) ([]store.Instance, error) {
	names := store.Packages(all)
	for _, name := range c.Packages {
		if !slices.Contains(names, name) {
			return nil, fmt.Errorf("has no package %q; there are: %s", name, strings.Join(names, ", "))
		}
	}
	return slices.DeleteFunc(all, func(in store.Instance) bool { return !c.has(in.Package()) }), nil
}

type searchFigures struct {
	FigureChoice
	run        store.Run
	objective  solver.Objective
	instances  []store.Instance
	clouds     []store.Cloud
	hasWindows bool

	rules  []heuristic.Method
	trials [][]pipeline.Trial // theirs

	labels []string // of the candidates that cover all those instances
	arpds  []float64
}

func (f *searchFigures) caption(sequences int) string {
	text := fmt.Sprintf("%s, run %.40s", table.Count(sequences, "sequence"), f.run.Name)
	if caveat := f.run.Caveat(); caveat != "" {
		text += fmt.Sprintf(" (%.40s)", caveat)
	}
	return text
}

func (f *searchFigures) pointsOf(c store.Cloud) plots.Cloud {
	scatter := plots.Cloud{
		Package: c.Package, Numbers: c.Numbers, Means: c.Means, Best: c.Best, BestLabel: c.BestLabel,
		ARPDs: c.ARPDs, Label: c.Label, YLabel: "mean " + f.objective.String(),
	}
	if f.run.Source == store.FromCandidates || f.run.Formula != "" {
		scatter.XLabel = "candidate number"
	} else if f.hasWindows {
		scatter.XLabel = "window number"
	}
	scatter.Lower, scatter.Upper = levels(c.Instances, f.objective)
	for point := 0; f.Marks != nil && point < len(c.Means); point++ {
		if slices.Contains(f.Marks, c.Label(point)) {
			scatter.Marked = append(scatter.Marked, point)
		}
	}
	for m, method := range f.Beside {
		level := plots.Level{Name: method.Name()}
		for i, in := range f.instances {
			if in.Package() == c.Package {
				level.Value += inUnits(in, f.objective, f.trials[m][i].Cost) / float64(len(c.Instances))
			}
		}
		scatter.Beside = append(scatter.Beside, level)
	}
	return scatter
}

func inUnits(in store.Instance, o solver.Objective, cost int64) float64 {
	return float64(cost) / math.Pow10(in.CostDecimals(o))
}

// levels averages a package's bounds. Where none is published, the computed floor and NEH stand in.
// Outside the textbook makespan a floor is too far below to draw.
func levels(instances []store.Instance, o solver.Objective) (lower, upper plots.Level) {
	lower.Name = "mean lower bound l"
	upper.Name = "mean upper bound u"
	for _, in := range instances {
		lower.Value += inUnits(in, o, cmp.Or(in.LowerBound, in.Floor(solver.Makespan))) / float64(len(instances))
		upper.Value += inUnits(in, o, in.Reference) / float64(len(instances))
		if o != solver.Makespan || in.Has(solver.Timing) {
			lower.Name = ""
		}
	}
	switch pipeline.CountUnknown(instances, o) {
	case 0:
	case len(instances):
		upper.Name = "mean NEH " + o.String()
	default:
		upper.Name = "mean upper bound or NEH"
	}
	return lower, upper
}

// HitsTable lists hits; sequenceCell makes the first cell of each row.
func HitsTable(hits []store.Hit, sequenceCell func(string) table.Cell) *table.Table {
	t := table.New("sequence", "instance", "makespan")
	for _, hit := range hits {
		t.Add(sequenceCell(hit.Sequence), table.Text(hit.Instance), table.Float(hit.Makespan, -1))
	}
	return t
}
