package main

import (
	"bytes"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/oeis"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/batch"
)

func expected(t testing.TB, name string, comma rune) []map[string]string {
	file, err := os.Open(testdata(t, name))
	check(t, err)
	defer file.Close()
	return parseCSV(t, file, comma)
}

func paperSearch(t testing.TB, more ...string) []string {
	return append([]string{"search", "--dump", testdata(t, "oeis/stripped.gz"), "--range", "A000001-A100000"}, more...)
}

func realSequences(t testing.TB) map[string]string {
	file, err := os.Open(testdata(t, "oeis/stripped.gz"))
	check(t, err)
	defer file.Close()
	dump, err := oeis.NewDumpReader(file, "dump")
	check(t, err)
	terms := map[string]string{}
	for s, err := dump.Next(); err != io.EOF; s, err = dump.Next() {
		check(t, err)
		terms[s.ID.String()] = s.Terms
	}
	return terms
}

func TestRealSearchEqualsTheExpectedResultsOnEveryKernel(t *testing.T) {
	totals := expected(t, "expected/search-totals.csv", ',')
	samples := expected(t, "expected/search-samples.csv", ',')
	for _, scheme := range []string{"shift", "mask", "mirror"} {
		for _, kernel := range batch.Kernels() {
			t.Run(scheme+"/"+string(kernel), func(t *testing.T) {
				t.Parallel()
				f := newFolder(t)
				f.seqmine(paperSearch(t, "--scheme", scheme, "--kernel", string(kernel))...)
				// One query per instance spares SQLite a sort of all results.
				var parts, sampled []string
				var wantTotals []map[string]string
				for _, row := range totals {
					if row["scheme"] == scheme {
						wantTotals = append(wantTotals, row)
						parts = append(parts, "SELECT run AS scheme, instance, count(*) AS evaluations, "+
							"sum(makespan) AS makespan_sum, "+
							"min(makespan) AS makespan_min FROM results WHERE instance = '"+row["instance"]+"'")
					}
				}
				if got := f.rows("query", strings.Join(parts, " UNION ALL ")); len(got) != 120 ||
					!slices.EqualFunc(got, wantTotals, maps.Equal) {
					t.Errorf("totals: got %v, want %v", got, wantTotals)
				}
				want, got := map[string]string{}, map[string]string{}
				for _, row := range samples {
					for instance, makespan := range row {
						if row["scheme"] == scheme && strings.HasPrefix(instance, "ta") && makespan != "" {
							want[row["sequence"]+instance] = makespan
						}
					}
					sampled = append(sampled, row["sequence"])
				}
				for _, row := range f.rows("query",
					"SELECT * FROM results WHERE sequence IN ('"+strings.Join(sampled, "','")+"')") {
					got[row["sequence"]+row["instance"]] = row["makespan"]
				}
				if !maps.Equal(got, want) || len(want) < 10_000 {
					t.Errorf("the %d sampled makespans differ from the %d expected", len(got), len(want))
				}
			})
		}
	}
}

func TestRealSearchReproducesThePaper(t *testing.T) {
	t.Parallel()
	f := newFolder(t)
	f.seqmine(paperSearch(t, "--names", testdata(t, "oeis/names.gz"))...)
	needTool(t, "sqlite3")
	if got := output(t, f.command("sqlite3", "results.db", "SELECT run, sequence, instance, makespan FROM hits")); got != "shift|A088661|ta061|5493\n" {
		t.Errorf("hits: %s", got)
	}
	if got := f.seqmine("show", "88661"); !strings.Contains(got, "599 of 78,061, with ARPD 17.57") {
		t.Error(got)
	}
	for _, search := range [][]string{{"--db", "results.db"}, {"--dump", testdata(t, "oeis/stripped.gz")}} {
		matches := 0
		for _, claim := range f.rows(append([]string{"reproduce", "farahmand-rad", "--out", "paper"}, search...)...) {
			isMakespan := strings.HasPrefix(claim["claim"], "Table ") && strings.HasSuffix(claim["claim"], ": makespan")
			if (isMakespan || strings.Contains(claim["claim"], "optimal hit")) && claim["verdict"] == "matches" {
				matches++
			}
		}
		if figures, _ := filepath.Glob(f.path("paper/farahmand-rad/figure-*.png")); matches != 24+2 ||
			len(figures) != 14 {
			t.Errorf("%v: %d matches and %d figures", search, matches, len(figures))
		}
	}
	f.seqmine("plot", "--out", "figures", "--format", "svg")
	f.seqmine("plot", "--out", "figures", "--format", "pdf")
	f.seqmine("report", "--out", "report.html")
	for pattern, most := range map[string]int64{"results.db": 150e6, "figures/*": 2e6, "report.html": 15e6} {
		files, _ := filepath.Glob(f.path(pattern))
		if len(files) == 0 {
			t.Errorf("no file matches %s", pattern)
		}
		for _, file := range files {
			info, err := os.Stat(file)
			check(t, err)
			if info.Size() > most {
				t.Errorf("%s has %d bytes", file, info.Size())
			}
		}
	}
}

