package simd

import "math"

// network applies a fixed sorting network to groups of rows, given by byte offsets.
type network func(keys, offsets *uint32, groups int)

type pass struct {
	run     network
	offsets []uint32
	groups  int
}

// Plan sorts each lane of n rows without a branch. It is a bitonic sort cut
// into passes whose groups of rows fit the registers. Rows past n count as
// infinite, and one spare row stands in for them all.
type Plan struct {
	passes []pass
	rows   int
	set    *Set
}

// NewPlan prepares the sort of n rows.
func (s *Set) NewPlan(n int) *Plan {
	p := &Plan{rows: n, set: s}
	group := 2 * s.Block

	p.passes = append(p.passes, pass{run: s.sort})
	for first := 0; first < n; first += group {
		p.addGroup(group, func(k int) int { return first + k })
	}
	for size := 2 * group; size/2 < n; size *= 2 {
		span := size / group
		p.passes = append(p.passes, pass{run: s.merge})
		for first := 0; first+size/2 < n; first += size {
			for i := range span {
				// The upper half's rows mirror the lower half's.
				p.addGroup(group, func(k int) int {
					if k < group/2 {
						return first + k*span + i
					}
					return first + (k+1)*span - 1 - i
				})
			}
		}
		for ; span > 1; span /= min(group, span) {
			p.addCleaning(size, span)
		}
	}
	return p
}

// addCleaning adds the pass that splits each bitonic span of a merge of size rows.
func (p *Plan) addCleaning(size, span int) {
	group := min(2*p.set.Block, span)
	stride := span / group
	p.passes = append(p.passes, pass{run: p.set.cleanByRowsInGroup[group]})
	for first := 0; first < p.rows; first += span {
		if merged := first/size*size+size/2 < p.rows; !merged {
			break
		}
		for i := range stride {
			p.addGroup(group, func(k int) int { return first + k*stride + i })
		}
	}
}

func (p *Plan) addGroup(size int, row func(k int) int) {
	if row(1) >= p.rows {
		return
	}
	last := &p.passes[len(p.passes)-1]
	last.groups++
	for k := range size {
		index := p.spareIndex()
		if row(k) < p.rows {
			index = p.set.KeyIndex(row(k))
		}
		last.offsets = append(last.offsets, uint32(4*index))
	}
}

func (p *Plan) spareIndex() int { return p.set.Block * p.set.Lanes }

// Sort sorts the first n rows of keys, and overwrites the first spare row.
func (p *Plan) Sort(keys []uint32) {
	spare := keys[p.spareIndex():][:p.set.Lanes]
	for i := range spare {
		spare[i] = math.MaxUint32
	}
	for _, pass := range p.passes {
		if pass.groups > 0 {
			pass.run(&keys[0], &pass.offsets[0], pass.groups)
		}
	}
}
