package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/batch"
	"github.com/seqmine/seqmine/solver/heuristic"
	"github.com/seqmine/seqmine/store"
)

// Reading runs this many batches ahead, so that the workers have something to
// do while the part of a dump past the range is checked.
const batchesReadAhead = 18

// sequenceBatch is the sequences that pass through the stages together, and are committed together.
type sequenceBatch struct {
	candidates []Candidate
	total      int // the estimate for Progress when it was read

	store.Results
	unseen      int                // stored sequences that the source has yet to yield
	vectors     [][]vector         // per group, those that the run has not had before
	evaluations []store.Evaluation // theirs, by rising number
	evaluated   chan struct{}
}

// search is the state of one pass.
type search struct {
	Config
	groups     []*store.Group
	scale      Scale
	evaluators []*batch.Evaluator
	record     func(*store.Results, []store.Evaluation) // nil if no makespan is kept
	commit     func(*sequenceBatch) error
	// cores keeps evaluating and storing, together, within Workers cores. The Go
	// scheduler alone would not: it does not count a thread that is inside SQLite.
	cores *semaphore.Weighted

	highestStored int // the A-number that the run had reached before

	// Each of these belongs to one stage.
	garbled []string             // read: A-numbers of malformed lines
	weigher *weigher             // weigh
	scores  chunked[store.Score] // store
	summary Summary              // Malformed is read's, the rest store's
}

func newSearch(config Config) (*search, error) {
	kernel, err := config.Kernel.Resolve()
	if err == nil {
		config.Source, err = config.source()
	}
	if err := cmp.Or(err, config.Check()); err != nil {
		return nil, err
	} else if config.Source == nil || len(config.Instances) == 0 {
		return nil, errors.New("a search needs a source and at least one instance")
	}
	if err := (store.Protocol{Objective: config.Objective}).CheckInstances(config.Instances); err != nil {
		return nil, err
	}
	s := &search{Config: config, groups: store.Groups(config.Instances)}
	s.summary.Kernel = kernel
	s.scale = ScaleOf(config.Instances, config.Objective)
	if s.weigher, err = newWeigher(config, s.groups); err != nil {
		return nil, err
	}
	if err := s.checkPriorities(); err != nil {
		return nil, err
	}
	cores := int64(s.workers())
	if s.workers() >= runtime.NumCPU() {
		cores = math.MaxInt64 // no core to keep free, so let a wait for the disk hold up nobody
	}
	s.cores = semaphore.NewWeighted(cores)
	return s, config.Source.begin()
}

// experiment also refuses a method to follow that does not insert jobs, or not in these shops.
func (c Config) experiment() (batch.Experiment, error) {
	x := batch.Experiment{Scheme: c.Scheme, Objective: c.Objective, ThenNEH: c.Then == "neh"}
	if c.Then == "" || x.ThenNEH {
		return x, nil
	}
	method, err := heuristic.Named(c.Then)
	if err != nil {
		return x, err
	} else if !heuristic.Inserts(method) {
		return x, fmt.Errorf("%s does not insert jobs in a given order, as neh, neh-ff and frb4 do", c.Then)
	}
	options := heuristic.Options{Objective: c.Objective, Engine: heuristic.Engine{Kernel: c.Kernel}}
	ended, end := context.WithCancel(context.Background())
	end()
	for _, in := range c.Instances {
		if _, err := heuristic.Insert(ended, method, in.Instance, options, nil); errors.Is(err, heuristic.ErrNotApplicable) {
			return x, fmt.Errorf("%s: %w", in.Name, err)
		}
	}
	x.Then = func(ctx context.Context, in *solver.Instance, jobs []int) []int {
		order, _ := heuristic.Insert(ctx, method, in, options, jobs) // an interrupted one has every job too
		return order
	}
	return x, nil
}

func (s *search) prepareEvaluators(ctx context.Context) error {
	experiment, err := s.experiment()
	if err != nil {
		return err
	}
	s.evaluators = make([]*batch.Evaluator, len(s.groups))
	return s.Each(ctx, len(s.groups), func(_ context.Context, g int) (err error) {
		s.evaluators[g], err = experiment.On(s.summary.Kernel, Plain(s.groups[g].Instances))
		return err
	})
}

// run returns once every stage has stopped: at the end, the first error, or an interrupt.
func (s *search) run(parent context.Context) error {
	start := time.Now()
	if err := s.prepareEvaluators(parent); err != nil {
		return err
	}
	group, ctx := errgroup.WithContext(parent)
	defer context.AfterFunc(ctx, s.Source.close)()
	read := make(chan *sequenceBatch, batchesReadAhead)
	weighed := make(chan *sequenceBatch, s.workers())
	// Batches are stored in the order they were weighed, since they use earlier batches' vectors.
	inOrder := make(chan *sequenceBatch, 2*s.workers()+8)

	group.Go(func() error {
		defer close(read)
		return s.read(ctx, read)
	})
	group.Go(func() error {
		defer close(weighed)
		defer close(inOrder)
		return forEach(ctx, read, func(ctx context.Context, b *sequenceBatch) error {
			if err := s.weigher.weigh(b); err != nil {
				return err
			}
			return errors.Join(send(ctx, inOrder, b), send(ctx, weighed, b))
		})
	})
	for range s.workers() {
		worker := worker{search: s, makespans: make([][]int64, len(s.groups))}
		group.Go(func() error { return forEach(ctx, weighed, worker.evaluate) })
	}
	group.Go(func() error { return forEach(ctx, inOrder, s.store) })

	err := group.Wait()
	s.summary.Elapsed = time.Since(start)
	return cmp.Or(parent.Err(), err)
}

