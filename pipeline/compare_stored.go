package pipeline

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"sync"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/heuristic"
	"github.com/seqmine/seqmine/store"
)

// StoredComparison is a comparison whose schedules go into a run of a database.
type StoredComparison struct {
	Comparison
	Name      string
	Shard     store.Shard // takes only a share of the instances
	Methods   []heuristic.Method
	Instances []store.Instance // each Reference is a cost under the objective

	// Labels for the run.
	InstanceSet, Bounds, Reference, Transform string
	// Content, if set, returns a digest of whatever a method's name stands for, such as a file.
	Content func(method string) string
	Reused  func(method string, results int) // if set, hears of each method that has results stored already
}

// Protocol returns the settings that a stored comparison cannot change, given what its references are.
func (c Comparison) Protocol(reference string) store.Protocol {
	if seeds := c.Seeds.List(); seeds != nil {
		c.Seed = seeds[0]
	}
	var later []string
	for _, o := range c.Then {
		later = append(later, o.String())
	}
	return store.Protocol{
		Then:        strings.Join(later, ","),
		Seeds:       c.Seeds,
		Relabels:    c.Relabel,
		Objective:   c.Objective,
		Seed:        c.Seed,
		Iterations:  c.Iterations,
		Width:       c.Width,
		Time:        c.Time,
		TimePerCell: c.TimePerCell,
		Against:     reference,
	}
}

// Store runs the trials that the run lacks, and commits each as it ends, unless an interruption cut
// it short. It returns the shard's instances, as the run measures them, and their trials by method,
// old and new. If interrupted, it returns those along with ctx's error.
func (c StoredComparison) Store(ctx context.Context, db *store.DB) ([]store.Instance, [][]Trial, error) {
	writer, err := c.begin(ctx, db)
	if err != nil {
		return nil, nil, err
	}
	stored, err := db.Schedules(ctx, writer.Run())
	if err != nil {
		return nil, nil, err
	}
	done, counts := map[scheduleKey]bool{}, map[string]int{}
	for _, s := range stored {
		done[scheduleKey{s.Instance, s.Method, s.Seed}] = true
		counts[s.Method]++
	}
	for _, method := range c.Methods {
		if count := counts[method.Name()]; count > 0 && c.Reused != nil {
			c.Reused(method.Name(), count)
		}
	}
	if recorded := c.lackingRecords(done); recorded != nil {
		if err := writer.AddAll(recorded); err != nil {
			return nil, nil, err
		}
	}
	var mutex sync.Mutex
	runErr := c.runTasks(ctx, c.Methods, Plain(c.Instances), c.lacking(done), func(t task, trial Trial) error {
		if trial.cutShort {
			return nil
		}
		mutex.Lock()
		defer mutex.Unlock()
		return writer.Add(scheduleOf(t.instance, c.Methods[t.method].Name(), trial))
	})
	instances, trials, err := c.readBack(context.WithoutCancel(ctx), db, writer.Run())
	return instances, trials, errors.Join(runErr, err)
}

func (c StoredComparison) begin(ctx context.Context, db *store.DB) (*store.ScheduleWriter, error) {
	kernel, err := c.Kernel.Resolve()
	if err != nil {
		return nil, err
	}
	methods := make([]store.Method, len(c.Methods))
	for m, method := range c.Methods {
		methods[m] = store.Method{Name: method.Name(), Repeats: len(c.seedsFor(method)) - 1}
		if c.Content != nil {
			methods[m].Content = c.Content(method.Name())
		}
	}
	if err := c.check(Plain(c.Instances)); err != nil {
		return nil, err
	}
	return db.BeginComparison(ctx, store.Settings{
		Name:        c.Name,
		Transform:   c.Transform,
		InstanceSet: c.InstanceSet,
		Bounds:      c.Bounds,
		Shard:       c.Shard,
		Protocol:    c.Protocol(c.Reference),
		Version:     Version(),
		Kernel:      string(kernel),
	}, methods, c.Instances)
}

type scheduleKey struct {
	instance int
	method   string
	seed     uint64
}

func (c StoredComparison) lackingRecords(done map[scheduleKey]bool) (schedules []store.Schedule) {
	for i, in := range c.Instances {
		for _, method := range c.Methods {
			for _, trial := range recordedTrials(method, in.Instance) {
				if c.Shard.OwnsPlace(i) && !done[scheduleKey{i, method.Name(), trial.Seed}] {
					schedules = append(schedules, scheduleOf(i, method.Name(), trial))
				}
			}
		}
	}
	return schedules
}

