package heuristic

import (
	"context"
	"slices"
	"testing"
	"time"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/local"
	"github.com/seqmine/seqmine/solver/internal/tree"
)

func roundsOn(kind data.ShopKind, jobs int, objective solver.Objective) *rounds {
	in, _ := kind.Generate("", 1, jobs, 20)
	p := newRounds(in, Options{Objective: objective})
	p.Offer(in.FileOrder(), in.Cost(objective, in.FileOrder()))
	p.beamCost = 1000
	p.localCost = noBound
	return p
}

func TestARoundGoesMostlyToWhicheverSearchLeads(t *testing.T) {
	uniform := roundsOn(data.Uniform, 100, solver.Makespan)
	correlated := roundsOn(data.JobCorrelated, 100, solver.Makespan)
	if u, c := uniform.shares(forOrder), correlated.shares(forOrder); u.beam < u.local || c.beam > c.local {
		t.Errorf("at first: %+v on a uniform shop, and %+v on a correlated one", u, c)
	}
	for _, p := range []*rounds{uniform, correlated} {
		for _, p.localCost = range []int64{990, 999, 1001, 1010} {
			if s := p.shares(forOrder); (s.beam > s.local) != (p.beamCost < p.localCost) {
				t.Errorf("the beam has %d and iterated greedy %d, but the shares are %+v", p.beamCost, p.localCost, s)
			}
		}
	}
}

func TestAFlowtimeProofGetsTimeOnlyWithinItsLimit(t *testing.T) {
	for jobs, isTried := range map[int]bool{tree.MaxPrefixJobs: true, tree.MaxPrefixJobs + 1: false} {
		if s := roundsOn(data.Uniform, jobs, solver.Flowtime).shares(forProof); (s.proof > 0) != isTried {
			t.Errorf("%d jobs: %+v", jobs, s)
		}
	}
}

func TestTiedInsertionsAreTakenFromBothEnds(t *testing.T) {
	children := make([]placement, 2)
	pickBest(children, 0, []int64{7, 5, 5, 5, 9})
	if children[0].at != 1 || children[1].at != 3 {
		t.Errorf("%+v", children)
	}
}

func TestABetterOrderMigratesOnlyToOpenIslands(t *testing.T) {
	p := roundsOn(data.Uniform, 60, solver.Makespan)
	over, cancel := context.WithCancel(t.Context())
	cancel()
	p.local.islands = make([]island, 2)
	orderOn := func(k int) []int {
		order, _ := p.local.islands[k].Current()
		return order
	}
	p.measure(p.In.FileOrder())
	p.local.work(over, 0, false)
	p.local.work(over, 1, true)
	if orderOn(0) != nil || !slices.Equal(orderOn(1), p.In.FileOrder()) {
		t.Fatalf("the islands have %v and %v", orderOn(0), orderOn(1))
	}
	p.passAt(t.Context(), 4)
	p.local.work(over, 1, true)
	if !slices.Equal(orderOn(1), p.Plan().Order) {
		t.Error("the beam's order did not migrate")
	}
	p.local.islands[1].Restart(over, p.In.FileOrder())
	p.local.work(over, 1, true)
	if !slices.Equal(orderOn(1), p.In.FileOrder()) {
		t.Error("an island was called back to an order that it has had")
	}
}

func TestTheFirstRoundStartsFromNoWorseThanNEH(t *testing.T) {
	for _, workers := range []int{1, 2} {
		in, _ := data.Varied.Generate("", 5, 300, 6)
		p := newRounds(in, Options{Objective: solver.MaxLateness, Time: time.Hour, Engine: Engine{Workers: workers}})
		neh, _ := p.problem().NewInserter().Build(t.Context(), local.StartingOrder(in, p.Objective))
		p.beginBothWays(t.Context())
		if want := in.Cost(p.Objective, neh); p.Cost() > want || p.beamCost <= want {
			t.Errorf("it starts from %d, where NEH has %d and the beam %d", p.Cost(), want, p.beamCost)
		}
	}
}

func TestAnAnnealingThatTrailsALittleStillGetsTheNextRound(t *testing.T) {
	in, _ := data.Uniform.Generate("", 1, 50, 5)
	p := newRounds(in.WithFlow(solver.Blocking), Options{})
	if p.routines() == nil {
		t.Skip("no vector kernel runs here")
	}
	p.local.workFor(t.Context(), 0, false)
	p.beamCost = 1000
	for cost, isLocal := range map[int64]bool{1015: true, 1030: false} {
		p.localCost = cost
		if s := p.shares(forOrder); (s.local > s.beam) != isLocal {
			t.Errorf("at %d against %d, the shares are %+v", cost, p.beamCost, s)
		}
	}
}
