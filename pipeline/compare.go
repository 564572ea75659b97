package pipeline

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/beam"
	"github.com/seqmine/seqmine/solver/heuristic"
	"github.com/seqmine/seqmine/store"
)

// Trial is one method's result on one instance.
type Trial struct {
	heuristic.Result
	Cost    int64 // under the objective
	Elapsed time.Duration
	Refusal error // why the method does not apply; the other fields are then unset

	workers  int
	cutShort bool // by an interruption
}

// Comparison runs methods side by side. Its Engine stands for that of the Options.
type Comparison struct {
	Engine
	heuristic.Options
	TimePerCell time.Duration // if set, a method's time is this × jobs × machines
	Done        func()        // called after each trial, from any goroutine
}

// task is one method on one instance, by their places in a comparison's lists.
type task struct{ method, instance int }

// Run returns the trials by method and instance. If interrupted, it returns
// those that have an order along with ctx's error.
//
// It never uses more than Workers cores. A method that spreads its time over
// several gets them all, as it would alone; the others share them out.
func (c Comparison) Run(
	ctx context.Context, methods []heuristic.Method, instances []*solver.Instance,
) ([][]Trial, error) {
	trials := newTrials(methods, instances)
	if err := c.check(instances); err != nil {
		return trials, err
	}
	var tasks []task
	for i := range instances {
		for m := range methods {
			tasks = append(tasks, task{method: m, instance: i})
		}
	}
	return trials, c.runTasks(ctx, methods, instances, tasks, func(t task, trial Trial) error {
		trials[t.method][t.instance] = trial
		return nil
	})
}

// check refuses at once what some instance would refuse in its turn.
func (c Comparison) check(instances []*solver.Instance) error {
	for _, in := range instances {
		if err := beam.CheckWidth(in, max(c.Width, 1)); err != nil {
			return err
		}
		if err := in.CheckObjective(c.Objective); err != nil {
			return err
		}
	}
	return nil
}

func newTrials(methods []heuristic.Method, instances []*solver.Instance) [][]Trial {
	trials := make([][]Trial, len(methods))
	for m := range trials {
		trials[m] = make([]Trial, len(instances))
	}
	return trials
}

// runTasks calls keep with each trial, from any goroutine.
func (c Comparison) runTasks(
	ctx context.Context, methods []heuristic.Method, instances []*solver.Instance,
	tasks []task, keep func(task, Trial) error,
) error {
	var shared, alone []task
	for _, t := range tasks {
		if heuristic.WantsAllWorkers(methods[t.method], c.optionsFor(instances[t.instance])) {
			alone = append(alone, t)
		} else {
			shared = append(shared, t)
		}
	}
	run := func(tasks []task, atOnce int) error {
		return Engine{Workers: atOnce}.Each(ctx, len(tasks), func(ctx context.Context, k int) error {
			trial, err := c.try(ctx, methods[tasks[k].method], instances[tasks[k].instance], c.workers()/atOnce)
			if err != nil {
				return err
			}
			if c.Done != nil {
				defer c.Done()
			}
			return keep(tasks[k], trial)
		})
	}
	if err := run(shared, max(min(c.workers(), len(shared)), 1)); err != nil {
		return err
	}
	return run(alone, 1)
}

func (c Comparison) optionsFor(in *solver.Instance) heuristic.Options {
	options := c.Options
	if c.TimePerCell > 0 {
		const longest = math.MaxInt64 / solver.MaxTimes
		options.Time = min(c.TimePerCell, longest) * time.Duration(in.Jobs()*in.Machines())
	}
	return options
}

func (c Comparison) try(ctx context.Context, method heuristic.Method, in *solver.Instance, workers int) (Trial, error) {
	options := c.optionsFor(in)
	options.Engine = heuristic.Engine{Workers: workers, Kernel: c.Kernel}
	start := time.Now()
	result, err := method.Solve(ctx, in, options)
	if errors.Is(err, heuristic.ErrNotApplicable) {
		return Trial{Refusal: fmt.Errorf("%s: %w", in.Name, err)}, nil
	}
	if err != nil {
		return Trial{}, err
	}
	elapsed := time.Since(start)
	if err := in.CheckOrder(result.Order); err != nil {
		return Trial{}, fmt.Errorf("%s on %s: %w", method.Name(), in.Name, err)
	}
	cost := in.Cost(options.Objective, result.Order)
	return Trial{Result: result, Elapsed: elapsed, Cost: cost, workers: workers, cutShort: ctx.Err() != nil}, nil
}

// Against gives each instance a method's cost as its reference.
func (c Comparison) Against(
	ctx context.Context, reference heuristic.Method, instances []*solver.Instance,
) ([]store.Instance, error) {
	trials, err := c.Run(ctx, []heuristic.Method{reference}, instances)
	if err != nil {
		return nil, err
	}
	measured := make([]store.Instance, len(instances))
	for i, trial := range trials[0] {
		if trial.Refusal != nil {
			return nil, trial.Refusal
		}
		measured[i] = store.Instance{Instance: instances[i], Reference: trial.Cost}
	}
	return measured, nil
}

// AgainstBestKnown gives each instance its best known cost as its reference, or else NEH's.
func (c Comparison) AgainstBestKnown(ctx context.Context, instances []*solver.Instance) ([]store.Instance, error) {
	measured := make([]store.Instance, len(instances))
	return measured, c.Each(ctx, len(instances), func(ctx context.Context, i int) error {
		in := instances[i]
		if err := in.Check(); err != nil {
			return err
		}
		known, isKnown := in.Known(c.Objective)
		measured[i] = store.Instance{Instance: in, Reference: known}
		if isKnown {
			return nil
		}
		options := heuristic.Options{Objective: c.Objective, Engine: heuristic.Engine{Kernel: c.Kernel}}
		result, err := heuristic.NEH().Solve(ctx, in, options)
		measured[i].Reference = result.Cost
		return err
	})
}

// Makespans runs registered methods, by name, that apply to every instance.
func (e Engine) Makespans(
	ctx context.Context, instances []*solver.Instance, names ...string,
) (map[string][]int64, error) {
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
	return Comparison{Engine: e}.AgainstBestKnown(ctx, instances)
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
