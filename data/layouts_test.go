package data_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
)

// readNoting returns what was read or the error, and the notes.
func readNoting(format data.Format, text string) (got, notes string) {
	format.Note = func(note string) { notes += note + "\n" }
	got = read(format, text)
	return got, notes
}

const jobRows = "5 7 9\n6 2 8\n4 4 1\n9 3 0\n"

// moreLayouts all hold fourByThree, and must say what their notes match.
var moreLayouts = map[string]string{
	"Job,1,2,3,4\nDrill,5,6,4,9\nMill,7,2,4,3\nPack,9,8,1,0\n":                    "list the jobs.*--rows jobs",
	"Дело;1;2;3;4\nСверло;5;6;4;9\nФреза;7;2;4;3\nУпаковка;9;8;1;0\n":             "--header no(?s:.*)--rows jobs",
	"作業 1 2 3 4\n装置 1 5 6 4 9\n装置 2 7 2 4 3\n装置 3 9 8 1 0\n":                      "--rows jobs",
	"Job 1 2 3 4\nMachine A 5 6 4 9\nMachine B 7 2 4 3\nMachine C 9 8 1 0\n":      "^$",
	"Job Machine A Machine B Machine C\na 5 7 9\nb 6 2 8\nc 4 4 1\nd 9 3 0\n":     "^$",
	"Job,1,2,3\nChair,5,7,9\nTable,6,2,8\nStool,4,4,1\nDesk,9,3,0\n":              "list the machines",
	"Big chair 5 7 9\nTable 6 2 8\nLow oak stool 4 4 1\nDesk 9 3 0\n":             "no header",
	"3 4\n0 5 1 7 2 9\n0 6 1 2 2 8\n0 4 1 4 2 1\n0 9 1 3 2 0\n":                   "^$",
	"0,5,1,7,2,9\n0,6,1,2,2,8\n0,4,1,4,2,1\n0,9,1,3,2,0\n":                        "pairs.*--columns all",
	"```\n0.0 5 1.0 7 2.0 9\n0e0 6 1 2 2 8\n0 4 1 4 2 1\n0 9 1 3 2 0\n```\n":      "^$",
	"Date: 5 May\nJob,M1,M2,M3\n\x1b[31ma,5,7,9\nb (2),6,2,8\nc,4,4,1\nd,9,3,0\n": "^$",
	"0,5 1,7 2,9\n0,6 1,2 2,8\n0,4 1,4 2,1\n0,9 1,3 2,0\n":                        "pairs",
	"jobs=4\nmachines=3\nrow1=5,6,4,9\nrow2=7,2,4,3\nrow3=9,8,1,0\n":              "^$",
	"M1: 5, 6, 4, 9\nM2: 7, 2, 4, 3\nM3: 9, 8, 1, 0\n":                            "^$",
	"seed = 7\nJ1 = 5 7 9\nJ2 = 6 2 8\nJ3 = 4 4 1\nJ4 = 9 3 0\n":                  "left out line 1",
	"Job,M1,M2,M3\nLot:1,5,7,9\nLot:2,6,2,8\nLot:3,4,4,1\nLot:4,9,3,0\n":          "^$",
	"4 3\n28 30\n" + jobRows:                                           "line 2 is read as bounds",
	"4 3\n" + jobRows + "\n42\n":                                       `left out line 7.*"42"`,
	"4 3\n" + jobRows + "30\n3 1 2 4\n":                                "left out lines 6 to 7",
	"4 3\n" + jobRows + "Fälligkeit\n20 30 25 40\nGewichte\n1 2 1 1\n": "",
	"M1,M2,M3\n5,7,9\n6,2,8\n4,4,1\n9,3,0\nBest makespan,30\n":         "left out line 6",
	"# Plan\n\n| Job | M1 | M2 | M3 |\n|:--|--:|--:|--:|\n| **a** | 5 | 7 | 9 |\n" +
		"| b | 6 | 2 | 8 |\n| c | 4 | 4 | 1 |\n| d | 9 | 3 | 0 |\n": "^$",

	"[[5, 7, 9], [6, 2, 8], [4, 4, 1], [9, 3, 0]]":                                      "--rows machines",
	"p = np.array([[5, 7, 9],  # first\n [6, 2, 8], [4, 4, 1], [9, 3, 0]], dtype=int)":  "--rows machines",
	"[[5. 7. 9.]\n [6. 2. 8.]\n [4. 4. 1.]\n [9. 3. 0.]]\n":                             "--rows machines",
	"int p[4][3] = {{5,7,9},{6,2,8},{4,4,1},{9,3,0}};":                                  "--rows machines",
	"% times\nP = [5 7 9; 6 2 8\n4 4 1; 9 3 0];\n":                                      "--rows machines",
	"n = 4; m = 3;\np = [| 5, 6, 4, 9\n | 7, 2, 4, 3\n | 9, 8, 1, 0 |];":                "^$",
	"/* OPL */ nbJobs = 4;\ndue = [9, 9, 9, 9];\np = [[5 6 4 9] [7 2 4 3] [9 8 1 0]];":  `took due dates from "due"`,
	"n=4;m=3;\np = array2d(1..n, 1..m, [\n5,7,9,\n6,2,8,\n4,4,1,\n9,3,0]);":             "^$",
	`{"machines": 3, "setup": [[1,1],[1,1]], "times": [[5,6,4,9],[7,2,4,3],[9,8,1,0]]}`: `left out the list "setup"`,
	`{"M1": [5,6,4,9], "M2": [7,2,4,3], "M3": [9,8,1,0]}`:                               "^$",
	`{"jobs": [{"id": "J1", "p": [5,7,9]}, {"id": "J2", "p": [6,2,8]},` +
		`{"id": "J3", "p": [4,4,1]}, {"id": "J4", "p": [9,3,0]}]}`: "^$",
	"[[(0,5),(1,7),(2,9)], [(0,6),(1,2),(2,8)], [(0,4),(1,4),(2,1)], [(0,9),(1,3),(2,0)]]": "^$",
}

