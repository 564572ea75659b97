package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/pipeline"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/heuristic"
	"github.com/seqmine/seqmine/store"
)

// FreshInstances generates count instances of each size among like. Those like a textbook shop are in Taillard's
// style. Any other keeps the details of one among like, and draws each machine's times from those that it has there.
func FreshInstances(like []store.Instance, count int, seed uint64) ([]*solver.Instance, error) {
	var fresh []*solver.Instance
	random := rand.New(rand.NewPCG(seed, 0))
	for _, name := range store.Packages(like) {
		models := slices.DeleteFunc(slices.Clone(like), func(in store.Instance) bool { return in.Package() != name })
		generated, err := data.Generate("fresh", seed, models[0].Jobs(), models[0].Machines(), count)
		for k := 0; err == nil && k < count; k++ {
			model := models[k%len(models)].Instance
			if generated[k] = generated[k].WithFlow(model.Flow()); model.Has(^(solver.BlockingFlow | solver.NoWaitFlow)) {
				generated[k], err = resampled(model, generated[k].Name, random)
			}
		}
		if err != nil {
			return nil, err
		}
		fresh = append(fresh, generated...)
	}
	return fresh, nil
}

func resampled(model *solver.Instance, name string, random *rand.Rand) (*solver.Instance, error) {
	times := make([][]int64, model.Jobs())
	details, machines := model.Details(), model.AllMachines()
	for j := range times {
		for i := range model.Machines() {
			drawn := random.IntN(len(times))
			times[j] = append(times[j], model.Job(drawn)[i])
			// A job keeps the machines that can take it.
			for machine := 0; model.Stations() != nil && machine < len(machines); machine++ {
				own := &details.Stations.Times[j][machine]
				if time := model.Stations().Times[drawn][machine]; machines[machine].Station == i && min(time, *own) != solver.Cannot {
					*own = time
				}
			}
		}
	}
	in, err := solver.NewInstance(name, times)
	if err != nil {
		return nil, err
	}
	in.Decimals = model.Decimals
	return in.With(details)
}

type Validate struct {
	pipeline.Engine
	Top         int // distinct weights to take
	Instances   []store.Instance
	InstanceSet string // names the instances, and with them the run that holds the results
	Bounds      string
	Beside      []string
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
	sets, err := v.measureBaselines(ctx, config, train)
	if err != nil {
		return result, err
	}
	var candidates []pipeline.Candidate
	for _, r := range top {
		candidates = append(candidates, pipeline.Candidate{Sequence: r.Sequence})
	}
	config.Run = result.TestRun
	config.Source = pipeline.ListSource(store.FromValidation, candidates)
	err = replaceRun(ctx, db, store.FromValidation, config, func(test store.Run) error {
		for _, sequence := range top {
			onTrain, trainErr := db.Makespans(ctx, run, sequence.Label)
			onTest, testErr := db.Makespans(ctx, test, sequence.Label)
			profile, profileErr := db.Profile(ctx, test, sequence.Label)
			if err := errors.Join(trainErr, testErr, profileErr); err != nil {
				return err
			}
			for i, in := range v.Instances {
				if !slices.ContainsFunc(profile.Packages, func(p store.PackageResult) bool { return p.Package == in.Package() }) {
					onTest[i] = uncovered
				}
			}
			result.Rules = append(result.Rules, sets.rate(sequence.Label, true, onTrain, onTest))
			for _, name := range sets.baselines {
				result.Pairs = append(result.Pairs, sets.pair(sequence.Label, name, onTest, sets.onTest[name]))
			}
		}
		for _, name := range sets.baselines {
			result.Rules = append(result.Rules, sets.rate(name, false, sets.onTrain[name], sets.onTest[name]))
		}
		return db.SaveValidation(run, result)
	})
	return result, err
}

// uncovered stands for the cost on an instance that a sequence is too short for. No cost is so low.
const uncovered = math.MinInt64

