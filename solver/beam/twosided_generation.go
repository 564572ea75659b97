package beam

import (
	"github.com/seqmine/seqmine/solver/internal/simd"
)

// generation is the nodes of one depth.
type generation struct {
	nodes    []node
	clocks   []int32  // per node and side: when each machine is free, then that less its idle time
	unplaced []uint32 // per node, a bit for each column
	widest   int
	machines int
	sides    int
	words    int // of a mask
}

// node is what a partial order has beside its clocks and its mask.
type node struct {
	flowtime int64
	features jobFeatures // summed over its jobs
}

const nodeBytes = 8 + 4*featureCount

func newGeneration(p *twosidedPass) *generation {
	return &generation{widest: p.width, machines: p.Machines, sides: p.sides(), words: p.blocks()}
}

// resize leaves the nodes' contents unspecified.
func (g *generation) resize(count int) {
	if count > cap(g.nodes) {
		room := min(2*count, g.widest)
		g.nodes = make([]node, room)
		g.clocks = make([]int32, room*g.sides*2*g.machines)
		g.unplaced = make([]uint32, room*g.words)
	}
	g.nodes = g.nodes[:count]
}

func (g *generation) clocksOf(k, side int) []int32 {
	return g.clocks[(k*g.sides+side)*2*g.machines:][:2*g.machines]
}

func (g *generation) side(k, side int) (end, busy []int32) {
	clocks := g.clocksOf(k, side)
	return clocks[:g.machines], clocks[g.machines:]
}

func (g *generation) mask(k int) []uint32 { return g.unplaced[k*g.words:][:g.words] }

func (g *generation) setRoot(p *twosidedPass) {
	for i := range g.clocks {
		g.clocks[i] = p.plan.offset
	}
	for column := range p.Jobs {
		g.unplaced[column/simd.Columns] |= 1 << (column % simd.Columns)
	}
}

// lastCompletion is the first node's, or 0 if there is none.
func (g *generation) lastCompletion() int32 {
	if len(g.nodes) == 0 {
		return 0
	}
	return g.clocks[g.machines-1]
}

// build makes node k from its parent.
func (g *generation) build(p *twosidedPass, k int) {
	parent, column, side := p.Split(step(p.Chosen[k]))
	_, job, _ := p.Split(p.History[len(p.History)-1][k])

	mask := g.mask(k)
	copy(mask, p.parents.mask(parent))
	take(mask, uint(column))
	for _, m := range p.moves {
		mask[m.to/simd.Columns] |= take(mask, m.from) << (m.to % simd.Columns)
	}

	advance := advanceFront
	if side == back {
		advance = advanceBack
	}
	completion := advance(g.clocksOf(k, side), p.parents.clocksOf(parent, side), p.Job(job))
	if !p.flowtime {
		copy(g.clocksOf(k, 1-side), p.parents.clocksOf(parent, 1-side))
	}

	child, from := &g.nodes[k], &p.parents.nodes[parent]
	child.flowtime = from.flowtime + int64(completion-p.plan.offset)
	for f, x := range &p.Features[side][job] {
		child.features[f] = from.features[f] + x
	}
}

// take clears a column's bit, and returns what it was.
func take(mask []uint32, column uint) uint32 {
	word, lane := &mask[column/simd.Columns], column%simd.Columns
	bit := *word >> lane & 1
	*word &^= 1 << lane
	return bit
}

// advanceFront writes a parent's clocks with one more job as a child's, and returns the job's completion.
func advanceFront(child, parent, times []int32) (ready int32) {
	m := len(times)
	end, busy := child[:m], child[m:][:m]
	free, worked := parent[:m], parent[m:][:m]
	for i, t := range times {
		ready = max(ready, free[i]) + t
		end[i] = ready
		busy[i] = worked[i] + t
	}
	return ready
}

// advanceBack mirrors advanceFront. With one loop for both, the compiler would check every index.
func advanceBack(child, parent, times []int32) (ready int32) {
	m := len(times)
	end, busy := child[:m], child[m:][:m]
	free, worked := parent[:m], parent[m:][:m]
	for i := range times {
		t := times[m-1-i]
		ready = max(ready, free[i]) + t
		end[i] = ready
		busy[i] = worked[i] + t
	}
	return ready
}

// cost is that of a whole order, in units.
func (g *generation) cost(p *twosidedPass, k int) int64 {
	if p.flowtime {
		return g.nodes[k].flowtime
	}
	heads, _ := g.side(k, front)
	tails, _ := g.side(k, back)
	var makespan int32
	for i, head := range heads {
		makespan = max(makespan, head+tails[g.machines-1-i])
	}
	return int64(makespan - 2*p.plan.offset)
}
