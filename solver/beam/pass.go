package beam

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"runtime"
	"slices"
	"sync/atomic"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/simd"
)

// The sides of a partial order.
const (
	front = iota
	back
)

// pass is the state of one search. Its table has a column for each job that some node has yet to place.
type pass struct {
	*Shop
	guide    Guide
	flowtime bool
	width    int
	pace     *pace // nil if the width is fixed
	limit    int32 // on a bound
	routines *simd.Set
	plan     plan

	table   []int32 // [block][machine][column]
	columns []int   // each one's job
	moves   []move  // that the table has made since the parents were built
	jobBits int

	parents, nodes *generation
	chosen         []key    // the nodes, as children of the parents
	history        [][]step // by depth: the same, by job and not by column
	workers        []*worker
	crew           crew
	taken          atomic.Int64 // nodes of this depth, by the workers
	selector       selector
	byBatch        [][]key
	narrowed       bool
}

// move is the last column taking the place of one that no node needs.
type move struct{ from, to int }

// step is a parent's place in its generation, a job or its column, and a side.
type step uint32

func (p *pass) newStep(parent, job, side int) step { return step((parent<<p.jobBits|job)<<1 | side) }

func (p *pass) split(s step) (parent, job, side int) {
	return int(s >> (p.jobBits + 1)), int(s>>1) & (1<<p.jobBits - 1), int(s & 1)
}

func newPass(s *Shop, options Pass, routines *simd.Set) *pass {
	p := &pass{
		Shop:     s,
		guide:    options.Guide,
		flowtime: options.Guide.objective == solver.Flowtime,
		width:    options.Width,
		limit:    math.MaxInt32,
		routines: routines,
		columns:  s.in.FileOrder(),
		jobBits:  bits.Len(uint(s.jobs - 1)),
	}
	p.table = simd.Aligned[int32](p.blocks() * s.machines * simd.Columns)
	for j := range s.jobs {
		p.fillColumn(j)
	}
	p.startPlan()
	if options.Beat > 0 && !p.flowtime {
		p.limit = int32(min(s.limit(options.Beat), math.MaxInt32))
	}
	workers := options.Workers
	if workers < 1 {
		workers = runtime.GOMAXPROCS(0)
	}
	for range min(workers, (p.width+nodesPerBatch-1)/nodesPerBatch) {
		p.workers = append(p.workers, newWorker(p))
	}
	if options.Time > 0 {
		p.pace = newPace(p, options.Time)
	}
	p.parents = newGeneration(p)
	p.nodes = newGeneration(p)
	return p
}

func (p *pass) blocks() int { return (len(p.columns) + simd.Columns - 1) / simd.Columns }

func (p *pass) sides() int {
	if p.flowtime {
		return 1
	}
	return 2
}

func (p *pass) fillColumn(column int) {
	at := column/simd.Columns*p.machines*simd.Columns + column%simd.Columns
	for i, t := range p.job(p.columns[column]) {
		p.table[at+i*simd.Columns] = t
	}
}

func (p *pass) run(ctx context.Context) (Outcome, error) {
	defer p.crew.dismiss()
	p.nodes.resize(1)
	p.nodes.setRoot(p)
	for placed := 1; placed <= p.jobs; placed++ {
		p.planDepth(placed)
		if p.pace != nil {
			p.width = p.pace.next(p.jobs-placed+1, len(p.parents.nodes), len(p.nodes.nodes))
		}
		chosen := p.expand(ctx, placed)
		if err := ctx.Err(); err != nil {
			return p.interrupted(), err
		}
		if len(chosen) == 0 {
			return Outcome{Complete: !p.narrowed}, nil
		}
		p.record(chosen)
		p.dropColumns()
		p.parents, p.nodes = p.nodes, p.parents
		p.nodes.resize(len(p.chosen))
	}
	return p.best(), nil
}

// expand builds the nodes, and returns their best children in the order of their steps.
func (p *pass) expand(ctx context.Context, placed int) []key {
	// Below this many times per worker, waking it takes longer than the work.
	const timesPerWorker = 60_000
	count := len(p.nodes.nodes)
	work := int64(count) * int64(p.machines+4) * int64(min(len(p.columns), mostChildren)+100)
	workers := p.workers[:max(min(int64(len(p.workers)), work/timesPerWorker), 1)]
	p.plan.Origin = p.greatestLoad
	if p.flowtime {
		p.plan.Origin = p.parents.lastCompletion()
	}
	for _, w := range p.workers {
		clear(w.needed)
	}
	// A guess spares the workers most of the children that they would only throw out again.
	for _, threshold := range []float32{p.guessThreshold(placed), noThreshold} {
		p.taken.Store(0)
		p.crew.run(len(workers), func(k int) { workers[k].expand(ctx, placed, threshold) })
		p.gather(workers)
		if len(p.selector.keys) >= p.width || threshold == noThreshold {
			break
		}
	}
	p.selector.trim()
	p.narrowed = p.narrowed || len(p.selector.keys) == p.width || len(p.columns) > mostChildren
	return p.selector.keys
}

