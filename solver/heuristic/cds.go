package heuristic

import (
	"context"

	"github.com/seqmine/seqmine/solver"
)

func init() {
	register("cds", "Campbell, Dudek and Smith: the best of m−1 passes of Johnson's rule", cds)
}

// cds tries Johnson's rule on the first k and the last k machines, for each k
// below m, in O(m·n·(m + log n)) (Campbell, Dudek and Smith, 1970).
func cds(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
	a, b := make([]int64, in.Jobs()), make([]int64, in.Jobs())
	var best incumbent
	for k := range max(in.Machines()-1, 1) {
		if err := ctx.Err(); err != nil {
			return Result{}, err
		}
		for j := range a {
			a[j] += in.Job(j)[k]
			b[j] += in.Job(j)[in.Machines()-1-k]
		}
		order := solver.Johnson(a, b)
		best.offer(order, in.Cost(options.Objective, order))
	}
	return Result{Order: best.order}, nil
}
