package heuristic

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/seqmine/seqmine/solver"
)

// IteratedGreedy returns "ig". From NEH's order it removes four jobs, reinserts them greedily,
// improves the result by insertions, and accepts it as annealing at a fixed temperature would.
// A round of insertions takes O(n²m) for the makespan, and O(n³m) for the flowtime.
//
// R. Ruiz and T. Stützle, EJOR 177 (2007).
func IteratedGreedy() Method {
	return method{name: "ig", summary: "Ruiz and Stützle's iterated greedy, from NEH (random)", solve: iteratedGreedy}
}

// The parameters of Ruiz and Stützle (2007).
const (
	jobsRemoved       = 4
	temperatureFactor = 0.4
)

func iteratedGreedy(ctx context.Context, in *solver.Instance, options Options) (Result, error) {
	ctx, cancel, iterations := options.budget(ctx, greedyIterations(in, options.Objective))
	defer cancel()

	floor := in.Floor(options.Objective)
	g := newGreedy(in, options, options.random())
	if options.Start != nil {
		g.restart(ctx, options.Start.Order)
	} else {
		order, _ := g.build(ctx, longestFirst(in)) // complete even if interrupted
		g.restart(ctx, order)
	}
	var best incumbent
	for done := 0; ; done++ {
		if best.offer(g.current, g.cost) {
			options.report(best, done)
		}
		if done == iterations || best.cost == floor || ctx.Err() != nil {
			return Result{Order: best.order, Iterations: done, LowerBound: floor}, nil
		}
		g.iterate(ctx)
	}
}

// greedyIterations is the default budget: a count, so that the result repeats.
func greedyIterations(in *solver.Instance, objective solver.Objective) int {
	n := float64(in.Jobs())
	work := n * n * float64(in.Machines())
	if objective == solver.Flowtime {
		work = work * n / 8
	}
	return int(min(max(2e8/work, 1), 5000))
}

// greedy is the state of one iterated greedy search. Its inserter holds the order being tried.
type greedy struct {
	*inserter
	random      *rand.Rand
	temperature float64
	current     []int
	cost        int64 // of current
}

func newGreedy(in *solver.Instance, options Options, random *rand.Rand) *greedy {
	var total int64
	for j := range in.Jobs() {
		total += in.TotalTime(j)
	}
	return &greedy{
		inserter:    newInserter(in, options),
		random:      random,
		temperature: temperatureFactor * float64(total) / float64(in.Jobs()*in.Machines()*10),
	}
}

// startFromNEH reports whether it had time to build NEH's order. If not, another call carries on.
func (g *greedy) startFromNEH(ctx context.Context) bool {
	order, err := g.build(ctx, longestFirst(g.in))
	if err == nil {
		g.restart(ctx, order)
	}
	return err == nil
}

// restart carries on from a local optimum near order.
func (g *greedy) restart(ctx context.Context, order []int) {
	g.load(order)
	g.accept(g.descend(ctx, g.in.Cost(g.objective, order)))
}

func (g *greedy) accept(cost int64) {
	g.current = append(g.current[:0], g.order...)
	g.cost = cost
}

func (g *greedy) iterate(ctx context.Context) {
	removed := make([]int, min(jobsRemoved, len(g.order)))
	for k := range removed {
		removed[k] = g.remove(g.random.IntN(len(g.order)))
	}
	var cost int64
	for _, job := range removed {
		cost = g.insert(job, noBound)
	}
	cost = g.descend(ctx, cost)
	if cost <= g.cost || g.random.Float64() < math.Exp(float64(g.cost-cost)/g.temperature) {
		g.accept(cost)
	} else {
		g.load(g.current)
	}
}

// descend moves each job in random turn to its best place, until a whole round gains nothing.
func (g *greedy) descend(ctx context.Context, cost int64) int64 {
	for before := int64(noBound); cost < before; {
		before = cost
		for _, job := range g.random.Perm(len(g.order)) {
			if ctx.Err() != nil {
				return cost
			}
			g.remove(slices.Index(g.order, job))
			cost = g.insert(job, cost+1)
		}
	}
	return cost
}
