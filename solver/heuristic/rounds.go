package heuristic

import (
	"context"
	"math"
	"sync"
	"time"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/local"
	"github.com/seqmine/seqmine/solver/internal/onepass"
	"github.com/seqmine/seqmine/solver/internal/scope"
)

// aim is the share of every round that goes to a proof, at least.
type aim float64

// The aims. Even a proof needs a good order to prune by, so it does not get everything.
const (
	forOrder aim = 0
	forProof aim = 0.7
)

// runRounds uses the settings' time on all the searches, in ever longer rounds.
func runRounds(ctx context.Context, in *solver.Instance, options Options, aim aim) Result {
	p := newRounds(in, options)
	p.tryRules(ctx)
	if p.goesOn(ctx) {
		p.run(ctx, aim)
	}
	return p.repeatable(ctx)
}

// rounds takes turns among the searches.
type rounds struct {
	*beamSearch
	local  islands
	prover prover
	mirror mirror

	// The least costs that the beam, and a local search that started afresh, have reached unaided.
	beamCost, localCost int64
}

func newRounds(in *solver.Instance, options Options) *rounds {
	r := newOrderSearch(in, options)
	p := &rounds{beamSearch: newBeamSearch(r), prover: prover{search: r}, mirror: mirror{search: r}}
	p.local = islands{search: r}
	// The two-sided search would see only the first thousand jobs of the file, and the
	// forward one sees the shortest. With no weights, its objective is the same.
	const manyJobs = 1500
	if scope.TextbookFlowtime.Covers(r.In, r.Objective) && r.In.Jobs() > manyJobs {
		p.guide = p.shop.Tuned(solver.WeightedFlowtime)
	}
	return p
}

// shares divides a round. They add up to one.
type shares struct{ beam, local, proof float64 }

func (p *rounds) run(ctx context.Context, aim aim) {
	var aside sync.WaitGroup
	ctx, cancel := p.untilOver(ctx)
	// With correlated jobs no round's evidence is reason enough to pause "ig", so it gets a core of its own.
	if aim == forOrder && scope.TextbookMakespan.Covers(p.In, p.Objective) && p.shop.Correlated() && p.Workers > 1 {
		p.Workers--
		aside.Go(func() { p.searchAlone(ctx) })
	}
	shortest := p.beginBothWays(ctx)
	// So does a tour's proof, which can use only one.
	if p.isTour() && p.Workers > 1 {
		p.Workers--
		p.prover.isAside = true
		aside.Go(func() {
			p.prover.proveTour(ctx, math.MaxInt)
			p.searchAlone(ctx)
		})
	}
	p.localCost = noBound
	for p.goesOn(ctx) {
		round, last := p.nextRound(shortest)
		p.play(ctx, round, p.shares(aim), last)
		shortest = 2 * round
	}
	cancel()
	aside.Wait()
}

// searchAlone runs a local search from its own start, for as long as there is anything to gain.
func (r *search) searchAlone(ctx context.Context) {
	if !r.goesOn(ctx) {
		return
	}
	if search := r.newLocalSearch(r.random(0)); search.Start(ctx) {
		r.improve(ctx, search, math.MaxInt)
	}
}

// beginBothWays builds NEH's order while the beam makes its first pass, since either may be far
// ahead of the other, and on a large shop there may be no time for more.
func (p *rounds) beginBothWays(ctx context.Context) (shortestRound time.Duration) {
	var order []int
	var aside sync.WaitGroup
	aside.Go(func() { order = p.construct(ctx) })
	if p.Workers == 1 {
		aside.Wait()
	}
	shortestRound = p.begin(ctx)
	p.beamCost = p.Cost()
	aside.Wait()
	p.measure(order)
	return shortestRound
}

// construct returns NEH's order or, if that does not fit in the time, the best of as many of CDS's stages as do.
func (r *search) construct(ctx context.Context) (best []int) {
	if best = r.buildByInsertion(ctx); best != nil {
		return best
	}
	return firstBest(ctx, r.In, r.Objective, onepass.CDS(r.In))
}

