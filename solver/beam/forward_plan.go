package beam

import (
	"math"
	"slices"

	"github.com/seqmine/seqmine/solver"

	"github.com/seqmine/seqmine/solver/internal/scope"
	"github.com/seqmine/seqmine/solver/internal/simd"
)

// plan is a guide's constants at one depth. They are worked out for the leader, the
// node that scored best, and everything is measured from it, which keeps 24 bits enough.
//
// The bare numbers in this file only centre and scale the tuned terms, so that a strength of 0 is a
// fair start and one of 1 a clear change. Changing one means tuning the guides again.
type plan struct {
	simd.ForwardFactors
	leader   prefix
	unplaced []uint64 // the leader's
	origin   int64
	machines []machinePlan
	family   float32 // what finishing one is worth

	strengths [forwardTermCount]float64
	stage     int       // for which the next three hold; −1 for none
	steady    []float64 // by column: the price of its traits
	parting   []float64 // and of being the last job
	batches   []float64 // by family: its share of the jobs that come next
	prices    []float32 // by column: of having been placed
}

type machinePlan struct {
	toDo         int64 // the leader's
	weight, tail float32
}

func (plan *plan) resize(columns int) {
	plan.steady = resized(plan.steady, columns)
	plan.parting = resized(plan.parting, columns)
	plan.prices = resized(plan.prices, columns)
	plan.stage = -1
}

// outlook is how the jobs that the leader has left stand to their dates.
type outlook struct {
	now              float64 // when the leader's last job ends
	left             float64 // jobs, after the child
	weight           float64 // of those
	lateNow, lateEnd float64 // shares of that
}

func (p *pass) date(job int) float64 { return p.dates[job] + p.grace }

func (p *pass) planDepth(leader int) {
	plan := &p.plan
	left, toDo := p.nodes.clocksOf(leader)
	plan.leader = p.nodes.nodes[leader]
	plan.unplaced = append(plan.unplaced[:0], p.nodes.mask(leader)...)
	plan.origin = left[0]

	o := p.lookAhead(float64(left[p.Machines-1]))
	under := p.conditions(o)
	for term := range plan.strengths {
		plan.strengths[term] = strength(p.guide, term, under[:])
	}
	p.weighMachines(toDo, o)
	if stage := len(p.History) * stages / p.Jobs; stage != plan.stage {
		plan.stage = stage
		p.priceTraits()
	}
	worth := 1.0 // of one tick wasted on every machine
	if p.charges {
		worth = p.priceCharges(o)
	} else {
		clear(plan.prices)
	}
	p.fillTable(worth)

	t := &plan.strengths
	plan.ForwardFactors = simd.ForwardFactors{
		Strides: [2]float32{
			float32(p.meanTime * exp(product(0.3, t[forwardStride])-0.2)),
			float32(p.meanTime * exp(product(0.3, t[forwardStride+1])+0.4)),
		},
		Enough: float32(p.meanTime * exp(product(0.3, t[forwardEnough])+0.5)),
		Waste:  float32(worth),
		Ghosts: [2]float32{float32(worth * 0.2 * t[forwardGhost]), float32(worth * 0.1 * t[forwardGhost+1])},
		Slack:  float32(-worth * t[forwardSlack] / float64(p.Machines)),
		Bound:  float32(worth * 0.1 * t[forwardBound]),
	}
	plan.family = float32(worth * 0.7 * t[forwardFamily] * p.meanSetup)
}

func (p *pass) lookAhead(now float64) outlook {
	o := outlook{now: now, left: float64(p.Jobs - len(p.History) - 1)}
	if len(p.History) == 0 {
		o.now = float64(p.Machines) * p.meanTime
	}
	if !p.charges && !p.In.Has(solver.ReleaseDates) {
		o.lateNow, o.lateEnd = 1, 1
		return o
	}
	end := o.now + product(o.left, p.meanSize)
	var jobs float64
	for column := range eachBit(p.plan.unplaced) {
		job := p.columns[column]
		jobs++
		o.weight += p.weights[job]
		if p.date(job) < o.now {
			o.lateNow += p.weights[job]
		}
		if p.date(job) < end {
			o.lateEnd += p.weights[job]
		}
	}
	o.weight = max(o.weight, 1e-6)
	o.lateNow /= o.weight
	o.lateEnd /= o.weight
	o.weight *= (o.left + 0.5) / jobs // the window stands for the jobs beyond it
	return o
}

// conditions returns the values of the guide's columns. Far beyond
// the shops that guides are tuned on, they are as at the edge.
func (p *pass) conditions(o outlook) [13]float64 {
	n, m := float64(p.Jobs), float64(p.Machines)
	progress := (2*float64(len(p.History))+1)/n - 1
	is := func(condition bool) float64 {
		if condition {
			return 1
		}
		return 0
	}
	return [...]float64{
		1,
		progress,
		product(progress, progress) - 0.33,
		2 * exp(-o.left/m),
		min(max(log(m/15), -1.6), 1.4),
		0.7 * min(max(log(n/100), -2), 1.8),
		min(2*p.meanSetup/p.meanTime, 3) - 1,
		is(scope.HasFamilies(p.In)) - 0.5,
		is(p.In.Flow() == solver.Blocking),
		is(p.In.Flow() == solver.NoWait),
		min(p.Alike, 1.5),
		product(2, o.lateNow) - 1,
		product(2, o.lateEnd) - 1.5,
	}
}

