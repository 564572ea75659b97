package heuristic

import (
	"testing"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
)

func portfolioOn(kind data.ShopKind, jobs int, objective solver.Objective) *portfolio {
	in, _ := kind.Generate("", 1, jobs, 20)
	p := newPortfolio(in, Options{Objective: objective})
	p.Offer(in.FileOrder(), in.Cost(objective, in.FileOrder()))
	p.beamCost = 1000
	p.greedyCost = noBound
	return p
}

func TestARoundGoesMostlyToWhicheverSearchLeads(t *testing.T) {
	uniform := portfolioOn(data.Uniform, 100, solver.Makespan)
	correlated := portfolioOn(data.JobCorrelated, 100, solver.Makespan)
	if u, c := uniform.shares(forOrder), correlated.shares(forOrder); u.beam < u.greedy || c.beam > c.greedy {
		t.Errorf("at first: %+v on a uniform shop, and %+v on a correlated one", u, c)
	}
	for _, p := range []*portfolio{uniform, correlated} {
		for _, p.greedyCost = range []int64{990, 999, 1001, 1010} {
			if s := p.shares(forOrder); (s.beam > s.greedy) != (p.beamCost < p.greedyCost) {
				t.Errorf("the beam has %d and iterated greedy %d, but the shares are %+v", p.beamCost, p.greedyCost, s)
			}
		}
	}
}

func TestAFlowtimeProofGetsTimeOnlyWithinItsLimit(t *testing.T) {
	for jobs, isTried := range map[int]bool{prefixMostJobs: true, prefixMostJobs + 1: false} {
		if s := portfolioOn(data.Uniform, jobs, solver.Flowtime).shares(forProof); (s.proof > 0) != isTried {
			t.Errorf("%d jobs: %+v", jobs, s)
		}
	}
}

func TestTiedInsertionsAreTakenFromBothEnds(t *testing.T) {
	children := make([]insertion, 2)
	pickBest(children, 0, []int64{7, 5, 5, 5, 9})
	if children[0].at != 1 || children[1].at != 3 {
		t.Errorf("%+v", children)
	}
}
