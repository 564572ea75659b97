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

// findTaillard returns which of Taillard's instances has the same times.
func findTaillard(in *solver.Instance) (index int, found bool) {
	group := slices.Index(taillardSizes[:], [2]int{in.Jobs(), in.Machines()})
	for index := 10 * group; group >= 0 && index < 10*group+10; index++ {
		if hasTimesOfSeed(in, taillardTable[index].seed) {
			return index, true
		}
	}
	return 0, false
}

// Recognise finds the textbook instance of Taillard's, or of Vallada, Ruiz and Framinan's, or the hybrid
// benchmark's, that poses the same problem. Only [BestBounds] covers the flowtime and all but Taillard's.
func Recognise(in *solver.Instance, bounds BoundSet) (Benchmark, bool) {
	if in.Has(solver.Timing) {
		entry, found := findHybrid(in)
		if !found || bounds != BestBounds {
			return Benchmark{}, false
		}
		return entry.Benchmark, true
	}
	if index, found := findTaillard(in); found {
		benchmark := taillardBenchmark(index, bounds)
		if bounds == BestBounds {
			benchmark.BestFlowtime = taillardFlowtimes[index]
		}
		return benchmark, true
	}
	size := [2]int{in.Jobs(), in.Machines()}
	entries, isVRFSize := vrfTable[size]
	if !isVRFSize || in.Decimals > 0 || bounds != BestBounds {
		return Benchmark{}, false
	}
	digest := digestOf(in, 0)
	for k, entry := range entries {
		if entry.digest == digest {
			name := fmt.Sprintf("VFR%d_%d_%d", in.Jobs(), in.Machines(), k+1)
			return Benchmark{Name: name, LowerBound: entry.lower, UpperBound: entry.upper}, true
		}
	}
	return Benchmark{}, false
}

// digestOf is the start of the SHA-256 of the times, job by job, and so many due dates, each followed by a space.
func digestOf(in *solver.Instance, dueDates int) uint64 {
	var text []byte
	for j := range in.Jobs() {
		for _, t := range in.Job(j) {
			text = append(strconv.AppendInt(text, t, 10), ' ')
		}
	}
	for j := range dueDates {
		text = append(strconv.AppendInt(text, in.Due(j), 10), ' ')
	}
	sum := sha256.Sum256(text)
	return binary.BigEndian.Uint64(sum[:])
}

// Apply gives an instance what the set knows of it, if anything.
func (bounds BoundSet) Apply(in *solver.Instance) {
	if known, found := Recognise(in, bounds); found {
		in.LowerBound = known.LowerBound
		in.UpperBound = known.UpperBound
		in.BestFlowtime = known.BestFlowtime
		in.BoundSource = boundSources[bounds]
	}
	if bounds == BestBounds {
		applyRealTables(in)
	}
}

// applyRealTables gives an instance the value of any table that is for its very shop and flow.
func applyRealTables(in *solver.Instance) {
	const largest = 350 // in the set with due dates
	features := in.Features() & solver.Timing
	if features == 0 && in.Has(solver.DueDates) && in.Decimals == 0 && in.Jobs() <= largest {
		if value, found := bestTardiness[digestOf(in, in.Jobs())]; found {
			in.SetKnown(solver.Tardiness, value)
			in.KnownSource = tardinessSource
		}
	}
	if features == 0 {
		return
	}
	applyHybridTable(in)
	index, found := findTaillard(in)
	switch {
	case found && features == solver.BlockingFlow:
		in.UpperBound, in.KnownSource = blockingMakespans[index], blockingSource
	case found && features == solver.NoWaitFlow:
		in.UpperBound, in.KnownSource = noWaitMakespans[index], naderiSource
	case found && features == solver.SetupTimes:
		for k, level := range setupLevels {
			if (builtIn{index, level}).hasSetupsOf(in) {
				in.UpperBound, in.KnownSource = setupMakespans[k][index], naderiSource
			}
		}
	}
}
