package pipeline

import (
	"context"
	"fmt"
	"io"

	"github.com/seqmine/seqmine/oeis"
	"github.com/seqmine/seqmine/store"
)

// A batch has fewer sequences if each is much work, so that commits stay frequent.
const (
	mostPerBatch   = 2048
	fewestPerBatch = 64
	timesPerBatch  = 1 << 30
	bytesPerBatch  = 512 << 10
)

func (s *search) batchSize() int {
	var times int64
	for _, in := range s.Instances {
		passes := 1
		if s.Then != "" {
			passes += in.Jobs() / 8 // each is quicker than a sort
		}
		times += int64(passes) * int64(in.Jobs()*in.Machines())
	}
	return int(min(max(timesPerBatch/times, fewestPerBatch), mostPerBatch))
}

func (s *search) read(ctx context.Context, to chan<- *sequenceBatch) error {
	size := s.batchSize()
	b := &sequenceBatch{}
	var bytes, inRange, owned int
	for {
		c, err := s.Source.next(s.Range)
		if bad, ok := err.(*oeis.LineError); ok {
			s.skip(bad)
			continue
		}
		switch {
		case err == io.EOF && inRange == 0:
			first, last := s.Range.Ends()
			return fmt.Errorf("%s has no sequence from %s to %s", s.Source.name, first, last)
		case err == io.EOF:
			b.total = owned
			return send(ctx, to, b)
		case err != nil:
			return err
		}
		inRange++
		if !s.Shard.Owns(c.Number) {
			continue
		}
		bytes += len(c.Terms)
		if s.cutsWindows() {
			b.candidates = s.Transform.appendWindows(b.candidates, c)
			owned += s.Transform.windows
		} else {
			b.candidates = append(b.candidates, c)
			owned++
		}
		if len(b.candidates) < size && bytes <= bytesPerBatch {
			continue
		}
		b.total = s.estimateTotal(owned, c.Number)
		if err := send(ctx, to, b); err != nil {
			return err
		}
		b = &sequenceBatch{candidates: make([]Candidate, 0, size)}
		bytes = 0
	}
}

// cutsWindows does not hold for candidates that come from another run, and have been cut there.
func (c Config) cutsWindows() bool {
	return c.Transform.windows > 0 && c.Source.kind != store.FromValidation
}

func (s *search) skip(bad *oeis.LineError) {
	s.summary.Malformed++
	if bad.ID != 0 {
		s.garbled = append(s.garbled, bad.ID.String())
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
