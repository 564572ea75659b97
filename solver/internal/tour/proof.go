package tour

// Incumbent is the best order that is known.
type Incumbent interface {
	Cost() int64
	Offer(order []int, cost int64)
}

// Proof is a branch and bound that can be paused. It starts from the assignment bound, and raises it by
// depth-first probes, each for the tours below some length. So it does not get lost if the incumbent is poor.
type Proof struct {
	*Distances
	best       Incumbent
	assignment *Exact
	relaxed    *relaxation
	experience experience // of that relaxation
	mostArcs   int        // of the next relaxation

	bound   int64
	step    int64 // how far above the bound the probe aims; 0 until a relaxation's root is solved
	path    []branch
	turns   int   // spent on the node at its end
	settled []int // the arcs that have been fixed on the path, beside those branched on
}

// NewProof needs an incumbent that has an order.
func (d *Distances) NewProof(best Incumbent) *Proof {
	const arcsPerCity = 40 // enough for most uniform shops of 500 jobs
	p := &Proof{Distances: d, best: best, assignment: NewExact(d.table, d.cities), mostArcs: arcsPerCity * d.cities}
	p.bound = p.assignmentBound()
	return p
}

// Bound returns a value that no order's makespan is below.
func (p *Proof) Bound() int64 { return min(p.bound, p.best.Cost()) }

// Step does a little work, and reports whether more could be gained.
func (p *Proof) Step() (goesOn bool) {
	switch {
	case p.bound >= p.best.Cost():
		return false
	case !p.assignment.IsDone():
		p.assignment.Step()
		p.bound = p.assignmentBound()
	case p.cities-1 > MostJobsToProve || p.bound-p.assignmentBound() >= MaxCost:
		return false
	case p.relaxed == nil || p.bound >= p.relaxed.reach || p.relaxed.isTooCoarse(p.best.Cost()):
		p.widen()
	default:
		p.visit()
	}
	return true
}

func (p *Proof) assignmentBound() int64 { return p.prices + p.assignment.Bound() }

// widen starts on a relaxation with more arcs than the last.
func (p *Proof) widen() {
	p.relaxed = relax(p.cities, p.assignment, p.assignmentBound(), p.best.Cost(), p.mostArcs)
	p.experience = experience{byArc: map[int][2]average{}}
	p.mostArcs *= 2
	p.step, p.turns, p.path, p.settled = 0, 0, nil, nil
}

// aim is the length below which the probe seeks tours.
func (p *Proof) aim() int64 {
	reach := min(p.relaxed.reach, p.best.Cost())
	if p.step == 0 {
		return reach
	}
	return min(p.bound+p.step, reach)
}

// visit does a little work on the node at the end of the path.
func (p *Proof) visit() {
	const probes = 8    // if each were as short as the first
	const mostTurns = 4 // for each city
	r := p.relaxed
	cutoff := r.cutoff(p.aim())
	// Rounding can send the simplex in circles. A bound holds for any prices, so a node that has had its turns goes on with those.
	p.turns++
	hasTurns := p.turns < mostTurns*p.cities
	if !r.solve(cutoff) && hasTurns {
		return
	}
	bound := r.Bound()
	if len(p.path) > 0 {
		p.experience.learn(&p.path[len(p.path)-1], min(bound, cutoff+r.scale))
	}
	if bound > cutoff {
		p.backtrack()
		return
	}
	if p.step == 0 {
		p.bound = max(p.bound, r.length(bound))
	}
	if hasTurns && r.forbidSubtours() {
		return
	}
	p.turns = 0
	if order := r.tour(); order != nil {
		p.best.Offer(order, p.lengthOf(order))
	}
	if p.step == 0 {
		p.step = max((p.aim()-p.bound)/probes, 1)
		return
	}
	arc := p.experience.mostTelling(r)
	if arc < 0 || bound > r.cutoff(p.aim()) {
		p.backtrack()
		return
	}
	p.settle(cutoff-bound, arc)
	p.path = append(p.path, branch{arc: arc, settled: len(p.settled), bound: bound, share: r.Value(arc)})
	r.Limit(arc, 1, 1)
}

// settle fixes the arcs whose other value would cost more than there is room for.
func (p *Proof) settle(room int64, except int) {
	r := p.relaxed
	for arc := range r.arcs {
		if rise, cheaper := r.Regret(arc); rise > room && arc != except && !r.IsFixed(arc) {
			r.Limit(arc, cheaper, cheaper)
			p.settled = append(p.settled, arc)
		}
	}
}

// backtrack moves on from a node that has no tour below the aim.
func (p *Proof) backtrack() {
	p.turns = 0
	for len(p.path) > 0 {
		last := &p.path[len(p.path)-1]
		p.release(last.settled)
		if !last.isLeftOut {
			last.isLeftOut, last.isLearned = true, false
			p.relaxed.Limit(last.arc, 0, 0)
			return
		}
		p.relaxed.Limit(last.arc, 0, 1)
		p.path = p.path[:len(p.path)-1]
	}
	p.release(0)
	p.bound = max(p.bound, p.aim())
	p.step *= 2
}

// release frees all but so many of the settled arcs.
func (p *Proof) release(keep int) {
	for _, arc := range p.settled[keep:] {
		p.relaxed.Limit(arc, 0, 1)
	}
	p.settled = p.settled[:keep]
}

func (d *Distances) lengthOf(order []int) int64 {
	empty := int32(d.cities - 1)
	length, previous := d.prices, empty
	for _, job := range order {
		length += d.between(previous, int32(job))
		previous = int32(job)
	}
	return length + d.between(previous, empty)
}
