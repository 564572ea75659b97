package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
)

// plainCost shares nothing with the solvers, not even their evaluator. It knows no release dates or weights.
func plainCost(t *testing.T, in *solver.Instance, objective, order string) int64 {
	m := in.Machines()
	free, starts := make([]int64, m), make([]int64, m)
	costs := map[string]int64{}
	seen := map[int]bool{}
	previous := solver.NoJob
	for number := range strings.FieldsSeq(order) {
		job, err := strconv.Atoi(number)
		check(t, err)
		job--
		seen[job] = true
		var end int64
		for i, time := range in.Job(job) {
			starts[i] = max(end, free[i]+in.Setup(i, previous, job))
			end = starts[i] + time
			free[i] = end
		}
		if in.Flow() != solver.Buffered {
			copy(free, starts[1:]) // without waiting too, a job leaves a machine as it starts on the next
		}
		for i := m - 2; i > 0 && in.Flow() == solver.NoWait; i-- {
			free[i-1] = free[i] - in.Job(job)[i]
		}
		costs["makespan"] = end
		costs["flowtime"] += end
		costs["tardiness"] += max(end-in.Due(job), 0)
		previous = job
	}
	if len(seen) != in.Jobs() || len(strings.Fields(order)) != in.Jobs() {
		t.Fatalf("%s: the order does not have each job once", in.Name)
	}
	return costs[objective]
}

func readRecords(t *testing.T) []map[string]string {
	file, err := os.Open("../../docs/records.csv")
	check(t, err)
	defer file.Close()
	return parseCSV(t, file, ',')
}

func TestEveryRecordHoldsAndBeatsTheKnownValue(t *testing.T) {
	records := readRecords(t)
	folders := map[string]string{"ta": "", "SDST": "", "VFR": "vrf-large/", "I_": "tardiness/"}
	for prefix, folder := range folders {
		t.Run(prefix, func(t *testing.T) {
			for _, record := range records {
				source := record["instance"]
				if !strings.HasPrefix(source, prefix) {
					continue
				}
				if folder != "" {
					source = testdata(t, folder+source+".txt")
				}
				checkRecord(t, source, record)
			}
		})
	}
}

func checkRecord(t *testing.T, source string, record map[string]string) {
	objective, objectiveErr := solver.ParseObjective(record["objective"])
	flow, flowErr := solver.ParseFlow(record["flow"])
	instances, err := data.Loader{Bounds: string(data.BestBounds), Flow: flow}.Load(source)
	check(t, errors.Join(objectiveErr, flowErr, err))
	in := instances[0]
	cost := plainCost(t, in, record["objective"], record["order"])
	known, isKnown := in.Known(objective)
	isAsListed := in.FormatTime(cost) == record["value"] && in.FormatTime(known) == record["previous"]
	if !isKnown || !isAsListed || cost >= known {
		t.Errorf("%s: %d against %d, but the line has %s and %s", in.Name, cost, known, record["value"], record["previous"])
	}
}

func TestRealKnownValuesOfRealShopsAreBuiltIn(t *testing.T) {
	for _, set := range realSets {
		for k, row := range expected(t, "best-known/"+set.table+".csv", ',') {
			source := row["name"]
			if set.objective == solver.Tardiness {
				source = testdata(t, "tardiness/"+source+".txt")
			} else if row["jobs"] == "500" && k%5 != 0 {
				continue // each with setups takes a tenth of a second to make
			}
			instances, err := data.Loader{Bounds: string(data.BestBounds), Flow: set.flow}.Load(source)
			check(t, err)
			if known, isKnown := instances[0].Known(set.objective); !isKnown || fmt.Sprint(known) != row["value"] {
				t.Errorf("%s, %s: got %d, want %s", set.table, row["name"], known, row["value"])
			}
		}
	}
}

// realSets are the benchmarks of real shops.
var realSets = []struct {
	name, table string
	flow        solver.Flow
	objective   solver.Objective
}{
	{"blocking", "taillard-blocking", solver.Blocking, solver.Makespan},
	{"no-wait", "taillard-no-wait", solver.NoWait, solver.Makespan},
	{"setups", "sdst-makespan", solver.Buffered, solver.Makespan},
	{"tardiness", "vallada-tardiness", solver.Buffered, solver.Tardiness},
}

