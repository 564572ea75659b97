package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"runtime"
	"time"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"

	"github.com/seqmine/seqmine/oeis"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/batch"
	"github.com/seqmine/seqmine/store"
)

const (
	// A parcel is this many sequences, fewer if each is much work, so that commits stay frequent.
	mostPerParcel, fewestPerParcel = 2048, 64
	timesPerParcel                 = 1 << 30
	parcelBytes                    = 512 << 10
	// Reading runs this many parcels ahead, so that the workers have something to
	// do while the part of a dump past the range is checked.
	parcelsReadAhead = 12
)

// parcel is the sequences that pass through the stages together, and are committed together.
type parcel struct {
	candidates []Candidate
	total      int // the estimate for Progress when it was read
	store.Batch
	fresh     []freshVectors // per group
	evaluated chan struct{}
}

// freshVectors are a parcel's weights that the run has not seen before.
type freshVectors struct {
	weights []solver.Weights
	places  []int // in Batch.Vectors
}

// search is the state of one pass. The last four fields belong to one stage each.
type search struct {
	Config
	groups     []*store.Group
	evaluators []*batch.Evaluator
	pack       bool
	commit     func(store.Batch) error
	// cores keeps evaluating and storing, together, within Workers cores. The Go
	// scheduler alone would not: it does not count a thread that is inside SQLite.
	cores *semaphore.Weighted

	garbled []int                // read: A-numbers of malformed lines
	weigher *weigher             // weigh
	scores  chunked[store.Score] // store
	summary Summary              // Malformed is read's, the rest store's
}

func newSearch(config Config) (*search, error) {
	if config.Source == nil || len(config.Instances) == 0 {
		return nil, errors.New("a search needs a source and at least one instance")
	}
	s := &search{Config: config, groups: store.Groups(config.Instances)}
	if s.cores = semaphore.NewWeighted(int64(s.workers())); s.workers() >= runtime.NumCPU() {
		s.cores = semaphore.NewWeighted(math.MaxInt64) // no core to keep free, so let a wait for the disk hold up nobody
	}
	var err error
	if s.summary.Kernel, err = config.Kernel.Resolve(); err != nil {
		return nil, err
	}
	for _, g := range s.groups {
		evaluator, err := batch.New(config.Kernel, config.Scheme, Plain(g.Instances))
		if err != nil {
			return nil, err
		}
		s.evaluators = append(s.evaluators, evaluator)
	}
	s.weigher = newWeigher(config.Scheme, config.Transform, s.groups)
	return s, nil
}

// run returns once every stage has stopped: at the end, the first error, or an interrupt.
func (s *search) run(parent context.Context) error {
	start := time.Now()
	group, ctx := errgroup.WithContext(parent)
	defer context.AfterFunc(ctx, s.Source.close)()
	read := make(chan *parcel, parcelsReadAhead)
	weighed := make(chan *parcel, s.workers())
	// Parcels are stored in the order they were weighed, since they use earlier parcels' vectors.
	inOrder := make(chan *parcel, 2*s.workers()+8)

	group.Go(func() error {
		defer close(read)
		return s.read(ctx, read)
	})
	group.Go(func() error {
		defer close(weighed)
		defer close(inOrder)
		return forEach(ctx, read, func(p *parcel) error {
			if err := s.weigher.weigh(p); err != nil {
				return err
			}
			return errors.Join(send(ctx, inOrder, p), send(ctx, weighed, p))
		})
	})
	for range s.workers() {
		group.Go(func() error { return forEach(ctx, weighed, func(p *parcel) error { return s.evaluate(ctx, p) }) })
	}
	group.Go(func() error { return forEach(ctx, inOrder, func(p *parcel) error { return s.store(ctx, p) }) })

	err := group.Wait()
	s.summary.Elapsed = time.Since(start)
	return cmp.Or(parent.Err(), err)
}