func TestRealSequencesMatchTheCatalogue(t *testing.T) {
	real, catalogue := realSequences(t), oeis.Catalogue()
	for _, s := range catalogue {
		ours, theirs := s.Terms+",", real[s.ID.String()]+","
		if !strings.HasPrefix(ours, theirs) && !strings.HasPrefix(theirs, ours) || len(theirs) < 20 ||
			s.ID == 88661 && ours != theirs {
			t.Errorf("%s: ours %.60s, the OEIS's %.60s", s.ID, ours, theirs)
		}
	}
	if len(catalogue) < 50 {
		t.Errorf("only %d sequences", len(catalogue))
	}
}

func TestRealTaillardFilesBoundsAndSchedules(t *testing.T) {
	originals, err := data.Loader{}.Load(testdata(t, "taillard/original"))
	check(t, err)
	schedules := expected(t, "taillard/best-schedules.csv", ';')
	for i, row := range expected(t, "taillard/taillard.csv", ',') {
		for _, set := range []string{"best", "2005", "1993"} {
			ours, err := data.Loader{Bounds: set}.Load(row["name"])
			check(t, err)
			in, original := ours[0], originals[i]
			if fmt.Sprint(in.LowerBound, in.UpperBound) != row["lb_"+set]+" "+row["ub_"+set] ||
				!in.SameTimes(original) || in.Name != original.Name ||
				set == "1993" && (in.LowerBound != original.LowerBound || in.UpperBound != original.UpperBound) {
				t.Errorf("%s with the bounds %s differs from its file", in.Name, set)
			}
		}
		if got := newFolder(t).rows("solve", row["name"], "--order",
			schedules[i]["Permutation"])[0]; got["makespan"] != row["ub_best"] {
			t.Errorf("%s: the best schedule takes %s, want %s", row["name"], got["makespan"], row["ub_best"])
		}
	}
}

func TestRealHeuristicsAndFamilies(t *testing.T) {
	for file, flag := range map[string]string{"heuristics.csv": "--method", "five-families.csv": "--sequence"} {
		rows := expected(t, "expected/"+file, ',')
		for rule := range rows[0] {
			if rule == "instance" {
				continue
			}
			got := newFolder(t).rows("compare", "--per-instance", "--scheme", "mask", flag, rule)
			if len(rows) != 120 || !slices.EqualFunc(got, rows, func(g, w map[string]string) bool {
				return g["makespan"] == w[rule]
			}) {
				t.Errorf("%s differs from %s", rule, file)
			}
		}
	}
}

