package data_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
)

func applyBounds(text string) (*solver.Instance, error) {
	instances, err := data.Format{}.Read(strings.NewReader(layouts["job-major"]), "dir/VFR4_3_1_Gap.txt")
	if err != nil {
		return nil, err
	}
	return instances[0], data.ApplyBounds(data.Format{}, strings.NewReader(text), "b", instances)
}

func TestBoundsFiles(t *testing.T) {
	for text, want := range map[string]string{
		"name,jobs,machines,lb,ub\nother,1,1,1,1\nVFR4_3_1,4,3,28,30\n":                 "28 30 <nil>",
		"\ufeffBounds;;\r\n\r\nInstance;UB;Lower bound\r\nvfr4_3_1_Gap.txt;30,0;28\r\n": "28 30 <nil>",
		"problem,instance,bks,source\nflow,sets/VFR4_3_1.txt,30,a\nflow,other,99,b\n":   "0 30 <nil>",
		"| Instanz | Best known | LB |\n|---|---|---|\n| VFR4_3_1 | **30** | - |\n":     "0 30 <nil>",
		"instance_name;makespan;best_lb;best_ub\nVFR4_3_1;33;28;30\n":                   `0 0 b:1: what does the column "best_ub"`,
		"name ub\nVFR4_3_1 30\n":                         "0 30 <nil>",
		"name,jobs,machines,lb,ub\nVFR4_3_1,3,4,28,30\n": "0 0 b:2: VFR4_3_1 is 3x4 here, but was read as 4x3",
		"name,jobs,machines,lb,ub\nVFR4_3_1,4,3,30\n":    "0 0 b:2: the row has 4 cells",
		"name,lb,ub\nVFR4_3_1,31,30\n":                   "0 0 b:2: VFR4_3_1: the lower bound 31",
		"name,lb,ub\nVFR4_3_1,850,900\n":                 "0 0 b:2: VFR4_3_1: the lower bound 850 cannot be",
		"name,ub\nVFR4_3_1,3\n":                          "0 0 b:2: VFR4_3_1: the upper bound 3 cannot be",
		"name,ub\nVFR4_3_1,30\nVFR4_3_1,31\n":            "0 0 b:3: \"vfr4_3_1\" has other bounds on line 2",
		"name,ub\nother,30\n":                            "0 0 b:1: it has no row for",
		"VFR4_3_1,30\n":                                  "0 0 b:1: found no table of bounds",
	} {
		if in, err := applyBounds(text); !strings.HasPrefix(fmt.Sprint(in.LowerBound, in.UpperBound, err), want) {
			t.Errorf("%q: got %d %d %v, want %s", text, in.LowerBound, in.UpperBound, err, want)
		}
	}
}

func FuzzBounds(f *testing.F) {
	f.Add("name,jobs,machines,lb,ub\nVFR4_3_1,4,3,28,30\n")
	f.Fuzz(func(t *testing.T, text string) {
		if in, _ := applyBounds(text); in.LowerBound < 0 ||
			in.UpperBound != 0 && in.UpperBound < max(in.LowerBound, in.Floor(solver.Makespan)) {
			t.Errorf("accepted the bounds %d and %d", in.LowerBound, in.UpperBound)
		}
	})
}

func TestTaillardAndGeneratedInstances(t *testing.T) {
	ta001 := data.Taillard(data.Bounds1993)[0]
	got := fmt.Sprint(ta001.Job(0), ta001.Job(19), ta001.LowerBound, ta001.UpperBound)
	if got != "[54 79 16 66 58] [94 77 40 31 28] 1232 1278" {
		t.Error(got)
	}
	few, _ := data.Generate("a", 1, 5, 3, 2)
	more, _ := data.Generate("a", 1, 5, 3, 3)
	other, _ := data.Generate("b", 1, 5, 3, 2)
	if !few[1].SameTimes(more[1]) || few[1].SameTimes(few[0]) || few[1].SameTimes(other[1]) {
		t.Error("generated instances do not follow their prefix and seed")
	}
}
