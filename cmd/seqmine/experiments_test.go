package main

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/seqmine/seqmine/solver"
)

const dueShop = `{"times": [[4, 2.5, 3], [7, 5, 1], [1, 6, 2], [3, 3, 8], [5, 1, 4]], "release": [0, 2, 0, 1, 0],
	"due": [%d, 30, 12, 25, 60], "weights": [1, 2.5, 1, 3, 1]}`

func experimentFolder(t *testing.T) folder {
	f := newFolder(t)
	f.write("shops/tight.json", fmt.Sprintf(dueShop, 5))
	f.write("shops/loose.json", strings.NewReplacer("30, 12, 25", "90, 90, 90").Replace(fmt.Sprintf(dueShop, 90)))
	f.write("mine.csv", "name,a1,a2,a3,a4\nhalves,1,0.5,0.25,0.125\n\"up, then down\",1,3,-2,1\nshort,1,2\n")
	return f
}

func TestStoredResultsAreThoseOfSolveInEveryExperiment(t *testing.T) {
	t.Parallel()
	sources := [][]string{
		{"--candidates", "mine.csv", "--scheme", "rising"},
		{"--formula", "r^k-m/c", "--vary", "r=0.5..1.5/0.5", "--vary", "c=0,8", "--scheme", "mirror"},
		{"--candidates", "mine.csv", "--transform", "skip=0..1,abs", "--scheme", "falling", "--then", "neh"},
	}
	for k, objective := range solver.Objectives() {
		f := experimentFolder(t)
		problem := []string{"--objective", objective.String(), "--flow", solver.Flow(k / 2 % 3).String()}
		f.seqmine(slices.Concat([]string{"search", "--instances", "shops", "--run", "r"}, sources[k%3], problem)...)
		results := f.rows("query", "SELECT * FROM results JOIN instances USING (run, instance)")
		for _, r := range results {
			solved := f.rows(append([]string{"solve", "shops/" + r["instance"] + ".json", "--db", "results.db", "--method", r["sequence"]}, problem...)...)
			if solved[0]["value"] != r["value"] || (r["makespan"] == "") != (k > 0) {
				t.Errorf("%s: stored %v, but solve gives %s", objective, r, solved[0]["value"])
			}
		}
		measure := "avg(rpd)"
		if objective.Reads(solver.DueDates) {
			measure = "100.0 * sum(value - reference) / sum(abs(reference))"
		}
		wrong := f.rows("query", `SELECT * FROM ranking JOIN package_results p USING (sequence) JOIN (
			SELECT sequence, avg(value) AS mean, `+measure+` AS own FROM results JOIN instances USING (instance) GROUP BY 1) USING (sequence)
			WHERE NOT (abs(ranking.arpd - own) < 1e-9 AND abs(p.arpd - own) < 1e-9 AND abs(mean - mean_value) < 1e-9)`)
		wrong = append(wrong, f.rows("query",
			"SELECT * FROM instance_best b WHERE value <> (SELECT min(value) FROM results WHERE instance = b.instance)")...)
		if len(results) < 4 || len(wrong) > 0 {
			t.Errorf("%s: %d results, and these disagree: %v", objective, len(results), wrong)
		}
		f.seqmine("export", "results", "--out", ".", "--format", "csv")
		if exported := parseCSV(t, strings.NewReader(f.content("results.csv")), ','); len(exported) != len(results) ||
			exported[0]["value"] != f.rows("query", "SELECT value FROM results WHERE sequence = '"+exported[0]["sequence"]+"' AND instance = '"+exported[0]["instance"]+"'")[0]["value"] {
			t.Errorf("%s: exported %v", objective, exported)
		}
		for _, command := range []string{"plot --out figures --format svg", "control --repeats 1", "validate --count 2", "report", "top --package 5x3"} {
			f.seqmine(strings.Fields(command)...)
		}
	}
}

func TestShardsOfAnExperimentMergeToTheWhole(t *testing.T) {
	t.Parallel()
	const all = `SELECT sequence, instance, results.value, parameter, p.value AS setting, objective, flow, "then"
		FROM results JOIN parameters p USING (run, sequence) JOIN runs USING (run) ORDER BY 1, 2, 4`
	for _, source := range []string{"--transform skip=1..3 --then neh", "--formula k^a+b --vary a=1..4 --vary b=-1,0.5"} {
		f := newFolder(t)
		search := strings.Fields("search --instances ta001-ta002 --objective flowtime --flow blocking " + source)
		f.seqmine(append(search, "--db", "whole.db")...)
		f.seqmine(append(search, "--db", "1.db", "--shard", "1/2")...)
		f.seqmine(append(search, "--db", "2.db", "--shard", "2/2")...)
		f.seqmine("merge", "--db", "results.db", "1.db", "2.db")
		if merged := f.rows("query", all); len(merged) < 32 || !reflect.DeepEqual(merged, f.rows("query", "--db", "whole.db", all)) {
			t.Errorf("%s merges to %v", source, merged)
		}
		if again := f.rows(search...); again[0]["evaluations"] != "0" {
			t.Errorf("%s is done again: %v", source, again)
		}
	}
}
