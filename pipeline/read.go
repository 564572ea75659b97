package pipeline

import (
	"context"
	"fmt"
	"io"

	"github.com/seqmine/seqmine/oeis"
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
		times += int64(in.Jobs() * in.Machines())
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
		owned++
		bytes += len(c.Terms)
		b.candidates = append(b.candidates, c)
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
