package tree

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/seqmine/seqmine/solver/internal/simd"
)

// explorer goes through one subtree at a time. Its stack has a level for each job placed.
type explorer[T ticks] struct {
	*search[T]
	stack    []level[T]
	depth    int // of the deepest level in use; −1 with no subtree
	unplaced []uint32
	sides    [2]simd.Side[T]
	scores   [2][]T
	alive    [2][]uint32
	_        [64]byte // keeps the next explorer off its cache line
}

// level is a node on the way down.
type level[T ticks] struct {
	ends     [2][]T // by side; one is own, and the other the parent's
	own      []T
	left     []T        // the work not yet placed on each machine
	children []child[T] // not yet tried, the most promising last
	taken    move       // to the next level; the children are on its side
}

type child[T ticks] struct {
	bound  T
	column int32
}

func newExplorer[T ticks](s *search[T]) *explorer[T] {
	e := &explorer[T]{search: s, depth: -1, unplaced: simd.Aligned[uint32](s.blocks())}
	e.stack = make([]level[T], len(s.jobs)+1)
	clocks := simd.Aligned[T](2 * s.machines * len(e.stack))
	for k := range e.stack {
		e.stack[k].own = clocks[2*k*s.machines:][:s.machines]
		e.stack[k].left = clocks[(2*k+1)*s.machines:][:s.machines]
	}
	e.stack[0].ends = s.earliest
	e.stack[0].left = s.loads
	for side := range e.sides {
		e.scores[side] = simd.Aligned[T](s.blocks() * simd.Columns)
		e.alive[side] = simd.Aligned[uint32](s.blocks())
		e.sides[side] = simd.Side[T]{
			Times:    s.table,
			Reversed: side == back,
			Unplaced: e.unplaced,
			Tail:     simd.Aligned[T](s.machines),
		}
	}
	return e
}

// work explores until no subtree is left, or until it is time to pause.
func (e *explorer[T]) work(ctx context.Context) {
	const timesBetweenChecks = 200_000
	nodes := 1 + timesBetweenChecks/(e.machines*e.blocks()*simd.Columns)
	for ctx.Err() == nil && e.nodesLeft.Load() > 0 {
		if e.depth < 0 {
			next, found := e.take()
			if !found {
				return
			}
			e.enter(next.path)
		}
		e.nodesLeft.Add(-int64(e.explore(nodes)))
		if e.wanted.Load() {
			e.share()
		}
	}
	e.pause()
}

func (e *explorer[T]) enter(path []move) {
	for column := range e.jobs {
		e.unplaced[column/simd.Columns] |= 1 << (column % simd.Columns)
	}
	e.depth = 0
	for _, step := range path {
		e.stack[e.depth].children = e.stack[e.depth].children[:0]
		e.descend(step)
	}
	e.branch()
}

// explore visits at most so many nodes, and returns how many.
func (e *explorer[T]) explore(most int) (visited int) {
	for visited < most && e.depth >= 0 {
		at := &e.stack[e.depth]
		last := len(at.children) - 1
		if last < 0 || int64(at.children[last].bound) >= e.best.Cost() {
			e.ascend()
			continue
		}
		column := int(at.children[last].column)
		at.children = at.children[:last]
		e.descend(move{column: column, side: at.taken.side})
		e.branch()
		visited++
	}
	return visited
}

func (e *explorer[T]) descend(step move) {
	parent, node := &e.stack[e.depth], &e.stack[e.depth+1]
	parent.taken = step
	e.depth++
	e.unplaced[step.column/simd.Columns] &^= 1 << (step.column % simd.Columns)

	times := e.job(step.column, step.side)
	before, after := parent.ends[step.side][:len(times)], node.own[:len(times)]
	var ready T
	for i, t := range times {
		ready = max(ready, before[i]) + t
		after[i] = ready
	}
	node.ends[step.side] = after
	node.ends[1-step.side] = parent.ends[1-step.side]
	before, after = parent.left[:len(times)], node.left[:len(times)]
	for i, t := range e.job(step.column, front)[:len(times)] {
		after[i] = before[i] - t
	}
}

func (e *explorer[T]) ascend() {
	e.depth--
	if e.depth >= 0 {
		column := e.stack[e.depth].taken.column
		e.unplaced[column/simd.Columns] |= 1 << (column % simd.Columns)
	}
}

// branch lists the children of the deepest node, or offers its order if that is whole.
func (e *explorer[T]) branch() {
	node := &e.stack[e.depth]
	node.children = node.children[:0]
	if e.depth == len(e.jobs) {
		e.offerOrder()
		return
	}
	e.findTails(node)
	limit := T(min(e.best.Cost(), e.ceiling+1))
	var survivors [2]int
	var sums [2]T
	for side := range e.sides {
		e.sides[side].End = node.ends[side]
		e.sides[side].Limit = limit
		survivors[side], sums[side] = e.bounds(&e.sides[side], e.scores[side], e.alive[side])
		if survivors[side] == 0 {
			return
		}
	}
	side := simd.BetterSide(survivors, sums)
	node.taken.side = side
	for block, alive := range e.alive[side] {
		for ; alive != 0; alive &= alive - 1 {
			column := block*simd.Columns + bits.TrailingZeros32(alive)
			node.children = append(node.children, child[T]{bound: e.scores[side][column], column: int32(column)})
		}
	}
	if side == front {
		slices.Reverse(node.children)
	}
	byFallingBound(node.children)
}

func (e *explorer[T]) findTails(node *level[T]) {
	m := len(node.left)
	frontEnd, backEnd := node.ends[front][:m], node.ends[back][:m]
	frontTail, backTail := e.sides[front].Tail[:m], e.sides[back].Tail[:m]
	for i, left := range node.left {
		frontTail[i] = left + backEnd[m-1-i]
		backTail[m-1-i] = left + frontEnd[i]
	}
}

// byFallingBound is an insertion sort, which is stable, and quick on the few children that most nodes have.
func byFallingBound[T ticks](children []child[T]) {
	for k, next := range children {
		for ; k > 0 && children[k-1].bound < next.bound; k-- {
			children[k] = children[k-1]
		}
		children[k] = next
	}
}

func (e *explorer[T]) offerOrder() {
	var sides [2][]int
	for _, node := range e.stack[:e.depth] {
		sides[node.taken.side] = append(sides[node.taken.side], e.jobs[node.taken.column])
	}
	slices.Reverse(sides[back])
	order := append(sides[front], sides[back]...)
	e.best.Offer(order, e.in.Makespan(order))
}

// share gives away the most promising child of the highest level, whose subtree is likely the largest.
func (e *explorer[T]) share() {
	var path []move
	for k := range e.depth {
		node := &e.stack[k]
		if last := len(node.children) - 1; last >= 0 {
			given := node.children[last]
			node.children = node.children[:last]
			path = append(path, move{column: int(given.column), side: node.taken.side})
			e.give(subtree[T]{path: path, bound: given.bound})
			return
		}
		path = append(path, node.taken)
	}
}

// leastBound is that of the children not yet tried.
func (e *explorer[T]) leastBound() int64 {
	least := int64(math.MaxInt64)
	for _, node := range e.stack[:e.depth+1] {
		if last := len(node.children) - 1; last >= 0 {
			least = min(least, int64(node.children[last].bound))
		}
	}
	return least
}
