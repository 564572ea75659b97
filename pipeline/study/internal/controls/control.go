// Package controls asks whether what a search has found is luck, and whether it holds on other instances.
package controls

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/plots"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/store"
)

// controlKinds are the transforms that make sequences meaningless.
var controlKinds = []string{"shuffle", "random"}

type Control struct {
	pipeline.Engine
	Repeats int // of each kind
	Seed    uint64
	Done    func() // called after each repeat
}

func (c Control) Run(ctx context.Context, db *store.DB, run store.Run) ([]store.ControlTrial, error) {
	if run.Source == store.FromRule {
		return nil, fmt.Errorf("run %q holds a tuned rule, not a search; measure it with `seqmine compare`", run.Name)
	}
	if c.Repeats < 0 {
		return nil, errors.New("the number of repeats cannot be negative")
	}
	config, err := pipeline.ConfigOf(run)
	if err != nil {
		return nil, err
	}
	config.Engine = c.Engine
	if config.Instances, err = db.Instances(ctx, run); err != nil {
		return nil, err
	}
	var candidates []pipeline.Candidate
	var real pipeline.Tally
	err = db.EachMember(ctx, run, func(m store.Member) {
		candidates = append(candidates, pipeline.Candidate{Sequence: store.Sequence{
			Label: m.Label, Number: m.Number, Terms: m.UsedTerms,
		}})
		real.Add(m)
	})
	if err != nil {
		return nil, err
	}
	if len(real.ARPDs) == 0 {
		return nil, fmt.Errorf("no sequence of run %q covers all its instances", run.Name)
	}
	trials := []store.ControlTrial{trialOf(store.RealTrial, 0, run.Transform, real)}
	seeds := rand.NewPCG(c.Seed, 0)
	for repeat := 1; repeat <= c.Repeats; repeat++ {
		for _, kind := range controlKinds {
			transform, err := pipeline.ParseTransform(fmt.Sprintf("%s=%d,%s", kind, seeds.Uint64()>>32, run.Transform))
			if err != nil {
				return nil, err
			}
			config.Source, config.Transform = pipeline.ListSource(store.FromValidation, candidates), transform
			tally, err := pipeline.Survey(ctx, config)
			if err != nil {
				return nil, err
			}
			trials = append(trials, trialOf(kind, repeat, transform.String(), tally))
			if c.Done != nil {
				c.Done()
			}
		}
	}
	return trials, nil
}

func trialOf(kind string, repeat int, transform string, t pipeline.Tally) store.ControlTrial {
	return store.ControlTrial{
		Kind: kind, Repeat: repeat, Transform: transform,
		Ranked: len(t.ARPDs), BestARPD: slices.Min(t.ARPDs), MedianARPD: store.Median(t.ARPDs), Hits: t.Hits,
	}
}

type statistic struct {
	name, title string
	of          func(store.ControlTrial) float64
	better      float64 // −1 if lower is better
	decimals    int
}

var statistics = []statistic{
	{"best_arpd", "Best ARPD (%), lower is better", func(t store.ControlTrial) float64 { return t.BestARPD }, -1, 2},
	{
		"median_arpd", "Median ARPD (%), lower is better", func(t store.ControlTrial) float64 {
			return t.MedianARPD
		}, -1, 2,
	},
	{"hits", "Hits, more is better", func(t store.ControlTrial) float64 { return float64(t.Hits) }, 1, -1},
}

func (s statistic) values(trials []store.ControlTrial, kind string) []float64 {
	var values []float64
	for _, t := range trials {
		if t.Kind == kind {
			values = append(values, s.of(t))
		}
	}
	return values
}

// pValue is the share of all trials, the real one included, that are at least
// as good as the real one. With r repeats it cannot fall below 1/(r+1).
func (s statistic) pValue(trials []store.ControlTrial, kind string) float64 {
	real := s.values(trials, store.RealTrial)[0]
	controls := s.values(trials, kind)
	asGood := 1
	for _, value := range controls {
		if s.better*value >= s.better*real {
			asGood++
		}
	}
	return float64(asGood) / float64(len(controls)+1)
}

// ControlTable sets each real figure beside its spread over the repeats, with a one-sided p-value.
func ControlTable(trials []store.ControlTrial) *table.Table {
	t := table.New("control", "statistic", "real", "least", "median", "greatest", "repeats", "p_value")
	for _, kind := range controlKinds {
		for _, s := range statistics {
			values, decimals := s.values(trials, kind), s.decimals
			if len(values) > 0 {
				t.Add(table.Text(kind), table.Text(s.name), table.Float(s.values(trials, store.RealTrial)[0], decimals),
					table.Float(slices.Min(values), decimals), table.Float(store.Median(values), decimals),
					table.Float(slices.Max(values), decimals),
					table.Int(len(values)), table.Probability(s.pValue(trials, kind)))
			}
		}
	}
	return t
}

// ControlFigure shows every repeat beside the real run.
func ControlFigure(run string, trials []store.ControlTrial) plots.Figure {
	var panels []plots.Panel
	for _, s := range statistics {
		panels = append(panels, plots.Panel{Title: s.title, Strips: []plots.Strip{
			{Name: "real sequences", Values: s.values(trials, store.RealTrial), Highlight: true},
			{Name: "terms shuffled", Values: s.values(trials, "shuffle")},
			{Name: "random terms", Values: s.values(trials, "random")},
		}})
	}
	return plots.Panels("control", fmt.Sprintf("Run %.40s and its controls: one point per whole search", run), panels)
}