func TestRealInstanceFiles(t *testing.T) {
	vrf, err := data.Loader{Bounds: testdata(t, "vrf-bounds.csv")}.Load(testdata(t, "vrf"))
	check(t, err)
	vrf = append(vrf, data.Taillard(data.BestBounds)...)
	known := map[string]*solver.Instance{}
	for _, in := range vrf {
		known[in.Name] = in
		if in.UpperBound == 0 ||
			in.Name[0] == 'V' && !strings.HasPrefix(in.Name, fmt.Sprintf("VFR%d_%d_", in.Jobs(), in.Machines())) {
			t.Errorf("%s is %s, with the upper bound %d", in.Name, in.Package(), in.UpperBound)
		}
	}
	library, err := data.Loader{}.Load(testdata(t, "formats/orlib/flowshop1.txt"))
	check(t, err)
	if len(library) != 31 || len(vrf) != 288+120 {
		t.Fatalf("%d and %d instances", len(library), len(vrf))
	}
	for _, in := range library {
		known[in.Name] = in
	}
	// Each file's first instance is a known one, or has this size and first job.
	want := map[string]string{
		"Ta001.txt": "ta001", "ta001-ten-instances": "ta001", "tai20_5_0.fsp": "ta001", "labelled-data.txt": "ta001",
		"tai20_5_0.txt": "ta001",
		"ta001":         "ta001", "tfs001.txt": "ta001", "ta051": "ta051", "tai031_50_5.txt": "ta031",
		"flowshop_neh.txt": "ta094", "tai20_20_0.txt": "ta021",
		"dogs-VFR10_5_1_Gap.txt": "VFR10_5_1", "timefold-VFR10_5_1_Gap.txt": "VFR10_5_1",
		"VFR10_5_1_Gap.txt": "VFR10_5_1", "VFR20_20_1_Gap.txt": "VFR20_20_1",
		"flowshop1.txt": "car1", "car1.txt": "car1", "hel1.txt": "hel1", "reC01.txt": "reC01",
		"data1.txt": "8x4 [375 12 142 245]", "pra0000_6x3_c2.txt": "6x3 [2 3 4]", "johnson-example.txt": "6x2 [6 5]",
		"sample_flow_shop_data.csv": "3x3 [3 2 2]", "test_data_no_headers.csv": "5x4 [10 5 8 12]",
	}
	for _, source := range expected(t, "formats/SOURCES.csv", ',') {
		file, name := testdata(t, "formats/"+source["file"]), filepath.Base(source["file"])
		read, err := data.Loader{}.Load(file)
		if name == "johnson-example.txt" {
			if err == nil || !strings.Contains(err.Error(), "--rows machines") {
				t.Errorf("%s is ambiguous: %v", name, err)
			}
			read, err = data.Loader{Format: data.Format{Rows: "machines"}}.Load(file)
		}
		check(t, err)
		if twin := known[want[name]]; twin != nil && !read[0].SameTimes(twin) ||
			twin == nil && fmt.Sprint(read[0].Package(), " ", read[0].Job(0)) != want[name] {
			t.Errorf("%s was read as %s %v, want %s", name, read[0].Package(), read[0].Job(0), want[name])
		}
	}
}

func TestRealVRFSearchEqualsThePlainEvaluator(t *testing.T) {
	t.Parallel()
	f, terms := newFolder(t), realSequences(t)
	instances, err := data.Loader{}.Load(testdata(t, "vrf"))
	check(t, err)
	f.seqmine("search", "--dump", testdata(t, "oeis/stripped.gz"), "--range", "1-3000", "--instances",
		testdata(t, "vrf"), "--bounds", testdata(t, "vrf-bounds.csv"))
	rows := f.rows("query",
		"SELECT * FROM results WHERE sequence IN (SELECT sequence FROM sequences WHERE number % 61 = 2)")
	for _, row := range rows {
		in := instances[slices.IndexFunc(instances, func(in *solver.Instance) bool {
			return in.Name == row["instance"]
		})]
		w, err := solver.ParseWeights(oeis.SplitTerms(terms[row["sequence"]]))
		check(t, err)
		order, err := solver.Shift.Order(in, w)
		check(t, err)
		if strconv.FormatInt(in.Makespan(order), 10) != row["makespan"] {
			t.Fatalf("%v, want %d", row, in.Makespan(order))
		}
	}
	if !slices.ContainsFunc(rows, func(row map[string]string) bool { return row["package"] == "800x60" }) {
		t.Error("the sample lacks the largest instances")
	}
}

