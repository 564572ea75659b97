package data

import (
	"encoding/csv"
	"fmt"
	"os"
	"slices"
	"strconv"
	"testing"

	"github.com/seqmine/seqmine/solver"
)

// The VRF files are not shipped, so without them this trusts each record's value, which cmd/seqmine checks.
func TestNoShippedLowerBoundIsAboveAKnownMakespan(t *testing.T) {
	lower := map[string]int64{}
	for _, row := range vrfTable() {
		if lower[row["name"]] = row.number("lower"); row.number("lower") > row.number("upper") {
			t.Errorf("the bounds cross in %v", row)
		}
	}
	for _, row := range taillardTable() {
		for _, set := range boundSets {
			if bound := row.number("lower_" + string(set)); bound == 0 || bound > row.number("upper_best") {
				t.Errorf("the lower bound of %s is wrong in %v", set, row)
			}
		}
	}
	if sizes := fmt.Sprint(len(taillardTable()), len(vrfTable()), len(tardinessTable()), len(hybridTable())); sizes != "120 480 540 1747" {
		t.Errorf("the tables have %s rows", sizes)
	}
	file, err := os.Open("../docs/records.csv")
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	records, err := csv.NewReader(file).ReadAll()
	checked := 0
	for _, record := range records {
		if bound, isVRF := lower[record[0]]; isVRF && record[1] == "makespan" {
			checked++
			if value, _ := strconv.ParseInt(record[2], 10, 64); value < bound {
				t.Errorf("%s has an order of %d, below its lower bound %d", record[0], value, bound)
			}
		}
	}
	if err != nil || checked < 100 {
		t.Errorf("only %d records were checked: %v", checked, err)
	}
}

func TestTaillardsTimesAreRecognisedOnlyWholeAndInTheirUnit(t *testing.T) {
	in := taillard(14, BestBounds)
	known, found := Recognise(in, BestBounds)
	if !found || known.Name != "ta015" || known.UpperBound != 1419 {
		t.Errorf("ta015 is recognised as %+v", known)
	}
	var times [][]int64
	for j := range in.Jobs() {
		times = append(times, slices.Clone(in.Job(j)))
	}
	times[in.Jobs()-1][in.Machines()-1]++
	changed, err := solver.NewInstance("changed", times)
	if err != nil {
		t.Fatal(err)
	}
	in.Decimals = 1
	for _, other := range []*solver.Instance{changed, in} {
		if known, found := Recognise(other, BestBounds); found {
			t.Errorf("%s, with %d decimals, is taken for %s", other.Name, other.Decimals, known.Name)
		}
	}
}