func (v Validate) measureBaselines(ctx context.Context, c pipeline.Config, train []store.Instance) (validationSets, error) {
	sets := validationSets{train: train, test: v.Instances, objective: c.Objective}
	sets.baselines = pipeline.Baselines(c.Objective, c.Then)
	for _, name := range v.Beside {
		if !slices.Contains(sets.baselines, name) {
			sets.baselines = append(sets.baselines, name)
		}
	}
	methods := slices.Compact(slices.Sorted(slices.Values(append([]string{"neh"}, sets.baselines...))))
	comparison := pipeline.Comparison{Engine: v.Engine, Options: heuristic.Options{Objective: c.Objective}}
	var trainErr, testErr error
	sets.onTrain, trainErr = comparison.Costs(ctx, pipeline.Plain(train), methods...)
	sets.onTest, testErr = comparison.Costs(ctx, pipeline.Plain(v.Instances), methods...)
	return sets, cmp.Or(trainErr, testErr)
}

func (v Validate) config(run store.Run, train []store.Instance) (pipeline.Config, error) {
	config, err := pipeline.ConfigOf(run)
	if err != nil {
		return config, err
	}
	config.Instances, config.InstanceSet, config.Bounds, config.Engine = v.Instances, v.InstanceSet, v.Bounds, v.Engine
	if run.Source == store.FromRule {
		return config, fmt.Errorf("run %q holds a tuned rule; give its file to `seqmine compare` with the instances",
			run.Name)
	}

	widest := func(instances []store.Instance) int {
		return slices.MaxFunc(instances, func(a, b store.Instance) int {
			return a.Machines() - b.Machines()
		}).Machines()
	}
	if v.Top < 1 {
		return config, errors.New("validation needs a positive number of sequences to take")
	}
	if err := run.Protocol.CheckInstances(v.Instances); err != nil {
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
	objective       solver.Objective
	baselines       []string
	onTrain, onTest map[string][]int64 // the baselines' costs, and NEH's
}

// deviations measures the costs that there are, against the instances' references or, if given, against others.
func (s validationSets) deviations(instances []store.Instance, costs, references []int64) []float64 {
	var covered []store.Instance
	var own []int64
	for i, in := range instances {
		if references != nil {
			in.Reference = references[i]
		}
		if costs[i] != uncovered {
			covered, own = append(covered, in), append(own, costs[i])
		}
	}
	return pipeline.Deviations(covered, s.objective, own)
}

func (s validationSets) rate(name string, mined bool, onTrain, onTest []int64) store.ValidatedRule {
	tested := s.deviations(s.test, onTest, nil)
	return store.ValidatedRule{
		Rule: name, Mined: mined, Train: Estimate(s.deviations(s.train, onTrain, nil)),
		TrainAgainstNEH: stat.Mean(s.deviations(s.train, onTrain, s.onTrain["neh"]), nil),
		TestAgainstNEH:  stat.Mean(s.deviations(s.test, onTest, s.onTest["neh"]), nil),
		Test:            Estimate(tested), Instances: len(tested), TooShort: len(onTest) - len(tested),
	}
}

// pair compares on just the instances that the sequence covers.
func (s validationSets) pair(sequence, baseline string, ours, theirs []int64) store.Pair {
	p := store.Pair{Sequence: sequence, Baseline: baseline}
	var differences []float64
	scale := pipeline.ScaleOf(s.test, s.objective)
	for i, in := range s.test {
		switch {
		case ours[i] == uncovered:
			continue
		case ours[i] < theirs[i]:
			p.Wins++
		case ours[i] == theirs[i]:
			p.Ties++
		default:
			p.Losses++
		}
		differences = append(differences, scale.Deviation(in, ours[i])-scale.Deviation(in, theirs[i]))
	}
	p.Difference = Estimate(differences)
	p.PValue = pairedPValue(differences)
	return p
}
