package heuristic

import (
	"context"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/onepass"
)

// CDS returns "cds", which applies Johnson's rule to the first k and the last k machines
// for each k below m, and keeps the best order, in O(nm(m + log n)).
//
// H. G. Campbell, R. A. Dudek and M. L. Smith, Management Science 16 (1970).
func CDS() Method {
	return method{
		name:    "cds",
		summary: "Campbell, Dudek and Smith: the best of m−1 passes of Johnson's rule",
		solve:   cds,
	}
}

func cds(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
	var best incumbent
	for order := range onepass.CDS(in) {
		if err := ctx.Err(); err != nil {
			return Result{}, err
		}
		best.offer(order, in.Cost(options.Objective, order))
	}
	return Result{Order: best.order}, nil
}
