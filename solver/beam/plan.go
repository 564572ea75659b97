package beam

import (
	"math"

	"github.com/seqmine/seqmine/solver/internal/simd"
)

// stages is how many times a pass works out its weights of machines and jobs.
const stages = 24

// plan is a guide's constants at one depth of one instance.
type plan struct {
	simd.Factors
	offset   int32        // every schedule starts at this time, which keeps idle/end in check
	weights  [2][]float32 // by side and machine
	features jobFeatures
	jobTerms [2][]float32 // by side and column
}

func (p *pass) startPlan() {
	for side := range p.plan.weights {
		p.plan.weights[side] = make([]float32, p.machines)
		p.plan.jobTerms[side] = make([]float32, p.blocks()*simd.Columns)
	}
	p.plan.offset = 1
	if p.guide.table != nil {
		const mostOffset = 1 << 28
		// It holds for the whole pass, whose width may vary.
		offset := p.mean * exp(p.guide.strength(termOffset, p.conditions(p.guide.objective, p.jobs/2, 0)))
		p.plan.offset = int32(min(max(offset, 1), mostOffset))
	}
}

// planDepth readies the plan for children that have so many jobs.
func (p *pass) planDepth(placed int) {
	if p.guide.table == nil {
		p.planPublished(placed)
		return
	}
	n, m := float64(p.jobs), float64(p.machines)
	wide := wideness(p.width)
	if stage := (p.jobs + stages - 1) / stages; (placed-1)%stage == 0 {
		p.planStage(p.conditions(p.guide.objective, min(placed+stage/2, p.jobs), wide))
	}
	under := p.conditions(p.guide.objective, placed, wide)
	balance := exp(p.guide.strength(termBound, under))
	// worth is what one more unit of idle time on every machine adds to the score.
	var worth float64
	if p.flowtime {
		worth = n - float64(placed)
		p.plan.Bound = 1
		p.plan.Idle = float32(worth * balance)
	} else {
		greatest := float64(p.greatestLoad)
		worth = greatest / (product(p.mean, (float64(placed)+m)/2) + float64(p.plan.offset))
		p.plan.Bound = float32(balance)
		p.plan.Idle = float32(greatest)
		p.plan.Ghost = float32(balance * p.guide.strength(termGhost, under))
	}
	p.plan.Job = float32(0.3 * worth)
	p.plan.Slack = float32(-worth / m * p.guide.strength(termSlack, under))
}

func (p *pass) planStage(under conditions) {
	var strengths [termCount]float64
	for term := range strengths {
		strengths[term] = p.guide.strength(term, under)
	}
	p.plan.EnoughSlack = int32(min(p.mean*exp(0.5+strengths[termEnough]), math.MaxInt32))
	const longestGhost = 1 << 28 // which keeps its bound within 31 bits
	p.plan.Stride = int32(min(p.mean*exp(strengths[termStride]), float64(longestGhost/p.machines)))
	for k := range p.plan.features {
		p.plan.features[k] = float32(strengths[termJobs+k])
	}
	for side := range p.sides() {
		p.weighMachines(side, &strengths)
		for column, job := range p.columns {
			p.plan.jobTerms[side][column] = p.features[side][job].dot(&p.plan.features)
		}
	}
}

// weighMachines shares a weight of one among a side's machines after its first, which never waits.
func (p *pass) weighMachines(side int, strengths *[termCount]float64) {
	weights := p.plan.weights[side]
	var sum float64
	for i := 1; i < p.machines; i++ {
		place := p.place(i)
		exponent := product(strengths[termTilt], place) + product(strengths[termBow], place*place)
		exponent -= product(strengths[termLoad], p.shortfalls[p.along(side, i)])
		if i == p.machines-1 {
			exponent += strengths[termLast]
		}
		weights[i] = float32(exp(exponent))
		sum += float64(weights[i])
	}
	for i := 1; i < p.machines; i++ {
		weights[i] /= float32(sum)
	}
}

func (p *pass) planPublished(placed int) {
	if placed == 1 {
		for _, weights := range p.plan.weights {
			for i := range weights {
				weights[i] = 1
			}
		}
	}
	share := float64(placed) / float64(p.jobs)
	if p.flowtime {
		// The guide is divided by α, so that ΣC counts once, as in a tuned one.
		p.plan.Bound = 1
		p.plan.Idle = float32((1 - share) * float64(p.jobs) / float64(p.machines))
		return
	}
	p.plan.Bound = float32(share)
	p.plan.IdleByBound = float32(1 - share)
	p.plan.Idle = float32((1 - share) * float64(p.greatestLoad))
}
