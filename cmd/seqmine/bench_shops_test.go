//go:build linux

package main

import (
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/heuristic"
)

// BenchmarkRealShops gives each instance n·m/2 ms: 40 minutes in all. If SEQMINE_ORDERS
// names a folder, it keeps each set's orders there, which is where records come from.
func BenchmarkRealShops(b *testing.B) {
	for _, set := range realSets {
		b.Run(set.name, func(b *testing.B) {
			source := data.TaillardSet
			switch set.name {
			case "setups":
				source = "sdst"
			case "tardiness":
				source = testdata(b, "tardiness")
			}
			var printed string
			for b.Loop() {
				printed = newFolder(b).seqmine("solve", source, "--flow", set.flow.String(), "--objective",
					set.objective.String(), "--bounds=best", "--method=best", "--time-per-cell=500us", "--format=csv")
			}
			if folder := os.Getenv("SEQMINE_ORDERS"); folder != "" {
				check(b, os.WriteFile(filepath.Join(folder, set.name+".csv"), []byte(printed), 0o644))
			}
			reportAgainstTable(b, parseCSV(b, strings.NewReader(printed), ','), set.objective)
		})
	}
}

func reportAgainstTable(b *testing.B, rows []map[string]string, objective solver.Objective) {
	var arpd, values, references float64
	counts := map[string]float64{}
	for _, row := range rows {
		value, _ := strconv.ParseFloat(row["value"], 64)
		known, _ := strconv.ParseFloat(row["best_value"], 64)
		values += value
		references += known
		arpd += 100 * (value/known - 1) / float64(len(rows))
		switch {
		case value < known:
			counts["below"]++
		case value == 0:
			counts["zeros-met"]++
		case value == known:
			counts["level"]++
		}
	}
	b.ReportMetric(0, "ns/op")
	if objective == solver.Tardiness {
		b.ReportMetric(100*(values/references-1), "pooled-excess")
	} else {
		b.ReportMetric(arpd, "ARPD")
	}
	for unit, count := range counts {
		b.ReportMetric(count, unit)
	}
}

// BenchmarkPlanners sets best, in a second, against a plain iterated greedy in C++, in ten. It takes ten minutes.
func BenchmarkPlanners(b *testing.B) {
	needTool(b, "g++")
	rival := filepath.Join(b.TempDir(), "plain-ig")
	output(b, exec.Command("g++", "-std=c++20", "-O3", "-march=native", "-o", rival, testdata(b, "tools/plain-ig.cpp")))
	for _, objective := range solver.Objectives() {
		for flow := range solver.NoWait + 1 {
			b.Run(objective.String()+"/"+flow.String(), func(b *testing.B) {
				var instances []*solver.Instance
				for k, size := range [][2]int{{30, 10}, {60, 5}, {120, 12}, {200, 8}} {
					// Tuning draws its seeds from all 64 bits, and so never these.
					in, err := data.Planner.Generate("", uint64(100*int(objective)+10*int(flow)+k), size[0], size[1])
					check(b, err)
					instances = append(instances, in.WithFlow(flow))
				}
				for b.Loop() {
					reportAgainstRival(b, rival, instances, objective)
				}
			})
		}
	}
}

// reportAgainstRival gives the mean per cent by which our cost is above the rival's, of the larger of the two.
func reportAgainstRival(b *testing.B, rival string, instances []*solver.Instance, objective solver.Objective) {
	theirs := make([]int64, len(instances))
	var group errgroup.Group
	group.SetLimit(2)
	for k, in := range instances {
		group.Go(func() (err error) {
			theirs[k], err = runRival(rival, in, objective)
			return err
		})
	}
	check(b, group.Wait())
	var above, losses float64
	for k, in := range instances {
		ours, err := heuristic.Best().Solve(b.Context(), in, heuristic.Options{Objective: objective, Time: time.Second})
		check(b, err)
		scale := max(math.Abs(float64(ours.Cost)), math.Abs(float64(theirs[k])), 1)
		above += 100 * float64(ours.Cost-theirs[k]) / scale / float64(len(instances))
		if ours.Cost > theirs[k] {
			losses++
		}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(above, "%-above")
	b.ReportMetric(losses, "losses")
}

// runRival writes the budget, the problem and the size, and then the times, dates, weights and setups.
func runRival(program string, in *solver.Instance, objective solver.Objective) (cost int64, err error) {
	var input strings.Builder
	fmt.Fprintln(&input, 10, in.Flow(), objective, in.Jobs(), in.Machines())
	for j := range in.Jobs() {
		fmt.Fprintln(&input, strings.Trim(fmt.Sprint(in.Job(j)), "[]"))
	}
	for _, detail := range []func(int) int64{in.Release, in.Due, in.Weight} {
		for j := range in.Jobs() {
			fmt.Fprintln(&input, detail(j))
		}
	}
	for i := range in.Machines() {
		for pair := range in.Jobs() * in.Jobs() {
			fmt.Fprintln(&input, in.Setup(i, pair/in.Jobs(), pair%in.Jobs()))
		}
	}
	command := exec.Command(program)
	command.Stdin = strings.NewReader(input.String())
	printed, err := command.Output()
	var order []int
	for number := range strings.FieldsSeq(string(printed)) {
		job, _ := strconv.Atoi(number)
		order = append(order, job-1)
	}
	if err := errors.Join(err, in.CheckOrder(order)); err != nil {
		return 0, err
	}
	return in.Cost(objective, order), nil
}
