package beam

import (
	"context"
	"math"
	"math/bits"
	"runtime"
	"slices"
	"sync/atomic"
)

const (
	// mostChildren keeps a pass over a huge instance from taking quadratic time.
	mostChildren = 1024
	// Workers take so many nodes at a time: enough that they seldom meet, and few enough that they end together.
	nodesPerBatch = 32
)

// expansion is what both searches do at every depth: it has workers
// visit the nodes, picks the best children, and remembers where each came from.
type expansion struct {
	Visitors []visitor
	Pool     pool
	taken    atomic.Int64 // nodes of this depth, by the visitors
	Selector selector
	JobBits  int
	Chosen   []key    // the nodes, as children of their parents
	History  [][]step // by depth: the same, by job and not by column
}

// visitor is one worker. It builds a node, and offers the children to its own selector.
type visitor struct {
	*selector
	Visit func(node int)
}

// step is a parent's place in its generation, a job or its column, and a side.
type step uint32

func jobBits(jobs int) int { return bits.Len(uint(jobs - 1)) }

func (e *expansion) NewStep(parent, job, side int) step {
	return step((parent<<e.JobBits|job)<<1 | side)
}

func (e *expansion) Split(s step) (parent, job, side int) {
	return int(s >> (e.JobBits + 1)), int(s>>1) & (1<<e.JobBits - 1), int(s & 1)
}

// usefulWorkers leaves out those that would have no batch.
func usefulWorkers(options Pass) int {
	workers := options.Workers
	if workers < 1 {
		workers = runtime.GOMAXPROCS(0)
	}
	return min(workers, (options.Width+nodesPerBatch-1)/nodesPerBatch)
}

// depth describes the nodes to be expanded.
type depth struct{ Nodes, Columns, Machines int }

// BestChildren returns so many children, in the order of their steps. It first tries a guess at the worst
// score that will stay, which spares the workers most of the children that they would only throw out again.
func (e *expansion) BestChildren(ctx context.Context, d depth, wanted int, guess float32) []key {
	// Below this many times per worker, waking it takes longer than the work.
	const timesPerWorker = 60_000
	// Building a node costs about as much as so many more machines, and columns.
	const machineOverhead, columnOverhead = 4, 100
	work := int64(d.Nodes) * int64(d.Machines+machineOverhead) * int64(min(d.Columns, mostChildren)+columnOverhead)
	visitors := e.Visitors[:max(min(int64(len(e.Visitors)), work/timesPerWorker), 1)]
	for _, threshold := range []float32{guess, noThreshold} {
		e.taken.Store(0)
		for _, v := range visitors {
			v.reset(wanted, threshold)
		}
		e.Pool.run(len(visitors), func(k int) { e.takeBatches(ctx, visitors[k], d.Nodes) })
		e.Selector.reset(wanted, noThreshold)
		e.gather(visitors, d.Nodes)
		if len(e.Selector.Keys) >= wanted || threshold == noThreshold {
			break
		}
	}
	e.Selector.Trim()
	return e.Selector.Keys
}

// takeBatches goes on until no node is left, so that no worker waits long for another.
func (e *expansion) takeBatches(ctx context.Context, v visitor, nodes int) {
	for ctx.Err() == nil {
		from := int(e.taken.Add(nodesPerBatch)) - nodesPerBatch
		if from >= nodes {
			break
		}
		for k := from; k < min(from+nodesPerBatch, nodes); k++ {
			v.Visit(k)
		}
	}
	v.Trim()
}

// gather merges the visitors' keys by their steps, which makes the result the same however the nodes were shared.
func (e *expansion) gather(visitors []visitor, nodes int) {
	if len(visitors) == 1 {
		e.Selector.Keys = append(e.Selector.Keys, visitors[0].Keys...)
		return
	}
	batchOf := func(k key) int {
		parent, _, _ := e.Split(step(k))
		return parent / nodesPerBatch
	}
	byBatch := make([][]key, nodes/nodesPerBatch+1)
	for _, v := range visitors {
		for keys := v.Keys; len(keys) > 0; {
			batch, count := batchOf(keys[0]), 1
			for count < len(keys) && batchOf(keys[count]) == batch {
				count++
			}
			byBatch[batch] = keys[:count]
			keys = keys[count:]
		}
	}
	for _, keys := range byBatch {
		e.Selector.Keys = append(e.Selector.Keys, keys...)
	}
}

// GuessThreshold expands a sample of the nodes, for a score that enough children are very likely to be within.
// A wrong guess costs only time.
func (e *expansion) GuessThreshold(nodes, wanted int) float32 {
	const (
		fewestSampled = 32
		mostShare     = 16 // with a larger share of the nodes in the sample, it would cost more than it saves
		usualShare    = 64
		deviations    = 8 // of the sample's count; so many, since good children come in clusters
	)
	if nodes < fewestSampled*mostShare {
		return noThreshold
	}
	sampled := max(fewestSampled, nodes/usualShare)
	expected := float64(sampled) * float64(wanted) / float64(nodes)
	v := e.Visitors[0]
	v.reset(1+int(expected*(1+deviations/math.Sqrt(float64(sampled)))), noThreshold)
	for k := range sampled {
		v.Visit(int(int64(k) * int64(nodes) / int64(sampled)))
	}
	v.Trim()
	return v.Threshold
}

// Record makes the chosen children the next nodes, given each column's job.
func (e *expansion) Record(chosen []key, columns []int) {
	e.Chosen, e.Selector.Keys = chosen, e.Chosen
	steps := make([]step, len(chosen))
	for k, child := range chosen {
		parent, column, side := e.Split(step(child))
		steps[k] = e.NewStep(parent, columns[column], side)
	}
	e.History = append(e.History, steps)
}

// BestNode is the one that scored best as a child.
func (e *expansion) BestNode() int { return slices.Index(e.Chosen, slices.Min(e.Chosen)) }

// Trace returns the jobs of one of the last nodes recorded. Those
// that it has not placed go between its sides, as they come in all.
func (e *expansion) Trace(node int, all []int) []int {
	var sides [2][]int
	placed := make([]bool, len(all))
	for _, steps := range slices.Backward(e.History) {
		parent, job, side := e.Split(steps[node])
		sides[side] = append(sides[side], job)
		placed[job] = true
		node = parent
	}
	slices.Reverse(sides[front])
	middle := slices.DeleteFunc(slices.Clone(all), func(job int) bool { return placed[job] })
	return slices.Concat(sides[front], middle, sides[back])
}

// stages is how many times a pass works out its weights of machines and jobs.
const stages = 24
