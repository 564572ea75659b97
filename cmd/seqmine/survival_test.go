//go:build unix

package main

import (
	"bufio"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

var kills = flag.Int("kills", 5, "searches to kill at random moments")

var longSearch = []string{
	"search", "--dump", "dump.gz", "--instances", "ta111-ta114", "--instances", "ta001", "--run", "long",
}

// digest covers every row of every view, and the file's soundness.
func (f folder) digest(db string) string {
	f.Helper()
	hash := sha256.New()
	for _, view := range []string{"results", "package_results", "ranking", "hits",
		"(SELECT * FROM sequences ORDER BY 1)", "instances",
		"(SELECT run, complete, sequences, evaluations, dump_checksum FROM runs)"} {
		io.WriteString(hash, f.seqmine("query", "--db", db, "--format", "csv", "SELECT * FROM "+view))
	}
	f.checkSound(db)
	if leftovers, _ := filepath.Glob(f.path(db + "-*")); leftovers != nil {
		f.Errorf("a finished database should be one file: %v", leftovers)
	}
	return fmt.Sprintf("%x", hash.Sum(nil))
}

func (f folder) checkSound(db string) {
	f.Helper()
	if got := strings.Fields(output(f, f.command("sqlite3", db, "PRAGMA integrity_check"))); len(got) != 1 ||
		got[0] != "ok" {
		f.Errorf("%s: %v", db, got)
	}
}

func undisturbed(t *testing.T) (f folder, digest string, took time.Duration) {
	needTool(t, "sqlite3")
	f = newFolder(t)
	f.writeSynthetic("dump.gz", 30_000, 3)
	start := time.Now()
	f.seqmine(append(longSearch, "--db", "calm.db")...)
	took = time.Since(start)
	return f, f.digest("calm.db"), took
}

func TestAKilledSearchResumesToTheSameResults(t *testing.T) {
	f, want, took := undisturbed(t)
	r := rand.New(rand.NewPCG(1, 1))
	for killed, attempt := 0, 0; killed < *kills; attempt++ {
		db := fmt.Sprint(attempt, ".db")
		search := f.command("seqmine", append(longSearch, "--db", db)...)
		check(t, search.Start())
		time.Sleep(time.Duration(r.Float64() * float64(took)))
		search.Process.Kill()
		if search.Wait() == nil {
			took = took * 3 / 4 // it finished first
			continue
		}
		// The shell would tidy the log away, so every other time seqmine finds it as it was left.
		killed++
		if killed%2 == 0 && fileExists(f.path(db)) {
			f.checkSound(db)
		}
		f.seqmine(append(longSearch, "--db", db)...)
		if f.digest(db) != want {
			t.Fatalf("kill %d: the results differ", killed)
		}
		check(t, os.Remove(f.path(db)))
	}
}

func TestASearchOutOfSpaceResumesToTheSameResults(t *testing.T) {
	f, want, _ := undisturbed(t)
	for _, kilobytes := range []int{40, 1500, 4000} {
		full := f.command("bash", append([]string{
			"-c", fmt.Sprintf(`ulimit -f %d; exec seqmine "$@"`, kilobytes), "-",
		}, longSearch...)...)
		if message, _ := full.CombinedOutput(); full.ProcessState.ExitCode() != 1 ||
			!strings.Contains(string(message), "results.db: disk") {
			t.Fatalf("with %d kB: %v, %s", kilobytes, full.ProcessState, message)
		}
	}
	f.checkSound("results.db")
	if f.rows(longSearch...)[0]["unchanged"] == "0" || f.digest("results.db") != want {
		t.Error("the search started afresh, or its results differ")
	}
}

func await(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("gave up waiting for", what)
		}
	}
}

