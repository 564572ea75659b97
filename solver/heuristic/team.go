package heuristic

import (
	"context"
	"math"
	"math/rand/v2"
	"time"

	"golang.org/x/sync/errgroup"
)

// greedyTeam is an iterated greedy search for each worker. The first starts from NEH and keeps
// to itself, to show what the method can do. The others take up any better order of the race.
type greedyTeam struct {
	*race
	members []teamMember
	// polishes means that those orders are better than the search would keep to at its usual temperature.
	polishes bool
}

type teamMember struct {
	*greedy
	least            int64 // the best cost that it has met, or taken up
	usualTemperature float64
}

func (t *greedyTeam) size() int {
	const mostBytes, bytesPerTime = 1 << 29, 24
	return max(min(t.Workers, mostBytes/bytesPerTime/(t.in.Jobs()*t.in.Machines())), 2)
}

// workFor returns the least cost of the first member, which acts like the others if allFollow.
func (t *greedyTeam) workFor(ctx context.Context, duration time.Duration, allFollow bool) int64 {
	if t.members == nil {
		t.members = make([]teamMember, t.size())
	}
	members := t.members
	if t.Workers == 1 && allFollow {
		members = members[:1]
	}
	var group errgroup.Group
	group.SetLimit(t.Workers)
	for k := range members {
		group.Go(func() error {
			ctx, cancel := withTimeout(ctx, duration/time.Duration(max(len(members)/t.Workers, 1)))
			defer cancel()
			t.work(ctx, k, allFollow || k > 0)
			return nil
		})
	}
	group.Wait()
	return members[0].least
}

func (t *greedyTeam) work(ctx context.Context, k int, follows bool) {
	m := &t.members[k]
	if m.greedy == nil {
		m.greedy = newGreedy(t.in, t.Options, rand.New(rand.NewPCG(t.Seed, uint64(1+k))))
		m.least = noBound
		m.usualTemperature = m.temperature
	}
	m.temperature = m.usualTemperature
	if follows && t.polishes {
		m.temperature /= 3
	}
	if follows && t.Cost() < m.least {
		m.restart(ctx, t.result().Order)
	} else if m.current == nil && !m.startFromNEH(ctx) {
		return
	}
	m.least = min(m.least, t.improve(ctx, m.greedy, math.MaxInt))
}
