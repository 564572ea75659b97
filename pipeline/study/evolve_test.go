package study

import (
	"math/rand/v2"
	"testing"

	"github.com/seqmine/seqmine/pipeline"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/batch"
)

func TestEvolutionImprovesOnItsStartingPoint(t *testing.T) {
	s, err := newScorer(t.Context(), pipeline.Engine{}, batch.Experiment{Scheme: solver.Mirror}, Generated(t, "train", 12, 100))
	Check(t, err)
	start, err := s.startingPoint(t.Context(), 12, rand.New(rand.NewPCG(1, 1)))
	Check(t, err)
	evolved, err := s.Evolve(t.Context(), 12, 60, rand.New(rand.NewPCG(1, 1)))
	Check(t, err)
	arpds, err := s.score(t.Context(), []solver.Weights{integerWeights(start), evolved})
	if err != nil || arpds[1] > arpds[0]-0.1 {
		t.Errorf("from and to: %v, %v", arpds, err)
	}
}
