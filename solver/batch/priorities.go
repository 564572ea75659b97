package batch

import (
	"cmp"
	"context"
	"math/bits"
	"slices"

	"github.com/seqmine/seqmine/solver"
)

// Ranker gives the jobs of a shop a number under each of some candidates. All calls for one shop come together.
// The numbers lie within ±2^61.
type Ranker func(into []int64, in *solver.Instance, candidate int)

// AppendRankedCosts is [Evaluator.AppendMakespans] for so many candidates that order the
// jobs by falling numbers, with ties by job number. The scheme plays no part.
func (e *Evaluator) AppendRankedCosts(ctx context.Context, buffer []int64, candidates int, rank Ranker) ([]int64, error) {
	space := e.scratch.Get().(*workspace)
	defer e.scratch.Put(space)
	start := len(buffer)
	buffer = slices.Grow(buffer, candidates*e.instances)[:start+candidates*e.instances]
	rows := slices.Collect(slices.Chunk(buffer[start:], e.instances))
	for _, c := range e.classes {
		space.vector.jobBits = c.jobBits
		for _, m := range c.members {
			if m.tables != nil {
				space.vector.evaluate(ctx, m, rows, func(m *member, first int, order []uint16) {
					space.orderByRank(m, rank, first, min(space.vector.Lanes, candidates-first), order)
				})
				continue
			}
			space.ranks = resize(space.ranks, m.Jobs())
			for k := 0; k < candidates && ctx.Err() == nil; k++ {
				rank(space.ranks, m.Instance, k)
				space.scalar.order = m.FileOrder()
				sortByRank(space.scalar.order, space.ranks)
				rows[k][m.column] = space.scalar.cost(ctx, m)
			}
		}
	}
	return buffer, ctx.Err()
}

func sortByRank(jobs []int, ranks []int64) {
	slices.SortFunc(jobs, func(x, y int) int { return cmp.Or(cmp.Compare(ranks[y], ranks[x]), x-y) })
}

// orderByRank sorts a register of candidates by their numbers' top bits, and then the jobs that share those by all.
func (space *workspace) orderByRank(m *member, rank Ranker, first, count int, order []uint16) {
	k, n := &space.vector, m.Jobs()
	space.ranks = resize(space.ranks, k.Lanes*n)
	var margin [16]int32
	for lane := range k.Lanes {
		ranks := space.ranks[lane*n:][:n]
		if lane < count {
			rank(ranks, m.Instance, first+lane)
		} else {
			clear(ranks)
		}
		lowest, highest := ranks[0], ranks[0]
		for _, r := range ranks {
			lowest, highest = min(lowest, r), max(highest, r)
		}
		dropped := uint(max(bits.Len64(uint64(highest-lowest))+k.jobBits-31, 0)) & 63
		margin[lane] = int32(min(dropped, 1))
		for block := 0; block < n; block += k.Block {
			keys, lanes, jobBits := k.keys[k.KeyIndex(block)+lane:], k.Lanes, uint(k.jobBits)&31
			for j, r := range ranks[block:min(block+k.Block, n)] {
				keys[j*lanes] = uint32((highest-r)>>dropped)<<jobBits | uint32(block+j)
			}
		}
	}
	m.tables.plan.Sort(k.keys)
	stride := 2 * k.Lanes
	k.unpack(m, order, margin[:k.Lanes], func(lane, start, end int) {
		ranks, run, isSorted := space.ranks[lane*n:][:n], space.scalar.order[:0], true
		for position := start; position < end; position++ {
			job := int(order[position*stride+lane] / 2)
			isSorted = isSorted && (position == start || ranks[job] <= ranks[run[len(run)-1]])
			run = append(run, job)
		}
		if space.scalar.order = run; isSorted {
			return
		}
		sortByRank(run, ranks)
		for i, job := range run {
			order[(start+i)*stride+lane] = uint16(2 * job)
		}
	})
}
