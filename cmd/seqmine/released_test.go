package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// TestReleasedDatabasesShowTheSameRows has each released seqmine, as listed in SEQMINE_RELEASED,
// write every kind of run and study. This one must show the same, before and after it writes there.
func TestReleasedDatabasesShowTheSameRows(t *testing.T) {
	binaries := filepath.SplitList(os.Getenv("SEQMINE_RELEASED"))
	if len(binaries) == 0 {
		t.Skip("SEQMINE_RELEASED is unset; .ci/run sets it to the released commits' binaries")
	}
	for _, released := range binaries {
		f := newFolder(t)
		f.writeEveryKindOfRun(released)
		if strings.Contains(output(t, f.command(released, "compare", "--help")), "--db") {
			for _, objective := range []string{"makespan", "flowtime"} {
				output(t, f.command(released, "compare", "--instances", "ta001", "sheet.csv", "--method", "neh,johnson",
					"--objective", objective, "--db", "results.db"))
			}
		}
		if strings.Contains(output(t, f.command(released, "compare", "--help")), "--program") {
			output(t, f.command(released, "compare", "--instances", "ta001", "--method", "neh", "--program", "broken=false", "--db", "results.db"))
		}
		if strings.Contains(output(t, f.command(released, "search", "--help")), "--formula") {
			for _, command := range []string{
				"search --instances ta001 --formula r^k --vary r=0.5,2 --then neh", "compare --instances ta001 --machines 2=2 --method neh --db results.db --run stations",
			} {
				output(t, f.command(released, strings.Fields(command)...))
			}
		}
		queries := map[string]string{}
		const columns = "SELECT v.name, group_concat('\"' || c.name || '\"') AS columns " +
			"FROM sqlite_schema v, pragma_table_info(v.name) c WHERE v.type = 'view' GROUP BY v.name"
		listing := output(t, f.command(released, "query", "--format", "csv", columns))
		for _, view := range parseCSV(t, strings.NewReader(listing), ',') {
			// Format 2 wrongly gave a comparison a range of sequences.
			selected := strings.Replace(view["columns"], `"range"`, `iif(source = 'comparison', '', "range") AS "range"`, 1)
			query := fmt.Sprintf("SELECT %s FROM %s ORDER BY %s", selected, view["name"], view["columns"])
			queries[query] = output(t, f.command(released, "query", "--format", "csv", query))
		}
		if len(queries) < 11 {
			t.Fatalf("only %d views", len(queries))
		}
		compare := func(when string) {
			for query, want := range queries {
				if got := f.seqmine("query", "--format", "csv", query); got != want || strings.Count(want, "\n") < 2 {
					t.Errorf("%s, %s:\n%.500s\nwant:\n%.500s", when, query, got, want)
				}
			}
		}
		compare("as written")
		f.seqmine("search", "--instances", "ta002", "--run", "passing")
		f.seqmine("runs", "delete", "passing")
		compare("after a write")
	}
}

func (f folder) writeEveryKindOfRun(binary string) {
	f.write("dump", "A000001 ,1,2,3,4,5,\nA000002 ,-9,123456789012345678901,0,1,2,\nA000003 "+
		",8,8,7,6,\nA000004 ,1,\nbad\n")
	f.write("names", "A000001 One\n")
	f.write("sheet.csv", "Job,M1,M2\na,1.5,2\nb,3,0.25\n")
	for _, command := range []string{
		"search --instances ta001 ta011 ta061 --run catalogue",
		"control --repeats 2",
		"validate --top 3 --count 1",
		"tune --machines 5,10 --portfolio 2 --count 20 --generations 2 --db results.db",
		"search --dump dump --names names --instances ta061 sheet.csv --scheme mirror --transform reverse",
		"search --dump dump --instances ta061 --run shard --shard 1/2",
		"search --dump dump --instances ta061 --run whole --shard 1/2 --db 1.db",
		"search --dump dump --instances ta061 --run whole --shard 2/2 --db 2.db",
		"search --dump dump --instances ta001 --run half --shard 2/2 --db 2.db",
		"merge 1.db 2.db",
	} {
		output(f, f.command(binary, strings.Fields(command)...))
	}
}

func TestMergeCarriesEveryStudy(t *testing.T) {
	f := newFolder(t)
	f.writeEveryKindOfRun("seqmine")
	for range 2 {
		f.seqmine("merge", "--db", "all.db", "results.db")
		for _, view := range []string{"controls", "validations", "validation_pairs", "rules"} {
			if f.seqmine("query", "SELECT * FROM "+view) != f.seqmine("query", "--db", "all.db",
				"SELECT * FROM "+view) {
				t.Errorf("%s differs", view)
			}
		}
	}
	f.seqmine("tune", "--machines", "5,10", "--portfolio", "2", "--count", "20", "--generations", "2", "--seed", "9", "--db", "results.db")
	f.seqmine("control", "--run", "shard", "--repeats", "1")
	said, err := f.command("seqmine", "merge", "--db", "all.db", "results.db").CombinedOutput()
	for _, want := range []string{
		`the rule of run "rule-tuned" is not merged`, "of shard 1/2 alone", "other sequences",
	} {
		if err != nil || !strings.Contains(string(said), want) {
			t.Errorf("want %s; got %v, %s", want, err, said)
		}
	}
}

func TestSlurmSignalsOnlyTheJobsThatTrapIt(t *testing.T) {
	needTool(t, "bash")
	f := newFolder(t)
	f.write("bin/sbatch", "#!/bin/sh\necho \"$*\" >> calls\necho 7\n")
	check(t, os.Chmod(f.path("bin/sbatch"), 0o755))
	f.write("bin/squeue", "#!/bin/sh\n")
	check(t, os.Chmod(f.path("bin/squeue"), 0o755))
	script, err := os.ReadFile("../../docs/slurm.sh")
	check(t, err)
	f.write("slurm.sh", string(script))
	calls := strings.Split(output(t, f.command("bash", "-c", "PATH=bin:$PATH bash slurm.sh 3 o.db >&2; cat calls")),
		"\n")
	everyJob := strings.Contains(string(script), "#SBATCH --signal")
	if everyJob || !strings.Contains(calls[0], "USR1") || strings.Contains(calls[1], "USR1") {
		t.Error(calls)
	}
}
