package beam

import (
	"context"
	"math"
	"slices"
)

// expand builds the nodes, and returns their best children in the order of their steps.
func (p *pass) expand(ctx context.Context, placed int) []key {
	p.plan.Origin = p.greatestLoad
	if p.flowtime {
		p.plan.Origin = p.parents.lastCompletion()
	}
	for _, w := range p.workers {
		clear(w.needed)
	}
	if p.sharesSide {
		p.side = p.sideOfBestNode(placed)
	}
	return p.bestChildren(ctx, placed, p.guessThreshold(placed))
}

func (p *pass) sideOfBestNode(placed int) int {
	if placed <= 2 {
		return placed - 1
	}
	best := slices.Index(p.chosen, slices.Min(p.chosen))
	p.nodes.build(p, best)
	w := p.workers[0]
	w.findTails(best)
	return w.chooseSide(placed, p.nodes.mask(best)[:p.blocks()])
}

// bestChildren first tries a guess at the worst score that will stay, which spares the
// workers most of the children that they would only throw out again.
func (p *pass) bestChildren(ctx context.Context, placed int, guess float32) []key {
	// Below this many times per worker, waking it takes longer than the work.
	const timesPerWorker = 60_000
	count := len(p.nodes.nodes)
	work := int64(count) * int64(p.machines+4) * int64(min(len(p.columns), mostChildren)+100)
	workers := p.workers[:max(min(int64(len(p.workers)), work/timesPerWorker), 1)]
	for _, threshold := range []float32{guess, noThreshold} {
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
	byBatch := make([][]key, len(p.nodes.nodes)/nodesPerBatch+1)
	for _, w := range workers {
		for keys := w.keys; len(keys) > 0; {
			batch, count := batchOf(keys[0]), 1
			for count < len(keys) && batchOf(keys[count]) == batch {
				count++
			}
			byBatch[batch] = keys[:count]
			keys = keys[count:]
		}
	}
	for _, keys := range byBatch {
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
