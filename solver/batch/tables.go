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
	t := &tables{plan: plan, times: make([]float32, routines.Padded(n)*m)}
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
	return t
}

// addTimes is for a shop whose timing has no details.
func (t *tables) addTimes(routines *simd.Set, in *solver.Instance) {
	if t.timeBytes = laneBytes(in); t.timeBytes == 2 && in.LongestTime() <= math.MaxUint8 {
		t.timeBytes = 1
	}
	if width := routines.LookupWidth(in.Jobs()); t.timeBytes == 1 && width > 0 {
		t.lookups = lookupTables(in, width)
	} else if t.timeBytes > 0 {
		t.groups = inGroups(in.Jobs(), t.timeBytes, in.Job)
	}
}

// inGroups lays out a row of values for each job as [group][job][simd.GroupBytes], padded with zeros.
func inGroups(jobs, elementBytes int, rowOf func(job int) []int64) (groups [][]byte) {
	perGroup := simd.GroupBytes / elementBytes
	for j := range jobs {
		for k, value := range rowOf(j) {
			if k/perGroup == len(groups) {
				groups = append(groups, simd.Aligned[byte](jobs*simd.GroupBytes))
			}
			putElement(groups[k/perGroup][j*simd.GroupBytes+k%perGroup*elementBytes:][:elementBytes], value)
		}
	}
	return groups
}

// putElement writes the element's greatest value for any that is greater, which makes a sum stick.
func putElement(element []byte, value int64) {
	if len(element) == 1 {
		element[0] = byte(value) // which is only chosen if all fit
		return
	}
	value = min(value, 1<<(8*len(element))-1)
	for b := range element {
		element[b] = byte(value >> (8 * b))
	}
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

// laneBytes picks the narrowest lanes for the jobs' ends, or 0 if they need 64 bits.
// Two-byte sums stick at their maximum and are then redone, so they need only be likely to fit;
// four-byte sums wrap, so they need proof.
func laneBytes(in *solver.Instance) int {
	switch usual := in.Makespan(in.FileOrder()); {
	case usual+usual/10 < math.MaxUint16:
		return 2
	case in.MakespanCeiling() < math.MaxUint32:
		return 4
	}
	return 0
}
