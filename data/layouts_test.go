package data_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
)

const jobRows = "5 7 9\n6 2 8\n4 4 1\n9 3 0\n"

// moreLayouts all hold fourByThree.
var moreLayouts = []string{
	"Job,1,2,3,4\nDrill,5,6,4,9\nMill,7,2,4,3\nPack,9,8,1,0\n",
	"Job 1 2 3 4\nMachine A 5 6 4 9\nMachine B 7 2 4 3\nMachine C 9 8 1 0\n",
	"Job Machine A Machine B Machine C\na 5 7 9\nb 6 2 8\nc 4 4 1\nd 9 3 0\n",
	"Job,1,2,3\nChair,5,7,9\nTable,6,2,8\nStool,4,4,1\nDesk,9,3,0\n",
	"Big chair 5 7 9\nTable 6 2 8\nLow oak stool 4 4 1\nDesk 9 3 0\n",
	"Chair,5,7,9\nM8,6,2,8\nM10,4,4,1\nDesk,9,3,0\n",
	"3 4\n0 5 1 7 2 9\n0 6 1 2 2 8\n0 4 1 4 2 1\n0 9 1 3 2 0\n",
	"0,5,1,7,2,9\n0,6,1,2,2,8\n0,4,1,4,2,1\n0,9,1,3,2,0\n",
	"```\n0.0 5 1.0 7 2.0 9\n0e0 6 1 2 2 8\n0 4 1 4 2 1\n0 9 1 3 2 0\n```\n",
	"Date: 5 May\nJob,M1,M2,M3\n\x1b[31ma,5,7,9\nb (2),6,2,8\nc,4,4,1\nd,9,3,0\n",
	"jobs=4\nmachines=3\nrow1=5,6,4,9\nrow2=7,2,4,3\nrow3=9,8,1,0\n",
	"M1: 5, 6, 4, 9\nM2: 7, 2, 4, 3\nM3: 9, 8, 1, 0\n",
	"seed = 7\nJ1 = 5 7 9\nJ2 = 6 2 8\nJ3 = 4 4 1\nJ4 = 9 3 0\n",
	"Job,M1,M2,M3\nLot:1,5,7,9\n%2,6,2,8\n# 3,4,4,1\nLot:4,9,3,0\n",
	"4 3\n28 30\n" + jobRows,
	"Week 12\n4 3\n" + jobRows + "Best: 30\n",
	"4 3\n" + jobRows + "Fälligkeit\n20 30 25 40\nGewichte\n1 2 1 1\n",
	"M1,M2,M3\n5,7,9\n6,2,8\n4,4,1\n9,3,0\nBest makespan,30\n",
	"# Plan\n\n| Job | M1 | M2 | M3 |\n|:--|--:|--:|--:|\n| **a** | 5 | 7 | 9 |\n| b | 6 | 2 | 8 |\n| c | 4 | 4 | 1 |\n| d | 9 | 3 | 0 |\n",
	"[[5, 7, 9], [6, 2, 8], [4, 4, 1], [9, 3, 0]]",
	"p = np.array([[5, 7, 9],  # first\n [6, 2, 8], [4, 4, 1], [9, 3, 0]], dtype=int)",
	"[[5. 7. 9.]\n [6. 2. 8.]\n [4. 4. 1.]\n [9. 3. 0.]]\n",
	"int p[4][3] = {{5,7,9},{6,2,8},{4,4,1},{9,3,0}};",
	"% times\nP = [5 7 9; 6 2 8\n4 4 1; 9 3 0];\n",
	"n = 4; m = 3;\np = [| 5, 6, 4, 9\n | 7, 2, 4, 3\n | 9, 8, 1, 0 |];",
	"/* OPL */ nbJobs = 4;\ndue = [9, 9, 9, 9];\np = [[5 6 4 9] [7 2 4 3] [9 8 1 0]];",
	"n=4;m=3;\np = array2d(1..n, 1..m, [\n5,7,9,\n6,2,8,\n4,4,1,\n9,3,0]);",
	`{"M1": [5,6,4,9], "M2": [7,2,4,3], "M3": [9,8,1,0]}`,
	`{"jobs": [{"id": "J1", "p": [5,7,9]}, {"id": "J2", "p": [6,2,8]}, {"id": "J3", "p": [4,4,1]}, {"id": "J4", "p": [9,3,0]}]}`,
	"[[(0,5),(1,7),(2,9)], [(0,6),(1,2),(2,8)], [(0,4),(1,4),(2,1)], [(0,9),(1,3),(2,0)]]",
}

func TestMoreLayoutsNeedNoQuestion(t *testing.T) {
	for _, text := range moreLayouts {
		for _, saved := range []string{text, "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n")} {
			if got := read(data.Format{}, saved); got != fourByThree {
				t.Errorf("%q: got %s", saved, got)
				break
			}
		}
	}
}

// Only a matrix that nothing but its shape explains may come out the other way round, and then it has the more jobs.
func TestRandomInstancesAreReadRightlyOrAsked(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for trial := range rounds(200) {
		in, _ := data.ShopKinds()[trial%5].Generate("", r.Uint64(), 3+r.IntN(10), 3+r.IntN(6))
		for name, text := range newWriter(in, trial%2 == 0).all() {
			got := read(data.Format{}, text)
			isTurned := name[0] == '?' && got == describe(transposed(in)) && in.Jobs() < in.Machines()
			if !isTurned && !leadsTo(data.Format{}, text, describe(in), describe) {
				t.Fatalf("%s:\n%s\ngot %s", name, text, got)
			}
		}
	}
}

