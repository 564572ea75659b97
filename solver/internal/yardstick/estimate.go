package main

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

// cores are those that llvm-mca simulates.
var cores = []string{"apple-m1", "neoverse-v2"}

// estimate prints how many times as many instructions, and simulated cycles, the Go kernel takes as NEON.
func estimate(table io.Writer, llvm string) error {
	folder, err := os.MkdirTemp("", "yardstick")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	binary := filepath.Join(folder, "yardstick")
	build := exec.Command("go", "build", "-o", binary, "github.com/seqmine/seqmine/solver/internal/yardstick")
	build.Env = append(os.Environ(), "GOOS=linux", "GOARCH=arm64", "CGO_ENABLED=0")
	if _, err := output(build); err != nil {
		return err
	}
	listing, err := output(exec.Command("llvm-objdump"+llvm, "-d", "--no-show-raw-insn", binary))
	if err != nil {
		return err
	}
	code := parseListing(listing)

	fmt.Fprintf(table, "load\tloop\tinstructions\t%s\twhole load's instructions\n", strings.Join(cores, "\t"))
	for _, l := range loads {
		neon, err := code.trace(binary, l.name, "neon")
		if err != nil {
			return err
		}
		plain, err := code.trace(binary, l.name, "go")
		if err != nil {
			return err
		}
		for _, inner := range l.loops {
			ratios, err := compare(plain.within(inner.plain), neon.within(inner.neon), llvm)
			if err != nil {
				return fmt.Errorf("%s, %s: %w", l.name, inner.name, err)
			}
			fmt.Fprintf(table, "%s\t%s\t%s\t%.1f\n", l.name, inner.name, ratios, float64(len(plain))/float64(len(neon)))
		}
	}
	return nil
}

func compare(plain, neon trace, llvm string) (ratios string, err error) {
	if len(plain) == 0 || len(neon) == 0 {
		return "", fmt.Errorf("its functions ran %d and %d instructions; have they been renamed?", len(plain), len(neon))
	}
	ratios = fmt.Sprintf("%.2f", float64(len(plain))/float64(len(neon)))
	for _, core := range cores {
		slow, err := plain.cycles(llvm, core)
		if err != nil {
			return "", err
		}
		fast, err := neon.cycles(llvm, core)
		if err != nil {
			return "", err
		}
		ratios += fmt.Sprintf("\t%.1f", slow/fast)
	}
	return ratios, nil
}

var (
	target      = regexp.MustCompile(`0x[0-9a-f]+( <.*)?$`)
	isRelative  = regexp.MustCompile(`^(?:b|bl|b\.\w+|[ct]bn?z|adrp?)\s`)
	isCall      = regexp.MustCompile(`^bl(r?)\s`)
	totalCycles = regexp.MustCompile(`Total Cycles: +(\d+)`)
)

// cycles simulates evenly spaced stretches of the trace. It assumes that no branch is mispredicted and no load misses.
func (t trace) cycles(llvm, core string) (float64, error) {
	const stretches, length = 25, 2000
	var source strings.Builder
	source.WriteString("start:\n")
	sampled := 0
	for from := 0; from < len(t); from += max(len(t)/stretches, length) {
		for _, step := range t[from:min(from+length, len(t))] {
			text := step.text
			if isRelative.MatchString(text) {
				text = target.ReplaceAllString(text, "start")
			}
			source.WriteString(isCall.ReplaceAllString(text, "b$1 ") + "\n") // llvm-mca charges a call 100 cycles
			sampled++
		}
	}
	simulate := exec.Command("llvm-mca"+llvm, "-mtriple=aarch64", "-mcpu="+core, "-iterations=1",
		"-instruction-info=false", "-resource-pressure=false")
	simulate.Stdin = strings.NewReader(source.String())
	report, err := output(simulate)
	found := totalCycles.FindStringSubmatch(report)
	if err != nil || found == nil {
		return 0, fmt.Errorf("llvm-mca gave no cycles for %s: %v", core, err)
	}
	cycles, err := strconv.ParseFloat(found[1], 64)
	return cycles * float64(len(t)) / float64(sampled), err
}

// output puts what a failed program said into the error.
func output(c *exec.Cmd) (string, error) {
	var said strings.Builder
	c.Stderr = &said
	printed, err := c.Output()
	if err != nil {
		err = fmt.Errorf("%s: %w: %.500s", c.Args[0], err, said.String())
	}
	return string(printed), err
}
