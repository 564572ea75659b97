package heuristic

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
)

// budget turns a random method's options into a context that ends with its
// time, a number of iterations and a source of randomness.
func (o Options) budget(ctx context.Context, defaultIterations int) (context.Context, context.CancelFunc, int, *rand.Rand) {
	random := rand.New(rand.NewPCG(o.Seed, 0))
	if o.Time > 0 {
		ctx, cancel := context.WithTimeout(ctx, o.Time)
		return ctx, cancel, cmp.Or(o.Iterations, math.MaxInt), random
	}
	return ctx, func() {}, cmp.Or(o.Iterations, defaultIterations), random
}
