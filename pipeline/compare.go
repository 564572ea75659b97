package pipeline

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/heuristic"
	"github.com/seqmine/seqmine/store"
)

// Trial is one method's result on one instance.
type Trial struct {
	heuristic.Result
	Cost    int64 // under the objective
	Elapsed time.Duration
	Refusal error // why the method does not apply; the other fields are then unset
}

// Comparison runs methods side by side.
type Comparison struct {
	Engine
	heuristic.Options
	TimePerCell time.Duration // if set, a random method's time is this × jobs × machines
	Done        func()        // called after each trial, from any goroutine
}

// Run returns the trials by method and instance. If interrupted, it returns
// those that have an order along with ctx's error.
func (c Comparison) Run(ctx context.Context, methods []heuristic.Method, instances []*solver.Instance) ([][]Trial, error) {
	trials := make([][]Trial, len(methods))
	for m := range trials {
		trials[m] = make([]Trial, len(instances))
	}
	return trials, c.Each(ctx, len(methods)*len(instances), func(ctx context.Context, k int) error {
		m, i := k%len(methods), k/len(methods)
		in, options, start := instances[i], c.Options, time.Now()
		if c.TimePerCell > 0 {
			options.Time = c.TimePerCell * time.Duration(in.Jobs()*in.Machines())
		}
		switch result, err := methods[m].Solve(ctx, in, options); {
		case errors.Is(err, heuristic.ErrNotApplicable):
			trials[m][i].Refusal = fmt.Errorf("%s: %w", in.Name, err)
		case err != nil:
			return err
		default:
			trials[m][i] = Trial{Result: result, Elapsed: time.Since(start), Cost: in.Cost(options.Objective, result.Order)}
		}
		if c.Done != nil {
			c.Done()
		}
		return nil
	})
}

// Makespans runs registered methods, by name, that apply to every instance.
func (e Engine) Makespans(ctx context.Context, instances []*solver.Instance, names ...string) (map[string][]int64, error) {
	methods, err := heuristic.AllNamed(names...)
	if err != nil {
		return nil, err
	}
	trials, err := Comparison{Engine: e}.Run(ctx, methods, instances)
	if err != nil {
		return nil, err
	}
	makespans := map[string][]int64{}
	for m, name := range names {
		for _, trial := range trials[m] {
			if trial.Refusal != nil {
				return nil, trial.Refusal
			}
			makespans[name] = append(makespans[name], trial.Cost)
		}
	}
	return makespans, nil
}

// WithReferences gives each instance the makespan that RPD is measured against:
// its upper bound, or else NEH's.
func (e Engine) WithReferences(ctx context.Context, instances []*solver.Instance) ([]store.Instance, error) {
	measured := make([]store.Instance, len(instances))
	return measured, e.Each(ctx, len(instances), func(ctx context.Context, i int) error {
		in := instances[i]
		if measured[i] = (store.Instance{Instance: in, Reference: in.UpperBound}); in.UpperBound > 0 {
			return nil
		}
		result, err := heuristic.NEH().Solve(ctx, in, heuristic.Options{})
		measured[i].Reference = in.Makespan(result.Order)
		return err
	})
}

// Plain strips the references off instances.
func Plain(instances []store.Instance) []*solver.Instance {
	plain := make([]*solver.Instance, len(instances))
	for i, in := range instances {
		plain[i] = in.Instance
	}
	return plain
}

// RPDs measures one makespan per instance against the references.
func RPDs(instances []store.Instance, makespans []int64) []float64 {
	rpds := make([]float64, len(instances))
	for i, in := range instances {
		rpds[i] = solver.RPD(makespans[i], in.Reference)
	}
	return rpds
}
