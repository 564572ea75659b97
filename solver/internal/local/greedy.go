package local

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/seqmine/seqmine/solver"

	"github.com/seqmine/seqmine/solver/internal/scope"
)

// The parameters of Ruiz and Stützle (2007).
const (
	jobsRemoved       = 4
	temperatureFactor = 0.4
)

// Greedy is one iterated greedy search. Its inserter holds the order being tried.
type Greedy struct {
	*Inserter
	random      *rand.Rand
	temperature float64
	cooling     float64
	current     []int
	cost        int64  // of current
	pricer      Pricer // nil if the problem has no lanes
	starts      []int
	places      []Place
}

// NewGreedy has no order until it is started.
func (p *Problem) NewGreedy(random *rand.Rand) *Greedy {
	return &Greedy{Inserter: p.NewInserter(), random: random, temperature: p.temperature(), cooling: 1, pricer: p.NewPricer()}
}

// temperature is a share of the mean time, in the objective's unit.
func (p *Problem) temperature() float64 {
	if p.Objective == solver.LateJobs {
		return 0.1 // one more late job is then accepted about once in 20,000 times
	}
	in := p.In
	var total int64
	var weight float64
	for j := range in.Jobs() {
		total += in.TotalTime(j)
		weight += float64(in.Weight(j))
	}
	temperature := temperatureFactor * float64(total) / float64(in.Jobs()*in.Machines()*10)
	if p.Objective.Reads(solver.JobWeights) {
		temperature *= weight / float64(in.Jobs())
	}
	return temperature
}

// WorkOfBuilding is about proportional to the time that inserting the first so many jobs takes.
func (p *Problem) WorkOfBuilding(jobs int) float64 {
	n := float64(jobs)
	if scope.Maxima.Covers(p.In, p.Objective) {
		return n * n
	}
	const placesPerStep = 200 // below this, refreshing the tables takes longer than the lanes do
	return n * n * (1 + n/placesPerStep)
}

// DefaultIterations is about a second's work. It is a count, so that the result repeats.
func (p *Problem) DefaultIterations() int {
	n := float64(p.In.Jobs())
	work := n * n * float64(p.In.Machines())
	if p.In.Stations() != nil {
		work *= 4 * n // every place is dispatched whole
	} else if p.Objective != solver.Makespan && p.Objective != solver.MaxLateness {
		work = work * n / 8
	} else if !scope.Textbook.Covers(p.In, p.Objective) {
		work *= 4 // these tables are slower, above all without vector lanes
	}
	return int(min(max(2e8/work, 1), 5000))
}

// Current returns the order that the search stands on, which is nil before its start, and its cost.
func (g *Greedy) Current() ([]int, int64) { return g.current, g.cost }

// Cool divides the usual temperature by a factor.
func (g *Greedy) Cool(factor float64) { g.cooling = factor }

// Start reports whether it had time to build NEH's order. If not, another call carries on.
func (g *Greedy) Start(ctx context.Context) bool {
	order, err := g.Build(ctx, StartingOrder(g.In, g.Objective))
	if err == nil {
		g.Restart(ctx, order)
	}
	return err == nil
}

// Restart carries on from a local optimum near order.
func (g *Greedy) Restart(ctx context.Context, order []int) {
	g.Load(order)
	g.accept(g.descend(ctx, g.In.Cost(g.Objective, order)))
}

func (g *Greedy) accept(cost int64) {
	g.current = append(g.current[:0], g.order...)
	g.cost = cost
}

// Iterate removes some jobs, puts them back, descends, and then keeps the result or returns.
func (g *Greedy) Iterate(ctx context.Context) {
	removed := make([]int, min(jobsRemoved, len(g.order)))
	for k := range removed {
		removed[k] = g.remove(g.random.IntN(len(g.order)))
	}
	g.decide(g.descend(ctx, g.reinsert(removed)))
}

func (g *Greedy) reinsert(jobs []int) (cost int64) {
	for _, job := range jobs {
		cost = g.insert(job, NoBound)
	}
	return cost
}

// decide accepts the order being tried as annealing at a fixed temperature would.
func (g *Greedy) decide(cost int64) {
	if cost <= g.cost || g.random.Float64() < math.Exp(float64(g.cost-cost)/(g.temperature/g.cooling)) {
		g.accept(cost)
	} else {
		g.Load(g.current)
	}
}

// descend moves each job in random turn to its best place, until a whole round gains nothing.
func (g *Greedy) descend(ctx context.Context, cost int64) int64 {
	for before := int64(NoBound); cost < before; {
		before = cost
		for jobs := g.random.Perm(len(g.order)); len(jobs) > 0; {
			if ctx.Err() != nil {
				return cost
			}
			if g.hasLanesFor(cost) {
				jobs, cost = g.moveFirstOf(jobs, cost)
				continue
			}
			g.remove(slices.Index(g.order, jobs[0]))
			jobs, cost = jobs[1:], g.insert(jobs[0], cost+1)
		}
	}
	return cost
}

func (g *Greedy) hasLanesFor(cost int64) bool { return g.pricer != nil && g.pricer.Holds(cost) }

// moveFirstOf prices some first jobs at once, as most are in their best places already.
// It moves the first that is not, and returns the jobs whose turn is still to come.
func (g *Greedy) moveFirstOf(jobs []int, cost int64) ([]int, int64) {
	g.starts = g.starts[:0]
	for _, job := range jobs[:min(g.pricer.Lanes(), len(jobs))] {
		g.starts = append(g.starts, slices.Index(g.order, job))
	}
	g.pricer.Insertions(g.order, g.starts, 1)
	for lane, start := range g.starts {
		g.places = append(g.pricer.Places(g.places[:0], lane, cost), Place{At: start, Cost: cost})
		best := slices.MinFunc(g.places, func(a, b Place) int { return cmp.Or(cmp.Compare(a.Cost, b.Cost), a.At-b.At) })
		if best.At != start {
			g.shift(start, 1, best.At)
			return jobs[lane+1:], best.Cost
		}
	}
	return jobs[len(g.starts):], cost
}