func send(ctx context.Context, to chan<- *parcel, p *parcel) error {
	select {
	case to <- p:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

func forEach(ctx context.Context, from <-chan *parcel, do func(*parcel) error) error {
	for p := range from {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := do(p); err != nil {
			return err
		}
	}
	return nil
}

func (s *search) read(ctx context.Context, to chan<- *parcel) error {
	times := 0
	for _, in := range s.Instances {
		times += in.Jobs() * in.Machines()
	}
	perParcel := min(max(timesPerParcel/times, fewestPerParcel), mostPerParcel)
	p, bytes, inRange, owned := &parcel{}, 0, 0, 0
	for {
		c, err := s.Source.next(s.Range)
		if bad, ok := err.(*oeis.LineError); ok {
			s.skip(bad)
			continue
		}
		if err == io.EOF && inRange == 0 {
			first, last := s.Range.Ends()
			return fmt.Errorf("%s has no sequence from %s to %s", s.Source.name, first, last)
		} else if err == io.EOF {
			p.total = owned
			return send(ctx, to, p)
		} else if err != nil {
			return err
		}
		if inRange++; !s.Shard.Owns(c.Number) {
			continue
		}
		p.candidates, bytes, owned = append(p.candidates, c), bytes+len(c.Terms), owned+1
		if len(p.candidates) == perParcel || bytes > parcelBytes {
			p.total = s.estimateTotal(owned, c.Number)
			if err := send(ctx, to, p); err != nil {
				return err
			}
			p, bytes = &parcel{candidates: make([]Candidate, 0, perParcel)}, 0
		}
	}
}

func (s *search) skip(bad *oeis.LineError) {
	s.summary.Malformed++
	if bad.ID != 0 {
		s.garbled = append(s.garbled, int(bad.ID))
	}
	if s.Malformed != nil {
		s.Malformed(bad)
	}
}

// estimateTotal extrapolates to the end of the range or of the file, whichever is nearer.
func (s *search) estimateTotal(owned, latest int) int {
	fraction := s.Source.fraction()
	if first, last := s.Range.Ends(); last < oeis.MaxID {
		fraction = max(fraction, float64(latest-int(first)+1)/float64(last-first+1))
	}
	if fraction == 0 {
		return 0
	}
	return int(float64(owned) / fraction)
}

func (s *search) evaluate(ctx context.Context, p *parcel) error {
	if err := s.cores.Acquire(ctx, 1); err != nil {
		return err
	}
	defer s.cores.Release(1)
	for g, fresh := range p.fresh {
		rows, err := s.evaluators[g].Makespans(ctx, fresh.weights)
		if err != nil {
			return err
		}
		for i, makespans := range rows {
			vector := &p.Vectors[fresh.places[i]]
			for column, in := range s.groups[g].Instances {
				vector.RPDSum += solver.RPD(makespans[column], in.Reference)
				if in.UpperBound > 0 && makespans[column] <= in.UpperBound {
					vector.Hits++
				}
			}
			if s.pack {
				vector.Packed = s.groups[g].Pack(makespans)
			}
		}
	}
	p.fresh = nil
	close(p.evaluated)
	return nil
}

func (s *search) store(ctx context.Context, p *parcel) error {
	select {
	case <-p.evaluated:
	case <-ctx.Done():
		return ctx.Err()
	}
	if err := s.cores.Acquire(ctx, 1); err != nil {
		return err
	}
	defer s.cores.Release(1)
	for _, v := range p.Vectors {
		s.scores.append(v.Score)
	}
	evaluations, tooShort := 0, 0
	for i := range p.Members {
		m := &p.Members[i]
		var rpdSum float64
		for g, number := range m.Vectors {
			if number != 0 {
				score := s.scores.numbered(number)
				rpdSum, m.Hits = rpdSum+score.RPDSum, m.Hits+score.Hits
				m.Evaluations += len(s.groups[g].Instances)
			}
		}
		if m.ARPD = rpdSum / float64(len(s.Instances)); m.Evaluations < len(s.Instances) {
			m.ARPD = math.NaN()
			tooShort++
		}
		evaluations += m.Evaluations
	}
	if err := s.commit(p.Batch); err != nil {
		return err
	}
	sum := &s.summary
	sum.Read, sum.Unchanged = sum.Read+len(p.Sequences), sum.Unchanged+len(p.Sequences)-len(p.Members)
	sum.Evaluations, sum.TooShort, sum.Vectors = sum.Evaluations+evaluations, sum.TooShort+tooShort, sum.Vectors+len(p.Vectors)
	if s.Progress != nil {
		s.Progress(Progress{Done: sum.Read, Total: p.total})
	}
	return nil
}
