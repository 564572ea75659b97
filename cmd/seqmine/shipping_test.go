package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// builder runs a command with the user's own Go caches, and no fetched dump.
func (f folder) builder(program string, args ...string) *exec.Cmd {
	c := f.command(program, args...)
	caches := strings.Split(strings.TrimSpace(output(f,
		exec.Command("go", "env", "GOCACHE", "GOMODCACHE", "GOPATH", "GOENV"))), "\n")
	c.Env = append(c.Env, "GOCACHE="+caches[0], "GOMODCACHE="+caches[1], "GOPATH="+caches[2], "GOENV="+caches[3],
		"GOBIN="+f.path("gobin"), "MAKEFLAGS=")
	return c
}

// TestShipping takes the last commit through each way of installing it.
func TestShipping(t *testing.T) {
	root, err := filepath.Abs("../..")
	check(t, err)
	if os.Getenv("SEQMINE_SHIPPING") == "" {
		t.Skip("this clones and rebuilds: set SEQMINE_SHIPPING=1 in a git checkout")
	}
	needTool(t, "make")
	t.Parallel()
	f := newFolder(t)
	output(t, f.command("git", "clone", "--quiet", "file://"+root, "clone"))
	version := strings.TrimSpace(output(t, f.command("git", "-C", "clone", "describe", "--tags", "--always")))
	output(t, f.builder("make", "-C", "clone", "run", "install", "dist"))
	if status := output(t, f.command("git", "-C", "clone", "status",
		"--porcelain")); !fileExists(f.path("clone/figures/20x5.png")) || status != "" {
		t.Errorf("make run drew no figure, or left files that git sees:\n%s", status)
	}
	if said := output(t, f.builder("make", "-C", "clone", "paper", "URL="+mirror(t))); !strings.Contains(said,
		"odior-oyawale") || !fileExists(f.path("clone/paper/summary.tex")) {
		t.Errorf("make paper: %s", said)
	}
	withoutCgo := f.builder("go", "build", "-C", "clone", "-o", f.path("nocgo"), "./cmd/seqmine")
	withoutCgo.Env = append(withoutCgo.Env, "CGO_ENABLED=0")
	output(t, withoutCgo)
	if said, err := f.command("./nocgo", "search").CombinedOutput(); err == nil ||
		!strings.Contains(string(said), "CGO_ENABLED=1") || fileExists(f.path("results.db")) {
		t.Errorf("without cgo: %v, %s", err, said)
	}
	archives, _ := filepath.Glob(f.path("clone/dist/*.tar.gz"))
	output(t, f.command("tar", "-xzf", archives[0]))
	check(t, os.RemoveAll(f.path("clone")))

	for _, binary := range []string{
		f.path("gobin/seqmine"), f.path(strings.TrimSuffix(filepath.Base(archives[0]), ".tar.gz") + "/seqmine"),
	} {
		elsewhere := newFolder(t)
		said := ""
		for _, args := range [][]string{
			{"--version"}, {"search"}, {"plot", "--out", "figures"}, {"__complete", "search", "--scheme", ""},
		} {
			said += output(t, elsewhere.command(binary, args...))
		}
		if !strings.HasPrefix(said, "seqmine version "+version+"\n") || !strings.Contains(said, "A088661   ta061") ||
			!strings.Contains(said, "\nmirror\n") ||
			!fileExists(elsewhere.path("figures/overview.png")) {
			t.Errorf("%s, version %s:\n%s", binary, version, said)
		}
	}
}