// gather merges the workers' keys by their steps, which makes the result the same however the nodes were shared.
func (p *pass) gather(workers []*worker) {
	p.selector.reset(p.width, noThreshold)
	if len(workers) == 1 {
		p.selector.keys = append(p.selector.keys, workers[0].keys...)
		return
	}
	batchOf := func(k key) int {
		parent, _, _ := p.split(step(k))
		return parent / nodesPerBatch
	}
	p.byBatch = slices.Grow(p.byBatch[:0], len(p.nodes.nodes)/nodesPerBatch+1)[:len(p.nodes.nodes)/nodesPerBatch+1]
	clear(p.byBatch)
	for _, w := range workers {
		for keys := w.keys; len(keys) > 0; {
			batch, count := batchOf(keys[0]), 1
			for count < len(keys) && batchOf(keys[count]) == batch {
				count++
			}
			p.byBatch[batch], keys = keys[:count], keys[count:]
		}
	}
	for _, keys := range p.byBatch {
		p.selector.keys = append(p.selector.keys, keys...)
	}
}

// guessThreshold expands a sample of the nodes, for a score that enough children are very likely to be within.
func (p *pass) guessThreshold(placed int) float32 {
	const fewestSampled, mostShare = 32, 16
	count := len(p.nodes.nodes)
	if count < fewestSampled*mostShare {
		return noThreshold
	}
	sampled := max(fewestSampled, count/64)
	expected := float64(sampled) * float64(p.width) / float64(count)
	w := p.workers[0]
	w.reset(1+int(expected*(1+8/math.Sqrt(float64(sampled)))), noThreshold)
	for k := range sampled {
		w.visit(placed, int(int64(k)*int64(count)/int64(sampled)))
	}
	w.trim()
	return w.threshold
}

func (p *pass) record(chosen []key) {
	p.chosen, p.selector.keys = chosen, p.chosen
	steps := make([]step, len(chosen))
	for k, child := range chosen {
		parent, column, side := p.split(step(child))
		steps[k] = p.newStep(parent, p.columns[column], side)
	}
	p.history = append(p.history, steps)
}

// dropColumns fills each column that no node needs with the last one.
func (p *pass) dropColumns() {
	p.moves = p.moves[:0]
	for block := p.blocks() - 1; block >= 0; block-- {
		var needed uint32
		for _, w := range p.workers {
			needed |= w.needed[block]
		}
		for unneeded := ^needed; unneeded != 0; {
			lane := bits.Len32(unneeded) - 1
			unneeded &^= 1 << lane
			p.dropColumn(block*simd.Columns + lane)
		}
	}
}

func (p *pass) dropColumn(column int) {
	last := len(p.columns) - 1
	if column > last {
		return
	}
	if column < last {
		p.moves = append(p.moves, move{from: last, to: column})
		p.columns[column] = p.columns[last]
		p.fillColumn(column)
		for _, terms := range p.plan.jobTerms {
			terms[column] = terms[last]
		}
	}
	p.columns = p.columns[:last]
}

// order returns the jobs of one of the last nodes recorded, with those not placed between its sides.
func (p *pass) order(node int) []int {
	var sides [2][]int
	placed := make([]bool, p.jobs)
	for _, steps := range slices.Backward(p.history) {
		parent, job, side := p.split(steps[node])
		sides[side] = append(sides[side], job)
		placed[job] = true
		node = parent
	}
	slices.Reverse(sides[front])
	middle := slices.DeleteFunc(p.in.FileOrder(), func(job int) bool { return placed[job] })
	return slices.Concat(sides[front], middle, sides[back])
}

func (p *pass) outcome(node int) Outcome {
	order := p.order(node)
	return Outcome{Order: order, Cost: p.in.Cost(p.guide.objective, order)}
}

// interrupted finishes the first node. For the flowtime, short jobs go first.
func (p *pass) interrupted() Outcome {
	if p.limit < math.MaxInt32 {
		return Outcome{}
	}
	order := p.order(0)
	if p.flowtime {
		slices.SortStableFunc(order[len(p.history):], func(a, b int) int {
			return cmp.Compare(p.features[front][a][featureSize], p.features[front][b][featureSize])
		})
	}
	return Outcome{Order: order, Cost: p.in.Cost(p.guide.objective, order)}
}

// best measures the finished orders on the instance, by rising cost in units, until none can be better.
func (p *pass) best() Outcome {
	costs := make([]int64, len(p.chosen))
	ranking := make([]int, len(p.chosen))
	for k := range costs {
		p.nodes.build(p, k)
		costs[k] = p.nodes.cost(p, k)
		ranking[k] = k
	}
	first := slices.Index(costs, slices.Min(costs))
	best := p.outcome(first)
	mayBeBetter := func(k int) bool { return costs[k]/p.units*p.ticks < best.Cost }
	ranking = slices.DeleteFunc(ranking, func(k int) bool { return !mayBeBetter(k) })
	slices.SortStableFunc(ranking, func(a, b int) int { return cmp.Compare(costs[a], costs[b]) })
	for _, k := range ranking {
		if !mayBeBetter(k) {
			break
		}
		if other := p.outcome(k); other.Cost < best.Cost {
			best = other
		}
	}
	best.Complete = !p.narrowed
	return best
}
