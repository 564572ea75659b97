package batch

import (
	"encoding/binary"
	"math"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/batch/internal/simd"
)

// tables is an instance laid out for the vector routines.
type tables struct {
	plan  *simd.Plan
	times []float32 // [block of jobs][machine][job in block], padded with zeros
	// groups is [group of machines][job][machine in group], padded with zeros,
	// in elements of elementBytes. It is nil if makespans need 64 bits.
	groups       [][]byte
	elementBytes int
}

func newTables(routines *simd.Set, in *solver.Instance, plan *simd.Plan) *tables {
	n, m, block := in.Jobs(), in.Machines(), routines.Block
	t := &tables{plan: plan, times: make([]float32, (n+block-1)/block*block*m), elementBytes: elementBytes(in)}
	for j := range n {
		for i, time := range in.Job(j) {
			t.times[(j/block*m+i)*block+j%block] = float32(time)
		}
	}
	if t.elementBytes == 0 {
		return t
	}
	perGroup := simd.GroupBytes / t.elementBytes
	for first := 0; first < m; first += perGroup {
		group := simd.Aligned[byte](n * simd.GroupBytes)
		for j := range n {
			for i, time := range in.Job(j)[first:min(first+perGroup, m)] {
				element := group[j*simd.GroupBytes+i*t.elementBytes:]
				if t.elementBytes == 2 {
					binary.LittleEndian.PutUint16(element, uint16(time))
				} else {
					binary.LittleEndian.PutUint32(element, uint32(time))
				}
			}
		}
		t.groups = append(t.groups, group)
	}
	return t
}

// elementBytes picks the narrowest lanes for the makespan. Two-byte sums stick
// at their maximum and are then redone, so they need only be likely to fit;
// four-byte sums wrap, so they need proof.
func elementBytes(in *solver.Instance) int {
	usual := in.Makespan(in.FileOrder())
	switch {
	case usual+usual/10 < math.MaxUint16:
		return 2
	case in.MakespanCeiling() <= math.MaxUint32:
		return 4
	}
	return 0
}