// The rule is trained on generated instances alone, and less than by default.
func TestRealVRFIsBeatenByATunedRule(t *testing.T) {
	t.Parallel()
	f := newFolder(t)
	small := testdata(t, "vrf/VFR?0_*")
	f.seqmine("tune", "--portfolio", "m-1", "--count", "2000", "--generations", "40")
	arpd := map[string]float64{}
	for _, row := range f.rows("compare", "--instances", small, "--bounds", testdata(t, "vrf-bounds.csv"),
		"--method", "palmer,ra,ch,cds,tuned.rule@1,tuned.rule") {
		if row["instances"] == "240" {
			arpd[row["method"]], _ = strconv.ParseFloat(row["arpd"], 64)
		}
	}
	if len(arpd) != 6 || arpd["tuned.rule@1"] >= min(arpd["palmer"], arpd["ra"], arpd["ch"]) ||
		arpd["tuned.rule"] > arpd["cds"]-1.5 {
		t.Error(arpd)
	}
}

func TestRealInputsThatAreEasyToMisread(t *testing.T) {
	checkCases(t, "inputs", "makespan", expected(t, "inputs/CASES.tsv", '\t'))
}

func TestRealTablesThatAreEasyToMisread(t *testing.T) {
	checkCases(t, "inputs/tables", "makespan", expected(t, "inputs/tables/CASES.tsv", '\t'))
}

func TestRealFilesWithDueDatesAndSetups(t *testing.T) {
	checkCases(t, "inputs/shops", "value", expected(t, "inputs/shops/CASES.tsv", '\t'))

	published, err := data.Loader{Bounds: string(data.BestBounds)}.Load(
		testdata(t, "formats/shops/SDST50_ta001.txt"), "SDST50_ta001", testdata(t, "formats/shops/DD_Ta055.txt"))
	check(t, err)
	if !reflect.DeepEqual(published[0].Details(), published[1].Details()) || published[0].UpperBound != 1567 {
		t.Error("the published file with setups is not the built-in instance")
	}
	if dated := published[2]; dated.Due(0) != 2380 || dated.Weight(1) != 9 || dated.Has(solver.ReleaseDates) {
		t.Errorf("%+v", dated.Details())
	}
}

func TestRealSheetsAndStations(t *testing.T) {
	for _, dir := range []string{"inputs/sheets", "inputs/stations", "inputs/strict"} {
		checkCases(t, dir, "value", expected(t, dir+"/CASES.tsv", '\t'))
	}
}

// checkCases wants each case's value, at once or after a question, or else a refusal. The layouts that may stay unread are not in the manual.
func checkCases(t *testing.T, dir, column string, cases []map[string]string) {
	f := newFolder(t)
	for _, c := range cases {
		solve := f.command("bash", "-c", "seqmine solve --format csv "+c["solve"])
		solve.Dir = testdata(t, dir)
		var messages strings.Builder
		solve.Stderr = &messages
		printed, err := solve.Output()
		if err == nil && parseCSV(t, bytes.NewReader(printed), ',')[0][column] != c[column] {
			t.Errorf("%s: %s", c["solve"], printed)
		}
		mayStayUnread := c[column] == "" || c["or_a_message_matching"] != "" || strings.Contains(c["solve"], ".json")
		if err != nil && !mayStayUnread && !strings.Contains(messages.String(), "\n  --") {
			t.Errorf("%s: %s", c["solve"], &messages)
		}
	}
}

func TestTuesdaysComeOutAsWorkedByHand(t *testing.T) {
	in := func(name string) string { return testdata(t, "inputs/faults/"+name+".csv") }
	for want, args := range map[string][]string{
		"34":  {in("breakdown"), "--from", in("breakdown-monday"), "--now", "6", "--down", "Sand: 6..12"},
		"550": {in("replan-removed"), "--from", in("replan-removed-monday"), "--overtake", "--now", "165"},
		"630": {in("replan-setup"), "--from", in("replan-setup-monday"), "--overtake", "--now", "250"},
		"495": {in("replan-reprint"), "--order", in("replan-reprint-tuesday")},
	} {
		if got := newFolder(t).rows(append([]string{"solve"}, args...)...)[0]["makespan"]; got != want {
			t.Errorf("%v: got %s, want %s", args, got, want)
		}
	}
}
