package heuristic

import (
	"context"
	"math"
	"time"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/best"
	"github.com/seqmine/seqmine/solver/internal/scope"
	"github.com/seqmine/seqmine/solver/internal/tour"
	"github.com/seqmine/seqmine/solver/internal/tree"
)

// prover raises an incumbent's lower bound, a turn at a time.
type prover struct {
	*search
	tour    *tour.Proof
	isAside bool // it runs beside the rounds, and takes no share of them
	tree    tree.Search
	step    int64 // how far above the bound the next probe aims
}

// The prover's share of a round. These are judgements of how likely a proof is, checked on generated shops.
const (
	shareIfSure     = 0.4  // a tour, or prefixes that will probably be exhausted
	shareIfLikely   = 0.25 // a small tree, or a bound that is nearly tight
	shareIfPossible = 0.1  // few machines, where the tree at least raises the bound
	shareIfUnlikely = 0.02
	shareIfRemote   = 0.01
)

// share is how much of a round the prover deserves: the more, the likelier a proof is.
func (p *prover) share() float64 {
	const smallTree, smallTreeOnRealShops, fewMachines, nearlyTight = 16, 13, 10, 0.5
	n := p.In.Jobs()
	if !p.hasTwoSides() {
		switch {
		case p.isAside:
			return 0
		case p.isTour():
			return shareIfSure
		case !tree.PrefixesApply(p.In, p.Objective):
			return 0
		case n <= smallTreeOnRealShops || n <= smallTree && scope.Textbook.Covers(p.In, p.Objective):
			return shareIfSure
		}
		return shareIfRemote
	}
	best := p.result()
	switch {
	case n > tree.MaxJobs:
		return 0
	case n <= smallTree || solver.RPD(best.Cost, best.LowerBound) < nearlyTight && p.In.Machines() <= fewMachines:
		return shareIfLikely
	case p.In.Machines() <= fewMachines:
		return shareIfPossible
	}
	return shareIfUnlikely
}

// hasTwoSides reports whether the two-sided branch and bound holds for the problem.
func (r *search) hasTwoSides() bool { return scope.TextbookMakespan.Covers(r.In, r.Objective) }

// proveByPrefixes gives up after so many steps.
func (r *search) proveByPrefixes(ctx context.Context, steps int64) {
	if tree.SearchPrefixes(ctx, r.In, r.Objective, r, steps) {
		r.Raise(r.Cost())
	}
}

// proveTour carries on for so many steps at most.
func (p *prover) proveTour(ctx context.Context, steps int) {
	if p.tour == nil && p.goesOn(ctx) {
		p.tour = p.distances().NewProof(p.search)
	}
	for ; steps > 0 && p.goesOn(ctx); steps-- {
		goesOn := p.tour.Step()
		if p.Raise(p.tour.Bound()); !goesOn {
			return
		}
	}
}

func (p *prover) workFor(ctx context.Context, duration time.Duration) {
	if duration <= 0 {
		return
	}
	ctx, cancel := best.WithTimeout(ctx, duration)
	defer cancel()
	if p.isTour() {
		p.proveTour(ctx, math.MaxInt)
		return
	}
	if !p.hasTwoSides() {
		p.proveByPrefixes(ctx, noBound)
		return
	}
	p.probeFor(ctx, duration/3) // the rest goes to the one search that can end in a proof from above
	if p.tree == nil {
		p.tree = tree.New(p.In, p.Plan().Order, p.search, p.routines())
	}
	if p.goesOn(ctx) {
		p.tree.Run(ctx, p.Workers, noBound)
		p.Raise(p.tree.Bound())
	}
}

// probeFor looks for orders just above the bound. Such trees are small, so it
// soon raises the bound or, where the bound is nearly tight, finds the optimum.
func (p *prover) probeFor(ctx context.Context, duration time.Duration) {
	ctx, cancel := best.WithTimeout(ctx, duration)
	defer cancel()
	for p.goesOn(ctx) {
		best := p.result()
		gap := best.Cost - best.LowerBound
		// A step of up to half the gap bisects it, and one of at least a sixteenth does not crawl.
		p.step = max(min(p.step, gap/2), gap/16, 1)
		probe := tree.New(p.In, best.Order, below{p.search, best.LowerBound + p.step}, p.routines())
		if probe.Run(ctx, p.Workers, noBound) {
			p.step *= 2
		} else {
			p.step /= 2
		}
		p.Raise(probe.Bound())
	}
}

// below is an incumbent for which only orders under a limit count.
type below struct {
	*search
	limit int64
}

func (b below) Cost() int64 { return min(b.search.Cost(), b.limit) }
