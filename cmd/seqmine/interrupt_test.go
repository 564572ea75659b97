//go:build linux

package main

import (
	"bufio"
	"context"
	"database/sql"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/spf13/pflag"
)

// interruptedAt sends Ctrl-C once stderr has shown a text, and returns all that the command said.
func (f folder) interruptedAt(text string, args ...string) string {
	f.Helper()
	c := f.command("seqmine", args...)
	var stdout, said strings.Builder
	c.Stdout = &stdout
	stderr, err := c.StderrPipe()
	check(f, errors.Join(err, c.Start()))
	for lines := bufio.NewScanner(stderr); lines.Scan(); {
		fmt.Fprintln(&said, lines.Text())
		if strings.Contains(lines.Text(), text) {
			time.Sleep(300 * time.Millisecond)
			check(f, c.Process.Signal(os.Interrupt))
		}
	}
	if c.Wait(); c.ProcessState.ExitCode() != exitInterrupted {
		f.Errorf("%v: %v, %s", args, c.ProcessState, &said)
	}
	return said.String() + stdout.String()
}

// In these tests the warning about a repeated flag shows that a command is under way.

func TestAnInterruptedSolveGivesItsOrderAndReportsAFailedWrite(t *testing.T) {
	f := newFolder(t)
	check(t, os.Symlink("/dev/full", f.path("full.csv")))
	said := f.interruptedAt("--seed", "solve", "ta051", "--method", "exact", "--timetable", "full.csv",
		"--seed", "2", "--seed", "1")
	if !strings.Contains(said, "no space left") || !strings.Contains(said, "\n  order  ") {
		t.Error(said)
	}
}

func TestAReadThatNeverEndsCanBeInterrupted(t *testing.T) {
	f := newFolder(t)
	check(t, syscall.Mkfifo(f.path("slow.xlsx"), 0o600))
	for _, command := range []string{"solve", "inspect"} {
		f.interruptedAt("--rows", command, "slow.xlsx", "--rows", "jobs", "--rows", "machines")
	}
}

// holdLock is another program in the middle of a write.
func (f folder) holdLock(db, kind string) (release func()) {
	handle, err := sql.Open("sqlite3", f.path(db)+"?_txlock="+kind)
	check(f, err)
	tx, err := handle.BeginTx(context.Background(), nil)
	check(f, err)
	return func() { check(f, errors.Join(tx.Rollback(), handle.Close())) }
}

func TestAMigrationWaitsForAnotherProgramAndCanBeInterrupted(t *testing.T) {
	f := newFolder(t)
	f.unpackFixture(1, "results.db")
	release := f.holdLock("results.db", "exclusive")
	if said := f.interruptedAt("--format", "top", "--format", "csv", "--format", "json"); strings.Contains(said, "rank") {
		t.Error(said)
	}
	release()

	release = f.holdLock("results.db", "immediate")
	f.interruptedAt("waiting for another program", "migrate")
	time.AfterFunc(time.Second, release)
	if said := f.said("migrate"); !strings.Contains(said, "now has format") {
		t.Error(said)
	}
}

func TestAClosedPipeLosesNoFile(t *testing.T) {
	f := newFolder(t)
	r, w, err := os.Pipe()
	check(t, errors.Join(err, r.Close()))
	defer w.Close()
	for _, c := range [][2]string{
		{"solve ta001 --workers 1024 --timetable plan.csv", "plan.csv"},
		{"compare --instances ta001 --out o", "o/seconds.csv"},
		{"tune --count 4 --generations 1 --machines 5 --db rules.db", "rules.db"},
	} {
		command := f.command("seqmine", strings.Fields(c[0])...)
		command.Stdout, command.Stderr = w, w
		if command.Run(); command.ProcessState.ExitCode() != exitBrokenPipe || !fileExists(f.path(c[1])) {
			t.Errorf("%s: %v", c[0], command.ProcessState)
		}
	}
}

func TestAChartPastItsLimitIsRefusedBeforeTheWork(t *testing.T) {
	f := newFolder(t)
	f.write("long.txt", "20000 6\n"+strings.Repeat("5 1 9 2 7 3\n8 6 1 9 2 4\n", 10_000))
	solve := f.command("seqmine", "solve", "long.txt", "--method", "ga", "--time", "1h", "--gantt", "plan.png")
	if said, err := solve.CombinedOutput(); err == nil || !strings.Contains(string(said), "limit of 100000 operations") {
		t.Errorf("%v, %s", err, said)
	}
}

func TestNoNameMakesAnSVGIllFormed(t *testing.T) {
	f := newFolder(t)
	f.write("jobs.csv", "Job,Saw\uFFFF,Paint\nA\uFFFEb,1,2\n<&,3,4\nc\U0001FFFE,5,6\n")
	f.seqmine("solve", "jobs.csv", "--gantt", "plan.svg")
	file, err := os.Open(f.path("plan.svg"))
	check(t, err)
	defer file.Close()
	for decoder := xml.NewDecoder(file); err == nil; {
		_, err = decoder.Token()
	}
	if err != io.EOF {
		t.Error(err)
	}
}

func TestEveryFlagSpeaksPlainlyOfAListAndOfARepeat(t *testing.T) {
	var said strings.Builder
	a := &app{stdout: io.Discard, stderr: &said}
	for _, command := range a.root().Commands() {
		command.Flags().VisitAll(func(flag *pflag.Flag) {
			for _, bad := range []string{"1,2", `a"b`, "-1", "99999999999999999999"} {
				if err := flag.Value.Set(bad); err != nil && strings.Contains(err.Error(), "strconv") {
					t.Errorf("%s --%s %s: %v", command.Name(), flag.Name, bad, err)
				}
			}
			_, isList := unwatched(flag).(pflag.SliceValue)
			isList = isList || flag.Annotations[addsUp] != nil
			said.Reset()
			accepted := flag.Value.Set("1") == nil && flag.Value.Set("2") == nil
			if accepted && isList == strings.Contains(said.String(), `"2" is used and "1" is not`) {
				t.Errorf("%s --%s, repeated: %q", command.Name(), flag.Name, &said)
			}
		})
	}
}

func TestAnInterruptedNEHGivesItsOrderSoFar(t *testing.T) {
	f := newFolder(t)
	f.write("jobs.txt", "20000 2\n"+strings.Repeat("7 3\n2 9\n5 5\n8 1\n", 5000))
	said := f.interruptedAt("slow at this size", "solve", "jobs.txt", "--objective", "flowtime")
	if !strings.Contains(said, "total flowtime") || !strings.Contains(said, "not placed yet") {
		t.Errorf("got %.2000s", said)
	}
}

func TestNoSignalLeavesAProgramOrItsFileBehind(t *testing.T) {
	needTool(t, "sh")
	for _, signal := range []syscall.Signal{syscall.SIGHUP, syscall.SIGQUIT, syscall.SIGTERM} {
		f := newFolder(t)
		c := f.command("seqmine", "compare", "--instances", "ta001", "--program",
			`slow=sh -c 'echo $$ $0 > draft; mv draft started; exec sleep 60' {file}`)
		check(t, c.Start())
		for !fileExists(f.path("started")) {
			time.Sleep(10 * time.Millisecond)
		}
		check(t, c.Process.Signal(signal))
		c.Wait()
		var pid int
		var file string
		fmt.Sscan(f.content("started"), &pid, &file)
		if c.ProcessState.ExitCode() != 128+int(signal) || syscall.Kill(pid, 0) == nil || fileExists(file) {
			t.Errorf("%v: it ended with %v, and left the process %d or %s", signal, c.ProcessState, pid, file)
		}
	}
}
