package simd

import (
	"math"
	"slices"
)

// network applies a fixed sorting network to groups of rows. Each group has two entries of halves, which say where
// its halves begin, and shifts says how far on each row of a half is. All are in bytes.
type network func(keys, shifts, halves *uint32, groups int)

type pass struct {
	run            network
	shifts, halves []uint32
}

// Plan sorts each lane of n rows without a branch. It is a bitonic sort cut
// into passes whose groups of rows fit the registers. It fills up a group with infinite rows.
type Plan struct {
	passes      []pass
	rows, reach int // reach includes the infinite ones
	set         *Set
	infinite    []uint32
}

// NewPlan prepares the sort of n rows.
func (s *Set) NewPlan(n int) *Plan {
	p := &Plan{rows: n, reach: s.Padded(n), set: s}
	group := s.group

	p.addPass(s.sort, group, 1)
	for first := 0; first < n; first += group {
		p.addGroup(first, first+group/2, 1)
	}
	for size := 2 * group; size/2 < n; size *= 2 {
		span := size / group
		p.addPass(s.merge, group, span)
		for first := 0; first+size/2 < n; first += size {
			for i := range span {
				// The upper half's rows mirror the lower half's.
				p.addGroup(first+i, first+size/2+span-1-i, span)
			}
		}
		for ; span > 1; span /= min(group, span) {
			p.addCleaning(size, span)
		}
	}
	p.infinite = slices.Repeat([]uint32{math.MaxUint32}, s.KeyIndex(p.reach)-s.KeyIndex(n))
	return p
}

// addCleaning adds the pass that splits each bitonic span of a merge of size rows.
func (p *Plan) addCleaning(size, span int) {
	group := min(p.set.group, span)
	stride := span / group
	p.addPass(p.set.cleanByRowsInGroup[group], group, stride)
	for first := 0; first < p.rows; first += span {
		if merged := first/size*size+size/2 < p.rows; !merged {
			break
		}
		for i := range stride {
			p.addGroup(first+i, first+span/2+i, stride)
		}
	}
}

// addPass relies on strides being powers of two: the spare rows then fall alike in every half.
func (p *Plan) addPass(run network, group, stride int) {
	added := pass{run: run}
	for k := range group / 2 {
		added.shifts = append(added.shifts, uint32(4*p.set.KeyIndex(k*stride)))
	}
	p.passes = append(p.passes, added)
}

// addGroup skips a group that has only one real row.
func (p *Plan) addGroup(lower, upper, stride int) {
	last := &p.passes[len(p.passes)-1]
	if lower+stride >= p.rows {
		return
	}
	last.halves = append(last.halves, uint32(4*p.set.KeyIndex(lower)), uint32(4*p.set.KeyIndex(upper)))
	p.reach = max(p.reach, upper+(len(last.shifts)-1)*stride+1)
}

// Room returns how many keys [Plan.Sort] and [Set.Keys] need.
func (p *Plan) Room() int { return p.set.KeyIndex(p.reach) }

// Sort sorts the first n rows of keys, and overwrites the others.
func (p *Plan) Sort(keys []uint32) {
	copy(keys[p.set.KeyIndex(p.rows):p.Room()], p.infinite)
	for _, pass := range p.passes {
		if pass.halves != nil {
			pass.run(&keys[0], &pass.shifts[0], &pass.halves[0], len(pass.halves)/2)
		}
	}
}
