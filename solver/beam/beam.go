// Package beam is a beam search for the permutation flow shop, with a guide that can be tuned.
// Package heuristic wraps it as the methods "beam" and "beam-plain". At each depth, the
// children that score best under the guide stay. There are two searches, and a guide is for one of them.
//
// The two-sided search is for the makespan and the flowtime of a textbook shop. It is that of L. Libralesso,
// P. A. Focke, A. Secardin and V. Jost, "Iterative beam search algorithms for the permutation flowshop",
// EJOR 301 (2022). The forward search is for every other shop and objective, and proves nothing.
package beam

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/batch"

	"github.com/seqmine/seqmine/solver/internal/simd"
)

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

// Shop is an instance made ready for searches. It is safe for concurrent use.
type Shop struct {
	profile  *profile
	mutex    sync.Mutex
	prepared *forwardShop // for the last forward search
}

// NewShop prepares an instance, in O(nm).
func NewShop(in *solver.Instance) *Shop { return &Shop{profile: newProfile(in)} }

// Correlated reports whether long jobs tend to be long on every machine.
func (s *Shop) Correlated() bool { return s.profile.Correlated() }

// Tuned returns the built-in guide for an objective and such a shop.
func (s *Shop) Tuned(objective solver.Objective) Guide {
	return tuned(s.profile, objective)
}

// Neutral returns a guide to start tuning from, in which every machine and every job counts alike.
func (s *Shop) Neutral(objective solver.Objective) Guide {
	return neutral(s.profile, objective)
}

// Search makes one pass. If ctx ends first, it returns ctx's error and, unless
// Beat is set, an order that is finished off in haste.
func (s *Shop) Search(ctx context.Context, options Pass) (Outcome, error) {
	kernel, err := options.Kernel.Resolve()
	if err := errors.Join(err, options.Guide.Check(s.profile.In)); err != nil {
		return Outcome{}, err
	}
	if err := CheckWidth(s.profile.In, options.Width); err != nil {
		return Outcome{}, err
	}
	routines := simd.Named(string(kernel))
	if options.Guide.IsForward() {
		return searchForward(ctx, s.forward(options.Guide.Objective()), options, routines)
	}
	return searchTwoSided(ctx, s.profile, options, routines)
}

// forward returns the shop for an objective, which is prepared only once.
func (s *Shop) forward(objective solver.Objective) *forwardShop {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.prepared == nil || s.prepared.Objective != objective {
		s.prepared = newForwardShop(s.profile, objective)
	}
	return s.prepared
}

// maxBytes is the most memory that one pass may take, beside the instance.
const maxBytes = 2 << 30

// MaxWidth returns the greatest width that stays within [MaxBytes] on an instance.
func MaxWidth(in *solver.Instance) int {
	const perCandidate = 8 * 8 // several lists of keys, some with room to spare
	perNode := 4*in.Jobs() + 2*(16*in.Machines()+in.Jobs()/8+nodeBytes) + perCandidate
	if in.Features() != 0 {
		perNode += 2 * perCandidate // a forward search picks from twice as many, with a table of those seen
	}
	return int(maxBytes / int64(perNode))
}

// CheckWidth refuses a width beyond [MaxWidth].
func CheckWidth(in *solver.Instance, width int) error {
	if err := in.Check(); err != nil {
		return err
	}
	if width < 1 || width > MaxWidth(in) {
		return fmt.Errorf("a width of %d is outside 1 to %d, the most that %s allows in the limit of %d GiB",
			width, MaxWidth(in), in.Package(), maxBytes>>30)
	}
	return nil
}
