package beam

import (
	"math"

	"github.com/seqmine/seqmine/solver/internal/simd"
)

// twosidedPlan is a guide's constants at one depth of one instance.
type twosidedPlan struct {
	simd.Factors
	offset   int32        // every schedule starts at this time, which keeps idle/end in check
	weights  [2][]float32 // by side and machine
	features jobFeatures
	jobTerms [2][]float32 // by side and column
}

func (p *twosidedPass) startPlan() {
	for side := range p.plan.weights {
		p.plan.weights[side] = make([]float32, p.Machines)
		p.plan.jobTerms[side] = make([]float32, p.blocks()*simd.Columns)
	}
	p.plan.offset = 1
	if isTuned(p.guide) {
		const mostOffset = 1 << 28
		// It holds for the whole pass, whose width may vary.
		offset := p.Mean * exp(strength(p.guide, termOffset, p.Conditions(p.guide.Objective(), p.Jobs/2, 0)))
		p.plan.offset = int32(min(max(offset, 1), mostOffset))
	}
}

// planDepth readies the plan for children that have so many jobs.
func (p *twosidedPass) planDepth(placed int) {
	if !isTuned(p.guide) {
		p.planPublished(placed)
		return
	}
	n, m := float64(p.Jobs), float64(p.Machines)
	wide := wideness(p.width)
	if stage := (p.Jobs + stages - 1) / stages; (placed-1)%stage == 0 {
		p.planStage(p.Conditions(p.guide.Objective(), min(placed+stage/2, p.Jobs), wide))
	}
	under := p.Conditions(p.guide.Objective(), placed, wide)
	balance := exp(strength(p.guide, termBound, under))
	// worth is what one more unit of idle time on every machine adds to the score.
	var worth float64
	if p.flowtime {
		worth = n - float64(placed)
		p.plan.Bound = 1
		p.plan.Idle = float32(worth * balance)
	} else {
		greatest := float64(p.GreatestLoad)
		worth = greatest / (product(p.Mean, (float64(placed)+m)/2) + float64(p.plan.offset))
		p.plan.Bound = float32(balance)
		p.plan.Idle = float32(greatest)
		p.plan.Ghost = float32(balance * strength(p.guide, termGhost, under))
	}
	p.plan.Job = float32(0.3 * worth)
	p.plan.Slack = float32(-worth / m * strength(p.guide, termSlack, under))
}

func (p *twosidedPass) planStage(under conditions) {
	var strengths [termCount]float64
	for term := range strengths {
		strengths[term] = strength(p.guide, term, under)
	}
	p.plan.EnoughSlack = int32(min(p.Mean*exp(0.5+strengths[termEnough]), math.MaxInt32))
	const longestGhost = 1 << 28 // which keeps its bound within 31 bits
	p.plan.Stride = int32(min(p.Mean*exp(strengths[termStride]), float64(longestGhost/p.Machines)))
	for k := range p.plan.features {
		p.plan.features[k] = float32(strengths[termJobs+k])
	}
	for side := range p.sides() {
		p.weighMachines(side, &strengths)
		for column, job := range p.columns {
			p.plan.jobTerms[side][column] = p.Features[side][job].Dot(&p.plan.features)
		}
	}
}

// weighMachines shares a weight of one among a side's machines after its first, which never waits.
func (p *twosidedPass) weighMachines(side int, strengths *[termCount]float64) {
	weights := p.plan.weights[side]
	var sum float64
	for i := 1; i < p.Machines; i++ {
		place := p.Place(i)
		exponent := product(strengths[termTilt], place) + product(strengths[termBow], place*place)
		exponent -= product(strengths[termLoad], p.Shortfalls[p.Along(side, i)])
		if i == p.Machines-1 {
			exponent += strengths[termLast]
		}
		weights[i] = float32(exp(exponent))
		sum += float64(weights[i])
	}
	for i := 1; i < p.Machines; i++ {
		weights[i] /= float32(sum)
	}
}

func (p *twosidedPass) planPublished(placed int) {
	if placed == 1 {
		for _, weights := range p.plan.weights {
			for i := range weights {
				weights[i] = 1
			}
		}
	}
	share := float64(placed) / float64(p.Jobs)
	if p.flowtime {
		// The guide is divided by α, so that ΣC counts once, as in a tuned one.
		p.plan.Bound = 1
		p.plan.Idle = float32((1 - share) * float64(p.Jobs) / float64(p.Machines))
		return
	}
	p.plan.Bound = float32(share)
	p.plan.IdleByBound = float32(1 - share)
	p.plan.Idle = float32((1 - share) * float64(p.GreatestLoad))
}
