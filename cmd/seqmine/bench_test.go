//go:build linux

package main

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/batch"
)

// These time whole commands, and report ratios from one run. They use the real
// dump if SEQMINE_TESTDATA is set, and otherwise 100,000 synthetic sequences.

func benchSearch(f folder) []string {
	if os.Getenv("SEQMINE_TESTDATA") != "" {
		return paperSearch(f)
	}
	f.writeSynthetic("dump.gz", 100_000, 3)
	return []string{"search", "--dump", "dump.gz"}
}

// timed returns a command's seconds and peak memory.
func (f folder) timed(program string, args ...string) (seconds, megabytes float64) {
	c, start := f.command(program, args...), time.Now()
	output(f, c)
	return time.Since(start).Seconds(), float64(c.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) * 1024 / 1e6
}

// timedSearch gives the median of three searches into a new database.
func (f folder) timedSearch(args ...string) (seconds, megabytes float64) {
	var all [3]float64
	for i := range all {
		os.Remove(f.path("results.db"))
		all[i], megabytes = f.timed("seqmine", args...)
	}
	return max(min(all[0], all[1]), min(max(all[0], all[1]), all[2])), megabytes
}

// plainSeconds is what one sequence costs the plain evaluator on Taillard's instances, on one core.
func plainSeconds() float64 {
	const sample = 20
	instances := data.Taillard(data.BestBounds)
	start := time.Now()
	for range sample {
		for _, in := range instances {
			order, _ := solver.Shift.Order(in,
				solver.NewWeights(8, 8, 7, 6, 7, 8, 8, 7, 6, 8, 8, 7, 7, 8, 8, 7, 7, 8, 8))
			in.Makespan(order)
		}
	}
	return time.Since(start).Seconds() / sample
}

func BenchmarkSearch(b *testing.B) {
	f := newFolder(b)
	search := benchSearch(f)
	usual, _ := f.timedSearch(search...)
	plain := plainSeconds() * 100_000
	variants := [][]string{{"--scheme", "mask"}, {"--scheme", "mirror"}, {"--workers", "1"}, {"--workers", "2"}}
	for _, kernel := range batch.Kernels() {
		variants = append(variants, []string{"--kernel", string(kernel)})
	}
	for _, flag := range variants {
		b.Run(flag[0][2:]+"="+flag[1], func(b *testing.B) {
			var seconds, megabytes float64
			for b.Loop() {
				seconds, megabytes = f.timedSearch(append(search, flag...)...)
			}
			reportSeconds(b, seconds, map[string]float64{
				"x-usual-time": seconds / usual, "x-plain-on-one-core": plain / seconds, "peak-MB": megabytes,
			})
		})
	}
	b.Run("figures", func(b *testing.B) {
		var seconds float64
		for b.Loop() {
			seconds, _ = f.timed("seqmine", "plot", "--out", "figures")
		}
		reportSeconds(b, seconds, map[string]float64{"x-usual-time": seconds / usual})
	})
}

// latestRelease is the last binary in SEQMINE_RELEASED.
func latestRelease(b *testing.B) string {
	released := filepath.SplitList(os.Getenv("SEQMINE_RELEASED"))
	if len(released) == 0 {
		b.Skip("set SEQMINE_RELEASED to a released seqmine")
	}
	return released[len(released)-1]
}

// BenchmarkAgainstRelease takes turns with a release at the search and its figures, and compares the medians.
func BenchmarkAgainstRelease(b *testing.B) {
	const turns = 9
	programs := []string{latestRelease(b), "seqmine"}
	f := newFolder(b)
	search := benchSearch(f)
	var searches, plots [2][]float64
	var megabytes float64
	for b.Loop() {
		for turn := range 2 * turns {
			side := turn % 2
			os.Remove(f.path("results.db"))
			seconds, peak := f.timed(programs[side], search...)
			searches[side] = append(searches[side], seconds)
			megabytes = peak // the last turn is ours
			seconds, _ = f.timed(programs[side], "plot", "--out", fmt.Sprint("figures", side))
			plots[side] = append(plots[side], seconds)
		}
	}
	median := func(seconds []float64) float64 { return slices.Sorted(slices.Values(seconds))[len(seconds)/2] }
	reportSeconds(b, median(searches[1]), map[string]float64{
		"x-search": median(searches[0]) / median(searches[1]), "peak-MB": megabytes,
		"x-plot": median(plots[0]) / median(plots[1]), "plot-seconds": median(plots[1]),
	})
}

