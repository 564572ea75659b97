package heuristic

import (
	"context"
	"math"
	"math/rand/v2"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/seqmine/seqmine/solver/internal/best"
	"github.com/seqmine/seqmine/solver/internal/local"
	"github.com/seqmine/seqmine/solver/internal/scope"
)

// localSearch improves one order at a time.
type localSearch interface {
	Start(ctx context.Context) (hasStarted bool)
	Restart(ctx context.Context, order []int)
	Iterate(ctx context.Context)
	Current() (order []int, cost int64)
	Cool(factor float64)
}

// newLocalSearch returns one of the kind that suits the problem.
func (r *search) newLocalSearch(random *rand.Rand) localSearch {
	switch {
	case scope.Textbook.Covers(r.In, r.Objective):
		return r.problem().NewGreedy(random)
	case r.isTour():
		return r.distances().NewSearch(random)
	}
	return r.problem().NewBlockGreedy(random)
}

// newTimedSearch may return one that goes by its context's deadline.
func (r *search) newTimedSearch(random *rand.Rand) localSearch {
	if annealing := local.NewAnnealing(r.problem(), random); annealing != nil {
		return annealing
	}
	return r.newLocalSearch(random)
}

// improve runs a search for so many iterations, and returns the least cost that it met.
func (r *search) improve(ctx context.Context, search localSearch, iterations int) int64 {
	order, least := search.Current()
	r.Offer(order, least)
	for done := 0; done < iterations && r.goesOn(ctx); done++ {
		search.Iterate(ctx)
		r.count(1)
		order, cost := search.Current()
		least = min(least, cost)
		r.Offer(order, cost)
	}
	return least
}

// islands is a local search for each worker. The first starts afresh and keeps to itself,
// to show what the method can do. To the others, any better incumbent migrates.
type islands struct {
	*search
	islands []island
	// intensifies means that the migrants are better than a search would keep to at its usual temperature.
	intensifies bool
}

type island struct {
	localSearch
	least int64 // the best cost that it has met, or taken in
}

// intensification divides the temperature. At the usual one, a search soon drifts away from a good migrant.
const intensification = 3

func (t *islands) size() int {
	const mostBytes, bytesPerTime = 1 << 29, 24
	return max(min(t.Workers, mostBytes/bytesPerTime/(t.In.Jobs()*t.In.Machines())), 2)
}

// anneal reports whether the islands, once they have started, hold annealings.
func (t *islands) anneal() (anneals bool) {
	if t.islands != nil {
		_, anneals = t.islands[0].localSearch.(*local.Annealing)
	}
	return anneals
}

// workFor returns the least cost of the first island, which acts like the others if allAreOpen.
func (t *islands) workFor(ctx context.Context, duration time.Duration, allAreOpen bool) int64 {
	if t.islands == nil {
		t.islands = make([]island, t.size())
	}
	active := t.islands
	if t.Workers == 1 && allAreOpen {
		active = active[:1]
	}
	var group errgroup.Group
	group.SetLimit(t.Workers)
	for k := range active {
		group.Go(func() error {
			ctx, cancel := best.WithTimeout(ctx, duration/time.Duration(max(len(active)/t.Workers, 1)))
			defer cancel()
			t.work(ctx, k, allAreOpen || k > 0)
			return nil
		})
	}
	group.Wait()
	return active[0].least
}

func (t *islands) work(ctx context.Context, k int, isOpen bool) {
	island := &t.islands[k]
	if island.localSearch == nil {
		island.localSearch = t.newTimedSearch(t.random(1 + k))
		island.least = noBound
	}
	island.Cool(1)
	if isOpen && t.intensifies {
		island.Cool(intensification)
	}
	if isOpen && t.Cost() < island.least {
		island.Restart(ctx, t.Plan().Order)
	} else if order, _ := island.Current(); order == nil && !island.Start(ctx) {
		return
	}
	island.least = min(island.least, t.improve(ctx, island.localSearch, math.MaxInt))
}
