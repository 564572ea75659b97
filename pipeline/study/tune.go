package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"slices"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/pipeline"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/batch"
	"github.com/seqmine/seqmine/solver/heuristic"
	"github.com/seqmine/seqmine/store"
)

// Generated training sets double, up to mostTraining, while the lead over CDS on
// them exceeds that on held-out instances by more than overfitPoints.
const (
	firstTraining = 2000
	mostTraining  = 8000
	overfitPoints = 0.1
)

// LikeCDS, as [Tuner.Size], asks for as many vectors as CDS has stages: m−1.
const LikeCDS = -1

// Tuner builds a portfolio greedily: each vector is the one that adds most to
// those before it, so the first k of a rule are a rule too.
type Tuner struct {
	pipeline.Engine
	Scheme      solver.Scheme
	Size        int // vectors for each number of machines; default 1
	Generations int // of CMA-ES per vector; default 100
	Seed        uint64
	// Pool, if set, gives mined vectors to choose among, in place of tuning.
	Pool func(machines int) ([]Mined, error)
	Done func() // called after each vector

	Objective solver.Objective
	ThenNEH   bool // the rule gives the order of NEH's insertions, and has one vector
	// Generated instances have this flow, and are of these kinds in turn, or else in Taillard's style.
	Flow  solver.Flow
	Shops []data.ShopKind
}

// Mined is a sequence's weights.
type Mined struct {
	Sequence string
	Weights  solver.Weights
}

// MinedPool offers a run's best distinct weights to a [Tuner] of the run's scheme.
func MinedPool(
	ctx context.Context, db *store.DB, run store.Run, size int,
) (func(machines int) ([]Mined, error), error) {
	if _, _, err := pipeline.Folding(run); err != nil {
		return nil, err
	} else if run.Source == store.FromRule {
		return nil, fmt.Errorf("run %q holds a tuned rule, not a search", run.Name)
	}
	top, err := db.Top(ctx, run, "", size)
	return func(machines int) (pool []Mined, _ error) {
		for _, r := range top {
			member := store.Profile{Sequence: r.Sequence, UsedTerms: r.UsedTerms}
			if w, err := pipeline.WeightsOf(run, member, machines); err == nil {
				pool = append(pool, Mined{r.Label, w})
			}
		}
		if len(pool) == 0 {
			return nil, fmt.Errorf("none of run %q's best %d sequences is long enough for %d machines", run.Name,
				len(top), machines)
		}
		return pool, nil
	}, err
}

func (t Tuner) portfolio() Portfolio {
	return Portfolio{Scheme: t.Scheme, Objective: t.Objective, ThenNEH: t.ThenNEH}
}

// Train finds vectors for each number of machines in train, and measures them on check, which may be empty.
func (t Tuner) Train(ctx context.Context, train, check []store.Instance) (Portfolio, error) {
	all := t.portfolio()
	if err := (store.Protocol{Objective: t.Objective}).CheckInstances(train); err != nil {
		return all, err
	}
	for _, group := range store.Groups(train) {
		alike := slices.DeleteFunc(slices.Clone(check), func(in store.Instance) bool {
			return in.Machines() != group.Machines
		})
		some, err := t.trainOneWidth(ctx, group.Instances, alike)
		if err != nil {
			return all, err
		}
		all.Vectors = append(all.Vectors, some.Vectors...)
	}
	return all, nil
}

func (t Tuner) trainOneWidth(ctx context.Context, train, check []store.Instance) (Portfolio, error) {
	if len(train) == 0 {
		return Portfolio{}, errors.New("no instances to train on")
	}
	if t.Size < LikeCDS || t.Generations < 0 {
		return Portfolio{}, errors.New("a tuner's size and generations cannot be negative")
	}
	if t.ThenNEH && cmp.Or(t.Size, 1) != 1 {
		return Portfolio{}, errors.New("a rule for NEH's order has one vector, and no portfolio")
	}
	m := train[0].Machines()
	experiment := batch.Experiment{Scheme: t.Scheme, Objective: t.Objective, ThenNEH: t.ThenNEH}
	training, err := newScorer(ctx, t.Engine, experiment, train)
	if err != nil {
		return Portfolio{}, err
	}
	checking, err := newScorer(ctx, t.Engine, experiment, check) // gives NaN if there are none
	if err != nil {
		return Portfolio{}, err
	}
	size := cmp.Or(t.Size, 1)
	if size == LikeCDS {
		size = max(m-1, 1)
	}
	random := rand.New(rand.NewPCG(t.Seed, uint64(m)))
	portfolio := t.portfolio()
	for position := 1; position <= size; position++ {
		next, err := t.next(ctx, training, m, random)
		if err != nil {
			return Portfolio{}, err
		}
		v := TunedVector{
			Machines: m, Position: position, Weights: next.Weights, Origin: next.Sequence,
			TrainCDS: training.Baseline, CheckCDS: checking.Baseline, Instances: len(train),
		}
		var trainErr, checkErr error
		v.TrainARPD, trainErr = training.Adopt(ctx, next.Weights)
		v.CheckARPD, checkErr = checking.Adopt(ctx, next.Weights)
		if err := errors.Join(trainErr, checkErr); err != nil {
			return Portfolio{}, err
		}
		portfolio.Vectors = append(portfolio.Vectors, v)
		if t.Done != nil {
			t.Done()
		}
	}
	return portfolio, nil
}

