package data

import (
	"fmt"
	"slices"
	"strings"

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
	index = slices.IndexFunc(taillardTable(), func(row knownRow) bool {
		return row.number("jobs") == int64(in.Jobs()) && row.number("machines") == int64(in.Machines()) && hasTimesOfSeed(in, row.number("seed"))
	})
	return index, index >= 0
}

// Recognise finds the textbook instance of Taillard's, or of Vallada, Ruiz and Framinan's, or the hybrid
// benchmark's, that poses the same problem. Only [BestBounds] covers the flowtime and all but Taillard's.
func Recognise(in *solver.Instance, bounds BoundSet) (Benchmark, bool) {
	const largestVRF = 800
	var row knownRow
	switch index, isTaillards := findTaillard(in); {
	case in.Has(solver.Timing):
		row = findHybrid(in)
	case isTaillards:
		benchmark := taillardBenchmark(index, bounds)
		if bounds == BestBounds {
			benchmark.BestFlowtime = taillardTable()[index].number("flowtime")
		}
		return benchmark, true
	case in.Jobs()%10+in.Machines()%5+in.Decimals == 0 && in.Jobs() <= largestVRF:
		row = findRow(vrfTable(), digestOf(in, 0), "")
	}
	// A digest does not tell a matrix from the same numbers in other rows.
	if row == nil || bounds != BestBounds || !in.Has(solver.Timing) && !strings.HasPrefix(row["name"], fmt.Sprintf("VFR%d_", in.Jobs())) {
		return Benchmark{}, false
	}
	return Benchmark{Name: row["name"], LowerBound: row.number("lower"), UpperBound: row.number("upper")}, true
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
		if row := findRow(tardinessTable(), digestOf(in, in.Jobs()), ""); row != nil {
			in.SetKnown(solver.Tardiness, row.number("tardiness"))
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
		in.UpperBound, in.KnownSource = taillardTable()[index].number("blocking"), blockingSource
	case found && features == solver.NoWaitFlow:
		in.UpperBound, in.KnownSource = taillardTable()[index].number("no_wait"), naderiSource
	case found && features == solver.SetupTimes:
		for _, level := range setupLevels {
			if (builtIn{index, level}).hasSetupsOf(in) {
				in.UpperBound, in.KnownSource = taillardTable()[index].number(fmt.Sprint("sdst", level)), naderiSource
			}
		}
	}
}
