package data_test

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
)

func readShop(text string) (*solver.Instance, error) {
	instances, err := data.Format{}.Read(strings.NewReader(text), "f")
	if err != nil {
		return nil, err
	}
	return instances[0], nil
}

func TestEveryLayoutOfDetailsReadsAsTheSameShop(t *testing.T) {
	const times, pairs = `"times": [[4, 2], [7, 5], [1, 6]]`, "3 2\n0 4 1 2\n0 7 1 5\n0 1 1 6\n"
	const setups = `"setups": [[[0, 3, 1], [1, 0, 2], [5, 4, 0]], [[0, 2, 9], [2, 0, 8], [7, 6, 0]]]`
	const first, second = "0 3 1\n1 0 2\n5 4 0\n", "0 2 9\n2 0 8\n7 6 0\n"
	for text, inJSON := range map[string]string{
		"3\n2\n30 25 9\n4 2\n7 5\n1 6\n":                      `"due": [30, 25, 9]`,
		"Week 12\r\n3;2\r\n30;2,5;9\r\n4;2\r\n7;5\r\n1;6\r\n": `"due": [30, 2.5, 9]`,
		"3\n2\n4 2\n7 5\n1 6\n" + first + second:              setups,
		pairs + "SSD\nM0\n" + first + "M1\n" + second:         setups,
		pairs + "Reldue\n-1 30 -1 2\n5 -1 -1 -1\n0 9 -1 1.5\nSSD\nM1\n" + first + "M2\n" + second: setups +
			`, "release": [0, 5, null], "due": [30, null, 9], "weights": [2, 1, 1.5]`,
	} {
		got, err := readShop(text)
		want, jsonErr := readShop("{" + times + ", " + inJSON + "}")
		if err != nil || jsonErr != nil {
			t.Fatalf("%q: %v, %v", text, err, jsonErr)
		}
		if got.Features() == 0 || !got.SameTimes(want) || !reflect.DeepEqual(got.Details(), want.Details()) {
			t.Errorf("%q: got %+v, want %+v", text, got.Details(), want.Details())
		}
	}
}

func TestJSONKeepsNamesDecimalsAndFamilies(t *testing.T) {
	in, err := readShop(`{"name": "week", "jobs": ["Chair", "Table"], "machines": ["Saw", "Paint"],
		"times": [[4, 2], [7, 5]], "due": [-1.25, 1e1],
		"families": ["oak", "pine"], "family": ["pine", "oak"], "own_setups": [[0.5, 0], [0, 0]],
		"setups": [[[0, 3], [1, 0]], [[0, 2], [2, 0]]], "first_setups": [[6, 8], [0, 0]]}`)
	if err != nil {
		t.Fatal(err)
	}
	got := fmt.Sprint(in.Name, in.JobNames, in.MachineNames, in.Decimals, in.Job(1), in.Due(0), in.Due(1),
		in.Setup(0, solver.NoJob, 0), in.Setup(0, 0, 1), in.Setup(0, 1, 0))
	if want := "week[Chair Table] [Saw Paint] 2 [700 500] -125 1000 850 100 350"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestEachTableIsForItsOwnShopAndFlow(t *testing.T) {
	for _, c := range []struct {
		source string
		data.Loader
		upper, lower int64
	}{
		{"ta001", data.Loader{}, 1278, 1278},
		{"ta001", data.Loader{Flow: solver.Blocking}, 1374, 0},
		{"ta001", data.Loader{Flow: solver.NoWait, Bounds: "best"}, 1486, 0},
		{"ta001", data.Loader{Flow: solver.NoWait, Bounds: "1993"}, 0, 0},
		{"SDST10_ta001", data.Loader{}, 1330, 0},
		{"sdst50_ta001-ta002", data.Loader{Bounds: "best"}, 1567, 0},
		{"SDST10_ta001", data.Loader{Flow: solver.Blocking}, 0, 0},
		{"SDST10_ta001", data.Loader{Format: data.Format{Ignore: solver.SetupTimes}}, 1278, 1278},
	} {
		instances, err := c.Load(c.source)
		if err != nil {
			t.Fatal(err)
		}
		in := instances[0]
		if in.UpperBound != c.upper || in.LowerBound != c.lower || in.BestFlowtime != 0 {
			t.Errorf("%s, %+v: the bounds are %d, %d and %d",
				c.source, c.Loader, in.LowerBound, in.UpperBound, in.BestFlowtime)
		}
	}
	for _, source := range []string{"SDST20_ta001", "SDST10_ta121", "SDST10_ta001-SDST50_ta002", "sdst20"} {
		if _, err := (data.Loader{}).Load(source); err == nil {
			t.Errorf("%s was loaded", source)
		}
	}
}
