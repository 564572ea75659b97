package pipeline_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/oeis"
	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/store"
)

func TestInstanceBestEqualsItsDefinitionHoweverARunCameAbout(t *testing.T) {
	lines := randomDump(5000)
	reversed := slices.Clone(lines)
	slices.Reverse(reversed)
	// Three jobs have so few orders that many sequences tie for the lead.
	tied, _ := data.Generate("tied", 1, 3, 6, 3)
	measured, _ := pipeline.Engine{}.WithReferences(t.Context(), tied)
	config := pipeline.Config{Instances: append(smallInstances(t), measured...)}
	search := func(path string, lines []string, change func(*pipeline.Config)) {
		changed := config
		change(&changed)
		mustSearch(t, path, lines, changed)
	}
	same := func(*pipeline.Config) {}
	merge := func(path string, shards ...int) {
		db, _ := store.OpenWritable(t.Context(), path, nil)
		defer db.Close()
		for _, index := range shards {
			shard := newPath(t)
			search(shard, lines, func(c *pipeline.Config) { c.Shard = store.Shard{Index: index, Count: 2} })
			if _, err := db.Merge(t.Context(), []string{shard}); err != nil {
				t.Fatal(err)
			}
		}
	}
	for history, make := range map[string]func(path string){
		"in order":   func(path string) { search(path, lines, same) },
		"in reverse": func(path string) { search(path, reversed, same) },
		"merged":     func(path string) { merge(path, 2, 1) },
		"unfinished": func(path string) { merge(path, 2) },
		"widened downwards": func(path string) {
			search(path, lines, func(c *pipeline.Config) { c.Range = oeis.Range{First: 2000, Last: 5000} })
			search(path, lines, same)
		},
		"without its leaders": func(path string) {
			search(path, lines, same)
			leaders := fmt.Sprint(query(t, path, "SELECT sequence FROM instance_best"))
			search(path, slices.DeleteFunc(slices.Clone(lines), func(line string) bool {
				return strings.Contains(leaders, line[:len("A000000")])
			}), same)
		},
	} {
		path := newPath(t)
		make(path)
		got := fmt.Sprint(query(t, path, "SELECT * FROM instance_best ORDER BY instance"))
		want := query(t, path, `
			SELECT run, instance, package, sequence, makespan, rpd, value FROM (
				SELECT *, row_number() OVER (PARTITION BY instance ORDER BY makespan, sequence) AS place FROM results)
			WHERE place = 1 ORDER BY instance`)
		if got != fmt.Sprint(want) || len(want) != len(config.Instances) {
			t.Errorf("%s:\n got %s\nwant %v", history, got, want)
		}
	}
}