func reportSeconds(b *testing.B, seconds float64, ratios map[string]float64) {
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(seconds, "seconds")
	for unit, ratio := range ratios {
		b.ReportMetric(ratio, unit)
	}
}

// BenchmarkSynthetic sets a dump ten times the size, and one of huge terms, against 100,000 sequences of small terms.
func BenchmarkSynthetic(b *testing.B) {
	f := newFolder(b)
	f.writeSynthetic("dump.gz", 100_000, 3)
	usual, _ := f.timedSearch("search", "--dump", "dump.gz")
	for _, dump := range []struct{ sequences, digits int }{{1_000_000, 3}, {100_000, 100}} {
		b.Run(fmt.Sprintf("%d-of-%d-digits", dump.sequences, dump.digits), func(b *testing.B) {
			f.writeSynthetic("dump.gz", dump.sequences, dump.digits)
			var seconds, megabytes float64
			for b.Loop() {
				seconds, megabytes = f.timedSearch("search", "--dump", "dump.gz")
			}
			reportSeconds(b, seconds, map[string]float64{"x-usual-time": seconds / usual, "peak-MB": megabytes})
		})
	}
}

// BenchmarkQueries runs docs/queries.md in the stock shell.
func BenchmarkQueries(b *testing.B) {
	f := documentedQueriesFolder(b, paperSearch(b, "--names", testdata(b, "oeis/names.gz"))...)
	for i, query := range blocks(b, "../../docs/queries.md", "sql") {
		b.Run(fmt.Sprint(i+1), func(b *testing.B) {
			for b.Loop() {
				f.timed("sqlite3", "results.db", query)
			}
			reportSeconds(b, b.Elapsed().Seconds()/float64(b.N), nil)
		})
	}
}

// BenchmarkWholeViews sets first questions in the stock shell, the export and the report against the search.
func BenchmarkWholeViews(b *testing.B) {
	needTool(b, "sqlite3")
	f := newFolder(b)
	search, _ := f.timedSearch(paperSearch(b, "--names", testdata(b, "oeis/names.gz"))...)
	shell := func(query string) []string { return []string{"sqlite3", "results.db", query} }
	for name, command := range map[string][]string{
		"ten-best":      shell("SELECT * FROM results ORDER BY rpd LIMIT 10"),
		"count":         shell("SELECT count(*) FROM results WHERE rpd < 1"),
		"join":          shell("SELECT * FROM results JOIN sequences USING (sequence) WHERE name LIKE '%Fibonacci%'"),
		"instance_best": shell("SELECT * FROM instance_best"),
		"one-instance":  shell("SELECT * FROM results WHERE instance = 'ta061'"),
		"parquet":       {"seqmine", "export", "results", "--out", "parquet"},
		"csv":           {"seqmine", "export", "results", "--format", "csv", "--out", "csv"},
		"report":        {"seqmine", "report", "--out", "report/report.html"},
	} {
		b.Run(name, func(b *testing.B) {
			var seconds, megabytes float64
			for b.Loop() {
				seconds, megabytes = f.timed(command[0], command[1:]...)
			}
			reportSeconds(b, seconds, map[string]float64{"x-search": seconds / search, "peak-MB": megabytes})
			if written, _ := os.ReadDir(f.path(name)); len(written) > 0 {
				info, _ := written[0].Info()
				b.ReportMetric(float64(info.Size())/1e6, "file-MB")
			}
		})
	}
}

