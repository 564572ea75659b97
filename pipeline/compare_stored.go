package pipeline

import (
	"context"
	"errors"
	"sync"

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
}

// Protocol returns the settings that a stored comparison cannot change, given what its references are.
func (c Comparison) Protocol(reference string) store.Protocol {
	return store.Protocol{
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
	var mutex sync.Mutex
	runErr := c.runTasks(ctx, c.Methods, Plain(c.Instances), c.lacking(stored), func(t task, trial Trial) error {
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
		methods[m].Name = method.Name()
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
}

func (c StoredComparison) lacking(stored []store.Schedule) (tasks []task) {
	done := map[scheduleKey]bool{}
	for _, s := range stored {
		done[scheduleKey{s.Instance, s.Method}] = true
	}
	for i := range c.Instances {
		for m, method := range c.Methods {
			key := scheduleKey{i, method.Name()}
			if c.Shard.OwnsPlace(i) && !done[key] {
				tasks = append(tasks, task{method: m, instance: i})
			} else if c.Done != nil {
				c.Done()
			}
			done[key] = true
		}
	}
	return tasks
}

func scheduleOf(instance int, method string, trial Trial) store.Schedule {
	if trial.Refusal != nil {
		return store.Schedule{Instance: instance, Method: method, Refusal: trial.Refusal.Error()}
	}
	return store.Schedule{
		Instance:   instance,
		Method:     method,
		Order:      trial.Order,
		LowerBound: trial.LowerBound,
		Elapsed:    trial.Elapsed,
		Workers:    trial.workers,
	}
}

func (c StoredComparison) readBack(
	ctx context.Context, db *store.DB, run store.Run,
) (owned []store.Instance, trials [][]Trial, err error) {
	instances, instancesErr := db.Instances(ctx, run)
	stored, schedulesErr := db.Schedules(ctx, run)
	if err := errors.Join(instancesErr, schedulesErr); err != nil {
		return nil, nil, err
	}
	byKey := map[scheduleKey]Trial{}
	for _, s := range stored {
		byKey[scheduleKey{s.Instance, s.Method}] = c.trialOf(s)
	}
	trials = make([][]Trial, len(c.Methods))
	for i, in := range c.Instances {
		if !c.Shard.OwnsPlace(i) {
			continue
		}
		in.Reference = instances[i].Reference
		owned = append(owned, in)
		for m, method := range c.Methods {
			trials[m] = append(trials[m], byKey[scheduleKey{i, method.Name()}])
		}
	}
	return owned, trials, nil
}

func (c StoredComparison) trialOf(s store.Schedule) Trial {
	if s.Refusal != "" {
		return Trial{Refusal: errors.New(s.Refusal)}
	}
	cost := c.Instances[s.Instance].Cost(c.Objective, s.Order)
	result := heuristic.Result{
		Order: s.Order, Cost: cost, LowerBound: s.LowerBound, Optimal: cost == s.LowerBound, Elapsed: s.Elapsed,
	}
	return Trial{Result: result, Cost: cost, Elapsed: s.Elapsed}
}
