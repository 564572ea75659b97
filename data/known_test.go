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
	for size, entries := range vrfTable {
		for k, entry := range entries {
			name := fmt.Sprintf("VFR%d_%d_%d", size[0], size[1], k+1)
			lower[name] = entry.lower
			if entry.lower > entry.upper {
				t.Errorf("%s has the bounds %d and %d", name, entry.lower, entry.upper)
			}
		}
	}
	for index, entry := range taillardTable {
		for set, bounds := range entry.bounds {
			if best := entry.bounds[0][1]; bounds[0] > best {
				t.Errorf("ta%03d: the lower bound of %s is %d, above %d", index+1, boundSets[set], bounds[0], best)
			}
		}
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