func TestRealKnownValuesAreBuiltIn(t *testing.T) {
	instances, err := data.Loader{Bounds: string(data.BestBounds)}.Load(
		testdata(t, "vrf/VFR?0_*"), testdata(t, "vrf-large"), data.TaillardSet)
	check(t, err)
	named := map[string]*solver.Instance{}
	for _, in := range instances {
		named[in.Name] = in
	}
	for _, row := range expected(t, "best-known/vrf-makespan.csv", ',') {
		in := named[row["name"]]
		if in.FormatTime(in.UpperBound) != row["ub"] || in.FormatTime(in.LowerBound) != cmp.Or(row["lb"], "0") {
			t.Errorf("%s has the bounds %d and %d", in.Name, in.LowerBound, in.UpperBound)
		}
	}
	for _, row := range expected(t, "best-known/taillard-flowtime.csv", ',') {
		if in := named[row["name"]]; in.FormatTime(in.BestFlowtime) != row["ub"] {
			t.Errorf("%s has the flowtime %d", in.Name, in.BestFlowtime)
		}
	}
}

func TestRealOrdersAreNeverBelowAShippedLowerBound(t *testing.T) {
	orders := map[string][]string{}
	for _, table := range []string{"vrf-makespan", "taillard-flowtime"} {
		for _, row := range expected(t, "best-known/"+table+".csv", ',') {
			orders[row["name"]] = append(orders[row["name"]], row["order"])
		}
	}
	for _, row := range expected(t, "taillard/best-schedules.csv", ';') {
		name := strings.ToLower(row["Name"])
		orders[name] = append(orders[name], row["Permutation"])
	}
	for _, record := range readRecords(t) {
		orders[record["instance"]] = append(orders[record["instance"]], record["order"])
	}
	instances, err := data.Loader{Bounds: string(data.BestBounds)}.Load(
		testdata(t, "vrf/VFR?0_*"), testdata(t, "vrf-large"), data.TaillardSet)
	check(t, err)
	for _, in := range slices.Concat(instances, data.Taillard(data.Bounds2005), data.Taillard(data.Bounds1993)) {
		if len(orders[in.Name]) == 0 {
			t.Errorf("%s has no order", in.Name)
		}
		for _, order := range orders[in.Name] {
			if makespan := plainCost(t, in, "makespan", order); makespan < in.LowerBound {
				t.Errorf("%s: an order takes %d, but %s gives the lower bound %d",
					in.Name, makespan, in.BoundSource, in.LowerBound)
			}
		}
		const unconfirmed = "VFR800_40_1" // its published bound is above both of these, and below every order
		mustBeProven := in.Jobs() >= 100 && strings.HasPrefix(in.Name, "VFR") && in.Name != unconfirmed
		if mustBeProven && in.LowerBound > in.Floor(solver.Makespan) && in.LowerBound > twoMachineBound(in, in.LowerBound) {
			t.Errorf("%s: nothing proves the lower bound %d", in.Name, in.LowerBound)
		}
	}
}

// twoMachineBound is that of Lageweg, Lenstra and Rinnooy Kan (Operations Research 26, 1978). For each pair
// of machines it makes those between them mere delays, and then Johnson's rule is optimal.
func twoMachineBound(in *solver.Instance, enough int64) (bound int64) {
	n, m := in.Jobs(), in.Machines()
	before := make([][]int64, m+1) // by machine and job: the work ahead of it
	before[0] = make([]int64, n)
	for i := range m {
		for j := range n {
			before[i+1] = append(before[i+1], before[i][j]+in.Job(j)[i])
		}
	}
	a, b, tails := make([]int64, n), make([]int64, n), make([]int64, n)
	for second := 1; second < m; second++ {
		for first := 0; first < second && bound < enough; first++ {
			for j := range n {
				a[j] = before[second][j] - before[first][j]
				b[j] = before[second+1][j] - before[first+1][j]
				tails[j] = before[m][j] - before[second+1][j]
			}
			start, end := slices.Min(before[first]), slices.Min(before[second])
			for _, j := range solver.Johnson(a, b) {
				end = max(end, start+a[j]) + in.Job(j)[second]
				start += in.Job(j)[first]
			}
			bound = max(bound, end+slices.Min(tails))
		}
	}
	return bound
}
