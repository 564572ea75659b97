package data

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"encoding/csv"
	"encoding/hex"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/seqmine/seqmine/solver"
)

// knownFiles has the published values, whose sources docs/instances.md gives. An instance that
// cannot be generated is known by a digest: see [digestOf].
//
//go:embed known/*.csv
var knownFiles embed.FS

// Whose values the tables have.
const (
	naderiSource    = "Naderi, Ruiz and Roshanaei (2021)"
	blockingSource  = "Florian Fontan's table, mostly from HyPRR (2025)"
	tardinessSource = "Florian Fontan's table, with Karabulut (2016) and Fernandez-Viagas and others (2018)"
)

var hybridSources = map[string]string{
	"fan":       "Fan and others (2023), as MSOLab lists them",
	"msolab":    "MSOLab (2026)",
	"naderi":    "Naderi, Ruiz and Roshanaei (2021), by CP Optimizer",
	"pyjobshop": "PyJobShop's experiments",
	"cp-sat":    "CP-SAT, on Carlier and Néron's instances",
}

// knownRow is one instance's, by the headings.
type knownRow map[string]string

func (row knownRow) number(heading string) int64 {
	number, _ := strconv.ParseInt(row[heading], 10, 64) // 0 if it is not known
	return number
}

// knownTable reads a table when it is first needed.
func knownTable(name string) func() []knownRow {
	return sync.OnceValue(func() []knownRow {
		content, _ := knownFiles.ReadFile("known/" + name + ".csv") // tests read them all
		records, _ := csv.NewReader(bytes.NewReader(content)).ReadAll()
		return mapped(records[1:], func(record []string) knownRow {
			row := knownRow{}
			for k, heading := range records[0] {
				row[heading] = record[k]
			}
			return row
		})
	})
}

var taillardTable, vrfTable, tardinessTable, hybridTable = knownTable("taillard"), knownTable("vrf"), knownTable("tardiness"), knownTable("hybrid")

// findRow returns the first row that has a digest and such machines, or nil.
func findRow(table []knownRow, digest, machines string) knownRow {
	for _, row := range table {
		if row["digest"] == digest && row["machines"] == machines {
			return row
		}
	}
	return nil
}

// digestOf is the start of the SHA-256 of the times, job by job, and so many due dates, each followed by a space.
func digestOf(in *solver.Instance, dueDates int) string {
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
	return hex.EncodeToString(sum[:8])
}

// findHybrid needs identical machines and nothing else. The table has a digit for each station's number of them.
func findHybrid(in *solver.Instance) knownRow {
	if in.Features()&solver.Timing != solver.WithStations || in.Decimals > 0 || !isPlainHybrid(in) || slices.Max(in.Stations().Counts) > 9 {
		return nil
	}
	return findRow(hybridTable(), digestOf(in, 0), strings.Join(mapped(in.Stations().Counts, strconv.Itoa), ""))
}

func applyHybridTable(in *solver.Instance) {
	if row := findHybrid(in); row != nil {
		in.UpperBound, in.KnownSource = row.number("upper"), hybridSources[row["source"]]
	}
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
