package tour

import "github.com/seqmine/seqmine/solver/internal/portable"

// branch is an arc that is first taken, and then left out.
type branch struct {
	arc       int
	isLeftOut bool
	settled   int // how many arcs had been fixed before

	// These are as before the branching, to learn from.
	bound     int64
	share     float64
	isLearned bool
}

// experience is what taking and leaving out each arc has added to the bound, for each unit that its share moved.
// On 200 jobs, branching by it takes down to a tenth of the pivots that the share nearest to a half does.
type experience struct {
	byArc   map[int][2]average
	overall [2]average
}

type average struct{ sum, count float64 }

func (a average) with(x float64) average { return average{a.sum + x, a.count + 1} }

// learn takes the first bound below a branch.
func (e *experience) learn(b *branch, bound int64) {
	if b.isLearned {
		return
	}
	b.isLearned = true
	side, moved := 1, 1-b.share
	if b.isLeftOut {
		side, moved = 0, b.share
	}
	const leastMove = 0.01
	gain := float64(max(bound-b.bound, 0)) / max(moved, leastMove)
	own := e.byArc[b.arc]
	own[side] = own[side].with(gain)
	e.byArc[b.arc] = own
	e.overall[side] = e.overall[side].with(gain)
}

// expected leans on the other arcs while one has no record of its own.
func (e *experience) expected(arc, side int) float64 {
	const trust = 0.3 // in the others, as a number of trials
	usual, own := (e.overall[side].sum+1)/(e.overall[side].count+1), e.byArc[arc][side]
	return (own.sum + portable.Product(trust, usual)) / (own.count + trust)
}

// mostTelling returns the free arc whose two branches promise most, or −1. Of whole arcs it prefers one that is taken.
func (e *experience) mostTelling(r *relaxation) int {
	best, most := -1, 0.0
	for arc := range r.arcs {
		if r.IsFixed(arc) {
			continue
		}
		share := r.Value(arc)
		promise := share - 1
		if share > 1-whole && share < whole {
			promise = share * (1 - share) * e.expected(arc, 0) * e.expected(arc, 1)
		}
		if best < 0 || promise > most {
			best, most = arc, promise
		}
	}
	return best
}
