package pipeline

import (
	"context"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/seqmine/seqmine/solver/batch"
)

// Engine says how to compute. It never changes a result.
type Engine struct {
	Workers int // cores to use; default: all
	Kernel  batch.Kernel
}

func (e Engine) workers() int {
	if e.Workers > 0 {
		return e.Workers
	}
	return runtime.GOMAXPROCS(0)
}

// Each calls do for 0 ≤ i < n on the engine's workers, and stops at the first error.
func (e Engine) Each(parent context.Context, n int, do func(ctx context.Context, i int) error) error {
	group, ctx := errgroup.WithContext(parent)
	group.SetLimit(e.workers())
	for i := 0; i < n && ctx.Err() == nil; i++ {
		group.Go(func() error {
			if ctx.Err() != nil {
				return nil // it ended during the wait for a free worker
			}
			return do(ctx, i)
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return parent.Err()
}
