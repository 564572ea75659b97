//go:build linux

package main

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/pipeline/study"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/beam"
	"github.com/seqmine/seqmine/solver/heuristic"
)

// overall returns a comparison's last row: that of its last method, on all instances.
func (f folder) overall(program string, args ...string) (arpd, seconds float64) {
	printed := output(f, f.command(program, append([]string{"compare", "--format", "csv"}, args...)...))
	rows := parseCSV(f, strings.NewReader(printed), ',')
	arpd, _ = strconv.ParseFloat(rows[len(rows)-1]["arpd"], 64)
	seconds, _ = strconv.ParseFloat(rows[len(rows)-1]["seconds"], 64)
	return arpd, seconds
}

func benchmarkSet(b *testing.B, set string) []string {
	switch set {
	case "taillard-flowtime":
		return []string{"--bounds", "best", "--objective", "flowtime"}
	case "large-vrf":
		return []string{"--bounds", "best", "--instances", testdata(b, "vrf-large")}
	}
	return nil
}

func reportARPD(b *testing.B, set string, args ...string) {
	args = append(benchmarkSet(b, set), args...)
	var arpd, seconds float64
	for b.Loop() {
		arpd, seconds = newFolder(b).overall("seqmine", args...)
	}
	reportSeconds(b, seconds, map[string]float64{"ARPD": arpd})
}

func BenchmarkBeam(b *testing.B) {
	for _, set := range []string{"taillard", "taillard-flowtime", "large-vrf"} {
		for _, method := range []string{"beam-plain", "beam"} {
			for _, width := range []string{"16", "256"} {
				b.Run(set+"/"+method+"/width="+width, func(b *testing.B) {
					reportARPD(b, set, "--method", method, "--width", width)
				})
			}
		}
	}
}

// BenchmarkBest gives each instance n·m/2 ms: two minutes for Taillard's, and 36 for the large VRF.
func BenchmarkBest(b *testing.B) {
	for _, set := range []string{"taillard", "taillard-flowtime", "large-vrf"} {
		b.Run(set, func(b *testing.B) { reportARPD(b, set, "--method", "best", "--time-per-cell", "500us") })
	}
}

// BenchmarkBestAgainstRelease takes turns with a release on VRF's instances of 100 jobs, at n·m/2 ms.
func BenchmarkBestAgainstRelease(b *testing.B) {
	release := latestRelease(b)
	for _, machines := range []string{"20", "40", "60"} {
		b.Run("100x"+machines, func(b *testing.B) {
			args := []string{"--bounds", "best", "--method", "best", "--time-per-cell", "500us",
				"--instances", filepath.Join(testdata(b, "vrf-large"), "VFR100_"+machines+"_*")}
			var released, arpd, seconds float64
			for b.Loop() {
				released, _ = newFolder(b).overall(release, args...)
				arpd, seconds = newFolder(b).overall("seqmine", args...)
			}
			reportSeconds(b, seconds, map[string]float64{"ARPD": arpd, "released-ARPD": released})
		})
	}
}

func BenchmarkExact(b *testing.B) {
	var rows []map[string]string
	for b.Loop() {
		rows = newFolder(b).rows("compare", "--method", "exact", "--time", "1s", "--per-instance")
	}
	proven := slices.DeleteFunc(rows, func(row map[string]string) bool { return row["optimal"] != "yes" })
	b.ReportMetric(float64(len(proven)), "proven")
}

