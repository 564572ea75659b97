package batch

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/local"
	"github.com/seqmine/seqmine/solver/internal/stations"
)

// scalarKernel is the pure-Go kernel: one vector at a time, in 64-bit integers.
// It also takes the instances that do not fit vector lanes.
type scalarKernel struct {
	tops, paired, free []int64
	keys, unsorted     []uint64
	buckets            []int32
	order              []int
	inserter           *local.Inserter
	dispatcher         *stations.Dispatcher
	settler
}

// orderJobs applies Johnson's rule, into k.order.
func (k *scalarKernel) orderJobs(in *solver.Instance, v *exactVector) {
	jobBits := bits.Len(uint(in.Jobs() - 1))
	keyBits, margin := k.packKeys(in, v, jobBits)
	k.sortKeys(keyBits + 1 + jobBits)

	k.order = resize(k.order, in.Jobs())
	for position, key := range k.keys {
		k.order[position] = int(key & (1<<jobBits - 1))
	}
	inTail := func(position int) bool { return k.keys[position]>>(keyBits+jobBits) != 0 }
	for start, end := 0, 1; margin > 0 && start < len(k.keys); start, end = end, end+1 {
		for end < len(k.keys) && k.keys[end]>>jobBits-k.keys[end-1]>>jobBits < margin && inTail(end) == inTail(start) {
			end++
		}
		if end-start > 1 {
			for _, job := range k.order[start:end] {
				k.add(job, k.tops[job])
			}
			for i, rival := range k.settle(in, v, inTail(start)) {
				k.order[start+i] = rival.job
			}
		}
	}

}

// packKeys fills k.unsorted with group, key and job number. Keys at least
// margin apart are surely in the right order; a margin of 0 means exact keys.
func (k *scalarKernel) packKeys(in *solver.Instance, v *exactVector, jobBits int) (keyBits int, margin uint64) {
	k.tops = resize(k.tops, in.Jobs())
	k.unsorted = resize(k.unsorted, in.Jobs())
	first, second := v.digit(0, 0), v.digit(0, 1)
	var nearTie int64
	if v.count() > 1 {
		nearTie = v.slack
	}
	// If both sums fit 32 bits, one multiplication serves both pseudo-machines.
	k.paired = k.paired[:0]
	if nearTie == 0 && v.positive+v.negative <= math.MaxInt32/(v.slack/int64(v.machines)) {
		for i := range first {
			k.paired = append(k.paired, first[i]+second[i]<<32)
		}
	}
	least := int64(math.MaxInt64)
	greatest := int64(math.MinInt64)
	for j := range k.tops {
		var a, b int64
		times := in.Job(j)
		if len(k.paired) > 0 {
			both := dot(k.paired, times)
			a = int64(int32(both))
			b = (both - a) >> 32
		} else {
			a, b = dot(first, times), dot(second, times)
		}
		top, tailMask := min(a, b), uint64((b-a)>>63)
		if max(a-b, b-a) < nearTie {
			top, tailMask = a, 0
			if v.inTail(times) {
				top, tailMask = b, math.MaxUint64
			}
		}
		k.tops[j], k.unsorted[j] = top, tailMask
		least, greatest = min(least, top), max(greatest, top)
	}
	spreadBits := bits.Len64(uint64(greatest - least))
	keyBits = min(spreadBits, 63-jobBits)
	dropped := spreadBits - keyBits
	for j, top := range k.tops {
		key := (uint64(top-least)>>dropped ^ k.unsorted[j]) & (2<<keyBits - 1)
		k.unsorted[j] = key<<jobBits | uint64(j)
	}
	if nearTie > 0 || dropped > 0 {
		margin = uint64(nearTie>>dropped) + 2
	}
	return keyBits, margin
}

// sortKeys sorts k.unsorted, of width bits each, into k.keys: a counting sort
// on the top bits leaves an insertion sort almost nothing to do.
func (k *scalarKernel) sortKeys(width int) {
	const crowded = 32
	bucketBits := min(width, bits.Len(uint(len(k.unsorted)))+1)
	shift := width - bucketBits
	k.keys = resize(k.keys, len(k.unsorted))
	k.buckets = resize(k.buckets, 1<<bucketBits)
	keys, buckets := k.keys, k.buckets
	clear(buckets)
	for _, key := range k.unsorted {
		buckets[key>>shift]++
	}
	var start, fullest int32
	for b, count := range buckets {
		buckets[b] = start
		start += count
		fullest = max(fullest, count)
	}
	for _, key := range k.unsorted {
		keys[buckets[key>>shift]] = key
		buckets[key>>shift]++
	}
	if fullest > crowded {
		slices.Sort(keys)
		return
	}
	for i, key := range keys {
		for ; i > 0 && keys[i-1] > key; i-- {
			keys[i] = keys[i-1]
		}
		keys[i] = key
	}
}

// cost returns what the experiment makes of k.order. If ctx has ended, that means nothing.
func (k *scalarKernel) cost(ctx context.Context, m *member) int64 {
	switch {
	case m.then != nil:
		return m.Cost(m.objective, m.then(ctx, m.Instance, k.order))
	case m.problem != nil:
		if k.inserter == nil || k.inserter.Problem != m.problem {
			k.inserter = m.problem.NewInserter()
		}
		k.inserter.Load(nil)
		built, _ := k.inserter.Build(ctx, k.order)
		return m.Cost(m.objective, built)
	case m.isTextbookMakespan:
		return k.measure(m.Instance)
	case m.stations != nil:
		if k.dispatcher == nil || k.dispatcher.Shop != m.stations {
			k.dispatcher = m.stations.NewDispatcher()
		}
		return k.dispatcher.Cost(m.objective, k.order)
	}
	return m.Cost(m.objective, k.order)
}

// measure returns the textbook makespan of k.order. It takes two jobs at a time, so that
// two chains of dependent additions overlap.
func (k *scalarKernel) measure(in *solver.Instance) int64 {
	k.free = resize(k.free, in.Machines())
	free, order := k.free, k.order
	clear(free)
	if len(order)%2 == 1 {
		var ready int64
		for i, t := range in.Job(order[0]) {
			ready += t
			free[i] = ready
		}
		order = order[1:]
	}
	for ; len(order) > 0; order = order[2:] {
		advanceTwo(free, in.Job(order[0]), in.Job(order[1]))
	}
	return free[len(free)-1]
}

func advanceTwo(free, first, second []int64) {
	first, second = first[:len(free)], second[:len(free)]
	var x, y int64
	for i, f := range free {
		x = max(x, f) + first[i]
		y = max(y, x) + second[i]
		free[i] = y
	}
}
