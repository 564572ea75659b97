package controls

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/pipeline/study/internal/derived"
	"github.com/seqmine/seqmine/pipeline/study/internal/stats"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/store"
)

// baselines are the classical rules that cost about as much as a sequence.
var baselines = []string{"palmer", "ra", "ch", "cds"}

// FreshInstances generates count instances of each size among like.
func FreshInstances(like []store.Instance, count int, seed uint64) ([]*solver.Instance, error) {
	var fresh []*solver.Instance
	for _, name := range store.Packages(like) {
		in := like[slices.IndexFunc(like, func(in store.Instance) bool { return in.Package() == name })]
		generated, err := data.Generate("fresh", seed, in.Jobs(), in.Machines(), count)
		if err != nil {
			return nil, err
		}
		fresh = append(fresh, generated...)
	}
	return fresh, nil
}

type Validate struct {
	pipeline.Engine
	Top         int // distinct weights to take
	Instances   []store.Instance
	InstanceSet string // names the instances, and with them the run that holds the results
	Bounds      string
}

func (v Validate) Run(ctx context.Context, db *store.DB, run store.Run) (store.Validation, error) {
	result := store.Validation{TestRun: run.Name + "-on-" + v.InstanceSet}
	train, err := db.Instances(ctx, run)
	if err != nil {
		return result, err
	}
	config, err := v.config(run, train)
	if err != nil {
		return result, err
	}
	top, err := db.Top(ctx, run, "", v.Top)
	if err != nil {
		return result, err
	}
	if len(top) == 0 {
		return result, fmt.Errorf("no sequence of run %q covers all its instances", run.Name)
	}
	sets, err := v.measureBaselines(ctx, train)
	if err != nil {
		return result, err
	}
	var candidates []pipeline.Candidate
	for _, r := range top {
		candidates = append(candidates, pipeline.Candidate{Sequence: r.Sequence})
	}
	config.Run = result.TestRun
	config.Source = pipeline.ListSource(store.FromValidation, candidates)
	err = derived.ReplaceRun(ctx, db, store.FromValidation, config, func(test store.Run) error {
		for _, sequence := range top {
			onTrain, trainErr := db.Makespans(ctx, run, sequence.Label)
			onTest, testErr := db.Makespans(ctx, test, sequence.Label)
			if err := errors.Join(trainErr, testErr); err != nil {
				return err
			}
			result.Rules = append(result.Rules, sets.rate(sequence.Label, true, onTrain, onTest))
			for _, name := range baselines {
				result.Pairs = append(result.Pairs, sets.pair(sequence.Label, name, onTest, sets.onTest[name]))
			}
		}
		for _, name := range baselines {
			result.Rules = append(result.Rules, sets.rate(name, false, sets.onTrain[name], sets.onTest[name]))
		}
		return db.SaveValidation(run, result)
	})
	return result, err
}

func (v Validate) measureBaselines(ctx context.Context, train []store.Instance) (validationSets, error) {
	methods := append([]string{"neh"}, baselines...)
	onTrain, trainErr := v.Makespans(ctx, pipeline.Plain(train), methods...)
	onTest, testErr := v.Makespans(ctx, pipeline.Plain(v.Instances), methods...)
	return validationSets{train: train, test: v.Instances, onTrain: onTrain, onTest: onTest}, cmp.Or(trainErr, testErr)
}

func (v Validate) config(run store.Run, train []store.Instance) (pipeline.Config, error) {
	config := pipeline.Config{Instances: v.Instances, InstanceSet: v.InstanceSet, Bounds: v.Bounds, Engine: v.Engine}
	if run.Source == store.FromRule {
		return config, fmt.Errorf("run %q holds a tuned rule; give its file to `seqmine compare` with the instances",
			run.Name)
	}
	var err error
	if config.Scheme, config.Transform, err = pipeline.Folding(run); err != nil {
		return config, err
	}
	widest := func(instances []store.Instance) int {
		return slices.MaxFunc(instances, func(a, b store.Instance) int {
			return a.Machines() - b.Machines()
		}).Machines()
	}
	if v.Top < 1 {
		return config, errors.New("validation needs a positive number of sequences to take")
	}
	if err := store.CheckInstances(v.Instances); err != nil {
		return config, err
	}
	if config.Transform.Scrambles() && widest(train) != widest(v.Instances) {
		return config, errors.New("validating a scrambled run needs instances as wide as its own")
	}
	for _, in := range v.Instances {
		if i := slices.IndexFunc(train, func(t store.Instance) bool { return t.SameTimes(in.Instance) }); i >= 0 {
			return config,
				fmt.Errorf("%s is %s of run %q: the sequences were chosen on it, so it cannot validate them",
					in.Name, train[i].Name, run.Name)
		}
	}
	return config, nil
}

type validationSets struct {
	train, test     []store.Instance
	onTrain, onTest map[string][]int64 // the baselines' makespans
}

func (s validationSets) rate(name string, mined bool, onTrain, onTest []int64) store.ValidatedRule {
	var againstNEH, tested, testedAgainstNEH []float64
	for i, makespan := range onTrain {
		againstNEH = append(againstNEH, solver.RPD(makespan, s.onTrain["neh"][i]))
	}
	for i, makespan := range onTest {
		if makespan != store.NotEvaluated {
			tested = append(tested, solver.RPD(makespan, s.test[i].Reference))
			testedAgainstNEH = append(testedAgainstNEH, solver.RPD(makespan, s.onTest["neh"][i]))
		}
	}
	return store.ValidatedRule{
		Rule: name, Mined: mined, Train: stats.Estimate(pipeline.RPDs(s.train, onTrain)),
		TrainAgainstNEH: stat.Mean(againstNEH, nil), TestAgainstNEH: stat.Mean(testedAgainstNEH, nil),
		Test: stats.Estimate(tested), Instances: len(tested), TooShort: len(onTest) - len(tested),
	}
}

// pair compares on just the instances that the sequence covers.
func (s validationSets) pair(sequence, baseline string, ours, theirs []int64) store.Pair {
	p := store.Pair{Sequence: sequence, Baseline: baseline}
	var differences []float64
	for i, in := range s.test {
		switch {
		case ours[i] == store.NotEvaluated:
			continue
		case ours[i] < theirs[i]:
			p.Wins++
		case ours[i] == theirs[i]:
			p.Ties++
		default:
			p.Losses++
		}
		differences = append(differences, solver.RPD(ours[i], in.Reference)-solver.RPD(theirs[i], in.Reference))
	}
	p.Difference = stats.Estimate(differences)
	p.PValue = stats.PairedPValue(differences)
	return p
}
