package main

import (
	"cmp"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
)

// plainCost shares nothing with the solvers, not even their evaluator.
func plainCost(t *testing.T, in *solver.Instance, objective, order string) int64 {
	free := make([]int64, in.Machines()+1)
	var flowtime int64
	seen := map[int]bool{}
	for number := range strings.FieldsSeq(order) {
		job, err := strconv.Atoi(number)
		check(t, err)
		seen[job] = true
		for i, time := range in.Job(job - 1) {
			free[i+1] = max(free[i+1], free[i]) + time
		}
		flowtime += free[in.Machines()]
	}
	if len(seen) != in.Jobs() || len(strings.Fields(order)) != in.Jobs() {
		t.Fatalf("%s: the order does not have each job once", in.Name)
	}
	return map[string]int64{"makespan": free[in.Machines()], "flowtime": flowtime}[objective]
}

func readRecords(t *testing.T) []map[string]string {
	file, err := os.Open("../../docs/records.csv")
	check(t, err)
	defer file.Close()
	return parseCSV(t, file, ',')
}

func TestEveryRecordHoldsAndBeatsTheKnownValue(t *testing.T) {
	records := readRecords(t)
	for set, prefix := range map[string]string{"Taillard": "ta", "VRF": "VFR"} {
		t.Run(set, func(t *testing.T) {
			for _, record := range records {
				source := record["instance"]
				if !strings.HasPrefix(source, prefix) {
					continue
				}
				if set == "VRF" {
					source = testdata(t, "vrf-large/"+source+".txt")
				}
				instances, err := data.Loader{Bounds: string(data.BestBounds)}.Load(source)
				check(t, err)
				objective, err := solver.ParseObjective(record["objective"])
				check(t, err)
				in := instances[0]
				cost, known := plainCost(t, in, record["objective"], record["order"]), in.BestKnown(objective)
				isAsListed := in.FormatTime(cost) == record["value"] && in.FormatTime(known) == record["previous"]
				if !isAsListed || cost >= known {
					t.Errorf("%s: %d against %d, but the line has %s and %s",
						in.Name, cost, known, record["value"], record["previous"])
				}
			}
		})
	}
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
		if in.Jobs() >= 100 && strings.HasPrefix(in.Name, "VFR") && in.LowerBound > in.MakespanFloor() {
			t.Errorf("%s: nothing proves the lower bound %d", in.Name, in.LowerBound)
		}
	}
}