func TestASearchIsReadableWhileItWaitsAndStopsOnASignal(t *testing.T) {
	needTool(t, "sqlite3")
	for signal, code := range map[syscall.Signal]int{syscall.SIGINT: exitInterrupted, syscall.SIGTERM: 143} {
		f := newFolder(t)
		search := f.command("seqmine", "search", "--dump", "-", "--instances", "ta001", "--run", "slow")
		input, err := search.StdinPipe()
		check(t, err)
		check(t, search.Start())
		for id := 1; id <= 5000; id++ {
			fmt.Fprintf(input, "A%06d ,1,2,3,%d,\n", id, id)
		}
		await(t, "a commit", func() bool {
			count, err := f.command("seqmine", "query", "--format", "csv",
				"SELECT count(*) > 0 AS any FROM results").Output()
			return err == nil && string(count) == "any\n1\n"
		})
		if got := output(t, f.command("sqlite3", "results.db", "SELECT complete FROM runs")); got != "0\n" {
			t.Errorf("complete = %s", got)
		}
		for _, reader := range [][]string{
			{"top"}, {"show", "1"}, {"runs"}, {"query", "SELECT 1"}, {"plot", "--out", "figures"},
			{"report", "--out", "r.html"},
		} {
			if said, err := f.command("seqmine", reader...).CombinedOutput(); err != nil ||
				!strings.Contains(string(said), "unfinished") {
				t.Errorf("%v: %v, %s", reader, err, said)
			}
		}
		check(t, search.Process.Signal(signal))
		search.Wait()
		if leftovers, _ := filepath.Glob(f.path("results.db-*")); search.ProcessState.ExitCode() != code ||
			leftovers != nil {
			t.Errorf("%v: %v, leaving %v", signal, search.ProcessState, leftovers)
		}
	}
}

func TestCtrlCStopsAQueryAndKeepsARandomMethodsBest(t *testing.T) {
	f := newFolder(t)
	f.seqmine("search", "--instances", "ta001")
	for want, args := range map[string][]string{
		"1\n": {
			"query", "--format", "csv", "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT i FROM n",
		},
		"makespan": {"solve", "-", "--method", "ga", "--time", "1h"},
	} {
		c := f.command("seqmine", args...)
		pipe, err := c.StdoutPipe()
		c.Stderr = c.Stdout
		check(t, err)
		in, err := c.StdinPipe()
		check(t, errors.Join(err, c.Start()))
		out := bufio.NewReader(pipe)
		if args[0] == "query" {
			out.ReadString('\n')
		} else {
			// This is more than a pipe holds, so the program is up once it is written.
			io.WriteString(in, "Job,M1,M2\na,5,6\nb,7,8\nc,9,3\n"+strings.Repeat("\n", 1<<17))
		}
		in.Close()
		time.Sleep(time.Second)
		check(t, c.Process.Signal(os.Interrupt))
		rest, _ := io.ReadAll(out)
		c.Wait()
		if c.ProcessState.ExitCode() != exitInterrupted || !strings.Contains(string(rest), want) {
			t.Errorf("%s: %v, %.200s", args[0], c.ProcessState, rest)
		}
	}
}

func TestAFinishedDatabaseReadsFromAReadOnlyFolder(t *testing.T) {
	needTool(t, "sqlite3")
	f := newFolder(t)
	f.seqmine("search", "--instances", "ta061")
	f.seqmine("search", "--instances", "ta061", "--db", "wal.db")
	output(t, f.command("sqlite3", "wal.db", "PRAGMA journal_mode = WAL"))
	binary, err := exec.LookPath("seqmine")
	check(t, err)
	output(t, f.command("cp", binary, "seqmine"))
	check(t, errors.Join(os.Chmod(filepath.Dir(f.dir), 0o755), os.Chmod(f.dir, 0o555)))
	defer os.Chmod(f.dir, 0o755)
	for _, args := range [][]string{
		{"sqlite3", "results.db"}, {"./seqmine", "query"}, {"./seqmine", "query", "--db", "wal.db"},
	} {
		reader := f.command(args[0], append(args[1:], "SELECT * FROM hits")...)
		if os.Geteuid() == 0 { // root may write anywhere
			const nobody = 65534
			reader.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: nobody, Gid: nobody}}
		}
		if got := output(t, reader); !strings.Contains(got, "A088661") {
			t.Errorf("%v: %s", args, got)
		}
	}
}