func BenchmarkExperiments(b *testing.B) {
	f := newFolder(b)
	search := slices.DeleteFunc(benchSearch(f), func(arg string) bool { return arg == "--bounds" || arg == "2005" })
	usual, _ := f.timedSearch(search...)
	for _, flags := range []string{
		"--objective flowtime --scheme rising", "--flow blocking", "--flow no-wait", "--instances sdst50 --objective makespan",
		"--transform skip=0..9",
	} {
		b.Run(flags[2:], func(b *testing.B) {
			var seconds, megabytes float64
			for b.Loop() {
				os.Remove(f.path("results.db"))
				seconds, megabytes = f.timed("seqmine", append(search, strings.Fields(flags)...)...)
			}
			reportSeconds(b, seconds, map[string]float64{"x-paper": seconds / usual, "MB": megabytes})
		})
	}
}

// BenchmarkPriorities times the formulas of docs/formulas.py, and then adds one more to their run.
func BenchmarkPriorities(b *testing.B) {
	needTool(b, "python3")
	f := newFolder(b)
	usual, _ := f.timedSearch(benchSearch(f)...)
	all := strings.Fields(output(b, exec.Command("python3", "../../docs/formulas.py")))
	var sample []string
	for k := range 1000 {
		sample = append(sample, all[k*len(all)/1000])
	}
	f.write("all", strings.Join(all, "\n"))
	f.write("sample", strings.Join(sample, "\n"))
	f.write("one", "std(p)^2")
	for _, flags := range [][]string{{"all"}, {"sample", "--then", "neh"}} {
		b.Run(flags[0], func(b *testing.B) {
			search := append([]string{"search", "--run", "mined"}, flags[1:]...)
			var seconds, megabytes, more float64
			for b.Loop() {
				os.Remove(f.path("results.db"))
				seconds, megabytes = f.timed("seqmine", append(search, "--priorities", flags[0])...)
				more, _ = f.timed("seqmine", append(search, "--priorities", "one")...)
			}
			reportSeconds(b, seconds, map[string]float64{"x-paper": seconds / usual, "MB": megabytes, "one-more-x-paper": more / usual})
		})
	}
}

// BenchmarkLongWaits sets the slowest commands against a release, on samples of the paper's sequences.
// It also gives the seconds that all 100,000 would take, by a line through the sample and a single sequence.
func BenchmarkLongWaits(b *testing.B) {
	f, release := newFolder(b), latestRelease(b)
	terms := realSequences(b)
	for _, work := range []struct {
		sample int
		flags  string
	}{
		{4000, "--then neh"}, {1000, "--then neh --flow blocking"}, {1000, "--then neh --flow no-wait"},
		{1000, "--then neh --objective makespan --instances SDST50_ta081 SDST50_ta101 SDST50_ta111 SDST50_ta112"},
		{250, "--then neh --objective flowtime"}, {1000, "--objective makespan --instances " + testdata(b, "hybrid/seville")},
	} {
		b.Run(strings.Join(strings.Fields(work.flags)[:min(6, len(strings.Fields(work.flags)))], "_"), func(b *testing.B) {
			timed := func(program string, sample int) float64 {
				var dump strings.Builder
				for k := range sample {
					name := fmt.Sprintf("A%06d", 45+k*(99_900/sample))
					fmt.Fprintf(&dump, "%s ,%s,\n", name, cmp.Or(terms[name], "1"))
				}
				f.write("sample", dump.String())
				os.Remove(f.path("results.db"))
				seconds, _ := f.timed(program, append([]string{"search", "--dump", "sample"}, strings.Fields(work.flags)...)...)
				return seconds
			}
			whole := func(program string, sample int) float64 {
				one := timed(program, 1)
				return one + (timed(program, sample)-one)*100_000/float64(sample)
			}
			for b.Loop() {
				ours := whole("seqmine", work.sample)
				reportSeconds(b, ours, map[string]float64{"x-release": whole(release, work.sample) / ours})
			}
		})
	}
}
