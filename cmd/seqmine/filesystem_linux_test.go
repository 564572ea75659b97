package main

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// traced runs seqmine under strace, with its options, and returns all that both print.
func (f folder) traced(options string, args ...string) (said string, code int) {
	needTool(f, "strace")
	c := f.command("strace", slices.Concat(strings.Fields("-f -qq "+options), []string{"seqmine"}, args)...)
	printed, _ := c.CombinedOutput()
	return string(printed), c.ProcessState.ExitCode()
}

func TestTheLockFileIsOpenForWritingAsNFSNeeds(t *testing.T) {
	said, _ := newFolder(t).traced("-e trace=openat", "search", "--instances", "ta001")
	if !strings.Contains(said, `results.db-lock", O_RDWR`) {
		t.Error(said)
	}
}

func TestAFileSystemWithoutLocksIsNamed(t *testing.T) {
	f := newFolder(t)
	said, code := f.traced("-e trace=flock -e inject=flock:error=ENOSYS", "search", "--instances", "ta001")
	if left, _ := os.ReadDir(f.dir); code != 1 || !strings.Contains(said, "has no file locks") || len(left) > 0 {
		t.Errorf("exit %d, leaving %v: %s", code, left, said)
	}
}

func TestASearchCarriesOnWithoutSharedMemory(t *testing.T) {
	needTool(t, "sqlite3")
	for _, journal := range []string{"DELETE", "WAL"} {
		f := newFolder(t)
		f.seqmine("search", "--instances", "ta001")
		output(t, f.command("sqlite3", "results.db", "PRAGMA journal_mode = "+journal))
		noMapping := "-e trace=mmap -e inject=mmap:error=ENODEV -P " + f.path("results.db-shm")
		if said, code := f.traced(noMapping, "runs"); code != 0 {
			t.Errorf("reading in %s mode: %s", journal, said)
		}
		said, code := f.traced(noMapping, "search", "--instances", "ta061")
		if code != 0 || !strings.Contains(said, "cannot share memory") {
			t.Errorf("writing in %s mode: %s", journal, said)
		}
		got := output(t, f.command("sqlite3", "results.db", "PRAGMA journal_mode; SELECT sum(complete) FROM runs"))
		if got != "delete\n2\n" {
			t.Errorf("from %s mode: %s", journal, got)
		}
	}
}

func TestAFullDiskUnderStdoutFailsTheCommand(t *testing.T) {
	f := newFolder(t)
	f.seqmine("search", "--instances", "ta001")
	for _, args := range []string{"solve ta001", "compare --instances ta001", "show 45", "top", "--help"} {
		c := f.command("sh", "-c", "seqmine "+args+" > /dev/full")
		if said, _ := c.CombinedOutput(); c.ProcessState.ExitCode() != 1 ||
			!strings.Contains(string(said), "no space") {
			t.Errorf("%s: %v, %s", args, c.ProcessState, said)
		}
	}
}

func TestFilesAreMadeInTheirFolderAndSoGetItsGroup(t *testing.T) {
	f := newFolder(t)
	check(t, os.Mkdir(f.path("team"), 0o777))
	said, _ := f.traced("-e trace=renameat,renameat2,rename", "solve", "ta001", "--gantt", "team/plan.svg")
	if !regexp.MustCompile(`"team/\.plan\.svg\d*", .*"team/plan\.svg"`).MatchString(said) {
		t.Error(said)
	}
}
