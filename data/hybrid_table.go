package data

import (
	_ "embed"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/seqmine/seqmine/solver"
)

// hybridTable has a line for each instance of the three hybrid benchmarks: the digest of its times, a digit
// for each station's machines, its best known makespan, its name, and a key to hybridSources.
//
//go:embed hybrid_table.txt
var hybridTable string

var hybridSources = map[string]string{
	"fan":       "Fan and others (2023), as MSOLab lists them",
	"msolab":    "MSOLab (2026)",
	"naderi":    "Naderi, Ruiz and Roshanaei (2021), by CP Optimizer",
	"pyjobshop": "PyJobShop's experiments",
	"cp-sat":    "CP-SAT, on Carlier and Néron's instances",
}

// hybridEntry is an instance with identical machines and nothing else.
type hybridEntry struct {
	Benchmark
	counts, source string
}

// hybridsByTimes has several entries where instances differ only in their machines.
var hybridsByTimes = sync.OnceValue(func() map[uint64][]hybridEntry {
	entries := map[uint64][]hybridEntry{}
	for line := range strings.Lines(hybridTable) {
		fields := strings.Fields(line)
		digest, _ := strconv.ParseUint(fields[0], 16, 64)
		value, _ := strconv.ParseInt(fields[2], 10, 64)
		entries[digest] = append(entries[digest], hybridEntry{Benchmark{Name: fields[3], UpperBound: value}, fields[1], hybridSources[fields[4]]})
	}
	return entries
})

func findHybrid(in *solver.Instance) (hybridEntry, bool) {
	if in.Features()&solver.Timing != solver.WithStations || in.Decimals > 0 || !isPlainHybrid(in) {
		return hybridEntry{}, false
	}
	counts := in.Stations().Counts
	for _, entry := range hybridsByTimes()[digestOf(in, 0)] {
		if slices.EqualFunc(counts, []byte(entry.counts), func(count int, digit byte) bool { return count == int(digit-'0') }) {
			return entry, true
		}
	}
	return hybridEntry{}, false
}

// isPlainHybrid holds where the counts of machines say all about a shop's stations.
func isPlainHybrid(in *solver.Instance) bool {
	s := in.Stations()
	for machine, own := range in.AllMachines() {
		for job, times := range s.Times {
			if times[machine] != in.Job(job)[own.Station] {
				return false
			}
		}
	}
	return s.Waits == nil && s.Ready == nil && slices.Concat(s.Down...) == nil
}

func applyHybridTable(in *solver.Instance) {
	if entry, found := findHybrid(in); found {
		in.UpperBound, in.KnownSource = entry.UpperBound, entry.source
	}
}
