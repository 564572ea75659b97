package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"time"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/beam"
	"github.com/seqmine/seqmine/solver/heuristic"
	"github.com/seqmine/seqmine/store"
)

// Comparison runs methods side by side. Its Engine stands for that of the Options.
type Comparison struct {
	Engine
	heuristic.Options
	TimePerCell time.Duration // if set, a method's time is this × jobs × machines
	Done        func()        // called after each trial, from any goroutine
	// Seeds, if set, stand for the one in the Options. A method with no randomness runs once.
	Seeds store.Seeds
	// OwnAims lets an instance's Aim, if it has one, stand for the objective in the Options.
	OwnAims bool
	// Relabel has each seed shuffle the jobs' numbers, alike for all methods, which decides their ties afresh.
	Relabel bool
}

// task is one method on one instance, by their places in a comparison's lists.
type task struct {
	method, instance int
	seed             uint64
}

// seedsFor is empty for results that are recorded already.
func (c Comparison) seedsFor(method heuristic.Method) []uint64 {
	seeds := c.Seeds.List()
	if seeds == nil {
		seeds = []uint64{c.Seed}
	}
	isRandom := heuristic.IsRandom(method)
	switch own := method.(type) {
	case Recorded:
		return nil
	case Runner:
		isRandom = own.IsRandom()
	}
	if !isRandom && !c.Relabel {
		return seeds[:1]
	}
	return seeds
}

// tasks go seed by seed, so that an interrupted comparison has covered the most instances.
func (c Comparison) tasks(methods []heuristic.Method, instances int) (tasks []task) {
	for i := range instances {
		for m, method := range methods {
			for _, seed := range c.seedsFor(method) {
				tasks = append(tasks, task{m, i, seed})
			}
		}
	}
	slices.SortStableFunc(tasks, func(a, b task) int { return cmp.Compare(a.seed, b.seed) })
	return tasks
}

// Runs returns how often Done will be called.
func (c Comparison) Runs(methods []heuristic.Method, instances int) int {
	return instances * len(c.tasks(methods, 1))
}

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
	for m, method := range methods {
		for i := 0; i < len(instances); i++ {
			for _, trial := range recordedTrials(method, instances[i]) {
				trials[m][i] = trials[m][i].with(trial)
			}
		}
	}
	var mutex sync.Mutex
	return trials, c.runTasks(ctx, methods, instances, c.tasks(methods, len(instances)), func(t task, trial Trial) error {
		mutex.Lock()
		defer mutex.Unlock()
		trials[t.method][t.instance] = trials[t.method][t.instance].with(trial)
		return nil
	})
}

func recordedTrials(method heuristic.Method, in *solver.Instance) []Trial {
	if recorded, ok := method.(Recorded); ok {
		return recorded.Trials(in)
	}
	return nil
}

// check refuses at once what some instance would refuse in its turn.
func (c Comparison) check(instances []*solver.Instance) error {
	for _, in := range instances {
		if err := beam.CheckWidth(in, max(c.Width, 1)); err != nil {
			return err
		}
		if err := in.CheckObjective(c.ObjectiveOf(in)); err != nil {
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
			t := tasks[k]
			options := c.optionsFor(instances[t.instance])
			options.Seed, options.Engine = t.seed, heuristic.Engine{Workers: c.workers() / atOnce, Kernel: c.Kernel}
			trial, err := c.try(ctx, methods[t.method], instances[t.instance], options)
			if err != nil {
				return err
			}
			trial.Seed, trial.Processor, trial.Version = t.seed, processor(), Version()
			if c.Done != nil {
				defer c.Done()
			}
			return keep(t, trial)
		})
	}
	if err := run(shared, max(min(c.workers(), len(shared)), 1)); err != nil {
		return err
	}
	return run(alone, 1)
}

// ObjectiveOf returns what is minimised on an instance.
func (c Comparison) ObjectiveOf(in *solver.Instance) solver.Objective {
	if c.OwnAims && in.Aim != nil {
		return *in.Aim
	}
	return c.Objective
}

func (c Comparison) optionsFor(in *solver.Instance) heuristic.Options {
	options := c.Options
	options.Objective = c.ObjectiveOf(in)
	if c.TimePerCell > 0 {
		const longest = math.MaxInt64 / solver.MaxTimes
		options.Time = min(c.TimePerCell, longest) * time.Duration(in.Jobs()*in.Machines())
	}
	return options
}