func (c StoredComparison) lacking(done map[scheduleKey]bool) (tasks []task) {
	for _, t := range c.tasks(c.Methods, len(c.Instances)) {
		key := scheduleKey{t.instance, c.Methods[t.method].Name(), t.seed}
		if c.Shard.OwnsPlace(t.instance) && !done[key] {
			tasks = append(tasks, t)
		} else if c.Done != nil {
			c.Done()
		}
		done[key] = true
	}
	return tasks
}

func scheduleOf(instance int, method string, trial Trial) store.Schedule {
	s := store.Schedule{
		Instance: instance, Method: method, Seed: trial.Seed, HasOwnSeed: true,
		Order: trial.Order, Queues: trial.Queues, Value: trial.Reported, LowerBound: trial.LowerBound,
		Elapsed: trial.Elapsed, Workers: trial.Cores, Circumstances: trial.Circumstances,
	}
	if trial.Refusal != nil {
		s.Refusal = trial.Refusal.Error()
	}
	return s
}

// readBack keeps the instances as they were given, with all that is known of them, but takes the run's references.
func (c StoredComparison) readBack(ctx context.Context, db *store.DB, run store.Run) ([]store.Instance, [][]Trial, error) {
	var names []string
	for _, method := range c.Methods {
		names = append(names, method.Name())
	}
	run.Shard = c.Shard
	owned, trials, err := StoredTrials(ctx, db, run, names)
	for i, k := 0, 0; k < len(owned); i++ {
		if c.Shard.OwnsPlace(i) {
			owned[k].Instance = c.Instances[i].Instance
			for m := range trials {
				trials[m][k].moveTo(owned[k].Instance)
			}
			k++
		}
	}
	return owned, trials, err
}

// StoredTrials returns the instances of a stored comparison or of its shard, and some methods' trials on them.
func StoredTrials(
	ctx context.Context,
	db *store.DB,
	run store.Run,
	methods []string,
) (owned []store.Instance, trials [][]Trial, err error) {
	instances, instancesErr := db.Instances(ctx, run)
	stored, schedulesErr := db.Schedules(ctx, run)
	if err := errors.Join(instancesErr, schedulesErr); err != nil {
		return nil, nil, err
	}
	byKey := map[scheduleKey]Trial{} // with no seed
	for _, s := range stored {
		if s.Instance >= len(instances) || s.Order != nil && !fits(s, instances[s.Instance].Instance) {
			return nil, nil, fmt.Errorf("run %q is damaged: a schedule of %s does not fit its instance", run.Name, s.Method)
		}
		key := scheduleKey{instance: s.Instance, method: s.Method}
		byKey[key] = byKey[key].with(trialOf(s, instances[s.Instance].Instance, run.Protocol))
	}
	trials = make([][]Trial, len(methods))
	for i, in := range instances {
		if !run.Shard.OwnsPlace(i) {
			continue
		}
		owned = append(owned, in)
		for m, method := range methods {
			trials[m] = append(trials[m], byKey[scheduleKey{instance: i, method: method}])
		}
	}
	return owned, trials, nil
}

func fits(s store.Schedule, in *solver.Instance) bool {
	return in.CheckOrder(s.Order) == nil && (s.Queues == nil || heuristic.Result{Shop: in, Queues: s.Queues}.Schedule() != nil)
}

func trialOf(s store.Schedule, in *solver.Instance, protocol store.Protocol) Trial {
	t := Trial{Seed: s.Seed, Elapsed: s.Elapsed, Cores: s.Workers, Circumstances: s.Circumstances}
	switch {
	case s.Refusal != "":
		t.Refusal = errors.New(s.Refusal)
	case s.IsReported:
		t.Reported, t.Cost = s.Value, int64(math.Round(s.Value))
	case s.Order != nil:
		t.Result = heuristic.Result{Order: s.Order, Queues: s.Queues, LowerBound: s.LowerBound, Elapsed: s.Elapsed, Shop: in}
		t.Cost = t.Schedule().Cost(protocol.Objective)
		t.Result.Cost, t.Optimal = t.Cost, t.Cost == s.LowerBound && protocol.Then == ""
	}
	return t
}