func (t Tuner) next(ctx context.Context, s *scorer, m int, random *rand.Rand) (Mined, error) {
	if t.Pool == nil {
		w, err := s.Evolve(ctx, t.Scheme.TermsNeeded(m), cmp.Or(t.Generations, 100), random)
		return Mined{"tuned", w}, err
	}
	pool, err := t.Pool(m)
	if err != nil {
		return Mined{}, err
	}
	vectors := make([]solver.Weights, len(pool))
	for i, mined := range pool {
		vectors[i] = mined.Weights
	}
	best, err := s.BestOf(ctx, vectors)
	return pool[best], err
}

// TrainOnGenerated trains on count Taillard-style instances for each number of machines, of the
// given numbers of jobs and measured against NEH, and checks on as many others. With a count
// of 0 it trains again on more while the check shows overfitting.
func (t Tuner) TrainOnGenerated(ctx context.Context, machines, jobs []int, count int) (Portfolio, error) {
	all := t.portfolio()
	for _, m := range machines {
		some, err := t.trainUntilItTransfers(ctx, m, jobs, count)
		if err != nil {
			return Portfolio{}, err
		}
		all.Vectors = append(all.Vectors, some.Vectors...)
	}
	return all, nil
}

func (t Tuner) trainUntilItTransfers(ctx context.Context, machines int, jobs []int, count int) (Portfolio, error) {
	check, err := t.generate(ctx, "check", machines, jobs, cmp.Or(count, mostTraining))
	if err != nil {
		return Portfolio{}, err
	}
	first := firstTraining
	if t.Pool == nil && cmp.Or(t.Size, 1) != 1 {
		first = mostTraining // a portfolio has so many weights that fewer never suffice
	}
	for size := cmp.Or(count, first); ; size *= 2 {
		train, err := t.generate(ctx, "train", machines, jobs, size)
		if err != nil {
			return Portfolio{}, err
		}
		portfolio, err := t.trainOneWidth(ctx, train, check)
		mayGrow := count == 0 && size < mostTraining
		if err != nil || !mayGrow || !portfolio.overfits() {
			return portfolio, err
		}
	}
}

func (p Portfolio) overfits() bool {
	excess := func(v TunedVector) float64 { return (v.CheckARPD - v.CheckCDS) - (v.TrainARPD - v.TrainCDS) }
	return max(excess(p.Vectors[0]), excess(p.Vectors[len(p.Vectors)-1])) > overfitPoints
}

func (t Tuner) generate(ctx context.Context, prefix string, m int, jobs []int, count int) ([]store.Instance, error) {
	var all []*solver.Instance
	for _, n := range jobs {
		some, err := data.Generate(prefix, t.Seed, n, m, (count+len(jobs)-1)/len(jobs))
		if err != nil {
			return nil, err
		}
		for k, in := range some {
			if len(t.Shops) > 0 {
				seed := fnv.New64a()
				fmt.Fprint(seed, t.Seed, in.Name)
				if some[k], err = t.Shops[k%len(t.Shops)].Generate(in.Name, seed.Sum64(), n, m); err != nil {
					return nil, err
				}
			}
		}
		all = append(all, some...)
	}
	return t.measured(ctx, all)
}

// measured puts instances into the tuner's flow, and finds their references.
func (t Tuner) measured(ctx context.Context, instances []*solver.Instance) ([]store.Instance, error) {
	for k, in := range instances {
		instances[k] = in.WithFlow(t.Flow)
	}
	return pipeline.Comparison{Engine: t.Engine, Options: heuristic.Options{Objective: t.Objective}}.AgainstBestKnown(ctx, instances)
}
