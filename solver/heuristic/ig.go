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

	start := options.Start
	if start == nil {
		built, _ := neh(ctx, in, options) // complete even if interrupted
		start = &built
	}
	floor := in.Floor(options.Objective)
	g := newGreedy(in, options, options.random())
	g.restart(ctx, start.Order)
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

// greedy is the state of one iterated greedy search.
type greedy struct {
	*mover
	random      *rand.Rand
	temperature float64
	current     []int
	cost        int64 // of current
	candidate   []int
}

func newGreedy(in *solver.Instance, options Options, random *rand.Rand) *greedy {
	var total int64
	for j := range in.Jobs() {
		total += in.TotalTime(j)
	}
	return &greedy{
		mover:       newMover(in, options.Objective),
		random:      random,
		temperature: temperatureFactor * float64(total) / float64(in.Jobs()*in.Machines()*10),
	}
}

// restart carries on from a local optimum near order.
func (g *greedy) restart(ctx context.Context, order []int) {
	g.current = append(g.current[:0], order...)
	g.cost = g.descend(ctx, g.current, g.in.Cost(g.objective, order), g.random)
}

func (g *greedy) iterate(ctx context.Context) {
	g.candidate = append(g.candidate[:0], g.current...)
	removed := make([]int, min(jobsRemoved, len(g.current)))
	for k := range removed {
		at := g.random.IntN(len(g.candidate))
		removed[k] = g.candidate[at]
		g.candidate = slices.Delete(g.candidate, at, at+1)
	}
	var cost int64
	for _, job := range removed {
		g.candidate, cost = g.insert(g.candidate, job)
	}
	cost = g.descend(ctx, g.candidate, cost, g.random)
	if cost <= g.cost || g.random.Float64() < math.Exp(float64(g.cost-cost)/g.temperature) {
		g.current, g.candidate = g.candidate, g.current
		g.cost = cost
	}
}

// descend moves each job in random turn to its best place, until a whole round gains nothing.
func (mv *mover) descend(ctx context.Context, order []int, cost int64, random *rand.Rand) int64 {
	rest := make([]int, 0, len(order))
	for before := int64(noBound); cost < before; {
		before = cost
		for _, job := range random.Perm(len(order)) {
			if ctx.Err() != nil {
				return cost
			}
			at := slices.Index(order, job)
			rest = append(append(rest[:0], order[:at]...), order[at+1:]...)
			var position int
			position, cost = mv.bestInsertion(rest, job, cost+1)
			move(order, at, position)
		}
	}
	return cost
}
