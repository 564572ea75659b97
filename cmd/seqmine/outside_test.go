package main

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"os"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
)

func (f folder) content(name string) string {
	f.Helper()
	content, err := os.ReadFile(f.path(name))
	check(f, err)
	return string(content)
}

func TestTheDocumentedProgramGivesAPapersTablesTestsAndFigures(t *testing.T) {
	needTool(t, "python3")
	needTool(t, "Rscript")
	f := newFolder(t)
	f.write("mine.py", blocks(t, "../../docs/bench.md", "python")[0])
	f.seqmine("compare", "--instances", "ta001-ta012", "--program", "mine=python3 mine.py {file} {seed}",
		"--method", "neh,ig", "--iterations", "200", "--seeds", "1-3", "--db", "results.db", "--out", "paper")
	counts := f.rows(
		"query",
		"SELECT group_concat(method || n, ' ') AS n FROM (SELECT method, count(*) AS n FROM schedules GROUP BY 1)",
	)
	if counts[0]["n"] != "ig36 mine36 neh12" {
		t.Errorf("the runs are %v", counts)
	}
	f.write(
		"rpds.csv",
		f.seqmine("query", "--format", "csv", "SELECT method, avg(rpd) AS rpd FROM schedules GROUP BY instance, method"),
	)
	f.write("check.R", `r <- read.csv("rpds.csv"); t <- read.csv("paper/tests.csv")
		p <- mapply(function(a, b) suppressWarnings(wilcox.test(r$rpd[r$method == a], r$rpd[r$method == b], paired = TRUE))$p.value, t$method, t$against)
		cat(nrow(t), all.equal(unname(p), t$p), all.equal(unname(p.adjust(p, "holm")), t$p_holm), t$wins[t$against == "mine"])`)
	if got := f.output("Rscript", "check.R"); got != "3 TRUE TRUE 12 12" {
		t.Errorf("R says %s", got)
	}
	_, all, _ := strings.Cut(f.content("paper/arpd.tex"), "\nall &")
	if cells := strings.Split(all, "&"); !strings.Contains(cells[1], `\textbf`) || strings.Contains(cells[0], `\`) {
		t.Errorf("the table ends in %s", all)
	}
	f.seqmine("plot", "--out", "again", "--format", "svg")
	for _, name := range []string{"arpd-time", "boxes", "profile", "ranks", "convergence"} {
		figure := f.content("again/" + name + ".svg")
		if !strings.Contains(figure, ">ig") || !strings.Contains(figure, "one core") {
			t.Errorf("%s lacks ig, or the cores", name)
		}
	}
	f.seqmine("report")
	if page := f.content("report.html"); !strings.Contains(page, "cpu seconds") || !strings.Contains(page, "emphasis-1\"") {
		t.Error("the report lacks the CPU time, or the best")
	}
}

func TestAProgramsFailuresAreRecordedAndItsChildrenEnded(t *testing.T) {
	needTool(t, "sh")
	f := newFolder(t)
	f.write("jobs.csv", "Job,Saw,Sand\na,3,1\nb,1,3\n")
	f.write("flaky.sh", `case $1 in
1) (sleep 4; touch late) & echo thinking; echo b a ;;
2) echo "out of luck" >&2; exit 3 ;;
3) echo 1 1 ;;
4) (sleep 4; touch late) & sleep 60 ;;
5) ;;
esac
`)
	start := time.Now()
	compare := []string{"compare", "--instances", "jobs.csv", "--seeds", "1-5", "--time", "1s", "--db", "results.db",
		"--program", "flaky=sh flaky.sh {seed} '$(touch shell)' ; touch shell"}
	if got := f.rows(compare...)[0]; got["runs"] != "1" || got["failed"] != "4" || got["arpd"] != "0" {
		t.Errorf("got %v", got)
	}
	for k, row := range f.rows("query", "SELECT cause FROM failures") {
		want := []string{"(exit status 3): out of luck", "appears twice", "overran", "no order"}[k]
		if !strings.Contains(row["cause"], want) {
			t.Errorf("got %q, want %q", row["cause"], want)
		}
	}
	if strings.Contains(f.content("results.db"), "flaky.sh") || f.rows("runs")[0]["status"] != "complete" {
		t.Error("the database has the command, or the run is unfinished")
	}
	f.write("flaky.sh", "echo 1 2\n")
	if said, err := f.command("seqmine", compare...).
		CombinedOutput(); err == nil ||
		!strings.Contains(string(said), "other content") {
		t.Errorf("with another script: %s", said)
	}
	time.Sleep(7*time.Second - time.Since(start)) // until the children would have written
	if fileExists(f.path("late")) || fileExists(f.path("shell")) {
		t.Error("a child outlived its program, or a shell ran")
	}
}

func TestResultsAreEvaluatedHereOrMarkedAsReported(t *testing.T) {
	f := newFolder(t)
	f.write("shop.csv", "Job,Saw,Sand\na,3,1\nb,1,3.5\n")
	compare := []string{"compare", "--instances", "shop.csv", "--results", "r"}
	for _, saved := range []string{
		"instance,method,seed,seconds,order,makespan\nshop,x,1,0.5,2 1,5.5\nshop,x,2,1.5,\"1,2\",\nshop,y,,,,6.05\nelse,y,,,,9\n",
		"\ufeffRuns of May\r\n\r\nAlgorithm;Instance;Time (s);Sequence;Cmax\r\nx;shop.csv;0,5;[1, 0];5,5\r\nx;SHOP;1,5;a b;7,5\r\ny;shop;-;;6,05\r\n",
		`[{"instance": "shop", "method": "x", "order": [2, 1], "seconds": 0.5}, {"instance": "shop", "method": "x", "order": [1, 2], "seconds": 1.5},
		{"instance": "shop", "method": "y", "value": 6.05}]`,
	} {
		f.write("r", saved)
		for _, extra := range [][]string{nil, {"--db", "results.db"}} {
			os.Remove(f.path("results.db"))
			var got string
			for _, row := range f.rows(append(compare, extra...)...)[:2] {
				got += fmt.Sprintf(
					"%s %.5s %.5s %.5s %s %s; ",
					row["method"],
					row["arpd"],
					row["best"],
					row["spread"],
					row["seconds"],
					row["reported"],
				)
			}
			if got != "x 18.18 0 25.71 1 0; y 10 10   1; " {
				t.Errorf("%q with %v: %s", saved, extra, got)
			}
		}
	}
	reported := f.rows("query", "SELECT * FROM schedules WHERE reported")
	if len(reported) != 1 || reported[0]["value"] != "6.05" || reported[0]["job_order"] != "" {
		t.Errorf("stored %v", reported)
	}
	f.seqmine(append(compare, "--out", "out", "--figure-format", "svg")...)
	for _, name := range []string{"arpd.tex", "best.csv", "summary.csv", "ranks.csv", "boxes.svg", "profile.svg", "arpd-time.svg"} {
		if !strings.Contains(f.content("out/"+name), "y (reported)") {
			t.Errorf("%s does not mark y", name)
		}
	}
	f.write("r", "instance,method,seed,order,value\nshop,x,1,2 1,5\nshop,x,2,2 2,\nshop,x,3,,1\nshop,x,4,,\n"+
		"shop,x,5,1 2,\nshop,x,5,1 2,\nshop,X,6,1 2,\nshop,\u00e9,1,1 2,\nshop,e\u0301,1,1 2,\n")
	said, err := f.command("seqmine", compare...).CombinedOutput()
	for _, want := range []string{"r:2: it claims a makespan of 5 on shop, but its order gives 5.5", "r:3: the order for shop is no permutation",
		"r:4: 1 cannot be", "r:5: it has neither", "r:7: x has a row", `r:8: the method "X" differs`, "r:10: é has a row"} {
		if err == nil || !strings.Contains(string(said), want) {
			t.Errorf("%s lacks %q", said, want)
		}
	}
}

func TestSeedsShardMergeAndResume(t *testing.T) {
	f := newFolder(t)
	compare := []string{
		"compare",
		"--instances",
		"ta011-ta013",
		"--method",
		"neh,ig",
		"--iterations",
		"20",
		"--seeds",
		"4,1-2",
		"--run",
		"r",
	}
	const all = "SELECT instance, method, seed, job_order FROM schedules"
	f.seqmine(append(compare, "--db", "whole.db")...)
	f.seqmine(append(compare, "--db", "1.db", "--shard", "1/2")...)
	f.seqmine(append(compare, "--db", "2.db", "--shard", "2/2")...)
	f.seqmine("merge", "--db", "merged.db", "1.db", "2.db")
	f.seqmine("merge", "--db", "resumed.db", "2.db")
	f.seqmine(append(compare, "--db", "resumed.db")...)
	want := f.rows("query", "--db", "whole.db", all)
	for _, db := range []string{"merged.db", "resumed.db"} {
		got := f.rows("query", "--db", db, all)
		if fmt.Sprint(got) != fmt.Sprint(want) || f.rows("runs", "--db", db)[0]["status"] != "complete" {
			t.Errorf("%s has %v", db, got)
		}
	}
	alone := f.rows("solve", "ta011", "--method", "ig", "--iterations", "20", "--seed", "4")[0]["order"]
	if len(want) != 12 || want[2]["seed"] != "4" || want[2]["job_order"] != alone || want[0]["job_order"] == alone {
		t.Errorf("seed 4 alone gives %s, and the run has %v", alone, want)
	}
}

func TestEachMethodsCoresAndCPUTimeAreGiven(t *testing.T) {
	rows := newFolder(t).rows("compare", "--instances", "ta051", "--method", "ig,best", "--time", "100ms", "--per-instance")
	for k, want := range []string{"1", fmt.Sprint(runtime.GOMAXPROCS(0))} {
		cpu, _ := strconv.ParseFloat(rows[k]["cpu_seconds"], 64)
		if rows[k]["cores"] != want || cpu <= 0 || rows[k]["processor"] == "" {
			t.Errorf("got %v", rows[k])
		}
	}
}

// BenchmarkStoredComparison tabulates and draws 5 seeds of 8 methods on the 540 instances with due dates.
func BenchmarkStoredComparison(b *testing.B) {
	f, r := newFolder(b), rand.New(rand.NewPCG(1, 1))
	instances, err := data.Loader{}.Load(testdata(b, "tardiness"))
	check(b, err)
	var results strings.Builder
	results.WriteString("instance,method,seed,seconds,order\n")
	for _, in := range instances {
		for k := range 5 * 8 {
			order := in.FileOrder()
			slices.SortFunc(order, func(x, y int) int { return cmp.Compare(in.Due(x), in.Due(y)) })
			for range 1 + 2*(k/5) {
				x, y := r.IntN(len(order)), r.IntN(len(order))
				order[x], order[y] = order[y], order[x]
			}
			fmt.Fprintf(
				&results,
				"%q,method %d,%d,%g,%s\n",
				in.Name,
				k/5+1,
				k%5,
				1/float64(1+k*k),
				strings.Trim(fmt.Sprint(order), "[]"),
			)
		}
	}
	f.write("results.csv", results.String())
	compare := []string{"compare", "--instances", testdata(b, "tardiness"), "--objective", solver.Tardiness.String(),
		"--bounds", "best", "--results", "results.csv", "--db", "results.db", "--out", "paper"}
	for _, command := range [][]string{compare, {"plot", "--out", "figures"}, {"report"}} {
		b.Run(command[0], func(b *testing.B) {
			for b.Loop() {
				f.seqmine(command...)
			}
		})
	}
}
