package data_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
)

// awkwardShop is small, so that squares and coincidences are common, and has names that mean something.
func awkwardShop(r *rand.Rand) *solver.Instance {
	jobs, machines, most := 1+r.IntN(6), 1+r.IntN(4), []int64{3, 100, 100_000}[r.IntN(3)]
	table := func(rows, columns int) (all [][]int64) {
		for range rows {
			row := make([]int64, columns)
			for c := range row {
				row[c] = r.Int64N(most)
			}
			all = append(all, row)
		}
		return all
	}
	names := func(count int) (list []string) {
		words := []string{
			"Saw",
			"Oak door",
			"Due",
			"Total",
			"7",
			"a,\"b\"",
			"Пила",
			"Dry (h)",
			"M2",
			"Setup",
			"Start",
			"#1",
		}
		for k := 0; k < count; k++ {
			list = append(list, words[r.IntN(2+r.IntN(len(words)-1))]+strings.Repeat("x", k))
		}
		return slices.Clip(list[:count*r.IntN(2)])
	}
	in, _ := solver.NewInstance("shop", table(jobs, machines))
	in.Decimals, in.Unit = r.IntN(2)*r.IntN(4), []solver.Unit{0, solver.Minutes, solver.Days}[r.IntN(3)]
	if list := names(jobs); len(list) > 0 {
		in.JobNames = list
	}
	if list := names(machines); len(list) > 0 {
		in.MachineNames = list
	}
	d := solver.Details{WeightDecimals: r.IntN(2)}
	for _, list := range []*[]int64{&d.Release, &d.Due, &d.Weights} {
		if r.IntN(2) == 0 {
			*list = table(1, jobs)[0]
		}
	}
	if d.Due != nil {
		d.Due[0] = []int64{solver.NoDueDate, -1, -10}[r.IntN(3)]
	}
	families := jobs
	if r.IntN(2) == 0 {
		families = 1 + r.IntN(3)
		for range jobs {
			d.Setups.Family = append(d.Setups.Family, r.IntN(families))
		}
	}
	for i, hasBetween := 0, r.IntN(2) == 0; i < machines && hasBetween; i++ {
		d.Setups.Between = append(d.Setups.Between, table(families, families))
	}
	if r.IntN(3) == 0 {
		d.Setups.First = table(machines, families)
	}
	if r.IntN(3) == 0 {
		d.Setups.Own = table(machines, jobs)
	}
	in, _ = in.With(d)
	return in
}

// withoutIdleSetups drops setups that no order can have, such as those of a family with no jobs.
func withoutIdleSetups(description string) string {
	shop, setups, _ := strings.Cut(description, "; setups")
	if !strings.ContainsAny(setups, "123456789") {
		return shop
	}
	return description
}

func TestWhatIsWrittenReadsBackAsTheSameShop(t *testing.T) {
	keptNames := 0
	for seed := range uint64(rounds(2000)) {
		in := awkwardShop(rand.New(rand.NewPCG(seed, 24)))
		format := []string{"txt", "csv", "json", "txt", "csv", "xlsx"}[seed%6]
		var file bytes.Buffer
		lost, err := data.Write(&file, in, format)
		if err != nil && strings.Contains(err.Error(), "due date of -1") {
			continue
		}
		text := file.String()
		back, readErr := data.Format{}.Read(&file, "f")
		if format == "xlsx" {
			text = ""
		}
		if err != nil || readErr != nil {
			t.Fatalf("seed %d, %s: %v, %v\n%s", seed, format, err, readErr, text)
		}
		if got, want := withoutIdleSetups(describeShop(back[0])), withoutIdleSetups(describeShop(in)); got != want {
			t.Fatalf("seed %d, %s:\n%s\ngot  %s\nwant %s", seed, format, text, got, want)
		}
		if lost == nil && in.JobNames != nil {
			keptNames++
			if !slices.Equal(back[0].JobNames, in.JobNames) || in.Unit != 0 && back[0].Unit != in.Unit {
				t.Fatalf("seed %d, %s:\n%s\ngot %q in %s", seed, format, text, back[0].JobNames, back[0].Unit)
			}
		}
	}
	if keptNames < rounds(400) {
		t.Errorf("only %d kept their names", keptNames)
	}
}

func TestWritingKeepsLargeWeightsAndOrdinaryNames(t *testing.T) {
	const byFamily = `"jobs": ["Part A", "_x0041_"], "machines": ["Saw", "Sand"], "times": [[4, 99], [99, 80]], "unit": "minutes",
		"families": ["oak", "pine"], "setups": [[[0, 9], [8, 0]], [[0, 0], [7, 0]]], `
	for shop, want := range map[string]string{
		`{"times": [[0.000000009, 0.000000003], [0.000000002, 0.000000007]], "weights": [20000000000, 3]}`: "[] [] 20000000000",
		`{` + byFamily + `"family": ["oak", "pine"]}`:                                                      "[Saw Sand] [oak pine] 1",
		`{` + byFamily + `"family": ["pine", "pine"]}`:                                                     "[Saw Sand]",
	} {
		for _, format := range []string{"json", "csv", "xlsx"} {
			instances, err := data.Format{}.Read(strings.NewReader(shop), "f")
			if err != nil {
				t.Fatal(err)
			}
			var file bytes.Buffer
			lost, _ := data.Write(&file, instances[0], format)
			if format == "xlsx" {
				book, _ := excelize.OpenReader(bytes.NewReader(file.Bytes()))
				rows, _ := book.GetRows("Orders")
				if size, _ := book.GetSheetDimension("Orders"); !strings.HasSuffix(size, fmt.Sprint(len(rows))) {
					t.Errorf("%d rows are declared as %s", len(rows), size)
				}
			}
			back, err := data.Format{}.Read(&file, "f")
			if err != nil || lost != nil {
				t.Fatalf("%s as %s: %v, lost %v", shop, format, err, lost)
			}
			got := fmt.Sprint(back[0].MachineNames, back[0].FamilyNames, " ", back[0].FormatWeight(0))
			hasJobs := instances[0].JobNames == nil || slices.Equal(back[0].JobNames, instances[0].JobNames)
			if !hasJobs || !strings.HasPrefix(strings.Replace(got, "[M1 M2]", "[]", 1), want) {
				t.Errorf("%s as %s: got %s, with %q", shop, format, got, back[0].JobNames)
			}
		}
	}
}

// rounds is a quarter as many in a short run.
func rounds(all int) int {
	if testing.Short() {
		return all / 4
	}
	return all
}
