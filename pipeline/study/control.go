// Package study asks what a search leaves open: is its best result luck ([Control]), does it hold on other
// instances ([Validate]), and what is the best rule of this kind ([Tuner])? It also draws a run ([FigureChoice]), and
// sums up a comparison ([Standings]). Everything is seeded and repeats.
package study

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/plots"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/store"
)

// controlKinds are the transforms that make sequences meaningless.
var controlKinds = []string{"shuffle", "random"}

var controlNames = map[string]string{"shuffle": "shuffled numbers", "random": "random numbers"}

type Control struct {
	pipeline.Engine
	Repeats int // of each kind
	Seed    uint64
	Done    func() // called after each repeat of each kind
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
	var members []store.Member
	var real pipeline.Tally
	err = db.EachMember(ctx, run, func(m store.Member) {
		members = append(members, m)
		real.Add(m)
	})
	if err != nil {
		return nil, err
	}
	if len(real.ARPDs) == 0 {
		return nil, fmt.Errorf("no sequence of run %q covers all its instances", run.Name)
	}
	control, err := pipeline.NewControl(ctx, config, members)
	if err != nil {
		return nil, err
	}
	trials, err := db.Control(ctx, run)
	if err != nil {
		return nil, err
	}
	trials = append(keptOf(trials), trialOf(store.RealTrial, 0, run.Transform, real, control))
	seeds := rand.NewPCG(c.Seed, 0)
	for range c.Repeats {
		for _, kind := range controlKinds {
			seed := seeds.Uint64() >> 32
			step := fmt.Sprintf("%s=%d", kind, seed)
			if !slices.ContainsFunc(trials, func(t store.ControlTrial) bool { return t.Kind == kind && t.Transform == step }) && (kind == "shuffle" || !config.Priorities) {
				tally, err := control.Repeat(ctx, kind, seed)
				if err != nil {
					return nil, err
				}
				trials = append(trials, trialOf(kind, 1+len(statistics[0].values(trials, kind)), step, tally, control))
			}
			if c.Done != nil {
				c.Done()
			}
		}
	}
	return trials, nil
}

// keptOf returns the stored repeats. Those that had more chances than the real search get a kind of their own.
func keptOf(stored []store.ControlTrial) []store.ControlTrial {
	for k, t := range stored {
		if t.Vectors == 0 && slices.Contains(controlKinds, t.Kind) {
			stored[k].Kind += "-unmatched"
		}
	}
	return slices.DeleteFunc(stored, func(t store.ControlTrial) bool { return t.Kind == store.RealTrial })
}

// IsFair reports whether there are trials, and they had just as many chances as the real search.
func IsFair(trials []store.ControlTrial) bool {
	return slices.ContainsFunc(trials, func(t store.ControlTrial) bool { return t.Kind != store.RealTrial && t.Vectors > 0 })
}

func trialOf(kind string, repeat int, transform string, t pipeline.Tally, c *pipeline.Control) store.ControlTrial {
	return store.ControlTrial{
		Kind: kind, Repeat: repeat, Transform: transform, Vectors: c.Vectors(),
		Ranked: len(t.ARPDs), BestARPD: slices.Min(t.ARPDs), MedianARPD: store.Median(t.ARPDs), Hits: t.Hits,
	}
}

// ControlAnswer says in a sentence or two whether the best candidate, and any hits, are luck.
func ControlAnswer(trials []store.ControlTrial) string {
	const significance = 0.05
	kinds := slices.DeleteFunc(slices.Clone(controlKinds), func(kind string) bool { return statistics[0].values(trials, kind) == nil })
	judge := func(s statistic, subject string) string {
		var p float64
		var medians []string
		for _, kind := range kinds {
			p = max(p, s.pValue(trials, kind))
			medians = append(medians, fmt.Sprintf("%s for %s", table.Float(store.Median(s.values(trials, kind)), s.decimals), controlNames[kind]))
		}
		verdict := "may well be luck"
		if p <= significance {
			verdict = "is more than luck"
		} else if p <= 1/float64(len(s.values(trials, kinds[0]))+1) {
			verdict = "beats every repeat, but there are too few to rule luck out"
		}
		return fmt.Sprintf("%s %s: it is %s, against a median of %s (p = %.2g).", subject, verdict,
			table.Float(s.values(trials, store.RealTrial)[0], s.decimals), strings.Join(medians, " and "), p)
	}
	best, hits := statistics[0], statistics[2]
	text := judge(best, "The best ARPD")
	if hits.values(trials, store.RealTrial)[0] > 0 {
		text += " " + judge(hits, "The number of hits")
	}
	return text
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
		strips := []plots.Strip{{Name: "real sequences", Values: s.values(trials, store.RealTrial), Highlight: true}}
		for _, kind := range controlKinds {
			if values := s.values(trials, kind); values != nil {
				strips = append(strips, plots.Strip{Name: controlNames[kind], Values: values})
			}
		}
		panels = append(panels, plots.Panel{Title: s.title, Strips: strips})
	}
	return plots.Panels("control", fmt.Sprintf("Run %.40s and its controls: one point per whole search", run), panels)
}
