package study

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/pipeline"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/store"
)

// Portfolio is what a [Tuner] finds: weight vectors, in the order that it chose them for each number of machines.
type Portfolio struct {
	Scheme    solver.Scheme
	Vectors   []TunedVector
	Objective solver.Objective
	ThenNEH   bool
}

// TunedVector is one vector of a portfolio. Its ARPDs are those of the vectors up to this
// one together, and of CDS or, for NEH's order, of NEH, on the training instances and on others; NaN if there were none.
type TunedVector struct {
	Machines, Position  int
	Weights             solver.Weights
	Origin              string  // "tuned", or the sequence it was mined from
	TrainARPD, TrainCDS float64 // with ThenNEH, NEH takes the place of CDS
	CheckARPD, CheckCDS float64
	Instances           int // trained on
}

// Rule returns the portfolio's weights.
func (p Portfolio) Rule() Rule {
	rule := Rule{Scheme: p.Scheme, Vectors: map[int][]solver.Weights{}, ThenNEH: p.ThenNEH}
	for _, v := range p.Vectors {
		rule.Vectors[v.Machines] = append(rule.Vectors[v.Machines], v.Weights)
	}
	return rule
}

// Rows returns the portfolio as the view `rules` shows it, for [RuleTable] and [RuleFigure].
func (p Portfolio) Rows() []store.RuleVector {
	var rows []store.RuleVector
	for _, v := range p.Vectors {
		rows = append(rows, store.RuleVector{
			Machines: v.Machines, Position: v.Position, Weights: v.Weights.String(), Origin: v.Origin,
			TrainARPD: v.TrainARPD, TrainBaseline: v.TrainCDS, CheckARPD: v.CheckARPD, CheckBaseline: v.CheckCDS,
			Instances: v.Instances, Baseline: baseline(p.ThenNEH),
		})
	}
	return rows
}

// Store evaluates the portfolio as the run config.Run, replacing an earlier rule of that
// name. The k-th vectors for all widths make the member "run/k". config needs no Source or Scheme.
func (p Portfolio) Store(ctx context.Context, db *store.DB, config pipeline.Config) error {
	config.Scheme, config.Objective = p.Scheme, p.Objective
	if p.ThenNEH {
		config.Then = "neh"
	}
	return p.Rule().store(ctx, db, config, p.Rows())
}

func (r Rule) store(ctx context.Context, db *store.DB, config pipeline.Config, rows []store.RuleVector) error {
	config.Source = pipeline.ListSource(store.FromRule, r.candidates(config.Run))
	return replaceRun(ctx, db, store.FromRule, config, func(run store.Run) error { return db.SaveRule(run, rows) })
}

func (r Rule) candidates(run string) []pipeline.Candidate {
	var candidates []pipeline.Candidate
	for _, m := range slices.Sorted(maps.Keys(r.Vectors)) {
		for k, w := range r.Vectors[m] {
			if k == len(candidates) {
				member := store.Sequence{
					Label:  fmt.Sprintf("%s/%d", run, k+1),
					Number: k + 1,
					Name:   fmt.Sprintf("Vector %d of the rule %s", k+1, run),
				}
				candidates = append(candidates, pipeline.Candidate{
					Sequence: member, ByMachines: map[int]solver.Weights{},
				})
			}
			candidates[k].ByMachines[m] = w
			candidates[k].Terms = w.String()
		}
	}
	return candidates
}

// Benchmark returns the instances to store a tuned rule on: Taillard's with those numbers of machines,
// which makes its run comparable with a search, or else fresh ones with so many jobs.
func (t Tuner) Benchmark(ctx context.Context, machines []int, jobs int) (config pipeline.Config, err error) {
	config.InstanceSet, config.Bounds = data.TaillardSet, string(data.BestBounds)
	instances, err := data.Loader{Bounds: config.Bounds, Flow: t.Flow}.Load(data.TaillardSet)
	if err != nil {
		return config, err
	}
	instances = slices.DeleteFunc(instances, func(in *solver.Instance) bool { return !slices.Contains(machines, in.Machines()) })
	if len(instances) > 0 && t.Shops == nil {
		config.Instances, err = t.measured(ctx, instances)
		return config, err
	}
	config.InstanceSet, config.Bounds = "fresh", "neh"
	for _, m := range machines {
		fresh, err := t.generate(ctx, "fresh", m, []int{jobs}, 10)
		if err != nil {
			return config, err
		}
		config.Instances = append(config.Instances, fresh...)
	}
	return config, nil
}
