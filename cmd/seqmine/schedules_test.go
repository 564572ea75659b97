//go:build unix

package main

import (
	"compress/gzip"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/seqmine/seqmine/store"
)

var longComparison = []string{
	"compare", "--instances", "ta031-ta050", "--method", "ig,johnson,beam", "--iterations", "150", "--width", "40",
}

func (f folder) schedules(db string) string {
	return f.seqmine("query", "--db", db, `
		SELECT run, complete, instance, method, seed, makespan, flowtime, rpd, optimal, job_order, iterations, width
		FROM schedules JOIN runs USING (run)`)
}

func TestAComparisonEndsTheSameIfKilledInterruptedOrSharded(t *testing.T) {
	needTool(t, "sqlite3")
	f := newFolder(t)
	start := time.Now()
	f.seqmine(append(longComparison, "--db", "calm.db")...)
	took := time.Since(start)
	want := f.schedules("calm.db")
	if strings.Count(want, "\n") != 1+2*20 {
		t.Fatal(want)
	}
	r := rand.New(rand.NewPCG(1, 1))
	for attempt := range *kills + 1 {
		compare := f.command("seqmine", append(longComparison, "--db", "killed.db")...)
		check(t, compare.Start())
		time.Sleep(time.Duration(r.Float64() * float64(took) / 3))
		compare.Process.Signal([]os.Signal{os.Kill, os.Interrupt}[attempt%2])
		compare.Wait()
	}
	f.seqmine(append(longComparison, "--db", "killed.db")...)
	f.checkSound("killed.db")

	for shard := 1; shard <= 3; shard++ {
		f.seqmine(append(longComparison, "--db", fmt.Sprint(shard, ".db"), "--shard", fmt.Sprint(shard, "/3"))...)
	}
	status := f.rows("merge", "--db", "merged.db", "3.db", "1.db")[0]["status"]
	if !strings.Contains(status, "shards 2") {
		t.Errorf("without a shard, the run is %s", status)
	}
	f.seqmine("merge", "--db", "merged.db", "1.db", "2.db")
	for _, db := range []string{"killed.db", "merged.db"} {
		if got := f.schedules(db); got != want {
			t.Errorf("%s:\n%s", db, got)
		}
	}
}

func (f folder) unpackFixture(format int, name string) {
	packed, err := os.Open(fmt.Sprintf("../../store/testdata/format-%d.db.gz", format))
	check(f, err)
	defer packed.Close()
	unpacked, err := gzip.NewReader(packed)
	check(f, err)
	content, err := io.ReadAll(unpacked)
	check(f, err)
	f.write(name, string(content))
}

// strace kills the migration at each of its writes in turn.
func TestAKilledMigrationLeavesOneFormatOrTheOther(t *testing.T) {
	needTool(t, "sqlite3")
	needTool(t, "strace")
	f := newFolder(t)
	f.unpackFixture(1, "old.db")
	const all = "SELECT count(*), sum(makespan), (SELECT count(*) FROM rules) FROM results"
	want := f.seqmine("query", "--db", "old.db", all)
	formats := map[string]bool{}
	for write, finished := 1, false; !finished; write += 1 + write/6 {
		db := fmt.Sprint(write, ".db")
		f.unpackFixture(1, db)
		finished = f.command("strace", "-f", "-o", "/dev/null", "-e", "trace=pwrite64",
			"-e", fmt.Sprint("inject=pwrite64:signal=KILL:when=", write), "seqmine", "migrate", "--db", db).Run() == nil
		if got := f.seqmine("query", "--db", db, all); got != want {
			t.Fatalf("killed at write %d: %s", write, got)
		}
		formats[f.rows("query", "--db", db, "PRAGMA user_version")[0]["user_version"]] = true
		f.seqmine("migrate", "--db", db)
		f.checkSound(db)
		best := f.rows("query", "--db", db, "SELECT * FROM instance_best WHERE instance = 'ta061'")
		if len(best) == 0 || best[0]["sequence"] != "A088661" {
			t.Fatalf("killed at write %d: %v", write, best)
		}
	}
	if !formats["1"] || !formats[fmt.Sprint(store.FormatVersion)] {
		t.Errorf("the kills left only %v", formats)
	}
}

func TestReadersAndRefusalsLeaveFormatOneAsItIs(t *testing.T) {
	f := newFolder(t)
	f.unpackFixture(1, "results.db")
	before, _ := os.ReadFile(f.path("results.db"))
	for _, command := range []string{"top", "runs", "show A088661 --run shift-catalogue", "export --out tables",
		"report --out report.html",
		"merge --db other.db results.db"} {
		f.seqmine(strings.Fields(command)...)
	}
	said := f.seqmine("query", "SELECT * FROM instance_best")
	if after, _ := os.ReadFile(f.path("results.db")); string(after) != string(before) ||
		!strings.Contains(said, "A088661") {
		t.Errorf("the file has changed, or lacks today's views: %s", said)
	}
	for _, command := range []string{"search", "compare --method neh --db results.db"} {
		refused := f.command("seqmine",
			append(strings.Fields(command), "--run", "half", "--instances", "ta002")...).Run()
		if version := f.rows("query", "PRAGMA user_version")[0]["user_version"]; refused == nil || version != "1" {
			t.Errorf("%s: %v, and the format is %s", command, refused, version)
		}
	}
}
