package local

import (
	"context"
	"math/rand/v2"
	"reflect"

	"github.com/seqmine/seqmine/solver"

	"github.com/seqmine/seqmine/solver/internal/scope"
)

// Other values for most of these were tried on generated shops, and changed the result by less than it varies
// from run to run. Without random ties, a twentieth more jobs were late.
const (
	heat        = 2  // times the temperature of plain iterated greedy
	heatForSums = 8  // where one move changes the charges of many jobs
	fewJobs     = 60 // below this, a search for a longest path soon finds all that is near, and gains by more heat
	mostRemoved = 8
	longestRun  = 6

	kickChance   = 0.2 // that a disturbance drops a block at a random place
	stringChance = 0.4 // that it reinserts neighbours; otherwise it reinserts jobs from anywhere
)

// BlockGreedy is iterated greedy for real shops, where it matters which jobs are neighbours. It also moves
// runs of jobs as they are, such as a family's batch, which single moves could only tear apart.
type BlockGreedy struct {
	*Greedy
	block            []int
	usualTemperature float64
}

// NewBlockGreedy must not be given a textbook shop, whose tables move single jobs only.
func (p *Problem) NewBlockGreedy(random *rand.Rand) *BlockGreedy {
	g := &BlockGreedy{Greedy: p.NewGreedy(random)}
	switch {
	case scope.Maxima.Covers(p.In, p.Objective):
		g.temperature *= heat * max(fewJobs/float64(p.In.Jobs()), 1)
	case scope.Sums.Covers(p.In, p.Objective) && p.Objective != solver.LateJobs:
		g.temperature *= heatForSums
	default:
		g.temperature *= heat
	}
	g.usualTemperature = g.temperature
	return g
}

// Iterate disturbs the order, moves blocks until as many have failed
// as there are jobs, and then keeps the result or returns.
func (g *BlockGreedy) Iterate(ctx context.Context) {
	cost := g.disturb()
	for failed := 0; failed < len(g.order) && ctx.Err() == nil; {
		moved, tried := g.move(cost)
		if failed += tried; moved < cost {
			cost, failed = moved, 0
		}
	}
	isWorse := cost > g.cost
	g.decide(cost)
	if isWorse && scope.HasFamilies(g.In) {
		g.regulate(g.cost == cost)
	}
}

// move makes a move that is no worse than staying, and returns the cost and how many blocks it tried.
// The lanes take blocks of one length, so half of the moves among families are left to the tables, which take a batch.
func (g *BlockGreedy) move(cost int64) (moved int64, tried int) {
	if g.hasLanesFor(cost) && (!scope.HasFamilies(g.In) || g.random.IntN(2) == 0) {
		return g.moveBestOfRow(cost), len(g.starts)
	}
	// Many places often cost the same. Always taking the first would drive the jobs that do not matter to the front.
	if t, breaks := g.tables.(interface{ breakTies(takeLast bool) }); breaks {
		t.breakTies(g.random.IntN(2) == 0)
	}
	return g.insertBlock(g.takeBlock(), cost+1), 1
}

// moveBestOfRow prices a row of blocks at once, and makes any of the best moves.
func (g *BlockGreedy) moveBestOfRow(cost int64) int64 {
	var length, from, to, ties int
	g.starts, length = DrawBlocks(g.starts[:0], g.pricer.Lanes(), len(g.order), g.random)
	g.pricer.Insertions(g.order, g.starts, length)
	for lane, start := range g.starts {
		g.places = g.pricer.Places(g.places[:0], lane, cost)
		for _, place := range g.places {
			if place.Cost > cost {
				continue
			}
			if place.Cost < cost {
				cost, ties = place.Cost, 0
			}
			if ties++; g.random.IntN(ties) == 0 {
				from, to = start, place.At
			}
		}
	}
	if ties > 0 {
		g.shift(from, length, to)
	}
	return cost
}

// regulate keeps the temperature where about two in five worse orders are accepted. Regrouping batches
// changes a cost by far more than one job's time, so at the usual temperature a search would keep its first
// grouping. On generated planners' shops this gained up to 1%, and lower shares gained less.
func (g *BlockGreedy) regulate(hasAccepted bool) {
	const warming, cooling = 1.05, 0.93
	if hasAccepted {
		g.temperature = max(g.temperature*cooling, g.usualTemperature)
	} else {
		g.temperature *= warming
	}
}

func (g *BlockGreedy) disturb() int64 {
	count := min(2+g.random.IntN(mostRemoved-1), len(g.order))
	switch chance := g.random.Float64(); {
	case chance < kickChance:
		block := g.takeBlock()
		g.place(g.random.IntN(len(g.order)+1), block)
		return g.In.Cost(g.Objective, g.order)
	case chance < kickChance+stringChance:
		g.takeRun(g.random.IntN(len(g.order)-count+1), count)
		g.random.Shuffle(count, reflect.Swapper(g.block))
	default:
		g.block = g.block[:0]
		for range count {
			g.block = append(g.block, g.remove(g.random.IntN(len(g.order))))
		}
	}
	return g.reinsert(g.block)
}

// takeBlock removes one job half of the time, and else a short run or a whole batch of one family.
func (g *BlockGreedy) takeBlock() []int {
	from := g.random.IntN(len(g.order))
	if g.random.IntN(2) == 0 {
		return g.takeRun(from, 1)
	}
	family, _ := g.In.SetupFamily(g.order[from])
	if !scope.HasFamilies(g.In) || g.random.IntN(2) == 0 {
		return g.takeRun(from, min(2+g.random.IntN(longestRun-1), len(g.order)-from))
	}
	isInBatch := func(at int) bool {
		if at < 0 || at == len(g.order) {
			return false
		}
		own, _ := g.In.SetupFamily(g.order[at])
		return own == family
	}
	to := from + 1
	for isInBatch(from - 1) {
		from--
	}
	for isInBatch(to) {
		to++
	}
	return g.takeRun(from, to-from)
}

func (g *BlockGreedy) takeRun(from, length int) []int {
	g.block = g.block[:0]
	for range length {
		g.block = append(g.block, g.remove(from))
	}
	return g.block
}