// BenchmarkAgainstScalarInsertion takes turns with the first binary in SEQMINE_RELEASED, or else
// with the pure-Go kernel, which inserts as that does. Each side has its best of nine, on one core.
func BenchmarkAgainstScalarInsertion(b *testing.B) {
	program, scalar := "seqmine", []string{"--workers=1", "--kernel=go"}
	if released := filepath.SplitList(os.Getenv("SEQMINE_RELEASED")); len(released) > 0 {
		program, scalar = released[0], []string{"--workers=1"}
	}
	const nehOnLongest = "--instances ta111-ta120 --method neh"
	const igOnLongest = "--instances ta111 --method ig --iterations 10"
	for name, pair := range map[string][2]string{
		"neh-500x20": {nehOnLongest, nehOnLongest},
		"ig-500x20":  {igOnLongest, igOnLongest},
		"beam-3":     {"--method neh", "--method beam --width 3"},
	} {
		b.Run(name, func(b *testing.B) {
			f := newFolder(b)
			before, now := math.Inf(1), math.Inf(1)
			var gain float64
			for b.Loop() {
				for range 9 {
					theirs, theirSeconds := f.overall(program, append(strings.Fields(pair[0]), scalar...)...)
					ours, ourSeconds := f.overall("seqmine", append(strings.Fields(pair[1]), "--workers=1")...)
					before, now = min(before, theirSeconds), min(now, ourSeconds)
					gain = theirs - ours
				}
			}
			reportSeconds(b, now, map[string]float64{"x-as-fast": before / now, "ARPD-gained": gain})
		})
	}
}

// heldOut returns generated shops that no guide was trained on.
func heldOut(b *testing.B, kind data.ShopKind) []*solver.Instance {
	instances, err := study.GeneratedShops([]data.ShopKind{kind},
		[]int{20, 50, 100, 200}, []int{5, 10, 20, 40}).First(300)
	check(b, err)
	return instances
}

// reportAgainst gives the per cent by which a method's cost is above another's, with its 95% margin.
func reportAgainst(
	b *testing.B, reference, method heuristic.Method, options heuristic.Options, instances []*solver.Instance,
) {
	for b.Loop() {
		trials, err := pipeline.Comparison{Options: options}.Run(b.Context(),
			[]heuristic.Method{reference, method}, instances)
		check(b, err)
		var rpds []float64
		for i := range instances {
			rpds = append(rpds, solver.RPD(trials[1][i].Cost, trials[0][i].Cost))
		}
		b.ReportMetric(0, "ns/op")
		b.ReportMetric(study.Estimate(rpds).Mean, "%-above")
		b.ReportMetric(study.Estimate(rpds).Margin, "margin")
	}
}

func builtInGuide(kind data.ShopKind, objective solver.Objective) beam.Guide {
	example, _ := kind.Generate("", 1, 500, 20)
	return beam.NewShop(example).Tuned(objective)
}

// BenchmarkShops sets the beam against NEH on each kind of shop, at width 16.
func BenchmarkShops(b *testing.B) {
	for _, objective := range []solver.Objective{solver.Makespan, solver.Flowtime} {
		for _, kind := range data.ShopKinds() {
			methods := []heuristic.Method{heuristic.MustName("beam-plain"), heuristic.MustName("beam")}
			if kind == data.JobCorrelated {
				methods = append(methods, heuristic.Guided("usual-guide", builtInGuide(data.Uniform, objective)),
					heuristic.Guided("correlated-guide", builtInGuide(kind, objective)))
			}
			for _, method := range methods {
				b.Run(fmt.Sprintf("%s/%s/%s", objective, kind, method.Name()), func(b *testing.B) {
					options := heuristic.Options{Objective: objective, Width: 16}
					reportAgainst(b, heuristic.NEH(), method, options, heldOut(b, kind))
				})
			}
		}
	}
}

// BenchmarkAblation sets parts of the built-in guides to zero, on uniform shops at width 16.
func BenchmarkAblation(b *testing.B) {
	for _, objective := range []solver.Objective{solver.Makespan, solver.Flowtime} {
		whole := builtInGuide(data.Uniform, objective)
		for _, names := range []string{
			"balance", "offset", "ghost", "tilt,bow,last", "load", "slack",
			"size,extreme,spread,slope,hump,first,queue,bottleneck", "size", "slope", "spread",
			"progress,ends,late-long,late-alike", "machines,length,late-long", "width",
		} {
			b.Run(fmt.Sprintf("%s/without=%s", objective, names), func(b *testing.B) {
				lesser, err := whole.Without(strings.Split(names, ",")...)
				check(b, err)
				reportAgainst(b, heuristic.Guided("whole", whole), heuristic.Guided("lesser", lesser),
					heuristic.Options{Objective: objective, Width: 16}, heldOut(b, data.Uniform))
			})
		}
	}
}