// weighMachines shares a weight of one among the machines.
func (p *pass) weighMachines(toDo []int64, o outlook) {
	const usualVariation, farthest = 0.57, 10
	plan, t := &p.plan, &p.plan.strengths
	most := slices.Max(toDo)
	deviation := usualVariation * p.meanTime * math.Sqrt(o.left+4) // of a load
	plan.machines = plan.machines[:0]
	var sum float32
	for i, work := range toDo {
		place := p.Place(i)
		shortfall := min(float64(most-work)/deviation, farthest)
		exponent := product(2*t[forwardTilt], place) + product(6*t[forwardBow], place*place)
		exponent -= product(0.3*t[forwardLoad], shortfall)
		if i == 0 {
			exponent += t[forwardFirst]
		}
		if i == p.Machines-1 {
			exponent += t[forwardLast]
		}
		tail := float64(work-most) + product(0.7*float64(p.Machines-1-i), p.meanTime)
		plan.machines = append(plan.machines, machinePlan{toDo: work, weight: float32(exp(exponent)), tail: float32(tail)})
		sum += plan.machines[i].weight
	}
	for i := range plan.machines {
		plan.machines[i].weight /= sum
	}
}

// priceTraits stops the search from spending the easy jobs first.
func (p *pass) priceTraits() {
	plan, t := &p.plan, &p.plan.strengths
	for column := range eachBit(p.needed) {
		job := p.columns[column]
		var price float64
		for k, trait := range &p.traits[job] {
			price += product(t[forwardJobs+k], trait)
		}
		plan.steady[column] = 0.3 * price
		leaving := &p.leaving[job]
		plan.parting[column] = 0.3 * (product(t[forwardLeave], leaving[0]) + product(t[forwardLeave+1], leaving[1]))
	}
}

// priceCharges estimates what each job would cost if it were left, by running the leader's jobs on the
// dispatch's one machine. Placing a job spares its own charge, but delays the late jobs ahead of it.
// It returns what a tick of waste costs.
func (p *pass) priceCharges(o outlook) (worth float64) {
	plan, t := &p.plan, &p.plan.strengths
	pace := exp(0.15 * t[forwardPace])
	stride := pace * p.meanSize
	rest := o.left * stride
	horizons := [horizonCount]float64{0, 4 * stride, 0.15 * rest, 0.5 * rest, rest}
	var trust [horizonCount]float64 // in each horizon, in place of the estimate
	for k := range horizons {
		horizons[k] = o.now + float64(horizons[k])
		trust[k] = 0.1 + product(0.15, t[forwardHorizons+k])
	}
	ahead := 0.4 + product(0.3, t[forwardAhead])
	urgent := 0.1 * t[forwardUrgent] * o.weight
	blur := 1 / (product(2, stride) + product(0.1, rest)) // an estimate is off by about the inverse of this

	clock := o.now
	var lateWeight, allWeight float64
	for column := range eachBit(p.needed) {
		job := p.columns[column]
		size, date, weight := product(pace, p.Sizes[job]), p.date(job), p.weights[job]
		end := max(clock+size, float64(p.In.Release(job))+p.totals[job])
		expected := max(end-date, 0)
		charge := expected
		for k, horizon := range &horizons {
			charge += product(trust[k], max(horizon-date, 0)-expected)
		}
		price := product(ahead*lateWeight, size) - product(weight, charge)
		if date < horizons[2] {
			price += product(urgent, p.traits[job][traitSize])
		}
		plan.prices[column] = float32(price)
		if hasBit(plan.unplaced, column) {
			clock = end
			allWeight += weight
			lateWeight += product(weight, min(max(0.5+product(end-date, blur), 0), 1))
		}
	}
	byEnd := min(max(0.5+product(0.3, t[forwardLateAtEnd]), 0), 1)
	lateShare := product(byEnd, o.lateEnd) + (1-byEnd)*lateWeight/max(allWeight, 1e-6)
	return o.weight * exp(t[forwardWorth]) * (lateShare + 0.03)
}

// fillTable adds the traits to the prices, and writes the rows that change with the depth.
func (p *pass) fillTable(worth float64) {
	plan := &p.plan
	batch := p.countBatches() * worth
	for column := range eachBit(p.needed) {
		job := p.columns[column]
		plan.prices[column] += float32(worth * plan.steady[column])
		parting := product(worth, plan.parting[column])
		if batch != 0 {
			parting -= product(batch, plan.batches[p.families[job]])
		}
		cells := p.table[cell(column, 0, simd.RowTimes+p.Machines):]
		cells[simd.RowPrice*simd.Span] = plan.prices[column] + float32(parting)
		cells[simd.RowRelease*simd.Span] = float32(p.In.Release(job) - plan.origin)
		if p.charges {
			cells[simd.RowDate*simd.Span] = float32(p.date(job) - float64(plan.origin))
			cells[simd.RowWeight*simd.Span] = float32(p.weights[job])
		}
	}
}

// countBatches weighs each family's jobs, the less the later they come in the dispatch.
// It returns the ticks that it is worth to be set up for all of them.
func (p *pass) countBatches() float64 {
	const fade = 0.9 // so about the next ten jobs count
	if !scope.HasFamilies(p.In) {
		return 0
	}
	plan := &p.plan
	plan.batches = resized(plan.batches, p.familyCount)
	clear(plan.batches)
	share := 1 - fade
	for column := range eachBit(plan.unplaced) {
		plan.batches[p.families[p.columns[column]]] += share
		if share *= fade; share < 1e-3 {
			break
		}
	}
	return plan.strengths[forwardBatch] * p.meanSetup
}
