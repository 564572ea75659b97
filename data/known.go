package data

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"slices"
	"strconv"

	"github.com/seqmine/seqmine/solver"
)

// Benchmark is a published instance, with what is known of it. Zero means unknown.
type Benchmark struct {
	Name                   string // such as "ta001" or "VFR100_20_1"
	LowerBound, UpperBound int64  // on the makespan
	BestFlowtime           int64
}

// Recognise finds the instance of Taillard's, or of Vallada, Ruiz and Framinan's, that has the
// same times. Only [BestBounds] covers the flowtime and the latter instances.
func Recognise(in *solver.Instance, bounds BoundSet) (Benchmark, bool) {
	size := [2]int{in.Jobs(), in.Machines()}
	group := slices.Index(taillardSizes[:], size)
	for index := 10 * group; group >= 0 && index < 10*group+10; index++ {
		if known := taillard(index, bounds); known.SameTimes(in) {
			found := Benchmark{Name: known.Name, LowerBound: known.LowerBound, UpperBound: known.UpperBound}
			if bounds == BestBounds {
				found.BestFlowtime = taillardFlowtimes[index]
			}
			return found, true
		}
	}
	entries, isVRFSize := vrfTable[size]
	if !isVRFSize || in.Decimals > 0 || bounds != BestBounds {
		return Benchmark{}, false
	}
	digest := timesDigest(in)
	for k, entry := range entries {
		if entry.digest == digest {
			name := fmt.Sprintf("VFR%d_%d_%d", in.Jobs(), in.Machines(), k+1)
			return Benchmark{Name: name, LowerBound: entry.lower, UpperBound: entry.upper}, true
		}
	}
	return Benchmark{}, false
}

// timesDigest is the start of the SHA-256 of the times, job by job, each followed by a space.
func timesDigest(in *solver.Instance) uint64 {
	var text []byte
	for j := range in.Jobs() {
		for _, t := range in.Job(j) {
			text = append(strconv.AppendInt(text, t, 10), ' ')
		}
	}
	sum := sha256.Sum256(text)
	return binary.BigEndian.Uint64(sum[:])
}

// applyBoundSet gives an instance what the set knows of it, if anything.
func applyBoundSet(in *solver.Instance, bounds BoundSet) {
	if known, found := Recognise(in, bounds); found {
		in.LowerBound = known.LowerBound
		in.UpperBound = known.UpperBound
		in.BestFlowtime = known.BestFlowtime
		in.BoundSource = boundSources[bounds]
	}
}