// writer sets a matrix out in one layout. Its rows are jobs or machines, as byJob says.
type writer struct {
	rows           [][]int64
	byJob          bool
	jobs, machines int
}

func newWriter(in *solver.Instance, byJob bool) writer {
	w := writer{byJob: byJob, jobs: in.Jobs(), machines: in.Machines()}
	if !byJob {
		w.rows = make([][]int64, in.Machines())
	}
	for j := range in.Jobs() {
		if byJob {
			w.rows = append(w.rows, in.Job(j))
			continue
		}
		for i, t := range in.Job(j) {
			w.rows[i] = append(w.rows[i], t)
		}
	}
	return w
}

// lines formats each row, as %[2]s, with its number, as %[1]d, and a word of its own, as %[3]s.
func (w writer) lines(format, between string) (text string) {
	for k, row := range w.rows {
		times := strings.Join(strings.Fields(strings.Trim(fmt.Sprint(row), "[]")), between)
		text += fmt.Sprintf(format+"%.0[3]s", k+1, times, "ward"+string(rune('a'+k)))
	}
	return text
}

func (w writer) header(corner, format, between string) string {
	for c := range w.rows[0] {
		corner += between + fmt.Sprintf(format, c+1)
	}
	return corner + "\n"
}

func (w writer) all() map[string]string {
	row, column := "J", "M"
	if !w.byJob {
		row, column = column, row
	}
	size := fmt.Sprintln(w.jobs, w.machines)
	declared := fmt.Sprintf("n = %d;\nm = %d;\n", w.jobs, w.machines)
	texts := map[string]string{
		"sized":       size + w.lines("%[2]s\n", " "),
		"answered":    size + w.lines("%[2]s\n", "\t") + "\nBest: 999\n",
		"stream":      strings.ReplaceAll(size, " ", "\n") + w.lines("%[2]s\n", "\n"),
		"labelled":    w.lines(row+"%d: %s\n", " "),
		"keyed":       w.lines(row+"%d=%s\n", ","),
		"sized keys":  declared + w.lines("%[3]s=%[2]s\n", ","),
		"headed":      w.header("", column+"%d", ";") + w.lines("%[3]s;%[2]s\n", ";"),
		"Markdown":    w.header("| x", column+"%d", " | ") + "|---|---|\n" + w.lines("| "+row+"%d | %s |\n", " | "),
		"OPL":         declared + "p = [\n" + w.lines("[%[2]s],\n", ", ") + "];",
		"MiniZinc":    declared + "p = [" + w.lines("| %[2]s\n", ", ") + "|];",
		"JSON object": "{" + strings.TrimSuffix(w.lines(`"`+row+`%d": [%s],`, ","), ",") + "}",
		// In these, nothing but the shape tells jobs from machines.
		"?machines first": fmt.Sprintln(w.machines, w.jobs) + w.lines("%[2]s\n", " "),
		"?bare":           w.lines("%[2]s\n", " "),
		"?CSV":            w.lines("%[2]s\n", ","),
		"?textbook":       w.header("Úloha", "%d", ",") + w.lines("%[3]s,%[2]s\n", ","),
		"?JSON":           "[" + strings.TrimSuffix(w.lines("[%[2]s],", ","), ",") + "]",
		"?MATLAB":         "p = [" + w.lines("%[2]s;\n", " ") + "];",
	}
	if w.byJob {
		var pairs string
		for _, times := range w.rows {
			for i, t := range times {
				pairs += fmt.Sprint(i, " ", t, " ")
			}
			pairs += "\n"
		}
		texts["pairs"] = size + pairs
	}
	return texts
}

func transposed(in *solver.Instance) *solver.Instance {
	flipped, _ := solver.NewInstance("", newWriter(in, false).rows)
	return flipped
}

func TestABenchmarksTimesTellInEveryLayout(t *testing.T) {
	for _, index := range []int{0, 20} {
		in := data.Taillard(data.BestBounds)[index]
		for _, byJob := range []bool{true, false} {
			for name, text := range newWriter(in, byJob).all() {
				if got := read(data.Format{Columns: map[bool][]string{true: {"all"}}[!byJob && strings.Contains(text, "ward")]}, text); got != describe(in) {
					t.Errorf("%s, %s: %.200s", in.Name, name, got)
				}
			}
		}
	}
}

func TestKnownValuesComeOnlyWhenAskedFor(t *testing.T) {
	for bounds, want := range map[string]string{"": "2 1359 0", "best": "2 1359 15151", "1993": "2 1359 0"} {
		instances, err := data.Loader{Bounds: bounds}.Load("ta001-ta002")
		last := instances[len(instances)-1]
		if got := fmt.Sprint(len(instances), last.UpperBound, last.BestFlowtime); err != nil || got != want {
			t.Errorf("%q: got %s, %v", bounds, got, err)
		}
	}
}

func TestAMistypedFirstTimeIsNoPartOfTheRowsName(t *testing.T) {
	got := read(data.Format{Rows: "jobs"}, "Chair 5x 7 9\nTable 6y 2 8\nStool 4z 4 1\n")
	if !strings.HasPrefix(got, "f:") || !strings.Contains(got, `the column "2"`) {
		t.Error(got)
	}
}

func TestAColumnUnderAMachinesNameHoldsNoSize(t *testing.T) {
	if got := read(data.Format{}, "M1\n2\n2\n5\n6\n7\n8\n"); got != "2 / 2 / 5 / 6 / 7 / 8" {
		t.Error(got)
	}
}