func TestMoreLayoutsAndWhatTheySay(t *testing.T) {
	for text, want := range moreLayouts {
		for _, saved := range []string{text, "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n")} {
			got, notes := readNoting(data.Format{}, saved)
			if got != fourByThree || !regexp.MustCompile(want).MatchString(notes) {
				t.Errorf("%q: got %s, with the notes %q", saved, got, notes)
				break
			}
		}
	}
}

func TestWhatStaysUnreadIsNamed(t *testing.T) {
	for text, want := range map[string]string{
		"# data\nparam p: 1 2 :=\n1 4 2\n2 7 5;\n":                        "f:2: .*AMPL",
		"version https://git-lfs.github.com/spec/v1\nsize 1\n":            "f:1: .*LFS",
		"<!DOCTYPE html>\n<p>1 2 3</p>":                                   "f:1: .*web page",
		"2 3 2\n2 2 1 5 3 4 1 2 6\n1 1 3 7\n":                             "f:2: .*flexible",
		"4 3\n2\n" + jobRows:                                              "f:2: .*distributed",
		"[[5, 7, 9],\n[6, 2],\n[4, 4, 1]]":                                "f:2: ragged",
		"[[5, 7, 9],\n[6, 2, 1O],\n[4, 4, 1],\n[1, 1, 1]]":                `f:2: .*"1O".*not a number`,
		"[[5, 7, 9],\n[6, 2, 8],\n[4, 4, 1]":                              "f:1: .*not closed",
		"[[5 ... 9]\n [6 ... 8]\n [6 ... 8]]":                             "f:1: .*not a number",
		"n = 9;\np = [[5, 7], [6, 2], [4, 4]];":                           "f:2: .*not the size declared on line 1",
		`{"times": [[5,7],[6,2],[1,1]], "machines": [[0,1],[1,0],[0,1]]}`: "f:1: .*job shop",
		"Job,M1,M2,Dry\na,5,7,1 wk\nb,6,2,2 wk\n":                         `f:2: cell D2 \("Dry"\) holds "1 wk"`,
		"number of jobs\n2 3\n1 2 3\n4 5 6\nnumber of jobs\n2 3\n1 2 3\n": "f:7: the times end",
		"2 3\n1 2 3\n4 5 6\ncase 2\n2 3\n1 2 3 4\n4 5 6\n":                "f:6: ragged",
	} {
		if got := read(data.Format{}, text); !regexp.MustCompile("^" + want).MatchString(got) {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestFlagsPickColumnsRowsAndMatrices(t *testing.T) {
	const due = "Úloha,S1,S2,Výdej,S3\na,5,7,60,9\nb,6,2,45,8\nc,4,4,50,1\nd,9,3,70,0\n"
	const stream = "4\n3\n5\n6\n4\n9\n7\n2\n4\n3\n9\n8\n1\n0\n"
	for _, c := range []struct {
		text, without string // what is said without the flag
		format        data.Format
	}{
		{due, `f:1: the column "Výdej" does not look like a machine.*--drop`, data.Format{Drop: []string{"výdej"}}},
		{due, "--drop", data.Format{Drop: []string{"4"}}},
		{due, "--drop", data.Format{Drop: []string{"Vy\u0301dej"}}},
		{due, "--as machine", data.Format{Columns: []string{"S1", "S2", "S3"}}},
		{"Job,M1,M2,M3,Aciliyet\na,5,7,9,3\nb,6,2,8,5\nc,4,4,1,4\nd,9,3,0,2\n", "heading is unlike.*--drop",
			data.Format{Drop: []string{"Aciliyet"}}},
		{"Cut,Sew,Pack,Laiti\n5,7,9,300\n6,2,8,150\n4,4,1,80\n9,3,0,500\n", "far above.*--drop",
			data.Format{Columns: []string{"1", "2", "3"}}},
		{"Job,1,2,3,4\nM1,5,6,4,9\nM2,7,2,4,3\nM3,9,8,1,0\n出荷,40,50,30,60\n", "f:5: .*--drop",
			data.Format{Drop: []string{"出荷"}}},
		{"出荷,40,50,30,60\nM1,5,6,4,9\nM2,7,2,4,3\nM3,9,8,1,0\n", "--drop",
			data.Format{Drop: []string{"出荷"}}},
		{"Job,1,2,3,4\nVýdej,40,50,30,60\nM1,5,6,4,9\nM2,7,2,4,3\nM3,9,8,1,0\n", "f:2: .*--drop",
			data.Format{Drop: []string{"Výdej"}}},
		{"Výdej: 40,50,30,60\nM1: 5,6,4,9\nM2: 7,2,4,3\nM3: 9,8,1,0\n", "f:1: .*--drop",
			data.Format{Drop: []string{"Výdej"}}},
		{`{"Výdej": [40,50,30,60], "M1": [5,6,4,9], "M2": [7,2,4,3], "M3": [9,8,1,0]}`, "f:1: .*--drop",
			data.Format{Drop: []string{"Výdej"}}},
		{stream, "f:3: .*one number per line.*--rows", data.Format{Rows: "machines"}},
		{"3 4\n5 6 4 9\n7 2 4 3\n9 8 1 0\n", "--size-line mn", data.Format{SizeLine: "mn"}},
		{"a = [[1,2],[3,4],[5,6]]\nb = [[5,7,9],[6,2,8],[4,4,1],[9,3,0]]", `--sheet.*"b"`, data.Format{Sheet: "b"}},
		{"1,2,3\n5,7,9\n6,2,8\n4,4,1\n9,3,0\n", "--header yes", data.Format{Header: "yes", Labels: "no"}},
	} {
		if got, notes := readNoting(data.Format{}, c.text); !regexp.MustCompile(c.without).MatchString(got + notes) {
			t.Errorf("%q: got %s, with the notes %q", c.text, got, notes)
		}
		if got := read(c.format, c.text); got != fourByThree {
			t.Errorf("%q with %+v: %s", c.text, c.format, got)
		}
	}
	if got := read(data.Format{Columns: []string{"all"}}, due); !strings.HasPrefix(got, "5 7 60 9 /") {
		t.Error(got)
	}
	for _, format := range []data.Format{{Drop: []string{"Due"}}, {Columns: []string{"S1", "9"}}} {
		if got := read(format, due); !strings.Contains(got, "there is no column") {
			t.Errorf("%+v: %s", format, got)
		}
	}
	if _, notes := readNoting(data.Format{}, "5\n7\n9\n"); !strings.Contains(notes, "one machine") {
		t.Errorf("a column of numbers: %q", notes)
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

// Where only the shape can tell, a reading that is not the same must at least be the
// transpose, and unless it has the more jobs, come with the flag that turns it.
func TestRandomInstancesReadBackTheSameOrAreRefused(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	same := map[string]int{}
	for trial := range 400 {
		kind := data.ShopKinds()[trial%5]
		in, _ := kind.Generate("", r.Uint64(), 3+r.IntN(10), 3+r.IntN(6))
		for name, text := range newWriter(in, trial%2 == 0).all() {
			got, notes := readNoting(data.Format{}, text)
			switch {
			case got == describe(in):
				same[name]++
			case strings.HasPrefix(got, "f:") && strings.Contains(got, "pass --"):
			case name[0] == '?' && got == describe(transposed(in)) &&
				(strings.Contains(notes, "pass --") || name == "?machines first" && in.Jobs() < in.Machines()):
			default:
				t.Fatalf("%s:\n%s\ngot %s, with the notes %q", name, text, got, notes)
			}
		}
	}
	for name := range newWriter(data.Taillard(data.BestBounds)[0], true).all() {
		if same[name] < 100 && name != "stream" && name != "?machines first" {
			t.Errorf("%s was read only %d times", name, same[name])
		}
	}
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
				if got := read(data.Format{}, text); got != describe(in) {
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

func TestTurningABenchmarkAgainstItsSizeLineIsSaid(t *testing.T) {
	in := data.Taillard(data.BestBounds)[0]
	got, notes := readNoting(data.Format{}, newWriter(in, false).all()["?machines first"])
	if got != describe(in) || !strings.Contains(notes, "makes it the benchmark instance ta001") {
		t.Errorf("got %.40s, with the notes %q", got, notes)
	}
}

func TestAMistypedFirstTimeIsNoPartOfTheRowsName(t *testing.T) {
	got := read(data.Format{}, "Chair 5x 7 9\nTable 6y 2 8\nStool 4z 4 1\n")
	if !strings.HasPrefix(got, "f:") || !strings.Contains(got, "not a number") {
		t.Error(got)
	}
}

func TestAColumnUnderAMachinesNameHoldsNoSize(t *testing.T) {
	if got := read(data.Format{}, "M1\n2\n2\n5\n6\n7\n8\n"); got != "2 / 2 / 5 / 6 / 7 / 8" {
		t.Error(got)
	}
}

func TestAFewJobsNamedLikeMachinesDoNotTurnATable(t *testing.T) {
	const text = "Chair,5,7,9\nM8,6,2,8\nM10,4,4,1\nDesk,9,3,0\n"
	if got, notes := readNoting(data.Format{}, text); got != fourByThree {
		t.Errorf("got %s, with the notes %q", got, notes)
	}
}
