package batch

import (
	"math"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/simd"
)

// tables is an instance laid out for the vector routines.
type tables struct {
	plan  *simd.Plan
	times []float32 // [block of jobs][machine][job in block], padded with zeros
	whole []int16   // the same for [simd.Set.WholeKeys], or nil
	// groups is [group of machines][job][machine in group], padded with zeros,
	// in elements of timeBytes, which is 0 if makespans need 64 bits.
	groups    [][]byte
	timeBytes int
	// lookups stands in for groups where the processor can use it: [group of machines][machine in group][job].
	lookups [][]byte
}

func newTables(routines *simd.Set, in *solver.Instance, plan *simd.Plan) *tables {
	n := in.Jobs()
	m := in.Machines()
	block := routines.Block
	t := &tables{plan: plan, times: make([]float32, routines.Padded(n)*m), timeBytes: timeBytes(in)}
	for j := range n {
		for i, time := range in.Job(j) {
			t.times[(j/block*m+i)*block+j%block] = float32(time)
		}
	}
	if pairs := (m + 1) / 2; takesWholeKeys(routines, in.LongestTime()) {
		t.whole = make([]int16, 2*routines.Padded(n)*pairs)
		for j := range n {
			for i, time := range in.Job(j) {
				t.whole[((j/block*pairs+i/2)*block+j%block)*2+i%2] = int16(time)
			}
		}
	}
	if t.timeBytes == 0 {
		return t
	}
	if width := routines.LookupWidth(n); t.timeBytes == 1 && width > 0 {
		t.lookups = lookupTables(in, width)
		return t
	}
	perGroup := simd.GroupBytes / t.timeBytes
	for first := 0; first < m; first += perGroup {
		group := simd.Aligned[byte](n * simd.GroupBytes)
		for j := range n {
			for i, time := range in.Job(j)[first:min(first+perGroup, m)] {
				for b := range t.timeBytes {
					group[j*simd.GroupBytes+i*t.timeBytes+b] = byte(time >> (8 * b))
				}
			}
		}
		t.groups = append(t.groups, group)
	}
	return t
}

// dot weighs a job's times. These floats are exact, and unlike the instance's own times they are in the cache.
func (t *tables) dot(weights []int64, job, block int) (sum int64) {
	times := t.times[job/block*block*len(weights)+job%block:]
	for i, weight := range weights {
		sum += weight * int64(times[i*block])
	}
	return sum
}

func lookupTables(in *solver.Instance, width int) (groups [][]byte) {
	for first := 0; first < in.Machines(); first += simd.LookupMachines {
		group := simd.Aligned[byte](simd.LookupMachines * width)
		for j := range in.Jobs() {
			for i, time := range in.Job(j)[first:min(first+simd.LookupMachines, in.Machines())] {
				group[i*width+j] = byte(time)
			}
		}
		groups = append(groups, group)
	}
	return groups
}

// timeBytes picks the narrowest times, and so lanes, for the makespan.
// Two-byte sums stick at their maximum and are then redone, so they need only be likely to fit;
// four-byte sums wrap, so they need proof.
func timeBytes(in *solver.Instance) int {
	usual := in.Makespan(in.FileOrder())
	switch short := usual+usual/10 < math.MaxUint16; {
	case short && in.LongestTime() <= math.MaxUint8:
		return 1
	case short:
		return 2
	case in.MakespanCeiling() <= math.MaxUint32:
		return 4
	}
	return 0
}
