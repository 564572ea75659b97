package batch

import (
	"context"
	"math"
	"math/bits"

	"github.com/seqmine/seqmine/solver/internal/simd"
	"github.com/seqmine/seqmine/solver/internal/stations"
)

// vectorKernel drives the assembly routines. It orders one register of vectors
// at a time, and measures two at a time, since makespans fit lanes half as wide.
type vectorKernel struct {
	*simd.Set
	vectors    []exactVector
	registers  []laneWeights
	whole      []wholeWeights
	wholeCount int // so many of whole stand for the first registers
	jobBits    int

	keys, nearTies []uint32
	order          []uint16 // [position][2·Lanes] of twice the job number
	done           []byte
	scalar         scalarKernel
	narrow         shopKernel[uint16]
	wide           shopKernel[uint32]
	lanes          *stations.Lanes
	noMargin       [16]int32
}

// load prepares the vectors for instances whose times are at most longest. It reorders them, and the rows alike.
func (k *vectorKernel) load(vectors []exactVector, rows [][]int64, longest int64, jobBits int) {
	k.vectors, k.jobBits, k.wholeCount = vectors, jobBits, 0
	if takesWholeKeys(k.Set, longest) {
		k.wholeCount = wholeFirst(vectors, rows, longest, 31-jobBits) / k.Lanes
	}
	for v := range (len(vectors) + k.Lanes - 1) / k.Lanes * k.Lanes {
		if v/k.Lanes == len(k.registers) {
			k.registers = append(k.registers, newLaneWeights(k.Lanes, vectors[0].machines))
			k.whole = append(k.whole, newWholeWeights(k.Lanes, vectors[0].machines))
		}
		register := k.registers[v/k.Lanes]
		if v/k.Lanes < k.wholeCount {
			k.whole[v/k.Lanes].set(v%k.Lanes, &vectors[v], longest)
			register.margin[v%k.Lanes] = 0
		} else if v < len(vectors) {
			register.set(v%k.Lanes, &vectors[v], longest, 31-jobBits)
		} else {
			register.unset(v % k.Lanes)
		}
	}
}

// evaluate fills the instance's column of rows. orderJobs is for the register that starts at a row.
func (k *vectorKernel) evaluate(ctx context.Context, in *member, rows [][]int64, orderJobs func(in *member, first int, order []uint16)) {
	if padded := k.Padded(in.Jobs()); len(k.nearTies) < padded {
		k.nearTies = make([]uint32, padded)
		k.order = simd.Aligned[uint16](padded * 2 * k.Lanes)
		k.done = simd.Aligned[byte](padded * 4 * k.Lanes)
	}
	if room := in.tables.plan.Room(); len(k.keys) < room {
		k.keys = simd.Aligned[uint32](room)
	}
	for first := 0; first < len(rows) && ctx.Err() == nil; first += 2 * k.Lanes {
		orderJobs(in, first, k.order)
		// A missing second register repeats the first: every lane must hold valid jobs.
		second := first + k.Lanes
		if second >= len(rows) {
			second = first
		}
		orderJobs(in, second, k.order[k.Lanes:])
		k.measure(ctx, in, rows[first:min(first+2*k.Lanes, len(rows))])
	}
}

// orderJobs applies Johnson's rule for the register that starts at vector first.
func (k *vectorKernel) orderJobs(in *member, first int, order []uint16) {
	register := k.registers[first/k.Lanes]
	vectors := k.vectors[first:]
	if first/k.Lanes < k.wholeCount {
		whole := k.whole[first/k.Lanes]
		k.WholeKeys(k.keys, in.tables.whole, whole.weights, whole.bias, k.jobBits)
	} else {
		k.roundedKeys(in, register, vectors)
	}
	in.tables.plan.Sort(k.keys)

	k.unpack(in, order, register.margin, func(lane, start, end int) { k.settleRun(in, &vectors[lane], order, lane, start, end) })
}

// unpack reads the orders off the sorted keys, and has each run of near ties settled.
func (k *vectorKernel) unpack(in *member, order []uint16, margin []int32, settle func(lane, start, end int)) {
	var runStart, runEnd [16]int
	var open uint16
	for _, nearTie := range k.Unpack(order, k.nearTies, k.keys, margin, in.Jobs(), k.jobBits) {
		position := simd.Row(nearTie)
		for lanes := simd.Lanes(nearTie); lanes != 0 && position < in.Jobs(); lanes &= lanes - 1 {
			lane := bits.TrailingZeros16(lanes)
			if runEnd[lane] != position {
				settle(lane, runStart[lane], runEnd[lane])
				runStart[lane] = position - 1
			}
			runEnd[lane] = position + 1
		}
		open |= simd.Lanes(nearTie)
	}
	for ; open != 0; open &= open - 1 {
		lane := bits.TrailingZeros16(open)
		settle(lane, runStart[lane], runEnd[lane])
	}
}

