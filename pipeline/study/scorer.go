package study

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/seqmine/seqmine/pipeline"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/batch"
	"github.com/seqmine/seqmine/solver/heuristic"
	"github.com/seqmine/seqmine/store"
)

// scorerParts is fixed, so that sums of floats do not depend on the number of workers.
const scorerParts = 16

// scorer rates vectors as additions to a portfolio, on instances of one width.
type scorer struct {
	pipeline.Engine
	scale    pipeline.Scale
	parts    []scorerPart
	count    int
	Baseline float64 // the ARPD of the [Baseline]
}

type scorerPart struct {
	*batch.Evaluator
	instances []store.Instance
	best      []int64 // makespans of the portfolio so far
}

func newScorer(
	ctx context.Context, engine pipeline.Engine, x batch.Experiment, instances []store.Instance,
) (*scorer, error) {
	comparison := pipeline.Comparison{Engine: engine, Options: heuristic.Options{Objective: x.Objective}}
	cds, err := comparison.Costs(ctx, pipeline.Plain(instances), baseline(x.ThenNEH))
	if err != nil {
		return nil, err
	}
	s := &scorer{Engine: engine, count: len(instances), scale: pipeline.ScaleOf(instances, x.Objective)}
	s.Baseline = stat.Mean(pipeline.Deviations(instances, x.Objective, cds[baseline(x.ThenNEH)]), nil)
	s.parts = make([]scorerPart, min(scorerParts, len(instances)))
	for i, in := range instances {
		part := &s.parts[i%len(s.parts)]
		part.instances = append(part.instances, in)
		part.best = append(part.best, math.MaxInt64)
	}
	for i := range s.parts {
		s.parts[i].Evaluator, err = x.On(engine.Kernel, pipeline.Plain(s.parts[i].instances))
		if err != nil {
			return nil, err
		}
	}
	return s, nil
}

// score returns the portfolio's ARPD with each of the vectors added to it.
func (s *scorer) score(ctx context.Context, vectors []solver.Weights) ([]float64, error) {
	sums := make([][]float64, len(s.parts))
	err := s.Each(ctx, len(s.parts), func(ctx context.Context, p int) error {
		part := s.parts[p]
		for some := range slices.Chunk(vectors, 1024) {
			rows, err := part.Makespans(ctx, some)
			if err != nil {
				return err
			}
			for _, makespans := range rows {
				var sum float64
				for i, in := range part.instances {
					sum += s.scale.Deviation(in, min(makespans[i], part.best[i]))
				}
				sums[p] = append(sums[p], sum)
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	arpds := make([]float64, len(vectors))
	for _, partSums := range sums {
		for v, sum := range partSums {
			arpds[v] += sum / float64(s.count)
		}
	}
	return arpds, nil
}

// BestOf returns the index of the vector that adds most, the first among equals.
func (s *scorer) BestOf(ctx context.Context, vectors []solver.Weights) (int, error) {
	arpds, err := s.score(ctx, vectors)
	if err != nil {
		return 0, err
	}
	return slices.Index(arpds, slices.Min(arpds)), nil
}

// Adopt adds w to the portfolio, and returns its new ARPD.
func (s *scorer) Adopt(ctx context.Context, w solver.Weights) (float64, error) {
	var sum float64
	for _, part := range s.parts {
		rows, err := part.Makespans(ctx, []solver.Weights{w})
		if err != nil {
			return 0, err
		}
		for i, in := range part.instances {
			part.best[i] = min(part.best[i], rows[0][i])
			sum += s.scale.Deviation(in, part.best[i])
		}
	}
	return sum / float64(s.count), nil
}

// baseline names the classical method that a tuned rule has to beat.
func baseline(thenNEH bool) string {
	if thenNEH {
		return "neh"
	}
	return "cds"
}