// buildByInsertion returns NEH's order, or nil as soon as it is plain that this would not fit in the time.
func (r *search) buildByInsertion(ctx context.Context) (order []int) {
	// The first insertions are mostly overhead, so a twentieth of the time passes before they are extrapolated.
	const checks, patience, benefitOfDoubt = 256, 20, 1.5
	jobs := local.StartingOrder(r.In, r.Objective)
	inserter := r.problem().NewInserter()
	start := time.Now()
	for len(order) < len(jobs) {
		var err error
		order, err = inserter.Build(ctx, jobs[:min(len(order)+1+len(jobs)/checks, len(jobs))])
		spent := time.Since(start)
		remaining := float64(spent) * (r.problem().WorkOfBuilding(len(jobs))/r.problem().WorkOfBuilding(len(order)) - 1)
		if err != nil || spent > r.Time/patience && remaining > benefitOfDoubt*float64(r.left()) {
			return nil
		}
	}
	return order
}

func (p *rounds) play(ctx context.Context, round time.Duration, s shares, last bool) {
	part := func(share float64) time.Duration { return time.Duration(share * float64(round)) }
	p.beamCost = min(p.beamCost, p.passEitherWay(ctx, part(s.beam), last))
	if p.goesOn(ctx) {
		p.prover.workFor(ctx, part(s.proof))
	}
	if !p.goesOn(ctx) {
		return
	}
	p.local.intensifies = p.beamLead() > 0
	if last {
		p.local.workFor(ctx, p.left(), p.local.intensifies)
	} else {
		p.localCost = min(p.localCost, p.local.workFor(ctx, part(s.local), false))
	}
}

// beamLead is the per cent by which the local search trails the beam, or will in a longer round.
func (p *rounds) beamLead() float64 {
	// An annealing is poor until it has enough time. On generated blocking shops, it made up about so much.
	const lateGain = 2.4
	lead := 100 * (float64(p.localCost) - float64(p.beamCost)) / max(math.Abs(float64(p.beamCost)), 1)
	if p.local.anneal() {
		lead -= lateGain
	}
	return lead
}

// beamShares gives the beam's share of a round, by its lead over the local search in per cent. No share is
// zero or one, since local search improves the beam's orders, and a wider beam may yet overtake. They were set
// by trials on generated shops of every kind.
var beamShares = []struct{ lead, share float64 }{
	{0.8, 0.94}, // local search does not make this up within the usual times
	{0, 0.75},
	{-0.3, 0.4}, // the beam gains about this much from one round's width to the next
	{math.Inf(-1), 0.05},
}

// Until the local search has a result, the kind of shop is the best evidence.
const firstShare, firstShareIfCorrelated = 0.8, 0.4

// On a real shop of so few jobs, the local search nearly always reaches
// the optimum if it has the time, and the beam stops just short at any width.
const fewJobs, shareIfFewJobs = 30, 0.1

func (p *rounds) beamShare() float64 {
	switch {
	case p.isTour():
		return 0 // the tour search is within a hundredth of a per cent of the optimum
	case p.In.Jobs() <= fewJobs && !scope.Textbook.Covers(p.In, p.Objective):
		return shareIfFewJobs
	case p.localCost == noBound && p.shop.Correlated():
		return firstShareIfCorrelated
	case p.localCost == noBound:
		return firstShare
	}
	row := 0
	for p.beamLead() <= beamShares[row].lead {
		row++
	}
	return beamShares[row].share
}

func (p *rounds) shares(aim aim) shares {
	s := shares{proof: p.prover.share()}
	if s.proof > 0 {
		s.proof = max(s.proof, float64(aim))
	}
	s.beam = p.beamShare() * (1 - s.proof)
	s.local = 1 - s.proof - s.beam
	return s
}
