package beam

import (
	"slices"

	"github.com/seqmine/seqmine/solver"
)

// prefixes is the nodes of one depth of a forward search.
type prefixes struct {
	nodes           []prefix
	clocks          []int64  // per node: when each machine is left, and then the work that each has yet to do
	unplaced        []uint64 // per node, a bit for each column
	machines, words int
}

// prefix is what a partial order has beside its clocks and its mask.
type prefix struct {
	cost     int64   // under the objective
	charged  float64 // as the guide steers
	set      uint64  // a hash of its jobs
	last     int32
	finished int32 // families
}

// resize leaves the nodes' contents unspecified, unless only the masks change size.
func (g *prefixes) resize(count, words int) {
	g.words = words
	g.nodes = resized(g.nodes, count)
	g.clocks = resized(g.clocks, 2*count*g.machines)
	g.unplaced = resized(g.unplaced, count*words)
}

func resized[T prefix | int64 | uint64 | float32 | float64](list []T, length int) []T {
	return slices.Grow(list[:0], length)[:length]
}

func (g *prefixes) clocksOf(k int) (left, toDo []int64) {
	clocks := g.clocks[2*k*g.machines:][:2*g.machines]
	return clocks[:g.machines], clocks[g.machines:]
}

func (g *prefixes) mask(k int) []uint64 { return g.unplaced[k*g.words:][:g.words] }

func (g *prefixes) setRoot(p *pass) {
	g.resize(1, p.words())
	g.nodes[0] = prefix{cost: p.In.NewTally(p.Objective).Cost, last: solver.NoJob}
	_, toDo := g.clocksOf(0)
	copy(toDo, p.work)
	copy(g.unplaced, p.needed)
}

// build makes node k from its parent.
func (g *prefixes) build(p *pass, k int) {
	parent, job, _ := p.Split(p.History[len(p.History)-1][k])
	mask, column := g.mask(k), p.columnOf[job]
	copy(mask, p.parents.mask(parent))
	mask[column/64] &^= 1 << (column % 64)

	node := p.parents.nodes[parent]
	left, toDo := g.clocksOf(k)
	leftBefore, toDoBefore := p.parents.clocksOf(parent)
	end := p.In.Advance(left, leftBefore, int(node.last), job)
	for i, t := range p.In.Job(job) {
		toDo[i] = toDoBefore[i] - t
	}

	tally := p.In.NewTally(p.Objective)
	tally.Cost = node.cost
	node.cost = tally.Add(job, end).Cost
	if p.charges {
		node.charged += product(p.weights[job], max(float64(end)-p.date(job), 0))
	}
	node.set += p.keys[job]
	node.last = int32(job)
	if p.members != nil && !overlap(mask, p.members[p.families[job]]) {
		node.finished++
	}
	g.nodes[k] = node
}

func overlap(a, b []uint64) bool {
	for word := range a {
		if a[word]&b[word] != 0 {
			return true
		}
	}
	return false
}
