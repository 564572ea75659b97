// Yardstick sets each kernel's inner loops against those of the pure-Go kernel. It times them
// on this processor or, given -estimate, counts their arm64 instructions under QEMU.
package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"log"
	"math"
	"os"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/seqmine/seqmine/solver/batch"
)

func main() {
	estimates := flag.Bool("estimate", false, "count arm64 instructions; needs go, qemu-aarch64 and LLVM")
	llvm := flag.String("llvm", "", "the `suffix` of LLVM's programs, such as -19")
	once := flag.String("once", "", "run one load of this `name`, for -estimate to trace")
	kernel := flag.String("kernel", "go", "the kernel for -once")
	only := flag.String("only", "", "keep the loads whose names have this `text`")
	flag.Parse()
	loads = slices.DeleteFunc(loads, func(l load) bool { return !strings.Contains(l.name, *only) })

	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	var err error
	switch {
	case *once != "":
		err = runOnce(*once, batch.Kernel(*kernel))
	case *estimates:
		err = estimate(table, *llvm)
	default:
		err = timeAll(table)
	}
	table.Flush()
	if err != nil {
		log.Fatal(err)
	}
}

func runOnce(name string, kernel batch.Kernel) error {
	for _, l := range loads {
		if l.name == name {
			work, err := l.prepare(kernel)
			if err == nil {
				_, err = traced(work)
			}
			return err
		}
	}
	return fmt.Errorf("there is no load %q", name)
}

// traced is where counting begins.
//
//go:noinline
func traced(w work) (int64, error) { return w(context.Background()) }

func timeAll(table io.Writer) error {
	kernels := batch.Kernels()
	heading := []string{"times as fast as go"}
	for _, kernel := range kernels {
		heading = append(heading, string(kernel))
	}
	fmt.Fprintln(table, strings.Join(heading, "\t"))
	for _, l := range loads {
		seconds, err := l.time(kernels)
		if err != nil {
			return err
		}
		fmt.Fprint(table, l.name)
		for _, kernel := range kernels {
			fmt.Fprintf(table, "\t%.1f", seconds[batch.Go]/seconds[kernel])
		}
		fmt.Fprintln(table)
	}
	return nil
}

// time has the kernels take turns, and keeps each one's best. It fails if their answers differ.
func (l load) time(kernels []batch.Kernel) (map[batch.Kernel]float64, error) {
	const turns = 25
	seconds := map[batch.Kernel]float64{}
	works := map[batch.Kernel]work{}
	for _, kernel := range kernels {
		var err error
		if works[kernel], err = l.prepare(kernel); err != nil {
			return nil, err
		}
		seconds[kernel] = math.Inf(1)
	}
	answers := map[int64]bool{}
	for range turns {
		for _, kernel := range kernels {
			start := time.Now()
			answer, err := traced(works[kernel])
			seconds[kernel] = min(seconds[kernel], time.Since(start).Seconds())
			if err != nil {
				return nil, err
			}
			answers[answer] = true
		}
	}
	if len(answers) > 1 {
		return nil, fmt.Errorf("%s: the kernels give different answers", l.name)
	}
	return seconds, nil
}
