package study

import (
	"context"

	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/pipeline/study/internal/guidetuning"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/beam"
)

// GuideTuner finds a guide for the beam search. It repeats exactly, whatever the number of workers.
type GuideTuner struct {
	pipeline.Engine
	Start       beam.Guide // a tuned one, or [beam.Shop.Neutral]
	Width       int        // the passes are from a quarter of this to four times as wide; default 16
	Generations int        // default 300
	Seed        uint64
	Done        func() // called after each generation
}

// Tune trains on instances from a source.
func (t GuideTuner) Tune(ctx context.Context, source InstanceSource) (beam.Guide, error) {
	return guidetuning.GuideTuner(t).Tune(ctx, source)
}

// Gains sets a tuned guide against other ways to order the jobs, on instances that it was not trained on.
func (t GuideTuner) Gains(ctx context.Context, tuned beam.Guide, heldOut []*solver.Instance) (*table.Table, error) {
	return guidetuning.GuideTuner(t).Gains(ctx, tuned, heldOut)
}