// roundedKeys decides exactly which group a job is in, where the floats cannot.
func (k *vectorKernel) roundedKeys(in *member, register laneWeights, vectors []exactVector) {
	margin := register.margin
	if vectors[0].isOneSided {
		margin = k.noMargin[:] // the two sums are the very same
	}
	for _, nearTie := range k.Keys(k.keys, k.nearTies, in.tables.times, register.weights, register.bias,
		margin, k.jobBits) {
		job := simd.Row(nearTie)
		for lanes := simd.Lanes(nearTie); lanes != 0 && job < in.Jobs(); lanes &= lanes - 1 {
			lane := bits.TrailingZeros16(lanes)
			// The key is min(A, B) in either group, so a wrong group only needs it inverted.
			if key := &k.keys[k.KeyIndex(job)+lane]; vectors[lane].inTail(in.Job(job)) != (*key>>31 == 1) {
				*key ^= math.MaxUint32 << k.jobBits
			}
		}
	}
}

func (k *vectorKernel) settleRun(in *member, v *exactVector, order []uint16, lane, start, end int) {
	if start == end {
		return
	}
	stride := 2 * k.Lanes
	inTail := k.keys[k.KeyIndex(start)+lane]>>31 == 1
	weights := v.digit(0, sideOf(inTail))
	for position := start; position < end; position++ {
		job := int(order[position*stride+lane] / 2)
		k.scalar.add(job, in.tables.dot(weights, job, k.Block))
	}
	for i, rival := range k.scalar.settle(in.Instance, v, inTail) {
		order[(start+i)*stride+lane] = uint16(2 * rival.job)
	}
}

// measure turns k.order into the costs of up to two registers of vectors.
func (k *vectorKernel) measure(ctx context.Context, in *member, rows [][]int64) {
	var costs [32]int64
	for first := 0; first < len(rows); {
		first += k.measureRow(ctx, in, laneOrders{k.order[first:], 2 * k.Lanes}, costs[first:])
	}
	for lane, row := range rows {
		if row[in.column] = costs[lane]; costs[lane] == stuck {
			row[in.column] = k.measureLane(ctx, in, lane)
		}
	}
}

// measureRow returns how many lanes it has taken.
func (k *vectorKernel) measureRow(ctx context.Context, in *member, order laneOrders, costs []int64) int {
	switch {
	case in.shop != nil && in.shop.laneBytes == 2:
		k.narrow.measure(ctx, k.NarrowOrders, in, order, costs)
		return k.NarrowOrders.Lanes()
	case in.shop != nil:
		k.wide.measure(ctx, k.WideOrders, in, order, costs)
		return k.WideOrders.Lanes()
	case in.laneShop != nil:
		if k.lanes == nil || k.lanes.LaneShop != in.laneShop {
			k.lanes = in.laneShop.NewLanes()
		}
		k.lanes.Costs(costs, in.objective, in.Jobs(), func(lane, place int) int { return int(order.entries[place*order.width+lane] / 2) })
		return k.Lanes
	case in.tables.timeBytes == 0:
		costs[0] = stuck
		return 1
	case in.tables.timeBytes == 4:
		charge(in.charges, costs[:k.Lanes], simd.Words[uint32](k.advance(in, order.entries)), order)
		return k.Lanes
	}
	charge(in.charges, costs[:2*k.Lanes], simd.Words[uint16](k.advance(in, order.entries)), order)
	return 2 * k.Lanes
}

// advance runs order through all machines, and returns a row of ends for each position.
func (k *vectorKernel) advance(in *member, order []uint16) []byte {
	rowBytes := 4 * k.Lanes
	done := k.done[:in.Jobs()*rowBytes]

	if in.tables.lookups != nil {
		for g, group := range in.tables.lookups {
			k.AdvanceByLookup(k.done, group, order, in.Jobs(), g == 0)
		}
		return done
	}
	clear(done)
	perGroup := simd.GroupBytes / in.tables.timeBytes
	for g, group := range in.tables.groups {
		k.Advance(done, group, order, in.tables.timeBytes, min(perGroup, in.Machines()-g*perGroup))
	}
	return done
}

func (k *vectorKernel) measureLane(ctx context.Context, in *member, lane int) int64 {
	k.scalar.order = resize(k.scalar.order, in.Jobs())
	for position := range k.scalar.order {
		k.scalar.order[position] = int(k.order[position*2*k.Lanes+lane] / 2)
	}
	return k.scalar.cost(ctx, in)
}