func send(ctx context.Context, to chan<- *sequenceBatch, b *sequenceBatch) error {
	select {
	case to <- b:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

func forEach(ctx context.Context, from <-chan *sequenceBatch, do func(context.Context, *sequenceBatch) error) error {
	for b := range from {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := do(ctx, b); err != nil {
			return err
		}
	}
	return nil
}

// worker is one goroutine of the stage that evaluates.
type worker struct {
	*search
	makespans [][]int64 // per group, of the batch at hand
}

func (s worker) evaluate(ctx context.Context, b *sequenceBatch) error {
	if err := s.cores.Acquire(ctx, 1); err != nil {
		return err
	}
	defer s.cores.Release(1)
	for g, vectors := range b.vectors {
		var err error
		if s.makespans[g], err = s.appendCosts(ctx, s.makespans[g][:0], g, vectors, nil); err != nil {
			return err
		}
	}
	rest := slices.Clone(s.makespans)
	for i := range b.evaluations {
		e := &b.evaluations[i]
		instances := s.groups[e.Group].Instances
		e.Makespans = rest[e.Group][:len(instances)]
		rest[e.Group] = rest[e.Group][len(instances):]
		e.Score = s.score(instances, e.Makespans)
		if b.vectors[e.Group][0].isUndefined {
			e.Score = store.Score{Hits: -1}
		}
		b.vectors[e.Group] = b.vectors[e.Group][1:]
	}
	if s.record != nil {
		s.record(&b.Results, b.evaluations)
	}
	b.vectors = nil // the batch may have long to wait
	close(b.evaluated)
	return nil
}

// appendCosts has a row for each of a group's vectors. If shuffle is set, it may rearrange each priority's numbers.
func (s *search) appendCosts(ctx context.Context, costs []int64, group int, vectors []vector, shuffle shuffler) ([]int64, error) {
	if s.Priorities {
		return s.evaluators[group].AppendRankedCosts(ctx, costs, len(vectors), rankerOf(vectors, shuffle))
	}
	weights := make([]solver.Weights, len(vectors))
	for k := range vectors {
		weights[k] = vectors[k].weights
	}
	return s.evaluators[group].AppendMakespans(ctx, costs, weights)
}

func (s *search) score(instances []store.Instance, costs []int64) store.Score {
	var total store.Score
	for i, in := range instances {
		total.RPDSum += s.scale.Deviation(in, costs[i])
		if known, isKnown := in.Known(s.Objective); isKnown && costs[i] <= known {
			total.Hits++
		}
	}
	return total
}

func (s *search) store(ctx context.Context, b *sequenceBatch) error {
	select {
	case <-b.evaluated:
	case <-ctx.Done():
		return ctx.Err()
	}
	if err := s.cores.Acquire(ctx, 1); err != nil {
		return err
	}
	defer s.cores.Release(1)
	for _, e := range b.evaluations {
		s.scores.append(e.Score)
	}
	for i := range b.Members {
		s.rate(&b.Members[i], func(vector int) store.Score { return s.scores.numbered(vector - s.weigher.unseenVectors) })
	}
	if err := s.commit(b); err != nil {
		return err
	}
	s.count(b)
	if s.Progress != nil {
		s.Progress(Progress{Done: s.summary.Read, Total: b.total})
	}
	return nil
}

// rate adds up the scores of a member's vectors.
func (s *search) rate(m *store.Member, scoreOf func(vector int) store.Score) {
	var rpdSum float64
	m.Hits, m.Evaluations = 0, 0
	for g, number := range m.Vectors {
		if number == 0 {
			continue
		}
		vector := scoreOf(number)
		if vector.Hits < 0 {
			m.Vectors[g] = 0
			continue
		}
		rpdSum += vector.RPDSum
		m.Hits += vector.Hits
		m.Evaluations += len(s.groups[g].Instances)
	}
	m.ARPD = rpdSum / float64(len(s.Instances))
	if !s.isCoveredBy(m) {
		m.ARPD = math.NaN()
	}
}

func (s *search) isCoveredBy(m *store.Member) bool { return m.Evaluations == len(s.Instances) }

func (s *search) count(b *sequenceBatch) {
	s.summary.Read += len(b.Sequences)
	s.summary.Unchanged += len(b.Sequences) - len(b.Members)
	s.summary.Vectors += len(b.evaluations)
	for i := range b.Members {
		s.summary.Evaluations += b.Members[i].Evaluations
		if !s.isCoveredBy(&b.Members[i]) {
			s.summary.TooShort++
		}
	}
}
