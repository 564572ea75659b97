// Package beam is a beam search for the permutation flow shop, with a guide that can be tuned.
// Package heuristic wraps it as the methods "beam" and "beam-plain". At each depth, the
// children that score best under the guide stay. There are two searches, and a guide is for one of them.
//
// The two-sided search is for the makespan and the flowtime of a textbook shop. A node is a prefix and
// a suffix of the order, and a child has one more job on one side. A child's bound is the greatest, over
// the machines, of the job's start there, the work not yet placed there, and the time that the other
// side takes from there. A node prefers the side with fewer surviving children, and then that with the
// greater sum of bounds. It branches there, except under a tuned guide beyond 50 jobs, where it follows
// the best node of its depth. For the flowtime there is only a prefix. This is the search of
// L. Libralesso, P. A. Focke, A. Secardin and V. Jost, "Iterative beam search algorithms for the
// permutation flowshop", EJOR 301 (2022).
//
// The forward search is for every other shop and objective. A node is a prefix, and its score estimates
// the final cost from the time wasted so far and from prices on the jobs left. It proves nothing.
package beam

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/batch"
	"github.com/seqmine/seqmine/solver/internal/simd"
)

// MaxBytes is the most memory that one pass may take, beside the instance.
const MaxBytes = 2 << 30

// Pass describes one pass of the search, which takes O(Width·n²m) time up to 1,024 jobs. Beyond
// that a node tries only so many of its jobs at a time, and the time grows with n, not n².
// The order found depends on neither Workers nor Kernel, nor on the processor.
type Pass struct {
	Guide Guide
	Width int
	// Beat, if positive, is a cost that is already known. For the textbook makespan, children that
	// cannot lead below it are dropped. For the greatest lateness, the guide aims below it.
	Beat int64
	// If Time is set, each depth is as wide, up to Width, as lets the pass end
	// in about that time. The order then depends on the computer's speed.
	Time time.Duration

	Workers int // default: all
	Kernel  batch.Kernel
}

// Outcome is what a pass finds.
type Outcome struct {
	Order []int // may be nil if Beat is set: every child was ruled out, or the pass was interrupted
	Cost  int64
	// Complete means that the width was never reached. So no order costs less than Order, or than Beat.
	Complete bool
}

// MaxWidth returns the greatest width that stays within [MaxBytes] on an instance.
func MaxWidth(in *solver.Instance) int {
	const perCandidate = 8 * 8 // several lists of keys, some with room to spare
	perNode := 4*in.Jobs() + 2*(16*in.Machines()+in.Jobs()/8+nodeBytes) + perCandidate
	if in.Features() != 0 {
		perNode += 2 * perCandidate // a forward search picks from twice as many, with a table of those seen
	}
	return int(MaxBytes / int64(perNode))
}

// CheckWidth refuses a width beyond [MaxWidth].
func CheckWidth(in *solver.Instance, width int) error {
	if err := in.Check(); err != nil {
		return err
	}
	if width < 1 || width > MaxWidth(in) {
		return fmt.Errorf("a width of %d is outside 1 to %d, the most that %s allows in the limit of %d GiB",
			width, MaxWidth(in), in.Package(), MaxBytes>>30)
	}
	return nil
}

// Search makes one pass. If ctx ends first, it returns ctx's error and, unless
// Beat is set, an order that is finished off in haste.
func (s *Shop) Search(ctx context.Context, options Pass) (Outcome, error) {
	kernel, err := options.Kernel.Resolve()
	if err := errors.Join(err, options.Guide.Check(s.in)); err != nil {
		return Outcome{}, err
	}
	if err := CheckWidth(s.in, options.Width); err != nil {
		return Outcome{}, err
	}
	routines := simd.Named(string(kernel))
	if options.Guide.IsForward() {
		return newForwardPass(s.forward(options.Guide.objective), options, routines).run(ctx)
	}
	return newPass(s, options, routines).run(ctx)
}
