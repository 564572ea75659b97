package heuristic

import (
	"cmp"
	"context"
	"math"
	"sync"
	"time"

	"github.com/seqmine/seqmine/solver"
)

// Best returns "best", which uses its Time, by default a second, on all workers. In ever longer rounds
// it runs [Beam], [IteratedGreedy] and the branch and bound of [Exact], and gives most of each round to
// whichever has done best on the instance so far. It stops early if it proves its order optimal.
// What it reaches depends on the computer's speed.
func Best() Method {
	solve := func(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
		options.Time = cmp.Or(options.Time, time.Second)
		return newPortfolio(in, options).run(ctx, forOrder), nil
	}
	return method{
		name:          "best",
		summary:       "the best order that can be found in --time (default 1s), by any means",
		solve:         solve,
		racesTheClock: func(Options) bool { return true },
	}
}

// portfolio takes turns among the searches of one race.
type portfolio struct {
	*beamSearch
	team   greedyTeam
	prover prover

	// The least costs that the beam, and an iterated greedy that started from NEH, have reached unaided.
	beamCost, greedyCost int64
}

func newPortfolio(in *solver.Instance, options Options) *portfolio {
	r := newRace(in, options)
	return &portfolio{beamSearch: newBeamSearch(r), team: greedyTeam{race: r}, prover: prover{race: r}}
}

// shares divides a round. They add up to one.
type shares struct{ beam, greedy, proof float64 }

// aim is the share of every round that goes to a proof, at least.
type aim float64

const (
	forOrder aim = 0
	forProof aim = 0.7
)

func (p *portfolio) run(ctx context.Context, aim aim) Result {
	var aside sync.WaitGroup
	ctx, cancel := p.untilOver(ctx)
	// With correlated jobs no round's evidence is reason enough to pause "ig", so it gets a core of its own.
	if aim == forOrder && p.Objective == solver.Makespan && p.shop.Correlated() && p.Workers > 1 {
		g := newGreedy(p.in, p.Options, p.random())
		p.Workers--
		aside.Go(func() {
			if g.startFromNEH(ctx) {
				p.improve(ctx, g, math.MaxInt)
			}
		})
	}
	p.playRounds(ctx, aim)
	cancel()
	aside.Wait()
	return p.result()
}

func (p *portfolio) playRounds(ctx context.Context, aim aim) {
	shortest := p.begin(ctx)
	p.beamCost = p.Cost()
	p.greedyCost = noBound
	for p.goesOn(ctx) {
		round, last := p.nextRound(shortest)
		p.play(ctx, round, p.shares(aim), last)
		shortest = 2 * round
	}
}

func (p *portfolio) play(ctx context.Context, round time.Duration, s shares, last bool) {
	part := func(share float64) time.Duration { return time.Duration(share * float64(round)) }
	p.beamCost = min(p.beamCost, p.passFor(ctx, part(s.beam)))
	if p.goesOn(ctx) {
		p.prover.workFor(ctx, part(s.proof))
	}
	if !p.goesOn(ctx) {
		return
	}
	p.team.polishes = p.beamLead() > 0
	if last {
		p.team.workFor(ctx, p.left(), p.team.polishes)
	} else {
		p.greedyCost = min(p.greedyCost, p.team.workFor(ctx, part(s.greedy), false))
	}
}

// beamLead is the per cent by which iterated greedy trails the beam.
func (p *portfolio) beamLead() float64 { return solver.RPD(p.greedyCost, p.beamCost) }

func (p *portfolio) shares(aim aim) shares {
	var s shares
	switch lead := p.beamLead(); {
	case p.greedyCost == noBound && p.shop.Correlated():
		s.beam = 0.4
	case p.greedyCost == noBound:
		s.beam = 0.8
	case lead > 0.8:
		s.beam = 0.94
	case lead > 0:
		s.beam = 0.75
	case lead > -0.3:
		s.beam = 0.4
	default:
		s.beam = 0.05
	}
	s.proof = p.prover.share()
	if s.proof > 0 {
		s.proof = max(s.proof, float64(aim))
	}
	s.beam *= 1 - s.proof
	s.greedy = 1 - s.proof - s.beam
	return s
}