// meter serves all comparisons, as they share the process.
var meter cpuMeter

// try gives its result in the instance's own job numbers.
func (c Comparison) try(ctx context.Context, method heuristic.Method, in *solver.Instance, options heuristic.Options) (Trial, error) {
	if !c.Relabel {
		return try(ctx, method, in, options)
	} else if options.Start != nil || options.From != nil {
		return Trial{}, errors.New("a plan to start from cannot be relabelled")
	}
	original := rand.New(rand.NewPCG(options.Seed, uint64(crc32.ChecksumIEEE([]byte(in.Name))))).Perm(in.Jobs())
	relabelled, err := in.Relabelled(original)
	if err != nil {
		return Trial{}, err
	}
	trial, err := try(ctx, method, relabelled, options)
	if trial.Order != nil && in.Stations() != nil {
		trial.Queues = trial.Schedule().Queues() // as dispatching the order may break ties by job number
	}
	for _, jobs := range append([][]int{trial.Order}, trial.Queues...) {
		for k, job := range jobs {
			jobs[k] = original[job]
		}
	}
	trial.Shop = in
	return trial, err
}

func try(ctx context.Context, method heuristic.Method, in *solver.Instance, options heuristic.Options) (Trial, error) {
	if runner, ok := method.(Runner); ok {
		return runner.Try(ctx, in, options)
	}
	trial := Trial{Cores: 1}
	if heuristic.IsParallel(method) {
		trial.Cores = options.Workers
	}
	start, stopMeter := time.Now(), meter.Start()
	note := func(cost int64) {
		if steps := len(trial.Trace); steps == 0 || cost < trial.Trace[steps-1].Cost {
			trial.Trace = append(trial.Trace, store.Improvement{At: time.Since(start), Cost: cost})
		}
	}
	listener := options.Progress
	options.Progress = func(best heuristic.Result) {
		note(best.Cost)
		if listener != nil {
			listener(best)
		}
	}
	result, err := method.Solve(ctx, in, options)
	trial.CPU = stopMeter()
	if errors.Is(err, heuristic.ErrNotApplicable) {
		return Trial{Refusal: fmt.Errorf("%s: %w", in.Name, err)}, nil
	}
	result.Shop = in // which a researcher's own method need not set
	if err != nil && ctx.Err() != nil && in.CheckOrder(result.Order) == nil {
		result.Cost, result.LowerBound = in.Cost(options.Objective, result.Order), in.Floor(options.Objective)
		result.Note = "it was interrupted, so the jobs that it had not placed yet are at the end"
	} else if err != nil {
		return Trial{}, err
	}
	if trial.Trace != nil {
		note(result.Cost)
	}
	trial.Result, trial.Elapsed, trial.cutShort = result, time.Since(start), ctx.Err() != nil
	if trial.Cost, err = result.CheckedCost(options.Objective); err != nil {
		return Trial{}, fmt.Errorf("%s on %s: %w", method.Name(), in.Name, err)
	}
	return trial, nil
}

// Against gives each instance a method's cost as its reference: under the first seed or, if its results are recorded, their mean.
func (c Comparison) Against(
	ctx context.Context, reference heuristic.Method, instances []*solver.Instance,
) ([]store.Instance, error) {
	c.Seeds, c.Relabel = "", false
	trials, err := c.Run(ctx, []heuristic.Method{reference}, instances)
	if err != nil {
		return nil, err
	}
	measured := make([]store.Instance, len(instances))
	for i, trial := range trials[0] {
		if trial.Refusal != nil {
			return nil, trial.Refusal
		} else if !trial.HasValue() {
			return nil, fmt.Errorf("%s cannot be the reference on %s: %s", reference.Name(), instances[i].Name, cmp.Or(trial.Failure, "it has no result there"))
		}
		var above float64
		for _, run := range trial.Others {
			above += (run.Value() - float64(trial.Cost)) / float64(1+len(trial.Others))
		}
		measured[i] = store.Instance{Instance: instances[i], Reference: trial.Cost + int64(math.Round(above))}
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

// Costs runs registered methods, by name, that apply to every instance.
func (c Comparison) Costs(ctx context.Context, instances []*solver.Instance, names ...string) (map[string][]int64, error) {
	methods, err := heuristic.AllNamed(names...)
	if err != nil {
		return nil, err
	}
	trials, err := c.Run(ctx, methods, instances)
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
